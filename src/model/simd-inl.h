// Vector helpers, compiled once for each instruction set.

#if defined(BLINKSWEEP_SIMD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BLINKSWEEP_SIMD_INL_H
#undef BLINKSWEEP_SIMD_INL_H
#else
#define BLINKSWEEP_SIMD_INL_H
#endif

#include <hwy/highway.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "blinksweep/model/layout.hpp"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

static_assert(std::endian::native == std::endian::little, "masks are copied to and from integers");

inline constexpr hn::CappedTag<float, row_width> floats;
inline constexpr hn::RebindToSigned<decltype(floats)> ints;
using Floats = hn::Vec<decltype(floats)>;
using Ints = hn::Vec<decltype(ints)>;
using Flags = hn::Mask<decltype(floats)>;

inline constexpr std::size_t lanes = hn::MaxLanes(floats);
/// A row is one vector with AVX-512, and two with AVX2.
inline constexpr std::size_t parts_per_row = row_width / lanes;

HWY_INLINE Floats all(float value) { return hn::Set(floats, value); }

/// a * b + c with one rounding on every processor, so that they all give the same bits.
HWY_INLINE Floats fused(Floats a, Floats b, Floats c) {
#if HWY_NATIVE_FMA
  return hn::MulAdd(a, b, c);
#else
  std::array<std::array<float, lanes>, 3> terms{};
  hn::StoreU(a, floats, terms[0].data());
  hn::StoreU(b, floats, terms[1].data());
  hn::StoreU(c, floats, terms[2].data());
  for (std::size_t i = 0; i < lanes; ++i) {
    terms[2][i] = std::fma(terms[0][i], terms[1][i], terms[2][i]);
  }
  return hn::LoadU(floats, terms[2].data());
#endif
}

/// c - a * b, likewise.
HWY_INLINE Floats fused_negative(Floats a, Floats b, Floats c) {
#if HWY_NATIVE_FMA
  return hn::NegMulAdd(a, b, c);
#else
  return fused(hn::Neg(a), b, c);
#endif
}

HWY_INLINE unsigned bits_of(Flags flags) {
  std::uint64_t bits = 0;
  hn::StoreMaskBits(floats, flags, reinterpret_cast<std::uint8_t*>(&bits));
  return static_cast<unsigned>(bits);
}

/// The flags that the lowest bits stand for.
template <class Tag>
HWY_INLINE hn::Mask<Tag> flags_of(Tag tag, std::uint64_t bits) {
  return hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&bits));
}

/// Adds one to each count whose flag is set.
HWY_INLINE Ints count_flags(Ints counts, Flags flags) {
  const auto set = hn::RebindMask(ints, flags);
#if HWY_TARGET <= HWY_AVX3
  return hn::IfThenElse(set, hn::Add(counts, hn::Set(ints, 1)), counts);
#else
  return hn::Sub(counts, hn::VecFromMask(ints, set));
#endif
}

/// The lanes of a row that hold real cells, when `remaining` cells are left from its start.
HWY_INLINE unsigned real_lanes(std::size_t remaining) {
  return remaining >= row_width ? 0xFFFFU : (1U << remaining) - 1;
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
