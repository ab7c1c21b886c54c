#pragma once

#include <functional>
#include <memory>
#include <string>

#include "blinksweep/engine/node.hpp"

namespace blinksweep::engine {

/// The ranks of one job. MPI runs for as long as this lives; make only one. A rank that waits in
/// any of these calls sleeps.
class MpiWorld {
 public:
  /// Throws InputError if the launcher started ranks that cannot reach each other.
  MpiWorld();
  MpiWorld(const MpiWorld&) = delete;
  MpiWorld& operator=(const MpiWorld&) = delete;
  ~MpiWorld();

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool is_first_rank() const { return rank_ == 0; }
  [[nodiscard]] const NodeShare& node() const { return node_; }

  // All ranks call the rest together.

  /// Runs `step` on every rank. If it throws on any, the first such rank's error is thrown on all.
  void together(const std::function<void()>& step) const;
  /// The same for a step that only the first rank takes.
  void on_first_rank(const std::function<void()>& step) const {
    together([&] {
      if (is_first_rank()) step();
    });
  }
  [[nodiscard]] double from_first_rank(double value) const;
  [[nodiscard]] std::string from_first_rank(std::string bytes) const;
  [[nodiscard]] double smallest(double value) const;

  /// Ends every rank at once. Any rank may call it alone.
  [[noreturn]] static void abort(int status);

 private:
  struct Runtime;
  std::unique_ptr<Runtime> runtime_;
  int rank_ = 0;
  int size_ = 1;
  NodeShare node_;
};

std::string mpi_version();

}  // namespace blinksweep::engine
