"""The results file in other people's readers."""

import subprocess
import sys

import h5py
import pytest

from harness import ROOT, run_sweep
from manual import blocks

# In a process of its own: the fault to catch is a crash.
LOAD = """
import sys, xarray
d = xarray.open_dataset(sys.argv[1], engine=sys.argv[2]).load()
print((d["gr_go.wiring"] == "cell").values.tolist(), d.cn_rate.dims, d.attrs["preset"])
"""


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("text")
    run_sweep(folder, "a", axes={"gr_go.wiring": ["cell"]})
    return run_sweep(folder, "a", axes={"gr_go.wiring": ["cluster"]})


@pytest.mark.parametrize("engine, module", [("h5netcdf", "h5netcdf"), ("netcdf4", "netCDF4")])
def test_a_text_axis_loads_as_text_in_both_engines(results, engine, module):
    if subprocess.run([sys.executable, "-c", f"import {module}"], capture_output=True).returncode:
        pytest.skip(f"{module} is not installed")
    printed = subprocess.run([sys.executable, "-c", LOAD, results, engine], check=True, text=True,
                             stdout=subprocess.PIPE).stdout
    assert printed == "[True, False] ('point', 'realization', 'trial', 'bin') calibrated\n"


def test_h5py_sees_the_same_shapes_and_values_as_with_fixed_lengths(results):
    with h5py.File(results) as file:
        assert file["gr_go.wiring"][()].tolist() == [b"cell", b"cluster"]
        assert file["sweep/text"][1] == results.with_suffix(".yaml").read_bytes()
        assert file["sweep/overrides"][()].tolist() == [b"", b""]


@pytest.mark.parametrize("stored", [[0.003, 0.029, 0.05, 0.3], [0.029, 0.3, 0.003, 0.05]],
                         ids=["in order", "out of order"])
def test_the_manuals_example_reads_an_extended_file(tmp_path, monkeypatch, stored):
    run_sweep(tmp_path, "results", axes={"p_c": stored[:2]})
    extended = run_sweep(tmp_path, "results", axes={"p_c": sorted(stored)})
    with h5py.File(extended) as file:
        assert file["p_c"][()].tolist() == stored
        expected = [file["cn_rate"][stored.index(p_c), :, -50:].mean(axis=(0, 1))
                    for p_c in (0.029, 0.05)]

    monkeypatch.chdir(tmp_path)
    names = {}
    exec(*blocks(ROOT / "docs/results-file.md", "python"), names)
    response = names["response"]
    assert response.dims == ("p_c", "bin") and response.p_c.values.tolist() == [0.029, 0.05]
    for found, wanted in zip(response.values, expected):
        assert found == pytest.approx(wanted)
