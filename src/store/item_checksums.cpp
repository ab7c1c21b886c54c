#include "blinksweep/store/item_checksums.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::store {
namespace {

constexpr const char* checksums_group = "checksums";
constexpr char attribute_mark = '@';
constexpr std::size_t most_values_at_once = 1 << 20;

/// What Dataset::label writes. No result depends on these, and a user may well reword them.
bool is_label(const std::string& attribute) {
  static const std::vector<std::string> labels{"units", "long_name",      "CLASS",
                                               "NAME",  "DIMENSION_LIST", "REFERENCE_LIST"};
  return contains(labels, attribute);
}

void list_attributes(const Object& owner, const std::string& path,
                     std::vector<std::string>& items) {
  for (const std::string& name : owner.attribute_names()) {
    if (!is_label(name)) items.push_back(fmt::format("{}{}{}", path, attribute_mark, name));
  }
}

std::vector<std::string> items_of(const File& file, const std::vector<std::string>& left_out) {
  const auto is_left_out = [&](const std::string& path) {
    return std::ranges::any_of(left_out, [&](const std::string& name) {
      return path == name || path.starts_with(name + '/');
    });
  };
  std::vector<std::string> items;
  list_attributes(file, "", items);
  std::vector<std::string> paths = file.member_names();
  for (std::size_t next = 0; next < paths.size(); ++next) {
    const std::string path = paths[next];
    if (file.is_group(path)) {
      const Group group = file.group(path);
      list_attributes(group, path, items);
      for (const std::string& name : group.member_names())
        paths.push_back(fmt::format("{}/{}", path, name));
    } else {
      list_attributes(file.dataset(path), path, items);
      if (!is_left_out(path)) items.push_back(path);
    }
  }
  return items;
}

std::uint32_t item_checksum(const File& file, const std::string& item) {
  uLong sum = 0;
  const auto add = [&](const std::string& bytes) {
    sum = crc32_z(sum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  };
  if (const std::size_t mark = item.find(attribute_mark); mark != std::string::npos) {
    const std::string path = '/' + item.substr(0, mark);
    const std::string name = item.substr(mark + 1);
    add(file.is_group(path) ? file.group(path).attribute_bytes(name)
                            : file.dataset(path).attribute_bytes(name));
    return static_cast<std::uint32_t>(sum);
  }
  const Dataset dataset = file.dataset(item);
  const Shape shape = dataset.shape();
  if (shape.size() > 1 && element_count(shape) > most_values_at_once) {
    for (std::size_t row = 0; row < shape.front(); ++row) add(dataset.bytes({row}));
  } else {
    add(dataset.bytes());
  }
  return static_cast<std::uint32_t>(sum);
}

std::string item_label(const std::string& item) {
  const std::size_t mark = item.find(attribute_mark);
  if (mark == std::string::npos) return "the dataset " + item;
  return "the attribute " + item.substr(mark + 1) +
         (mark == 0 ? "" : " of " + item.substr(0, mark));
}

}  // namespace

void write_item_checksums(const File& file, const std::vector<std::string>& left_out) {
  const std::vector<std::string> items = items_of(file, left_out);
  std::vector<std::uint32_t> sums;
  std::size_t longest = 0;
  for (const std::string& item : items) {
    sums.push_back(item_checksum(file, item));
    longest = std::max(longest, item.size());
  }
  const Group group = file.create_group(checksums_group);
  group.put_dimension("item", items.size(), "a dataset or an attribute that never changes");
  // Of fixed length, because damage to texts of variable length can hang HDF5.
  const Dataset names = group.create_texts("name", longest, {items.size()});
  names.write_texts(items);
  names.label("", "a dataset's path, or PATH@NAME of an attribute", group, {"item"});
  group.put("crc", sums).label("", "CRC-32 of its values", group, {"item"});
}

std::vector<std::string> damaged_items(const File& file) {
  if (!file.has_member(checksums_group)) return {};
  const Group group = file.group(checksums_group);
  const auto sums = group.dataset("crc", group.dataset("name").shape()).read<std::uint32_t>();
  const std::vector<std::string> items = group.dataset("name").read_texts();
  std::vector<std::string> damaged;
  for (std::size_t i = 0; i < items.size(); ++i) {
    try {
      if (item_checksum(file, items[i]) != sums[i]) damaged.push_back(items[i]);
    } catch (const SystemError&) {
      damaged.push_back(items[i]);
    }
  }
  return damaged;
}

void require_no_damage(const std::vector<std::string>& damaged) {
  if (damaged.empty()) return;
  throw SystemError(fmt::format(
      "wrong checksum for {}{}", item_label(damaged.front()),
      damaged.size() == 1 ? "" : ", and for " + counted(damaged.size() - 1, "more item")));
}

}  // namespace blinksweep::store
