import struct
import zlib

import h5py
import numpy as np
import pytest

from harness import blinksweep, run_sweep


@pytest.fixture
def results(tmp_path):
    return run_sweep(tmp_path, "a", parameters={"us.rate": 500}, axes={"p_c": [0.01, 0.1]})


def test_spikes_are_in_the_sonata_layout_and_only_from_the_chosen_trials(results, tmp_path):
    blinksweep("trace", results, "--point", 1, "--realization", 1, "--trials", "4,2", "-o",
               tmp_path / "trace.h5")
    with h5py.File(tmp_path / "trace.h5") as trace:
        magic, version = trace.attrs["magic"], trace.attrs["version"]
        assert (magic, version.tolist()) == (0x0A7A, [0, 1])
        assert magic.dtype == version.dtype == np.uint32
        assert set(trace["spikes"]) == {"gr", "go", "pc", "bc", "cn", "io"}
        granule = trace["spikes/gr"]
        assert (granule["timestamps"].dtype, granule["node_ids"].dtype) == (np.float64, np.uint64)
        assert granule["timestamps"].attrs["units"] == b"ms"
        assert granule.attrs["sorting"] == 2
        times = granule["timestamps"][()]
        assert set(times // 2000 + 1) == {2, 4} and np.all(np.diff(times) >= 0)
        assert granule["node_ids"][()].max() == 1499
        assert trace["weights"].shape == (2, 1500)
        assert trace["weights"][1].mean() < trace["weights"][0].mean() < 1


@pytest.mark.parametrize("flags, says", [
    (["--point", 2], "0 to 1"), (["--realization", 2], "0 to 1"), (["--trials", 5], "1 to 4"),
    (["--trials", 0], "--trials")])
def test_what_the_file_lacks_is_refused(results, tmp_path, flags, says):
    assert says in blinksweep("trace", results, *flags, "-o", tmp_path / "t.h5", status=2).stderr
    assert not (tmp_path / "t.h5").exists()


def test_a_trace_never_replaces_a_results_file(results, tmp_path):
    other = tmp_path / "other.h5"
    other.write_bytes(results.read_bytes())
    assert "not a trace" in blinksweep("trace", results, "-o", other, status=2).stderr
    assert other.read_bytes() == results.read_bytes()


def test_a_replay_that_differs_from_the_record_fails(results, tmp_path):
    with h5py.File(results, "r+") as file:
        file["ltp"][0, 0, 3] *= 1.001
        fields = file["tasks"].attrs["fields"].decode().split()
        record = b"".join(file[name][0, 0].tobytes() for name in fields)
        file["tasks/checksum"][0, 0] = zlib.crc32(struct.pack("<QQ", 0, 0) + record)
    message = blinksweep("trace", results, "-o", tmp_path / "t.h5", status=1).stderr
    assert "did not reproduce" in message
    assert not list(tmp_path.glob("t.h5*"))
