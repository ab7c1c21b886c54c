#include "blinksweep/sweepfile/sweep_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <map>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/model/consistency.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/sweep_settings.hpp"
#include "sweepfile/text_decoding.hpp"

namespace blinksweep::sweepfile {
namespace {

using Values = SweepSettings::Values;

/// The listed points, each once; or one empty point if none are listed.
std::vector<Values> distinct_points(const SweepSettings& settings, const model::Parameters& base,
                                    Mistakes& mistakes) {
  std::vector<Values> points;
  struct First {
    std::vector<double> row;
    Place place;
  };
  std::map<std::vector<double>, First> seen;
  for (const auto& point : settings.points) {
    std::vector<double> row;
    for (const auto* column : settings.columns) {
      const auto given = point.values.find(column);
      row.push_back(given == point.values.end() ? column->get(base) : given->second.number);
    }
    const auto [first, fresh] =
        seen.emplace(design::to_twelve_digits(row), First{row, point.place});
    if (fresh) {
      points.push_back(point.values);
    } else if (first->second.row != row) {
      mistakes.note(point.place,
                    fmt::format("this point agrees with that at {} to 12 digits, so it is dropped",
                                mistakes.describe(first->second.place)));
    } else if (!settings.points_collapsed) {
      mistakes.add(point.place,
                   fmt::format("this is a repeated point, the same as at {}; remove one",
                               mistakes.describe(first->second.place)));
    }
  }
  if (points.empty()) points.emplace_back();
  return points;
}

std::size_t grid_size(const SweepSettings& settings, std::size_t listed, Mistakes& mistakes) {
  const auto check = [&](std::size_t points, Place place) {
    if (points <= design::most_points) return;
    mistakes.give_up(
        place,
        fmt::format("the sweep has more than the limit of {} points; use fewer values, or split it",
                    design::most_points));
  };
  if (!settings.points.empty()) check(listed, settings.points.front().place);
  std::size_t grid = 1;
  for (const auto& axis : settings.axes) {
    grid *= axis.values.size();
    check(grid * listed, axis.place);
  }
  const double tasks = static_cast<double>(grid * listed) * settings.realizations.number;
  if (tasks > design::most_tasks) {
    mistakes.give_up(
        settings.realizations.place,
        fmt::format(
            "the sweep has {} tasks, over the limit of {}; use fewer realizations, or split it",
            exact_text(tasks), design::most_tasks));
  }
  return grid;
}

/// Blames each conflict on the first of its parameters that the user set.
void report_conflicts(const model::Parameters& parameters, const Values& varied,
                      const SweepSettings& settings, Mistakes& mistakes) {
  for (const model::Conflict& conflict : model::find_conflicts(parameters)) {
    const auto doubtful = [&](const std::string& name) { return settings.doubtful.contains(name); };
    if (std::any_of(conflict.names.begin(), conflict.names.end(), doubtful)) continue;
    Place place;
    for (auto name = conflict.names.rbegin(); name != conflict.names.rend(); ++name) {
      for (const Values* values : {&settings.parameters, &varied}) {
        const auto given = values->find(model::find_parameter(*name));
        if (given != values->end()) place = given->second.place;
      }
    }
    mistakes.add(place, conflict.message);
  }
}

design::Design resolve(const SweepSettings& settings, Mistakes& mistakes) {
  design::Design design;
  if (settings.preset != nullptr) design.preset = settings.preset;
  design.seed = settings.seed;
  design.realizations = static_cast<std::size_t>(settings.realizations.number);
  design.base = design.preset->parameters();
  for (const auto& [parameter, value] : settings.parameters)
    parameter->set(design.base, value.number);
  for (const auto* column : settings.columns) design.axes.push_back({column, true});
  for (const auto& axis : settings.axes) design.axes.push_back({axis.parameter, false});

  const std::vector<Values> listed = distinct_points(settings, design.base, mistakes);
  const std::size_t grid = grid_size(settings, listed.size(), mistakes);
  for (Values varied : listed) {
    for (std::size_t cell = 0; cell < grid; ++cell) {
      std::size_t rest = cell;
      for (auto axis = settings.axes.rbegin(); axis != settings.axes.rend(); ++axis) {
        varied[axis->parameter] = axis->values[rest % axis->values.size()];
        rest /= axis->values.size();
      }
      model::Parameters parameters = design.base;
      for (const auto& [parameter, value] : varied) parameter->set(parameters, value.number);
      std::vector<double>& row = design.rows.emplace_back();
      for (const design::Axis& axis : design.axes) row.push_back(axis.parameter->get(parameters));
      report_conflicts(parameters, varied, settings, mistakes);
    }
  }
  return design;
}

}  // namespace

design::Sweep parse_sweep(const std::string& bytes, const std::string& file_name,
                          const std::vector<std::string>& overrides) {
  Mistakes mistakes(file_name, overrides);
  if (bytes.starts_with("\x89HDF")) {
    mistakes.give_up({}, "this is an HDF5 file, not a sweep file; give the .yaml file here");
  }
  if (bytes.size() > most_file_bytes) {
    mistakes.give_up(
        {}, fmt::format("the file is larger than the limit of {}; use ranges, or split the sweep",
                        bytes_text(most_file_bytes)));
  }
  design::Sweep sweep{{decode_text(bytes, mistakes), overrides}, {}};
  sweep.design = resolve(read_settings(sweep.source.text, overrides, mistakes), mistakes);
  mistakes.throw_if_any();
  sweep.notes = mistakes.notes();
  return sweep;
}

design::Sweep read_sweep(const std::filesystem::path& path,
                         const std::vector<std::string>& overrides) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes(most_file_bytes + 1, '\0');
  if (file) file.read(bytes.data(), std::ssize(bytes));
  if (!file.is_open() || file.bad()) {
    throw InputError(
        fmt::format("cannot read the sweep file {}: {}", path.string(), std::strerror(errno)));
  }
  bytes.resize(static_cast<std::size_t>(file.gcount()));
  return parse_sweep(bytes, path.string(), overrides);
}

}  // namespace blinksweep::sweepfile
