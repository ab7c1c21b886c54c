#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "blinksweep/fit/fit.hpp"
#include "blinksweep/run/job_plan.hpp"
#include "blinksweep/run/resources.hpp"
#include "blinksweep/store/writer_lock.hpp"
#include "fit/fit_writer.hpp"
#include "fit/fitter.hpp"

namespace blinksweep::fit {

/// The first rank's side of a fit. It alone searches, and it alone touches the file.
class FitCoordinator {
 public:
  /// Locks the file, and takes up or refuses what it holds. The request must outlive it.
  FitCoordinator(const run::RunRequest& request, const run::Resources& resources,
                 const run::JobLimits& limits);

  /// The design of the next batch, packed; or nothing once the fit has ended or must stop.
  std::vector<double> next_batch();
  /// For that batch.
  engine::Workload workload();
  void end_batch(const engine::Totals& totals);

  FitResult finish();

 private:
  void resume();
  void require_memory() const;
  void take(std::size_t task, measures::Series pool, const std::string& failure);
  void show(const engine::Progress& in_batch) const;

  const run::RunRequest& request_;
  run::Resources resources_;
  run::JobLimits limits_;
  std::filesystem::path path_;
  store::WriterLock lock_;
  FitResult result_;
  TaskCache cache_;
  FitWriter writer_;
  std::unique_ptr<Fitter> fitter_;
  Batch batch_{0, 0};
  bool started_ = false;
  bool file_is_final_ = false;
  double pace_ = 0;  // as Workload::guessed_pace
  std::string write_failure_;
};

}  // namespace blinksweep::fit
