"""Sweeps with members, and the measures that the claim is about."""

import csv
import json

import pytest
import xarray

from harness import assert_same_bits, blinksweep, datasets, run_sweep, summary, write_sweep

MEMBERS = [{"go_gr.weight": 50}, {"go_gr.weight": 100, "mf_gr.weight": 7}, {"go_gr.weight": 50}]
P_C = {"p_c": [0.003, 0.01, 0.03, 0.1]}
RATES = "--x", "gr_rate_trial", "--y", "activation_trial"


@pytest.fixture(scope="module")
def ensemble(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("members"), "a", members=MEMBERS, axes=P_C)


def test_members_are_crossed_with_the_axes_and_may_be_equal(ensemble, tmp_path):
    data = xarray.load_dataset(ensemble, engine="h5netcdf")
    assert data.member.dims == ("point",) and list(data.member) == [0] * 4 + [1] * 4 + [2] * 4
    assert list(data.p_c) == P_C["p_c"] * 3 and list(data["mf_gr.weight"][::4]) == [8, 7, 8]
    alone = datasets(run_sweep(tmp_path, "alone", parameters=MEMBERS[1], axes=P_C))
    assert data.pc_rate[4:8].values.tobytes() == alone["pc_rate"].tobytes()
    assert data.pc_rate[:4].values.tobytes() == data.pc_rate[8:].values.tobytes()
    assert list(alone["member"]) == [0] * 4


def test_the_summary_names_members_and_has_a_curve_for_each(ensemble):
    report = summary(ensemble, *RATES)
    assert [curve["fixed"] for curve in report["correlations"]] == [{"member": i} for i in range(3)]
    assert report["points"][5]["member"] == 1 and report["points"][5]["mf_gr.weight"] == 7
    assert "over 3 members" in report["verdict"] and "Across the members" in report["verdict"]
    rows = list(csv.DictReader(blinksweep("summary", ensemble, "--format", "csv").stdout.split()))
    assert [row["member"] for row in rows[::4]] == ["0", "1", "2"]
    table = blinksweep("summary", ensemble, *RATES).stdout
    assert "pooled r" in table and "go_gr.weight" not in table and "sd M of 0.16" in table


def test_a_sweep_without_members_is_one_and_v_itself_gives_the_released_r(tmp_path):
    results = run_sweep(tmp_path, "a", parameters={"us.rate": 400}, axes=P_C, realizations=5)
    report = summary(results)
    assert (report["claim"]["x"], report["claim"]["y"]) == ("variety_angle", "efficiency")
    assert [result["verdict"] for result in report["claim"]["across"]] == ["cannot tell"] * 4
    (along,) = summary(results, "--x", "time_contrast")["claim"]["along"]
    assert along["r"] is not None and len(along["members"]) == 1
    for end in ("", "_low", "_high"):
        assert along["r" + end] == along["members"][0]["r" + end]
        assert along["r" + end] == pytest.approx(report["correlation"]["r_time_contrast" + end])
    (of_v,) = summary(results, "--x", "Variety")["claim"]["along"]
    assert [of_v[key] for key in ("r", "r_low")] == pytest.approx(
        [report["correlation"][key] for key in ("r", "r_low")])


def test_a_member_that_fails_is_counted_and_does_not_stop_the_others(tmp_path):
    results = run_sweep(tmp_path, "a", members=[*MEMBERS[:2], {"v_limit": 10}], axes=P_C, status=1)
    report = summary(results, *RATES)
    (along,) = report["claim"]["along"]
    assert (along["members_used"], along["members_left_out"]) == (2, 1)
    assert along["r"] > 0.9 and along["members"][2]["r"] is None
    assert "(and 1 with no r)" in report["verdict"]
    assert any("leaves out 1 member" in warning for warning in report["warnings"])


