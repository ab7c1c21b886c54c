"""Writes the report as one HTML page that needs no other file."""

import base64
import itertools
import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Optional

import jinja2

from . import drafts, paper, tables
from .catalogue import Entry
from .fit import Fit
from .summary import Study
from .trace import Trace
from .wording import counted, for_page, number


class FigureResult(NamedTuple):
    """A figure with its caption, or no figure and the reason."""

    section: str
    entry: Entry
    text: str
    png: bytes = b""

    @property
    def data(self) -> str:
        return base64.b64encode(self.png).decode("ascii")


class Invocation(NamedTuple):
    """The arguments of `blinksweep plot`, as typed."""

    results: str
    output: str
    point: Optional[int]
    trace: Optional[str]
    overrides: Sequence[str]
    x: Optional[str] = None
    y: Optional[str] = None


def _path_word(path: str) -> str:
    """A name that the program cannot take for an option."""
    return f"./{path}" if path.startswith("-") else path


def _set_options(overrides: Sequence[str]) -> list[str]:
    return [word for override in overrides for word in ("--set", override)]


def _sweep_names(study: Study) -> list[str]:
    count = len(study.provenance["sources"])
    return ["sweep.yaml"] if count == 1 else [f"sweep-{i + 1}.yaml" for i in range(count)]


def _plot_command(invocation: Invocation) -> list[str]:
    given = {"--point": invocation.point, "--x": invocation.x, "--y": invocation.y}
    flags = [word for flag, value in given.items() if value is not None
             for word in (flag, str(value))]
    return ["blinksweep", "plot", _path_word(invocation.results), "-o",
            _path_word(invocation.output), *_set_options(invocation.overrides), *flags]


def _commands(study: Study, invocation: Invocation, trace: Optional[Trace]) -> str:
    results = _path_word(invocation.results)
    commands = [
        ["mpirun", "blinksweep", "run", name, "-o", results, *_set_options(source["overrides"])]
        for name, source in zip(_sweep_names(study), study.provenance["sources"])]

    plot = _plot_command(invocation)
    if trace and invocation.trace:
        plot += ["--trace", _path_word(invocation.trace)]
        commands.append(["blinksweep", "trace", results, "--point", str(trace.point),
                         "--realization", str(trace.realization),
                         "--trials", ",".join(map(str, trace.recorded_trials)), "-o", plot[-1]])
    return "\n".join(map(shlex.join, [*commands, plot]))


def _render(template: str, figures: Sequence[FigureResult], invocation: Invocation,
            **values: object) -> str:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(str(Path(__file__).parent)), autoescape=True,
        undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True,
        keep_trailing_newline=True)
    templates.filters.update(typeset=for_page, number=number, counted=counted)
    sections = [(title, list(group)) for title, group in
                itertools.groupby(figures, lambda figure: figure.section)]
    return str(templates.get_template(template).render(
        name=invocation.results, tables=tables, sections=sections, **values))


def page(study: Study, figures: Sequence[FigureResult], invocation: Invocation,
         trace: Optional[Trace]) -> str:
    return _render("report.html.jinja", figures, invocation, study=study, warnings=study.warnings,
                   stamp=drafts.points_stamp(study.points), papers_r=paper.R,
                   sweep_names=_sweep_names(study), commands=_commands(study, invocation, trace))


def fit_page(fit: Fit, figures: Sequence[FigureResult], invocation: Invocation) -> str:
    search = ["mpirun", "blinksweep", "fit", "fit.yaml", "-o", _path_word(invocation.results),
              *_set_options(fit.source["overrides"])]
    return _render("fit.html.jinja", figures, invocation, fit=fit, warnings=fit.warnings,
                   stamp=drafts.searches_stamp(fit.points),
                   commands="\n".join(map(shlex.join, [search, _plot_command(invocation)])))
