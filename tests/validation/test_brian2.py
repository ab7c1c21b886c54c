"""The full granular layer against Brian2, which draws its own network and noise."""

import importlib.util
import json
import subprocess
import sys

import pytest

from harness import ROOT, blinksweep, datasets, run_sweep


@pytest.mark.skipif(not importlib.util.find_spec("brian2"), reason="needs Brian2")
@pytest.mark.parametrize("preset", ["calibrated", "published"])
def test_rates_agree_with_brian2(tmp_path, preset):
    peer = subprocess.run([sys.executable, ROOT / "bench/brian2_peer.py"], check=True, text=True,
                          input=blinksweep("params", "--preset", preset, "--json").stdout,
                          capture_output=True, cwd=tmp_path)
    theirs = json.loads(peer.stdout.splitlines()[-1])
    ours = datasets(run_sweep(tmp_path, "ours", ring={}, parameters={"trials": 1}, preset=preset,
                              realizations=12))
    for name in ("gr_rate_onset", "gr_rate_trial", "gr_rate_break", "go_rate_trial"):
        # Brian2's one network should look like one more of ours.
        assert abs(theirs[name] - ours[name].mean()) < 4 * ours[name].std(ddof=1), name
