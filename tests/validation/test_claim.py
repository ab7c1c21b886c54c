"""The summary's claim against NumPy, from the datasets of a real ensemble."""

import numpy as np
import pytest
from pytest import approx

from harness import datasets, run_sweep, summary

P_C = [0.003, 0.01, 0.03, 0.06, 0.1]
WEIGHTS = [20, 35, 50, 70, 100, 140, 200, 280]
REALIZATIONS = 8
PAIR = "--x", "pattern_variety", "--y", "first_pc_rate"


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("claim"), "a", parameters={"trials": 2},
                     realizations=REALIZATIONS, axes={"p_c": P_C},
                     members=[{"go_gr.weight": weight} for weight in WEIGHTS])


@pytest.fixture(scope="module")
def values(results):
    """x, y and the granule rate: [measure, member, point, realization]."""
    data = datasets(results)
    stacked = [data["pattern_variety"], data["pc_rate"][:, :, 0].mean(axis=-1, dtype=float),
               data["gr_rate_trial"]]
    return np.array(stacked, dtype=float).reshape(3, len(WEIGHTS), len(P_C), REALIZATIONS)


def correlations(x, y, rate):
    """r and the partial r, along the last axis."""
    def r(a, b):
        a, b = (each - each.mean(axis=-1, keepdims=True) for each in (a, b))
        return (a * b).sum(axis=-1) / np.sqrt((a * a).sum(axis=-1) * (b * b).sum(axis=-1))

    return r(x, y), ((r(x, y) - r(x, rate) * r(y, rate))
                     / np.sqrt((1 - r(x, rate) ** 2) * (1 - r(y, rate) ** 2)))


def pooled(means):
    return np.tanh(np.arctanh(correlations(*means)).mean(axis=-1))


def resampled(values, count=2000):
    """Means over drawn realizations, of drawn members."""
    chance = np.random.default_rng(1)
    for _ in range(count):
        members, realizations = (chance.integers(size, size=size)
                                 for size in (len(WEIGHTS), REALIZATIONS))
        yield values[:, members][..., realizations].mean(axis=-1)


def assert_covers(result, rs):
    """The middle 95% of the resamples, and not much more."""
    low, high = np.arctanh(np.percentile(rs, [2.5, 97.5]))
    found_low, found_high = np.arctanh([result["r_low"], result["r_high"]])
    width = high - low
    assert low - 0.5 * width < found_low < low + 0.05 * width
    assert high - 0.05 * width < found_high < high + 0.5 * width


def test_along_the_axis(results, values):
    claim = summary(results, *PAIR)["claim"]
    assert (claim["x"], claim["y"]) == PAIR[1::2]
    (along,) = claim["along"]
    means = values.mean(axis=-1)
    for name, own, mean in zip(("r", "partial_r"), correlations(*means), pooled(means)):
        assert [member[name] for member in along["members"]] == approx(own, abs=1e-6)
        assert along[name] == approx(mean, abs=1e-6)
    assert along["peak"] == P_C[means[1].mean(axis=0).argmax()]
    assert along["peak_low"] <= along["peak"] <= along["peak_high"]
    assert_covers(along, [pooled(drawn)[0] for drawn in resampled(values)])


def test_across_the_members(results, values):
    across = summary(results, *PAIR)["claim"]["across"]
    assert [result["fixed"] for result in across] == [{"p_c": p_c} for p_c in P_C]
    for name, expected in zip(("r", "partial_r"), correlations(*values.mean(-1).swapaxes(1, 2))):
        assert [result[name] for result in across] == approx(expected, abs=1e-6)
    assert_covers(across[2], [np.corrcoef(drawn[:2, :, 2])[0, 1] for drawn in resampled(values)])


def test_each_verdict_is_that_of_its_interval(results):
    seen = set()
    for pair in (PAIR, ("--x", "gr_rate_trial", "--y", "activation_trial"),
                 ("--y", "gr_rate_trial")):
        report = summary(results, *pair)
        (along,) = report["claim"]["along"]
        for result in (along, *along["members"], *report["claim"]["across"]):
            assert result["verdict"] == ("supports" if result["r_low"] > 0 else
                                         "contradicts" if result["r_high"] < 0 else "cannot tell")
            seen.add(result["verdict"])
        assert f"this sweep {along['verdict']}" in report["verdict"]
        assert f"pooled r = {along['r']:.3g}" in report["verdict"]
    assert len(seen) == 3


def test_the_angle(results):
    matching = datasets(results)["matching_index"].astype(float)
    angles = np.degrees(np.arctan2(np.nanstd(matching, axis=(1, 2)),
                                   np.nanmean(matching, axis=(1, 2))))
    points = summary(results)["points"]
    assert [point["variety_angle"] for point in points] == approx(angles)
    assert all(0 <= point["variety_angle_low"] <= point["variety_angle_high"] <= 180
               for point in points)
