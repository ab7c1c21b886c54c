#include "model/exact_network.hpp"

#include <omp.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <utility>

#include "blinksweep/model/readout/ltd_window.hpp"
#include "blinksweep/support/stopwatch.hpp"
#include "model/common/flush_subnormals.hpp"
#include "model/common/spin_barrier.hpp"

namespace blinksweep::model {
namespace {

std::size_t longest_history(std::span<const Protocol> points) {
  std::size_t longest = 0;
  for (const Protocol& point : points)
    longest = std::max(longest, window_history(point.start().plasticity));
  return longest;
}

}  // namespace

struct ExactNetwork::Run {
  std::int64_t end;
  std::span<GranularObserver* const> observers;
  const Simulation::Poll& poll;
  SpinBarrier barrier;
  std::vector<double> busy_seconds;             // of each thread, in the last stretch
  std::vector<SpikeBuffer::Step> stretch = {};  // empty when the run is over
  bool cancelled = false;
};

ExactNetwork::ExactNetwork(const Protocol& longest, std::span<const Protocol> points, Seed seed,
                           int threads)
    : longest_(longest),
      spikes_(granule_layout(longest_.start()), longest_history(points)),
      threads_(usable_threads(threads, spikes_.layout())),
      layer_(longest_, seed, threads_, spikes_) {
  for (const auto& change : longest_.granular_values()) {
    if (change.from_trial > 0) layer_changes_.push_back(change.from_trial);
  }
  const std::size_t widest =
      std::min(ParallelFibres::most_readouts, (points.size() + threads_ - 1) / threads_);
  const auto same_rule = [](const Parameters& a, const Parameters& b) {
    return &rule_of(a) == &rule_of(b);
  };
  fill_banks(banks_, points, seed, [&](std::span<const Protocol> rest) {
    return std::bit_floor(leading_alike(rest, widest, same_rule));
  });
}

bool ExactNetwork::run(std::int64_t steps, std::span<GranularObserver* const> observers,
                       const Simulation::Poll& poll) {
  Run run{steps_done_ + steps, observers, poll, SpinBarrier(threads_),
          std::vector<double>(threads_)};
  plan_stretch(run);
  FirstException error;
#pragma omp parallel num_threads(static_cast <int>(threads_))
  try {
    work(run, static_cast<std::size_t>(omp_get_thread_num()),
         static_cast<std::size_t>(omp_get_num_threads()));
  } catch (...) {
    error.keep();
    run.barrier.abandon();  // which ends the other threads' waits
  }
  error.rethrow();
  return !run.cancelled;
}

void ExactNetwork::work(Run& run, std::size_t thread, std::size_t threads) {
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
void ExactNetwork::read(const Run& run, std::size_t begin, std::size_t end, std::size_t thread,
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

void ExactNetwork::end_stretch(Run& run) {
  steps_done_ += std::ssize(run.stretch);
  if (const auto fault = layer_.fault()) {
    for (Readout* readout : readouts())
      readout->fail(fault->kind, moment_of(longest_.start(), fault->step));
  }
  // Work that has just been finished is kept, whatever the poll says.
  run.cancelled = run.poll && !run.poll(steps_done_) && steps_done_ < run.end;
}

/// Gives the layer the values of the coming step. Returns the step at which they next change.
std::int64_t ExactNetwork::keep_layer_current() {
  for (; !layer_changes_.empty(); layer_changes_.pop_front()) {
    const std::int64_t step = steps_through(longest_.start(), layer_changes_.front());
    if (step > steps_done_) return step;
    layer_.change_to(longest_.phase_of(layer_changes_.front()).values);
  }
  return INT64_MAX;
}

void ExactNetwork::plan_stretch(Run& run) {
  const bool running = banks_.empty() ? !layer_.fault() : any_running();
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

std::size_t ExactNetwork::usable_threads(int threads, GranuleLayout layout) {
  return std::clamp<std::size_t>(static_cast<std::size_t>(threads), 1, layout.blocks());
}

double ExactNetwork::bytes(std::span<const Parameters> points, int threads, bool with_readouts) {
  constexpr double huge_page_rounding = 4 << 20;
  double total = GranularLayer::bytes(points.front()) + huge_page_rounding;
  std::size_t history = 0;
  double scratch = 0;
  for (const Parameters& point : points) {
    scratch = std::max(scratch, GranularLayer::scratch_bytes(point));
    if (!with_readouts) continue;
    total += ReadoutBank::bytes(point);
    history = std::max(history, window_history(point.plasticity));
  }
  const GranuleLayout layout = granule_layout(points.front());
  return total + SpikeBuffer::bytes(layout, history) +
         scratch * static_cast<double>(usable_threads(threads, layout));
}

}  // namespace blinksweep::model
