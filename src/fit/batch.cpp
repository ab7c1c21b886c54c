#include "fit/batch.hpp"

#include <span>
#include <string>

#include "blinksweep/model/protocol_parameters.hpp"

namespace blinksweep::fit {

Batch::Batch(std::uint64_t seed, std::size_t realizations, const model::Parameters& example)
    : design_{.seed = seed, .realizations = realizations, .base = example} {
  for (const model::ParameterKey& info : model::every_parameter(example))
    design_.axes.push_back({info});
}

void Batch::add(const model::Parameters& parameters, std::size_t realization) {
  const auto [entry, fresh] = points_.emplace(model::values_of(parameters), design_.points());
  if (fresh) design_.rows.push_back(entry->first);
  tasks_.insert(design_.task(entry->second, realization));
}

std::vector<double> Batch::packed() const {
  const model::Parameters& example = design_.base;
  std::vector<std::uint64_t> head{design_.seed >> 32U, design_.seed & UINT32_MAX,
                                  design_.realizations, example.isi_cycle.size(),
                                  example.protocol.size()};
  for (const model::PhaseChanges& phase : example.protocol)
    head.push_back(model::cycle_in(phase, example).size());
  std::vector<double> numbers(head.begin(), head.end());
  for (const auto& row : design_.rows) numbers.insert(numbers.end(), row.begin(), row.end());
  return numbers;
}

design::Design Batch::unpack(const std::vector<double>& packed) {
  std::size_t next = 0;
  const auto take = [&] { return static_cast<std::uint64_t>(packed.at(next++)); };
  const std::uint64_t upper_half = take();
  const std::uint64_t seed = upper_half << 32U | take();
  const std::size_t realizations = take();
  model::Parameters example;
  example.isi_cycle.resize(take());
  example.protocol.resize(take());
  for (model::PhaseChanges& phase : example.protocol) {
    phase.name = std::to_string(next);  // a simulation needs no names
    phase.isi_cycle.resize(take());
    if (phase.isi_cycle.empty()) phase.values[&model::isi_row()] = 0;
  }

  design::Design design = Batch(seed, realizations, example).design();
  for (; next < packed.size(); next += design.axes.size()) {
    const auto row = std::span(packed).subspan(next, design.axes.size());
    design.rows.emplace_back(row.begin(), row.end());
  }
  return design;
}

}  // namespace blinksweep::fit
