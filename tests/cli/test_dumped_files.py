"""Sweep files as Python and R write them."""

import collections
import decimal
import re

import numpy as np
import pytest
import yaml

from test_sweep_files import plan, refusal

HEAD = "preset: calibrated\n"
ROWS = [{"p_c": 0.01, "isi": 250}, {"p_c": 0.03, "isi": 500}]
AXES = {"p_c": [0.01, 0.03], "isi": [250, 500]}


def dumped(options=None, **top):
    return yaml.dump({"preset": "calibrated", **top}, sort_keys=False, **(options or {}))


SAME_AXES = {
    "tuples": dumped(axes={name: tuple(values) for name, values in AXES.items()}),
    "OrderedDict": yaml.dump(collections.OrderedDict(
        preset="calibrated", parameters=collections.OrderedDict(),
        axes=collections.OrderedDict(AXES))),
    "canonical": dumped({"canonical": True}, axes=AXES, parameters=None),
    "R's omap": "!!omap\n- preset: calibrated\n- axes: !!omap\n  - p_c:\n    - 0.01\n    - 0.03\n"
                "  - isi:\n    - 250.0\n    - 500.0\n",
    "an ignored tag": dumped(axes=AXES, **{"x-notes": {"made": range(3)}}),
}


@pytest.mark.parametrize("form", SAME_AXES)
def test_tags_of_plain_data_are_read(tmp_path, form):
    assert list(plan(tmp_path, SAME_AXES[form])["point_values"].items()) == [
        ("p_c", [0.01, 0.01, 0.03, 0.03]), ("isi", [250, 500, 250, 500])]


@pytest.mark.parametrize("text, line, says", [
    (dumped(axes={"isi": range(200, 800, 100)}), 3, "builtins.range' .* list\\(range"),
    (dumped(axes={"p_c": list(np.array([0.01, 0.03]))}), 4, "NumPy .*tolist"),
    (dumped(axes={"p_c": np.array([0.01, 0.03])}), 3, "NumPy .*tolist"),
    (dumped(axes={np.str_("isi"): [250]}), 3, "NumPy"),
    (dumped(**{"x-notes": [np.float64(1)]}), 3, "NumPy"),
    (HEAD + "seed: !!python/object/apply:numpy._core.multiarray.scalar []", 2, "NumPy"),
    (HEAD + "points: !!python/object:pandas.DataFrame {}", 2, "to_dict"),
    (dumped(axes={"isi": {250, 500}}), 3, "'!!set' .*sorted"),
    (dumped(parameters={"p_c": decimal.Decimal("0.03")}), 3, "Decimal' is a Python object"),
    (dumped(parameters={"wiring": b"fixed"}), 3, "'!!binary'"),
    (HEAD + "parameters: {isi: !expr 250}", 2, "R code"),
    (HEAD + "parameters: {isi: !seconds 250}", 2, "'!seconds' has no meaning"),
    (HEAD + "x-a: &a {isi: !seconds 250}\nparameters: {<<: *a}", 2, "'!seconds'"),
    (HEAD + "parameters: {isi: !!int 250.5}", 2, "'!!int' does not fit"),
    (HEAD + "parameters: {isi: !!null 250}", 2, "'!!null' does not fit"),
    (HEAD + "axes: !!omap [isi, 250]", 2, "'!!omap' does not fit")])
def test_any_other_tag_is_refused_by_name(tmp_path, text, line, says):
    message = refusal(tmp_path, text)
    assert re.search(rf"sweep\.yaml:{line}: the tag .*{says}", message), message


def test_a_tag_in_an_override_is_refused(tmp_path):
    assert "'!ms'" in refusal(tmp_path, HEAD, "--set", "isi=!ms 250")


SPLIT = {"index": [0, 1], "columns": ["p_c", "isi"], "data": [[0.01, 250], [0.03, 500]]}
FRAMES = {
    "R, or pandas' list": AXES,
    "pandas' dict": {"p_c": {7: 0.01, 3: 0.03}, "isi": {3: 500, 7: 250}},
    "pandas' index": dict(enumerate(ROWS)),
    "pandas' split": SPLIT,
    "pandas' tight": {**SPLIT, "index_names": [None], "column_names": [None]},
}


@pytest.mark.parametrize("form", FRAMES)
def test_a_data_frame_is_read_as_rows(tmp_path, form):
    assert plan(tmp_path, dumped(points=FRAMES[form]))["point_values"] == AXES


def test_columns_may_be_nested_and_a_single_value_fills_its_column(tmp_path):
    text = dumped(points={"cs": {"sustained_rate": [20, 40]}, "isi": 250})
    assert plan(tmp_path, text)["point_values"] == {"cs.sustained_rate": [20, 40],
                                                    "isi": [250, 250]}


def test_phases_and_targets_may_be_columns_too(tmp_path):
    def fit(protocol, targets):
        planned = plan(tmp_path, dumped(protocol=protocol, fit={
            "vary": {"p_c": {"from": 0.01, "to": 0.1}}, "targets": targets}))
        return planned["parameters"], planned["fit"]

    assert fit({"name": ["a", "b"], "trials": [2, 3], "isi": {"cycle": [250, 500]}},
               {"measure": ["timing", "strength"], "value": [0.3, 20], "within": 0.1}) == fit(
        [{"name": name, "trials": trials, "isi": {"cycle": [250, 500]}}
         for name, trials in (("a", 2), ("b", 3))],
        [{"measure": "timing", "value": 0.3, "within": 0.1},
         {"measure": "strength", "value": 20, "within": 0.1}])


@pytest.mark.parametrize("text, says", [
    ("points: {p_c: [0.01, 0.03], isi: [250]}", "'isi' has 1 value, and 'p_c' has 2"),
    ("points: {p_c: {0: 0.01, 1: 0.03}, isi: {0: 250}}", "row '1' is missing"),
    ("points: {columns: [p_c, isi], data: [[0.01]]}", "1 value for 2 columns"),
    ("points: {p_c: []}", "points is empty"),
    ("points: {p_c: [0.01, .na.real]}", "missing value"),
    ("points: {us.rate: [25,5, 30,7]}", "decimal comma"),
    ("points: [{p_c: [0.01, 0.03]}]", "one value in each point"),
    ("protocol: {name: [a, b], trials: [1]}", "equal lengths"),
    ("protocol: {name: a, trials: [1, 2]}", "takes one value"),
    ("fit: {vary: {p_c: {from: 0, to: 1}}, targets: {measure: timing, value: [0, 1], within: 1}}",
     "takes one value")])
def test_a_table_that_is_unclear_is_refused(tmp_path, text, says):
    assert re.search(rf"sweep\.yaml:2: .*{re.escape(says)}", refusal(tmp_path, HEAD + text))
