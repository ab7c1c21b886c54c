#pragma once

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <filesystem>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "blinksweep/model/instruction_set.hpp"
#include "blinksweep/model/parameter_key.hpp"
#include "blinksweep/model/presets.hpp"
#include "blinksweep/model/simulation.hpp"
#include "blinksweep/run/job.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"

namespace blinksweep::testing {

inline model::Parameters preset(const char* name) { return model::find_preset(name)->parameters(); }

/// A ring on which every kind of cell fires, and whose sizes are no multiple of a vector's width.
inline model::Parameters small_ring(const char* preset_name = "calibrated") {
  model::Parameters parameters = preset(preset_name);
  parameters.trials = 2;
  parameters.preparation = 100;
  parameters.p_c = 0.1;
  parameters.ring = {.clusters = 75, .cluster_size = 7, .purkinje_cells = 5};
  parameters.go_gr.reach = 9;
  parameters.gr_go.reach = 11;
  parameters.gr_go.probability = 0.3;
  parameters.gr_go.weight *= 6;
  parameters.gr_pc.reach = 20;
  parameters.gr_pc.weight = 0.1;
  parameters.gr_bc.weight = 0.3;
  parameters.mf_cn.fibres = 151;
  parameters.us.rate = 400;
  return parameters;
}

inline design::Design design_of(const std::string& text) {
  return sweepfile::parse_sweep("preset: calibrated\n" + text, "sweep.yaml", {}).design;
}

using Changes = std::vector<std::pair<std::string, double>>;

/// The phases are named 0, 1, 2 ...
inline model::Parameters with_phases(model::Parameters parameters,
                                     const std::vector<Changes>& phases) {
  for (const Changes& changes : phases) {
    const std::string phase = std::to_string(parameters.protocol.size());
    parameters.protocol.push_back({phase});
    for (const auto& [name, value] : changes)
      model::parameter_named(fmt::format("protocol.{}.{}", phase, name)).set(parameters, value);
  }
  return parameters;
}

class Listener : public model::Observer {
 public:
  explicit Listener(std::function<void(const model::StepReport&)> hear) : hear_(std::move(hear)) {}
  void on_step(const model::StepReport& report) override { hear_(report); }

 private:
  std::function<void(const model::StepReport&)> hear_;
};

inline void run(
    model::Simulation& simulation, std::int64_t steps,
    std::function<void(const model::StepReport&)> hear = [](const auto&) {}) {
  Listener listener(std::move(hear));
  simulation.run(steps, {.by_readout = {{&listener}}});
  ASSERT_EQ(simulation.failure(0), "");
}

/// How each point of a job ends.
inline std::vector<run::TaskEnd> ends_of(const std::vector<model::Parameters>& points,
                                         int threads = 1, model::Seed seed = {1, 0},
                                         run::RecordingCache* kept = nullptr) {
  std::vector<run::TaskEnd> ends(points.size());
  run::RecordingCache none;
  run::run_job(
      points, seed, threads, [](double) { return true; },
      [&](const run::TaskEnd& end) { ends.at(end.index) = end; }, kept != nullptr ? *kept : none);
  return ends;
}

/// Every measurement's bytes, or the failure.
inline std::string bits_of(const run::TaskEnd& end) {
  std::string bytes = end.failure;
  for (auto [name, values] : end.measurements) {
    for (float& value : values) value = std::isnan(value) ? -1e30F : value;
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(float));
  }
  return bytes;
}

/// Calls `check` under each instruction set that this processor has.
inline void on_every_instruction_set(const std::function<void()>& check) {
  const auto names = model::available_instruction_sets();
  for (const std::string& name : names) {
    SCOPED_TRACE(name);
    model::use_instruction_set(name);
    EXPECT_EQ(model::instruction_set(), name);
    check();
  }
  model::use_instruction_set(names.front());
}

class TemporaryFolder {
 public:
  TemporaryFolder() { std::filesystem::create_directories(path_); }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::filesystem::path operator/(const char* name) const { return path_ / name; }

 private:
  std::filesystem::path path_ =
      std::filesystem::temp_directory_path() / fmt::format("blinksweep-test-{}", getpid());
};

}  // namespace blinksweep::testing
