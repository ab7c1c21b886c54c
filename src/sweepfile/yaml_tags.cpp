#include "sweepfile/yaml_tags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "blinksweep/support/text.hpp"

namespace blinksweep::sweepfile {
namespace {

using Kind = YamlNode::Kind;

enum class TagForm { any, null, scalar, whole_number, list, map, list_of_maps, python_pairs };

std::string as_typed(const std::string& tag) {
  constexpr std::string_view standard = "tag:yaml.org,2002:";
  return tag.starts_with(standard) ? "!!" + tag.substr(standard.size()) : tag;
}

std::optional<TagForm> form_of(const std::string& tag) {
  static const std::map<std::string, TagForm> forms{
      {"", TagForm::any},  // these three are what the parser gives a node with no tag
      {"?", TagForm::any},
      {"!", TagForm::any},
      {"!!null", TagForm::null},
      {"!!str", TagForm::scalar},
      {"!!float", TagForm::scalar},
      {"!!merge", TagForm::scalar},
      {"!!python/str", TagForm::scalar},
      {"!!python/unicode", TagForm::scalar},
      {"!!int", TagForm::whole_number},
      {"!!python/long", TagForm::whole_number},
      {"!!seq", TagForm::list},
      {"!!python/tuple", TagForm::list},
      {"!!map", TagForm::map},
      {"!!omap", TagForm::list_of_maps},
      {"!!python/object/apply:collections.OrderedDict", TagForm::python_pairs}};
  const auto found = forms.find(as_typed(tag));
  return found == forms.end() ? std::nullopt : std::optional(found->second);
}

/// The first whose text is part of a tag explains it.
constexpr std::array<std::pair<std::string_view, std::string_view>, 9> tag_advice{{
    {":numpy.",
     "is a NumPy value, which yaml.dump writes as bytes; in Python, dump value.tolist() instead, "
     "for an array or a single number alike"},
    {":pandas.",
     "is a pandas object, which yaml.dump writes as bytes; in Python, dump frame.to_dict('list') "
     "or series.tolist() instead"},
    {":builtins.range",
     "is a Python range, which yaml.dump writes as its start, stop and step; in Python, dump "
     "list(range(...)) instead"},
    {"!!set", "is a set, which has no order; write a list, or in Python dump sorted(values)"},
    {":builtins.frozenset", "is a set, which has no order; in Python, dump sorted(values) instead"},
    {"!!python/",
     "is a Python object; dump only dict, list, str, int and float, as yaml.safe_dump does"},
    {"!!binary", "marks bytes; write the value as plain text or as a number"},
    {"!expr", "is R code, which is never run; write its value, or a formula under derived"},
    {"", "has no meaning in a sweep file; write a plain value, with no tag"},
}};

/// Turns an ordered map, which is written as a list, into a map. False if it has another shape.
bool unpack_ordered_map(TagForm form, YamlNode& node) {
  if (node.kind != Kind::list) return false;
  std::vector<YamlNode::Pointer> items;
  if (form == TagForm::python_pairs) {
    if (node.items.size() != 1 || node.items[0]->kind != Kind::list) return false;
    for (const YamlNode::Pointer& pair : node.items[0]->items) {
      if (pair->items.size() != 2) return false;
      items.insert(items.end(), pair->items.begin(), pair->items.end());
    }
  } else {
    for (const YamlNode::Pointer& map : node.items) {
      if (map->entries.size() != 1) return false;
      const YamlNode::Entry& entry = map->entries[0];
      items.push_back(std::make_shared<const YamlNode>(
          YamlNode{.kind = Kind::scalar, .place = entry.place, .text = entry.key}));
      items.push_back(entry.value);
    }
  }
  node.kind = Kind::map;
  node.items = std::move(items);
  return true;
}

bool take_form(TagForm form, YamlNode& node) {
  const std::string text = lower_case(node.text);
  switch (form) {
    case TagForm::any:
      return true;
    case TagForm::null:
      if (node.kind != Kind::scalar || !(text.empty() || text == "null" || text == "~"))
        return false;
      node = {.place = node.place, .position = node.position};
      return true;
    case TagForm::scalar:
      return node.kind == Kind::scalar;
    case TagForm::whole_number:
      return node.kind == Kind::scalar && text.find('.') == std::string::npos;
    case TagForm::list:
      return node.kind == Kind::list;
    case TagForm::map:
      return node.kind == Kind::map;
    case TagForm::list_of_maps:
    case TagForm::python_pairs:
      break;
  }
  return unpack_ordered_map(form, node);
}

}  // namespace

std::string unreadable_tag_fault(const std::string& tag) {
  if (form_of(tag)) return "";
  const std::string typed = as_typed(tag);
  const auto* advice = std::ranges::find_if(
      tag_advice, [&](const auto& entry) { return typed.find(entry.first) != std::string::npos; });
  return fmt::format("the tag {} {}", in_quotes(typed), advice->second);
}

std::string apply_tag(const std::string& tag, YamlNode& node) {
  const std::optional<TagForm> form = form_of(tag);
  if (!form || take_form(*form, node)) return "";
  return fmt::format("the tag {} does not fit the value after it; remove the tag",
                     in_quotes(as_typed(tag)));
}

bool is_binary_tag(const std::string& tag) { return as_typed(tag) == "!!binary"; }

}  // namespace blinksweep::sweepfile
