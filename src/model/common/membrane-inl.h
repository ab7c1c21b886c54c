// The membrane update that all six kinds of cell share.
//
//   C dv/dt = -sum_k g_k (v - E_k) + I_ext = I - G v,   G = sum_k g_k,   I = sum_k g_k E_k + I_ext

#if defined(BLINKSWEEP_MEMBRANE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BLINKSWEEP_MEMBRANE_INL_H
#undef BLINKSWEEP_MEMBRANE_INL_H
#else
#define BLINKSWEEP_MEMBRANE_INL_H
#endif

#include "model/common/membrane.hpp"
#include "model/common/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// G and I, each times dt / C.
struct Drive {
  Floats conductance;
  Floats current;

  [[nodiscard]] HWY_INLINE Floats slope(Floats v) const {
    return fused_negative(conductance, v, current);
  }
};

/// Adds a channel in state `opened` to the drive at both ends of a step. Returns its next state.
HWY_INLINE Floats add_channel(const Channel& channel, Floats opened, Drive& before, Drive& after) {
  const Floats decayed = hn::Mul(opened, all(channel.decay));
  const Floats reversal = all(channel.reversal);
  before = {hn::Add(before.conductance, opened), fused(opened, reversal, before.current)};
  after = {hn::Add(after.conductance, decayed), fused(decayed, reversal, after.current)};
  return decayed;
}

/// (1 - exp(-x)) / x, as the minimax ratio N / (x N + linear) with N of degree five, which Knuth's
/// adapted coefficients evaluate in three multiplications. Its relative error is under 3.6e-5 for
/// all x >= 0, so a step of 100 mV errs by at most 0.0036 mV. It overflows beyond x = 2.6e6.
HWY_INLINE Floats relaxation(Floats x) {
  const Floats shifted = hn::Add(x, all(-1.00689632F));
  const Floats quadratic = fused(shifted, shifted, all(13.7137595F));
  const Floats quartic = fused(quadratic, quadratic, all(228.430937F));
  const Floats above = fused(quartic, hn::Add(x, all(3.67728537F)), all(-1075.10924F));
  const Floats below = fused(hn::Add(above, all(-54.4852766F)), x, all(562.507764F));
  return hn::Div(above, below);
}

/// One step, from the drive before and after the channels' decay, and the slope before.
template <Integrator method>
HWY_INLINE Floats advance_potential(Floats v, Floats slope, const Drive& before,
                                    const Drive& after) {
  if constexpr (method == Integrator::exponential) {
    // v <- E + (v - E) exp(-G dt / C), with E = I / G
    return fused(slope, relaxation(before.conductance), v);
  } else {
    return fused(hn::Add(slope, after.slope(hn::Add(v, slope))), all(0.5F), v);
  }
}

/// A Membrane's constants, in every lane.
struct MembraneLanes {
  Drive steady;
  Floats threshold;
  Floats limit;

  HWY_INLINE explicit MembraneLanes(const Membrane& membrane)
      : steady{all(membrane.leak), all(membrane.steady_current)},
        threshold(all(membrane.threshold)),
        limit(all(membrane.limit)) {}

  /// Advances `v`, and returns the cells that fire. There is no reset: the caller sets their AHP
  /// conductance to its maximum.
  template <Integrator method>
  HWY_INLINE Flags advance(Floats& v, const Drive& before, const Drive& after) const {
    return advance<method>(v, before.slope(v), before, after);
  }
  template <Integrator method>
  HWY_INLINE Flags advance(Floats& v, Floats slope, const Drive& before, const Drive& after) const {
    v = advance_potential<method>(v, slope, before, after);
    return hn::Ge(v, threshold);
  }

  /// NaN compares false, so it is out of bounds too.
  [[nodiscard]] HWY_INLINE unsigned out_of_bounds(Floats v) const {
    return ~bits_of(floats, hn::Le(hn::Abs(v), limit)) & ((1U << lanes) - 1);
  }
};

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
