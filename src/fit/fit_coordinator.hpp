#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "blinksweep/fit/file/fit_writer.hpp"
#include "blinksweep/fit/fit.hpp"
#include "blinksweep/fit/search/fitter.hpp"
#include "blinksweep/run/executor.hpp"
#include "blinksweep/run/output_file.hpp"

namespace blinksweep::fit {

/// The first rank's side of a fit. It alone searches, and it alone touches the file.
class FitCoordinator {
 public:
  /// Locks the file, and takes up or refuses what it holds. Both must outlive it.
  FitCoordinator(const run::RunRequest& request, const run::Executor& executor);

  /// The tasks that the searches need next. There are none once the fit has ended or must stop.
  Batch next_batch();
  void store(TaskResult task);
  void sync() const { writer_.sync(); }
  void end_batch(const engine::Totals& totals);
  FitResult finish();

  [[nodiscard]] const Problem& problem() const { return result_.state.problem; }
  /// Of the whole fit.
  [[nodiscard]] engine::Progress progress(const engine::Progress& in_batch) const;

 private:
  void resume(const run::RunRequest& request);

  const run::Executor& executor_;
  run::OutputFile output_;
  FitResult result_;
  TaskCache cache_;
  FitWriter writer_;
  std::unique_ptr<Fitter> fitter_;
  bool started_ = false;
  bool file_is_final_ = false;
};

}  // namespace blinksweep::fit
