"""A file that format 1's program wrote. Never write it anew: every later version must open it."""

import json
import shutil
import struct
import zlib
from pathlib import Path

import h5py
import numpy as np
import pytest

from harness import RECORD_FIELDS, blinksweep, counts, datasets, summary

KEPT = Path(__file__).with_name("data") / "format-1.h5"


def test_it_opens_whole_with_the_summary_that_it_had():
    assert counts(KEPT) == (5, 2, 1)
    assert "diverged" in blinksweep("status", KEPT).stdout
    now, then = summary(KEPT), json.loads(KEPT.with_suffix(".json").read_text())
    for point, expected in zip(now["points"], then["points"], strict=True):
        assert {name: point[name] for name in expected} == pytest.approx(expected, rel=1e-9)


def test_its_checksums_are_as_the_manual_specifies():
    with h5py.File(KEPT) as file:
        for point, realization in np.argwhere(file["status"][()] == 1):
            record = b"".join(file[name][point, realization].tobytes() for name in RECORD_FIELDS)
            assert file["tasks/checksum"][point, realization] == zlib.crc32(
                struct.pack("<QQ", point, realization) + record)


def test_it_resumes_with_the_same_bits(tmp_path):
    """If this fails, results have changed, and model_version must rise."""
    copy = Path(shutil.copy(KEPT, tmp_path))
    with h5py.File(copy, "r+") as file:
        (tmp_path / "sweep.yaml").write_bytes(file["sweep/text"][0])
        file["status"][:] = 0
    blinksweep("run", tmp_path / "sweep.yaml", "-o", copy, status=1)
    assert counts(copy) == (6, 2, 0)
    kept, rerun = datasets(KEPT), datasets(copy)
    done = kept["status"] == 1
    for name in RECORD_FIELDS:
        assert rerun[name][done].tobytes() == kept[name][done].tobytes(), name
