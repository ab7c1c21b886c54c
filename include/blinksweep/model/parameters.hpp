#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace blinksweep::model {

enum class Integrator : int { exponential, heun };
enum class FibreWiring : int { cell, cluster };
enum class NetworkDraw : int { per_realization, fixed };
enum class Noise : int { shared, per_point };
enum class IsiOrder : int { cycle, random };
enum class Rule : int { multiplicative, additive };

enum class CellKind { granule, golgi, purkinje, basket, nucleus, olive };

struct Cell {
  double capacitance = 0;  // [pF]
  double g_leak = 0;       // [nS]
  double v_leak = 0;       // [mV]
  double g_ahp = 0;        // [nS]
  double tau_ahp = 0;      // [ms]
  double v_ahp = 0;        // [mV]
  double v_threshold = 0;  // [mV]
  double i_ext = 0;        // [pA]
};

/// Decays with one time constant (Eq. 9a).
struct Receptor {
  double g_max = 0;       // [nS]
  double v_reversal = 0;  // [mV]
  double tau = 0;         // [ms]
};

/// Decays with two time constants (Eq. 9b).
struct DualReceptor {
  double g_max = 0;       // [nS]
  double v_reversal = 0;  // [mV]
  double tau_fast = 0;    // [ms]
  double tau_slow = 0;    // [ms]
  double amplitude_fast = 0;
  double amplitude_slow = 0;
};

struct Excitation {
  double weight = 0;
  Receptor ampa;
};

struct Inhibition {
  double weight = 0;
  Receptor gaba;
};

struct MossyProjection {
  double weight = 0;
  int fibres = 0;
  Receptor ampa;
  Receptor nmda;
};

struct Tone {
  double transient_rate = 0;      // [Hz]
  double transient_duration = 0;  // [ms]
  double sustained_rate = 0;      // [Hz]
  double background_rate = 0;     // [Hz]
  double duration = 0;            // [ms]

  bool operator==(const Tone&) const = default;
};

struct Plasticity {
  Rule rule = Rule::multiplicative;
  double ceiling = 0;  // of J / J_0, under the additive rule
  double ltd_rate = 0;
  double ltp_rate = 0;
  double window_offset = 0;  // A of Eq. 15
  double window_height = 0;  // B
  double window_peak = 0;    // t_0 [ms]
  double window_width = 0;   // sigma [ms]
};

struct NucleusPlasticity {
  double ltp_rate = 0;
  double ltd_rate = 0;
  double ceiling = 0;
  double full_inhibition = 0;  // [Hz]
  double inhibition_tau = 0;   // [ms]
};

struct MeasureSettings {
  int bin_width = 0;        // [ms]
  double kernel_width = 0;  // h [ms]
  int sample_interval = 0;  // [ms]
  int onset = 0;            // [ms]
  int activation_bin = 0;   // [ms]
  int contrast_lag = 0;     // [ms]
  int reproducibility_trials = 0;
  int late_trials = 0;
  int response_spikes = 0;
  int criterion_responses = 0;
  int criterion_trials = 0;
  double cr_threshold = 0;
};

struct ParameterInfo;

/// One phase of a protocol, as a sweep file gives it.
struct PhaseChanges {
  std::string name;
  std::map<const ParameterInfo*, double> values = {};  // by the table's rows, `trials` among them
  std::vector<double> isi_cycle = {};
};

/// One point of a sweep. parameter_table.hpp gives each field its name, range and value.
struct Parameters {
  double p_c = 0;
  int trials = 0;
  int extinction_trials = 0;
  double isi = 0;  // [ms]
  IsiOrder isi_order = IsiOrder::cycle;
  int preparation = 0;  // [ms]
  Tone cs;
  struct {
    double rate = 0;      // [Hz]
    double duration = 0;  // [ms]
    double probability = 0;
    int probe_every = 0;
    double background_rate = 0;  // [Hz]
  } us;
  struct {
    int clusters = 0;
    int cluster_size = 0;
    int purkinje_cells = 0;
  } ring;

  Cell gr, go, pc, bc, cn, io;
  double pc_silenced = 0;  // a share of the cells

  MossyProjection mf_gr, mf_cn;
  struct {
    double weight = 0;
    int reach = 0;
    int glomeruli = 0;
    DualReceptor gaba;
  } go_gr;
  struct {
    double weight = 0;
    int reach = 0;
    double probability = 0;
    FibreWiring wiring = FibreWiring::cell;
    Receptor ampa;
    DualReceptor nmda;
  } gr_go;
  struct {
    double weight = 0;  // J_0
    int reach = 0;
    Receptor ampa;
  } gr_pc;
  struct {
    double weight = 0;
    int reach = 0;
    Receptor gaba;
  } bc_pc;
  Excitation gr_bc, io_pc, us_io;
  Inhibition pc_cn, cn_io;
  NetworkDraw wiring = NetworkDraw::per_realization;

  Plasticity plasticity;
  NucleusPlasticity nucleus_plasticity;
  struct {
    double gain = 0;  // [1/Hz]
    double tau = 0;   // [ms]
  } eyelid;

  Integrator integrator = Integrator::exponential;
  double v_limit = 0;   // [mV]
  double v_spread = 0;  // [mV]
  MeasureSettings measure;
  struct {
    int trials = 0;
  } draft;

  Noise noise = Noise::shared;
  int replicate = 0;
  int member = 0;  // of an ensemble; nothing that is simulated depends on it

  // These have their names in parameter_key.hpp.
  std::vector<double> isi_cycle = {};       // unless empty, in place of `isi`
  std::vector<PhaseChanges> protocol = {};  // unless empty, in place of the two counts of trials
};

inline bool is_draft(const Parameters& parameters) { return parameters.draft.trials > 0; }

/// The most that J / J_0 can be.
inline double highest_weight(const Plasticity& plasticity) {
  return plasticity.rule == Rule::additive ? plasticity.ceiling : 1;
}

inline bool has_eyelid(const Parameters& parameters) { return parameters.eyelid.gain > 0; }

inline std::int64_t granule_cells(const Parameters& parameters) {
  return std::int64_t{parameters.ring.clusters} * parameters.ring.cluster_size;
}

}  // namespace blinksweep::model
