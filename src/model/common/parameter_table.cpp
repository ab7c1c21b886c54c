#include "blinksweep/model/parameter_table.hpp"

#include <type_traits>
#include <utility>

#include "blinksweep/model/parameter_key.hpp"

namespace blinksweep::model {
namespace {

struct Range {
  const char* unit;
  double minimum;
  double maximum;
};

constexpr Range probability{"", 0, 1};
constexpr Range firing_rate{"Hz", 0, 1e4};
constexpr Range potential{"mV", -200, 200};
constexpr Range conductance{"nS", 0, 1e4};
constexpr Range time_constant{"ms", 0.01, 1e5};
constexpr Range synaptic_weight{"", 0, 1e5};
constexpr Range ring_reach{"clusters", 0, 10000};

class TableBuilder {
 public:
  Parameters fields;  // a field's address tells `add` where it lives
  std::vector<ParameterInfo> table;

  template <class Field>
  ParameterInfo& add(Affects affects, const std::string& name, const Field& field, double value,
                     Range range, const std::string& meaning) {
    static_assert(std::is_same_v<Field, double> || sizeof(Field) == sizeof(int));
    const auto offset = reinterpret_cast<const char*>(&field) - reinterpret_cast<char*>(&fields);
    return table.emplace_back(
        ParameterInfo{.name = name,
                      .unit = range.unit,
                      .meaning = meaning,
                      .kind = std::is_same_v<Field, double> ? ValueKind::real : ValueKind::count,
                      .minimum = range.minimum,
                      .maximum = range.maximum,
                      .choices = {},
                      .standard = value,
                      .affects = affects,
                      .offset = static_cast<std::size_t>(offset)});
  }

  /// The first choice is the standard one.
  template <class Enum>
  ParameterInfo& choice(Affects affects, const std::string& name, const Enum& field,
                        std::vector<std::string> choices, const std::string& meaning) {
    const Range range{"", 0, static_cast<double>(choices.size() - 1)};
    ParameterInfo& info = add(affects, name, field, 0, range, meaning);
    info.kind = ValueKind::choice;
    info.choices = std::move(choices);
    return info;
  }

  // clang-format off
  void cell(Affects affects, const std::string& name, const Cell& field, const Cell& paper, const std::string& kind) {
    add(affects, name + ".capacitance", field.capacitance, paper.capacitance, {"pF", 0.01, 1e5}, kind + ": membrane capacitance");
    add(affects, name + ".g_leak", field.g_leak, paper.g_leak, conductance, kind + ": leak conductance");
    add(affects, name + ".v_leak", field.v_leak, paper.v_leak, potential, kind + ": leak reversal potential");
    add(affects, name + ".g_ahp", field.g_ahp, paper.g_ahp, conductance, kind + ": afterhyperpolarization conductance just after a spike");
    add(affects, name + ".tau_ahp", field.tau_ahp, paper.tau_ahp, time_constant, kind + ": afterhyperpolarization decay time");
    add(affects, name + ".v_ahp", field.v_ahp, paper.v_ahp, potential, kind + ": afterhyperpolarization reversal potential");
    add(affects, name + ".v_threshold", field.v_threshold, paper.v_threshold, potential, kind + ": firing threshold");
    add(affects, name + ".i_ext", field.i_ext, paper.i_ext, {"pA", -1e6, 1e6}, kind + ": constant external current");
  }

  template <class AnyReceptor>
  void receptor_strength(Affects affects, const std::string& name, const AnyReceptor& field, const AnyReceptor& paper) {
    add(affects, name + ".g_max", field.g_max, paper.g_max, conductance, "conductance that one spike opens at weight 1");
    add(affects, name + ".v_reversal", field.v_reversal, paper.v_reversal, potential, "reversal potential");
  }

  void receptor(Affects affects, const std::string& name, const Receptor& field, const Receptor& paper) {
    receptor_strength(affects, name, field, paper);
    add(affects, name + ".tau", field.tau, paper.tau, time_constant, "decay time");
  }

