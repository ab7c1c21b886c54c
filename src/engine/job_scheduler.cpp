#include "engine/job_scheduler.hpp"

#include <algorithm>

#include "blinksweep/support/interruption.hpp"

namespace blinksweep::engine {
namespace {

/// Jobs of equal cost vary in time by about this much.
constexpr double time_margin = 1.15;
constexpr double guess_margin = 2;

}  // namespace

JobScheduler::JobScheduler(const Workload& workload) : workload_(workload) {
  for (std::size_t first = 0; first < workload.tasks.size(); first += rest_from(first).size()) {
    total_cost_ += workload.cost(rest_from(first));
  }
}

Job JobScheduler::rest_from(std::size_t position) const {
  const auto end = std::ranges::upper_bound(workload_.job_ends, position);
  return Job(workload_.tasks)
      .subspan(position, end == workload_.job_ends.end() ? 1 : *end - position);
}

std::optional<Job> JobScheduler::assign(int rank) {
  const bool timed = done_cost_ > 0;
  const double pace =
      timed ? time_margin * done_seconds_ / done_cost_ : guess_margin * workload_.guessed_pace;
  while (next_ < workload_.tasks.size() && !must_stop()) {
    const double now = clock_.seconds();
    const auto fits = [&](Job job) {
      return now + pace * workload_.cost(job) <= workload_.seconds;
    };
    const Job whole = rest_from(next_);
    Job job = whole;
    while (job.size() > 1 && !fits(job)) job = job.first(job.size() - 1);
    next_ += job.size();
    if (job.size() < whole.size()) {
      total_cost_ += workload_.cost(job) + workload_.cost(rest_from(next_)) - workload_.cost(whole);
    }
    if (timed && !fits(job)) continue;  // a guess alone never holds a task back
    running_[rank] = {workload_.cost(job), now};
    return job;
  }
  return std::nullopt;
}

void JobScheduler::record(int rank, const JobResult& result) {
  const Running running = running_.extract(rank).mapped();
  totals_.done += result.done;
  totals_.failed += result.failures.size();
  for (const auto& [task, reason] : result.failures) workload_.on_failure(task, reason);
  for (const auto& [task, values] : result.deliveries) workload_.on_delivery(task, values);
  switch (result.status) {
    case JobStatus::ended:
      settled_cost_ += running.cost;
      if (!result.failures.empty()) break;  // it may have ended early, so its time says nothing
      done_cost_ += running.cost;
      done_seconds_ += clock_.seconds() - running.started;
      break;
    case JobStatus::stopped:
      if (!must_stop()) totals_.stop_reason = result.message;
      break;
    case JobStatus::broken:
      if (totals_.error.empty()) totals_.error = result.message;
      break;
  }
}

bool JobScheduler::must_stop() {
  if (!totals_.stop_reason.empty() || !totals_.error.empty()) return true;
  if (const char* signal = stop_request()) {
    totals_.stop_reason = signal;
  } else if (clock_.seconds() >= workload_.seconds) {
    totals_.stop_reason = time_limit_reason;
  }
  return !totals_.stop_reason.empty();
}

Progress JobScheduler::progress(double own_share) const {
  const double now = clock_.seconds();
  double pace = done_cost_ > 0 ? done_seconds_ / done_cost_ : 0;
  if (const auto own = running_.find(0); pace == 0 && own_share > 0 && own != running_.end()) {
    pace = (now - own->second.started) / (own_share * own->second.cost);
  }

  Progress progress{workload_.tasks.size(), totals_.done, totals_.failed};
  double spent = settled_cost_;
  if (pace > 0 && !running_.empty()) {
    double longest = 0;
    for (const auto& [rank, running] : running_) {
      const double cost = running.cost;
      const double behind = std::min(cost, (now - running.started) / pace);
      spent += behind;
      longest = std::max(longest, cost - behind);
    }
    const double even_split = (total_cost_ - spent) / static_cast<double>(running_.size());
    progress.seconds_left = pace * std::max(longest, even_split);
  }
  progress.share = total_cost_ > 0 ? spent / total_cost_ : 1;
  return progress;
}

Totals JobScheduler::totals() const {
  Totals totals = totals_;
  if (totals.done + totals.failed == workload_.tasks.size()) {
    totals.stop_reason.clear();
  } else if (totals.stop_reason.empty()) {
    totals.stop_reason = time_limit_reason;  // what is left would not have finished
  }
  return totals;
}

}  // namespace blinksweep::engine
