#include "results/phase_datasets.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "blinksweep/model/protocol.hpp"
#include "blinksweep/model/protocol_parameters.hpp"

namespace blinksweep::results {

void write_phases(const store::File& file, const design::Design& design) {
  static_assert(model::most_phases <= INT8_MAX);
  std::vector<std::int8_t> row(file.dataset("trial").shape().at(0));
  const store::Dataset numbers =
      file.create("phase", store::Element::int8, {design.points(), row.size()});
  numbers.label("", "each trial's place in phase_name; -1 past the point's last trial", file,
                {"point", "trial"});

  std::vector<std::string> names;
  for (std::size_t point = 0; point < design.points(); ++point) {
    const model::Protocol protocol(design.parameters(point));
    std::ranges::fill(row, -1);
    std::int8_t number = 0;
    for (const model::Phase& phase : protocol.named_phases()) {
      if (number == std::ssize(names)) names.push_back(phase.name);
      std::fill_n(row.begin() + phase.trials.first, phase.trials.count, number++);
    }
    numbers.write<std::int8_t>(row, {point});
  }
  file.put_texts("phase_name", names).make_dimension("", "the protocol's phases, in order");
}

}  // namespace blinksweep::results
