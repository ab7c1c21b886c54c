#include "sweepfile/text_decoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::sweepfile {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw SystemError(fmt::format("this system cannot decode {}", encoding));
  }
  std::string text(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  const bool whole = iconv(converter, &in, &in_left, &out, &out_left) != SIZE_MAX;
  iconv_close(converter);
  if (!whole) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

/// A sweep file starts with a byte-order mark or an ASCII character, whose zero bytes tell.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.size() >= 4 && bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  return nullptr;
}

}  // namespace

std::string decode_text(const std::string& bytes, Mistakes& mistakes, Place file) {
  file.line = 1;
  std::optional<std::string> text;
  if (const char* encoding = wide_encoding(bytes)) {
    text = to_utf8(bytes, encoding);
  } else {
    const std::string unmarked =
        bytes.substr(bytes.starts_with(byte_order_mark) ? byte_order_mark.size() : 0);
    text = to_utf8(unmarked, "UTF-8");
    if (!text) text = to_utf8(unmarked, "ISO-8859-1");
  }
  if (!text) mistakes.give_up(file, "the file is not readable text; save it as UTF-8");
  if (text->starts_with(byte_order_mark)) text->erase(0, byte_order_mark.size());
  if (text->ends_with('\x1A')) text->pop_back();  // the end-of-file mark of DOS

  const auto control = std::find_if(text->begin(), text->end(), [](unsigned char c) {
    return c < ' ' && c != '\t' && c != '\n' && c != '\r';
  });
  if (control != text->end()) {
    file.line += static_cast<int>(std::count(text->begin(), control, '\n'));
    mistakes.give_up(
        file, fmt::format(
                  "the file is not text: it holds the control character {}; save it as plain UTF-8",
                  int{*control}));
  }
  return *text;
}

std::string plain_text(const std::string& text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 13> replacements{{
      {"\r\n", "\n"},
      {"\r", "\n"},
      {"\u00A0", " "},
      {"\u202F", " "},
      {"\u3000", " "},
      {"\u200B", ""},
      {"\uFEFF", ""},
      {"\u2212", "-"},
      {"\u2013", "-"},
      {"\u2018", "'"},
      {"\u2019", "'"},
      {"\u201C", "\""},
      {"\u201D", "\""},
  }};
  std::string plain;
  for (std::string_view rest = text; !rest.empty();) {
    if (const std::string_view wide = rest.substr(0, 3); wide >= "\uFF01" && wide <= "\uFF5E") {
      // The full-width forms of ASCII, in its order, from an East Asian keyboard.
      plain += static_cast<char>((wide[1] == '\xBC' ? 0x20 : 0x60) + (wide[2] & 0x3F));
      rest.remove_prefix(wide.size());
      continue;
    }
    const auto* found = replacements.end();
    if (rest.front() == '\r' || static_cast<unsigned char>(rest.front()) > 127) {
      found = std::ranges::find_if(replacements,
                                   [&](const auto& pair) { return rest.starts_with(pair.first); });
    }
    plain += found == replacements.end() ? rest.substr(0, 1) : found->second;
    rest.remove_prefix(found == replacements.end() ? 1 : found->first.size());
  }
  return plain;
}

}  // namespace blinksweep::sweepfile
