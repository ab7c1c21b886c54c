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
#include <cstring>
#include <span>

#include "blinksweep/model/layout.hpp"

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
template <class Vector>
HWY_INLINE Vector fused(Vector a, Vector b, Vector c) {
#if HWY_NATIVE_FMA
  return hn::MulAdd(a, b, c);
#else
  const hn::DFromV<Vector> tag;
  std::array<std::array<float, lanes>, 3> terms{};
  hn::StoreU(a, tag, terms[0].data());
  hn::StoreU(b, tag, terms[1].data());
  hn::StoreU(c, tag, terms[2].data());
  for (std::size_t i = 0; i < hn::MaxLanes(tag); ++i) {
    terms[2][i] = std::fma(terms[0][i], terms[1][i], terms[2][i]);
  }
  return hn::LoadU(tag, terms[2].data());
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

/// Writes the flags of one part of a row. Parts come in order.
HWY_INLINE void store_bits(Flags flags, RowBits* row, std::size_t part) {
  if constexpr (lanes >= 8) {
    hn::StoreMaskBits(floats, flags, reinterpret_cast<std::uint8_t*>(row) + part * lanes / 8);
  } else {
    *row = static_cast<RowBits>((part == 0 ? 0 : *row) | bits_of(floats, flags) << (part * lanes));
  }
}

/// The flags that the lowest bits stand for.
template <class Tag>
HWY_INLINE hn::Mask<Tag> flags_of(Tag tag, std::uint64_t bits) {
  return hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&bits));
}

/// Adds `amount` in the lanes whose bits are set, from bit `first` of the rows on.
HWY_INLINE Floats add_where(Floats sum, const RowBits* rows, std::size_t first, Floats amount) {
  if constexpr (lanes == 8) {
    // Without mask registers, a table is quicker than spreading the bits over the lanes.
    alignas(64) static constexpr auto ones = [] {
      std::array<std::array<float, 8>, 256> table{};
      for (std::size_t i = 0; i < 8 * table.size(); ++i) {
        table[i / 8][i % 8] = static_cast<float>(i / 8 >> i % 8 & 1U);
      }
      return table;
    }();
    const std::uint8_t byte = reinterpret_cast<const std::uint8_t*>(rows)[first / 8];
    return fused(hn::Load(floats, ones[byte].data()), amount, sum);
  } else {
    const Flags set = flags_of(floats, rows[first / row_width] >> first % row_width);
    return hn::IfThenElse(set, hn::Add(sum, amount), sum);
  }
}

/// Calls `act` with each four entries in order. Up to three lie past the end, and must be
/// harmless; four more must be readable. Many hosts forbid a load to pass a store whose address is
/// still unknown, so a loop that stores where its list says must read the list well ahead.
template <class Entry, class Act>
HWY_INLINE void in_fours(std::span<const Entry> list, Act act) {
  const Entry* entry = list.data();
  std::array<std::size_t, 4> now{entry[0], entry[1], entry[2], entry[3]};
  for (const Entry* const end = entry + list.size(); entry < end; entry += now.size()) {
    const std::array<std::size_t, 4> next{entry[4], entry[5], entry[6], entry[7]};
    act(now);
    now = next;
  }
}

/// The lanes of a row that hold real cells, when `remaining` cells are left from its start.
HWY_INLINE unsigned real_lanes(std::size_t remaining) {
  return remaining >= row_width ? 0xFFFFU : (1U << remaining) - 1;
}

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