  void receptor(Affects affects, const std::string& name, const DualReceptor& field, const DualReceptor& paper) {
    receptor_strength(affects, name, field, paper);
    add(affects, name + ".tau_fast", field.tau_fast, paper.tau_fast, time_constant, "decay time of the fast part");
    add(affects, name + ".tau_slow", field.tau_slow, paper.tau_slow, time_constant, "decay time of the slow part");
    add(affects, name + ".amplitude_fast", field.amplitude_fast, paper.amplitude_fast, probability, "amplitude of the fast part");
    add(affects, name + ".amplitude_slow", field.amplitude_slow, paper.amplitude_slow, probability, "amplitude of the slow part");
  }
  // clang-format on
};

/// The values are the paper's, wherever it gives one.
[[gnu::cold]] std::vector<ParameterInfo> build_table() {
  using enum Affects;
  TableBuilder t;
  const Parameters& p = t.fields;
  // clang-format off
  t.add(granular, "p_c", p.p_c, 0.029, probability, "probability that a Golgi cell in reach contacts a glomerulus");
  t.add(readout, "trials", p.trials, 300, {"", 1, 1e5}, "trials with tone and puff").by_phase = true;
  t.add(readout, "extinction_trials", p.extinction_trials, 0, {"", 0, 1e5}, "trials without the puff, after the paired ones");
  t.add(readout, "isi", p.isi, 500, {"ms", 0, 1000}, "time from the tone's onset to the middle of the puff").by_phase = true;
  t.choice(readout, "isi_order", p.isi_order, {"cycle", "random"}, "whether trials take several intervals in turn, or each draws one; isi: {random: [...]} sets it").by_phase = true;
  t.add(granular, "preparation", p.preparation, 500, {"ms", 0, 1e6}, "background input before the first trial");
  t.add(granular, "cs.transient_rate", p.cs.transient_rate, 200, firing_rate, "rate of a transient mossy fibre at the tone's onset").by_phase = true;
  t.add(granular, "cs.transient_duration", p.cs.transient_duration, 5, {"ms", 0, 1000}, "length of that burst").by_phase = true;
  t.add(granular, "cs.sustained_rate", p.cs.sustained_rate, 30, firing_rate, "rate of a sustained mossy fibre during the tone").by_phase = true;
  t.add(granular, "cs.background_rate", p.cs.background_rate, 5, firing_rate, "rate of any mossy fibre at other times").by_phase = true;
  t.add(granular, "cs.duration", p.cs.duration, 1000, {"ms", 0, 1000}, "length of the tone; one that ends before the puff is trace conditioning").by_phase = true;
  t.add(readout, "us.rate", p.us.rate, 25, firing_rate, "rate of the puff's fibre").by_phase = true;
  t.add(readout, "us.duration", p.us.duration, 10, {"ms", 0.1, 1000}, "length of the puff").by_phase = true;
  t.add(readout, "us.probability", p.us.probability, 1, probability, "chance that a paired trial has its puff").by_phase = true;
  t.add(readout, "us.probe_every", p.us.probe_every, 0, {"", 0, 1e5}, "above 0, every n-th trial of a phase is a probe, which has no puff").by_phase = true;
  t.add(readout, "us.background_rate", p.us.background_rate, 0, firing_rate, "rate of the puff's fibre outside the puff, which makes the olive fire at rest").by_phase = true;

  t.add(granular, "ring.clusters", p.ring.clusters, 1024, {"", 1, 1e6}, "granule clusters, and Golgi cells");
  t.add(granular, "ring.cluster_size", p.ring.cluster_size, 50, {"", 1, 1000}, "granule cells in a cluster");
  t.add(readout, "ring.purkinje_cells", p.ring.purkinje_cells, 16, {"", 1, 1e4}, "Purkinje cells, and basket cells");

  //                            C      g_L   V_L  g_AHP tau  V_AHP  v_th   I_ext
  t.cell(granular, "gr", p.gr, {3.1,   0.43, -58, 1,    5,   -82,   -35,   0},   "granule cell");
  t.cell(granular, "go", p.go, {28,    2.3,  -55, 20,   5,   -72.7, -52,   0},   "Golgi cell");
  t.cell(readout,  "pc", p.pc, {107,   2.32, -68, 100,  5,   -70,   -55,   250}, "Purkinje cell");
  t.add(readout, "pc.silenced", p.pc_silenced, 0, probability, "share of the Purkinje cells that cannot fire").by_phase = true;
  t.cell(readout,  "bc", p.bc, {107,   2.32, -68, 100,  2.5, -70,   -55,   0},   "basket cell");
  t.cell(readout,  "cn", p.cn, {122.3, 1.63, -56, 50,   2.5, -70,   -38.8, 0},   "nucleus cell");
  t.cell(readout,  "io", p.io, {10,    0.67, -60, 1,    10,  -75,   -50,   0},   "olive cell");

  t.add(granular, "mf_gr.weight", p.mf_gr.weight, 8, synaptic_weight, "mossy fibre to granule cell").by_phase = true;
  t.add(granular, "mf_gr.fibres", p.mf_gr.fibres, 4, {"", 0, 20}, "mossy fibres on a granule cell: half transient, the rest sustained");
  t.receptor(granular, "mf_gr.ampa", p.mf_gr.ampa, {0.18, 0, 1.2});
  t.receptor(granular, "mf_gr.nmda", p.mf_gr.nmda, {0.025, 0, 52});
  t.add(granular, "go_gr.weight", p.go_gr.weight, 10, synaptic_weight, "Golgi cell to granule cell").by_phase = true;
  t.add(granular, "go_gr.reach", p.go_gr.reach, 40, ring_reach, "a glomerulus can hear the Golgi cells this far to each side");
  t.add(granular, "go_gr.glomeruli", p.go_gr.glomeruli, 2, {"", 1, 16}, "glomeruli on each boundary between clusters");
  t.receptor(granular, "go_gr.gaba", p.go_gr.gaba, {0.028, -82, 7, 59, 0.43, 0.57});
  t.add(granular, "gr_go.weight", p.gr_go.weight, 4e-5, synaptic_weight, "parallel fibre to Golgi cell").by_phase = true;
  t.add(granular, "gr_go.reach", p.gr_go.reach, 24, ring_reach, "a Golgi cell can hear the clusters this far to each side");
  t.add(granular, "gr_go.probability", p.gr_go.probability, 0.1, probability, "probability that it hears a cell, or a cluster, in reach");
  t.choice(granular, "gr_go.wiring", p.gr_go.wiring, {"cell", "cluster"}, "whether its fibres are drawn cell by cell or as whole clusters");
  t.receptor(granular, "gr_go.ampa", p.gr_go.ampa, {45.5, 0, 1.5});
  t.receptor(granular, "gr_go.nmda", p.gr_go.nmda, {30, 0, 31, 170, 0.33, 0.67});
  t.add(readout, "gr_pc.weight", p.gr_pc.weight, 0.006, synaptic_weight, "parallel fibre to Purkinje cell before learning (J_0)").by_phase = true;
  t.add(readout, "gr_pc.reach", p.gr_pc.reach, 144, {"clusters", 0, 5e5}, "a Purkinje or basket cell hears the clusters this far to each side");
  t.receptor(readout, "gr_pc.ampa", p.gr_pc.ampa, {0.7, 0, 8.3});
  t.add(readout, "gr_bc.weight", p.gr_bc.weight, 0.006, synaptic_weight, "parallel fibre to basket cell").by_phase = true;
  t.receptor(readout, "gr_bc.ampa", p.gr_bc.ampa, {0.7, 0, 8.3});
  t.add(readout, "bc_pc.weight", p.bc_pc.weight, 5.3, synaptic_weight, "basket cell to Purkinje cell").by_phase = true;
  t.add(readout, "bc_pc.reach", p.bc_pc.reach, 1, {"cells", 0, 100}, "a Purkinje cell hears the basket cells this far to each side");
  t.receptor(readout, "bc_pc.gaba", p.bc_pc.gaba, {1, -75, 10});
  t.add(readout, "io_pc.weight", p.io_pc.weight, 1, synaptic_weight, "climbing fibre to Purkinje cell; it does not gate learning").by_phase = true;
  t.receptor(readout, "io_pc.ampa", p.io_pc.ampa, {0.7, 0, 8.3});
  t.add(readout, "mf_cn.weight", p.mf_cn.weight, 0.002, synaptic_weight, "mossy fibre to nucleus").by_phase = true;
  t.add(readout, "mf_cn.fibres", p.mf_cn.fibres, 2, {"", 0, 1e5}, "mossy fibres on the nucleus: half transient, the rest sustained");
  t.receptor(readout, "mf_cn.ampa", p.mf_cn.ampa, {50, 0, 9.9});
  t.receptor(readout, "mf_cn.nmda", p.mf_cn.nmda, {25.8, 0, 30.6});
  t.add(readout, "pc_cn.weight", p.pc_cn.weight, 0.008, synaptic_weight, "Purkinje cell to nucleus").by_phase = true;
  t.receptor(readout, "pc_cn.gaba", p.pc_cn.gaba, {30, -88, 42.3});
  t.add(readout, "us_io.weight", p.us_io.weight, 1, synaptic_weight, "puff to olive").by_phase = true;
  t.receptor(readout, "us_io.ampa", p.us_io.ampa, {1, 0, 10});
  t.add(readout, "cn_io.weight", p.cn_io.weight, 5, synaptic_weight, "nucleus to olive").by_phase = true;
  t.receptor(readout, "cn_io.gaba", p.cn_io.gaba, {0.18, -75, 10});
  t.choice(granular, "wiring", p.wiring, {"per_realization", "fixed"}, "whether each realization draws its own network, or only its own noise");

  t.choice(readout, "plasticity.rule", p.plasticity.rule, {"multiplicative", "additive"}, "how the parallel fibres learn; multiplicative is the paper's rule");
  t.add(readout, "plasticity.ceiling", p.plasticity.ceiling, 2, {"", 1, 5}, "the most that J/J_0 can reach under the additive rule");
  t.add(readout, "plasticity.ltd_rate", p.plasticity.ltd_rate, 0.005, probability, "rate of depression").by_phase = true;
  t.add(readout, "plasticity.ltp_rate", p.plasticity.ltp_rate, 0.0005, probability, "rate of potentiation").by_phase = true;
  t.add(readout, "plasticity.window_offset", p.plasticity.window_offset, -0.12, {"", -100, -1e-6}, "A in the LTD window, A + B exp(-(lag - t_0)^2 / sigma^2)");
  t.add(readout, "plasticity.window_height", p.plasticity.window_height, 0.4, {"", 0, 100}, "B in the LTD window");
  t.add(readout, "plasticity.window_peak", p.plasticity.window_peak, 80, {"ms", -1000, 1000}, "t_0 in the LTD window");
  t.add(readout, "plasticity.window_width", p.plasticity.window_width, 180, {"ms", 0.1, 1000}, "sigma in the LTD window");
  t.add(readout, "mf_cn.ltp_rate", p.nucleus_plasticity.ltp_rate, 0, probability, "what a mossy spike in a full pause of the Purkinje cells adds to its weight on the nucleus, over the starting one").by_phase = true;
  t.add(readout, "mf_cn.ltd_rate", p.nucleus_plasticity.ltd_rate, 0, probability, "what one under full inhibition takes from it").by_phase = true;
  t.add(readout, "mf_cn.ceiling", p.nucleus_plasticity.ceiling, 4, {"", 1, 1000}, "the most that such a weight can reach, over the starting one");
  t.add(readout, "mf_cn.full_inhibition", p.nucleus_plasticity.full_inhibition, 100, {"Hz", 1, 1000}, "Purkinje rate that this rule takes as full inhibition");
  t.add(readout, "mf_cn.inhibition_tau", p.nucleus_plasticity.inhibition_tau, 40, time_constant, "time over which it averages that rate");
  t.add(readout, "eyelid.gain", p.eyelid.gain, 0, {"1/Hz", 0, 1}, "closure of the eyelid for each Hz by which the nucleus exceeds its rate before the tone; 0 means no eyelid");
  t.add(readout, "eyelid.tau", p.eyelid.tau, 100, time_constant, "time constant with which the eyelid follows the nucleus");

  t.choice(granular, "integrator", p.integrator, {"exponential", "heun"}, "heun is the paper's method, and is unstable at full size");
  t.add(granular, "v_limit", p.v_limit, 500, {"mV", 1, 1e300}, "a task fails when a potential passes plus or minus this");
  t.add(granular, "v_spread", p.v_spread, 5, {"mV", 0, 100}, "potentials start uniform within this of the leak potential");
  t.add(measures, "measure.bin_width", p.measure.bin_width, 50, {"ms", 1, 500}, "bins of the stored rates, of M and of T_d; it cannot be an axis").sweepable = false;
  t.add(measures, "measure.kernel_width", p.measure.kernel_width, 10, {"ms", 0.5, 200}, "width h of the Gaussian that smooths spikes");
  t.add(measures, "measure.sample_interval", p.measure.sample_interval, 5, {"ms", 1, 500}, "spacing of the smoothed rates that R compares");
  t.add(measures, "measure.onset", p.measure.onset, 5, {"ms", 1, 999}, "end of the window of gr_rate_onset");
  t.add(measures, "measure.activation_bin", p.measure.activation_bin, 10, {"ms", 1, 500}, "a cell is active if it fires in a bin this long");
  t.add(measures, "measure.contrast_lag", p.measure.contrast_lag, 200, {"ms", 1, 999}, "time_contrast takes bins this far apart as different times");
  t.add(measures, "measure.reproducibility_trials", p.measure.reproducibility_trials, 100, {"", 2, 1e5}, "first trials over which R, time_contrast and pattern_variety are taken");
  t.add(summary, "measure.late_trials", p.measure.late_trials, 50, {"", 1, 1e5}, "last trials of a phase over which its trained values are taken; at most half of them");
  t.add(summary, "measure.response_spikes", p.measure.response_spikes, 3, {"", 1, 1000}, "a trial has a response if the nucleus fires this many spikes anywhere in its stage, even after the puff");
  t.add(summary, "measure.criterion_responses", p.measure.criterion_responses, 8, {"", 1, 1e5}, "the criterion of learning is this many responses within measure.criterion_trials");
  t.add(summary, "measure.criterion_trials", p.measure.criterion_trials, 9, {"", 1, 1e5}, "successive trials in which those responses must fall");
  t.add(summary, "measure.cr_threshold", p.measure.cr_threshold, 0.1, probability, "a trial has a conditioned response (CR) if the eyelid closes further than this before the puff's time");
  t.add(granular, "draft.trials", p.draft.trials, 0, {"", 0, 1e5}, "above 0, the run is a draft: only this many trials of the granular layer are simulated, and later trials reuse them");
  t.choice(granular, "noise", p.noise, {"shared", "per_point"}, "whether all points have the same networks and noise, or each draws its own");
  t.add(granular, "replicate", p.replicate, 0, {"", 0, 1e9}, "another number gives other networks and noise, so that a sweep can repeat a point");
  // clang-format on
  return std::move(t.table);
}

}  // namespace

const std::vector<ParameterInfo>& parameter_table() {
  static const std::vector<ParameterInfo> table = build_table();
  return table;
}

Parameters standard_parameters() {
  Parameters parameters;
  for (const ParameterKey& key : plain_parameters()) key.set(parameters, key.row->standard);
  return parameters;
}

std::vector<double> values_affecting(Affects stage, const Parameters& parameters) {
  std::vector<double> values;
  for (const ParameterKey& key : plain_parameters()) {
    if (key.row->affects == stage) values.push_back(key.get(parameters));
  }
  return values;
}

}  // namespace blinksweep::model
