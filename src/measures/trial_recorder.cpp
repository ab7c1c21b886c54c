#include "blinksweep/measures/trial_recorder.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "blinksweep/measures/smoothing.hpp"
#include "measures/conductance_factors.hpp"

namespace blinksweep::measures {
namespace {

using model::CellKind;

const SpikeTrain& train_of(const SpikeRecorder& trial, CellKind kind) {
  return trial.trains.at(static_cast<std::size_t>(kind));
}

std::size_t time_in_trial(double time) {
  return static_cast<std::size_t>(time) % model::trial_length;
}

/// Spikes a second in each step, each counted `weight(cell)` times.
template <class Weight>
Series rate_by_step(const SpikeTrain& train, Weight&& weight) {
  Series rate(model::trial_length);
  for (std::size_t i = 0; i < train.cells.size(); ++i) {
    rate[time_in_trial(train.times[i])] += weight(train.cells[i]) * model::steps_per_second;
  }
  return rate;
}

void append(Series& all, const Series& more) { all.insert(all.end(), more.begin(), more.end()); }

void describe_activation(const TraceContext& context, const SpikeTrain& granule,
                         TrialActivity& activity) {
  const auto size = static_cast<std::size_t>(context.parameters.ring.cluster_size);
  const auto width = static_cast<std::size_t>(context.parameters.measure.activation_bin);
  const std::size_t bins = model::trial_length / width;
  std::array<Series, 3> active{Series(bins), Series(bins), Series(bins)};  // all, well, ill
  Series spikes(bins);
  std::vector<std::size_t> last_bin(context.matching.size() * size, bins);
  for (std::size_t i = 0; i < granule.cells.size(); ++i) {
    const std::size_t bin = time_in_trial(granule.times[i]) / width;
    ++spikes[bin];
    if (std::exchange(last_bin[granule.cells[i]], bin) == bin) continue;
    const float index = context.matching[granule.cells[i] / size];
    ++active[0][bin];
    if (!std::isnan(index)) ++active[index > 0 ? 1 : 2][bin];
  }

  const Moments matching = moments_of(context.matching);
  const std::array clusters{static_cast<double>(context.matching.size()), matching.positive,
                            matching.count - matching.positive};
  for (std::size_t group = 0; group < active.size(); ++group) {
    for (const double cells : active[group]) {
      activity.activation.push_back(ratio(cells, clusters[group] * static_cast<double>(size)));
    }
  }
  for (std::size_t bin = 0; bin < bins; ++bin) {
    const double seconds = static_cast<double>(width) / model::steps_per_second;
    activity.active_cell_rate.push_back(ratio(spikes[bin], active[0][bin] * seconds));
  }
}

void describe_examples(const TraceContext& context, const SpikeRecorder& trial,
                       const GaussianKernel& kernel, TrialActivity& activity) {
  const model::Parameters& parameters = context.parameters;
  const auto size = static_cast<std::uint64_t>(parameters.ring.cluster_size);
  const ConductanceFactors factors(parameters);
  const Series mossy = bin_means(factors.mossy_term, parameters.measure.activation_bin);

  for (const std::uint64_t cluster : context.examples) {
    const auto share_of_cluster = [&](std::uint64_t cell) {
      return cell / size == cluster ? 1.0 / static_cast<double>(size) : 0.0;
    };
    append(activity.example_rate,
           kernel.smooth(rate_by_step(train_of(trial, CellKind::granule), share_of_cluster)));

    const auto& contacts = context.contacts[cluster];
    const auto contacts_from = [&](std::uint64_t cell) {
      return static_cast<double>(std::ranges::count(contacts, cell));
    };
    const Series golgi = bin_means(rate_by_step(train_of(trial, CellKind::golgi), contacts_from),
                                   parameters.measure.activation_bin);
    for (std::size_t bin = 0; bin < golgi.size(); ++bin) {
      activity.example_golgi_rate.push_back(
          ratio(golgi[bin], static_cast<double>(contacts.size())));
      activity.example_conductance.push_back(mossy[bin] - factors.golgi * golgi[bin]);
    }
  }
}

Series weight_distribution(const SpikeTrain& granule, std::size_t bin_width, float highest,
                           const std::vector<std::vector<float>>& weights) {
  Series shares(weights.size() * weight_bins);
  Series spikes(weights.size());
  for (std::size_t i = 0; i < granule.cells.size(); ++i) {
    const std::size_t bin = time_in_trial(granule.times[i]) / bin_width;
    if (bin >= weights.size()) break;
    const auto level =
        static_cast<std::size_t>(weights[bin][granule.cells[i]] / highest * weight_bins);
    ++shares[bin * weight_bins + std::min(level, weight_bins - 1)];
    ++spikes[bin];
  }
  for (std::size_t i = 0; i < shares.size(); ++i)
    shares[i] = ratio(shares[i], spikes[i / weight_bins]);
  return shares;
}

}  // namespace

SpikeRecorder::SpikeRecorder(const model::Parameters& parameters)
    : layout_(model::granule_layout(parameters)) {}

void SpikeRecorder::on_step(const model::StepReport& report) {
  eyelid.push_back(report.eyelid);
  const model::RowBits nucleus = report.nucleus ? 1 : 0;
  const model::RowBits olive = report.olive ? 1 : 0;
  const std::vector<model::RowBits> granules = report.granule.rows();
  const std::array<std::span<const model::RowBits>, population_names.size()> fired{
      granules, report.golgi, report.purkinje, report.basket, {&nucleus, 1}, {&olive, 1}};
  const double time =
      std::max(0, report.moment.trial) * double{model::trial_length} + report.moment.time;

  for (std::size_t kind = 0; kind < fired.size(); ++kind) {
    SpikeTrain& train = trains[kind];
    const bool granule = static_cast<CellKind>(kind) == CellKind::granule;
    model::for_each_bit(fired[kind], [&](std::size_t bit) {
      train.cells.push_back(granule ? layout_.cell_at(bit) : bit);
    });
    std::sort(train.cells.begin() + std::ssize(train.times), train.cells.end());
    train.times.resize(train.cells.size(), time);
  }
}

std::vector<std::uint64_t> example_clusters(std::span<const float> matching) {
  std::vector<std::uint64_t> examples;
  for (const bool well : {true, false}) {
    std::vector<std::uint64_t> group;
    for (std::size_t cluster = 0; cluster < matching.size(); ++cluster) {
      if (well ? matching[cluster] > 0 : matching[cluster] <= 0) group.push_back(cluster);
    }
    std::ranges::stable_sort(group, [&](std::uint64_t a, std::uint64_t b) {
      return std::abs(matching[a]) > std::abs(matching[b]);
    });
    const std::size_t count = std::min<std::size_t>(group.size(), well ? 6 : 4);
    for (std::size_t i = 0; i < count; ++i) examples.push_back(group[i * group.size() / count]);
  }
  return examples;
}

std::vector<std::uint64_t> raster_cells(const model::Parameters& parameters, model::Seed seed) {
  std::vector<std::uint64_t> cells(static_cast<std::size_t>(model::granule_cells(parameters)));
  std::iota(cells.begin(), cells.end(), 0);
  const std::size_t count = std::min<std::size_t>(cells.size(), 1000);
  const auto words = model::RandomSource(seed, model::Purpose::trace_sample).words(0, 0, count);
  for (std::size_t i = 0; i < count; ++i) {
    const auto left = static_cast<std::uint32_t>(cells.size() - i);
    std::swap(cells[i], cells[i + model::to_index(words[i], left)]);
  }
  cells.resize(count);
  std::ranges::sort(cells);
  return cells;
}

TrialActivity analyse_trial(const TraceContext& context, const SpikeRecorder& trial,
                            const std::vector<std::vector<float>>& weights) {
  const model::Parameters& parameters = context.parameters;
  const GaussianKernel kernel(parameters.measure.kernel_width);
  const auto population_rate = [&](CellKind kind, double cells) {
    return kernel.smooth(rate_by_step(train_of(trial, kind), [&](auto) { return 1 / cells; }));
  };
  const SpikeTrain& granule = train_of(trial, CellKind::granule);

  TrialActivity activity;
  activity.gr_rate =
      population_rate(CellKind::granule, static_cast<double>(model::granule_cells(parameters)));
  activity.pc_rate = population_rate(CellKind::purkinje, parameters.ring.purkinje_cells);
  describe_activation(context, granule, activity);
  describe_examples(context, trial, kernel, activity);
  activity.weight_distribution = weight_distribution(
      granule, static_cast<std::size_t>(parameters.measure.bin_width),
      static_cast<float>(model::highest_weight(parameters.plasticity)), weights);
  return activity;
}

}  // namespace blinksweep::measures
