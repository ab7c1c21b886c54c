#include "blinksweep/design/sampled_groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/support/lookup.hpp"

namespace blinksweep::design {
namespace {

using Indices = std::vector<std::size_t>;
using Row = std::vector<double>;

/// Fewer than a sample's 12, whose last may differ with the machine's maths library.
constexpr int matched_digits = 10;

/// The axis of each range. Empty if the design lacks one.
std::optional<Indices> axes_of(const Sample& sample, const Design& design) {
  Indices axes;
  for (const Range& range : sample.ranges) {
    const auto found = std::ranges::find(design.axes, range.parameter, &Axis::parameter);
    if (found == design.axes.end()) return std::nullopt;
    axes.push_back(static_cast<std::size_t>(found - design.axes.begin()));
  }
  return axes;
}

/// The points that have the same values on these axes, in the order of their first.
std::vector<Indices> points_alike_on(const Indices& axes, const Design& design) {
  std::vector<Indices> groups;
  std::map<Row, std::size_t> index;
  for (std::size_t point = 0; point < design.points(); ++point) {
    Row key;
    for (const std::size_t axis : axes) key.push_back(design.rows[point][axis]);
    const auto [entry, fresh] = index.emplace(std::move(key), groups.size());
    if (fresh) groups.emplace_back();
    groups[entry->second].push_back(point);
  }
  return groups;
}

/// The points of a sample's sequence, to be looked for in a design that has its axes.
class Sequence {
 public:
  Sequence(const Sample& sample, Indices axes) : axes_(std::move(axes)), rows_(sample.points()) {
    for (Row& row : rows_) {
      for (double& value : row) value = to_digits(value, matched_digits);
    }
  }

  struct Start {
    std::size_t length = 0;
    Indices points;
  };

  /// As much of the sequence as lies among these points, up to the first that is missing.
  [[nodiscard]] Start start_among(const Indices& points, const Design& design) const {
    std::map<Row, Indices> held;
    for (const std::size_t point : points) {
      Row row;
      for (const std::size_t axis : axes_)
        row.push_back(to_digits(design.rows[point][axis], matched_digits));
      held[row].push_back(point);
    }
    Start start;
    for (; start.length < rows_.size(); ++start.length) {
      const auto found = held.find(rows_[start.length]);
      if (found == held.end()) break;
      for (const std::size_t point : std::exchange(found->second, {}))
        start.points.push_back(point);
    }
    return start;
  }

 private:
  Indices axes_;
  std::vector<Row> rows_;
};

/// Each order in which these ranges were typed, with the highest count of any.
std::vector<Sample> orders_of(const Sample& ranges, const Design& design) {
  std::vector<Sample> orders;
  std::size_t count = 0;
  for (const Sample& sample : design.samples) {
    if (!sample.has_ranges_of(ranges)) continue;
    count = std::max(count, sample.count);
    if (std::ranges::find(orders, sample.ranges, &Sample::ranges) == orders.end())
      orders.push_back(sample);
  }
  for (Sample& order : orders) order.count = count;
  return orders;
}

void add_groups_of(std::size_t number, const Design& design, std::vector<SampledGroup>& groups) {
  const Sample& sample = design.samples[number];
  const std::optional<Indices> sampled = axes_of(sample, design);
  if (!sampled) return;
  Indices fixed;
  for (std::size_t axis = 0; axis < design.axes.size(); ++axis) {
    if (design.axes[axis].role != Axis::Role::derived && !design.axes[axis].is_set_by_members() &&
        !contains(*sampled, axis))
      fixed.push_back(axis);
  }
  // Other points may lie on a sequence by chance, but a sweep leaves its whole count there.
  std::size_t least_count = sample.count;
  for (const Sample& other : design.samples) {
    if (other.has_ranges_of(sample)) least_count = std::min(least_count, other.count);
  }
  // An earlier release drew a sequence for each order. Together they are still spread evenly.
  std::vector<Sequence> sequences;
  for (const Sample& order : orders_of(sample, design))
    sequences.emplace_back(order, axes_of(order, design).value_or(Indices()));
  for (const Indices& alike : points_alike_on(fixed, design)) {
    std::set<std::size_t> points;
    for (const Sequence& sequence : sequences) {
      const Sequence::Start start = sequence.start_among(alike, design);
      if (start.length >= least_count) points.insert(start.points.begin(), start.points.end());
    }
    if (!points.empty()) groups.push_back({number, fixed, {points.begin(), points.end()}});
  }
}

}  // namespace

std::vector<SampledGroup> sampled_groups(const Design& design) {
  std::vector<SampledGroup> groups;
  for (std::size_t number = 0; number < design.samples.size(); ++number) {
    const auto same = [&](const Sample& other) {
      return other.has_ranges_of(design.samples[number]);
    };
    if (&*std::ranges::find_if(design.samples, same) == &design.samples[number])
      add_groups_of(number, design, groups);
  }
  return groups;
}

Sample as_drawn_in(const Design& held, Sample wanted) {
  // A sweep that continued a file is stored as typed, so only the points tell which order was used.
  const Indices all = points_alike_on({}, held).front();
  std::size_t longest = 0;
  for (const Sample& order : orders_of(wanted, held)) {
    const std::optional<Indices> axes = axes_of(order, held);
    const std::size_t length = axes ? Sequence(order, *axes).start_among(all, held).length : 0;
    if (length <= longest) continue;
    longest = length;
    wanted.ranges = order.ranges;
  }
  return wanted;
}

std::vector<std::string> sample_differences(const Design& held, const Design& other) {
  if (other.samples.empty() || !orders_of(other.samples.front(), held).empty()) return {};
  // Samples at different values of another axis never meet in one statistic.
  std::vector<Axis> apart;
  for (const Axis& axis : extended(held, other).axes) {
    if (axis.role == Axis::Role::grid || axis.role == Axis::Role::listed) apart.push_back(axis);
  }
  std::set<Row> settings;
  for (std::size_t point = 0; point < other.points(); ++point)
    settings.insert(to_twelve_digits(row_on(apart, other.parameters(point))));
  for (const SampledGroup& group : sampled_groups(held)) {
    if (!settings.contains(to_twelve_digits(row_on(apart, held.parameters(group.points.front())))))
      continue;
    return {fmt::format(
        "it samples {}, and they sample {}; samples of different ranges cannot be pooled",
        other.samples.front().label(), held.samples[group.sample].label())};
  }
  return {};
}

}  // namespace blinksweep::design
