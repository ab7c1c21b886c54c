"""`noise: per_point` and `replicate`."""

import numpy as np
import pytest

from harness import (assert_same_bits, blinksweep, datasets, preset_values, run_sweep, summary,
                     write_sweep)

OWN = {"noise": "per_point", "trials": 2}


def matching(folder, name, parameters=OWN, **top):
    """The first trial's M by point. With shared noise, it depends on the layer's values alone."""
    results = run_sweep(folder, name, parameters=parameters, realizations=1, **top)
    return [row.tobytes() for row in datasets(results)["matching_index"][:, 0]]


def test_each_point_has_its_own_and_keeps_it_wherever_it_stands(tmp_path):
    assert len(set(matching(tmp_path, "shared", {}, axes={"us.rate": [25, 50, 75]}))) == 1
    own = matching(tmp_path, "own", axes={"us.rate": [25, 50, 75]})
    assert len(set(own)) == 3
    rows = [{"us.rate": 75, "isi": 500}, {"us.rate": 50 + 1e-14}, {"us.rate": 50, "p_c": 0.029,
                                                                   "cn_io.weight": 6}]
    moved = matching(tmp_path, "moved", points=rows)
    assert moved[:2] == [own[2], own[1]] and moved[2] not in own
    assert matching(tmp_path, "fixed", {**OWN, "us.rate": 50}) == [own[1]]
    assert matching(tmp_path, "seed", {**OWN, "us.rate": 50}, seed=2) != [own[1]]


def test_only_the_values_count_and_not_the_preset_that_gave_them(tmp_path):
    calibrated, published = map(preset_values, ("calibrated", "published"))
    by_hand = dict(calibrated.items() - published.items())
    del by_hand["gr_go.weight"]  # the small ring has its own
    assert matching(tmp_path, "a") == matching(tmp_path, "b", {**by_hand, **OWN},
                                               preset="published")


def test_a_draft_and_other_settings_of_measures_have_the_exact_runs_network(tmp_path):
    assert len(set(matching(tmp_path, "a", axes={"draft.trials": [0, 1],
                                                 "measure.late_trials": [1, 2]}))) == 1


def test_a_phases_value_counts_only_where_it_differs_from_the_points(tmp_path):
    protocol = [{"name": "first", "trials": 1}, {"name": "second", "trials": 1}]
    both = matching(tmp_path, "axis", {"noise": "per_point"}, protocol=protocol,
                    axes={"protocol.second.us.rate": [25, 0]})
    assert matching(tmp_path, "plain", {"noise": "per_point"}, protocol=protocol) == both[:1]
    assert both[0] != both[1]


@pytest.mark.parametrize("noise", ["shared", "per_point"])
def test_a_replicate_is_another_draw(tmp_path, noise):
    values = {**OWN, "noise": noise}
    drawn = matching(tmp_path, "a", values, axes={"replicate": [0, 1, 2]})
    assert len(set(drawn)) == 3 and matching(tmp_path, "b", values) == drawn[:1]


def test_ranks_shards_and_a_trace_give_the_same_bits(tmp_path):
    sweep = write_sweep(tmp_path / "a.yaml", OWN, axes={"isi": [250, 500], "draft.trials": [0, 1]})
    blinksweep("run", sweep, "-o", tmp_path / "a.h5", "--no-sharing", "--threads", 1)
    for shard in range(2):
        blinksweep("run", sweep, "-o", tmp_path / f"{shard}.h5", "--shard", f"{shard}/2",
                   "--threads", 1, ranks=2)
    blinksweep("merge", tmp_path / "0.h5", tmp_path / "1.h5", "-o", tmp_path / "b.h5")
    assert_same_bits(tmp_path / "b.h5", tmp_path / "a.h5")
    blinksweep("trace", tmp_path / "a.h5", "--point", 3, "-o", tmp_path / "trace.h5")
    rates = [point["gr_rate_trial"] for point in summary(tmp_path / "a.h5")["points"]]
    assert len(np.unique(rates)) == 2
