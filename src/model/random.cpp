#include "blinksweep/model/random.hpp"

#include <Random123/threefry.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/random.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// Threefry only adds, rotates and xors, so the compiler runs a counter in each vector lane.
HWY_FLATTEN void fill_batches(threefry4x32_key_t key, threefry4x32_ctr_t first, std::size_t batches,
                              std::uint32_t* HWY_RESTRICT words) {
  constexpr std::uint32_t counters = RandomSource::batch / 4;
  const std::uint32_t place = first.v[1];
  const std::uint32_t step = first.v[2];
  for (std::uint32_t batch = 0; batch < batches; ++batch, words += RandomSource::batch) {
    const std::uint32_t base = first.v[0] + batch * counters;
    for (std::uint32_t lane = 0; lane < counters; ++lane) {
      const threefry4x32_ctr_t counter{{base + lane, place, step, 0}};
      const threefry4x32_ctr_t drawn = threefry4x32(counter, key);
      words[lane] = drawn.v[0];
      words[lane + counters] = drawn.v[1];
      words[lane + 2 * counters] = drawn.v[2];
      words[lane + 3 * counters] = drawn.v[3];
    }
  }
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {
namespace {

HWY_EXPORT(fill_batches);

threefry4x32_key_t key_of(Seed seed, Purpose purpose) {
  return {{static_cast<std::uint32_t>(seed.value), static_cast<std::uint32_t>(seed.value >> 32U),
           seed.realization, static_cast<std::uint32_t>(purpose)}};
}

}  // namespace

void RandomSource::fill(std::uint32_t place, std::uint32_t step, std::size_t first_batch,
                        std::span<std::uint32_t> words) const {
  const threefry4x32_ctr_t first{
      {static_cast<std::uint32_t>(first_batch * batch / 4), place, step}};
  const auto kernel = HWY_DYNAMIC_DISPATCH(fill_batches);
  kernel(key_of(seed_, purpose_), first, words.size() / batch, words.data());
}

std::vector<std::uint32_t> RandomSource::words(std::uint32_t place, std::uint32_t step,
                                               std::size_t count) const {
  std::vector<std::uint32_t> drawn(whole_batches(count));
  fill(place, step, 0, drawn);
  drawn.resize(count);
  return drawn;
}

std::uint32_t RandomSource::word(std::uint32_t place, std::uint32_t step) const {
  const threefry4x32_ctr_t counter{{0, place, step, 0}};
  return threefry4x32(counter, key_of(seed_, purpose_)).v[0];
}

}  // namespace blinksweep::model
#endif
