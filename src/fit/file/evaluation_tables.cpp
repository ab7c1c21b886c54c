#include "fit/file/evaluation_tables.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <utility>

#include "blinksweep/results/stored_design.hpp"
#include "blinksweep/store/checked_rows.hpp"
#include "blinksweep/support/errors.hpp"

namespace blinksweep::fit {
namespace {

using measures::Estimate;
using store::Element;

struct CheckColumn {
  const char* name;
  double Estimate::*member;
  const char* long_name;
};
constexpr std::array<CheckColumn, 3> check_columns{
    {{"check/reached", &Estimate::value, "what the winner reached on unseen realizations"},
     {"check/reached_low", &Estimate::low, "the lower end of its 95% interval"},
     {"check/reached_high", &Estimate::high, "the upper end of its 95% interval"}}};

store::Shape history_shape(const Problem& problem) {
  return {problem.design.points(), problem.plan.evaluations};
}

store::Shape reached_shape(const Problem& problem) {
  return {problem.design.points(), problem.plan.evaluations, problem.plan.targets.size()};
}

store::Shape check_shape(const Problem& problem) {
  return {problem.design.points(), problem.plan.targets.size()};
}

std::uint32_t checksum_at(std::size_t point, std::size_t number, const Evaluation& evaluation) {
  const std::array<std::uint64_t, 2> place{point, number};
  return static_cast<std::uint32_t>(store::checksum_of(
      store::Crc::crc32,
      {std::as_bytes(std::span(place)), std::as_bytes(std::span(evaluation.candidate)),
       std::as_bytes(std::span(evaluation.reached)),
       std::as_bytes(std::span(&evaluation.status, 1))}));
}

}  // namespace

void EvaluationTables::create(const store::File& file, const Problem& problem) {
  const design::FitPlan& plan = problem.plan;
  file.put_dimension("point", problem.design.points(), "point of the sweep");
  file.put_dimension("evaluation", plan.evaluations, "candidate, in the order of the search");
  file.put_dimension("target", plan.targets.size(), "target, in the order of the sweep file");
  for (std::size_t axis = 0; axis < problem.design.axes.size(); ++axis)
    results::write_axis(file, problem.design, axis);
  std::vector<std::string> targets;
  for (const design::Target& target : plan.targets)
    targets.push_back(target.subject() + ": " + target.demand());
  file.put_texts("demand", targets).label("", "what the target asks", file, {"target"});

  const std::vector<std::string> by_candidate{"point", "evaluation"};
  for (const design::Varied& varied : plan.vary) {
    const model::ParameterKey& key = varied.range.parameter;
    file.create(key.name(), Element::float64, history_shape(problem))
        .label(key.row->unit, key.meaning(), file, by_candidate);
  }
  file.create("searched", Element::float64, reached_shape(problem))
      .label("", "what the candidate reached on the search's realizations", file,
             {"point", "evaluation", "target"});
  file.create("loss", Element::float64, history_shape(problem))
      .label("", "sum of (miss / within)^2; infinite for a bad candidate", file, by_candidate);
  file.create("state", Element::int8, history_shape(problem))
      .label("", "0 not tried, 1 judged, 2 diverged, 3 impossible", file, by_candidate);
  file.create("checksum", Element::uint32, history_shape(problem))
      .label("", "CRC-32 of the evaluation", file, by_candidate);
}

std::vector<std::string> EvaluationTables::written_in_place(const Problem& problem) {
  std::vector<std::string> names{"searched", "loss", "state", "checksum"};
  for (const design::Varied& varied : problem.plan.vary)
    names.push_back(varied.range.parameter.name());
  return names;
}

double EvaluationTables::bytes(const Problem& problem) {
  const std::size_t columns = problem.plan.vary.size() + problem.plan.targets.size() + 3;
  const std::size_t rows = problem.plan.evaluations + 3;
  return static_cast<double>(problem.design.points() *
                             (rows * columns * sizeof(double) + store::failure_length));
}

EvaluationTables::EvaluationTables(const store::File& file, const Problem& problem)
    : file_(file),
      problem_(problem),
      reached_(file.dataset("searched", reached_shape(problem))),
      loss_(file.dataset("loss", history_shape(problem))),
      status_(file.dataset("state", history_shape(problem))) {
  for (const design::Varied& varied : problem.plan.vary)
    values_.push_back(file.dataset(varied.range.parameter.name(), history_shape(problem)));
  if (file.has_member("checksum"))
    checksum_.emplace(file.dataset("checksum", history_shape(problem)));
}

void EvaluationTables::write(std::size_t point, std::size_t number,
                             const Evaluation& evaluation) const {
  const store::Shape at{point, number};
  for (std::size_t i = 0; i < values_.size(); ++i)
    values_[i].write_value(evaluation.candidate[i], at);
  reached_.write<double>(evaluation.reached, at);
  loss_.write_value(evaluation.loss, at);
  if (checksum_) checksum_->write_value(checksum_at(point, number, evaluation), at);
  status_.write_value(evaluation.status, at);  // last: it says that the row is in use
}

void EvaluationTables::write_checks(const std::vector<PointFit>& points) const {
  const store::Group group = file_.create_group("check");
  std::vector<Check> checks;
  for (const PointFit& point : points) checks.push_back(point.check.value_or(Check{}));
  for (const CheckColumn& column : check_columns) {
    std::vector<double> values;
    for (const Check& check : checks) {
      for (const Estimate& estimate : check.reached) values.push_back(estimate.*column.member);
    }
    const store::Dataset dataset =
        file_.create(column.name, Element::float64, check_shape(problem_));
    dataset.write<double>(values);
    dataset.label("", column.long_name, file_, {"point", "target"});
  }
  std::vector<std::string> failures;
  for (const Check& check : checks) failures.push_back(check.failure);
  group.put_texts("failure", failures)
      .label("", "why a task of the check failed", file_, {"point"});
  file_.set_number<std::int64_t>("finished", 1);
}

std::vector<PointFit> EvaluationTables::read() const {
  const std::size_t targets = problem_.plan.targets.size();
  std::vector<PointFit> points(problem_.design.points());
  for (std::size_t point = 0; point < points.size(); ++point) {
    const auto states = status_.read<std::int8_t>({point});
    const auto reached = reached_.read<double>({point});
    const auto sums =
        checksum_ ? checksum_->read<std::uint32_t>({point}) : std::vector<std::uint32_t>();
    std::vector<std::vector<double>> values;
    for (const store::Dataset& dataset : values_) values.push_back(dataset.read<double>({point}));
    for (std::size_t number = 0; number < states.size() && states[number] != 0; ++number) {
      Candidate candidate;
      for (const std::vector<double>& column : values) candidate.push_back(column[number]);
      const auto row = std::span(reached).subspan(number * targets, targets);
      points[point].add({problem_.plan,
                         std::move(candidate),
                         {row.begin(), row.end()},
                         static_cast<Evaluation::Status>(states[number])});
      if (checksum_ && sums[number] != checksum_at(point, number, points[point].history().back()))
        throw SystemError(
            fmt::format("wrong checksum for evaluation {} of point {}", number, point));
    }
  }
  if (!file_.has_attribute("finished")) return points;

  const auto failures = file_.dataset("check/failure", {points.size()}).read_texts();
  for (std::size_t point = 0; point < points.size(); ++point) {
    if (points[point].best() == nullptr) throw SystemError("a point has no evaluation");
    Check check{std::vector<Estimate>(targets), failures[point]};
    for (const CheckColumn& column : check_columns) {
      const auto values = file_.dataset(column.name, check_shape(problem_)).read<double>({point});
      for (std::size_t i = 0; i < targets; ++i) check.reached[i].*column.member = values[i];
    }
    points[point].check = std::move(check);
  }
  return points;
}

}  // namespace blinksweep::fit
