#include "blinksweep/support/suggestion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <string_view>
#include <utility>

#include "blinksweep/support/text.hpp"

namespace blinksweep {
namespace {

constexpr std::size_t longest_word = 100;

/// Insertions, deletions, changes, and swaps of neighbours.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> before(b.size() + 1);
  std::vector<std::size_t> last(b.size() + 1);
  std::iota(last.begin(), last.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    std::vector<std::size_t> row(b.size() + 1, i);
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] =
          std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], before[j - 2] + 1);
      }
    }
    before = std::exchange(last, row);
  }
  return last.back();
}

/// The parts of a name between these separators, in lower case.
std::vector<std::string> parts_of(std::string name, std::string_view separators) {
  std::ranges::replace_if(
      name, [&](char letter) { return separators.find(letter) != std::string_view::npos; }, ' ');
  std::vector<std::string> parts = split(lower_case(name), ' ');
  std::erase(parts, "");
  return parts;
}

std::vector<std::string> words_of(const std::string& name) { return parts_of(name, "._-"); }

std::string digits_of(std::string word) {
  std::erase_if(word, [](char letter) { return letter < '0' || letter > '9'; });
  return word;
}

/// How many slips of the keys turn one word into the other, if that is a likely story. Another
/// letter in a short word, or another number, more likely means another thing: iti is not isi.
std::optional<std::size_t> slips_in_word(const std::string& typed, const std::string& meant) {
  if (typed == meant) return 0;
  const std::size_t length = std::max(typed.size(), meant.size());
  const std::size_t distance = edit_distance(typed, meant);
  if (distance > (length >= 8 ? 2 : 1) || digits_of(typed) != digits_of(meant)) return std::nullopt;
  const bool swapped = std::ranges::is_permutation(typed, meant);
  const bool doubled = typed == meant + meant.back();
  const std::size_t shortest = typed.size() == meant.size() ? 4 : 3;
  return swapped || doubled || length >= shortest ? std::optional(distance) : std::nullopt;
}

/// The same for whole names. Wrong separators count as no slip.
std::optional<std::size_t> slips_in_name(const std::string& typed, const std::string& meant) {
  constexpr std::size_t most_slips = 2;
  const std::vector<std::string> typed_words = words_of(typed);
  const std::vector<std::string> meant_words = words_of(meant);
  if (join(typed_words, "") == join(meant_words, "")) return 0;
  if (typed_words.size() != meant_words.size()) return std::nullopt;
  std::size_t total = 0;
  for (std::size_t i = 0; i < typed_words.size(); ++i)
    total += slips_in_word(typed_words[i], meant_words[i]).value_or(most_slips + 1);
  return total <= most_slips ? std::optional(total) : std::nullopt;
}

/// Whether `typed` is `whole` with some parts left out, but not the last.
bool is_shortening(const std::vector<std::string>& typed, const std::vector<std::string>& whole) {
  if (typed.empty() || whole.empty() || typed.back() != whole.back()) return false;
  auto next = typed.begin();
  for (const std::string& part : whole) {
    if (next != typed.end() && *next == part) ++next;
  }
  return next == typed.end();
}

/// Those that the fewest slips lead to, or else those that the name shortens.
std::set<std::string> likely_names(const std::string& name, const std::vector<std::string>& known) {
  std::map<std::size_t, std::set<std::string>> by_slips;
  std::set<std::string> longer;
  for (const std::string& candidate : known) {
    if (const auto slips = slips_in_name(name, candidate)) by_slips[*slips].insert(candidate);
    if (is_shortening(words_of(name), words_of(candidate))) longer.insert(candidate);
  }
  if (!by_slips.empty()) return by_slips.begin()->second;
  // "clusters" is ring.clusters, but "cells" is not ring.purkinje_cells.
  const bool whole_parts =
      longer.size() == 1 && is_shortening(parts_of(name, "."), parts_of(*longer.begin(), "."));
  return whole_parts ? longer : std::set<std::string>();
}

}  // namespace

std::string suggestion(const std::string& word, const std::vector<std::string>& known) {
  if (word.empty() || word.size() > longest_word) return "";
  const std::set<std::string> likely = likely_names(word, known);
  return likely.size() == 1 ? fmt::format("; did you mean '{}'?", *likely.begin()) : "";
}

}  // namespace blinksweep
