#include "blinksweep/model/simulation.hpp"

#include <omp.h>

#include <algorithm>
#include <bit>
#include <deque>
#include <exception>
#include <mutex>
#include <utility>

#include "blinksweep/support/stopwatch.hpp"
#include "model/common/divergence.hpp"
#include "model/common/flush_subnormals.hpp"
#include "model/common/spin_barrier.hpp"
#include "model/granular/granular_layer.hpp"
#include "model/readout/readout_bank.hpp"

namespace blinksweep::model {
namespace {

std::size_t history_of(const Parameters& point) { return rule_of(point).history(point.plasticity); }

std::size_t longest_history(std::span<const Protocol> points) {
  std::size_t longest = 0;
  for (const Protocol& point : points) longest = std::max(longest, history_of(point.start()));
  return longest;
}

const Protocol& longest_of(std::span<const Protocol> points) {
  return *std::ranges::max_element(
      points, [](const auto& a, const auto& b) { return a.trials() < b.trials(); });
}

std::size_t usable_threads(int threads, GranuleLayout layout) {
  return std::clamp<std::size_t>(static_cast<std::size_t>(threads), 1, layout.blocks());
}

/// OpenMP ends the process if it has no memory for a thread's stack. So its threads start before
/// the network takes its share, and it keeps them for later regions.
void start_threads(std::size_t threads) {
  thread_local std::size_t started = 1;
  if (std::exchange(started, threads) >= threads) return;
#pragma omp parallel num_threads(static_cast <int>(threads))
  {
#pragma omp barrier  // an empty region would be optimised away
  }
}

}  // namespace

/// The threads take the granular layer through a stretch of steps together, and divide its readers:
/// the banks of readouts and the layer's observers, each of which goes through that stretch alone.
class Simulation::Network {
 public:
  Network(std::vector<Protocol> points, Seed seed, int threads)
      : points_(std::move(points)),
        longest_(longest_of(points_)),
        spikes_(granule_layout(longest_.start()), longest_history(points_)),
        threads_(usable_threads(threads, spikes_.layout())),
        layer_(longest_, seed, threads_, spikes_) {
    for (const auto& change : longest_.granular_values()) {
      if (change.from_trial > 0) layer_changes_.push_back(change.from_trial);
    }
    const std::size_t widest =
        std::min(ParallelFibres::most_readouts, (points_.size() + threads_ - 1) / threads_);
    for (std::span<const Protocol> rest = points_; !rest.empty();) {
      const auto has_first_rule = [&](std::size_t index) {
        return &rule_of(rest[index].start()) == &rule_of(rest.front().start());
      };
      std::size_t width = 1;
      while (width < std::min(widest, rest.size()) && has_first_rule(width)) ++width;
      width = std::bit_floor(width);
      ReadoutBank& bank = banks_.emplace_back(rest.first(width), seed);
      for (std::size_t index = 0; index < width; ++index) places_.emplace_back(&bank, index);
      rest = rest.subspan(width);
    }
  }

  bool run(std::int64_t steps, const Observers& observers, const Poll& poll) {
    for (std::size_t index = 0; index < places_.size(); ++index) {
      readout(index).observers = {};
      if (index < observers.by_readout.size())
        readout(index).observers = observers.by_readout[index];
    }
    Run run{steps_done_ + steps, observers.granular, poll, SpinBarrier(threads_),
            std::vector<double>(threads_)};
    plan_stretch(run);
#pragma omp parallel num_threads(static_cast <int>(threads_))
    work_guarded(run, static_cast<std::size_t>(omp_get_thread_num()),
                 static_cast<std::size_t>(omp_get_num_threads()));
    if (run.error) std::rethrow_exception(run.error);
    return !run.cancelled;
  }

  ReadoutBank::Readout& readout(std::size_t index) {
    return places_.at(index).first->readouts()[places_[index].second];
  }

  std::vector<float> potentials(CellKind kind, std::size_t index) {
    return kind <= CellKind::golgi ? layer_.potentials(kind)
                                   : readout(index).circuit.potentials(kind);
  }

  [[nodiscard]] std::vector<float> weights(std::size_t index) const {
    return places_.at(index).first->weights(places_[index].second);
  }

 private:
  struct Run {
    std::int64_t end;
    std::span<GranularObserver* const> observers;
    const Poll& poll;
    SpinBarrier barrier;
    std::vector<double> busy_seconds;             // of each thread, in the last stretch
    std::vector<SpikeBuffer::Step> stretch = {};  // empty when the run is over
    bool cancelled = false;
    std::mutex error_guard = {};
    std::exception_ptr error = {};  // the first
  };

  /// An exception may not leave the parallel region. It is kept, and ends the other threads' waits.
  void work_guarded(Run& run, std::size_t thread, std::size_t threads) {
    try {
      work(run, thread, threads);
    } catch (...) {
      const std::lock_guard lock(run.error_guard);
      if (!run.error) run.error = std::current_exception();
      run.barrier.abandon();
    }
  }

