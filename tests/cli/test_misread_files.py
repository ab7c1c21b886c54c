"""Files whose sweeps an earlier release misread. They open and continue, and say what is wrong."""

import zipfile

import pytest

from harness import ROOT, blinksweep, counts, datasets, summary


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


def correlations(report, first=0):
    rows = [row for row in report["sensitivity"] if row["measure"] == "gr_rate_trial"]
    return [(row["parameter"], row["r"], row["points"]) for row in rows[first:first + 3]]


def test_pooled_samples_are_summarised_apart_also_after_a_merge():
    for name in ("wide", "narrow"):
        run(name, name)
    wide, narrow = (correlations(summary(name)) for name in ("wide.h5", "narrow.h5"))
    blinksweep("merge", "narrow.h5", "pooled.h5", "-o", "merged.h5")
    for name, expected in (("pooled.h5", wide + narrow), ("merged.h5", narrow + wide)):
        report = summary(name)
        assert correlations(report) + correlations(report, 3) == expected
        assert any("2 samples of different ranges" in text for text in report["warnings"])
        assert "parameters (mf_gr.weight from 2 to 4, " in blinksweep("summary", name).stdout
    assert "other points" in blinksweep("merge", "wide.h5", "narrow.h5", "-o", "b.h5",
                                        status=2).stderr


def test_either_pooled_sample_continues():
    run("wide", "pooled", "--set", "sample.count=25")
    run("narrow", "pooled", "--set", "sample.count=26")
    report = summary("pooled.h5")
    assert counts("pooled.h5") == (51, 0, 0)
    assert (correlations(report)[0][2], correlations(report, 3)[0][2]) == (25, 26)


def test_a_doubled_sample_is_one_sample_and_grows_no_more():
    wide, reordered = (run(name, "doubled") for name in ("wide", "reordered"))
    assert "extending" not in wide + reordered
    assert "keeps the order of the points in doubled.h5" in wide
    assert "keeps the order" not in reordered
    report = summary("doubled.h5")
    assert [points for _, _, points in correlations(report)] == [55] * 3
    assert not any("ranges" in text or "no sample" in text for text in report["warnings"])


def test_a_fit_whose_tag_was_ignored_opens_with_the_points_that_it_ran():
    assert [fit["fixed"]["isi"] for fit in summary("range.h5")["fits"]] == [200, 800, 100]
