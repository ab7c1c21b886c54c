#include "blinksweep/model/simulation.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <algorithm>
#include <array>
#include <exception>
#include <string>

#include "blinksweep/support/text.hpp"
#include "model/flush_subnormals.hpp"
#include "model/granular_layer.hpp"
#include "model/output_circuit.hpp"
#include "model/step_counter.hpp"
#include "model/thread_share.hpp"

namespace blinksweep::model {
namespace {

/// About a millisecond's work.
constexpr std::int64_t cell_steps_between_polls = 4'000'000;
constexpr std::int64_t most_steps_between_polls = 500;

std::string divergence_message(CellKind kind, Moment moment, const Parameters& parameters) {
  constexpr std::array names{"granule", "Golgi", "Purkinje", "basket", "nucleus", "olive"};
  const std::string when =
      moment.trial < 0
          ? fmt::format("{} ms into the preparation", moment.time + parameters.preparation)
          : fmt::format("at {} ms in trial {}", moment.time, moment.trial + 1);
  const char* cause =
      parameters.integrator == Integrator::heun
          ? "the heun integrator is unstable where g*dt/C passes 2; use integrator: exponential, "
            "or raise v_limit to run on"
          : "likely a v_limit inside the cell's normal range, or a very large i_ext or weight";
  return fmt::format(
      "a potential of the {} cells diverged (not finite, or past v_limit = {} mV) {}: {}",
      names.at(static_cast<std::size_t>(kind)), parameters.v_limit, when, cause);
}

}  // namespace

/// Every cell's step depends only on the spikes of the step before, and most blocks only on blocks
/// of the same thread. So threads never meet at a barrier. Once all have finished step t - 1, the
/// first thread reports it, advances the output circuit, and opens step t. The others meanwhile
/// work on their inner blocks, and need the opening only for their edges. Nobody waits for a
/// message that has just been sent, which matters: one takes 5% of a step to cross between cores.
class Simulation::Network {
 public:
  Network(const Parameters& parameters, Seed seed, int threads)
      : parameters_(parameters),
        input_(parameters_, seed),
        members_(std::clamp<std::size_t>(static_cast<std::size_t>(threads), 1,
                                         granule_layout(parameters).blocks())),
        layer_(parameters_, seed, input_, PlasticityRule(parameters.plasticity).recent_rates(),
               members_.size()),
        circuit_(parameters_, seed, input_),
        rule_(parameters.plasticity),
        heard_(static_cast<std::size_t>(parameters.ring.purkinje_cells)),
        poll_interval_(std::clamp<std::int64_t>(
            cell_steps_between_polls / granule_cells(parameters), 1, most_steps_between_polls)) {
    for (Member& member : members_) member.workspace = layer_.make_workspace();
    next_action_ = rule_.next(circuit_.olive_fires_next());
  }

  bool run(std::int64_t steps, std::span<Observer* const> observers, const Poll& poll) {
    const Run run{steps_done_, steps_done_ + steps, next_action_, observers, poll};
    if (steps == 0) return true;
#pragma omp parallel num_threads(static_cast <int>(members_.size()))
    work(run, static_cast<std::size_t>(omp_get_thread_num()),
         static_cast<std::size_t>(omp_get_num_threads()));

    if (failure_) std::rethrow_exception(failure_);
    steps_done_ = latest_.number + 1;
    const FlushSubnormals flush;
    report(observers);
    return steps_done_ == run.end;
  }

  [[nodiscard]] std::vector<float> potentials(CellKind kind) const {
    if (kind == CellKind::granule) return layer_.granule_cells().potentials();
    if (kind == CellKind::golgi) return layer_.golgi_cells().potentials();
    return circuit_.potentials(kind);
  }

  [[nodiscard]] std::vector<float> weights() const { return layer_.fibres().weights(); }

 private:
  using Step = GranularLayer::Step;

  struct Run {
    std::int64_t first;
    std::int64_t end;
    PlasticityAction first_action;
    std::span<Observer* const> observers;
    const Poll& poll;
  };

  struct Member {
    alignas(2 * cache_line) StepCounter finished;
    alignas(2 * cache_line) GranularLayer::Workspace workspace;
  };

  /// What the first thread tells the others on opening a step.
  struct Opening {
    PlasticityAction next_action;
    bool last = false;
  };

  void work(const Run& run, std::size_t thread, std::size_t threads) {
    const FlushSubnormals flush;
    ThreadShare share(parameters_, thread, threads);
    Member& self = members_[thread];
    Waiter waiter;
    // The first thread opens a step early in its share, and the others look late in theirs.
    const std::size_t meeting = threads == 1 ? 0 : share.inner.size() * (thread == 0 ? 2 : 5) / 6;

    Opening opening{run.first_action};
    for (std::int64_t number = run.first; !opening.last; ++number) {
      const Step step{number, moment_of(parameters_, number), opening.next_action};
      layer_.advance(std::span(share.inner).first(meeting), step, self.workspace);
      if (thread == 0) {
        for (std::size_t other = 1; other < threads && number > run.first; ++other) {
          waiter.wait(members_[other].finished, number);
        }
        opening_ = open(run, step);
        opened_.publish(number + 1);
      } else {
        waiter.wait(opened_, number + 1);
      }
      opening = opening_;
      layer_.prefetch_neighbours(share.edges, step);
      layer_.advance(std::span(share.inner).subspan(meeting), step, self.workspace);
      layer_.advance(share.edges, step, self.workspace);
      self.finished.publish(number + 1);
      // Turning round at each step starts on the blocks that are still in the cache.
      std::reverse(share.inner.begin(), share.inner.end());
    }
  }

  Opening open(const Run& run, const Step& step) noexcept {
    try {
      if (step.number > run.first) report(run.observers);
      circuit_.advance(step.number, step.moment, heard_);
      next_action_ = rule_.next(circuit_.olive_fires_next());
      latest_ = step;
      const bool stop = run.poll && step.number % poll_interval_ == 0 && !run.poll(step.number);
      return {next_action_, stop || step.number + 1 == run.end};
    } catch (...) {
      failure_ = std::current_exception();  // it may not leave the parallel region
      return {{}, true};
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
  std::vector<Member> members_;
  GranularLayer layer_;

  alignas(2 * cache_line) StepCounter opened_;
  Opening opening_;  // in the same cache line

  // Only the first thread touches these.
  alignas(2 * cache_line) OutputCircuit circuit_;
  PlasticityRule rule_;
  PlasticityAction next_action_;
  std::vector<FibreVolley> heard_;
  Step latest_;
  std::int64_t poll_interval_;
  std::int64_t steps_done_ = 0;
  std::exception_ptr failure_;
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
  const auto masks =
      static_cast<double>(GolgiExcitation::windows(parameters) * sizeof(GolgiExcitation::Contacts));
  const double contacts =
      2 * parameters.p_c * parameters.go_gr.glomeruli * (2 * parameters.go_gr.reach + 1);
  // Five floats of state, and two words while the potentials are drawn.
  const double per_slot =
      28 + history_steps / 8 + (parameters.gr_go.wiring == FibreWiring::cell ? masks : 0);
  const double per_cluster = 160 + masks + 10 * contacts + parameters.go_gr.reach / 6.0;
  const double huge_page_rounding = 4 << 20;
  return per_slot * static_cast<double>(layout.slots()) +
         per_cluster * static_cast<double>(layout.clusters) + huge_page_rounding;
}

}  // namespace blinksweep::model
