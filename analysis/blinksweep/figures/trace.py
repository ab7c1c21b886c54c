"""Reads the parts of a trace file that the figures show."""

import bisect
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .errors import UnreadableInput
from .summary import Floats, evenly_spaced, floats

KINDS = {"gr": "granule cell", "go": "Golgi cell", "bc": "basket cell", "pc": "Purkinje cell",
         "cn": "nucleus", "io": "olive"}
_MOST_TRIALS = 5
_MOST_CELLS = 6


class Spikes(NamedTuple):
    times: Floats  # [ms] from the start of their trial
    cells: Any

    def of(self, cells: Any) -> "Spikes":
        """The spikes of these cells, which are renumbered from 0."""
        ordered = np.unique(cells)
        kept = np.isin(self.cells, ordered)
        return Spikes(self.times[kept], np.searchsorted(ordered, self.cells[kept]))


class Example(NamedTuple):
    """One cluster in the first recorded trial."""

    cluster: int
    matching: float
    spikes: Spikes
    rate: Floats
    golgi_cells: int
    golgi_spikes: Spikes
    golgi_rate: Floats
    conductance: Floats


class Cell(NamedTuple):
    """One whose state was recorded. Each array is by shown trial and step."""

    kind: str
    number: int
    potential: Floats
    conductances: dict[str, Floats]
    spike_times: list[Floats]


def _spikes(file: Any, population: str, trial: int, trial_length: int) -> Spikes:
    """Searches on disk, since a long trace's spikes need not fit in memory."""
    group = file["spikes"][population]
    times = group["timestamps"]
    start = (trial - 1) * trial_length
    span = slice(bisect.bisect_left(times, start), bisect.bisect_left(times, start + trial_length))
    stamps = floats(times[span]) - start
    return Spikes(stamps, group["node_ids"][span].astype(np.int64).reshape(stamps.shape))


class Trace:
    """Granule activity is that of the first recorded trial; the rest covers a few trials."""

    def __init__(self, path: Path, point: int, trial_length: int) -> None:
        import h5py  # only a trace needs it

        self.point = point
        self._trial_length = trial_length
        try:
            with h5py.File(path, "r") as file:
                self._read_trials(file)
                self._read_granular_layer(file)
                self._read_cells(file)
        except (OSError, KeyError, ValueError, IndexError, TypeError, RuntimeError) as error:
            raise UnreadableInput(f"the trace {path} is damaged ({error}); make it anew with "
                                  "'blinksweep trace'") from error

    def _read_trials(self, file: Any) -> None:
        self.realization = int(file.attrs["realization"])
        self.draft = bool(file["parameters"].attrs.get("draft.trials", 0) > 0)
        self.recorded_trials = [int(trial) for trial in file["trials"][()]]
        rows = evenly_spaced(range(len(self.recorded_trials)), _MOST_TRIALS)
        self.trials = [self.recorded_trials[row] for row in rows]
        self.protocol = {name: floats(file["protocol"][name]) for name in (
            "transient_rate", "sustained_rate", "puff_rate", "ltd_lag", "ltd_window")}
        stimuli = file["protocol"]  # an older trace has one tone for all trials
        self.sustained_rate = floats(stimuli["sustained_rate_by_trial"][0]
                                     if "sustained_rate_by_trial" in stimuli
                                     else stimuli["sustained_rate"])
        self.purkinje_rates = [floats(file["activity/pc_rate"][row]) for row in rows]
        self.weight_shares = [floats(file["activity/weight_distribution"][row]) for row in rows]
        self.eyelids = [floats(file["activity/eyelid"][row])
                        for row in rows if "eyelid" in file["activity"]]
        self.puff_times = dict(zip(self.recorded_trials, floats(stimuli.get("us_time", ()))))
        self.omitted = [trial for trial, given in zip(self.recorded_trials,
                                                      floats(stimuli.get("us_given", ())))
                        if not given]
        self.output_spikes = {
            name: [_spikes(file, name, trial, self._trial_length) for trial in self.trials]
            for name in ("bc", "pc", "cn", "io")}

    def _read_cells(self, file: Any) -> None:
        """The first few, in the order of the circuit."""
        rows = [self.recorded_trials.index(trial) for trial in self.trials]
        self.recorded_cells = [(kind, number) for kind in KINDS
                               for number in sorted(map(int, file.get(f"cells/{kind}", ())))]
        self.cells = []
        for kind, number in self.recorded_cells[:_MOST_CELLS]:
            series = {name: floats(values[rows])
                      for name, values in file[f"cells/{kind}/{number}"].items()}
            times = [_spikes(file, kind, trial, self._trial_length).of([number]).times
                     for trial in self.trials]
            self.cells.append(Cell(kind, number, series.pop("potential"), series, times))

    def _read_granular_layer(self, file: Any) -> None:
        activity = file["activity"]
        granule, golgi = (_spikes(file, name, self.trials[0], self._trial_length)
                          for name in ("gr", "go"))
        self.raster_cells = len(activity["raster_cells"])
        self.raster = granule.of(activity["raster_cells"][()].astype(np.int64))
        self.granule_rate = floats(activity["gr_rate"][0])
        self.activation = floats(activity["activation"][0]).reshape(3, -1)
        self.active_cell_rate = floats(activity["active_cell_rate"][0])

        self.cluster_size = size = int(file["parameters"].attrs["ring.cluster_size"])
        self.examples = []
        for index, cluster in enumerate(activity["example_clusters"][()].tolist()):
            contacts = activity["contact_golgi"][()][activity["contact_cluster"][()] == cluster]
            rate, golgi_rate, conductance = (floats(activity[f"example_{name}"][0, index])
                                             for name in ("rate", "golgi_rate", "conductance"))
            self.examples.append(Example(
                cluster, float(file["matching_index"][cluster]),
                granule.of(np.arange(cluster * size, (cluster + 1) * size)), rate,
                len(set(contacts)), golgi.of(contacts.astype(np.int64)), golgi_rate, conductance))
