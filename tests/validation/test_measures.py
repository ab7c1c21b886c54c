"""Each measure against a value computed apart, in NumPy, from a trace's raw spikes."""

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from harness import blinksweep, datasets, run_sweep, summary

TRIALS, CLUSTERS, SIZE, ISI = 5, 150, 10, 320
PARAMETERS = {"trials": 4, "extinction_trials": 1, "isi": ISI, "us.rate": 400,
              "measure.reproducibility_trials": 4}
STEPS = np.arange(2000)
KERNEL = np.exp(-np.subtract.outer(STEPS, STEPS) ** 2 / 200) / np.sqrt(200 * np.pi)
PUFF = ((STEPS >= ISI - 5) & (STEPS < ISI + 5)).astype(float)


def binned(values, width=50):
    """Means over the last axis."""
    return values.reshape(*values.shape[:-1], -1, width).mean(axis=-1)


def pearson(a, b):
    a, b = (x - x.mean(axis=-1, keepdims=True) for x in (a, b))
    with np.errstate(invalid="ignore"):
        return (a * b).sum(axis=-1) / np.sqrt((a * a).sum(axis=-1) * (b * b).sum(axis=-1))


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("measures"), "a", parameters=PARAMETERS,
                     realizations=4, axes={"p_c": [0.003, 0.01, 0.03, 0.1]})


@pytest.fixture(scope="module")
def trace(results):
    path = results.with_name("trace.h5")
    blinksweep("trace", results, "--point", 2, "--realization", 1, "--trials", "1-5", "-o", path)
    with h5py.File(path) as file:
        yield file


@pytest.fixture(scope="module")
def stored(results):
    return {name: values[2, 1] for name, values in datasets(results).items() if values.ndim > 1}


