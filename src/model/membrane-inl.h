// The membrane update that all six kinds of cell share.
//
//   C dv/dt = -sum_k g_k (v - E_k) + I_ext = I - G v,   G = sum_k g_k,   I = sum_k g_k E_k + I_ext

#if defined(BLINKSWEEP_MEMBRANE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BLINKSWEEP_MEMBRANE_INL_H
#undef BLINKSWEEP_MEMBRANE_INL_H
#else
#define BLINKSWEEP_MEMBRANE_INL_H
#endif

#include "model/membrane.hpp"
#include "model/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace blinksweep::model::HWY_NAMESPACE {

/// G and I, each times dt / C.
struct Drive {
  Floats conductance;
  Floats current;

  [[nodiscard]] HWY_INLINE Drive with(Floats state, Floats reversal) const {
    return {hn::Add(conductance, state), fused(state, reversal, current)};
  }
  [[nodiscard]] HWY_INLINE Floats slope(Floats v) const {
    return fused_negative(conductance, v, current);
  }
};

/// (1 - exp(-x)) / x, as a minimax rational: its relative error is under 1.5e-5 for all x >= 0,
/// so a step of 100 mV errs by 0.0015 mV. It overflows only beyond x = 5e7.
HWY_INLINE Floats relaxation(Floats x) {
  Floats above = hn::Add(x, all(4.43446419F));
  above = fused(above, x, all(33.6066512F));
  above = fused(above, x, all(129.276741F));
  above = fused(above, x, all(521.377639F));
  Floats below = hn::Add(x, all(4.43897005F));
  below = fused(below, x, all(33.1930192F));
  below = fused(below, x, all(140.964404F));
  below = fused(below, x, all(390.106363F));
  below = fused(below, x, all(521.377639F));
  return hn::Div(above, below);
}

/// One step, from the drive before and after the channels' decay.
template <Integrator method>
HWY_INLINE Floats advance_potential(Floats v, const Drive& before, const Drive& after) {
  const Floats slope = before.slope(v);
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
  Floats threshold, limit, ahp_peak, ahp_decay, ahp_reversal;

  HWY_INLINE explicit MembraneLanes(const Membrane& membrane)
      : steady{all(membrane.leak), all(membrane.steady_current)},
        threshold(all(membrane.threshold)),
        limit(all(membrane.limit)),
        ahp_peak(all(membrane.ahp.gain)),
        ahp_decay(all(membrane.ahp.decay)),
        ahp_reversal(all(membrane.ahp.reversal)) {}

  /// Advances `v` and `ahp` under the other channels' drive, and returns the cells that fire.
  /// There is no reset, and a spike sets the AHP conductance rather than adding to it.
  template <Integrator method>
  HWY_INLINE Flags advance(Floats& v, Floats& ahp, const Drive& before, const Drive& after) const {
    const Floats decayed = hn::Mul(ahp, ahp_decay);
    v = advance_potential<method>(v, before.with(ahp, ahp_reversal),
                                  after.with(decayed, ahp_reversal));
    const Flags fires = hn::Ge(v, threshold);
    ahp = hn::IfThenElse(fires, ahp_peak, decayed);
    return fires;
  }

  /// NaN compares false, so it is out of bounds too.
  [[nodiscard]] HWY_INLINE unsigned out_of_bounds(Floats v) const {
    return ~bits_of(hn::Le(hn::Abs(v), limit)) & ((1U << lanes) - 1);
  }
};

}  // namespace blinksweep::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
