#include "blinksweep/engine/node.hpp"

#include <fmt/format.h>
#include <omp.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "blinksweep/support/environment.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"
#include "engine/control_group.hpp"

namespace blinksweep::engine {
namespace {

/// Asking for every CPU yields those that the job's cpuset allows, whatever the binding.
int unbound_cpu_count() {
  cpu_set_t bound;
  cpu_set_t widest;
  if (sched_getaffinity(0, sizeof bound, &bound) != 0) return omp_get_num_procs();
  CPU_ZERO(&widest);
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) CPU_SET(cpu, &widest);
  if (sched_setaffinity(0, sizeof widest, &widest) != 0) return CPU_COUNT(&bound);
  sched_getaffinity(0, sizeof widest, &widest);
  sched_setaffinity(0, sizeof bound, &bound);
  return CPU_COUNT(&widest);
}

std::string unbinding_flag(Launcher launcher, int threads) {
  if (launcher == Launcher::srun) return fmt::format("give srun --cpus-per-task={}", threads);
  return fmt::format("give mpirun --bind-to none, or --map-by slot:PE={}", threads);
}

}  // namespace

std::vector<int> own_cpus() {
  std::set<int> cpus;
  // Under OMP_PROC_BIND this thread is already pinned to the first of OpenMP's places.
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> members(static_cast<std::size_t>(omp_get_place_num_procs(place)));
    omp_get_place_proc_ids(place, members.data());
    cpus.insert(members.begin(), members.end());
  }
  cpu_set_t mask;
  const bool known = sched_getaffinity(0, sizeof mask, &mask) == 0;
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
    if (known ? CPU_ISSET(cpu, &mask) : cpu < omp_get_num_procs()) cpus.insert(cpu);
  }
  return {cpus.begin(), cpus.end()};
}

NodeShare probe_node(const std::vector<std::vector<int>>& node_cpus) {
  const std::vector<int> own = own_cpus();
  const auto overlaps = [&](const std::vector<int>& other) {
    return std::find_first_of(own.begin(), own.end(), other.begin(), other.end()) != own.end();
  };
  NodeShare node;
  node.ranks = static_cast<int>(node_cpus.size());
  node.own_cpus = static_cast<int>(own.size());
  node.ranks_on_them = static_cast<int>(std::ranges::count_if(node_cpus, overlaps));
  const ControlGroupLimits limits = control_group_limits();
  node.job_cpus = static_cast<int>(std::min<double>(unbound_cpu_count(), std::ceil(limits.cpus)));

  const double installed =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  node.memory = std::min(installed, limits.memory) / node.ranks;
  rlimit address_space{};
  if (getrlimit(RLIMIT_AS, &address_space) == 0) {
    node.memory = std::min(node.memory, static_cast<double>(address_space.rlim_cur));
  }
  return node;
}

ThreadChoice choose_threads(std::optional<int> requested, const NodeShare& node,
                            Launcher launcher) {
  const int fair = std::max(1, node.job_cpus / node.ranks);
  const int share = std::clamp(node.own_cpus / node.ranks_on_them, 1, fair);
  const bool bound = launcher != Launcher::none && node.own_cpus < node.job_cpus;

  ThreadChoice choice;
  choice.threads = requested.value_or(share);
  const std::string binding =
      fmt::format("each rank is bound to {}", counted(node.own_cpus, "core"));
  if (bound && choice.threads > node.own_cpus) {
    choice.warning = fmt::format("{}, so its {} threads take turns; {}", binding, choice.threads,
                                 unbinding_flag(launcher, choice.threads));
  } else if (choice.threads > share) {
    choice.warning = fmt::format(
        "{} share {}, which is slower than one for each; leave out --threads and OMP_NUM_THREADS "
        "to get that",
        counted(node.ranks_on_them * choice.threads, "thread"),
        counted(std::min(node.own_cpus, node.job_cpus), "core"));
  } else if (bound && launcher == Launcher::mpirun && !requested && share < fair) {
    choice.advice = fmt::format("{}, which leaves cores idle; start more ranks, or {}", binding,
                                unbinding_flag(launcher, fair));
  }
  return choice;
}

std::optional<int> threads_from_environment() {
  const std::string text = environment_variable("OMP_NUM_THREADS");
  const std::size_t start = text.find_first_not_of(' ');
  if (start == std::string::npos) return std::nullopt;
  int threads = 0;
  const char* const rest = std::from_chars(&text[start], text.data() + text.size(), threads).ptr;
  if (threads < 1 || threads > most_threads || (*rest != '\0' && *rest != ',' && *rest != ' ')) {
    throw InputError(
        fmt::format("OMP_NUM_THREADS is '{}'; set it to a number from 1 to {}, or unset it", text,
                    most_threads));
  }
  return threads;
}

}  // namespace blinksweep::engine
