#pragma once

#include <cmath>

#include "blinksweep/measures/statistics.hpp"
#include "blinksweep/model/protocol.hpp"

/// Counts of the trials that have a response. `Trials` says which do, with `responds(trial)`.
namespace blinksweep::measures {

template <class Trials>
double share_responding(const Trials& all, model::TrialRange trials) {
  double responses = 0;
  for (int trial = trials.first; trial < trials.end(); ++trial)
    responses += all.responds(trial) ? 1 : 0;
  return ratio(responses, trials.count);
}

/// It counts from 1 at the first of `trials`, and is infinite if it never happens there.
template <class Trials>
double criterion_met(const Trials& all, model::TrialRange trials,
                     const model::MeasureSettings& settings) {
  int recent = 0;
  for (int done = 0; done < trials.count; ++done) {
    const int trial = trials.first + done;
    if (all.responds(trial)) ++recent;
    if (done >= settings.criterion_trials && all.responds(trial - settings.criterion_trials))
      --recent;
    if (recent >= settings.criterion_responses) return done + 1;
  }
  return HUGE_VAL;
}

}  // namespace blinksweep::measures
