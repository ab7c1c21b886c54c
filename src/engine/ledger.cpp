#include "engine/ledger.hpp"

#include <algorithm>

#include "blinksweep/support/interruption.hpp"

namespace blinksweep::engine {
namespace {

/// Tasks of equal cost vary in time by about this much.
constexpr double time_margin = 1.15;

}  // namespace

Ledger::Ledger(const Agenda& agenda) : agenda_(agenda) {
  for (const std::size_t task : agenda.tasks) total_cost_ += agenda.cost(task);
}

std::optional<std::size_t> Ledger::assign(int rank) {
  const double pace = done_cost_ > 0 ? done_seconds_ / done_cost_ : 0;
  while (next_ < agenda_.tasks.size() && !must_stop()) {
    const std::size_t task = agenda_.tasks[next_++];
    const double now = clock_.seconds();
    if (now + time_margin * pace * agenda_.cost(task) > agenda_.seconds) continue;
    running_[rank] = {task, now};
    return task;
  }
  return std::nullopt;
}

void Ledger::record(int rank, const TaskResult& result) {
  const Running running = running_.extract(rank).mapped();
  const double cost = agenda_.cost(running.task);
  switch (result.outcome) {
    case Outcome::done:
      ++totals_.done;
      settled_cost_ += cost;
      done_cost_ += cost;
      done_seconds_ += clock_.seconds() - running.started;
      break;
    case Outcome::failed:
      ++totals_.failed;
      settled_cost_ += cost;
      agenda_.on_failure(running.task, result.message);
      break;
    case Outcome::stopped:
      if (!must_stop()) totals_.stop_reason = result.message;
      break;
    case Outcome::broken:
      if (totals_.breakage.empty()) totals_.breakage = result.message;
      break;
  }
}

bool Ledger::must_stop() {
  if (!totals_.stop_reason.empty() || !totals_.breakage.empty()) return true;
  if (const char* signal = stop_request()) {
    totals_.stop_reason = signal;
  } else if (clock_.seconds() >= agenda_.seconds) {
    totals_.stop_reason = time_limit_reason;
  }
  return !totals_.stop_reason.empty();
}

Progress Ledger::progress(double own_share) const {
  const double now = clock_.seconds();
  double pace = done_cost_ > 0 ? done_seconds_ / done_cost_ : 0;
  if (const auto own = running_.find(0); pace == 0 && own_share > 0 && own != running_.end()) {
    pace = (now - own->second.started) / (own_share * agenda_.cost(own->second.task));
  }

  Progress progress{agenda_.tasks.size(), totals_.done, totals_.failed};
  double spent = settled_cost_;
  if (pace > 0 && !running_.empty()) {
    double longest = 0;
    for (const auto& [rank, running] : running_) {
      const double cost = agenda_.cost(running.task);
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

Totals Ledger::totals() const {
  Totals totals = totals_;
  if (totals.done + totals.failed == agenda_.tasks.size()) {
    totals.stop_reason.clear();
  } else if (totals.stop_reason.empty()) {
    totals.stop_reason = time_limit_reason;  // what is left would not have finished
  }
  return totals;
}

}  // namespace blinksweep::engine
