#include "blinksweep/design/design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <stdexcept>
#include <utility>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/design/first_release.hpp"
#include "blinksweep/design/members.hpp"
#include "blinksweep/design/point_seed.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::design {
namespace {

/// The first release's parameters in its order, then later ones by name.
std::vector<Axis> in_lasting_order(std::vector<Axis> axes) {
  const auto key = [&first = first_release::parameters()](const Axis& axis) {
    const std::string name = axis.parameter.name();
    return std::pair(index_of(first, name), name);
  };
  std::ranges::sort(axes, {}, key);
  return axes;
}

/// The point of `whole` that each point of `part` is, if any. An old file may hold two that agree,
/// so equal rows are paired first, and no point is taken twice.
std::vector<std::optional<std::size_t>> pair_points(const Design& whole, const Design& part) {
  std::multimap<std::vector<double>, std::size_t> free;
  for (std::size_t point = 0; point < whole.points(); ++point) {
    free.emplace(to_twelve_digits(whole.rows[point]), point);
  }
  std::vector<std::optional<std::size_t>> pairs(part.points());
  for (const bool exactly : {true, false}) {
    for (std::size_t point = 0; point < part.points(); ++point) {
      if (pairs[point]) continue;
      const std::vector<double> row = row_on(whole.axes, part.parameters(point));
      const auto [first, last] = free.equal_range(to_twelve_digits(row));
      const auto found = std::find_if(first, last, [&](const auto& entry) {
        return !exactly || whole.rows[entry.second] == row;
      });
      if (found == last) continue;
      pairs[point] = found->second;
      free.erase(found);
    }
  }
  return pairs;
}

/// Gives a new row the values that a design already has on each axis, so that it joins their
/// curves.
class HeldValues {
 public:
  explicit HeldValues(const Design& design) {
    for (const auto& row : design.rows) {
      for (std::size_t axis = 0; axis < row.size(); ++axis) {
        values_.try_emplace({axis, to_twelve_digits(row[axis])}, row[axis]);
      }
    }
  }

  [[nodiscard]] std::vector<double> in_place_of(std::vector<double> row) const {
    for (std::size_t axis = 0; axis < row.size(); ++axis) {
      const auto held = values_.find({axis, to_twelve_digits(row[axis])});
      if (held != values_.end()) row[axis] = held->second;
    }
    return row;
  }

 private:
  std::map<std::pair<std::size_t, double>, double> values_;
};

}  // namespace

bool Axis::is_set_by_members() const { return role == Role::member && parameter != member_key(); }

std::vector<double> row_on(const std::vector<Axis>& axes, const model::Parameters& parameters) {
  std::vector<double> row;
  for (const Axis& axis : axes) row.push_back(axis.parameter.get(parameters));
  return row;
}

std::vector<std::size_t> Design::axes_with(Axis::Role role) const {
  std::vector<std::size_t> found;
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    if (axes[axis].role == role) found.push_back(axis);
  }
  return found;
}

void Design::set_samples(std::vector<Sample> drawn) {
  samples = std::move(drawn);
  for (auto sample = samples.rbegin(); sample != samples.rend(); ++sample) {
    for (const Range& range : sample->ranges) {
      const auto axis = std::ranges::find(axes, range.parameter, &Axis::parameter);
      if (axis != axes.end()) axis->logarithmic = range.logarithmic;
    }
  }
}

std::vector<Formula> Design::formulas() const {
  std::vector<Formula> found;
  for (const std::size_t axis : axes_with(Axis::Role::derived))
    found.push_back({axes[axis].parameter, axes[axis].formula});
  return found;
}

bool Design::is_axis(const model::ParameterKey& parameter) const {
  return std::ranges::find(axes, parameter, &Axis::parameter) != axes.end();
}

model::Parameters Design::parameters(std::size_t point) const {
  model::Parameters resolved = base;
  for (std::size_t i = 0; i < axes.size(); ++i) axes[i].parameter.set(resolved, rows[point][i]);
  return resolved;
}

model::Seed Design::seed_of(std::size_t task) const {
  return {point_seed(seed, parameters(point_of(task))),
          static_cast<std::uint32_t>(task % realizations)};
}

Settings Design::settings(std::size_t point) const {
  Settings values;
  for (const Axis& axis : axes) values.emplace_back(axis.parameter, rows[point][values.size()]);
  return values;
}

Settings Design::brief_settings(std::size_t point) const {
  Settings values;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (!axes[i].is_set_by_members()) values.emplace_back(axes[i].parameter, rows[point][i]);
  }
  return values;
}

Settings Design::changes() const {
  const model::Parameters unchanged = preset->parameters();
  Settings changed;
  for (const model::ParameterKey& key : model::stated_parameters(base)) {
    if (!is_axis(key) && (!key.is_plain() || key.get(base) != key.get(unchanged)))
      changed.emplace_back(key, key.get(base));
  }
  return changed;
}

std::string settings_label(const Settings& settings) {
  std::vector<std::string> parts;
  for (const auto& [key, value] : settings) parts.push_back(key.name() + " = " + key.brief(value));
  return join(parts, ", ");
}

std::string Design::point_label(std::size_t point) const {
  return fmt::format("point {}{}", point,
                     axes.empty() ? "" : " (" + settings_label(brief_settings(point)) + ")");
}

std::string Design::task_label(std::size_t task) const {
  return fmt::format("{}, realization {}", point_label(point_of(task)), task % realizations);
}

std::vector<std::size_t> Design::tasks_of(Shard shard) const {
  const std::vector<Axis> ordered = in_lasting_order(axes);
  std::map<std::vector<double>, std::size_t> by_value;
  for (std::size_t point = 0; point < points(); ++point) {
    by_value[row_on(ordered, parameters(point))] = point;
  }
  std::vector<std::size_t> rank(points());
  std::size_t next = 0;
  for (const auto& [row, point] : by_value) rank[point] = next++;

  std::vector<std::size_t> owned;
  for (std::size_t realization = 0; realization < realizations; ++realization) {
    for (std::size_t point = 0; point < points(); ++point) {
      if (shard.owns(rank[point], realization, points())) owned.push_back(task(point, realization));
    }
  }
  return owned;
}

Design extended(const Design& held, const Design& other) {
  Design whole = held;
  whole.realizations = std::max(held.realizations, other.realizations);
  for (const Axis& axis : other.axes) {
    const auto same = std::ranges::find(whole.axes, axis.parameter, &Axis::parameter);
    if (same == whole.axes.end()) {
      whole.axes.push_back(axis);
    } else if (axis.role == Axis::Role::sampled && same->role != Axis::Role::derived) {
      same->role = axis.role;
    }
  }
  for (std::size_t point = 0; point < held.points(); ++point) {
    whole.rows[point] = row_on(whole.axes, held.parameters(point));
  }
  const auto pairs = pair_points(whole, other);
  const HeldValues held_values(whole);
  std::set<std::vector<double>> seen(whole.rows.begin(), whole.rows.end());
  for (std::size_t point = 0; point < other.points(); ++point) {
    if (pairs[point]) continue;
    const std::vector<double> row = row_on(whole.axes, other.parameters(point));
    const std::vector<double> aligned = held_values.in_place_of(row);
    whole.rows.push_back(seen.insert(aligned).second ? aligned : row);
  }
  return whole;
}

std::vector<std::size_t> positions_in(const Design& whole, const Design& part) {
  std::vector<std::size_t> positions;
  for (const auto& position : pair_points(whole, part)) {
    if (!position) throw std::logic_error("a point lies outside the design that it extended");
    positions.push_back(*position);
  }
  return positions;
}

}  // namespace blinksweep::design
