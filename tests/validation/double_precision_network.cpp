#include "validation/double_precision_network.hpp"

#include <algorithm>
#include <cmath>

#include "blinksweep/model/granular/wiring.hpp"
#include "mossy_counts.hpp"

namespace blinksweep::testing {
namespace {

using enum model::CellKind;

constexpr std::size_t index(model::CellKind kind) { return static_cast<std::size_t>(kind); }

std::size_t wrapped(std::size_t position, int offset, int ring) {
  return static_cast<std::size_t>((static_cast<int>(position) + offset + 8 * ring) % ring);
}

}  // namespace

DoublePrecisionNetwork::DoublePrecisionNetwork(const model::Parameters& parameters,
                                               model::Seed seed, const model::Simulation& start)
    : protocol_(parameters),
      seed_(seed),
      p_(protocol_.start()),
      mossy_input_(p_, seed),
      input_(protocol_.stimuli_in(0, seed), p_.mf_cn.fibres, seed),
      nucleus_weights_(static_cast<std::size_t>(p_.mf_cn.fibres), 1) {
  const std::array constants{p_.gr, p_.go, p_.pc, p_.bc, p_.cn, p_.io};
  for (std::size_t kind = 0; kind < kinds; ++kind) {
    const model::Cell& cell = constants[kind];
    for (const float v : start.potentials(static_cast<model::CellKind>(kind))) {
      cells_[kind].push_back({cell, v, {{0, cell.tau_ahp, cell.v_ahp}}});
    }
  }
  granule_history_.resize(cells_[index(granule)].size());

  add_receptor(mf_gr_, granule, p_.mf_gr.ampa);
  add_receptor(mf_gr_, granule, p_.mf_gr.nmda);
  add_receptor(go_gr_, granule, p_.go_gr.gaba);
  add_receptor(gr_go_, golgi, p_.gr_go.ampa);
  add_receptor(gr_go_, golgi, p_.gr_go.nmda);
  add_receptor(gr_pc_, purkinje, p_.gr_pc.ampa);
  add_receptor(bc_pc_, purkinje, p_.bc_pc.gaba);
  add_receptor(io_pc_, purkinje, p_.io_pc.ampa);
  add_receptor(gr_bc_, basket, p_.gr_bc.ampa);
  add_receptor(mf_cn_, nucleus, p_.mf_cn.ampa);
  add_receptor(mf_cn_, nucleus, p_.mf_cn.nmda);
  add_receptor(pc_cn_, nucleus, p_.pc_cn.gaba);
  add_receptor(us_io_, olive, p_.us_io.ampa);
  add_receptor(cn_io_, olive, p_.cn_io.gaba);
  wire_granular_layer(seed);
  wire_output_circuit();
}

void DoublePrecisionNetwork::add_receptor(Port& port, model::CellKind kind,
                                          const model::Receptor& receptor) {
  port.emplace_back(cells_[index(kind)].front().conductances.size(), receptor.g_max);
  for (Neuron& neuron : cells_[index(kind)]) {
    neuron.conductances.push_back({0, receptor.tau, receptor.v_reversal});
  }
}

void DoublePrecisionNetwork::add_receptor(Port& port, model::CellKind kind,
                                          const model::DualReceptor& r) {
  add_receptor(port, kind, model::Receptor{r.g_max * r.amplitude_fast, r.v_reversal, r.tau_fast});
  add_receptor(port, kind, model::Receptor{r.g_max * r.amplitude_slow, r.v_reversal, r.tau_slow});
}

void DoublePrecisionNetwork::wire_granular_layer(model::Seed seed) {
  const auto size = static_cast<std::size_t>(p_.ring.cluster_size);
  const model::GolgiContacts contacts = model::draw_golgi_contacts(p_, seed);
  for (std::size_t cell = 0; cell < granule_history_.size(); ++cell) {
    for (const std::size_t source : contacts[cell / size]) {
      synapses_.push_back({golgi, source, granule, cell, &go_gr_, &p_.go_gr.weight});
    }
  }
  const std::size_t bundle = p_.gr_go.wiring == model::FibreWiring::cell ? 1 : size;
  model::for_each_fibre_contact(p_, seed, [&](std::size_t source, int offset) {
    for (std::size_t cell = source * bundle; cell < (source + 1) * bundle; ++cell) {
      const std::size_t target = wrapped(cell / size, offset, p_.ring.clusters);
      synapses_.push_back({granule, cell, golgi, target, &gr_go_, &p_.gr_go.weight});
    }
  });
}

void DoublePrecisionNetwork::wire_output_circuit() {
  const auto size = static_cast<std::size_t>(p_.ring.cluster_size);
  const std::size_t count = cells_[index(purkinje)].size();
  for (std::size_t target = 0; target < count; ++target) {
    const std::size_t centre = target * static_cast<std::size_t>(p_.ring.clusters) / count;
    for (int offset = -p_.gr_pc.reach; offset < p_.gr_pc.reach; ++offset) {
      const std::size_t cluster = wrapped(centre, offset, p_.ring.clusters);
      for (std::size_t cell = cluster * size; cell < (cluster + 1) * size; ++cell) {
        plastic_.push_back({cell, target, 1});
        synapses_.push_back({granule, cell, basket, target, &gr_bc_, &p_.gr_bc.weight});
      }
    }
    for (int offset = -p_.bc_pc.reach; offset <= p_.bc_pc.reach; ++offset) {
      const std::size_t source = wrapped(target, offset, p_.ring.purkinje_cells);
      synapses_.push_back({basket, source, purkinje, target, &bc_pc_, &p_.bc_pc.weight});
    }
    synapses_.push_back({olive, 0, purkinje, target, &io_pc_, &p_.io_pc.weight});
    synapses_.push_back({purkinje, target, nucleus, 0, &pc_cn_, &p_.pc_cn.weight});
  }
  synapses_.push_back({nucleus, 0, olive, 0, &cn_io_, &p_.cn_io.weight});
}

void DoublePrecisionNetwork::open(model::CellKind kind, std::size_t cell, const Port& port,
                                  double weight) {
  for (const auto& [conductance, g_max] : port) {
    cells_[index(kind)][cell].conductances[conductance].g += g_max * weight;
  }
}

void DoublePrecisionNetwork::advance(Neuron& neuron) const {
  const model::Cell& cell = neuron.cell;
  // C dv/dt = pull - total * v, at the step's start and at its end.
  std::array total{cell.g_leak, cell.g_leak};
  std::array<double, 2> pull{};
  pull.fill(cell.g_leak * cell.v_leak + cell.i_ext);
  for (Conductance& conductance : neuron.conductances) {
    for (std::size_t end = 0; end < 2; ++end) {
      if (end == 1) conductance.g *= std::exp(-1 / conductance.tau);
      total[end] += conductance.g;
      pull[end] += conductance.g * conductance.reversal;
    }
  }

  if (p_.integrator == model::Integrator::heun) {
    const double first = (pull[0] - total[0] * neuron.v) / cell.capacitance;
    const double second = (pull[1] - total[1] * (neuron.v + first)) / cell.capacitance;
    neuron.v += (first + second) / 2;
  } else {
    const double target = (pull[0] + pull[1]) / (total[0] + total[1]);
    neuron.v =
        target + (neuron.v - target) * std::exp(-(total[0] + total[1]) / 2 / cell.capacitance);
  }
}

void DoublePrecisionNetwork::advance_olive() {
  Neuron& neuron = cells_[index(olive)][0];
  const Neuron before = neuron;
  advance(neuron);
  const auto outward = [&](const Port& port) {
    const Conductance& after = neuron.conductances[port[0].first];
    const double mean_g = (before.conductances[port[0].first].g + after.g) / 2;
    return mean_g * ((before.v + neuron.v) / 2 - after.reversal);
  };
  olive_excitation = -outward(us_io_);
  olive_inhibition = outward(cn_io_);
}

void DoublePrecisionNetwork::step(const Spikes& spikes) {
  const model::Moment moment = model::moment_of(p_, now_);
  if (moment.time == 0) {
    p_ = protocol_.phase_of(moment.trial).values;
    mossy_input_ = model::MossyInput(p_, seed_);
    input_ = model::ReadoutInput(protocol_.stimuli_in(moment.trial, seed_), p_.mf_cn.fibres, seed_);
  }
  deliver(last_spikes_);
  const std::vector<int> mossy = mossy_counts(mossy_input_, p_, now_);
  for (std::size_t cell = 0; cell < mossy.size(); ++cell) {
    open(granule, cell, mf_gr_, mossy[cell] * p_.mf_gr.weight);
  }
  excite_nucleus(moment);
  open(olive, 0, us_io_, input_.puff_count(now_, moment) * p_.us_io.weight);

  advance_olive();
  for (std::size_t kind = 0; kind < kinds; ++kind) {
    for (std::size_t cell = 0; cell < cells_[kind].size(); ++cell) {
      Neuron& neuron = cells_[kind][cell];
      if (kind != index(olive)) advance(neuron);
      if (spikes[kind][cell]) neuron.conductances[0].g = neuron.cell.g_ahp;
    }
  }

  last_spikes_ = spikes;
  carried_ = plastic_;
  for (const bool fired : spikes[index(purkinje)]) {
    if (fired) purkinje_history_.push_back(now_);
  }
  if (spikes[index(nucleus)][0]) nucleus_history_.push_back(now_);
  learn(spikes);
  ++now_;
}

/// A projection's weight is that of the step in which the spikes act.
void DoublePrecisionNetwork::deliver(const Spikes& spikes) {
  if (now_ == 0) return;
  for (const Synapse& synapse : synapses_) {
    if (spikes[index(synapse.from)][synapse.source]) {
      open(synapse.to, synapse.target, *synapse.port, *synapse.weight);
    }
  }
  for (const PlasticSynapse& synapse : carried_) {
    if (spikes[index(granule)][synapse.granule])
      open(purkinje, synapse.purkinje, gr_pc_, synapse.weight * p_.gr_pc.weight);
  }
}

void DoublePrecisionNetwork::excite_nucleus(model::Moment moment) {
  std::vector<std::uint32_t> fibres;
  input_.nucleus_fibres(now_, moment, input_.nucleus_count(now_, moment), fibres);
  for (const std::uint32_t fibre : fibres)
    open(nucleus, 0, mf_cn_, nucleus_weights_.at(fibre) * p_.mf_cn.weight);
  if (p_.pc_cn.weight == 0) return;

  const model::NucleusPlasticity& rule = p_.nucleus_plasticity;
  double recent = 0;
  for (const std::int64_t time : purkinje_history_)
    recent += std::exp(-static_cast<double>(now_ - 1 - time) / rule.inhibition_tau);
  const double rate =
      1000 * (1 - std::exp(-1 / rule.inhibition_tau)) * recent / p_.ring.purkinje_cells;
  const double inhibition = std::min(rate / rule.full_inhibition, 1.0);
  for (const std::uint32_t fibre : fibres) {
    double& weight = nucleus_weights_[fibre];
    weight += rule.ltp_rate * (1 - inhibition) - rule.ltd_rate * inhibition;
    weight = std::min(std::max(weight, 0.0), rule.ceiling);
  }
}

/// In closed form: each spike since the tone's onset, less a step up to the resting rate then.
double DoublePrecisionNetwork::eyelid() const {
  const model::Moment moment = model::moment_of(p_, now_ - 1);
  if (moment.trial < 0) return 0;
  const std::int64_t onset = now_ - 1 - moment.time;
  const std::int64_t rest = std::min<std::int64_t>(500, onset);
  const auto left_after = [&](std::int64_t steps) {
    return std::exp(-static_cast<double>(steps) / p_.eyelid.tau);
  };
  double rate = 0;
  for (const std::int64_t time : nucleus_history_) {
    if (time >= onset) {
      rate += 1000 * (left_after(now_ - 1 - time) - left_after(now_ - time));
    } else if (time >= onset - rest) {
      rate -= 1000 / static_cast<double>(rest) * (1 - left_after(now_ - onset));
    }
  }
  return std::clamp(p_.eyelid.gain * rate, 0.0, 1.0);
}

/// W where it is positive, summed over spikes whose lag is sign * (now - their time).
double DoublePrecisionNetwork::window_sum(const std::vector<std::int64_t>& spikes, int sign) const {
  const model::Plasticity& rule = p_.plasticity;
  double sum = 0;
  for (const std::int64_t time : spikes) {
    const double distance = sign * static_cast<double>(now_ - time) - rule.window_peak;
    const double bell = std::exp(-distance * distance / (rule.window_width * rule.window_width));
    sum += std::max(0.0, rule.window_offset + rule.window_height * bell);
  }
  return sum;
}

void DoublePrecisionNetwork::learn(const Spikes& spikes) {
  const std::vector<bool>& fired = spikes[index(granule)];
  for (std::size_t cell = 0; cell < fired.size(); ++cell) {
    if (fired[cell]) granule_history_[cell].push_back(now_);
  }
  const bool climbing = spikes[index(olive)][0];
  const double after_olive = window_sum(olive_history_, -1);
  for (auto& [cell, target, weight] : plastic_) {
    if (p_.plasticity.rule == model::Rule::additive) {
      if (fired[cell]) weight += p_.plasticity.ltp_rate - p_.plasticity.ltd_rate * after_olive;
      weight = std::clamp(weight, 0.0, p_.plasticity.ceiling);
      if (climbing) weight -= p_.plasticity.ltd_rate * window_sum(granule_history_[cell], 1);
    } else if (climbing) {
      weight *= 1 - p_.plasticity.ltd_rate * window_sum(granule_history_[cell], 1);
    } else if (fired[cell] && after_olive > 0) {
      weight *= 1 - p_.plasticity.ltd_rate * after_olive;
    } else if (fired[cell]) {
      weight += p_.plasticity.ltp_rate * (1 - weight);
    }
    weight = std::max(0.0, weight);
  }
  if (climbing) olive_history_.push_back(now_);
}

}  // namespace blinksweep::testing
