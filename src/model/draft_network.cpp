#include "model/draft_network.hpp"

#include <algorithm>
#include <utility>

#include "blinksweep/model/trial_reuse.hpp"
#include "model/common/flush_subnormals.hpp"

namespace blinksweep::model {
namespace {

Moment in_protocol(Moment recorded, std::span<const int> trial_of_recorded) {
  if (recorded.trial < 0) return recorded;
  return {trial_of_recorded[static_cast<std::size_t>(recorded.trial)], recorded.time};
}

struct Recorder final : GranularObserver {
  explicit Recorder(Recording& into) : recording(into) {}
  void on_step(const GranularReport& report) override { recording.add(report); }

  Recording& recording;
};

/// Gives an observer the protocol's numbers for the trials.
struct Renumbered final : GranularObserver {
  Renumbered(GranularObserver& to, std::span<const int> trials)
      : observer(to), trial_of_recorded(trials) {}
  void on_step(const GranularReport& report) override {
    GranularReport own = report;
    own.moment = in_protocol(report.moment, trial_of_recorded);
    observer.on_step(own);
  }

  GranularObserver& observer;
  std::span<const int> trial_of_recorded;
};

/// About a millisecond's work, but enough that a bank is worth bringing into the cache.
int draft_stretch(const Parameters& point, std::size_t readouts_per_thread) {
  const std::size_t work = readouts_per_thread * static_cast<std::size_t>(point.ring.clusters);
  return static_cast<int>(chunk_length *
                          std::clamp<std::size_t>((1U << 19U) / work, 8, trial_length));
}

}  // namespace

DraftNetwork::DraftNetwork(const Protocol& longest, std::span<const Protocol> points, Seed seed,
                           int threads, std::shared_ptr<const Recording> recording)
    : start_(longest.start()),
      recorded_protocol_(longest.with_trials(simulated_by_phase(longest))),
      recording_(std::move(recording)),
      threads_(ExactNetwork::usable_threads(threads, granule_layout(start_))) {
  for (const int source : source_trials(longest, seed)) {
    if (source < std::ssize(recorded_trial_of_)) {
      recorded_trial_of_.push_back(recorded_trial_of_[static_cast<std::size_t>(source)]);
    } else {
      recorded_trial_of_.push_back(static_cast<int>(trial_of_recorded_.size()));
      trial_of_recorded_.push_back(source);
    }
  }
  if (!recording_) {
    layer_.emplace(recorded_protocol_, std::span<const Protocol>(), seed, threads);
    recording_ = growing_ = std::make_shared<Recording>(start_);
  }
  const std::size_t per_thread = (points.size() + threads_ - 1) / threads_;
  stretch_ = draft_stretch(start_, per_thread);
  fill_banks(banks_, points, seed, [&](std::span<const Protocol> rest) {
    return leading_alike(rest, std::min(per_thread, DraftBank::most_readouts),
                         DraftBank::can_hold_both);
  });
}

bool DraftNetwork::run(std::int64_t steps, std::span<GranularObserver* const> observers,
                       const Simulation::Poll& poll) {
  const std::int64_t end = std::min(
      steps_done_ + steps, steps_through(start_, static_cast<int>(recorded_trial_of_.size())));
  while (steps_done_ < end && any_running()) {
    const Moment moment = moment_of(start_, steps_done_);
    const int recorded_trial =
        moment.trial < 0 ? -1 : recorded_trial_of_[static_cast<std::size_t>(moment.trial)];
    if (!record_through(recorded_trial, observers, poll)) return false;
    const std::int64_t stop =
        std::min({end, steps_done_ + stretch_, steps_through(start_, moment.trial + 1)});
    advance_banks({steps_done_, static_cast<int>(stop - steps_done_), moment, recorded_trial});
    steps_done_ = stop;
    // Work that has just been finished is kept, whatever the poll says.
    if (poll && !poll(steps_done_) && steps_done_ < end) return false;
  }
  return true;
}

/// False if the poll ended it. A fault of the layer makes every readout fail.
bool DraftNetwork::record_through(int recorded_trial, std::span<GranularObserver* const> observers,
                                  const Simulation::Poll& poll) {
  const std::int64_t end = steps_through(start_, recorded_trial + 1);
  if (!layer_ || layer_->steps_done() >= end) return true;
  Recorder recorder(*growing_);
  std::deque<Renumbered> renumbered;
  std::vector<GranularObserver*> all{&recorder};
  for (GranularObserver* observer : observers)
    all.push_back(&renumbered.emplace_back(*observer, trial_of_recorded_));
  const bool finished = layer_->run(end - layer_->steps_done(), all,
                                    [&](std::int64_t) { return !poll || poll(steps_done_); });
  if (const auto fault = layer_->fault()) {
    const Moment moment = in_protocol(moment_of(start_, fault->step), trial_of_recorded_);
    for (Readout* readout : readouts()) readout->fail(fault->kind, moment);
  }
  return finished;
}

void DraftNetwork::advance_banks(const DraftBank::Steps& steps) {
  FirstException error;
  const auto threads = static_cast<int>(banks_.size() > 1 ? threads_ : 1);
#pragma omp parallel for num_threads(threads) schedule(static, 1)
  for (DraftBank& bank : banks_) {
    try {
      const FlushSubnormals flush;
      bank.advance(*recording_, steps);
    } catch (...) {
      error.keep();
    }
  }
  error.rethrow();
}

std::shared_ptr<const Recording> DraftNetwork::recording() const {
  return recording_->trials() == recorded_protocol_.trials() ? recording_ : nullptr;
}

double DraftNetwork::bytes(std::span<const Parameters> points, int threads) {
  double readouts = 0;
  double recording = 0;
  for (const Parameters& point : points) {
    readouts += DraftBank::bytes(point);
    recording = std::max(recording, Simulation::recording_bytes(Protocol(point)));
  }
  return ExactNetwork::bytes(points, threads, false) + recording + readouts;
}

}  // namespace blinksweep::model
