#include "blinksweep/fit/file/fit_writer.hpp"

#include <fcntl.h>

#include <algorithm>
#include <deque>
#include <iterator>
#include <string>
#include <utility>

#include "blinksweep/fit/search/task_state.hpp"
#include "blinksweep/results/drafts.hpp"
#include "blinksweep/results/header.hpp"
#include "blinksweep/results/stored_design.hpp"
#include "blinksweep/store/disk.hpp"
#include "blinksweep/store/item_checksums.hpp"
#include "fit/file/stage_tables.hpp"
#include "fit/file/task_rows.hpp"

namespace blinksweep::fit {
namespace {

constexpr std::size_t least_capacity = 256;
constexpr double metadata_bytes = 100e3;

}  // namespace

struct FitWriter::Tables {
  Tables(const store::File& file, const Problem& problem) : tasks(file) {
    for (std::size_t stage = 0; stage < problem.plan.stages.size(); ++stage)
      stages.emplace_back(file, problem, stage);
  }

  TaskRows tasks;
  std::deque<StageTables> stages;
};

struct FitWriter::Open {
  Open(const std::filesystem::path& path, const Problem& problem)
      : descriptor(path, O_WRONLY),
        file(path, store::File::Access::update),
        tables(file, problem) {}

  store::Descriptor descriptor;
  store::File file;
  Tables tables;
};

FitWriter::FitWriter(std::filesystem::path path, const FitState& state, const TaskCache& cache)
    : path_(std::move(path)), state_(state), cache_(cache) {}

FitWriter::~FitWriter() = default;

double FitWriter::bytes(const Problem& problem, std::size_t tasks) {
  std::size_t texts = 0;
  for (const design::SweepSource& source : problem.sources()) texts += source.bytes();
  double sum = TaskRows::bytes(tasks, kept_state_size(problem.plan, problem.design.base)) +
               static_cast<double>(texts);
  for (std::size_t stage = 0; stage < problem.plan.stages.size(); ++stage)
    sum += StageTables::bytes(problem, stage) + metadata_bytes;
  return sum;
}

void FitWriter::build(std::size_t capacity) {
  open_.reset();
  const Problem& problem = state_.problem;
  const store::StagedFile staged(path_, bytes(problem, capacity));
  store::File file(staged.path(), store::File::Access::create);
  const results::Header header{problem.design, {}, problem.sources()};
  results::write_versions(file, results::fit_format, header);
  results::write_preset_and_seed(file, problem.design);
  results::write_draft_attribute(file, problem.count_drafts());
  results::write_sources(file.create_group("sweep"), header.sources);
  results::RunLog::create(file, state_.runs);

  std::size_t width = kept_state_size(problem.plan, problem.design.base);
  for (const TaskResult& task : cache_.all()) width = std::max(width, task.pool.size());
  TaskRows::create(file, capacity, width);
  file.put_dimension("point", problem.design.points(), "point of the sweep");
  for (std::size_t axis = 0; axis < problem.design.axes.size(); ++axis)
    results::write_axis(file, problem.design, axis);
  const std::size_t stages = problem.plan.stages.size();
  for (std::size_t stage = 0; stage < stages; ++stage) StageTables::create(file, problem, stage);
  saved_tasks_ = 0;
  saved_evaluations_.assign(state_.points.size(), std::vector<std::size_t>(stages));
  write_unsaved(Tables(file, problem));

  std::vector<std::string> changing{"tasks", "runs"};
  const bool finished = state_.finished();
  for (std::size_t stage = 0; stage < stages; ++stage) {
    if (finished) {
      StageTables(file, problem, stage).write_checks(state_.points);
    } else {
      std::ranges::copy(StageTables::written_in_place(problem.plan.stages[stage]),
                        std::back_inserter(changing));
    }
  }
  if (finished) file.set_number<std::int64_t>("finished", 1);
  store::write_item_checksums(file, changing);
  file.close();
  staged.commit();
}

void FitWriter::write_unsaved(const Tables& tables) {
  for (; saved_tasks_ < cache_.all().size(); ++saved_tasks_)
    tables.tasks.write(saved_tasks_, cache_.all()[saved_tasks_]);
  for (std::size_t point = 0; point < state_.points.size(); ++point) {
    for (std::size_t stage = 0; stage < tables.stages.size(); ++stage) {
      const std::vector<Evaluation>& history = state_.points[point][stage].history();
      for (std::size_t& saved = saved_evaluations_[point][stage]; saved < history.size(); ++saved)
        tables.stages[stage].write(point, saved, history[saved]);
    }
  }
}

void FitWriter::reserve(std::size_t tasks) {
  const std::size_t needed = cache_.all().size() + tasks;
  if (open_ && needed <= open_->tables.tasks.capacity()) return;
  build(std::max(least_capacity, 2 * needed));
  open_ = std::make_unique<Open>(path_, state_.problem);
}

void FitWriter::save() {
  // A candidate with an eyelid or with probes has more to keep than one without.
  const auto too_wide = [&](const TaskResult& task) {
    return task.pool.size() > open_->tables.tasks.width();
  };
  const auto unsaved = cache_.all().begin() + static_cast<std::ptrdiff_t>(saved_tasks_);
  if (std::any_of(unsaved, cache_.all().end(), too_wide)) {
    build(open_->tables.tasks.capacity());
    open_ = std::make_unique<Open>(path_, state_.problem);
  }
  write_unsaved(open_->tables);
}

void FitWriter::sync() const { open_->descriptor.sync(); }

void FitWriter::finish() { build(std::max<std::size_t>(cache_.all().size(), 1)); }

void FitWriter::log_last_run() const {
  results::RunLog(open_->file).write(state_.runs.size() - 1, state_.runs.back());
}

}  // namespace blinksweep::fit
