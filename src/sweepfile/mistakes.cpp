#include "sweepfile/mistakes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::sweepfile {
namespace {

constexpr std::size_t most_listed = 50;
constexpr std::size_t longest_quote = 60;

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
  if (contains(found_, mistake)) return;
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

void Mistakes::note(Place place, const std::string& message) {
  if (notes_.size() < most_listed) notes_.push_back(located(place, message));
}

Place Mistakes::add_table(const std::string& file_name) {
  add_if_new(table_names_, file_name);
  return {.table = static_cast<int>(index_of(table_names_, file_name))};
}

std::string Mistakes::located(Place place, const std::string& message) const {
  const std::string& file =
      place.table < 0 ? file_name_ : table_names_.at(static_cast<std::size_t>(place.table));
  const std::string where = place.override >= 0 ? describe(place)
                            : place.line > 0    ? fmt::format("{}:{}", file, place.line)
                                                : file;
  return fmt::format("{}: {}", where, message);
}

std::string Mistakes::describe(Place place) const {
  if (place.table >= 0)
    return fmt::format("line {} of {}", place.line,
                       table_names_.at(static_cast<std::size_t>(place.table)));
  if (place.override < 0) return fmt::format("line {}", place.line);
  return "--set " + shortened(overrides_.at(static_cast<std::size_t>(place.override)));
}

void Mistakes::throw_all() {
  std::ranges::stable_sort(found_, [](const auto& a, const auto& b) {
    return std::tie(a.first.override, a.first.table, a.first.line) <
           std::tie(b.first.override, b.first.table, b.first.line);
  });
  std::vector<std::string> lines;
  if (found_.size() > 1) lines.push_back(fmt::format("{} mistakes in the sweep:", found_.size()));
  for (const auto& [place, message] : found_) lines.push_back(located(place, message));
  if (found_.size() == most_listed) lines.emplace_back("checking stopped there");
  throw InputError(join(lines, "\n"));
}

std::string in_quotes(const std::string& text) { return "'" + shortened(text) + "'"; }

}  // namespace blinksweep::sweepfile
