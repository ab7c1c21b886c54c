"""Files whose sweeps an earlier release misread. They open and continue, and say what is wrong."""

import zipfile

import pytest

from harness import ROOT, blinksweep, counts, datasets


@pytest.fixture(autouse=True)
def among_the_kept_files(tmp_path, monkeypatch):
    with zipfile.ZipFile(ROOT / "tests/cli/data/format-2-misread.zip") as archive:
        archive.extractall(tmp_path)
    monkeypatch.chdir(tmp_path)


def run(sweep, results, *flags, status=0):
    """Returns its messages."""
    return blinksweep("run", f"{sweep}.yaml", "-o", f"{results}.h5", "--threads", 1, *flags,
                      status=status).stderr


def test_a_misrounded_file_continues_with_its_own_values_and_says_so():
    says = ("misrounded a formula at point 1 (p_c = 0.29, mf_cn.fibres = 28), where it should give "
            "mf_cn.fibres = 29")
    assert says in run("floor", "floor", "--set", "realizations=2")
    assert says in blinksweep("summary", "floor.h5").stderr
    assert datasets("floor.h5")["mf_cn.fibres"].tolist() == [28, 28]
    assert counts("floor.h5") == (4, 0, 0)
    run("floor", "fresh")
    assert datasets("fresh.h5")["mf_cn.fibres"].tolist() == [28, 29]
    assert "misrounded" not in blinksweep("summary", "fresh.h5").stderr


def test_misrounded_shards_merge_with_one_another_only():
    blinksweep("merge", "floor-0.h5", "floor-1.h5", "-o", "all.h5")
    assert counts("all.h5") == (2, 0, 0)
    run("floor", "right", "--shard", "1/2")
    for pair in (["floor-0.h5", "right.h5"], ["right.h5", "floor-0.h5"]):
        assert "misrounded" in blinksweep("merge", *pair, "-o", "b.h5", status=2).stderr
