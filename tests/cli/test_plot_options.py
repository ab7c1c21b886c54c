"""Several files, chosen points, styles, formats, and each figure's CSV file."""

import io
import re
import xml.etree.ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from blinksweep.figures import catalogue
from blinksweep.figures.combined import Combined
from blinksweep.figures.drawn_numbers import csv_of
from blinksweep.figures.fit import Fit
from blinksweep.figures.marks import count_along
from blinksweep.figures.style import read_style
from blinksweep.figures.summary import Study
from fits import needs_optimiser
from harness import ROOT, blinksweep, datasets, run_sweep, summary, write_sweep
from plot_fixtures import ENTRIES, THREE_POINTS, assert_legible, draw, failed_sweep, plot, study_of


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("options")


@pytest.fixture(scope="module")
def first(folder):
    return run_sweep(folder, "first", axes={"isi": [250, 500], **THREE_POINTS})


@pytest.fixture(scope="module")
def second(folder):
    return run_sweep(folder, "second", "--draft", preset="published", axes=THREE_POINTS)


def numbers(sheet):
    return pd.read_csv(io.BytesIO(csv_of(sheet)), float_precision="round_trip")


def titles(sheet):
    return [title for axes in sheet.panels if (title := axes.get_title("left"))]


def svg_texts(path):
    """Each text, with its style."""
    return {"".join(element.itertext()).strip(): element.get("style", "")
            for element in xml.etree.ElementTree.parse(path).iterfind(".//{*}text")}


def test_two_files_are_drawn_together_for_a_paper(first, second, tmp_path):
    result = plot(first, "paper", second, "--points", "8,0", "--style", "paper", "--formats", "svg",
                  cwd=tmp_path)
    tmp_path /= "paper"
    assert result.stdout.splitlines()[0].endswith("correlation.svg")
    assert {path.suffix for path in tmp_path.iterdir()} == {".svg", ".csv", ".html", ".json"}
    assert {path.stem for path in tmp_path.glob("*.svg")} == {
        path.stem for path in tmp_path.glob("*.csv")}

    table = pd.read_csv(tmp_path / "correlation.csv", float_precision="round_trip")
    dots = table.query("panel == 'a' and mark == 'dot'").sort_values("point")
    points = summary(first)["points"] + summary(second)["points"]
    assert dots[["x", "x_low", "y", "y_high"]].values.tolist() == [
        [point[name] for name in ("variety_angle", "variety_angle_low", "efficiency",
                                  "efficiency_high")] for point in points]
    assert set(dots.x_axis) == {"variety_angle"}
    assert dots.series.unique().tolist() == ["first, isi = 250 ms", "first, isi = 500 ms", "second"]
    assert pd.read_csv(tmp_path / "compare-matching.csv").title.dropna().unique().tolist() == [
        "point 8", "point 0"]

    texts = svg_texts(tmp_path / "correlation.svg")
    assert {"a", "b", "c", "DRAFT where draft.trials > 0"} <= texts.keys()
    assert not any("Does more" in text or "Preset" in text for text in texts)
    page = (tmp_path / "report.html").read_text()
    assert "Under the preset calibrated" in page and "the preset published" in page


def test_files_with_other_axes_protocols_and_members_can_be_combined(first, tmp_path):
    other = run_sweep(tmp_path, "first", members=[{"go_gr.weight": 50}, {}],
                      protocol=[{"name": "a", "trials": 2}], axes={"protocol.a.us.rate": [25, 50]})
    both = Combined([study_of(first), study_of(other)], [str(first), str(other)])
    assert len(both.curves) == 4 and both.parameter(both.points[6], "go_gr.weight") == 50
    for name in ("correlation", "study", "compare-learning"):
        assert len(numbers(draw(both, name)))


def test_six_points_are_all_compared_and_of_more_the_control_is_kept(first, tmp_path):
    assert len(titles(draw(study_of(first), "compare-matching"))) == 6
    many = study_of(run_sweep(tmp_path, "many", axes={
        "us.probability": [0, 0.5], "us.rate": [5, 10, 15, 25, 50, 75, 100, 150]}))
    chosen = many.points_to_compare(many.points[0])
    assert len(chosen) == 6 and {many.points[0], many.point_to_show(None)} <= set(chosen)


