"""Results files and fits, as xarray, pandas and matplotlib objects."""

from __future__ import annotations

import functools
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Optional, Union

from .inputs import override_flags
from .program import PathLike, find_program, flags, path_word

if TYPE_CHECKING:
    import pandas
    import xarray
    from matplotlib.figure import Figure

StyleSource = Union[PathLike, Mapping[str, Any]]


def read_status(path: PathLike) -> dict[str, Any]:
    status: dict[str, Any] = json.loads(find_program().output("status", path_word(path), "--json"))
    return status


def read_summary(path: PathLike, options: Sequence[str], warn: bool) -> pandas.DataFrame:
    import pandas

    text = find_program().output("summary", path_word(path), "--format=csv", *options, warn=warn)
    return pandas.read_csv(io.StringIO(text), float_precision="round_trip", keep_default_na=False,
                           na_values=[""], dtype={"failure": object, "phase": object})


def _listed(styles: Union[StyleSource, Sequence[StyleSource]]) -> list[Any]:
    return list(styles) if isinstance(styles, (list, tuple)) else [styles]


class _File:
    def __init__(self, path: PathLike) -> None:
        self.path = Path(path_word(path))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self.path)!r})"

    def __fspath__(self) -> str:
        return str(self.path)

    def status(self) -> dict[str, Any]:
        """How far the work has come, as `blinksweep status --json` says."""
        return read_status(self.path)

    def json(self, *, detail: bool = False, x: Optional[str] = None, y: Optional[str] = None,
             overrides: Optional[Mapping[str, Any]] = None) -> dict[str, Any]:
        """The whole summary, with its verdict, its claim and its warnings."""
        document: dict[str, Any] = json.loads(find_program().output(
            "summary", str(self.path), "--format=json", *["--detail"] * detail,
            *flags({"x": x, "y": y}), *override_flags(overrides)))
        return document

    def figure(self, name: str, *, others: Iterable[PathLike] = (), point: Optional[int] = None,
               points: Optional[Iterable[int]] = None,
               style: Union[StyleSource, Sequence[StyleSource]] = (), x: Optional[str] = None,
               y: Optional[str] = None, overrides: Optional[Mapping[str, Any]] = None) -> Figure:
        """One figure of `blinksweep plot`, by the name of its file.

        `others` are more results files to draw with this one. A style is "paper", the name of one
        of matplotlib's, a path, or a dict of rcParams.
        """
        from .single_figure import draw_figure

        files = [self, *map(_File, others)]
        documents = [file.json(detail=True, x=x, y=y, overrides=overrides) for file in files]
        return draw_figure(name, documents, [str(file.path) for file in files], point, points,
                           _listed(style))

    def plot(self, folder: PathLike, *, others: Iterable[PathLike] = (),
             trace: Optional[PathLike] = None, point: Optional[int] = None,
             points: Optional[Iterable[int]] = None,
             style: Union[PathLike, Sequence[PathLike]] = (),
             formats: Union[str, Sequence[str]] = ("png", "pdf"), x: Optional[str] = None,
             y: Optional[str] = None, overrides: Optional[Mapping[str, Any]] = None) -> Path:
        """Writes every figure into a folder, and returns the path of the report."""
        options = flags({"output": path_word(folder), "trace": trace and path_word(trace),
                         "point": point, "x": x, "y": y, "formats": ",".join(_listed(formats)),
                         "points": None if points is None else ",".join(map(str, points))})
        find_program().output("plot", str(self.path), *map(path_word, others), *options,
                              "--no-warnings", *override_flags(overrides),
                              *(f"--style={source}" for source in _listed(style)))
        return Path(path_word(folder)) / "report.html"


class Results(_File):
    """A sweep's results file. Nothing holds it open, so a run can go on writing it."""

    @functools.cached_property
    def data(self) -> xarray.Dataset:
        """Every dataset, read into memory at first use. A task that is not done is all NaN."""
        import h5py
        import xarray

        status = self.status()
        with open(self.path, "rb") as file:  # by its name, HDF5 would lock it
            data = xarray.load_dataset(file, engine="h5netcdf")
            with h5py.File(file, "r") as content:
                axes = content["sweep"].attrs["axes"]
        done = data["status"] == 1
        if status["damaged"]:
            states = read_summary(self.path, ["--per=realization"], warn=False)["status"]
            done &= (states == "done").to_numpy().reshape(done.shape)
        if not done.all():
            for name, values in list(data.data_vars.items()):
                if values.dtype.kind == "f" and "realization" in values.dims:
                    data[name] = values.where(done)
        for name, variable in list(data.variables.items()):
            if variable.dtype.kind == "S":  # format 1
                data[name] = variable.astype(str)
        return data.set_coords(axes.decode().split() if isinstance(axes, bytes) else [])

    @property
    def verdict(self) -> str:
        """What the results say of the claim, in words."""
        return str(self.json()["verdict"])

    def summary(self, per: Literal["point", "realization"] = "point", *,
                overrides: Optional[Mapping[str, Any]] = None) -> pandas.DataFrame:
        """A row for each point, with 95% intervals; or a row for each task."""
        return read_summary(self.path, [f"--per={per}", *override_flags(overrides)], warn=True)

    def export(self) -> str:
        """A sweep file that computes these results again."""
        return find_program().output("export", str(self.path))


class FitResults(_File):
    """A fit's file."""

    @property
    def best(self) -> pandas.DataFrame:
        """The values that were found, with a row for each point and member that has an answer.
        `run` takes it as `points` or `members`."""
        import pandas

        fits = self.status()["fits"]
        return pandas.DataFrame.from_dict(
            {number: {**fit["fixed"], **fit["best"]} for number, fit in enumerate(fits)
             if fit["best"]}, orient="index")

    def summary(self) -> pandas.DataFrame:
        """The answers, and what they reach of each target."""
        return read_summary(self.path, [], warn=True)
