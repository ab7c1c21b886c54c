"""us_spikes against the law of the puff."""

import numpy as np

from harness import datasets, run_sweep, summary

TINY = {"ring.clusters": 3, "ring.cluster_size": 1, "go_gr.reach": 1, "gr_go.reach": 1,
        "gr_pc.reach": 1}


def test_a_paired_trial_has_its_whole_puff_with_the_given_probability(tmp_path):
    results = run_sweep(tmp_path, "a", ring=TINY, axes={"us.probability": [0, 0.3, 0.7, 1]},
                        parameters={"trials": 200, "extinction_trials": 5, "us.rate": 2000})
    spikes = datasets(results)["us_spikes"]
    assert not spikes[..., 200:].any()
    never, seldom, often, always = paired = spikes[..., :200]
    assert not never.any() and always.all()
    assert abs(always.mean() - 20) < 4 * np.sqrt(20 / 400)  # 2 kHz for 10 ms
    for counts, probability in ((seldom, 0.3), (often, 0.7)):
        assert abs((counts > 0).mean() - probability) < 4 * np.sqrt(0.21 / 400)
        assert np.array_equal(counts[counts > 0], always[counts > 0])
    assert often[seldom > 0].all()
    assert not np.array_equal(seldom[0] > 0, seldom[1] > 0)
    np.testing.assert_allclose([point["us_spikes"] for point in summary(results)["points"]],
                               paired.mean(axis=(1, 2)), rtol=1e-6)
