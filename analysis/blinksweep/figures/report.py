"""Writes the report as one HTML page that needs no other file."""

import base64
import itertools
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Optional

import jinja2

from . import drafts, methods, paper, tables
from .catalogue import Entry
from .combined import Combined, Part
from .fit import Fit
from .summary import Json, Study
from .trace import Trace
from .wording import counted, for_page, number


class FigureResult(NamedTuple):
    """A figure with its caption, or no figure and the reason."""

    section: str
    entry: Entry
    text: str
    files: Mapping[str, bytes]  # by their kind

    @property
    def data(self) -> str:
        return base64.b64encode(self.files["png"]).decode("ascii")


class Invocation(NamedTuple):
    """The arguments of `blinksweep plot`, as typed."""

    results: Sequence[str]
    output: str
    trace: Optional[str]
    overrides: Sequence[str]
    styles: Sequence[str]
    formats: Sequence[str]
    flags: Mapping[str, object]  # the others that take a value; None if they were not given


def _again(path: str, suffix: str = "", number: int = 0) -> str:
    """A new name, since a command would only continue the file that it finds."""
    return f"{Path(path).stem.lstrip('-') or 'figures'}-again{f'-{number}' * bool(number)}{suffix}"


def _options(flag: str, values: Sequence[object]) -> list[str]:
    return [word for value in values for word in (flag, str(value))]


def _plot_command(results: Sequence[str], invocation: Invocation) -> list[str]:
    words = ["blinksweep", "plot", *results, "-o", _again(invocation.output),
             *_options("--set", invocation.overrides), *_options("--style", invocation.styles)]
    if list(invocation.formats) != ["png", "pdf"]:
        words += ["--formats", ",".join(invocation.formats)]
    for name, value in invocation.flags.items():
        words += _options(f"--{name}", [] if value is None else [value])
    return words


def _new_names(invocation: Invocation, suffix: str) -> list[str]:
    several = len(invocation.results) > 1
    return [_again(path, suffix, number * several)
            for number, path in enumerate(invocation.results, start=1)]


def _commands(invocation: Invocation, trace: Optional[Trace]) -> str:
    results = _new_names(invocation, ".h5")
    commands = [["mpirun", "blinksweep", "run", sweep, "-o", own]
                for sweep, own in zip(_new_names(invocation, ".yaml"), results)]
    plot = _plot_command(results, invocation)
    if trace and invocation.trace:
        plot += ["--trace", _again(invocation.trace, ".trace.h5")]
        cells = ",".join(f"{kind}:{number}" for kind, number in trace.recorded_cells)
        commands.append(["blinksweep", "trace", results[0], "--point", str(trace.point),
                         "--realization", str(trace.realization),
                         "--trials", ",".join(map(str, trace.recorded_trials)),
                         *_options("--cells", [cells] * bool(cells)), "-o", plot[-1]])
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
        name=", ".join(invocation.results), tables=tables, sections=sections,
        kinds=[*invocation.formats, "csv"], **values))


def page(study: Study, figures: Sequence[FigureResult], invocation: Invocation,
         trace: Optional[Trace]) -> str:
    parts = study.parts if isinstance(study, Combined) else [Part("", study, 0)]
    return _render("report.html.jinja", figures, invocation, whole=study, parts=parts,
                   warnings=study.warnings, stamp=drafts.points_stamp(study.points),
                   papers_r=paper.R, methods=methods, sweep_names=_new_names(invocation, ".yaml"),
                   commands=_commands(invocation, trace))


def fit_page(fit: Fit, figures: Sequence[FigureResult], invocation: Invocation) -> str:
    (results,) = _new_names(invocation, ".h5")
    sources: dict[str, Json] = {f"fit-{number}.yaml": source
                                for number, source in enumerate(fit.earlier_sources, start=1)}
    sources["fit.yaml"] = fit.source
    searches = {name: shlex.join(["mpirun", "blinksweep", "fit", name, "-o", results,
                                  *_options("--set", source["overrides"])])
                for name, source in sources.items()}
    plot = shlex.join(_plot_command([results], invocation))
    return _render("fit.html.jinja", figures, invocation, fit=fit, warnings=fit.warnings,
                   stamp=drafts.searches_stamp(fit.points), sources=sources, searches=searches,
                   commands=f"{searches['fit.yaml']}\n{plot}")
