"""Times `blinksweep.simulate` against the bare command, on a batch of tiny tasks."""

import os
import subprocess
import sys
import time
from pathlib import Path

from measurements import Bench, Settings

ROWS = [{"isi": 200 + 5 * row} for row in range(100)]


def over_bare_command(bench: Bench, parameters: Settings, rounds: int) -> list[float]:
    """The bare command prints nothing. Python has already loaded pandas, as in a notebook."""
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "analysis"))
    os.environ["BLINKSWEEP"] = str(bench.program)
    import pandas

    import blinksweep

    ratios = []
    for _ in range(rounds):
        sweep, results = bench.fresh_files({**parameters, "noise": "per_point",
                                            "axes": {"isi": [row["isi"] for row in ROWS]}})
        start = time.perf_counter()
        subprocess.run([bench.program, "run", sweep, "-o", results, "--quiet", "--threads", "1"],
                       check=True)
        middle = time.perf_counter()
        blinksweep.simulate(pandas.DataFrame(ROWS), preset="calibrated", parameters=parameters,
                            seed=1, threads=1)
        ratios.append((time.perf_counter() - middle) / (middle - start))
    return ratios
