#include "blinksweep/fit/fit.hpp"

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "blinksweep/fit/search/optimiser.hpp"
#include "blinksweep/fit/search/task_state.hpp"
#include "blinksweep/results/stored_design.hpp"
#include "blinksweep/support/errors.hpp"
#include "fit/fit_coordinator.hpp"

namespace blinksweep::fit {
namespace {

/// Sends the first rank only the sums that the measures need.
class BatchSink final : public run::TaskSink {
 public:
  /// The coordinator is null on the other ranks.
  BatchSink(const design::Design& design, FitCoordinator* coordinator)
      : design_(design), coordinator_(coordinator) {}

  std::optional<std::vector<double>> take(std::size_t task, const run::TaskEnd& end) override {
    if (!end.failure.empty()) return std::nullopt;
    return whole_state(design_.parameters(design_.point_of(task)), end.measurements);
  }

  void receive(std::size_t task, const std::vector<double>& numbers,
               const std::string& failure) override {
    const model::Parameters point = design_.parameters(design_.point_of(task));
    TaskResult result{task_key(point, task % design_.realizations), {}, failure};
    if (failure.empty()) result.pool = kept_state(coordinator_->problem().plan, point, numbers);
    coordinator_->store(std::move(result));
  }

  void commit() override {
    if (coordinator_ != nullptr) coordinator_->sync();
  }

  /// A task that diverges would do so again. Any other error is chance, and must not steer a
  /// search.
  [[nodiscard]] bool records_errors() const override { return false; }

  [[nodiscard]] engine::Progress shown(engine::Progress progress) const override {
    return coordinator_->progress(progress);
  }

 private:
  const design::Design& design_;
  FitCoordinator* coordinator_;
};

}  // namespace

Problem problem_of(const design::Sweep& sweep, const std::string& sweep_name) {
  if (!sweep.fit) {
    throw InputError(sweep_name +
                     " has no 'fit' block; add one with 'vary' and 'targets', or use 'blinksweep "
                     "run'");
  }
  return {sweep.source, sweep.design, *sweep.fit};
}

FitResult run_fit(const engine::MpiWorld& world, const run::RunRequest& request) {
  run::Executor executor(world, request);
  std::unique_ptr<FitCoordinator> coordinator;
  world.on_first_rank([&] {
    require_optimiser();
    coordinator = std::make_unique<FitCoordinator>(request, executor);
  });

  for (;;) {
    design::Design design;
    std::optional<run::Executor::Plan> plan;
    std::string bytes;
    world.on_first_rank([&] {
      const Batch batch = coordinator->next_batch();
      if (batch.size() == 0) return;
      design = batch.design();
      plan = executor.plan(design, batch.tasks());
      if (world.size() > 1) bytes = results::design_to_bytes(design);
    });
    bytes = world.from_first_rank(bytes);
    if (!plan && bytes.empty()) break;
    world.together([&] {
      if (!plan) design = results::design_from_bytes(bytes);
    });
    BatchSink sink(design, coordinator.get());
    const engine::Totals totals = executor.run(design, plan, sink);
    world.on_first_rank([&] { coordinator->end_batch(totals); });
  }
  FitResult result;
  world.on_first_rank([&] { result = coordinator->finish(); });
  return result;
}

}  // namespace blinksweep::fit