@pytest.fixture(scope="module")
def spikes(trace):
    """For each population, whether each cell fired: [trial, cell, step]."""
    fired = {}
    for name, cells in {"gr": CLUSTERS * SIZE, "go": CLUSTERS, "pc": 5, "cn": 1, "io": 1}.items():
        times = trace[f"spikes/{name}/timestamps"][()].astype(int)
        fired[name] = np.zeros((TRIALS, cells, 2000), dtype=bool)
        fired[name][times // 2000, trace[f"spikes/{name}/node_ids"][()], times % 2000] = True
        assert fired[name].any(), name
    fired["cluster"] = fired["gr"].reshape(TRIALS, CLUSTERS, SIZE, 2000).sum(axis=2)
    return fired


def test_first_trial_rates_and_activation(stored, spikes):
    granule = spikes["gr"][0]
    active = (binned(granule, 10) > 0).mean(axis=0)
    expected = {"gr_rate_onset": 1000 * granule[:, :5].mean(),
                "gr_rate_trial": 1000 * granule[:, 5:1000].mean(),
                "gr_rate_break": 1000 * granule[:, 1000:].mean(),
                "go_rate_trial": 1000 * spikes["go"][0, :, 5:1000].mean(),
                "activation_trial": active[1:100].mean(), "activation_break": active[100:].mean()}
    assert {name: stored[name] for name in expected} == pytest.approx(expected, rel=1e-6)


def test_matching_and_variety(stored, spikes):
    matching = pearson(binned(spikes["cluster"][0] @ KERNEL), binned(PUFF))
    assert_allclose(stored["matching_index"], matching, atol=1e-5)
    assert_allclose(stored["variety"], np.nanstd(matching) / np.nanmean(matching), rtol=1e-3)


def test_input_matching(stored, spikes, trace):
    mossy = np.where(STEPS < 5, 200, 1) + np.where(STEPS < 1000, 30, 1)
    for example, cluster in enumerate(trace["activity/example_clusters"]):
        contacts = trace["activity/contact_golgi"][()][trace["activity/contact_cluster"] == cluster]
        total = 3.28 * mossy - 0.028 * 100 * 1000 * spikes["go"][0, contacts].sum(axis=0)
        assert_allclose(stored["input_matching_index"][cluster],
                        pearson(binned(total @ KERNEL), binned(PUFF)), atol=1e-5)
        assert_allclose(trace["activity/example_conductance"][0, example], binned(total, 10),
                        atol=1e-3, rtol=1e-6)


def test_reproducibility(stored, spikes):
    rates = (spikes["cluster"][:4] @ KERNEL)[..., :1000:5]
    assert_allclose(stored["reproducibility"], np.nanmean(pearson(rates[1:], rates[:-1]), axis=0),
                    atol=1e-5)


def test_time_contrast(stored, spikes):
    patterns = binned(spikes["cluster"][:4, :, :1000]).transpose(0, 2, 1)
    pairs = pearson(patterns[1:, :, None], patterns[:-1, None, :])
    apart = 50 * np.abs(np.subtract.outer(np.arange(20), np.arange(20)))
    expected = np.nanmean(pairs[:, apart == 0]) - np.nanmean(pairs[:, apart >= 200])
    assert_allclose(stored["time_contrast"], expected, atol=1e-6)


def test_pattern_variety(stored, spikes):
    rates = binned(spikes["cluster"][:4, :, :1000])
    by_pair = []
    for before, now in zip(rates, rates[1:]):
        varied = (before.std(axis=1) > 0) & (now.std(axis=1) > 0)
        pairs = pearson(before[varied, None], now[None, varied])
        by_pair.append(pairs.diagonal().mean() - pairs.mean())
    assert np.mean(by_pair) > 0.01
    assert_allclose(stored["pattern_variety"], np.mean(by_pair), atol=1e-6)


def test_ripple(stored, spikes):
    rates = binned(spikes["gr"][0].mean(axis=0))[1:20]
    assert_allclose(stored["gr_ripple"], rates.std() / rates.mean(), rtol=1e-5)


def test_ripple_ends_with_the_tone_and_neither_measure_follows_the_bins(tmp_path):
    short, fine = (datasets(run_sweep(tmp_path, f"by-{width}", parameters={
        "measure.bin_width": width}, axes={"cs.duration": [149, 400, 449, 450]}))
        for width in (50, 20))
    none, eight, still_eight, nine = short["gr_ripple"][:, 0]
    assert np.isnan(none) and eight == still_eight != nine
    for name in ("gr_ripple", "pattern_variety"):
        assert short[name].tobytes() == fine[name].tobytes()


def test_noise_adds_nothing_to_pattern_variety(tmp_path):
    """Without inhibition all clusters are alike but for chance."""
    (point,) = summary(run_sweep(tmp_path, "alike", parameters={"p_c": 0, "trials": 10}))["points"]
    assert abs(point["pattern_variety"]) < 0.01


@pytest.mark.parametrize("name", ["pc", "cn", "io"])
def test_rates_by_bin(stored, spikes, name):
    assert_allclose(stored[f"{name}_rate"], 1000 * binned(spikes[name].mean(axis=1))[:, :20],
                    rtol=1e-6)


def test_weights_and_their_changes(stored, spikes, trace):
    fibres = np.concatenate(spikes["gr"], axis=1)
    olive = np.flatnonzero(spikes["io"][:, 0].ravel())
    assert olive.min() > 277 and olive.max() < 8000  # none in the extinction trial

    def window(lag):
        return np.maximum(0, -0.12 + 0.4 * np.exp(-((lag - 80) / 180) ** 2))

    weights = np.ones(len(fibres))
    carried, ltd, ltp = np.zeros((3, TRIALS * 2000))
    for now, fired in enumerate(np.ascontiguousarray(fibres.T)):
        carried[now] = weights[fired].sum()
        after_olive = window(olive[olive < now] - now).sum()
        if now in olive:
            depth = fibres[:, now - 277:now + 1] @ window(np.arange(277, -1, -1))
        else:
            depth = fired * after_olive
        if now in olive or after_olive > 0:
            change, total = -0.005 * depth * weights, ltd
        else:
            change, total = 0.0005 * fired * (1 - weights), ltp
        weights += change
        total[now] = change.mean()

    assert_allclose(trace["weights"][-1], weights, atol=1e-5)
    assert_allclose(stored["ltd"], ltd.reshape(TRIALS, -1).sum(axis=1), rtol=1e-4)
    assert_allclose(stored["ltp"], ltp.reshape(TRIALS, -1).sum(axis=1), rtol=1e-4)
    with np.errstate(invalid="ignore"):
        mean_weight = binned(carried) / binned(fibres.sum(axis=0))
    assert_allclose(stored["pf_weight"], mean_weight.reshape(TRIALS, -1)[:, :20], atol=1e-5)
    assert np.all(stored["io_excitation"][:4] > 0) and stored["io_excitation"][4] == 0


def test_the_traces_own_series(stored, spikes, trace):
    activity = trace["activity"]
    assert_allclose(activity["gr_rate"], 1000 * spikes["gr"].mean(axis=1) @ KERNEL, atol=1e-3)
    well = np.repeat(stored["matching_index"] > 0, SIZE)
    active = binned(spikes["gr"][1], 10) > 0
    assert_allclose(activity["activation"][1], [cells.mean(axis=0) for cells in
                                                (active, active[well], active[~well])], atol=1e-6)


def response(rate):
    timing, strength = pearson(rate, binned(PUFF)[:20]), np.ptp(rate) / 2
    return timing, strength, timing * strength if strength else 0


def test_the_summary_averages_rates_over_realizations_first(results):
    data, report = datasets(results), summary(results, "--detail")
    for i, point in enumerate(report["points"]):
        matching, nucleus = (data[name][i].astype(float) for name in ("matching_index", "cn_rate"))
        fires = nucleus[:, :4].any(axis=2)
        first = np.sort(np.where(fires.any(axis=1), fires.argmax(axis=1) + 1, np.inf))[1]
        expected = dict(zip(("timing", "strength", "efficiency"),
                            response(nucleus[:, 2:4].mean(axis=(0, 1)))))
        expected.update(
            variety=matching.std() / matching.mean(), matching_mean=matching.mean(),
            matching_sd=matching.std(), well_matched=(matching > 0).mean(),
            time_contrast=data["time_contrast"][i].astype(float).mean(),
            naive_efficiency=response(nucleus[:, 0].mean(axis=0))[2],
            late_pc_rate=data["pc_rate"][i, :, 2:4].astype(float).mean(), response_trial=first,
            late_cn_rate=nucleus[:, 2:4].mean(), extinguished_cn_rate=nucleus[:, -1].mean())
        assert {name: point[name] for name in expected} == pytest.approx(
            {name: value if np.isfinite(value) else None for name, value in expected.items()})
        assert point["matching_mean_low"] < point["matching_mean"] < point["matching_mean_high"]
        assert point["detail"]["by_trial"]["efficiency"] == pytest.approx(
            [response(rate)[2] for rate in nucleus.mean(axis=0)])
        well = matching > 0
        assert point["detail"]["groups"]["well"]["r"] == pytest.approx(
            pearson(matching[well], data["reproducibility"][i][well].astype(float)))

    columns = {name: [point[name] for point in report["points"]] for name in report["points"][0]}
    for key, statistic, across in (("r", stats.pearsonr, "variety"),
                                   ("spearman", stats.spearmanr, "variety"),
                                   ("r_matching_sd", stats.pearsonr, "matching_sd"),
                                   ("r_time_contrast", stats.pearsonr, "time_contrast")):
        assert report["correlation"][key] == pytest.approx(
            statistic(columns[across], columns["efficiency"])[0])
        if key != "spearman":
            inverse = np.linalg.inv(np.corrcoef(
                [columns[name] for name in (across, "efficiency", "gr_rate_trial")]))
            assert report["correlation"][f"partial_{key}"] == pytest.approx(
                -inverse[0, 1] / np.sqrt(inverse[0, 0] * inverse[1, 1]))


def test_r_takes_the_same_finished_realizations_at_every_point(results, tmp_path):
    """Its interval is the jackknife's on Fisher's z, widened on one side by the bias."""
    partial = tmp_path / "partial.h5"
    partial.write_bytes(results.read_bytes())
    with h5py.File(partial, "r+") as file:
        file["status"][0, 0] = 0
    data = datasets(results)

    def r(sample):
        matching = data["matching_index"][:, sample].astype(float)
        rates = data["cn_rate"][:, sample, 2:4].astype(float).mean(axis=(1, 2))
        return pearson(matching.std(axis=(1, 2)), np.array([response(rate)[2] for rate in rates]))

    correlation = summary(partial)["correlation"]
    z = np.arctanh(r([1, 2, 3]))
    pseudovalues = 3 * z - 2 * np.arctanh([r([2, 3]), r([1, 3]), r([1, 2])])
    reach = stats.t.ppf(0.975, 2) * stats.sem(pseudovalues)
    centres = z, pseudovalues.mean()
    assert correlation["realizations"] == 3
    assert np.arctanh([correlation[f"r_matching_sd{end}"] for end in ("", "_low", "_high")]) == (
        pytest.approx([z, min(centres) - reach, max(centres) + reach]))
