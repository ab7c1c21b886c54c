#include "cli/split_override.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

namespace blinksweep::cli {
namespace {

bool has_open_bracket(const std::string& text) {
  const auto count = [&](char letter) { return std::ranges::count(text, letter); };
  return count('[') + count('{') > count(']') + count('}');
}

}  // namespace

std::string split_override_hint(const std::vector<std::string>& words,
                                const std::string& fallback) {
  constexpr std::string_view joined_flag = "--set=";
  for (std::size_t i = 0; i + 1 < words.size(); ++i) {
    const bool joined = words[i].starts_with(joined_flag);
    if (!joined && (i == 0 || words[i - 1] != "--set")) continue;
    std::string text = words[i].substr(joined ? joined_flag.size() : 0);
    const std::string& next = words[i + 1];

    if (has_open_bracket(text)) {
      while (has_open_bracket(text) && ++i < words.size()) text += ' ' + words[i];
      return fmt::format("; the shell split a value at its spaces, so quote it: --set '{}'", text);
    }
    const std::size_t equals = text.find('=');
    if (next.starts_with('=') || text.ends_with('=')) {
      return "; write --set NAME=VALUE with no space around the '='";
    }
    if (text.ends_with(',')) {
      return "; put a list in brackets and quote it, as in --set 'axes.isi=[250, 500]'";
    }
    if (equals != std::string::npos && next.starts_with(text.substr(0, equals + 1))) {
      return "; the shell expanded the braces, so quote them, as in --set "
             "'axes.p_c={from: 0.01, to: 0.1, count: 3}'";
    }
    if (!next.starts_with('-') && next.find('=') != std::string::npos) {
      return "; give each NAME=VALUE its own --set";
    }
  }
  return fallback;
}

}  // namespace blinksweep::cli
