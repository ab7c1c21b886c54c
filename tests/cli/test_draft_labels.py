"""A draft is never mistaken for an exact result: in files, summaries, figures and reports."""

import copy
import csv
import json
import re

import h5py
import numpy as np
import pytest
from matplotlib.image import imread

from blinksweep.figures import catalogue, tables
from blinksweep.figures.errors import NothingToDraw
from blinksweep.figures.fit import Fit
from blinksweep.figures.trace import Trace
from fits import WEIGHT, fit, write_fit
from harness import blinksweep, run_sweep, summary
from plot_fixtures import (ENTRIES, THREE_POINTS, assert_legible, failed_sweep, plot, record_trace,
                           study_of, tagged)
from test_intervals import replace

DRAFT = {"draft.trials": 2}
BOTH = {"draft.trials": [0, 2]}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("drafts")


@pytest.fixture(scope="module")
def exact(folder):
    return run_sweep(folder, "exact", axes=THREE_POINTS)


@pytest.fixture(scope="module")
def draft(folder):
    return run_sweep(folder, "draft", parameters=DRAFT, axes=THREE_POINTS)


@pytest.fixture(scope="module")
def mixed(folder):
    return run_sweep(folder, "mixed", axes={**THREE_POINTS, **BOTH})


@pytest.fixture(scope="module")
def draft_fit(folder):
    sweep = write_fit(folder / "fit.yaml", WEIGHT,
                      [{"measure": "gr_rate_trial", "value": 20, "within": 100}],
                      {"trials": 2, **DRAFT}, {"evaluations": 3, "check_realizations": 2})
    fit(sweep)
    return sweep.with_suffix(".h5")


def attribute(path):
    with h5py.File(path) as file:
        return file.attrs["draft"].decode()


def status(results):
    return json.loads(blinksweep("status", results, "--json").stdout)


def stamp(sheet):
    return "".join(text.get_text() for text in tagged(sheet.figure, "stamp"))


def test_the_file_and_its_status_say_so(exact, draft, mixed):
    assert [attribute(path) for path in (exact, draft, mixed)] == ["no", "yes", "mixed"]
    assert [(report["draft"], report["draft_points"])
            for report in map(status, (exact, draft, mixed))] == [(False, 0), (True, 3), (True, 3)]
    assert "draft" not in blinksweep("status", exact).stdout
    assert "draft: the results are approximate\n" in blinksweep("status", draft).stdout
    assert "approximate at 3 of 6 points" in blinksweep("status", mixed).stdout


def test_the_attribute_follows_an_extension_and_a_merge(tmp_path):
    grown = run_sweep(tmp_path, "grown")
    merged = tmp_path / "merged.h5"
    run_sweep(tmp_path, "grown", axes=BOTH)
    assert attribute(grown) == "mixed"
    blinksweep("merge", run_sweep(tmp_path, "part", axes={"draft.trials": [2]}), "-o", merged)
    assert attribute(merged) == "yes"
    blinksweep("merge", grown, "-o", merged)
    assert attribute(merged) == "mixed"


def test_each_point_says_so_and_the_csv_column_follows_the_phases(mixed, tmp_path):
    assert {(point["draft.trials"], point["draft"]) for point in summary(mixed)["points"]} == {
        (0, False), (2, True)}
    phases = run_sweep(tmp_path, "phases", axes=BOTH, protocol=[{"name": "a", "trials": 3}])
    rows = list(csv.reader(blinksweep("summary", phases, "--format", "csv").stdout.splitlines()))
    place = rows[0].index("draft")
    assert [row[place] for row in rows] == ["draft", "FALSE", "TRUE"]
    assert rows[0][place - 1] == "a.late_cn_rate_high"


def test_the_text_says_so_once_and_how_to_get_exact_results(exact, draft):
    result = blinksweep("summary", exact)
    assert "draft" not in (result.stdout + result.stderr).lower()
    result = blinksweep("summary", draft)
    assert result.stdout.startswith("Draft verdict: ") and "along p_c (draft):" in result.stdout
    assert (result.stdout + result.stderr).count("--set draft.trials=0") == 1


@pytest.mark.parametrize("sweep", [
    {"axes": {"mf_gr.weight": [3, 4, 5], **BOTH}},
    {"points": [{"mf_gr.weight": weight, "draft.trials": trials}
                for trials in (0, 2) for weight in (3, 4, 5)]}], ids=["last axis", "listed"])
def test_drafts_and_exact_points_have_their_own_curves_and_verdicts(tmp_path, sweep):
    report = summary(run_sweep(tmp_path, "sweep", **sweep))
    assert [(curve["along"], curve["fixed"], curve["draft"]) for curve in report["correlations"]
            ] == [("mf_gr.weight", {"draft.trials": trials}, trials > 0) for trials in (0, 2)]
    assert re.match("With draft.trials = 2, .* over 3 pairs.* Exact verdict: .* Draft verdict: "
                    ".* at 3 of 6 points are drafts", report["verdict"])
    assert not any("both drafts and exact" in warning for warning in report["warnings"])


