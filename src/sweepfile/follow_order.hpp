#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

namespace blinksweep::sweepfile {

/// Gives the items that `earlier` has too its order, and leaves the others where they are. Returns
/// whether any moved.
template <class Earlier, class EarlierKey, class Item, class Key>
bool follow_order(const std::vector<Earlier>& earlier, EarlierKey earlier_key,
                  std::vector<Item>& items, Key key) {
  std::vector<std::size_t> places;
  std::vector<Item> shared;
  for (const Earlier& old : earlier) {
    const auto found = std::ranges::find(items, std::invoke(earlier_key, old), key);
    if (found == items.end()) continue;
    places.push_back(static_cast<std::size_t>(found - items.begin()));
    shared.push_back(*found);
  }
  if (std::ranges::is_sorted(places)) return false;
  std::ranges::sort(places);
  for (std::size_t i = 0; i < places.size(); ++i) items[places[i]] = std::move(shared[i]);
  return true;
}

template <class Item, class Key>
bool follow_order(const std::vector<Item>& earlier, std::vector<Item>& items, Key key) {
  return follow_order(earlier, key, items, key);
}

}  // namespace blinksweep::sweepfile
