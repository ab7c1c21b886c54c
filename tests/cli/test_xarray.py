"""The results file in other people's readers."""

import subprocess
import sys

import h5py
import pytest

from harness import run_sweep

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
