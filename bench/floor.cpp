// The least that a step could cost: one pass that reads and writes four floats for each cell.
// Usage: floor CELLS. Prints the best of seven rounds, in microseconds a pass.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <vector>

#include "blinksweep/support/stopwatch.hpp"

namespace {

[[gnu::noinline]] void pass(float* __restrict a, float* __restrict b, float* __restrict c,
                            float* __restrict d, std::size_t cells) {
  for (std::size_t i = 0; i < cells; ++i) {
    a[i] += 1;
    b[i] += 1;
    c[i] += 1;
    d[i] += 1;
  }
}

}  // namespace

int main(int argc, char** argv) {
  constexpr std::size_t page = 1024;  // floats
  const std::size_t cells = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 51200;
  // Each array starts a quarter of a page and a line after the last, in other cache sets.
  const std::size_t stride = (cells + page - 1) / page * page + page / 4 + 16;
  std::vector<float> storage(4 * stride + page);
  void* start = storage.data();
  std::size_t room = storage.size() * sizeof(float);
  auto* const first = static_cast<float*>(std::align(page * sizeof(float), 1, start, room));

  const std::size_t passes = 1 + 1'000'000'000 / std::max(cells, page);
  double best = HUGE_VAL;
  for (int round = 0; round < 7; ++round) {
    const blinksweep::Stopwatch clock;
    for (std::size_t i = 0; i < passes; ++i) {
      pass(first, first + stride, first + 2 * stride, first + 3 * stride, cells);
    }
    best = std::min(best, clock.seconds() / static_cast<double>(passes));
  }
  std::cout << best * 1e6 << '\n';
  return first[0] > 0 ? 0 : 1;
}
