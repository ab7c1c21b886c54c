// The coordinator's decisions, without MPI.

#include <gmock/gmock.h>

#include <thread>

#include "blinksweep/support/errors.hpp"
#include "cli/flag_values.hpp"
#include "engine/job_scheduler.hpp"

namespace blinksweep::testing {
namespace {

using engine::JobStatus;
using engine::Launcher;
using ::testing::HasSubstr;

using Tasks = std::vector<std::size_t>;
const engine::JobResult one_done{.done = 1};

Tasks next(engine::JobScheduler& scheduler, int rank) {
  const engine::Job job = scheduler.assign(rank).value_or(engine::Job());
  return {job.begin(), job.end()};
}

TEST(JobScheduler, HandsOutEachJobOnceAndGoesOnAfterAFailure) {
  Tasks failures;
  const engine::Workload workload{
      .tasks = {7, 3, 4, 5}, .job_ends = {1, 3}, .on_failure = [&](std::size_t task, const auto&) {
        failures.push_back(task);
      }};
  engine::JobScheduler scheduler(workload);
  EXPECT_EQ(next(scheduler, 0), Tasks{7});
  EXPECT_EQ(next(scheduler, 1), (Tasks{3, 4}));
  scheduler.record(1, {.done = 1, .failures = {{3, "why"}}});
  EXPECT_EQ(next(scheduler, 1), Tasks{5});
  scheduler.record(0, one_done);
  EXPECT_EQ(next(scheduler, 0), Tasks{});
  scheduler.record(1, one_done);
  EXPECT_EQ(failures, Tasks{3});
  EXPECT_EQ(scheduler.totals().done, 3U);
  EXPECT_EQ(scheduler.totals().stop_reason, "");
}

TEST(JobScheduler, StartsNoTaskThatCannotFinish) {
  const engine::Workload workload{.tasks = {0, 1, 2},
                                  .cost = [](engine::Job job) { return job[0] == 1 ? 1e9 : 1; },
                                  .seconds = 3600};
  engine::JobScheduler scheduler(workload);
  scheduler.assign(0);
  std::this_thread::sleep_for(std::chrono::milliseconds(1));
  scheduler.record(0, one_done);
  EXPECT_EQ(next(scheduler, 0), Tasks{2});
  scheduler.record(0, one_done);
  EXPECT_EQ(next(scheduler, 0), Tasks{});
  EXPECT_EQ(scheduler.totals().stop_reason, engine::time_limit_reason);
}

TEST(JobScheduler, ShrinksAJobToTheTimeLimitButHoldsNoTaskBackOnAGuess) {
  engine::Workload workload{.tasks = {0, 1, 2, 3, 4},
                            .job_ends = {5},
                            .cost = [](engine::Job job) { return static_cast<double>(job.size()); },
                            .guessed_pace = 500,
                            .seconds = 3600};
  engine::JobScheduler scheduler(workload);
  EXPECT_EQ(next(scheduler, 0), (Tasks{0, 1, 2}));
  workload.guessed_pace = 1e6;
  EXPECT_EQ(next(scheduler, 1), Tasks{3});
}

TEST(JobScheduler, CountsWhatAStoppedJobFinished) {
  const engine::Workload workload{.tasks = {0, 1}, .job_ends = {2}};
  engine::JobScheduler scheduler(workload);
  scheduler.assign(1);
  scheduler.record(1, {JobStatus::stopped, "SIGTERM", 1});
  EXPECT_EQ(scheduler.totals().done, 1U);
  EXPECT_EQ(scheduler.totals().stop_reason, "SIGTERM");
}

TEST(JobScheduler, ABrokenRankStopsTheRun) {
  const engine::Workload workload{.tasks = {0, 1}};
  engine::JobScheduler scheduler(workload);
  scheduler.assign(1);
  scheduler.record(1, {JobStatus::broken, "disk"});
  EXPECT_EQ(next(scheduler, 1), Tasks{});
  EXPECT_EQ(scheduler.totals().error, "disk");
}

TEST(Threads, FillTheRanksShareOfTheNode) {
  const auto threads = [](int ranks, int own, int sharing, int job) {
    return engine::choose_threads({}, {ranks, own, sharing, job}, Launcher::mpirun).threads;
  };
  EXPECT_EQ(threads(1, 16, 1, 16), 16);
  EXPECT_EQ(threads(4, 16, 4, 16), 4);  // unbound
  EXPECT_EQ(threads(4, 8, 2, 16), 4);   // bound to sockets
  EXPECT_EQ(threads(5, 2, 5, 2), 1);    // oversubscribed
  EXPECT_EQ(threads(1, 64, 1, 4), 4);   // a container's quota
}

TEST(Threads, ABindingThatSerialisesThemIsReportedWithItsCure) {
  const engine::NodeShare bound{2, 1, 1, 8};
  EXPECT_THAT(engine::choose_threads(4, bound, Launcher::mpirun).warning,
              HasSubstr("--bind-to none"));
  EXPECT_THAT(engine::choose_threads(4, bound, Launcher::srun).warning,
              HasSubstr("--cpus-per-task=4"));
  EXPECT_THAT(engine::choose_threads({}, bound, Launcher::mpirun).advice, HasSubstr("slot:PE=4"));
  const auto full = engine::choose_threads({}, {8, 1, 1, 8}, Launcher::mpirun);
  EXPECT_EQ(full.warning + full.advice, "");
}

TEST(Flags, TimeLimits) {
  EXPECT_EQ(cli::parse_time_limit("3h50m"), 13800);
  EXPECT_EQ(cli::parse_time_limit("1.5H"), 5400);
  EXPECT_EQ(cli::parse_time_limit("2min30s"), 150);
  EXPECT_EQ(cli::parse_time_limit("3:50:00"), 13800);
  EXPECT_EQ(cli::parse_time_limit("1-00:00:30"), 86430);
  for (const char* bad : {"", "90", "3:50", "-1s", "0s", "1x", "infs", "h"}) {
    EXPECT_THROW(cli::parse_time_limit(bad), InputError) << bad;
  }
}

TEST(Flags, ShardsAndTrials) {
  EXPECT_EQ(cli::parse_shard("3/4"), (design::Shard{3, 4}));
  for (const char* bad : {"4/4", "0/0", "-1/4", "1", "1/2/3", "a/b"}) {
    EXPECT_THROW(cli::parse_shard(bad), InputError) << bad;
  }
  EXPECT_EQ(cli::parse_counts("--trials", "1, 3-5", 1, 1000),
            (std::vector<std::size_t>{1, 3, 4, 5}));
  for (const char* bad : {"", "0", "5-3", "1,,2", "x"}) {
    EXPECT_THROW(cli::parse_counts("--trials", bad, 1, 1000), InputError) << bad;
  }
}

}  // namespace
}  // namespace blinksweep::testing
