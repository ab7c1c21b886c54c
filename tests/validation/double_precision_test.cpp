#include <algorithm>
#include <cmath>

#include "blinksweep/model/consistency.hpp"
#include "fixtures.hpp"
#include "validation/double_precision_network.hpp"

namespace blinksweep::testing {
namespace {

using model::CellKind;
using Spikes = DoublePrecisionNetwork::Spikes;
constexpr std::size_t kinds = DoublePrecisionNetwork::kinds;

Spikes spikes_of(const model::StepReport& report, const model::Parameters& parameters) {
  const model::GranuleLayout layout = model::granule_layout(parameters);
  const auto purkinje = static_cast<std::size_t>(parameters.ring.purkinje_cells);
  Spikes spikes{std::vector<bool>(layout.cells()), std::vector<bool>(layout.clusters),
                std::vector<bool>(purkinje),       std::vector<bool>(purkinje),
                std::vector<bool>{report.nucleus}, std::vector<bool>{report.olive}};
  const std::vector<model::RowBits> granules = report.granule.rows();
  const std::array rows{std::span(granules), report.golgi, report.purkinje, report.basket};
  for (std::size_t kind = 0; kind < rows.size(); ++kind) {
    model::for_each_bit(rows[kind], [&](std::size_t bit) {
      spikes[kind].at(kind == 0 ? layout.cell_at(bit) : bit) = true;
    });
  }
  return spikes;
}

struct Comparison {
  std::array<double, kinds> potential_error{};
  std::array<int, kinds> spikes{};
  int wrong_thresholds = 0;
  double weight_error = 0;  // of J_0
  double lowest_weight = 1;
  double highest_weight = 0;
  double eyelid_error = 0;
  std::vector<double> eyelid;  // by step
  int silenced_spikes = 0;     // that a lesion prevented
  double nucleus_weight_error = 0;
  std::vector<double> nucleus_weights;
  double current_error = 0;
  double reported_change = 0;
  double actual_change = 0;
};

Comparison compare(const model::Parameters& parameters, int threads) {
  const model::Seed seed{7, 3};
  const model::Protocol protocol(parameters);
  model::Simulation fast({protocol}, seed, threads);
  DoublePrecisionNetwork plain(parameters, seed, fast);
  const std::array cells{parameters.gr, parameters.go, parameters.pc,
                         parameters.bc, parameters.cn, parameters.io};
  Comparison result;
  const auto worst = [](double& error, double a, double b) {
    if (!(std::abs(a - b) <= error)) error = std::abs(a - b);  // NaN gets through
  };

  for (std::int64_t step = 0; step < model::total_steps(parameters); ++step) {
    Spikes spikes;
    run(fast, 1, [&](const model::StepReport& report) {
      spikes = spikes_of(report, parameters);
      plain.step(spikes);
      worst(result.current_error, report.olive_excitation, plain.olive_excitation);
      worst(result.current_error, report.olive_inhibition, plain.olive_inhibition);
      worst(result.eyelid_error, report.eyelid, plain.eyelid());
      result.eyelid.push_back(report.eyelid);
      result.reported_change += report.ltd + report.ltp;
      result.nucleus_weights.assign(report.nucleus_weights.begin(), report.nucleus_weights.end());
      result.nucleus_weights.resize(plain.nucleus_weights().size(), 1);
      for (std::size_t fibre = 0; fibre < result.nucleus_weights.size(); ++fibre) {
        worst(result.nucleus_weight_error, result.nucleus_weights[fibre],
              plain.nucleus_weights()[fibre]);
      }
    });
    const double silenced =
        std::round(parameters.ring.purkinje_cells *
                   protocol.phase_of(model::moment_of(parameters, step).trial).values.pc_silenced);
    for (std::size_t kind = 0; kind < kinds; ++kind) {
      const std::vector<float> potentials = fast.potentials(static_cast<CellKind>(kind));
      for (std::size_t cell = 0; cell < potentials.size(); ++cell) {
        worst(result.potential_error[kind], potentials[cell],
              plain.potential(static_cast<CellKind>(kind), cell));
        const bool above = potentials[cell] >= static_cast<float>(cells[kind].v_threshold);
        const bool lesioned = static_cast<CellKind>(kind) == CellKind::purkinje &&
                              static_cast<double>(cell) < silenced;
        result.silenced_spikes += above && lesioned ? 1 : 0;
        result.wrong_thresholds += (above && !lesioned) != spikes[kind][cell] ? 1 : 0;
        result.spikes[kind] += above ? 1 : 0;
      }
    }
    const std::vector<float> weights = fast.weights();
    for (const auto& synapse : plain.plastic_synapses()) {
      worst(result.weight_error, weights[synapse.granule], synapse.weight);
    }
  }
  for (const double weight : fast.weights()) {
    result.actual_change += weight - 1;
    result.lowest_weight = std::min(result.lowest_weight, weight);
    result.highest_weight = std::max(result.highest_weight, weight);
  }
  return result;
}

Comparison expect_agreement(const model::Parameters& parameters, int threads = 1) {
  EXPECT_TRUE(model::find_conflicts(parameters).empty());
  Comparison result = compare(parameters, threads);
  for (std::size_t kind = 0; kind < kinds; ++kind) {
    EXPECT_LT(result.potential_error[kind], 0.05) << "kind " << kind;
    EXPECT_GT(result.spikes[kind], 0) << "kind " << kind << " never fired, so it was not tested";
  }
  EXPECT_EQ(result.wrong_thresholds, 0);
  EXPECT_LT(result.weight_error, 1e-4);
  EXPECT_LT(result.nucleus_weight_error, 1e-9);
  EXPECT_LT(result.lowest_weight, 0.99);
  EXPECT_LT(result.eyelid_error, 1e-9);
  EXPECT_LT(result.current_error, 0.05);
  EXPECT_NEAR(result.reported_change, result.actual_change, 1e-4 * std::abs(result.actual_change));
  return result;
}

TEST(DoublePrecision, Calibrated) { expect_agreement(small_ring()); }

TEST(DoublePrecision, PublishedWithExtinction) {
  model::Parameters parameters = small_ring("published");
  parameters.trials = 1;
  parameters.extinction_trials = 1;
  parameters.gr_bc.weight = 1;
  expect_agreement(parameters);
}

TEST(DoublePrecision, Heun) {
  model::Parameters parameters = small_ring("published");
  parameters.integrator = model::Integrator::heun;
  parameters.gr.capacitance = 8;  // keeps g dt / C where the method is stable
  parameters.gr_bc.weight = 1;
  expect_agreement(parameters);
}

TEST(DoublePrecision, WideReachesLargeClustersAndThreads) {
  for (const auto wiring : {model::FibreWiring::cell, model::FibreWiring::cluster}) {
    model::Parameters parameters = small_ring();
    parameters.trials = 1;
    parameters.ring = {.clusters = wiring == model::FibreWiring::cell ? 19 : 131,
                       .cluster_size = wiring == model::FibreWiring::cell ? 70 : 3,
                       .purkinje_cells = 18};
    parameters.go_gr.reach = parameters.gr_go.reach = (parameters.ring.clusters - 1) / 2;
    parameters.gr_pc.reach = parameters.ring.clusters / 2;
    parameters.gr_pc.weight = 0.02;
    parameters.p_c = 2.0 / parameters.ring.clusters;
    parameters.gr_go.wiring = wiring;
    parameters.gr_go.probability = 0.1;
    parameters.mf_cn.fibres = 400;
    expect_agreement(parameters, 2);
  }
}

/// A parameter that was ignored, or used in another's place, would show here: no two are equal.
TEST(DoublePrecision, EveryRealParameterMoved) {
  model::Parameters parameters = small_ring();
  int moved = 0;
  for (const model::ParameterKey& info : model::plain_parameters()) {
    if (info.row->kind != model::ValueKind::real) continue;
    const double shift = 0.04 * std::sin(++moved);
    const double value = info.get(parameters);
    const bool additive = info.row->unit == "mV" || value == 0;
    const double moved_value = additive ? value + 20 * shift : value * (1 + shift);
    info.set(parameters, info.allows(moved_value) ? moved_value : value - (moved_value - value));
  }
  parameters.bc_pc.reach = 2;
  parameters.go_gr.glomeruli = 3;
  parameters.mf_gr.fibres = 5;
  expect_agreement(parameters);
}

TEST(DoublePrecision, NucleusPlasticityReachesBothBounds) {
  model::Parameters parameters = small_ring();
  parameters.nucleus_plasticity.ceiling = 1.5;
  parameters.nucleus_plasticity.ltp_rate = 0.05;
  const auto raised = expect_agreement(parameters).nucleus_weights;
  EXPECT_EQ(*std::max_element(raised.begin(), raised.end()), 1.5);
  parameters.nucleus_plasticity.ltd_rate = 0.6;
  parameters.nucleus_plasticity.full_inhibition = 20;
  const auto lowered = expect_agreement(parameters).nucleus_weights;
  EXPECT_EQ(*std::min_element(lowered.begin(), lowered.end()), 0);
}

TEST(DoublePrecision, APhaseThatMovesAllThatItCanAndThenALesion) {
  Changes moved{{"trials", 2}};
  for (const model::ParameterKey& info : model::plain_parameters()) {
    if (!info.row->by_phase || info.row->kind != model::ValueKind::real) continue;
    const double value = info.get(small_ring());
    moved.emplace_back(info.name(),
                       (value == 0 ? 0.01 : value) * (0.7 + 0.2 * std::sin(moved.size())));
  }
  moved.insert(moved.end(), {{"isi.1", 200}, {"isi.2", 600}});
  const Changes lesion{{"trials", 1}, {"pc_cn.weight", 0}, {"mf_cn.ltp_rate", 0.1}};
  expect_agreement(with_phases(small_ring(), {{{"trials", 1}}, moved, lesion}), 2);
}

model::Parameters additive_ring() {
  model::Parameters parameters = small_ring();
  parameters.plasticity.rule = model::Rule::additive;
  parameters.plasticity.ltd_rate = 0.001;
  parameters.us.background_rate = 3;
  return parameters;
}

TEST(DoublePrecision, AdditiveRuleWithARestlessOliveAcrossPhases) {
  const Changes other{{"trials", 1},
                      {"plasticity.ltd_rate", 0.003},
                      {"plasticity.ltp_rate", 0.002},
                      {"us.rate", 0}};
  expect_agreement(with_phases(additive_ring(), {{{"trials", 1}}, other}), 2);
}

TEST(DoublePrecision, AdditiveRuleReachesBothBounds) {
  model::Parameters parameters = additive_ring();
  parameters.trials = 1;
  parameters.isi = 900;
  parameters.us.background_rate = parameters.cs.background_rate = 0;
  parameters.plasticity.ceiling = 1.25;
  parameters.plasticity.ltp_rate = 0.02;
  parameters.plasticity.ltd_rate = 0.1;
  const Comparison result = expect_agreement(parameters);
  EXPECT_EQ(result.lowest_weight, 0);
  EXPECT_EQ(result.highest_weight, 1.25);
}

TEST(DoublePrecision, AnEyelidBesideANucleusThatFiresAtRest) {
  model::Parameters parameters = small_ring();
  parameters.cn.i_ext = 400;
  parameters.eyelid = {.gain = 0.004, .tau = 60};
  const auto count_partly_closed = [](const std::vector<double>& eyelid) {
    return std::ranges::count_if(eyelid, [](double closure) { return closure > 0 && closure < 1; });
  };
  EXPECT_GT(count_partly_closed(expect_agreement(parameters).eyelid), 1000);
  EXPECT_GT(ends_of({parameters})[0].measurements.at("cn_rate_break")[0], 5);
  parameters.eyelid.gain = 0.5;
  parameters.preparation = 700;
  EXPECT_EQ(std::ranges::max(expect_agreement(parameters).eyelid), 1);
}

TEST(DoublePrecision, APartialLesionThatGrowsAndHeals) {
  model::Parameters parameters = small_ring();
  parameters.ring.purkinje_cells = 21;
  parameters = with_phases(parameters, {{{"trials", 1}, {"pc.silenced", 0.25}},
                                        {{"trials", 1}, {"pc.silenced", 0.9}},
                                        {{"trials", 1}}});
  EXPECT_GT(expect_agreement(parameters).silenced_spikes, 1000);
}

TEST(DoublePrecision, ExtremeTimeConstantsAndRates) {
  model::Parameters parameters = small_ring();
  parameters.mf_gr.ampa.tau = 0.01;
  parameters.gr.tau_ahp = 0.2;
  parameters.plasticity.ltd_rate = 1;
  parameters.plasticity.ltp_rate = 0.05;
  parameters.plasticity.window_height = 3;
  parameters.plasticity.window_width = 30;
  parameters.plasticity.window_peak = 20;
  parameters.extinction_trials = 0;
  parameters.trials = 1;
  parameters.cs.background_rate = 0;
  parameters.isi = 990;
  EXPECT_EQ(expect_agreement(parameters).lowest_weight, 0);
}

}  // namespace
}  // namespace blinksweep::testing
