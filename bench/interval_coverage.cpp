// How often the summary's 95% intervals hold the true value. The realizations of a finished results
// file stand for all possible ones, and small samples are drawn from them.
// usage: interval_coverage RESULTS.h5 [SAMPLES]

#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "blinksweep/measures/pair_sampler.hpp"
#include "blinksweep/measures/point_statistics.hpp"
#include "blinksweep/model/random.hpp"
#include "blinksweep/results/results_file.hpp"
#include "blinksweep/support/table.hpp"

namespace {

using namespace blinksweep;
using measures::NamedEstimate;
using Tasks = std::vector<std::vector<measures::Measurements>>;  // by point and realization

Tasks read_tasks(const results::ResultsFile& file) {
  const design::Design& design = file.design();
  Tasks tasks(design.points());
  for (std::size_t number = 0; number < design.tasks(); ++number) {
    const results::ResultsFile::Task task = file.read(number);
    if (task.state != results::TaskState::done) throw std::runtime_error("the file is unfinished");
    tasks[design.point_of(number)].push_back(task.measurements);
  }
  return tasks;
}

/// An estimate, with the point that it belongs to. A correlation belongs to none.
struct Found : NamedEstimate {
  std::optional<std::size_t> point;
};

std::vector<Found> estimates_from(const design::Design& design, const Tasks& tasks,
                                  const std::vector<std::size_t>& sample) {
  std::vector<Found> all;
  std::vector<measures::PointSample> points;
  for (std::size_t point = 0; point < design.points(); ++point) {
    measures::PointSample& drawn = points.emplace_back(design.parameters(point));
    for (std::size_t i = 0; i < sample.size(); ++i) drawn.add(i, tasks[point][sample[i]]);
    for (const NamedEstimate& named : drawn.estimates(design.seed)) all.push_back({named, point});
    for (const measures::PhaseEstimates& phase : drawn.phase_estimates(design.seed)) {
      for (const auto& [name, estimate] : phase.estimates)
        all.push_back({{"phase " + name, estimate}, point});
    }
  }
  measures::Points curve;
  for (const measures::PointSample& point : points) curve.push_back(&point);
  for (const NamedEstimate& named : measures::correlate(curve, design.seed).estimates)
    all.push_back({named, {}});
  measures::MemberCurve every(curve.size());
  std::iota(every.begin(), every.end(), 0);
  const auto claim = measures::correlate_along(measures::sample_pair(curve, {}).data, every);
  all.push_back({{"claim r", claim.r}, {}});
  return all;
}

/// Points at which most realizations never respond are counted apart: a small sample of them often
/// has no response at all.
void mark_rare_responses(std::vector<Found>& truth) {
  std::set<std::optional<std::size_t>> rare;
  for (const Found& found : truth) {
    if (found.name == "response_trial" && std::isnan(found.estimate.value))
      rare.insert(found.point);
  }
  for (Found& found : truth) {
    if (rare.contains(found.point)) found.name += ", rare response";
  }
}

/// By name, 1 for each interval that holds the true value and 0 for each that does not.
std::map<std::string, measures::Moments> coverage(const design::Design& design, const Tasks& tasks,
                                                  const std::vector<Found>& truth, std::size_t size,
                                                  std::uint32_t samples) {
  const model::RandomSource source({size, 1}, model::Purpose::bootstrap);
  std::map<std::string, measures::Moments> held;
  for (std::uint32_t number = 0; number < samples; ++number) {
    std::vector<std::size_t> sample;
    for (const std::uint32_t word : source.words(number, 0, size))
      sample.push_back(model::to_index(word, static_cast<std::uint32_t>(design.realizations)));
    const std::vector<Found> found = estimates_from(design, tasks, sample);
    for (std::size_t i = 0; i < found.size(); ++i) {
      const auto& [value, low, high] = truth[i].estimate;
      const measures::Estimate& given = found[i].estimate;
      // What is the same in every realization would be held for nothing.
      if (std::isnan(value) || low == high || std::isnan(given.low)) continue;
      held[truth[i].name].add(given.low <= value && value <= given.high ? 1 : 0);
    }
  }
  return held;
}

void report(const results::ResultsFile& file, std::uint32_t samples) {
  const design::Design& design = file.design();
  const Tasks tasks = read_tasks(file);
  std::vector<std::size_t> all(design.realizations);
  std::iota(all.begin(), all.end(), 0);
  std::vector<Found> truth = estimates_from(design, tasks, all);
  mark_rare_responses(truth);

  TextTable table{{"Realizations"}};
  std::map<std::string, std::vector<std::string>> rows;
  for (const std::size_t size : {2, 4, 8, 16}) {
    for (const auto& [name, held] : coverage(design, tasks, truth, size, samples)) {
      std::vector<std::string>& row = rows[name];
      row.resize(table[0].size());
      row[0] = name;
      row.push_back(fmt::format("{:.1f}% of {}", 100 * held.mean(), held.count));
    }
    table[0].push_back(std::to_string(size));
  }
  for (const auto& [name, row] : rows) table.push_back(row);
  fmt::print("{}", aligned(table));
}

}  // namespace

int main(int count, char** arguments) try {
  const std::vector<std::string> words(arguments + 1, arguments + count);
  if (words.empty()) throw std::runtime_error("usage: interval_coverage RESULTS.h5 [SAMPLES]");
  report(results::ResultsFile(words[0]),
         words.size() > 1 ? static_cast<std::uint32_t>(std::stoul(words[1])) : 1000);
} catch (const std::exception& error) {
  fmt::print(stderr, "error: {}\n", error.what());
  return 1;
}
