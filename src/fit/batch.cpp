#include "fit/batch.hpp"

#include <span>

namespace blinksweep::fit {
namespace {

constexpr std::size_t head_size = 3;  // the seed's halves, and the realizations

}  // namespace

Batch::Batch(std::uint64_t seed, std::size_t realizations)
    : design_{.seed = seed, .realizations = realizations} {
  for (const model::ParameterInfo& info : model::parameter_table()) design_.axes.push_back({&info});
}

void Batch::add(const model::Parameters& parameters, std::size_t realization) {
  const auto [entry, fresh] = points_.emplace(model::values_of(parameters), design_.points());
  if (fresh) design_.rows.push_back(entry->first);
  tasks_.insert(design_.task(entry->second, realization));
}

std::vector<double> Batch::packed() const {
  std::vector<double> numbers{static_cast<double>(design_.seed >> 32U),
                              static_cast<double>(design_.seed & UINT32_MAX),
                              static_cast<double>(design_.realizations)};
  for (const auto& row : design_.rows) numbers.insert(numbers.end(), row.begin(), row.end());
  return numbers;
}

design::Design Batch::unpack(const std::vector<double>& packed) {
  const auto whole = [&](std::size_t i) { return static_cast<std::uint64_t>(packed.at(i)); };
  design::Design design = Batch(whole(0) << 32U | whole(1), whole(2)).design();
  for (std::size_t first = head_size; first < packed.size(); first += design.axes.size()) {
    const auto row = std::span(packed).subspan(first, design.axes.size());
    design.rows.emplace_back(row.begin(), row.end());
  }
  return design;
}

}  // namespace blinksweep::fit
