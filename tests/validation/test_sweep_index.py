"""sweeps/README.md lists every sweep file, and as a study if its results are stored."""

import re

from harness import ROOT
from result_files import STUDIES, all_paths


def listed(text):
    return [name for cell in re.findall(r"^\| (.*?) \|", text, re.MULTILINE)
            for name in re.findall(r"`([\w-]+)\.yaml`", cell)]


def test_each_file_is_listed_once_as_a_study_or_as_something_else():
    examples, studies = (ROOT / "sweeps/README.md").read_text().split("\n## Studies\n")
    studies, benchmarks = studies.split("\n## Benchmarks\n")
    files = {path.stem for path in (ROOT / "sweeps").glob("*.yaml")}
    stored = {path.stem for path in all_paths(STUDIES)}
    assert sorted(listed(studies)) == sorted(files & stored)
    assert sorted(listed(examples + benchmarks)) == sorted(files - stored)
