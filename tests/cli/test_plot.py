"""The figures of `blinksweep plot`."""

import resource

import h5py
import numpy as np
import pytest
from matplotlib.image import imread

import harness
from blinksweep.figures.summary import Study
from plot_fixtures import (ENTRIES, NOT_ALONG_P_C, P_C, THREE_POINTS, assert_legible, draw,
                           failed_sweep, plot, record_trace, study_of, tagged)


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    return harness.run_sweep(tmp_path_factory.mktemp("grid"), "grid",
                             parameters={"extinction_trials": 2},
                             axes={"isi": [250, 500], **THREE_POINTS})


@pytest.fixture(scope="module")
def trace(grid):
    return record_trace(grid, grid.with_name("trace.h5"), "--cells", "pc,gr:3", point=1,
                        trials="1,6")


@pytest.fixture(scope="module", params=["calibrated", "published"])
def thirteen(request, tmp_path_factory):
    return harness.run_sweep(tmp_path_factory.mktemp("thirteen"), "study", preset=request.param,
                             parameters={"trials": 2}, axes={"p_c": P_C})


def test_every_figure_is_written_and_a_later_plot_leaves_none_stale(grid, trace, tmp_path):
    result = plot(grid, tmp_path, "--trace", trace)
    assert all(line.startswith("warning: ") for line in result.stderr.splitlines())
    for name in ENTRIES.keys() - NOT_ALONG_P_C:
        assert (imread(tmp_path / f"{name}.png")[150:, :, :3] < 0.9).mean() > 0.005, name
        pdf = (tmp_path / f"{name}.pdf").read_bytes()
        assert pdf.startswith(b"%PDF") and len(pdf) < 500_000, name
        assert (tmp_path / f"{name}.csv").read_text().count("\n") > 3, name
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count("data:image/png") == len(ENTRIES) - len(NOT_ALONG_P_C)
    assert "--point 1 --realization 0 --trials 1,6 --cells gr:3,pc:0" in page

    (tmp_path / "mine.png").write_text("the user's own")
    plot(failed_sweep(grid.parent), tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {
        "correlation.png", "correlation.pdf", "correlation.csv", "report.html",
        "summary-detail.json", "mine.png"}


@pytest.mark.parametrize("name, panel, measure", [
    ("correlation", 0, "variety_angle"), ("other-predictors", 1, "time_contrast")])
def test_points_and_bars_are_the_summary_and_labels_are_clear(thirteen, name, panel, measure):
    points = harness.summary(thirteen)["points"]
    sheet = draw(study_of(thirteen), name)
    axes = sheet.figure.axes[panel]
    spots = [[point[measure], point["efficiency"]] for point in points]
    assert tagged(axes, measure)[0].get_offsets().tolist() == spots
    bars = [bar.tolist() for bar in tagged(axes, f"{measure}-intervals")[0].get_segments()]
    for point, (x, y) in zip(points, spots):
        is_open = f"{measure}_low" in point.get("open_ends", {})
        assert is_open != ([[point[f"{measure}_low"], y], [point[f"{measure}_high"], y]] in bars)
        assert [[x, point["efficiency_low"]], [x, point["efficiency_high"]]] in bars

    labels = tagged(axes, "point-label")
    assert sorted(float(label.get_text()) for label in labels) == P_C
    for label in labels:
        box = label.get_window_extent(sheet.renderer)
        assert box.count_contains(axes.transData.transform(spots)) == 0
    assert_legible(sheet)


def test_side_panels_are_logarithmic_and_the_preset_is_shown_by_default(thirteen):
    study = study_of(thirteen)
    side = draw(study, "correlation").figure.axes[2]
    assert side.get_xscale() == "log"
    assert tagged(side, "efficiency")[0].get_offsets()[:, 0].tolist() == P_C
    assert study.point_to_show(None).fields["p_c"] == 0.029
    assert study.point_to_show(2).fields["p_c"] == P_C[2]


def test_two_axes_give_heat_maps_and_an_r_for_each_curve(grid):
    varieties = [point["variety_angle"] for point in harness.summary(grid)["points"]]
    maps = draw(study_of(grid), "heat-maps")
    assert maps.figure.axes[0].images[0].get_array().tolist() == [varieties[:3], varieties[3:]]
    assert_legible(maps)
    legend = draw(study_of(grid), "correlation").figure.axes[0].get_legend()
    assert [text.get_text()[:15] for text in legend.get_texts()] == [
        "isi = 250 ms: r", "isi = 500 ms: r"]


def test_learning_curves_are_the_summary_and_mark_extinction(grid):
    sheet = draw(study_of(grid), "purkinje")
    axes = next(axes for axes in sheet.figure.axes if tagged(axes, "pc_rate"))
    rates = harness.summary(grid, "--detail")["points"][4]["detail"]["by_trial"]["pc_rate"]
    assert tagged(axes, "pc_rate")[0].get_xydata().tolist() == [
        [trial, rate] for trial, rate in enumerate(rates, start=1)]
    assert list(tagged(axes, "extinction")[0].get_xdata()) == [4.5, 4.5]
    assert_legible(sheet)


def test_time_axes_have_the_lengths_that_the_summary_gives(grid):
    study = Study({**harness.summary(grid, "--detail"), "stage_length": 800})
    for name in ("purkinje", "nucleus", "compare-nucleus"):
        assert draw(study, name).figure.axes[0].get_xlim() == (0, 800), name


@pytest.mark.parametrize("sweep, drawn, explained", [
    ({"realizations": 1, "parameters": {"trials": 1}}, ["nucleus"],
     {"study": "one point", "reproducibility": "two trials", "compare-nucleus": "two points"}),
    ({"parameters": {"mf_gr.weight": 0}, "axes": {"p_c": [0, 0.1]}}, ["study"],
     {"matching": "silent", "weights": "No parallel fibre", "heat-maps": "two axes"}),
    ({"axes": {"trials": [2, 3], "ring.clusters": [110, 150], "gr_go.wiring": ["cell", "cluster"]}},
     ["heat-maps", "compare-matching"], {}),
    ({"points": [{"p_c": 0.01 * n, "isi": 100 * n} for n in range(1, 5)]},
     ["compare-learning"], {"heat-maps": "grid"}),
], ids=["one", "silent", "choices", "listed"])
def test_unusual_sweeps_give_a_picture_or_a_reason(tmp_path, sweep, drawn, explained):
    study = study_of(harness.run_sweep(tmp_path, "sweep", **sweep))
    for name in ["correlation", *drawn]:
        assert_legible(draw(study, name))
    for name, reason in explained.items():
        assert reason in draw(study, name)


def test_without_python_plot_says_what_it_needs(grid, tmp_path):
    result = harness.blinksweep("plot", grid, "-o", tmp_path / "figures", status=1,
                                env={"BLINKSWEEP_PYTHON": "/nonexistent"})
    assert "matplotlib" in result.stderr and "BLINKSWEEP_PYTHON" in result.stderr


def test_a_trace_of_another_sweep_is_refused(trace, tmp_path):
    other = harness.run_sweep(tmp_path, "other", seed=2)
    plot(other, tmp_path / "figures", "--trace", trace, status=2)
    assert not (tmp_path / "figures").exists()


def test_a_damaged_trace_gives_a_plain_error(grid, trace, tmp_path):
    damaged = tmp_path / "damaged.h5"
    damaged.write_bytes(trace.read_bytes())
    with h5py.File(damaged, "r+") as file:
        del file["activity/activation"]
        file["activity/activation"] = np.zeros((2, 7))
    result = plot(grid, tmp_path / "figures", "--trace", damaged, status=1)
    assert "damaged.h5 is damaged" in result.stderr and "Traceback" not in result.stderr


def test_a_failed_write_gives_a_plain_error_and_no_torn_file(tmp_path):
    def leave_room_for_the_summary_alone():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    result = plot(failed_sweep(tmp_path), tmp_path / "figures", status=1,
                  preexec_fn=leave_room_for_the_summary_alone)
    assert "correlation.png: File too large" in result.stderr and "Traceback" not in result.stderr
    assert not (tmp_path / "figures/correlation.png").exists()
