"""Sweep files as people write them."""

import json
import re

import pytest

from harness import blinksweep

RING = "ring.clusters=8", "go_gr.reach=1", "gr_go.reach=1", "gr_pc.reach=1"
CLEAN = """preset: calibrated
seed: 10
realizations: 1000
parameters:
  trials: 10
  cs.sustained_rate: 20
  gr_go.wiring: cell
axes:
  isi: [250]
  p_c: [0.01, 0.03]
"""


def plan(tmp_path, content):
    """What the file resolves to. A tiny ring keeps the estimate of time quick."""
    path = tmp_path / "sweep.yaml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    flags = [word for setting in RING for word in ("--set", setting)]
    resolved = json.loads(blinksweep("plan", path, "--json", *flags).stdout)
    del resolved["core_hours"]
    return resolved


def refusal(tmp_path, text, *flags):
    path = tmp_path / "sweep.yaml"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    result = blinksweep("run", path, "-o", tmp_path / "results.h5", *flags, status=2)
    assert result.stdout == ""
    assert result.stderr.count("error:") == 1
    assert list(tmp_path.iterdir()) == [path]
    return result.stderr


def changed(old, new):
    assert old in CLEAN
    return CLEAN.replace(old, new)


def test_the_clean_file_means_what_it_says(tmp_path):
    resolved = plan(tmp_path, CLEAN)
    assert (resolved["seed"], resolved["points"], resolved["tasks"]) == (10, 2, 2000)
    assert resolved["point_values"] == {"isi": [250, 250], "p_c": [0.01, 0.03]}
    assert resolved["parameters"].items() >= {
        "trials": 10, "cs.sustained_rate": 20, "gr_go.wiring": "cell"}.items()


SAME = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 big-endian, unmarked": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "legacy comment": ("# Müller’s 5 µs…\n" + CLEAN).encode("cp1252"),
    "hard spaces": CLEAN.replace(" ", "\u00a0"),
    "full-width letters": changed("calibrated", "ｃａｌｉｂｒａｔｅｄ").replace(": 20", "：\u3000２０"),
    "tabs after a value": changed("seed: 10", "seed:\t10\t# why\n\t"),
    "quoted numbers": changed("[0.01, 0.03]", "['0.01', \"0.03\"]").replace(": 10\n", ': "10"\n'),
    "short numbers": changed("[0.01, 0.03]", "[.01, 3e-2]"),
    "no spaces in a list": changed("[0.01, 0.03]", "[0.01,0.03,]"),
    "exponent as a count": changed("1000", "1e3"),
    "leading zero": changed(": 10\n", ": 010\n"),
    "signs and points": changed(": 10\n", ": +10.0\n"),
    "capitals": CLEAN.upper(),
    "block list": changed("[0.01, 0.03]", "\n    - 0.01\n    - 0.03"),
    "range": changed("[0.01, 0.03]", "{From: 0.01, to: 0.03, count: 2, scale: LOG}"),
    "nested names": changed("cs.sustained_rate: 20", "cs:\n    sustained_rate: 20"),
    "document marks": "%YAML 1.2\n---\n" + CLEAN + "...\n",
    "a mark at the end": CLEAN + "---\n",
    "anchors": changed("seed: 10", "seed: &ten 10").replace("trials: 10", "trials: *ten"),
    "merge keys": "x-base: &base {trials: 99, cs: {sustained_rate: 20}}\n"
                  + changed("cs.sustained_rate: 20", "<<: [*base]"),
    "one value for a list": changed("[250]", "250"),
    "listed points": changed("axes:\n  isi: [250]", "points: {isi: 250}\naxes:"),
}


@pytest.mark.parametrize("form", SAME)
def test_other_spellings_give_the_same_sweep(tmp_path, form):
    assert plan(tmp_path, SAME[form]) == plan(tmp_path, CLEAN)


