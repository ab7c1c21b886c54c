#include "blinksweep/support/text.hpp"

#include <array>
#include <cctype>
#include <cmath>
#include <cstddef>
#include <sstream>

namespace blinksweep {

std::string join(const std::vector<std::string>& items, std::string_view separator) {
  std::string text;
  for (const std::string& item : items) text.append(&item == items.data() ? "" : separator) += item;
  return text;
}

std::string in_words(const std::vector<std::string>& items, std::string_view last_word) {
  if (items.size() == 1) return items[0];
  return fmt::format("{} {} {}", join({items.begin(), items.end() - 1}, ", "), last_word,
                     items.back());
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

std::string lower_case(std::string text) {
  for (char& letter : text) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return text;
}

std::string exact_text(double value) {
  return fmt::format("{}", value + 0.0);  // adding 0 turns -0 into 0
}

std::string rounded_text(double value, int digits) {
  if (std::abs(value) >= std::pow(10.0, digits - 1)) return exact_text(std::round(value));
  return fmt::format("{:.{}g}", value, digits);
}

std::string bytes_text(double bytes) {
  constexpr std::array units{"bytes", "kB", "MB", "GB", "TB", "PB"};
  std::size_t unit = 0;
  while (bytes >= 1000 && unit + 1 < units.size()) {
    bytes /= 1000;
    ++unit;
  }
  return fmt::format("{} {}", rounded_text(bytes), units.at(unit));
}

std::string duration_text(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.2g} s", seconds);
  const auto whole = std::llround(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole % 3600 / 60);
}

}  // namespace blinksweep
