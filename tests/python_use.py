"""Uses an installed copy of the Python package, away from the checkout."""

import subprocess
import sys

from harness import SMALL_RING, environment

_USE = f"""
import blinksweep, pathlib
sweep = {{"preset": "calibrated", "parameters": {SMALL_RING}, "axes": {{"p_c": [0.01, 0.1]}}}}
results = blinksweep.run(sweep, "python.h5", overrides={{"trials": 2}})
assert len(results.summary()) == results.data.sizes["point"] == 2
assert results.figure("correlation").axes
package = pathlib.Path(blinksweep.__file__).parent
assert (package / "py.typed").exists() and (package / "figures/report.html.jinja").exists()
print(package)
"""


def assert_package_works(packages, program, folder):
    """`packages` is the folder that it was installed into. The program is found on PATH."""
    variables = environment(PYTHONPATH=str(packages))
    variables["PATH"] = f"{program.parent}:{variables['PATH']}"
    variables.pop("BLINKSWEEP", None)
    result = subprocess.run([sys.executable, "-c", _USE], cwd=folder, env=variables, text=True,
                            capture_output=True)
    assert result.stdout == f"{packages / 'blinksweep'}\n", result.stderr
