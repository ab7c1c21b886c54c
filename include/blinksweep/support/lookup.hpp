#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

namespace blinksweep {

/// The count of items, if it is none of them.
template <class Item, class Wanted>
std::size_t index_of(const std::vector<Item>& items, const Wanted& wanted) {
  return static_cast<std::size_t>(std::find(items.begin(), items.end(), wanted) - items.begin());
}

template <class Item, class Wanted>
bool contains(const std::vector<Item>& items, const Wanted& wanted) {
  return index_of(items, wanted) < items.size();
}

template <class Item>
void add_if_new(std::vector<Item>& items, const Item& item) {
  if (!contains(items, item)) items.push_back(item);
}

/// Null if none has that name.
template <class Item>
const Item* find_named(const std::vector<Item>& items, std::string_view name) {
  const auto found = std::ranges::find(items, name, &Item::name);
  return found == items.end() ? nullptr : &*found;
}

}  // namespace blinksweep
