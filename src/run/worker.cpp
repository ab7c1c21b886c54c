#include "run/worker.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <new>

#include "blinksweep/results/record.hpp"
#include "blinksweep/results/results_file.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::run {
namespace {

/// A sync takes milliseconds, so tasks quicker than this share one.
constexpr double seconds_between_commits = 0.05;

}  // namespace

Worker::Worker(const RunRequest& request, int threads, double run_started)
    : request_(request),
      threads_(threads),
      path_(std::filesystem::weakly_canonical(request.results)) {
  std::error_code error;
  if (std::filesystem::exists(path_, error)) {
    const results::ResultsFile file(path_);
    if (!file.runs().empty() && file.runs().back().started == run_started) design_ = file.design();
  }
  if (design_.points() == 0) {
    throw SystemError(
        fmt::format("cannot see the {} that rank 0 wrote; put it on a file system that all nodes "
                    "share, or use --shard",
                    request.results.string()));
  }
  descriptor_ = std::make_unique<store::Descriptor>(path_, O_WRONLY);
}

void Worker::open_together(FileAccess& access) {
  file_ = access.open();
  table_ = std::make_unique<store::RecordTable>(*file_, results::schema_of(design_, *file_));
}

void Worker::close_together() {
  table_.reset();
  guard_write([&] {
    file_->close();
    descriptor_->sync();
  });
  if (!write_failure_.empty()) throw SystemError(write_failure_);
}

engine::JobResult Worker::run(engine::Job job, const engine::KeepGoing& keep_going) {
  const Stopwatch clock;
  engine::JobResult result;
  std::vector<bool> ended(job.size());
  const auto on_end = [&](const TaskEnd& end) {
    write(job[end.index], end, result);
    ended[end.index] = true;
  };
  const auto fail_the_rest = [&](const char* reason) {
    for (std::size_t index = 0; index < job.size(); ++index) {
      if (!ended[index])
        on_end({index, {}, reason, clock.seconds() / static_cast<double>(job.size())});
    }
  };
  const auto poll = [&](double share) {
    commit_if_due();
    return keep_going(share) && write_failure_.empty();
  };

  try {
    if (!request_.simulate(points_of(design_, job), design_.seed_of(job.front()), threads_, poll,
                           on_end)) {
      result.status = engine::JobStatus::stopped;
    }
  } catch (const std::bad_alloc&) {
    fail_the_rest("out of memory");
  } catch (const std::exception& error) {
    fail_the_rest(error.what());
  }
  commit_if_due();
  return write_failure_.empty() ? result
                                : engine::JobResult{engine::JobStatus::broken, write_failure_};
}

void Worker::write(std::size_t task, const TaskEnd& end, engine::JobResult& result) {
  guard_write([&] {
    if (end.failure.empty()) {
      table_->write(task, results::to_record(end.measurements, table_->schema()), end.seconds);
      ++result.done;
    } else {
      table_->write_failure(task, end.failure, end.seconds);
      result.failures.emplace_back(task, end.failure);
    }
  });
  uncommitted_ = true;
}

void Worker::commit() {
  guard_write([&] { table_->commit([&] { descriptor_->sync(); }); });
  since_commit_ = {};
  uncommitted_ = false;
}

void Worker::commit_if_due() {
  if (uncommitted_ && since_commit_.seconds() >= seconds_between_commits) commit();
}

void Worker::guard_write(const std::function<void()>& write) {
  try {
    write();
  } catch (const SystemError& error) {
    if (!write_failure_.empty()) return;
    write_failure_ =
        fmt::format("writing to {} failed ({}); check the disk. Finished tasks are kept",
                    request_.results.string(), error.what());
  }
}

}  // namespace blinksweep::run
