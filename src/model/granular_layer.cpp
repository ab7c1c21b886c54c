#include "model/granular_layer.hpp"

#include <algorithm>
#include <numeric>

namespace blinksweep::model {
namespace {

constexpr std::size_t block_width = GranuleLayout::block_width;

Population make_golgi_cells(const Parameters& parameters, Seed seed) {
  const Membrane membrane(parameters.go, parameters);
  const auto& fibres = parameters.gr_go;
  const auto nmda = membrane.channels(fibres.weight, fibres.nmda);
  return {membrane,
          {{0, membrane.channel(fibres.weight, fibres.ampa)}, {0, nmda[0]}, {0, nmda[1]}},
          initial_potentials(parameters.go, CellKind::golgi, granule_layout(parameters).clusters,
                             parameters, seed)};
}

bool any(const std::vector<std::uint8_t>& flags) {
  return std::find(flags.begin(), flags.end(), 1) != flags.end();
}

}  // namespace

GranularLayer::GranularLayer(const Parameters& parameters, Seed seed, const ExternalInput& input,
                             const std::vector<float>& recent_rates, std::size_t threads)
    : layout_(granule_layout(parameters)),
      gaps_(layout_.blocks(), threads),
      input_(input),
      granules_(parameters, seed, input.scratch_size(), gaps_),
      golgi_(make_golgi_cells(parameters, seed)),
      fibres_(layout_, recent_rates, gaps_),
      excitation_(parameters, seed),
      inhibition_(layout_, draw_golgi_contacts(parameters, seed)),
      segments_(parameters),
      golgi_spikes_(layout_.blocks() * block_width + gaps_.total()),
      depressions_(golgi_spikes_.size()) {
  for (Results& side : results_) {
    side.cluster_counts.resize(layout_.tiles() * row_width);
    side.golgi_fired.resize(layout_.blocks() * GranuleLayout::tiles_per_block);
    side.segments.resize(segments_.size());
    side.recent_ltd.resize(layout_.blocks());
    side.granules_diverged.resize(layout_.blocks());
    side.golgi_diverged.resize(layout_.blocks());
  }
}

GranularLayer::Workspace GranularLayer::make_workspace() const {
  Workspace workspace;
  workspace.words.resize(input_.scratch_size());
  workspace.rates.resize(layout_.rows_in(0) * row_width);
  return workspace;
}

BlockSpikes GranularLayer::spikes_of(std::size_t block, const Step& step) {
  return {block, layout_.tiles_in(block), layout_.cluster_size,
          fibres_.fired(block, step.number).data(),
          &results_[step.side()].cluster_counts[block * block_width]};
}

void GranularLayer::prefetch_neighbours(Blocks blocks, const Step& step) const {
  for (const std::size_t block : blocks) {
    inhibition_.prefetch(block, results_[1 - step.side()].golgi_fired);
    excitation_.prefetch(block, 1 - step.side());
  }
}

void GranularLayer::update_golgi(Blocks blocks, const Step& step) {
  for (const std::size_t block : blocks) {
    excitation_.collect(block, 1 - step.side(), &golgi_.input(0, block * block_width),
                        golgi_.row_stride());
  }
  Results& results = results_[step.side()];
  for (const std::size_t block : blocks) {
    const std::size_t first_row = block * GranuleLayout::tiles_per_block;
    const auto fired = std::span(results.golgi_fired).subspan(first_row, layout_.tiles_in(block));
    if (!golgi_.advance(first_row, fired)) results.golgi_diverged[block] = 1;
  }
}

void GranularLayer::inhibit(Blocks blocks, const Step& step) {
  for (const std::size_t block : blocks) {
    inhibition_.collect(
        block, results_[1 - step.side()].golgi_fired,
        std::span(golgi_spikes_).subspan(scratch_index(block)).first<block_width>());
  }
}

void GranularLayer::add_input(std::size_t block, const Step& step, Workspace& workspace) {
  fibres_.prefetch_fired(block, step.number);
  granules_.excite(block, step.number,
                   input_.granule_events(block, step.number, step.moment, workspace.words));
}

void GranularLayer::update_granules(std::size_t block, const Step& step) {
  if (!granules_.advance(step.number, &golgi_spikes_[scratch_index(block)],
                         spikes_of(block, step))) {
    results_[step.side()].granules_diverged[block] = 1;
  }
}

void GranularLayer::apply_plasticity(Blocks blocks, const Step& step, Workspace& workspace) {
  for (const std::size_t block : blocks) {
    fibres_.transmit(spikes_of(block, step), step.action, &depressions_[scratch_index(block)]);
    if (step.action.kind == PlasticityAction::Kind::depress_recent) {
      results_[step.side()].recent_ltd[block] =
          fibres_.depress_recent(block, step.number, workspace.rates.data());
    }
  }
}

void GranularLayer::deliver(Blocks blocks, const Step& step) {
  for (const std::size_t block : blocks) {
    const BlockSpikes spikes = spikes_of(block, step);
    excitation_.send(spikes, step.side());
    segments_.sum_block(block, spikes.cluster_counts, &depressions_[scratch_index(block)],
                        results_[step.side()].segments);
  }
}

std::optional<CellKind> GranularLayer::gather(const Step& step, StepReport& report,
                                              std::span<FibreVolley> heard) {
  const Results& results = results_[step.side()];
  const FibreVolley volley = segments_.sum_windows(results.segments, heard);
  report.granule = fibres_.all_fired(step.number);
  report.golgi = std::span(results.golgi_fired).first(layout_.tiles());
  report.cluster_spikes = std::span(results.cluster_counts).first(layout_.clusters);
  report.granule_spikes = volley.spikes;
  report.carried_weight = volley.weight();

  report.ltd = report.ltp = 0;
  switch (step.action.kind) {
    case PlasticityAction::Kind::potentiate:
      report.ltp = step.action.rate * volley.lost_weight();
      break;
    case PlasticityAction::Kind::depress_firing:
      report.ltd = -step.action.rate * volley.weight();
      break;
    case PlasticityAction::Kind::depress_recent:
      report.ltd = std::accumulate(results.recent_ltd.begin(), results.recent_ltd.end(), 0.0);
      break;
  }

  if (any(results.granules_diverged)) return CellKind::granule;
  if (any(results.golgi_diverged)) return CellKind::golgi;
  return std::nullopt;
}

}  // namespace blinksweep::model
