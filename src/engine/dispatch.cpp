#include "blinksweep/engine/dispatch.hpp"

#include <boost/mpi/communicator.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/utility.hpp>
#include <boost/serialization/vector.hpp>
#include <optional>

#include "blinksweep/support/interruption.hpp"
#include "engine/job_scheduler.hpp"
#include "engine/sleep_until.hpp"

namespace blinksweep::engine {
namespace mpi = boost::mpi;

template <class Archive>
void serialize(Archive& archive, JobResult& result, unsigned /*version*/) {
  archive& result.status& result.message& result.done& result.failures& result.deliveries;
}

namespace {

enum Tag : int {
  job_tag,      // to a worker: run this
  cancel_tag,   // to a worker: give up what you run
  dismiss_tag,  // to a worker: nothing more will come
  result_tag,   // to the coordinator
};

constexpr double seconds_between_reports = 0.1;

JobResult run_guarded(const JobFunction& run_job, Job job, const KeepGoing& keep_going) {
  try {
    return run_job(job, keep_going);
  } catch (const std::exception& error) {
    return {JobStatus::broken, error.what()};
  }
}

/// A probe also drives MPI's progress, so a message that it draws in shows only on the next one.
std::optional<mpi::status> look(const mpi::communicator& world, int source, int tag) {
  for (int attempt = 0; attempt < 2; ++attempt) {
    if (const auto status = world.iprobe(source, tag)) return *status;
  }
  return std::nullopt;
}

class Coordinator {
 public:
  explicit Coordinator(const Workload& workload) : workload_(workload), scheduler_(workload) {}

  Totals run(const JobFunction& run_job, const std::function<void()>& rest) {
    auto own_job = scheduler_.assign(0);
    for (int worker = 1; worker < world_.size(); ++worker) hand_out(worker);
    for (; own_job; own_job = scheduler_.assign(0)) {
      const auto keep_going = [&](double share) { return serve(share); };
      scheduler_.record(0, run_guarded(run_job, *own_job, keep_going));
      serve(0);
    }
    rest();
    sleep_until([&] {
      serve(0);
      return scheduler_.idle();
    });
    workload_.on_progress(scheduler_.progress(0));
    return scheduler_.totals();
  }

 private:
  void hand_out(int worker) {
    if (const auto job = scheduler_.assign(worker)) {
      world_.send(worker, job_tag, std::vector(job->begin(), job->end()));
      busy_[static_cast<std::size_t>(worker)] = true;
    } else {
      world_.send(worker, dismiss_tag);
      busy_[static_cast<std::size_t>(worker)] = false;
    }
  }

  /// Answers every worker that has come free. False when the run must stop.
  bool serve(double own_share) {
    // Bounded, so that quick workers cannot keep this rank from its own job.
    for (int answered = 1; answered < world_.size(); ++answered) {
      const auto status = look(world_, mpi::any_source, result_tag);
      if (!status) break;
      JobResult result;
      world_.recv(status->source(), result_tag, result);
      scheduler_.record(status->source(), result);
      hand_out(status->source());
    }
    if (since_report_.seconds() >= seconds_between_reports) {
      since_report_ = {};
      workload_.on_progress(scheduler_.progress(own_share));
    }
    if (!scheduler_.must_stop()) return true;
    for (int worker = 1; worker < world_.size(); ++worker) {
      if (busy_[static_cast<std::size_t>(worker)]) world_.send(worker, cancel_tag);
      busy_[static_cast<std::size_t>(worker)] = false;
    }
    return false;
  }

  mpi::communicator world_;
  const Workload& workload_;
  JobScheduler scheduler_;
  std::vector<bool> busy_ = std::vector<bool>(static_cast<std::size_t>(world_.size()));
  Stopwatch since_report_;
};

void work(const JobFunction& run_job) {
  const mpi::communicator world;
  const auto keep_going = [&](double /*share*/) {
    return stop_request() == nullptr && !look(world, 0, cancel_tag);
  };
  for (;;) {
    int tag = dismiss_tag;
    sleep_until([&] {
      const auto status = look(world, 0, mpi::any_tag);
      if (status) tag = status->tag();
      return status.has_value();
    });
    if (tag != job_tag) {
      world.recv(0, tag);
      if (tag == dismiss_tag) return;
      continue;
    }
    std::vector<std::size_t> job;
    world.recv(0, job_tag, job);
    JobResult result = run_guarded(run_job, job, keep_going);
    // A signal may have reached this rank alone.
    if (result.status == JobStatus::stopped && stop_request() != nullptr) {
      result.message = stop_request();
    }
    world.send(0, result_tag, result);
  }
}

}  // namespace

Totals dispatch(const MpiWorld& world, const Workload& workload, const JobFunction& run_job,
                const std::function<void()>& rest) {
  Totals totals;
  world.together([&] {
    if (world.is_first_rank()) {
      totals = Coordinator(workload).run(run_job, rest);
    } else {
      work(run_job);
      rest();
    }
  });
  return totals;
}

}  // namespace blinksweep::engine
