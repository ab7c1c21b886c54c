#include "blinksweep/run/job_plan.hpp"

#include <algorithm>
#include <queue>
#include <utility>

#include "blinksweep/run/estimates.hpp"

namespace blinksweep::run {
namespace {

/// Beyond this many readouts the layer is a small part of a job, and more would save little.
constexpr std::size_t most_readouts = 256;
/// A few minutes of one core: 20 tasks of the paper's size.
constexpr double bearable_loss = 20 * 51200 * 600e3;

/// For each family, how many of its points fit in the memory, whichever they are.
std::vector<std::size_t> capacity_by_family(const design::Design& design,
                                            const design::Sharing& sharing, double memory) {
  struct Family {
    model::Parameters first;
    double largest = 0;  // [bytes] alone
    double growth = 1;   // [bytes] for one more
  };
  std::vector<Family> families;
  for (std::size_t point = 0; point < design.points(); ++point) {
    const model::Parameters parameters = design.parameters(point);
    if (sharing.family_of(point) == families.size()) families.push_back({parameters});
    Family& family = families[sharing.family_of(point)];
    family.largest = std::max(family.largest, job_bytes({parameters}));
    family.growth =
        std::max(family.growth, job_bytes({family.first, parameters}) - job_bytes({family.first}));
  }
  std::vector<std::size_t> capacity;
  for (const Family& family : families) {
    const double count = 1 + (memory / 2 - family.largest) / family.growth;
    capacity.push_back(static_cast<std::size_t>(std::clamp<double>(count, 1, most_readouts)));
  }
  return capacity;
}

/// One of `count` parts that are as even as can be.
design::Job part_of(design::Job job, std::size_t part, std::size_t count) {
  return job.first(job.size() * (part + 1) / count).subspan(job.size() * part / count);
}

design::Jobs divided(const design::Jobs& jobs, const std::vector<std::size_t>& parts) {
  design::Jobs smaller;
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    for (std::size_t part = 0; part < parts[job]; ++part)
      smaller.add(part_of(jobs[job], part, parts[job]));
  }
  return smaller;
}

/// The last round of jobs would leave some ranks idle, so its costliest are cut until none is.
std::vector<std::size_t> parts_to_fill_ranks(const design::Jobs& jobs,
                                             const design::Sharing& sharing, std::size_t ranks) {
  std::vector<std::size_t> parts(jobs.size(), 1);
  std::priority_queue<std::pair<double, std::size_t>> by_cost;
  const auto offer = [&](std::size_t job) {
    if (parts[job] == jobs[job].size()) return;
    by_cost.emplace(sharing.cost(part_of(jobs[job], parts[job] - 1, parts[job])), job);
  };
  const std::size_t last_round = jobs.size() % ranks;
  for (std::size_t job = jobs.size() - last_round; job < jobs.size(); ++job) offer(job);
  for (std::size_t busy = last_round; busy < ranks && !by_cost.empty(); ++busy) {
    const std::size_t job = by_cost.top().second;
    by_cost.pop();
    ++parts[job];
    offer(job);
  }
  return parts;
}

}  // namespace

design::Jobs plan_jobs(const design::Design& design, const design::Sharing& sharing,
                       std::vector<std::size_t> tasks, const JobLimits& limits) {
  const design::Jobs largest = sharing.group(std::move(tasks));
  const std::vector<std::size_t> capacity =
      capacity_by_family(design, sharing, limits.sharing ? limits.memory : 0);
  std::vector<std::size_t> parts;
  for (std::size_t index = 0; index < largest.size(); ++index) {
    const design::Job job = largest[index];
    std::size_t size =
        std::min(job.size(), capacity[sharing.family_of(design.point_of(job.front()))]);
    const double bearable = std::max(bearable_loss, 2 * sharing.cost(job.last(1)));
    while (sharing.cost(job.last(size)) > bearable) --size;
    parts.push_back((job.size() + size - 1) / size);
  }
  const design::Jobs jobs = divided(largest, parts);
  return divided(jobs, parts_to_fill_ranks(jobs, sharing, limits.ranks));
}

}  // namespace blinksweep::run
