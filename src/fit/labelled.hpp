#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

#include "blinksweep/store/hdf5.hpp"

namespace blinksweep::fit {

inline constexpr std::size_t failure_length = 320;

/// A dimension that counts from 0.
inline void create_dimension(const store::Group& group, const std::string& name, std::size_t size,
                             const std::string& long_name) {
  std::vector<std::int64_t> numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  const store::Dataset scale = group.put(name, numbers);
  scale.make_scale();
  scale.describe("", long_name);
}

/// Gives a dataset what xarray needs. Its dimensions are datasets of `home`.
inline void label(const store::Dataset& dataset, const store::Group& home,
                  const std::vector<std::string>& dimensions, const std::string& long_name,
                  const std::string& units = "") {
  dataset.describe(units, long_name);
  for (unsigned i = 0; i < dimensions.size(); ++i)
    dataset.attach_scale(i, home.dataset(dimensions[i]));
}

}  // namespace blinksweep::fit
