#include "sweepfile/typos.hpp"

#include <fmt/format.h>

#include <cctype>

namespace blinksweep::sweepfile {
namespace {

constexpr const char* digits = "0123456789";

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

}  // namespace

std::string missing_space(const std::string& text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos || colon + 1 == text.size() || text[colon + 1] == ' ' ||
      std::isalpha(static_cast<unsigned char>(text[0])) == 0) {
    return "";
  }
  const std::string word = text.substr(0, text.find(' ', colon));
  return fmt::format("{} needs a space after the colon; write {}", in_quotes(word),
                     in_quotes(word.substr(0, colon + 1) + ' ' + word.substr(colon + 1)));
}

std::string without_separators(const std::string& text) {
  const std::size_t start = text.starts_with('-') ? 1 : 0;
  std::size_t at = text.find_first_not_of(digits, start);
  if (at == std::string::npos || at == start || at > start + 3 || text[start] == '0') return "";
  const char separator = text[at];
  if (std::string_view(",._' ").find(separator) == std::string_view::npos) return "";

  std::string plain = text.substr(0, at);
  for (; at < text.size() && text[at] == separator; at += 4) {
    const std::string group = text.substr(at + 1, 3);
    if (group.size() < 3 || group.find_first_not_of(digits) != std::string::npos) return "";
    plain += group;
  }
  if (at == text.size()) return plain;
  const bool decimals_follow = (text[at] == '.' || text[at] == ',') &&
                               text.find_first_not_of(digits, at + 1) == std::string::npos;
  return decimals_follow ? plain + '.' + text.substr(at + 1) : "";
}

std::string split_number(const std::string& before, const std::string& after) {
  const bool thousands = !without_separators((before.empty() ? "1" : before) + ',' + after).empty();
  return fmt::format(
      "{} looks like {}a decimal comma; write numbers with no separators and decimals with a "
      "point, and put a space after each comma of a list",
      in_quotes(before + ',' + after), thousands ? "a thousands separator or " : "");
}

bool is_typo(const YamlNode::Entry& entry, Mistakes& mistakes) {
  const std::string& key = entry.key;
  std::string typo = missing_space(key);
  if (typo.empty()) typo = missing_space(entry.value->text);
  if (entry.value->kind == YamlNode::Kind::nothing && is_digit(key[0]) &&
      key.find_first_not_of("0123456789.e+-") == std::string::npos) {
    typo = split_number("", key);
  }
  if (!typo.empty()) mistakes.add(entry.place, typo);
  return !typo.empty();
}

}  // namespace blinksweep::sweepfile
