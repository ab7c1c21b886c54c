#include "sweepfile/keyed_map.hpp"

#include <fmt/format.h>

#include <utility>

#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/suggestion.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/typos.hpp"

namespace blinksweep::sweepfile {

KeyedMap::KeyedMap(const YamlNode& node, Place place, std::string owner, Form form,
                   Mistakes& mistakes)
    : node_(node), place_(place), owner_(std::move(owner)), mistakes_(mistakes) {
  if (node.kind != YamlNode::Kind::map) {
    const std::string typo = missing_space(node.text);
    refuse(typo.empty() ? fmt::format("a {} is names with values; give {}", form.noun,
                                      in_words(form.required))
                        : typo);
    valid_ = false;
    return;
  }
  std::vector<std::string> keys = form.required;
  keys.insert(keys.end(), form.optional.begin(), form.optional.end());
  for (const YamlNode::Entry& entry : node.entries) {
    if (contains(keys, entry.key)) continue;
    valid_ = false;
    if (is_typo(entry, mistakes)) continue;
    mistakes.add(entry.place,
                 fmt::format("unknown name {} in a {}, which takes {}{}", in_quotes(entry.key),
                             form.noun, in_words(keys), suggestion(entry.key, keys)));
  }
  if (!valid_) return;  // a missing key is most likely the misspelt one
  for (const std::string& key : form.required) {
    if (find(key) != nullptr) continue;
    valid_ = false;
    refuse(fmt::format("the {} has no '{}'; give {}", form.noun, key, in_words(form.required)));
  }
}

std::optional<Value> KeyedMap::read(const std::string& key, const model::ParameterKey& as) const {
  const YamlNode::Entry* entry = find(key);
  if (entry == nullptr) return std::nullopt;
  return read_value(as, *entry->value, entry->place, mistakes_);
}

std::optional<design::Range> KeyedMap::range_of(const model::ParameterKey& parameter) const {
  const auto from = read("from", parameter);
  const auto to = read("to", parameter);
  const auto scale = find("scale") == nullptr
                         ? Value{}
                         : read("scale", choice_setting("scale", {"linear", "log"}));
  if (!valid_ || !from || !to || !scale) return std::nullopt;

  const design::Range range{parameter, from->number, to->number, scale->number == 1};
  if (range.logarithmic &&
      (range.from == 0 || range.to == 0 || (range.from < 0) != (range.to < 0))) {
    refuse(
        "a logarithmic range cannot reach or pass through zero; move its end off zero, "
        "or use scale: linear");
    return std::nullopt;
  }
  return range;
}

void KeyedMap::refuse(const std::string& cause) const {
  mistakes_.add(place_, owner_.empty() ? cause : owner_ + ": " + cause);
}

}  // namespace blinksweep::sweepfile
