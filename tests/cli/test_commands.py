"""What each command prints, and what the results file holds."""

import io
import json
import os
import pty
import re
import subprocess

import h5py
import numpy as np
import pandas
import pytest
import xarray

from harness import (ROOT, blinksweep, command, datasets, environment, run_sweep, summary,
                     write_sweep)

COMMANDS = "run", "fit", "plan", "status", "summary", "plot", "trace", "merge", "params", "which"
DIMENSIONS = {
    (): "status gr_rate_onset gr_rate_trial gr_rate_break go_rate_trial activation_trial "
        "activation_break variety time_contrast",
    ("cluster",): "matching_index input_matching_index reproducibility",
    ("trial", "bin"): "pc_rate cn_rate io_rate pf_weight",
    ("trial",): "ltd ltp io_excitation io_inhibition us_spikes"}
MEASURES = ("variety matching_mean matching_sd well_matched time_contrast timing strength "
            "efficiency naive_efficiency").split()


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("grid"), "grid", realizations=3, axes={
        "p_c": [0.003, 0.03, 0.3], "wiring": ["fixed", "per_realization"], "trials": [2, 4]})


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example(name):
    assert f"blinksweep {name}" in blinksweep(name, "--help").stdout.split("Example:")[1]
    assert f"  {name} " in blinksweep("--help").stdout


def test_version_names_the_build_and_the_instruction_set_in_use():
    text = blinksweep("--version", env={"BLINKSWEEP_ISA": "portable"}).stdout
    assert all(part in text for part in ("commit: ", "MPI: ", "HDF5: ", "set: portable"))
    assert re.search(r"^HDF5: \d+\.\d+\.\d+ ", text, re.MULTILINE)
    assert "not available" in blinksweep("--version", env={"BLINKSWEEP_ISA": "x"}, status=2).stderr


@pytest.mark.parametrize("words, says", [
    ([], "no command"), (["sumary"], "did you mean 'summary'"), (["plan"], "SWEEP.yaml"),
    (["plan", "a", "b"], "unexpected argument 'b'"), (["plan", "none.yaml"], "No such file"),
    (["run", "a"], "--output"), (["run", "a", "-o", "b", "--thread", "2"], "'--threads'"),
    (["run", "a", "-o", "b", "--threads", "0"], "--threads '0'"),
    (["run", "a", "-o", "b", "--shard", "2/2"], "--shard"), (["status", "none.h5"], "No such file"),
    (["summary", "a", "--format", "xml"], "csv"), (["params", "--preset", "x"], "published")])
def test_a_bad_command_line_exits_2(tmp_path, words, says):
    assert says in blinksweep(*words, status=2, cwd=tmp_path).stderr
    assert not list(tmp_path.iterdir())


def test_params_gives_each_presets_values():
    values = {preset: json.loads(blinksweep("params", "--preset", preset, "--json").stdout)
              for preset in ("published", "calibrated")}
    assert values["published"]["go_gr.weight"]["value"] == 10
    assert values["calibrated"]["go_gr.weight"]["value"] == 100
    assert len(blinksweep("params").stdout.splitlines()) == len(values["published"]) + 1
    assert "the values of the preset steady" in blinksweep("params", "--preset", "steady").stderr
    assert all(entry["preset"] == preset for preset in values for entry in values[preset].values())


def test_which_names_the_command_that_takes_a_file(tmp_path):
    sweep = write_sweep(tmp_path / "a.yaml", {"isi": 0}, **{"x-note": "best fit: see my notes"})
    assert "isi" in blinksweep("which", sweep, status=2).stderr
    assert blinksweep("which", sweep, "--set", "isi=500").stdout == "run\n"
    fit = write_sweep(tmp_path / "b.yaml", Fit={
        "vary": {"mf_gr.weight": {"from": 2, "to": 8}},
        "targets": [{"measure": "gr_rate_trial", "value": 20, "within": 1}]})
    assert blinksweep("which", fit).stdout == "fit\n"


def test_plan_counts_the_tasks_and_the_disk(grid):
    plan = json.loads(blinksweep("plan", grid.with_suffix(".yaml"), "--json").stdout)
    assert (plan["points"], plan["tasks"]) == (12, 36)
    assert grid.stat().st_size <= plan["disk_bytes"] < 1.3 * grid.stat().st_size
    assert plan["core_hours"] > 0


def test_xarray_shows_named_dimensions_units_and_padding(grid):
    with xarray.open_dataset(grid, engine="h5netcdf") as results:
        for dimensions, names in DIMENSIONS.items():
            for name in names.split():
                assert results[name].dims == ("point", "realization", *dimensions)
        for variable in results.variables.values():
            assert variable.attrs["units"] and variable.attrs["long_name"]
        assert list(results.trials[:3]) == [2, 4, 2]
        assert list(results.wiring[1:3].values.astype(str)) == ["fixed", "per_realization"]
        assert list(results.trial) == [1, 2, 3, 4]
        assert list(np.isnan(results.pc_rate[0, 0, :, 0])) == [False, False, True, True]


def test_the_file_records_how_it_was_made(grid):
    with h5py.File(grid) as file:
        assert file["sweep/text"][0] == grid.with_suffix(".yaml").read_bytes()
        stored = {*file["parameters"].attrs, "p_c", "wiring", "trials"}
        assert stored == set(json.loads(blinksweep("params", "--json").stdout))
        assert list(file["runs/ranks"][:2]) == [1, 0]
        assert file["runs/ended"][0] > file["runs/started"][0]
        assert np.all(file["tasks/seconds"][()] > 0)


