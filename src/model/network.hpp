#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "blinksweep/model/simulation.hpp"
#include "model/readout/readout.hpp"

namespace blinksweep::model {

/// What a Simulation hands its work to. Its functions mean what they do there.
class Network {
 public:
  Network() = default;
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;
  virtual ~Network() = default;

  virtual bool run(std::int64_t steps, std::span<GranularObserver* const> observers,
                   const Simulation::Poll& poll) = 0;
  /// Of the granule or the Golgi cells.
  [[nodiscard]] virtual std::vector<float> layer_potentials(CellKind kind) const = 0;
  [[nodiscard]] virtual CellState layer_state_of(CellId cell) const = 0;
  [[nodiscard]] virtual std::vector<float> weights(std::size_t readout) const = 0;
  [[nodiscard]] virtual std::shared_ptr<const Recording> recording() const { return nullptr; }

  [[nodiscard]] const std::vector<Readout*>& readouts() const { return readouts_; }

 protected:
  [[nodiscard]] bool any_running() const {
    return std::ranges::any_of(readouts_, [](const Readout* readout) { return readout->running; });
  }

  /// Puts the points into banks in their order. `width(rest)` says how many the next one takes.
  template <class Banks, class Width>
  void fill_banks(Banks& banks, std::span<const Protocol> points, Seed seed, Width width) {
    while (!points.empty()) {
      for (Readout& readout : banks.emplace_back(points.first(width(points)), seed).readouts()) {
        readouts_.push_back(&readout);
        points = points.subspan(1);
      }
    }
  }

  template <class Banks>
  static std::vector<float> weights_in(const Banks& banks, std::size_t readout) {
    std::size_t bank = 0;
    for (; readout >= banks.at(bank).size(); ++bank) readout -= banks[bank].size();
    return banks[bank].weights(readout);
  }

 private:
  std::vector<Readout*> readouts_;
};

/// How many of the first points, up to `most`, are `alike(first, other)`.
template <class Alike>
std::size_t leading_alike(std::span<const Protocol> points, std::size_t most, Alike alike) {
  std::size_t count = 1;
  while (count < std::min(most, points.size()) && alike(points[0].start(), points[count].start()))
    ++count;
  return count;
}

/// An exception may not leave a parallel region. This keeps the first, for after it.
class FirstException {
 public:
  /// Call it in a handler.
  void keep() {
    const std::lock_guard lock(guard_);
    if (!first_) first_ = std::current_exception();
  }
  void rethrow() const {
    if (first_) std::rethrow_exception(first_);
  }

 private:
  std::mutex guard_;
  std::exception_ptr first_;
};

}  // namespace blinksweep::model
