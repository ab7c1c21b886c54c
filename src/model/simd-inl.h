// Vector helpers, compiled once for each instruction set.

#if defined(BLINKSWEEP_SIMD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BLINKSWEEP_SIMD_INL_H
#undef BLINKSWEEP_SIMD_INL_H
#else
#define BLINKSWEEP_SIMD_INL_H
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "model/block_spikes.hpp"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

static_assert(std::endian::native == std::endian::little, "masks are copied to and from integers");

inline constexpr hn::CappedTag<float, row_width> floats;
inline constexpr hn::RebindToSigned<decltype(floats)> ints;
inline constexpr hn::CappedTag<std::uint16_t, 32> shorts;
using Floats = hn::Vec<decltype(floats)>;
using Ints = hn::Vec<decltype(ints)>;
using Flags = hn::Mask<decltype(floats)>;

inline constexpr std::size_t lanes = hn::MaxLanes(floats);
inline constexpr std::size_t short_lanes = hn::MaxLanes(shorts);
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

template <class Tag>
HWY_INLINE std::uint32_t bits_of(Tag tag, hn::Mask<Tag> flags) {
  // The narrowest integer that holds the bits spares the compiler from merging them into zeros.
  using Bits = hwy::UnsignedFromSize<(hn::MaxLanes(Tag()) + 7) / 8>;
  std::array<std::uint8_t, 8> bytes;
  hn::StoreMaskBits(tag, flags, bytes.data());
  Bits bits = 0;
  std::memcpy(&bits, bytes.data(), sizeof bits);
  return bits;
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

/// Overwrites the flagged lanes in memory. AVX2's masked store is very slow on AMD processors.
HWY_INLINE void store_where(Flags flags, Floats value, float* at) {
#if HWY_TARGET <= HWY_AVX3
  hn::BlendedStore(value, flags, floats, at);
#else
  hn::Store(hn::IfThenElse(flags, value, hn::Load(floats, at)), floats, at);
#endif
}

/// Which of the next rows, at most rows_per_scan of the `remaining`, have a spike.
HWY_INLINE std::uint64_t active_rows(const RowBits* fired, std::size_t remaining) {
  std::uint64_t active = 0;
  for (std::size_t row = 0; row < rows_per_scan; row += short_lanes) {
    const auto firing = hn::Ne(hn::LoadU(shorts, fired + row), hn::Zero(shorts));
    active |= std::uint64_t{bits_of(shorts, firing)} << row;
  }
  return active & (~std::uint64_t{0} >> (rows_per_scan - std::min(rows_per_scan, remaining)));
}

/// Clears the lowest set bit, and returns its position.
HWY_INLINE std::size_t take_lowest(std::uint64_t& bits) {
  const std::size_t position = hwy::Num0BitsBelowLS1Bit_Nonzero64(bits);
  bits &= bits - 1;
  return position;
}

/// The lanes of a row that hold real cells, when `remaining` cells are left from its start.
HWY_INLINE unsigned real_lanes(std::size_t remaining) {
  return remaining >= row_width ? 0xFFFFU : (1U << remaining) - 1;
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
