"""Points from a Sobol sequence, and the sensitivities that they give."""

import json
import math

import numpy as np
import pytest
from scipy.stats import qmc, rankdata

from harness import assert_same_bits, blinksweep, datasets, run_sweep, summary, write_sweep
from plot_fixtures import SAMPLE_FIGURES, assert_legible, draw, plot, study_of, tagged

RANGES = {"mf_gr.weight": {"from": 3, "to": 6}, "p_c": {"from": 0.003, "to": 0.1, "scale": "log"},
          "us.rate": {"from": 10, "to": 40}}


def run_sample(folder, name, count, of=RANGES, **top):
    return run_sweep(folder, name, parameters={"trials": 2}, realizations=1,
                     sample={"count": count, "of": of}, **top)


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    return run_sample(tmp_path_factory.mktemp("sample"), "sample", 48)


def effects(report, measure):
    return {row["parameter"]: row for row in report["sensitivity"] if row["measure"] == measure}


def residuals(values, columns):
    matrix = np.column_stack([np.ones(len(values)), *columns])
    return values - matrix @ np.linalg.lstsq(matrix, values, rcond=None)[0]


def partial_r(ranks, outcome, index):
    others = [column for i, column in enumerate(ranks) if i != index]
    return np.corrcoef(residuals(ranks[index], others), residuals(outcome, others))[0, 1]


def test_the_points_are_scipys_sobol_sequence(sample):
    shares = qmc.Sobol(3, scramble=False).random(64)[1:49].T
    found = datasets(sample)
    assert found["mf_gr.weight"] == pytest.approx(3 + 3 * shares[0], rel=1e-11)
    assert found["p_c"] == pytest.approx(0.003 * (0.1 / 0.003) ** shares[1], rel=1e-11)
    assert found["us.rate"] == pytest.approx(10 + 30 * shares[2], rel=1e-11)


def test_a_higher_count_extends_the_file(sample, tmp_path):
    run_sample(tmp_path, "a", 7)
    assert_same_bits(run_sample(tmp_path, "a", 48), sample)


def test_reordered_keys_continue_in_the_order_of_the_file(sample, tmp_path):
    reordered = dict(reversed(RANGES.items()))
    reordered["us.rate"] = {"from": 40, "to": 10}
    results = run_sample(tmp_path, "a", 7)
    before = results.read_bytes()
    assert run_sample(tmp_path, "a", 7, reordered).read_bytes() == before
    for count in (20, 48):
        run_sample(tmp_path, "a", count, reordered)
    assert_same_bits(results, sample)
    assert summary(results) == summary(sample)
    fresh = run_sample(tmp_path, "fresh", 2, reordered)
    assert [axis["name"] for axis in summary(fresh)["axes"]] == list(reordered)
    assert datasets(fresh)["us.rate"].tolist() == [25, 17.5]


@pytest.mark.parametrize("change", [
    {"mf_gr.weight": {"from": 3, "to": 4}}, {"us.rate": {"from": 10, "to": 40, "scale": "log"}},
    {"isi": {"from": 200, "to": 800}}])
def test_a_sample_of_other_ranges_is_refused(tmp_path, change):
    results = run_sample(tmp_path, "a", 4)
    before = results.read_bytes()
    sweep = write_sweep(tmp_path / "a.yaml", {"trials": 2}, realizations=1,
                        sample={"count": 4, "of": {**RANGES, **change}})
    message = blinksweep("run", sweep, "-o", results, status=2).stderr
    assert "they sample mf_gr.weight from 3 to 6, p_c from 0.003 to 0.1 (log)" in message
    assert results.read_bytes() == before


def test_other_ranges_may_go_with_another_value_of_an_axis(tmp_path):
    for isi, most in ((250, 6), (500, 4)):
        results = run_sample(tmp_path, "a", 6, {"mf_gr.weight": {"from": 3, "to": most}},
                             axes={"isi": [isi]})
    assert [(row["fixed"], row["sample"], row["points"])
            for row in summary(results)["sensitivity"] if row["measure"] == "gr_rate_trial"] == [
        ({"isi": 250}, "mf_gr.weight from 3 to 6", 6),
        ({"isi": 500}, "mf_gr.weight from 3 to 4", 6)]


