#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <vector>

namespace blinksweep {

std::string join(const std::vector<std::string>& items, std::string_view separator);

/// "a, b or c", if the last word is "or". Needs at least one item.
std::string in_words(const std::vector<std::string>& items, std::string_view last_word = "and");

std::vector<std::string> split(const std::string& text, char separator);
std::string lower_case(std::string text);

/// The shortest text that reads back as exactly this number.
std::string exact_text(double value);

/// A number for people to read, with the given count of significant digits.
std::string rounded_text(double value, int digits = 3);

/// "1 task", "2 tasks".
template <class Count>
std::string counted(Count count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string bytes_text(double bytes);
std::string duration_text(double seconds);

}  // namespace blinksweep
