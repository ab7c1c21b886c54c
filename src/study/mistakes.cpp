#include "study/mistakes.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "blinksweep/study/sweep_file.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::study {
namespace {

constexpr std::size_t most_listed = 50;
constexpr std::size_t longest_quote = 60;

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

std::string shortened(const std::string& text) {
  std::size_t length = std::min(text.size(), longest_quote);
  // Never cut inside a character.
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80)
    ++length;
  std::string start = text.substr(0, length);
  std::replace_if(
      start.begin(), start.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return length < text.size() ? start + "..." : start;
}

}  // namespace

void Mistakes::add(Place place, const std::string& message) {
  const std::pair mistake{place, message};
  if (std::find(found_.begin(), found_.end(), mistake) != found_.end()) return;
  found_.push_back(mistake);
  if (found_.size() == most_listed) throw_all();
}

void Mistakes::give_up(Place place, const std::string& message) {
  add(place, message);
  throw_all();
}

void Mistakes::throw_if_any() {
  if (!found_.empty()) throw_all();
}

std::string Mistakes::describe(Place place) const {
  if (place.override < 0) return concat("line ", place.line);
  return "--set " + shortened(overrides_.at(static_cast<std::size_t>(place.override)));
}

void Mistakes::throw_all() {
  std::stable_sort(found_.begin(), found_.end(), [](const auto& a, const auto& b) {
    return std::tie(a.first.override, a.first.line) < std::tie(b.first.override, b.first.line);
  });
  std::vector<std::string> lines;
  if (found_.size() > 1) lines.push_back(concat(found_.size(), " mistakes in the sweep:"));
  for (const auto& [place, message] : found_) {
    const std::string where = place.override >= 0 ? describe(place)
                              : place.line > 0    ? concat(file_name_, ':', place.line)
                                                  : file_name_;
    lines.push_back(concat(where, ": ", message));
  }
  if (found_.size() == most_listed) lines.emplace_back("checking stopped there");
  throw InputError(join(lines, "\n"));
}

std::string in_quotes(const std::string& text) { return "'" + shortened(text) + "'"; }

std::string suggestion(const std::string& word, const std::vector<std::string>& known) {
  if (word.empty() || word.size() > longest_quote) return "";
  const std::string* nearest = nullptr;
  std::size_t best = std::max<std::size_t>(2, word.size() / 3) + 1;
  for (const std::string& candidate : known) {
    // "clusters" for "ring.clusters" is as near as a slip of two keys.
    const std::size_t distance =
        candidate.ends_with('.' + word) ? 2 : edit_distance(word, candidate);
    if (distance < best) {
      best = distance;
      nearest = &candidate;
    }
  }
  return nearest == nullptr ? "" : concat("; did you mean '", *nearest, "'?");
}

}  // namespace blinksweep::study