def test_the_numbers_of_maps_steps_and_bars_are_the_summarys(first):
    study = study_of(first)
    point = study.point_to_show(None)
    nucleus = numbers(draw(study, "purkinje"))
    rates = point.by_bin("pc_rate")
    cells = nucleus.query("mark == 'cell'").pivot(index="y", columns="x", values="value")
    assert np.array_equal(cells, rates) and list(cells.columns) == list(range(25, 1000, 50))
    assert nucleus.query("series == 'trial 1'").y.tolist() == rates[0].tolist()
    assert nucleus.query("series == 'puff'").x.tolist() == [500]

    bars = numbers(draw(study, "matching")).query("mark == 'bar'")
    assert dict(zip(bars.x, bars.y)) == {name: point.group(name)["fraction"]
                                         for name in ("ill", "well")}
    maps = numbers(draw(study, "heat-maps")).query("panel == 'a'")
    assert maps[["x", "y", "value"]].values.tolist() == [
        [each.fields[name] for name in ("p_c", "isi", "variety_angle")] for each in study.points]


def test_a_styles_fonts_and_sizes_win(tmp_path):
    style = tmp_path / "mine.mplstyle"
    style.write_text("\ufefffont.family: DejaVu Serif\nfont.size: 20\nxtick.labelsize: 5\n"
                     "figure.figsize: 16, 12\nsavefig.dpi: 50\nfigure.autolayout: True\n")
    plot(failed_sweep(tmp_path), tmp_path / "a", "--style", style, "--formats", "png,svg")
    png = (tmp_path / "a/correlation.png").read_bytes()
    assert [int.from_bytes(png[at:at + 4], "big") for at in (16, 20)] == [800, 600]
    texts = svg_texts(tmp_path / "a/correlation.svg")
    assert all("DejaVu Serif" in found for found in texts.values() if found)
    assert " 20px" in texts["variety V"] and " 5px" in texts["0.01"]


@pytest.mark.parametrize("name", ["correlation", "study", "nucleus", "compare-nucleus"])
def test_the_paper_style_is_legible(second, first, name):
    study = study_of(first if "nucleus" in name else second)
    sheet, caption = catalogue.draw(*ENTRIES[name], study, study.point_to_show(None), None,
                                    read_style(["paper"]))
    assert_legible(sheet)
    assert caption.startswith(sheet.title) and caption.endswith(sheet.notes)


@pytest.mark.parametrize("flags, says", [
    (["--style", "none.mplstyle"], "ggplot"), (["--style", "bad.mplstyle"], "bad.mplstyle, line 2"),
    (["--formats", "png,eps"], "png, pdf or svg"), (["--points", "0,6"], "from 0 to 5"),
    (["--points", "2"], "--point"), ([ROOT / "tests/cli/data/format-2-fit.h5"], "holds a fit")])
def test_bad_options_are_refused_and_the_old_figures_stay(first, tmp_path, flags, says):
    (tmp_path / "bad.mplstyle").write_text("font.size: 8\nfont.sise: 9\n")
    (tmp_path / "correlation.png").write_text("old")
    assert says in plot(first, ".", *flags, status=2, cwd=tmp_path).stderr
    assert (tmp_path / "correlation.png").read_text() == "old"


def test_the_users_tables_stay_in_place_and_ours_are_replaced_unless_edited(tmp_path):
    results, folder = failed_sweep(tmp_path), tmp_path / "figures"
    folder.mkdir()
    for name in ("correlation.csv", "members.csv"):
        (folder / name).write_text("p_c\n0.1\n")
    for _ in range(2):
        assert "correlation.drawn.csv" in plot(results, folder, "--formats", "svg").stderr
    tables = {"correlation.csv", "members.csv", "correlation.drawn.csv"}
    assert {path.name for path in folder.glob("*.csv")} == tables
    assert (folder / "correlation.csv").read_text() == "p_c\n0.1\n"
    with (folder / "correlation.drawn.csv").open("a") as file:
        file.write("my row\n")
    assert "correlation.drawn.kept.csv" in plot(results, folder).stderr
    assert not list(folder.glob("*.svg"))


