#include "blinksweep/model/simulation.hpp"

#include <omp.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <exception>
#include <string>

#include "blinksweep/support/text.hpp"
#include "model/flush_subnormals.hpp"
#include "model/granular_layer.hpp"
#include "model/output_circuit.hpp"
#include "model/step_barrier.hpp"

namespace blinksweep::model {
namespace {

/// About a millisecond's work.
constexpr std::int64_t cell_steps_between_polls = 4'000'000;
constexpr std::int64_t most_steps_between_polls = 500;

std::string divergence_message(CellKind kind, Moment moment, const Parameters& parameters) {
  constexpr std::array names{"granule", "Golgi", "Purkinje", "basket", "nucleus", "olive"};
  const std::string when =
      moment.trial < 0
          ? concat(moment.time + parameters.preparation, " ms into the preparation")
          : concat("at ", moment.time, " ms in trial ", moment.trial + 1);
  const char* cause =
      parameters.integrator == Integrator::heun
          ? "the heun integrator is unstable where g*dt/C passes 2; use integrator: exponential, "
            "or raise v_limit to run on"
          : "likely a v_limit inside the cell's normal range, or a very large i_ext or weight";
  return concat("a potential of the ", names.at(static_cast<std::size_t>(kind)),
                " cells diverged (not finite, or past v_limit = ", parameters.v_limit, " mV) ", when,
                ": ", cause);
}

}  // namespace

/// Every cell's step depends only on the spikes of the step before. So while the other threads
/// work on step t, the first one reports step t - 1, advances the output circuit, and joins them.
class Simulation::Network {
 public:
  Network(const Parameters& parameters, Seed seed, int threads)
      : parameters_(parameters),
        input_(parameters_, seed),
        rule_(parameters.plasticity),
        layer_(parameters_, seed, input_, rule_.recent_rates()),
        circuit_(parameters_, seed, input_),
        heard_(static_cast<std::size_t>(parameters.ring.purkinje_cells)),
        poll_interval_(std::clamp<std::int64_t>(
            cell_steps_between_polls / granule_cells(parameters), 1, most_steps_between_polls)) {
    const auto team = std::min(static_cast<std::size_t>(threads), layer_.layout().blocks());
    workspaces_.assign(std::max<std::size_t>(1, team), layer_.make_workspace());
    actions_[0] = rule_.next(circuit_.olive_fires_next());
  }

  bool run(std::int64_t steps, std::span<Observer* const> observers, const Poll& poll) {
    const std::int64_t first = steps_done_;
    end_ = first + steps;
    StepBarrier barrier;
    std::exception_ptr failure;

#pragma omp parallel num_threads(static_cast<int>(workspaces_.size()))
    {
      const FlushSubnormals flush;
      const int thread = omp_get_thread_num();
      const int threads = omp_get_num_threads();
      StepBarrier::Patience patience;
      for (std::int64_t number = first; number < end_; ++number) {
        const GranularLayer::Step step = step_at(number);
        if (thread == 0) {
          // An exception may not leave the parallel region, and the others expect this step.
          try {
            if (number > first) report(observers);
            if (poll && number % poll_interval_ == 0 && !poll(number)) end_ = number + 1;
            lead(step);
          } catch (...) {
            failure = std::current_exception();
            end_ = number + 1;
          }
        }
        advance_share(step, static_cast<std::size_t>(thread), static_cast<std::size_t>(threads));
        if (threads > 1) barrier.wait(threads, patience);
      }
    }

    if (failure) std::rethrow_exception(failure);
    steps_done_ = end_;
    const FlushSubnormals flush;
    if (steps_done_ > first) report(observers);
    return steps_done_ == first + steps;
  }

  [[nodiscard]] std::vector<float> potentials(CellKind kind) const {
    if (kind == CellKind::granule) return layer_.granule_cells().potentials();
    if (kind == CellKind::golgi) return layer_.golgi_cells().potentials();
    return circuit_.potentials(kind);
  }

  [[nodiscard]] std::vector<float> weights() const { return layer_.fibres().weights(); }

 private:
  [[nodiscard]] GranularLayer::Step step_at(std::int64_t number) const {
    return {number, moment_of(parameters_, number), actions_[static_cast<std::size_t>(number % 2)]};
  }

  /// The part of a step that only the first thread does.
  void lead(const GranularLayer::Step& step) {
    circuit_.advance(step.number, step.moment, heard_);
    actions_[1 - step.side()] = rule_.next(circuit_.olive_fires_next());
    latest_ = step;
  }

  void advance_share(const GranularLayer::Step& step, std::size_t thread, std::size_t threads) {
    const std::size_t blocks = layer_.layout().blocks();
    const std::size_t begin = blocks * thread / threads;
    const std::size_t end = blocks * (thread + 1) / threads;
    // Turning round at each step starts on the blocks that are still in the cache.
    for (std::size_t i = 0; i < end - begin; ++i) {
      layer_.advance(step.side() == 0 ? begin + i : end - 1 - i, step, workspaces_[thread]);
    }
  }

  void report(std::span<Observer* const> observers) {
    StepReport report;
    report.moment = latest_.moment;
    const auto in_layer = layer_.gather(latest_, report, heard_);
    const auto in_circuit = circuit_.gather(report);
    if (const auto kind = in_layer ? in_layer : in_circuit) {
      throw Divergence(divergence_message(*kind, report.moment, parameters_));
    }
    for (Observer* observer : observers) observer->on_step(report);
  }

  Parameters parameters_;
  ExternalInput input_;
  PlasticityRule rule_;
  alignas(cache_line) GranularLayer layer_;
  std::vector<GranularLayer::Workspace> workspaces_;

  // Only the first thread touches these.
  alignas(cache_line) OutputCircuit circuit_;
  std::vector<FibreVolley> heard_;
  GranularLayer::Step latest_;
  std::int64_t poll_interval_;
  std::int64_t steps_done_ = 0;

  // It writes these, and all threads read them.
  alignas(cache_line) std::array<PlasticityAction, 2> actions_{};
  std::atomic<std::int64_t> end_{0};
};

Simulation::Simulation(const Parameters& parameters, Seed seed, int threads)
    : network_(std::make_unique<Network>(parameters, seed, threads)) {}

Simulation::~Simulation() = default;

bool Simulation::run(std::int64_t steps, std::span<Observer* const> observers, const Poll& poll) {
  return network_->run(steps, observers, poll);
}

std::vector<float> Simulation::potentials(CellKind kind) const {
  return network_->potentials(kind);
}

std::vector<float> Simulation::weights() const { return network_->weights(); }

double simulation_bytes(const Parameters& parameters) {
  const GranuleLayout layout = granule_layout(parameters);
  const double history_steps = std::max(2, depressing_lags(parameters.plasticity).last + 1);
  const auto masks = static_cast<double>(GolgiExcitation::mask_words(parameters) * 8);
  const double contacts =
      2 * parameters.p_c * parameters.go_gr.glomeruli * (2 * parameters.go_gr.reach + 1);
  // Five floats of state, and two words while the potentials are drawn.
  const double per_slot =
      28 + history_steps / 8 + (parameters.gr_go.wiring == FibreWiring::cell ? masks : 0);
  const double per_cluster = 160 + 2 * masks + 10 * contacts + parameters.go_gr.reach / 6.0;
  const double huge_page_rounding = 4 << 20;
  return per_slot * static_cast<double>(layout.slots()) +
         per_cluster * static_cast<double>(layout.clusters) + huge_page_rounding;
}

}  // namespace blinksweep::model