  void work(Run& run, std::size_t thread, std::size_t threads) {
    const FlushSubnormals flush;
    SpinBarrier::Participant participant(run.barrier, thread, threads);
    GranularLayer::ThreadScratch scratch = layer_.make_scratch(thread, threads);
    std::size_t steps_read = 0;
    const auto read_up_to = [&](std::size_t end) {
      read(run, std::exchange(steps_read, end), end, thread, threads);
    };
    // Readers evict the layer from the cache, so they follow it closely only if a thread would
    // idle.
    std::function<void(std::size_t)> on_ready;
    if (banks_.size() < threads) on_ready = read_up_to;

    while (!run.stretch.empty()) {
      const Stopwatch clock;
      const double waited_before = participant.seconds_waited();
      steps_read = 0;
      layer_.advance(run.stretch, scratch, participant, on_ready);
      run.busy_seconds[thread] = clock.seconds() - (participant.seconds_waited() - waited_before);
      participant.arrive_and_wait();
      read_up_to(run.stretch.size());
      scratch.share.balance(std::span(run.busy_seconds).first(threads));
      participant.arrive_and_wait();
      if (thread == 0) {
        end_stretch(run);
        plan_stretch(run);
      }
      participant.arrive_and_wait();
    }
  }

  /// Each reader stays with one thread, and so in one cache.
  void read(const Run& run, std::size_t begin, std::size_t end, std::size_t thread,
            std::size_t threads) {
    if (const auto fault = layer_.fault()) {
      end = std::clamp(static_cast<std::size_t>(fault->step - steps_done_), begin, end);
    }
    const auto steps = std::span(run.stretch).subspan(begin, end - begin);
    for (std::size_t reader = thread; reader < banks_.size() + run.observers.size();
         reader += threads) {
      if (reader < banks_.size()) {
        banks_[reader].advance(spikes_, steps);
        continue;
      }
      for (const SpikeBuffer::Step& step : steps) {
        run.observers[reader - banks_.size()]->on_step(spikes_.report(step));
      }
    }
  }

  void end_stretch(Run& run) {
    steps_done_ += std::ssize(run.stretch);
    const auto fault = layer_.fault();
    for (std::size_t index = 0; fault && index < places_.size(); ++index) {
      if (!std::exchange(readout(index).running, false)) continue;
      readout(index).failure = divergence_message(
          fault->kind, moment_of(longest_.start(), fault->step), longest_.start());
    }
    // Work that has just been finished is kept, whatever the poll says.
    run.cancelled = run.poll && !run.poll(steps_done_) && steps_done_ < run.end;
  }

  /// Gives the layer the values of the coming step. Returns the step at which they next change.
  std::int64_t keep_layer_current() {
    for (; !layer_changes_.empty(); layer_changes_.pop_front()) {
      const std::int64_t step = steps_through(longest_.start(), layer_changes_.front());
      if (step > steps_done_) return step;
      layer_.change_to(longest_.phase_of(layer_changes_.front()).values);
    }
    return INT64_MAX;
  }

  void plan_stretch(Run& run) {
    bool running = false;
    for (std::size_t index = 0; index < places_.size(); ++index) running |= readout(index).running;
    run.stretch.clear();
    if (!running || run.cancelled) return;
    const std::int64_t end = std::min(run.end, keep_layer_current());
    const std::size_t length = std::min(SpikeBuffer::stretch_for(spikes_.layout()),
                                        static_cast<std::size_t>(end - steps_done_));
    for (std::size_t index = 0; index < length; ++index) {
      const Moment moment =
          moment_of(longest_.start(), steps_done_ + static_cast<std::int64_t>(index));
      run.stretch.push_back(spikes_.step(steps_done_, index, moment));
    }
  }

  const std::vector<Protocol> points_;
  const Protocol& longest_;
  std::deque<int> layer_changes_;  // the trials still to come that give the layer other values
  SpikeBuffer spikes_;
  std::size_t threads_;
  GranularLayer layer_;
  std::deque<ReadoutBank> banks_;
  std::vector<std::pair<ReadoutBank*, std::size_t>> places_;  // of each readout
  std::int64_t steps_done_ = 0;
};

Simulation::Simulation(std::vector<Protocol> points, Seed seed, int threads) {
  start_threads(usable_threads(threads, granule_layout(points.front().start())));
  network_ = std::make_unique<Network>(std::move(points), seed, threads);
}

Simulation::~Simulation() = default;

bool Simulation::run(std::int64_t steps, const Observers& observers, const Poll& poll) {
  return network_->run(steps, observers, poll);
}

void Simulation::stop(std::size_t readout) { network_->readout(readout).running = false; }

const std::string& Simulation::failure(std::size_t readout) const {
  return network_->readout(readout).failure;
}

std::vector<float> Simulation::potentials(CellKind kind, std::size_t readout) const {
  return network_->potentials(kind, readout);
}

std::vector<float> Simulation::weights(std::size_t readout) const {
  return network_->weights(readout);
}

double Simulation::bytes(std::span<const Parameters> points, int threads) {
  constexpr double huge_page_rounding = 4 << 20;
  double total = GranularLayer::bytes(points.front()) + huge_page_rounding;
  std::size_t history = 0;
  double scratch = 0;
  for (const Parameters& point : points) {
    total += ReadoutBank::bytes(point);
    history = std::max(history, history_of(point));
    scratch = std::max(scratch, GranularLayer::scratch_bytes(point));
  }
  const GranuleLayout layout = granule_layout(points.front());
  return total + SpikeBuffer::bytes(layout, history) +
         scratch * static_cast<double>(usable_threads(threads, layout));
}

}  // namespace blinksweep::model