def test_an_axis_of_counts_has_three_ticks_or_more():
    axes = Figure().add_subplot()
    count_along(axes.xaxis)
    for count in [*range(1, 130), 300, 900, 1100, 2001, 200_000]:
        axes.set_xlim(0.5, count + 0.5)
        ticks = axes.get_xticks()
        assert min(count, 3) <= len(ticks) <= 7 and 1 <= min(ticks) <= max(ticks) <= count


def test_listed_points_get_a_heat_map_only_if_they_fill_a_grid(tmp_path):
    rows = [{"p_c": p_c, "isi": isi} for p_c in (0.01, 0.1) for isi in (250, 500)]
    assert "grid" in draw(study_of(run_sweep(tmp_path, "a", points=rows[:3])), "heat-maps")
    assert draw(study_of(run_sweep(tmp_path, "b", points=rows)), "heat-maps").panels


def test_a_long_run_is_drawn_in_blocks_that_keep_to_the_phases(tmp_path):
    results = run_sweep(tmp_path, "a", parameters={"trials": 95, "extinction_trials": 7,
                                                   "cn.i_ext": 200, "draft.trials": 3})
    report = summary(results, "--detail")
    blocks = report["points"][0]["detail"]["by_block"]
    assert blocks["first_trial"][-3:] == [91, 96, 101] and blocks["last_trial"][-1] == 102
    rates = datasets(results)["cn_rate"][0].astype(float)
    spans = [rates[:, int(first) - 1:int(last)]
             for first, last in zip(blocks["first_trial"], blocks["last_trial"])]
    assert blocks["cn_rate"] == pytest.approx([span.mean() for span in spans])
    assert blocks["strength"] == pytest.approx([np.ptp(span.mean((0, 1))) / 2 for span in spans])
    assert blocks["response_share"] == pytest.approx(
        [(span.sum(2) * 0.05 > 2.5).mean() for span in spans])
    drawn = numbers(draw(Study(report), "nucleus")).query("series == 'strength by block'")
    assert drawn[["y", "y_low"]].values.T.tolist() == [blocks["strength"], blocks["strength_low"]]


@needs_optimiser
def test_targets_that_share_a_measure_are_one_curve(tmp_path):
    rates = {0.1: 20, 0.003: 60, 0.03: 35}
    sweep = write_sweep(tmp_path / "a.yaml", {"trials": 1}, fit={
        "vary": {"mf_gr.weight": {"from": 4, "to": 12}}, "evaluations": 4, "check_realizations": 2,
        "targets": [{"measure": "gr_rate_break", "value": 3, "within": 1},
                    *({"measure": "gr_rate_trial", "value": rate, "within": 2, "at": {"p_c": p_c}}
                      for p_c, rate in rates.items())]})
    blinksweep("fit", sweep, "-o", tmp_path / "a.h5", "--threads", 1)
    report = summary(tmp_path / "a.h5", "--detail")
    fit, (section,) = Fit(report), catalogue.FIT_SECTIONS
    sheet, _ = catalogue.draw(section, section.entries[0], fit, fit.points[0], None)
    assert len(sheet.panels) == 2
    assert_legible(sheet)
    curve = numbers(sheet).query("panel == 'b'")
    data, model = (curve[curve.series == name] for name in ("data", "model"))
    assert dict(zip(data.x, data.y)) == rates
    assert list(zip(model.x, model.y)) == sorted(
        (target["at"]["p_c"], target["reached"]) for target in report["fits"][0]["targets"][1:])


def test_every_key_of_the_detail_is_in_the_manual(first):
    report = summary(first, "--detail")
    detail = report["points"][0]["detail"]
    origin = report["provenance"]
    keys = {*report.keys() - summary(first).keys(), *detail, *detail["phases"][0], *origin,
            *detail["histograms"], *detail["histograms"]["matching"], *detail["groups"]["all"],
            *origin["changes"][0], *origin["sources"][0], *report["member_values"]}
    assert not keys - set(re.findall(r"`(\w+)`", (ROOT / "docs/summary-detail.md").read_text()))