def test_points_that_no_sample_gave_are_left_out_with_a_warning(tmp_path):
    alone = effects(summary(run_sample(tmp_path, "a", 12)), "gr_rate_trial")
    report = summary(run_sweep(tmp_path, "a", parameters={"trials": 2}, realizations=1,
                               axes={"mf_gr.weight": [1, 20]}))
    for name, row in effects(report, "gr_rate_trial").items():
        assert row.items() >= alone[name].items() and row["sample_points"] == list(range(12))
    assert any("leave out 2 points that no sample gave" in text for text in report["warnings"])


def test_partial_correlations_and_r_squared_are_numpys(sample):
    report = summary(sample)
    compared = 0
    for measure in {row["measure"] for row in report["sensitivity"]}:
        points = [point for point in report["points"] if point[measure] is not None]
        outcome = rankdata([point[measure] for point in points])
        rows = effects(report, measure)
        if len(set(outcome)) < 2:
            assert all(row["r"] is None for row in rows.values())
            continue
        ranks = [rankdata([point[name] for point in points]) for name in RANGES]
        explained = 1 - residuals(outcome, ranks).var() / outcome.var()
        for index, name in enumerate(RANGES):
            if rows[name]["r"] is None:  # too few points, or the others explain it all
                assert len(points) < 6 or explained == pytest.approx(1)
                continue
            assert rows[name]["r"] == pytest.approx(partial_r(ranks, outcome, index), abs=1e-8)
            assert rows[name]["r_squared"] == pytest.approx(explained, abs=1e-8)
            compared += 1
    assert compared > 40


def test_intervals_are_those_of_resampled_points_and_part_effects_from_none(sample):
    report = summary(sample)
    table = np.array([[point[name] for name in (*RANGES, "gr_rate_trial")]
                      for point in report["points"]])
    generator = np.random.default_rng(1)
    resamples = [generator.choice(rankdata(table, axis=0), len(table)).T for _ in range(1000)]
    rows = effects(report, "gr_rate_trial")
    for index, name in enumerate(RANGES):
        low, high = np.percentile([partial_r(ranks[:3], ranks[3], index) for ranks in resamples],
                                  [2.5, 97.5])
        assert [rows[name]["r_low"], rows[name]["r_high"]] == pytest.approx(
            [low, high], abs=0.15 * (high - low))
    assert all(row["r_low"] <= row["r"] <= row["r_high"] for row in report["sensitivity"]
               if row["r_low"] is not None and row["points"] == len(table))
    assert rows["mf_gr.weight"]["r_low"] > 0.5 and rows["p_c"]["r_high"] < -0.5
    assert rows["us.rate"]["r_low"] < 0 < rows["us.rate"]["r_high"]


def test_a_peaked_effect_has_no_correlation_and_is_warned_of(tmp_path):
    results = run_sample(tmp_path, "a", 31, {"us.rate": {"from": 10, "to": 40}},
                         derived={"mf_gr.weight": "6 - (us.rate - 25)^2 / 75"})
    report = summary(results)
    row = effects(report, "gr_rate_trial")["us.rate"]
    assert abs(row["r"]) < 0.1 and row["r_squared"] < 0.01
    assert any("R^2 below" in text and "gr_rate_trial" in text for text in report["warnings"])
    assert "partial rank correlations" in blinksweep("summary", results).stdout


def test_a_sample_is_crossed_with_axes_and_judged_at_each(tmp_path):
    results = run_sample(tmp_path, "a", 8, axes={"isi": [250, 500]})
    report = summary(results)
    assert [point["isi"] for point in report["points"]] == [250, 500] * 8
    assert [row["fixed"] for row in report["sensitivity"] if row["measure"] == "variety"] == (
        [{"isi": 250}] * 3 + [{"isi": 500}] * 3)
    assert any("Raise sample.count" in text for text in report["warnings"])
    assert_legible(draw(study_of(results), "sensitivity"))