def test_a_task_does_not_depend_on_the_other_points(grid, tmp_path):
    alone = datasets(run_sweep(tmp_path, "alone", parameters={"p_c": 0.03}))
    among_others = datasets(grid)
    for name in " ".join(DIMENSIONS.values()).split():
        assert alone[name][0].tobytes() == among_others[name][7, :2].tobytes(), name


def test_there_is_a_correlation_along_p_c_for_each_setting_of_the_other_axes(grid):
    report = summary(grid)
    assert report["correlation"] is None
    assert [(c["along"], c["fixed"]) for c in report["correlations"]] == [
        ("p_c", {"wiring": wiring, "trials": trials})
        for wiring in ("fixed", "per_realization") for trials in (2, 4)]
    for point in report["points"]:
        assert {name + end for name in MEASURES for end in ("", "_low", "_high")} <= point.keys()


def test_without_p_c_it_runs_along_the_last_axis_or_the_listed_points(tmp_path):
    grid = run_sweep(tmp_path, "grid", axes={"trials": [1], "isi": [250, 500]})
    assert summary(grid)["correlation"]["along"] == "isi"
    rows = [{"p_c": 0.01 * i, "isi": 100 * i} for i in (1, 2, 3)]
    assert summary(run_sweep(tmp_path, "rows", points=rows))["correlation"]["along"] == "points"


def test_csv_opens_in_pandas_with_the_numbers_of_the_json(grid):
    table = pandas.read_csv(io.StringIO(blinksweep("summary", grid, "--format", "csv").stdout),
                            float_precision="round_trip")
    points = pandas.DataFrame(summary(grid)["points"])
    assert list(table["wiring"]) == list(points["wiring"])
    for name in ("p_c", "realizations", *MEASURES, "variety_low"):
        np.testing.assert_array_equal(table[name], points[name].astype(float))


def test_what_is_undefined_is_null_and_the_warnings_say_why(tmp_path):
    report = summary(run_sweep(tmp_path, "silent", realizations=1, preset="published",
                               parameters={"mf_gr.weight": 0}))
    point = report["points"][0]
    assert [point[name] for name in ("variety", "timing", "efficiency_low")] == [None] * 3
    assert (point["efficiency"], point["silent_clusters"]) == (0, 150)
    assert report["correlation"]["r"] is None
    for reason in ("granule cells are silent", "flat", "one realization", "three points"):
        assert any(reason in warning for warning in report["warnings"]), reason


def test_a_warning_about_r_names_its_curve(tmp_path):
    results = run_sweep(tmp_path, "a", axes={"v_limit": [1, 500], "p_c": [0.01, 0.03, 0.1]},
                        status=1)
    assert ("at v_limit = 1: r is undefined: no realization is done at every point"
            in summary(results)["warnings"])


def test_run_ends_with_the_summary_and_the_next_command(tmp_path):
    write_sweep(tmp_path / "sweep.yaml")
    result = blinksweep("run", "sweep.yaml", "-o", "my run: 1.h5", cwd=tmp_path)
    assert result.stdout == blinksweep("summary", "my run: 1.h5", cwd=tmp_path).stdout
    assert result.stderr.endswith(" plot 'my run: 1.h5' -o 'my run: 1-figures'\n")
    assert "\r" not in result.stderr and "\x1b" not in result.stderr
    assert sorted(os.listdir(tmp_path)) == ["my run: 1.h5", "sweep.yaml"]


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_terminal_gets_a_progress_bar(tmp_path, ranks):
    sweep = write_sweep(tmp_path / "sweep.yaml", {"trials": 200})
    ours, theirs = pty.openpty()
    with subprocess.Popen(command("run", sweep, "-o", tmp_path / "a.h5", ranks=ranks),
                          stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=theirs,
                          env=environment(TERM="xterm")):
        os.close(theirs)
        screen = b""
        with pytest.raises(OSError):  # the end of a terminal's output
            while True:
                screen += os.read(ours, 4096)
    os.close(ours)
    assert b"\r[#" in screen and b" s left" in screen


def test_memory_does_not_grow_with_spikes(tmp_path):
    def megabytes(name, **parameters):
        sweep = write_sweep(tmp_path / f"{name}.yaml", parameters, ring={}, realizations=1)
        process = subprocess.Popen(command("run", sweep, "-o", tmp_path / f"{name}.h5", "--quiet"))
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        return usage.ru_maxrss / 1e3

    # The second run has over 100 million spikes.
    assert megabytes("busy", trials=25, p_c=0.003) < megabytes("calm", trials=2) + 10


def test_bash_completes_commands_flags_and_parameters():
    def complete(*words):
        script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _blinksweep; '
                  'echo "${COMPREPLY[*]}"')
        return subprocess.run(["bash", "-c", script, ROOT / "scripts/completion.bash",
                               *command(*words)], capture_output=True, text=True).stdout.split()

    assert complete("pl") == ["plan", "plot"]
    assert complete("run", "--t") == ["--threads", "--time-limit"]
    assert complete("run", "--set", "axes.p_") == ["axes.p_c="]
