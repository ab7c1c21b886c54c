#pragma once

#include <map>
#include <span>
#include <vector>

#include "blinksweep/model/observer.hpp"
#include "blinksweep/model/protocol.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::run {

/// A draft's readouts do not hear which granule and Golgi cells fired. This keeps that for some
/// trials, from the simulated trials that they reuse.
class SourceSpikes final : public model::GranularObserver {
 public:
  /// The trials count from 0.
  SourceSpikes(const model::Protocol& protocol, model::Seed seed, std::span<const int> trials);

  void on_step(const model::GranularReport& report) override;

  /// Hands each step of those trials to another observer, with the cells filled in.
  class Filled final : public model::Observer {
   public:
    Filled(const SourceSpikes& spikes, model::Observer& to) : spikes_(spikes), to_(to) {}
    void on_step(const model::StepReport& report) override;

   private:
    const SourceSpikes& spikes_;
    model::Observer& to_;
  };

 private:
  struct Cells {
    std::vector<model::RowBits> granule, golgi;
  };

  model::GranuleLayout layout_;
  std::vector<int> sources_;                     // by trial
  std::map<int, std::vector<Cells>> by_source_;  // and time
};

}  // namespace blinksweep::run
