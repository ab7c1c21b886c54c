"""Open ends, in the JSON, the CSV, the table, the figure and the report."""

import csv
import io
import struct
import zlib

import h5py
import numpy as np
import pytest
from scipy import stats

from blinksweep.figures import catalogue, tables
from blinksweep.figures.fit import Fit
from blinksweep.figures.summary import Study
from fits import WEIGHT, fit, needs_optimiser, write_fit
from harness import blinksweep, datasets, done_tasks, run_sweep, summary
from plot_fixtures import assert_legible, draw, study_of, tagged

TINY_RING = {"ring.clusters": 40, "ring.cluster_size": 2, "ring.purkinje_cells": 3,
             "go_gr.reach": 10, "gr_go.reach": 8, "gr_pc.reach": 20}


def replace(results, **values):
    """Puts made-up values into a real file, with the checksums that the manual specifies."""
    with h5py.File(results, "r+") as file:
        for name, array in values.items():
            file[name][...] = array
    tasks = done_tasks(results)
    with h5py.File(results, "r+") as file:
        names = file["tasks"].attrs["fields"].decode().split()
        for task in tasks:
            record = b"".join(file[name][task].tobytes() for name in names)
            file["tasks/checksum"][task] = zlib.crc32(struct.pack("<QQ", *task) + record)
    return results


def learning_at(folder, criteria, trials):
    """Each realization meets the criterion at its trial, with a response of its own shape."""
    results = run_sweep(folder, "a", ring=TINY_RING, realizations=len(criteria),
                        protocol=[{"name": "training", "trials": trials}])
    rates = np.zeros((1, len(criteria), trials, 20))
    for realization, trial in enumerate(criteria):
        if trial:
            rates[0, realization, trial - 8:, 8:11] = [20 * realization, 60, 20]
    return replace(results, cn_rate=rates)


def csv_row(results):
    text = blinksweep("summary", results, "--format", "csv").stdout
    return next(csv.DictReader(io.StringIO(text)))


def test_a_realization_that_never_learns_leaves_the_upper_end_open(tmp_path):
    results = learning_at(tmp_path, [150, 186, 200, None], 220)
    (point,) = summary(results)["points"]
    (phase,) = point["phases"]
    assert [phase[f"trials_to_criterion{end}"] for end in ("", "_low", "_high")] == [186, 144, None]
    assert phase["open_ends"] == {"response_trial_high": "never",
                                  "trials_to_criterion_high": "never"}
    assert (point["response_trial"], point["response_trial_high"]) == (179, None)
    assert "186 [144, or never]" in blinksweep("summary", results).stdout
    assert csv_row(results)["training.trials_to_criterion_high"] == ""
    (row,) = tables.phases_table(study_of(results)).rows
    assert ("186", "[144, or never]") in [cell[:2] for cell in row]


def test_one_responding_realization_pins_down_nothing_of_the_response(tmp_path):
    report = summary(learning_at(tmp_path, [66, None], 100))
    (phase,) = report["points"][0]["phases"]
    assert (phase["trials_to_criterion"], phase["peak_time"]) == (66, 475)
    for name in ("trials_to_criterion", "response_trial", "response_centre", "onset_latency",
                 "peak_time", "response_width"):
        assert phase[f"{name}_low"] < phase[name] / 2, name
        assert (phase[f"{name}_high"], phase["open_ends"][f"{name}_high"]) == (None, "never"), name
    assert phase["timing"] > 0 and phase["timing_low"] is phase["timing_high"] is None
    assert any("only one realization responds" in warning for warning in report["warnings"])


def test_a_share_on_which_all_realizations_agree_is_not_certain(tmp_path):
    (phase,) = summary(learning_at(tmp_path, [10] * 4, 20))["points"][0]["phases"]
    assert [phase[f"late_response_share{end}"] for end in ("", "_low", "_high")] == pytest.approx(
        [1, 0.025**0.25, 1])


