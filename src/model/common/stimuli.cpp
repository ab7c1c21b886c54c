#include "blinksweep/model/stimuli.hpp"

#include <algorithm>

namespace blinksweep::model {
namespace {

/// The share of the step [time, time + 1) that lies in [start, end).
double coverage(int time, double start, double end) {
  return std::max(0.0, std::min<double>(time + 1, end) - std::max<double>(time, start));
}

/// Of a fibre that leaves the background rate for `rate` while the tone lasts, or for less.
double rate_from_onset(const Tone& tone, double rate, double duration, Moment moment) {
  const double driven = coverage(moment.time, 0, std::min(duration, tone.duration));
  return driven * rate + (1 - driven) * tone.background_rate;
}

}  // namespace

double transient_rate(const Tone& tone, Moment moment) {
  return rate_from_onset(tone, tone.transient_rate, tone.transient_duration, moment);
}

double sustained_rate(const Tone& tone, Moment moment) {
  return rate_from_onset(tone, tone.sustained_rate, stage_length, moment);
}

double mossy_rate(const Tone& tone, int fibres, Moment moment) {
  const int transient = fibres / 2;
  return transient * transient_rate(tone, moment) +
         (fibres - transient) * sustained_rate(tone, moment);
}

double puff_coverage(double isi, double duration, int time) {
  return coverage(time, isi - duration / 2, isi + duration / 2);
}

double puff_rate(const Puff& puff, Moment moment) {
  const double covered = puff_coverage(puff.time, puff.duration, moment.time);
  return covered * puff.rate + (1 - covered) * puff.background_rate;
}

}  // namespace blinksweep::model
