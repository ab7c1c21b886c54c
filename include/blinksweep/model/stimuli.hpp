#pragma once

#include "blinksweep/model/moment.hpp"
#include "blinksweep/model/parameters.hpp"

/// The tone and the puff.
namespace blinksweep::model {

struct Puff {
  double time = 0;             // [ms] when its middle is due
  double duration = 0;         // [ms]
  double rate = 0;             // [Hz] of its fibre
  double background_rate = 0;  // [Hz] of that fibre at all other times

  bool operator==(const Puff&) const = default;
};

/// All that one trial delivers. The preparation has the background rates of the first trial.
struct TrialStimuli {
  Tone tone;
  Puff puff;
  bool puff_given = false;
};

// Mean rates of one fibre over one step [Hz].
double transient_rate(const Tone& tone, Moment moment);
double sustained_rate(const Tone& tone, Moment moment);
/// In a trial that is given the puff.
double puff_rate(const Puff& puff, Moment moment);

/// The summed rate of a cell's mossy fibres: half are transient, and the rest sustained [Hz].
double mossy_rate(const Tone& tone, int fibres, Moment moment);

/// The share of the step starting at `time` that a puff covers.
double puff_coverage(double isi, double duration, int time);

}  // namespace blinksweep::model