def test_every_mean_has_students_interval(tmp_path):
    results = run_sweep(tmp_path, "a", realizations=4)
    (point,), stored = summary(results)["points"], datasets(results)
    for name, values in {"gr_rate_trial": stored["gr_rate_trial"][0],
                         "matching_mean": stored["matching_index"][0],
                         "late_pc_rate": stored["pc_rate"][0, :, 2:]}.items():
        means = values.astype(float).reshape(4, -1).mean(axis=1)
        assert [point[f"{name}_low"], point[f"{name}_high"]] == pytest.approx(
            stats.t.interval(0.95, 3, means.mean(), stats.sem(means))), name


@pytest.fixture(scope="module")
def pole(tmp_path_factory):
    """At the middle point the mean of M is 0.001, and differs by more between realizations."""
    results = run_sweep(tmp_path_factory.mktemp("pole"), "a", ring=TINY_RING, realizations=4,
                        axes={"p_c": [0.003, 0.01, 0.029, 0.1, 0.3]})
    means = np.add.outer([0.1, 0.05, 0.001, 0.04, 0.08], [-0.003, -0.001, 0.001, 0.003])
    spreads = np.multiply.outer([0.1, 0.12, 0.15, 0.11, 0.13], [0.98, 1.03, 1, 0.99])
    rates = np.zeros((5, 4, 4, 20))
    rates[..., 9] = np.add.outer([20, 40, 90, 60, 30], [0, 1, 2, 4])[..., None]
    return replace(results, cn_rate=rates,
                   matching_index=means[..., None] + spreads[..., None] * np.tile([-1, 1], 20))


def test_v_is_unbounded_where_the_mean_of_m_may_be_zero(pole):
    report = summary(pole)
    for number, point in enumerate(report["points"]):
        if number == 2:
            assert point["matching_mean_low"] < 0 < point["matching_mean_high"]
            assert point["variety_low"] is point["variety_high"] is None
            assert point["open_ends"]["variety_low"] == "unbounded"
        else:
            assert 0 < point["variety_low"] < point["variety"] < point["variety_high"]
    r = report["correlation"]
    for name in ("r", "spearman", "partial_r"):
        assert r[name] > 0 and r[f"{name}_low"] is r[f"{name}_high"] is None
    assert r["r_matching_sd_low"] < r["r_matching_sd"] < r["r_matching_sd_high"]
    assert (r["verdict"], r["unbounded_points"]) == ("cannot tell", 1)
    assert "no meaningful interval, because a measure is unbounded at 1 of 5 points" in summary(
        pole, "--x", "variety")["verdict"]
    assert report["claim"]["along"][0]["verdict"] == "supports"  # the angle has no pole
    assert "150 [unbounded]" in blinksweep("summary", pole).stdout


def test_the_figure_says_that_v_is_unbounded(pole):
    sheet = draw(Study(summary(pole, "--detail", "--x", "variety")), "correlation")
    axes = sheet.figure.axes[0]
    assert axes.get_title("left").endswith("with no meaningful interval")
    (bar,) = tagged(axes, "variety-unbounded")[0].get_segments()
    assert tuple(bar[:, 0]) == axes.get_xlim()
    assert any("unbounded" in text.get_text() for text in sheet.figure.texts)
    assert_legible(sheet)
    assert tables.points_table(study_of(pole)).rows[2][3].interval == "[unbounded]"


@needs_optimiser
def test_a_fits_check_has_open_ends_too(tmp_path):
    sweep = write_fit(tmp_path / "a.yaml", WEIGHT, preset="timed", axes={"p_c": [0.3]},
                      targets=[{"measure": "variety", "value": 2, "within": 1}],
                      fit={"evaluations": 1, "check_realizations": 2})
    (target,) = fit(sweep)["fits"][0]["targets"]
    assert target["open_ends"] == {"reached_low": "unbounded", "reached_high": "unbounded"}
    assert "[unbounded]" in blinksweep("summary", tmp_path / "a.h5").stdout
    drawn = Fit(summary(tmp_path / "a.h5", "--detail"))
    section = catalogue.FIT_SECTIONS[0]
    sheet, _ = catalogue.draw(section, section.entries[0], drawn, drawn.points[0], None)
    axes = sheet.figure.axes[0]
    assert tuple(tagged(axes, "open")[0].get_segments()[0][:, 1]) == axes.get_ylim()