@pytest.mark.parametrize("old, new, line, says", [
    ("trials", "trails", 5, "unknown name 'trails'; did you mean 'trials'"),
    ("p_c", "pc", 10, "did you mean 'p_c'"),
    ("realizations", "realisations", 3, "did you mean 'realizations'"),
    ("seed: 10", "trials: 10", 2, "indent it under 'parameters:'"),
    ("  trials: 10", "  seed: 10", 5, "belongs at the top level"),
    ("cell", "cells", 7, "use cell or cluster"),
    ("preset: calibrated", "", 1, "no preset"),
    ("seed: 10", "seed: 10\nSEED: 11", 3, "twice, first at line 2"),
    ("  gr_go.wiring: cell", "  cs: {sustained_rate: 5}", 7, "twice, first at line 6"),
    ("  trials: 10", "  isi: 10", 9, "twice, first at line 5"),
    ("0.03", "1.5", 10, "out of range; use 0 to 1"),
    ("seed: 10", "seed: -1", 2, "out of range; use 0 to 18446744073709551615"),
    ("seed: 10", "seed:", 2, "no value; give one (0 to 18446744073709551615)"),
    ("seed: 10", "seed: 1e17", 2, "in plain digits"),
    ("1000", "1,000", 3, "has a thousands separator; write 1000"),
    ("1000", "1 000 000", 3, "has a thousands separator; write 1000000"),
    ("1000", "1_000", 3, "has a thousands separator; write 1000"),
    ("1000", "1.500", 3, "such as 1500 if the point is a thousands separator"),
    ("1000", "2,5", 3, "write a whole number"),
    (": 20", ": 1,250", 6, "thousands separator or a decimal comma; write 1250 or 1.250"),
    (": 20", ": 1,250.5", 6, "has a thousands separator; write 1250.5"),
    ("isi: [250]", "us.rate: [500, 1,000]", 9, "thousands separator"),
    ("[0.01, 0.03]", "{from:0.01,to:0.1,count:3}", 10, "after the colon; write 'from: 0.01'"),
    ("cs.sustained_rate: 20", "cs: {sustained_rate:20}", 6, "write 'sustained_rate: 20'"),
    ("cs.sustained_rate: 20", "cs:\n    sustained_rate:20", 6, "write 'sustained_rate: 20'"),
    ("  isi: [250]\n  p_c: [0.01, 0.03]", "  isi:[250]", 9, "write 'isi: [250]'"),
    ("axes:", "points: [{us.rate:5}]\naxes:", 8, "write 'us.rate: 5'"),
    ("[0.01, 0.03]", "{from: 0.1, to: 0.1, count: 3}", 10, "equal ends"),
    ("seed: 10", "seed: 18446744073709551616", 2, "out of range"),
    ("1000", "0", 3, "out of range"),
    ("0.03", ".nan", 10, "not finite"),
    (": 20", ": -.inf", 6, "not finite"),
    (": 20", ": 1e999", 6, "too large"),
    (": 20", ": 20 Hz", 6, "no unit"),
    (": 20", ":", 6, "no value"),
    (": 20", ": [1, 2]", 6, "under axes"),
    ("trials: 10", "trials: 2.5", 5, "whole number"),
    (": 20", ": 20,5", 6, "decimal comma"),
    ("[0.01, 0.03]", "[0,01, 0,03]", 10, "decimal comma"),
    ("[0.01, 0.03]", "[0,3]", 10, "decimal comma"),
    ("[250]", "[250,5, 300]", 9, "decimal comma"),
    ("[0.01, 0.03]", "{from: 0,01, to: 0.1, count: 3}", 10, "decimal comma"),
    ("  trials", "\ttrials", 5, "tab in the indentation"),
    ("preset", "```yaml\npreset", 1, "Markdown fence"),
    ("axes:", "---\naxes:", 8, "second document"),
    ("[250]", "[]", 9, "empty"),
    ("[250]", "", 9, "empty"),
    ("0.03", "1e-2", 10, "repeated point"),
    ("axes:", "points:\n- {us.rate: 25}\n- {us.duration: 10}\naxes:", 10, "repeated point"),
    ("[0.01, 0.03]", "{from: 0, to: 0.1, count: 3, scale: log}", 10, "through zero"),
    ("[0.01, 0.03]", "{from: 0.1, to: 0.2}", 10, "no 'count'"),
    ("[250]", "[250, 998]", 9, "outside the trial"),
    ("trials: 10", "cs.transient_duration: 3000", 5, "out of range"),
    ("trials: 10", "go_gr.reach: 600", 5, "wider than the ring"),
    ("trials: 10", "ring.clusters: 200", 5, "wider than the ring"),
    ("trials: 10", "measure.bin_width: 30", 5, "does not divide"),
    ("isi", "measure.bin_width", 9, "cannot be an axis"),
    ("0.03]", "0.03", 11, "bracket opened on line 10"),
])
def test_a_mistake_is_named_with_its_file_and_line(tmp_path, old, new, line, says):
    message = refusal(tmp_path, changed(old, new))
    assert re.search(rf"sweep\.yaml:{line}: .*{re.escape(says)}", message), message


def test_all_mistakes_are_reported_at_once(tmp_path):
    text = changed("trials", "trails").replace("0.03", "3").replace("250", "999") + "seed: 2\n"
    message = refusal(tmp_path, text, "--set", "us.rate=-1")
    assert re.findall(r"sweep\.yaml:(\d+)", message) == ["5", "9", "10", "11"]
    assert "--set us.rate=-1: " in message


