"""The quick start's preset learns the interval, in exact runs and in drafts."""

import yaml

from harness import ROOT, run_sweep, summary


def test_the_quick_starts_network_learns_a_response_that_follows_the_puff(tmp_path):
    quick = yaml.safe_load((ROOT / "sweeps/quickstart-draft.yaml").read_text())
    points = [{"isi": isi, "us.probability": puff}  # these share one granular layer
              for isi, puff in ((250, 1), (500, 1), (750, 1), (500, 0))]
    results = run_sweep(tmp_path, "quick", ring={}, parameters={"trials": 300}, points=points,
                        axes={"draft.trials": [0, quick["parameters"]["draft.trials"]]},
                        preset=quick["preset"], seed=quick["seed"], realizations=1)
    both = summary(results)["points"]

    for early, usual, late, unpaired in (both[::2], both[1::2]):
        assert 50 < usual["response_trial"] < 170
        assert abs(usual["response_centre"] - 500) < 50
        assert late["response_centre"] - early["response_centre"] > 250
        assert unpaired["response_trial"] is None
