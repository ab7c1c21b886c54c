#pragma once

#include <optional>
#include <string>
#include <vector>

#include "blinksweep/engine/launch.hpp"

namespace blinksweep::engine {

/// What one rank has of its node.
struct NodeShare {
  int ranks = 1;          // on the node
  int own_cpus = 1;       // that this rank may run on
  int ranks_on_them = 1;  // that may run on any of those, itself included
  int job_cpus = 1;       // that the job could use on the node if no rank were bound
  double memory = 0;      // [bytes] for this rank
};

/// The CPUs that this process may run on, in rising order.
std::vector<int> own_cpus();

/// `node_cpus` has own_cpus() of every rank on this node.
NodeShare probe_node(const std::vector<std::vector<int>>& node_cpus);

struct ThreadChoice {
  int threads = 1;
  std::string warning;  // the threads asked for cannot run side by side
  std::string advice;   // cores are left idle
};

/// Takes the request if there is one, and otherwise fills the rank's share of the node.
ThreadChoice choose_threads(std::optional<int> requested, const NodeShare& node, Launcher launcher);

/// The first number of OMP_NUM_THREADS. Throws InputError if it is set to something else.
std::optional<int> threads_from_environment();

inline constexpr int most_threads = 1024;

}  // namespace blinksweep::engine
