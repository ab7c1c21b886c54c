#include "blinksweep/summary/summary.hpp"

#include <utility>

#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/support/interruption.hpp"
#include "summary/claim.hpp"
#include "summary/draft_answer.hpp"
#include "summary/learning_answer.hpp"
#include "summary/point_groups.hpp"
#include "summary/sensitivity.hpp"
#include "summary/summary_warnings.hpp"
#include "summary/variety_curves.hpp"
#include "summary/verdict.hpp"

namespace blinksweep::summary {
namespace {

/// The axes that r runs along: p_c on the grid, or else the listed and sampled columns, or else the
/// last axis. An axis with a single value is passed over while there is another. So is
/// draft.trials, which keeps drafts and exact points on curves of their own, unless it is sampled.
std::vector<std::size_t> running_axes(const design::Design& design) {
  std::vector<std::size_t> columns;
  std::vector<std::size_t> last;
  std::vector<std::size_t> drafts;
  for (std::size_t axis = 0; axis < design.axes.size(); ++axis) {
    const design::Axis::Role role = design.axes[axis].role;
    if (role == design::Axis::Role::derived || role == design::Axis::Role::member ||
        (!varies(design, axis) && design.points() > 1))
      continue;
    if (axis == draft_axis(design) && role != design::Axis::Role::sampled) {
      drafts = {axis};
    } else if (role != design::Axis::Role::grid) {
      columns.push_back(axis);
    } else if (design.axes[axis].parameter.name() == "p_c") {
      return {axis};
    } else {
      last = {axis};
    }
  }
  if (!columns.empty()) return columns;
  return last.empty() ? drafts : last;
}

measures::PointSample summarise_point(const results::ResultsFile& file, std::size_t point,
                                      Summary& summary) {
  const bool detailed = summary.detail == Detail::with;
  const design::Design& design = summary.header.design;
  const model::Parameters parameters = design.parameters(point);
  measures::PointSample sample(parameters);
  measures::DetailBuilder builder(parameters);
  for (std::size_t realization = 0; realization < design.realizations; ++realization) {
    throw_if_interrupted();
    const std::size_t number = design.task(point, realization);
    const results::ResultsFile::Task task = file.read(number);
    summary.failed += task.state == results::TaskState::failed ? 1 : 0;
    summary.damaged += task.state == results::TaskState::damaged ? 1 : 0;
    if (task.state != results::TaskState::done) continue;
    ++summary.done;
    summary.task_seconds += file.seconds(number);
    sample.add(realization, task.measurements);
    if (detailed) builder.add(task.measurements);
  }

  PointSummary& result = summary.points[point];
  result.draft = model::is_draft(parameters);
  result.has_eyelid = model::has_eyelid(parameters);
  result.has_additive_rule = parameters.plasticity.rule == model::Rule::additive;
  result.realizations = sample.realizations().size();
  result.silent_clusters = sample.silent_clusters();
  for (const measures::DatasetInfo& dataset : measures::dataset_table()) {
    result.recorded[dataset.name] = sample.recorded(dataset.name);
  }
  result.estimates = sample.estimates(design.seed);
  result.phases = sample.phase_estimates(design.seed);
  result.saturated = measures::has_saturated(result.estimates);
  if (detailed && result.realizations > 0) result.detail = builder.finish();
  return sample;
}

/// The points of all members at one setting of the axes that do not run. Only their samples are
/// held at a time.
void summarise_group(const results::ResultsFile& file, const PointGroup& group,
                     const std::vector<std::size_t>& running, Summary& summary) {
  const design::Design& design = summary.header.design;
  Samples samples;
  for (const std::size_t point : group.points)
    samples.emplace(point, summarise_point(file, point, summary));
  for (const PointGroup& of_member : groups_along(design, running, group.points)) {
    measures::Points points;
    for (const std::size_t point : of_member.points) points.push_back(&samples.at(point));
    Curve curve{of_member, name_of_running(design, running),
                measures::correlate(points, design.seed)};
    curve.finding = finding_of(summary, curve);
    summary.curves.push_back(std::move(curve));
  }
  add_to_claim(summary, group, running, samples);
}

std::string answer_of(const Summary& summary) {
  std::string across = answer_across(summary);
  if (!across.empty() && summary.claim.along.front().along.empty()) return across;
  const std::string along = answer_by_kind(summary, [&](std::span<const PooledCurve> curves) {
    return (summary.compares_varieties ? answer_along : learning_answer)(summary, curves);
  });
  return across.empty() ? along : along + '\n' + across;
}

}  // namespace

std::size_t Summary::recorded(const std::string& dataset) const {
  std::size_t count = 0;
  for (const PointSummary& point : points) count += point.recorded.at(dataset);
  return count;
}

Summary summarise(const results::ResultsFile& file, const design::Design& design, Detail detail,
                  const measures::MeasurePair& pair) {
  Summary summary{.detail = detail, .header = file.header(), .runs = file.runs(), .claim = {pair}};
  summary.header.design = design;
  summary.points.resize(design.points());
  const std::vector<std::size_t> running = running_axes(design);
  for (const PointGroup& group : groups_along(design, with_member_axis(design, running)))
    summarise_group(file, group, running, summary);
  summary.compares_varieties = pair != measures::MeasurePair() || compares_varieties(summary);
  summary.answer = answer_of(summary);
  add_warnings(summary);
  add_sensitivities(summary);
  add_draft_warnings(summary);
  return summary;
}

}  // namespace blinksweep::summary
