#include "blinksweep/model/random.hpp"

#include <Random123/threefry.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/common/random.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// Threefry only adds, rotates and xors, so the compiler runs a counter in each vector lane. Each
/// round waits for the last, so several batches side by side take little longer than one.
template <std::uint32_t batches>
HWY_INLINE void fill_together(const threefry4x32_key_t key, threefry4x32_ctr_t& first,
                              std::uint32_t*& next) {
  constexpr std::uint32_t counters = RandomSource::batch / 4;
  const auto [base, place, step, unused] = first.v;
  std::uint32_t* const HWY_RESTRICT words = next;
  for (std::uint32_t lane = 0; lane < counters; ++lane) {
    HWY_UNROLL(4)
    for (std::uint32_t batch = 0; batch < batches; ++batch) {
      const threefry4x32_ctr_t counter{{base + batch * counters + lane, place, step, 0}};
      const threefry4x32_ctr_t drawn = threefry4x32(counter, key);
      HWY_UNROLL(4)
      for (std::size_t part = 0; part < 4; ++part) {
        words[batch * RandomSource::batch + part * counters + lane] = drawn.v[part];
      }
    }
  }
  first.v[0] += batches * counters;
  next += batches * RandomSource::batch;
}

HWY_FLATTEN void fill_batches(threefry4x32_key_t key, threefry4x32_ctr_t first, std::size_t batches,
                              std::uint32_t* words) {
  for (; batches >= 4; batches -= 4) fill_together<4>(key, first, words);
  if (batches >= 2) fill_together<2>(key, first, words);
  if (batches % 2 == 1) fill_together<1>(key, first, words);
}

HWY_FLATTEN void fill_first_words(threefry4x32_key_t key, std::uint32_t place,
                                  std::uint32_t first_step, std::uint32_t* HWY_RESTRICT words) {
  for (std::uint32_t lane = 0; lane < RandomSource::batch; ++lane) {
    const threefry4x32_ctr_t counter{{0, place, first_step + lane, 0}};
    words[lane] = threefry4x32(counter, key).v[0];
  }
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::model {
namespace {

HWY_EXPORT(fill_batches);
HWY_EXPORT(fill_first_words);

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

void RandomSource::first_words(std::uint32_t place, std::uint32_t first_step,
                               std::span<std::uint32_t, batch> words) const {
  HWY_DYNAMIC_DISPATCH(fill_first_words)(key_of(seed_, purpose_), place, first_step, words.data());
}

std::uint32_t RandomSource::word(std::uint32_t place, std::uint32_t step) const {
  const threefry4x32_ctr_t counter{{0, place, step, 0}};
  return threefry4x32(counter, key_of(seed_, purpose_)).v[0];
}

}  // namespace blinksweep::model
#endif
