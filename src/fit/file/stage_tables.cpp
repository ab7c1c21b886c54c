#include "fit/file/stage_tables.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <utility>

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

std::string prefix_of(const design::FitStage& stage) {
  return stage.name.empty() ? "" : "stages/" + stage.name + '/';
}

store::Shape history_shape(const Problem& problem, const design::FitStage& stage) {
  return {problem.design.points(), stage.evaluations};
}

store::Shape reached_shape(const Problem& problem, const design::FitStage& stage) {
  return {problem.design.points(), stage.evaluations, stage.targets.size()};
}

store::Shape check_shape(const Problem& problem, const design::FitStage& stage) {
  return {problem.design.points(), stage.targets.size()};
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

void StageTables::create(const store::File& file, const Problem& problem, std::size_t stage) {
  const design::FitStage& own = problem.plan.stages[stage];
  const std::string prefix = prefix_of(own);
  if (!prefix.empty()) {
    (stage == 0 ? file.create_group("stages") : file.group("stages"))
        .create_group(own.name)
        .set_number<std::uint64_t>("stage", stage);
  }
  const std::string evaluation = prefix + "evaluation";
  const std::string target = prefix + "target";
  file.put_dimension(evaluation, own.evaluations, "candidate, in the order of the search");
  file.put_dimension(target, own.targets.size(), "target, in the order of the sweep file");
  std::vector<std::string> demands;
  for (const design::Target& each : own.targets)
    demands.push_back(each.subject() + ": " + each.demand());
  file.put_texts(prefix + "demand", demands).label("", "what the target asks", file, {target});

  const auto by_candidate = [&](const std::string& name, Element element, const std::string& unit,
                                const std::string& meaning) {
    file.create(prefix + name, element, history_shape(problem, own))
        .label(unit, meaning, file, {"point", evaluation});
  };
  for (const design::Varied& varied : own.vary) {
    const model::ParameterKey& key = varied.range.parameter;
    by_candidate(key.name(), Element::float64, key.row->unit, key.meaning());
  }
  file.create(prefix + "searched", Element::float64, reached_shape(problem, own))
      .label("", "what the candidate reached on the search's realizations", file,
             {"point", evaluation, target});
  by_candidate("loss", Element::float64, "",
               "sum of (miss / within)^2; infinite for a bad candidate");
  by_candidate("state", Element::int8, "", "0 not tried, 1 judged, 2 diverged, 3 impossible");
  by_candidate("checksum", Element::uint32, "", "CRC-32 of the evaluation");
}

std::vector<std::string> StageTables::written_in_place(const design::FitStage& stage) {
  std::vector<std::string> names{"searched", "loss", "state", "checksum"};
  for (const design::Varied& varied : stage.vary) names.push_back(varied.range.parameter.name());
  for (std::string& name : names) name.insert(0, prefix_of(stage));
  return names;
}

double StageTables::bytes(const Problem& problem, std::size_t stage) {
  const design::FitStage& own = problem.plan.stages[stage];
  const std::size_t columns = own.vary.size() + own.targets.size() + 3;
  const std::size_t rows = own.evaluations + 3;
  return static_cast<double>(problem.design.points() *
                             (rows * columns * sizeof(double) + store::failure_length));
}

StageTables::StageTables(const store::File& file, const Problem& problem, std::size_t stage)
    : file_(file),
      problem_(problem),
      number_(stage),
      stage_(problem.plan.stages[stage]),
      prefix_(prefix_of(stage_)),
      reached_(file.dataset(prefix_ + "searched", reached_shape(problem, stage_))),
      loss_(file.dataset(prefix_ + "loss", history_shape(problem, stage_))),
      status_(file.dataset(prefix_ + "state", history_shape(problem, stage_))) {
  const store::Shape shape = history_shape(problem, stage_);
  for (const design::Varied& varied : stage_.vary)
    values_.push_back(file.dataset(prefix_ + varied.range.parameter.name(), shape));
  if (file.has_member(prefix_ + "checksum"))
    checksum_.emplace(file.dataset(prefix_ + "checksum", shape));
}

void StageTables::write(std::size_t point, std::size_t number, const Evaluation& evaluation) const {
  const store::Shape at{point, number};
  for (std::size_t i = 0; i < values_.size(); ++i)
    values_[i].write_value(evaluation.candidate[i], at);
  reached_.write<double>(evaluation.reached, at);
  loss_.write_value(evaluation.loss, at);
  if (checksum_) checksum_->write_value(checksum_at(point, number, evaluation), at);
  status_.write_value(evaluation.status, at);  // last: it says that the row is in use
}

void StageTables::write_checks(const std::vector<PointFit>& points) const {
  const store::Group group = file_.create_group(prefix_ + "check");
  std::vector<Check> checks;
  for (const PointFit& point : points) checks.push_back(point[number_].check.value_or(Check{}));
  for (const CheckColumn& column : check_columns) {
    std::vector<double> values;
    for (const Check& check : checks) {
      for (const Estimate& estimate : check.reached) values.push_back(estimate.*column.member);
    }
    const store::Dataset dataset =
        file_.create(prefix_ + column.name, Element::float64, check_shape(problem_, stage_));
    dataset.write<double>(values);
    dataset.label("", column.long_name, file_, {"point", prefix_ + "target"});
  }
  std::vector<std::string> failures;
  for (const Check& check : checks) failures.push_back(check.failure);
  group.put_texts("failure", failures)
      .label("", "why a task of the check failed", file_, {"point"});
}

void StageTables::read_into(std::vector<PointFit>& points, bool with_checks) const {
  const std::size_t targets = stage_.targets.size();
  for (std::size_t point = 0; point < points.size(); ++point) {
    StageFit& fit = points[point][number_];
    const design::FitStage own = problem_.stage_at(point, number_).stage;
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
      fit.add({own,
               std::move(candidate),
               {row.begin(), row.end()},
               static_cast<Evaluation::Status>(states[number])});
      if (checksum_ && sums[number] != checksum_at(point, number, fit.history().back()))
        throw SystemError(
            fmt::format("wrong checksum for evaluation {} of point {}", number, point));
    }
  }
  if (!with_checks) return;

  const auto failures = file_.dataset(prefix_ + "check/failure", {points.size()}).read_texts();
  for (std::size_t point = 0; point < points.size(); ++point) {
    StageFit& fit = points[point][number_];
    if (fit.best() == nullptr) throw SystemError("a point has no evaluation");
    Check check{std::vector<Estimate>(targets), failures[point]};
    for (const CheckColumn& column : check_columns) {
      const auto values =
          file_.dataset(prefix_ + column.name, check_shape(problem_, stage_)).read<double>({point});
      for (std::size_t i = 0; i < targets; ++i) check.reached[i].*column.member = values[i];
    }
    fit.check = std::move(check);
  }
}

}  // namespace blinksweep::fit