@pytest.mark.parametrize("settings, says", [
    (["trails=3"], "did you mean 'trials'"),
    (["trials"], "NAME=VALUE"),
    (["trials=2.5"], "whole number"),
    (["seed=-1"], "use 0 to 18446744073709551615"),
    (["trials=1,000"], "thousands separator; write 1000\n"),
    (["axes.p_c={from:0.01,to:0.1,count:3}"], "write 'from: 0.01'"),
    (["p_c=0,5"], "decimal comma"),
    (["p_c=nan"], "not finite"),
    (["axes.p_c=[]"], "empty"),
    (["axes.p_c=0.1,0.2"], "brackets"),
    (["axes.p_c=[0.1, .1]"], "repeated"),
    (["isi=1000"], "outside the trial"),
    (["preset=publishd"], "did you mean 'published'"),
    (["trials=2", "TRIALS=3"], "twice"),
])
def test_overrides_get_the_same_checks(tmp_path, settings, says):
    message = refusal(tmp_path, CLEAN, *(word for text in settings for word in ("--set", text)))
    assert f"--set {settings[-1]}: " in message and says in message


@pytest.mark.parametrize("words, says", [
    ("--set axes.isi=[250, 500]", "quote it: --set 'axes.isi=[250, 500]'"),
    ("--set=axes.gr.i_ext=[5, -5]", "quote it: --set 'axes.gr.i_ext=[5, -5]'"),
    ("--set axes.p_c=from:0.01 axes.p_c=to:0.1", "the shell expanded the braces"),
    ("--set axes.isi=250, 500", "in brackets and quote it"),
    ("--set isi = 250", "no space around"),
    ("--set isi=250 trials=3", "its own --set")])
def test_an_override_that_the_shell_split_is_named(tmp_path, words, says):
    assert says in refusal(tmp_path, CLEAN, *words.split())


@pytest.mark.parametrize("text, points, note", [
    ("axes: {mf_cn.fibres: {from: 1, to: 100, count: 12, scale: log}}", 11,
     "mf_cn.fibres: rounding to whole numbers repeats values, so the range has 11, not 12"),
    ("axes: {p_c: [0.3, 0.30000000000000004]}", 1, "p_c = 0.30000000000000004 agrees with 0.3"),
    ("points: [{p_c: 0.3}, {p_c: 0.30000000000000004}]", 1, "this point agrees with that at"),
    ("realizations: 1.000", 1, "realizations: '1.000' is read as 1; if you mean 1000")])
def test_what_is_not_taken_word_for_word_gets_a_note(tmp_path, text, points, note):
    (tmp_path / "sweep.yaml").write_text("preset: calibrated\n" + text)
    flags = [word for setting in (*RING, "trials=1") for word in ("--set", setting)]
    planned = blinksweep("plan", "sweep.yaml", "--json", *flags, cwd=tmp_path)
    assert json.loads(planned.stdout)["points"] == points
    ran = blinksweep("run", "sweep.yaml", "-o", "a.h5", *flags, cwd=tmp_path)
    assert all(f"note: sweep.yaml:2: {note}" in result.stderr for result in (planned, ran))


PAST_LIMITS = {
    "size": CLEAN + "#" * 2_000_000,
    "flow nesting": "a: " + "[" * 500_000,
    "block nesting": "- " * 500_000,
    "aliases": "x-0: &a0 [1, 1]\n" + "".join(
        f"x-{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 9)}]\n" for i in range(1, 12)),
    "aliased text": f"x-a: &a {'1' * 500_000}\naxes: {{p_c: [{'*a, ' * 1000}]}}\n",
    "points": CLEAN + "  us.rate: {from: 1, to: 2, count: 1000}\n"
                      "  gr.i_ext: {from: 1, to: 2, count: 1000}\n",
    "tasks": changed("1000", "1e6") + "  us.rate: {from: 1, to: 2, count: 1000}\n",
    "cells": changed("trials: 10", "ring: {clusters: 1e6, cluster_size: 1000}"),
}


@pytest.mark.parametrize("limit", PAST_LIMITS)
def test_limits_are_stated_when_passed(tmp_path, limit):
    assert "limit of" in refusal(tmp_path, PAST_LIMITS[limit])


@pytest.mark.parametrize("content, says", [
    (b"", "no preset"), (b",", "not valid YAML"), (b"just words", "name: value"),
    (b"\x89HDF\r\n\x1a\n", "HDF5 file"), (b"abc\x01\x02", "not text"), (b"&a [*a]", "own anchor")])
def test_what_is_no_sweep_file_is_refused(tmp_path, content, says):
    assert says in refusal(tmp_path, content)


def test_a_sweep_too_large_for_the_disk_or_the_memory_is_refused(tmp_path):
    assert "disk space" in refusal(tmp_path, changed("1000", "1e6"), "--set", "trials=1e5")
    assert "memory" in refusal(tmp_path, CLEAN, "--set", "ring.clusters=1e6", "--set",
                               "ring.cluster_size=100", "--set", "gr_go.reach=10000")