def test_a_sampled_count_is_whole_and_repeats_are_dropped(tmp_path):
    sweep = write_sweep(tmp_path / "a.yaml",
                        sample={"count": 40, "of": {"mf_cn.fibres": {"from": 1, "to": 5}}})
    result = blinksweep("plan", sweep, "--json")
    assert sorted(json.loads(result.stdout)["point_values"]["mf_cn.fibres"]) == [1, 2, 3, 4, 5]
    assert "the sample has 5, not 40" in result.stderr


def test_plan_says_that_the_ends_of_a_count_get_half_the_weight(tmp_path):
    sweep = write_sweep(tmp_path / "a.yaml", sample={"count": 256, "of": {
        "mf_gr.fibres": {"from": 2, "to": 4}, "p_c": {"from": 0.01, "to": 0.1}}})
    result = blinksweep("plan", sweep, "--json")
    fibres = json.loads(result.stdout)["point_values"]["mf_gr.fibres"]
    assert [fibres.count(value) for value in (2, 3, 4)] == [64, 128, 64]
    assert "mf_gr.fibres is rounded to whole numbers, so its ends 2 and 4 get" in result.stderr
    assert result.stderr.count("note:") == 1


@pytest.mark.parametrize("block, says", [
    ("{of: {isi: {from: 200, to: 800}}}", "count"), ("{count: 4}", "'of'"),
    ("{count: 0, of: {isi: {from: 200, to: 800}}}", "count"),
    ("{count: 4, of: {isi: {from: 200}}}", "to"),
    ("{count: 4, of: {isi: {from: 200, to: 200}}}", "isi"),
    ("{count: 4, of: {p_c: {from: 0, to: 1, scale: log}}}", "log"),
    ("{count: 4, of: {p_c: {from: 0, to: 2}}}", "0 to 1"),
    ("{count: 4, of: {wiring: {from: 0, to: 1}}}", "wiring"),
    ("{cuont: 4, of: {isi: {from: 200, to: 800}}}", "did you mean 'count'")])
def test_a_bad_sample_is_refused_with_its_line(tmp_path, block, says):
    (tmp_path / "a.yaml").write_text(f"preset: calibrated\nsample: {block}\n")
    message = blinksweep("plan", tmp_path / "a.yaml", status=2).stderr
    assert "a.yaml:2" in message and says in message, message


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_the_scatter_has_the_scale_of_the_sampled_range(tmp_path, scale):
    """Six points of a narrow range lie almost alike on both scales."""
    results = run_sample(tmp_path, "a", 6, {"mf_gr.weight": {"from": 5, "to": 6, "scale": scale}})
    assert draw(study_of(results), "sensitivity").figure.axes[-1].get_xscale() == scale


def test_the_figure_ranks_the_parameters_and_scatters_the_strongest(sample, tmp_path):
    report = summary(sample)
    rows = sorted(effects(report, "gr_rate_trial").values(), key=lambda row: -abs(row["r"]))
    sheet = draw(study_of(sample), "sensitivity")
    bars, scatter = sheet.figure.axes[-2:]
    assert [bar.get_width() for bar in bars.patches] == [row["r"] for row in rows]
    assert tagged(scatter, "gr_rate_trial")[0].get_offsets().tolist() == [
        [point[rows[0]["parameter"]], point["gr_rate_trial"]] for point in report["points"]]
    assert_legible(sheet)
    whole = draw(study_of(sample), "sensitivity-map")
    assert any(math.isclose(value, rows[0]["r"])
               for value in whole.figure.axes[0].images[0].get_array().compressed())
    assert_legible(whole)

    assert plot(sample, tmp_path).stdout.splitlines()[0].endswith("sensitivity.png")
    assert all((tmp_path / f"{name}.pdf").exists() for name in SAMPLE_FIGURES)
    assert 'id="sensitivity"' in (tmp_path / "report.html").read_text(encoding="utf-8")
