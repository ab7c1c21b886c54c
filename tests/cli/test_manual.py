"""Generated files are current, and the manual's examples work."""

import csv
import json
import re

import jsonschema
import pytest
import yaml

from harness import ROOT, SMALL_RING, blinksweep, counts, environment
from manual import PAGES, TUTORIAL, anchors, blocks, prose, shell, start_tutorial

SCHEMA = ROOT / "sweeps" / "sweep.schema.json"
SWEEPS = {path.name: path.read_text() for path in sorted((ROOT / "sweeps").glob("*.yaml"))}


def examples(language):
    return {f"{page.name}-{i}": block for page in PAGES
            for i, block in enumerate(blocks(page, language))}


SWEEPS.update(examples("yaml"))


def test_generated_files_are_current():
    """scripts/generate writes them."""
    assert (ROOT / "docs/parameters.md").read_text() == blinksweep("params", "--markdown").stdout
    assert (ROOT / "docs/measures.md").read_text() == blinksweep("params", "--measures").stdout
    assert SCHEMA.read_text() == blinksweep("params", "--schema").stdout


@pytest.mark.parametrize("name", SWEEPS)
def test_every_example_sweep_passes_the_schema_and_plans(tmp_path, name):
    jsonschema.validate(yaml.safe_load(SWEEPS[name]), json.loads(SCHEMA.read_text()))
    (tmp_path / "sweep.yaml").write_text(SWEEPS[name])
    for table, text in zip(("points.csv", "rates.csv"), blocks(ROOT / "docs/tables.md", "csv")):
        (tmp_path / table).write_text(text)
    shorter = [] if "\nprotocol:" in SWEEPS[name] else ["--set", "trials=2"]
    plan = blinksweep("plan", tmp_path / "sweep.yaml", *shorter, "--json")
    assert json.loads(plan.stdout)["tasks"] > 0


@pytest.mark.parametrize("mistake", [
    {"preset": "other"}, {"parameters": {"trails": 3}}, {"parameters": {"cs": {"rate": 3}}},
    {"parameters": {"p_c": 2}}, {"axes": {"trials": [1.5]}}, {"axes": {"p_c": {"from": 0.1}}},
    {"axes": {"measure.bin_width": [10]}}, {"points": [{"wiring": "x"}]}])
def test_the_schema_catches_mistakes(mistake):
    validator = jsonschema.Draft7Validator(json.loads(SCHEMA.read_text()))
    assert not validator.is_valid({"preset": "calibrated", **mistake})


def test_the_tutorial_runs_and_its_python_agrees_with_the_summary(tmp_path, monkeypatch):
    start_tutorial(tmp_path)
    # Open MPI 4 and 5 have different names for allowing two ranks on one core.
    variables = environment(OMPI_MCA_rmaps_base_oversubscribe="1",
                            PRTE_MCA_rmaps_default_mapping_policy=":oversubscribe")
    for block in blocks(TUTORIAL, "sh"):
        if not block.startswith("sbatch"):  # tests/slurm runs that
            shell(block, tmp_path, variables)
    assert counts(tmp_path / "delay.h5") == (24, 0, 0)
    assert (tmp_path / "delay-figures/compare-nucleus.png").exists()

    # A point that is added later is stored last, whatever its value.
    blinksweep("run", "delay.yaml", "-o", "delay.h5", "--set", "axes.isi=[375]", "--threads", 1,
               cwd=tmp_path)
    (summarise,) = [block for block in blocks(TUTORIAL, "sh") if "delay.csv" in block]
    shell(summarise, tmp_path, variables)
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(*blocks(TUTORIAL, "python"), names)
    rows = csv.DictReader((tmp_path / "delay.csv").read_text().splitlines())
    centres = {float(row["isi"]): float(row["response_centre"]) for row in rows}
    assert names["centre"].isi.values.tolist() == [250, 375, 500, 750]
    assert names["centre"].to_series().to_dict() == pytest.approx(centres, rel=1e-5)


@pytest.mark.filterwarnings("ignore::blinksweep.BlinksweepWarning")
def test_the_examples_of_the_python_page_run(python_user, optimiser):
    small = f'"parameters": {dict(SMALL_RING, trials=2)}, "preset": "calibrated"'
    names = {}
    for block in blocks(ROOT / "docs/python.md", "python"):
        exec(block.replace('"preset": "steady"', small).replace('"trials": 100', '"trials": 1'),
             names)
    assert len(names["results"].summary()) == len(names["table"]) == 3
    assert list(names["answer"].best) == ["mf_gr.weight"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"""(?:\]\(|src=")(?!https?:)([^)"]+)""", prose(page)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_paper_is_cited_by_number_and_not_by_latex_label(page):
    assert not re.findall(r"\b(?:eq|fig|tab):\w+", page.read_text())