@pytest.mark.parametrize("sweep", [
    {"axes": {"mf_gr.weight": [3, 4, 5]}, "derived": {"draft.trials": "mf_gr.weight - 3"}},
    {"sample": {"count": 8, "of": {"draft.trials": {"from": 0, "to": 2},
                                   "mf_gr.weight": {"from": 3, "to": 5}}}}],
    ids=["derived", "sampled"])
def test_a_correlation_over_both_kinds_says_so(tmp_path, sweep):
    results = run_sweep(tmp_path, "sweep", **sweep)
    result = blinksweep("summary", results)
    assert result.stdout.startswith("Verdict from drafts and exact points together: ")
    assert "(drafts and exact)" in result.stdout and "both drafts and exact" in result.stderr


def test_an_axis_of_drafts_leads_with_how_far_they_are_from_exact(tmp_path):
    results = run_sweep(tmp_path, "sweep", axes={"draft.trials": [0, 2, 3]})
    replace(results, pc_rate=np.ones((3, 2, 4, 20)) * np.reshape([50, 50, 57], (3, 1, 1, 1)))
    _, same, other = summary(results)["verdict"].split("With draft.trials = ")
    assert same.startswith("2,") and " 0 Hz in the trained Purkinje rate" in same
    assert other.startswith("3,") and " 7 Hz in the trained Purkinje rate" in other
    assert "In 1 of 1 pair, the 95% intervals of one of these do not overlap" in other


def stamps(results, point, names):
    study = study_of(results)
    return [stamp(catalogue.draw(*ENTRIES[name], study, study.points[point], None)[0])
            for name in names]


def test_a_figure_is_stamped_if_it_shows_a_draft(exact, mixed):
    names = ["correlation", "compare-matching", "matching"]
    assert stamps(exact, 0, names[:1]) == [""]
    assert stamps(mixed, 0, names) == ["DRAFT where draft.trials > 0"] * 2 + [""]
    assert stamps(mixed, 1, names[2:]) == ["DRAFT: approximate"]
    study = copy.copy(study_of(mixed))
    for first, expected in ((0, ""), (1, "DRAFT: approximate")):
        study.compared = study.points[first::2]
        sheet, _ = catalogue.draw(*ENTRIES["compare-matching"], study, study.points[0], None)
        assert stamp(sheet) == expected


def test_every_figure_of_a_draft_has_a_legible_stamp(draft):
    path = record_trace(draft, draft.with_name("trace.h5"))
    assert attribute(path) == "yes"
    study = study_of(draft)
    trace = Trace(path, 0, study.trial_length)
    sheets = {}
    for name, place in ENTRIES.items():
        try:
            sheets[name] = catalogue.draw(*place, study, study.points[0], trace)[0]
        except NothingToDraw:
            continue
    assert len(sheets) > 15
    assert {stamp(sheet) for sheet in sheets.values()} == {"DRAFT: approximate"}
    assert_legible(sheets["correlation"])  # it has the longest title


def test_the_trace_of_an_exact_point_is_not_stamped(mixed):
    path = record_trace(mixed, mixed.with_name("exact-trace.h5"), point=0)
    study = study_of(mixed)
    sheet, _ = catalogue.draw(*ENTRIES["trace-stimuli"], study, study.points[1],
                              Trace(path, 0, study.trial_length))
    assert (attribute(path), stamp(sheet)) == ("no", "")


@pytest.mark.parametrize("flags", [(), ("--draft",)])
def test_the_report_and_the_written_figure_say_so(tmp_path, flags):
    plot(failed_sweep(tmp_path, "failed", *flags), tmp_path / "figures")
    page = (tmp_path / "figures/report.html").read_text(encoding="utf-8")
    assert ('<p class="stamp">DRAFT' in page) == ("Draft verdict" in page) == bool(flags)
    corner = imread(tmp_path / "figures/correlation.png")[:60, -300:, :3]
    assert (corner < 0.9).any() == bool(flags)


def test_a_fits_file_and_status_say_so(draft_fit):
    assert attribute(draft_fit) == "yes" and status(draft_fit)["draft"]
    assert "the search is a draft" in blinksweep("status", draft_fit).stdout


def test_a_fits_figures_and_table_show_the_draft_beside_the_exact_check(draft_fit):
    document = summary(draft_fit, "--detail")
    (search,) = document["fits"]
    search["draft"] = True
    search["targets"][0].update(draft_reached=31, draft_reached_low=30, draft_reached_high=32,
                                draft_disagrees=True)
    found = Fit(document)
    (section,) = catalogue.FIT_SECTIONS
    sheets = [catalogue.draw(section, entry, found, found.points[0], None)[0]
              for entry in section.entries]
    assert [stamp(sheet) for sheet in sheets] == ["DRAFT search"] * 3
    assert tagged(sheets[0].figure.axes[0], "draft")[0].get_offsets()[0, 1] == 31
    assert_legible(sheets[0])
    assert [cell.text for cell in tables.targets_table(found).rows[0][-2:]] == ["31", "DISAGREE"]

    search["draft"] = False
    found = Fit(document)
    assert not stamp(catalogue.draw(section, section.entries[0], found, found.points[0], None)[0])
    assert tables.targets_table(found).headings[-1] == "met"