def test_more_members_extend_a_file_and_shards_merge(ensemble, tmp_path):
    run_sweep(tmp_path, "a", members=MEMBERS[:1], axes=P_C)
    assert_same_bits(run_sweep(tmp_path, "a", members=MEMBERS, axes=P_C), ensemble)
    parts = [run_sweep(tmp_path, f"part{i}", "--shard", f"{i}/2", members=MEMBERS, axes=P_C)
             for i in range(2)]
    blinksweep("merge", *parts, "-o", tmp_path / "all.h5")
    assert_same_bits(tmp_path / "all.h5", ensemble)
    blinksweep("trace", ensemble, "--point", 9, "-o", tmp_path / "trace.h5")


@pytest.mark.parametrize("top, message", [
    ({"members": MEMBERS[1:], "axes": P_C}, "member 0 has go_gr.weight = 100, not 50"),
    ({"axes": P_C}, "member 0 has go_gr.weight = 100, not 50"),
    ({"axes": {**P_C, "go_gr.weight": [50]}}, "go_gr.weight is set by the members in one")])
def test_a_file_is_not_continued_with_other_members(ensemble, tmp_path, top, message):
    before = ensemble.read_bytes()
    sweep = write_sweep(tmp_path / "a.yaml", **top)
    assert message in blinksweep("run", sweep, "-o", ensemble, status=2).stderr
    assert ensemble.read_bytes() == before


def test_points_can_belong_to_one_member(tmp_path):
    points = [{"member": member, "p_c": p_c, "gr_pc.weight": 0.05 + p_c * (1 + member)}
              for p_c in P_C["p_c"] for member in range(2)]
    report = summary(run_sweep(tmp_path, "a", members=MEMBERS[:2], points=points), *RATES)
    assert [{name: point[name] for name in points[0]} for point in report["points"]] == points
    (along,) = report["claim"]["along"]
    assert (along["members_used"], along["peak_axis"], along["peak"]) == (2, "p_c", 0.003)


def test_columns_and_overrides(tmp_path):
    sweep = write_sweep(tmp_path / "a.yaml", members={"go_gr.weight": [50, 60], "isi": [200, 300]})

    def values(*flags):
        return json.loads(blinksweep("plan", sweep, "--json", *flags).stdout)["point_values"]

    assert values() == {"member": [0, 1], "go_gr.weight": [50, 60], "isi": [200, 300]}
    assert values("--set", "isi=400")["isi"] == [400, 400]
    assert values("--set", "axes.isi=[10, 20]")["isi"] == [10, 20, 10, 20]


@pytest.mark.parametrize("top, message", [
    ({"members": 24}, "A number of members belongs under 'fit'"),
    ({"members": [{"isi": [1, 2]}]}, "isi takes one value in each member"),
    ({"members": [{"member": 3}]}, "numbered by their order"),
    ({"members": [{"p_c": 0.1}], "axes": P_C}, "under axes and under members"),
    ({"members": [{"isi": 1}], "points": [{"isi": 2}]}, "under points and under members"),
    ({"members": [{"measure.bin_width": 20}]}, "cannot be an axis"),
    ({"points": [{"member": 0}]}, "lists no 'members'"),
    ({"members": [{}], "points": [{"member": 1}]}, "there is no member 1"),
    ({"members": [{}, {}], "points": [{"member": 1}]}, "no point names member 0"),
    ({"members": [{}], "points": [{"member": 0}, {"isi": 1}]}, "so this one must too")])
def test_mistakes(tmp_path, top, message):
    assert message in blinksweep("plan", write_sweep(tmp_path / "a.yaml", **top), status=2).stderr


@pytest.mark.parametrize("flags, message", [
    (["--x", "varity"], "variety"), (["--y", "peak_time"], "but of a phase"),
    (["--x", "efficiency"], "two different measures")])
def test_a_wrong_measure_is_refused(ensemble, tmp_path, flags, message):
    assert message in blinksweep("summary", ensemble, *flags, status=2).stderr
    assert message in blinksweep("plot", ensemble, "-o", tmp_path / "f", *flags, status=2).stderr
    assert not (tmp_path / "f").exists()
