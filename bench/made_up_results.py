"""Results files of full-size records that are made up, since simulating them would take hours."""

import json
import subprocess
import zlib
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

_STOPPED = 75  # the exit status of a run that met its time limit


def _records(file: Any, point: int) -> dict[str, NDArray[np.float64]]:
    """A point that learns a timed response, by dataset and realization. Others are left out."""
    random = np.random.default_rng(point)
    points, realizations, trials, bins = file["cn_rate"].shape
    by_bin = realizations, trials, bins
    by_cluster = file["matching_index"].shape[1:]
    place = point / points
    learned = (1 - np.exp(-np.arange(trials) / (0.25 * trials)))[:, None] ** 3
    response = learned * np.exp(-((file["bin"][()] - 500) / (150 + 100 * place)) ** 2)
    matching = random.normal(0.3, 0.4 + 0.2 * place, by_cluster).clip(-0.95, 0.95)
    spikes_to_rate = 1000 / (2 * file["bin"][0])
    return {
        "matching_index": matching,
        "input_matching_index": (matching + random.normal(0, 0.1, by_cluster)).clip(-1, 1),
        "reproducibility": (0.85 + 0.05 * matching + random.normal(0, 0.02, by_cluster)),
        "pc_rate": 90 - 70 * response + random.normal(0, 2, by_bin),
        "cn_rate": spikes_to_rate * random.poisson(3 * response, by_bin),
        "io_rate": spikes_to_rate * random.poisson(0.08 * (1 - learned), by_bin),
        "pf_weight": 1 - 0.6 * response + random.normal(0, 0.005, by_bin)}


def make_results(program: Path, sweep: dict[str, object], results: Path) -> Path:
    """`program` lays the file out, so it and every later release can read it."""
    sweep_file = results.with_suffix(".yaml")
    sweep_file.write_text(json.dumps(sweep))
    results.unlink(missing_ok=True)
    run = subprocess.run([program, "run", sweep_file, "-o", results, "--threads", "1", "--quiet",
                          "--time-limit", "1s"], stderr=subprocess.PIPE, text=True)
    if run.returncode != _STOPPED:
        raise RuntimeError(f"{program} did not lay out {results}: {run.stderr}")

    random = np.random.default_rng(0)
    with h5py.File(results, "r+") as file:
        datasets = {name: file[name] for name in file["tasks"].attrs["fields"].decode().split()}
        checksums = np.zeros(file["status"].shape, np.uint32)
        for point, sums in enumerate(checksums):
            records = _records(file, point)
            sums[:] = [zlib.crc32(np.array([point, realization], "<u8").tobytes())
                       for realization in range(len(sums))]
            for name, dataset in datasets.items():
                rows = (records[name] if name in records
                        else random.uniform(0.4, 0.6, dataset.shape[1:])).astype("<f4")
                dataset[point] = rows
                sums[:] = [zlib.crc32(row.tobytes(), crc) for row, crc in zip(rows, sums.tolist())]
        file["tasks/checksum"][...] = checksums
        for name in ("status", "tasks/recorded", "tasks/seconds"):
            file[name][...] = np.ones(file[name].shape)
    return results
