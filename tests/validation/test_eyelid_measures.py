"""The eyelid from a trace's spikes, and its measures from the stored eyelid."""

import h5py
import numpy as np
import pytest

from harness import blinksweep, datasets, run_sweep, summary

GAIN, TAU, THRESHOLD, RESPONSES, WINDOW = 0.004, 80, 0.2, 2, 3
PHASES = [{"name": "one", "trials": 12, "isi": 325, "us.probe_every": 2},
          {"name": "two", "trials": 9, "isi": {"random": [122, 700]}, "us.probability": 0.5},
          {"name": "three", "trials": 8, "us.rate": 0}]
TIMES = np.arange(10, 1001, 10)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("eyelid"), "a", protocol=PHASES, realizations=5,
                     parameters={"us.rate": 100, "mf_cn.fibres": 120, "cn.i_ext": 200,
                                 "us.background_rate": 2, "eyelid.gain": GAIN, "eyelid.tau": TAU,
                                 "measure.cr_threshold": THRESHOLD,
                                 "measure.criterion_responses": RESPONSES,
                                 "measure.criterion_trials": WINDOW})


def test_the_eyelid_and_the_resting_rates_follow_from_the_spikes(results, tmp_path):
    blinksweep("trace", results, "--trials", "4,5", "-o", tmp_path / "trace.h5")
    stored = datasets(results)
    with h5py.File(tmp_path / "trace.h5") as file:
        spikes = {kind: file[f"spikes/{kind}/timestamps"][()] - 8000 for kind in ("cn", "pc", "io")}
    resting = {kind: 2 * np.sum((times >= -500) & (times < 0)) for kind, times in spikes.items()}
    assert resting["cn"] > 0
    for kind, cells in (("cn", 1), ("pc", 5), ("io", 1)):
        assert stored[f"{kind}_rate_break"][0, 0, 3] == pytest.approx(resting[kind] / cells)
    rise = 1000 * np.isin(np.arange(1000), spikes["cn"]) - resting["cn"]
    kernel = np.exp(-np.arange(1000) / TAU) * (1 - np.exp(-1 / TAU))
    closure = (GAIN * np.convolve(rise, kernel)[:1000]).clip(0, 1)
    assert stored["eyelid"][0, 0, 4] == pytest.approx(closure[TIMES - 1], abs=1e-6)


def expected(eyelid, given, due, paired):
    responds = ((eyelid > THRESHOLD) & (TIMES <= due[..., None])).any(axis=2)
    late = slice(-(eyelid.shape[1] // 2), None)
    reached = [np.convolve(row, np.ones(WINDOW))[:len(row)] >= RESPONSES for row in responds]
    median = sorted(row.argmax() + 1 if row.any() else np.inf for row in reached)[2]
    traces = eyelid[:, late].reshape(-1, len(TIMES))
    probes = traces[given[:, late].ravel() == 0]
    return {"cr_share": responds.mean(), "late_cr_share": responds[:, late].mean(),
            "cr_amplitude": np.mean([np.interp(time, TIMES, trace)
                                     for time, trace in zip(due[:, late].ravel(), traces)]),
            "eyelid_peak_time": TIMES[traces.mean(axis=0).argmax()],
            "probe_peak_time": TIMES[probes.mean(axis=0).argmax()] if paired else None,
            "trials_to_cr_criterion": None if np.isinf(median) else median}


def test_every_measure_of_every_phase_and_of_the_point(results):
    stored = datasets(results)
    (point,) = summary(results, "--detail")["points"]
    assert 0 < point["cr_share"] < 1, "the threshold must split the trials"
    for number, phase in [*enumerate(point["phases"]), (1, point)]:
        eyelid, given, due = (stored[name][0][:, stored["phase"][0] == number].astype(float)
                              for name in ("eyelid", "us_given", "us_time"))
        for name, value in expected(eyelid, given, due, paired=number < 2).items():
            assert phase[name] == (value and pytest.approx(value, abs=1e-9)), name
        trials = slice(sum(each["trials"] for each in PHASES[:number]), None)
        curve = point["detail"]["by_trial"]["cr_share"][trials][:eyelid.shape[1]]
        assert np.mean(curve) == pytest.approx(phase["cr_share"])
        late = eyelid[:, -(eyelid.shape[1] // 2):].mean(axis=(0, 1))
        shown = np.array(point["detail"]["phases"][number]["late_eyelid"])
        assert shown[:, 0] == pytest.approx(late)
