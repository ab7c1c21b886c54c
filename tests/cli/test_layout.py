"""Each part of the program can include only the parts that it may use."""

import json
import shlex
import subprocess

import pytest

from harness import PROGRAM, ROOT

ENGINE, STORE = "blinksweep/engine/mpi_world.hpp", "blinksweep/store/disk.hpp"
MODEL, DESIGN = "blinksweep/model/parameters.hpp", "blinksweep/design/shard.hpp"
SWEEPFILE, RUN = "blinksweep/sweepfile/sweep_file.hpp", "blinksweep/run/trace.hpp"
LAYER, FIBRES = "model/granular/granular_layer.hpp", "model/readout/parallel_fibres.hpp"
FIT_FILE, FIT_REPORT = "blinksweep/fit/file/fit_file.hpp", "blinksweep/fit/report/report.hpp"
SEARCH = "blinksweep/fit/search/fit_state.hpp"
WIRING, RULE = "blinksweep/model/granular/wiring.hpp", "blinksweep/model/readout/ltd_window.hpp"


def sees(part, header):
    """Asks the preprocessor, under the flags that the part is built with."""
    commands = json.loads((PROGRAM.parent / "compile_commands.json").read_text())
    objects = f"/blinksweep_{part.replace('/', '_')}.dir/"
    entry = next(entry for entry in commands if objects in entry["command"])
    words = shlex.split(entry["command"])
    source = f'#if __has_include("{header}")\nfound\n#endif\n'
    return "found" in subprocess.run(
        [*words[:words.index("-o")], "-E", "-P", "-x", "c++", "-"], input=source, text=True,
        capture_output=True, check=True, cwd=entry["directory"]).stdout


@pytest.mark.parametrize("part, allowed, barred", [
    ("model/common", MODEL, [LAYER, FIBRES]),
    ("model/granular", "model/common/population.hpp", [FIBRES, RULE]),
    ("model/readout", "model/common/population.hpp", [LAYER, WIRING]),
    ("model/draft", RULE, [LAYER, WIRING]),
    ("engine", ENGINE, [MODEL, STORE]),
    ("store", STORE, [MODEL, ENGINE]),
    ("measures", MODEL, [DESIGN, STORE, LAYER]),
    ("design", MODEL, [SWEEPFILE, ENGINE, STORE]),
    ("sweepfile", DESIGN, [STORE, ENGINE]),
    ("results", STORE, [SWEEPFILE, ENGINE, RUN, "store/hdf5_calls.hpp"]),
    ("summary", STORE, [SWEEPFILE, ENGINE, RUN]),
    ("run", ENGINE, [SEARCH, "blinksweep/summary/summary.hpp", "engine/job_scheduler.hpp"]),
    ("fit/search", DESIGN, [ENGINE, SWEEPFILE, FIT_FILE, FIT_REPORT]),
    ("fit/file", SEARCH, [ENGINE, RUN, FIT_REPORT]),
    ("fit/report", SEARCH, [ENGINE, RUN, FIT_FILE]),
    ("fit", RUN, [FIT_REPORT, "run/record_sink.hpp", "sweepfile/resolve.hpp", "cli/console.hpp"]),
])
def test_a_part_sees_only_what_it_may_use(part, allowed, barred):
    assert sees(part, allowed)
    for header in barred:
        assert (ROOT / "include" / header).exists() or (ROOT / "src" / header).exists()
        assert not sees(part, header), header
