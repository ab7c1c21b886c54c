"""Each phase's measures, worked out again from the stored nucleus rates."""

import numpy as np
import pytest

from harness import datasets, run_sweep, summary

SPIKES, RESPONSES, WINDOW = 64, 3, 4
PHASES = [{"name": "one", "trials": 12, "isi": 325},
          {"name": "two", "trials": 9, "isi": {"cycle": [225, 725]}},
          {"name": "three", "trials": 8, "us.rate": 0}]
PUFFS = [{6: 1}, {4: 5, 14: 4}, {9: 1, 10: 1}]  # by bin
MIDDLES = np.arange(20) * 50 + 25


def by_half(trials):
    middle = sorted(trials)[(len(trials) - 1) // 2]
    return None if np.isinf(middle) else middle


def first(flags):
    return np.argmax(flags) + 1 if np.any(flags) else np.inf


def shape(profile):
    """On a fine grid, where the product solves for each crossing."""
    times = np.linspace(0, 1000, 100_001)
    rate = np.interp(times, [0, *MIDDLES, 1000], [0, *profile, 0])
    peak = MIDDLES[profile.argmax()]
    low = times[rate < profile.max() / 2]
    return {"onset_latency": times[np.argmax(rate >= profile.max() / 10)], "peak_time": peak,
            "response_width": low[low > peak].min() - low[low < peak].max()}


def expected(rates, puff):
    spikes = np.rint(rates.sum(axis=2) * 0.05)
    responds = spikes >= SPIKES
    late = slice(-(rates.shape[1] // 2), None)
    profile = rates[:, late].mean(axis=(0, 1))
    timing = np.corrcoef(profile, [puff.get(place, 0) for place in range(20)])[0, 1]
    recent = [np.convolve(row, np.ones(WINDOW))[:len(row)] for row in responds]
    return {"timing": timing, "strength": np.ptp(profile) / 2,
            "efficiency": timing * np.ptp(profile) / 2,
            "response_trial": by_half([first(row > 0) for row in spikes]),
            "response_centre": profile @ MIDDLES / profile.sum(),
            "response_share": responds.mean(), "late_response_share": responds[:, late].mean(),
            "trials_to_criterion": by_half([first(row >= RESPONSES) for row in recent]),
            "late_cn_rate": profile.mean(), **shape(rates[:, late][responds[:, late]].mean(axis=0))}


def test_every_measure_of_every_phase(tmp_path):
    results = run_sweep(tmp_path, "a", protocol=PHASES, realizations=5, parameters={
        "us.rate": 100, "mf_cn.fibres": 120, "measure.response_spikes": SPIKES,
        "measure.criterion_responses": RESPONSES, "measure.criterion_trials": WINDOW})
    stored = datasets(results)
    phases = summary(results)["points"][0]["phases"]
    assert 0 < phases[0]["response_share"] < 1, "the criterion must split the trials"
    for number, (phase, puff) in enumerate(zip(phases, PUFFS)):
        wanted = expected(stored["cn_rate"][0][:, stored["phase"][0] == number].astype(float), puff)
        assert {name for name in phase if f"{name}_low" in phase and phase[name] is not None
                } <= set(wanted) <= set(phase)
        for name, value in wanted.items():
            tolerance = 0.03 if name in ("onset_latency", "response_width") else 1e-9
            assert phase[name] == (value and pytest.approx(value, abs=tolerance)), name
