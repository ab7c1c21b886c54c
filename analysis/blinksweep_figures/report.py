"""Writes the report as one HTML page that needs no other file."""

import base64
import html
import itertools
import shlex
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple, Optional

from . import tables, verdict
from .catalogue import Entry
from .summary import Study
from .trace import Trace
from .wording import counted, for_page, number


class Outcome(NamedTuple):
    """A figure with its caption, or no figure and the reason."""

    section: str
    entry: Entry
    text: str
    png: bytes = b""


class Invocation(NamedTuple):
    """The arguments of `blinksweep plot`, as typed."""

    results: str
    output: str
    point: Optional[int]
    trace: Optional[str]


def _paragraph(text: str, kind: str = "") -> str:
    return (f'<p class="{kind}">' if kind else "<p>") + f"{for_page(text)}</p>"


def _bullets(items: Iterable[str]) -> str:
    listed = "".join(f"<li>{for_page(item)}</li>" for item in items)
    return f"<ul>{listed}</ul>" if listed else ""


def _verbatim(text: str) -> str:
    return f"<pre><code>{html.escape(text)}</code></pre>"


def _section(name: str, title: str, *parts: str) -> str:
    return "\n".join([f'<section id="{name}"><h2>{title}</h2>', *parts, "</section>"])


def _figure(outcome: Outcome) -> str:
    name, title, _ = outcome.entry
    data = base64.b64encode(outcome.png).decode("ascii")
    return (f'<figure id="figure-{name}"><div class="scroll"><img tabindex="0" '
            f'alt="{html.escape(title)}" src="data:image/png;base64,{data}"></div>'
            f"<figcaption>{for_page(outcome.text)} <code>{name}.png</code>, "
            f"<code>{name}.pdf</code></figcaption></figure>")


def _figures(outcomes: Sequence[Outcome]) -> Iterable[str]:
    yield _paragraph("Tap a figure to enlarge it.", "note narrow-only")
    for title, group in itertools.groupby(outcomes, lambda outcome: outcome.section):
        yield f"<h3>{title}</h3>"
        members = list(group)
        if len({outcome.text for outcome in members}) == 1:  # one reason for all
            yield _paragraph(members[0].text, "absent")
            continue
        for outcome in members:
            yield _figure(outcome) if outcome.png else _paragraph(
                f"Not drawn: \N{LEFT DOUBLE QUOTATION MARK}{outcome.entry.title}"
                f"\N{RIGHT DOUBLE QUOTATION MARK}. {outcome.text}", "absent")


def _path_word(path: str) -> str:
    """A name that the program cannot take for an option."""
    return f"./{path}" if path.startswith("-") else path


def _reproduction(study: Study, invocation: Invocation, trace: Optional[Trace]) -> Iterable[str]:
    origin = study.provenance
    yield _paragraph(f"Made by blinksweep {origin['version']}, commit {origin['commit']}, with "
                     f"seed {study.seed}. The finished tasks took "
                     f"{number(origin['task_seconds'])} s in all, over "
                     f"{counted(len(origin['runs']), 'run')}. The results do not depend on the "
                     "number of ranks or threads.")
    results = _path_word(invocation.results)
    commands = []
    for index, source in enumerate(origin["sources"], start=1):
        name = f"sweep-{index}.yaml" if len(origin["sources"]) > 1 else "sweep.yaml"
        yield _paragraph(f"Save this as {name}:") + _verbatim(source["text"])
        options = [word for override in source["overrides"] for word in ("--set", override)]
        commands.append(["mpirun", "blinksweep", "run", name, "-o", results, *options])

    plot = ["blinksweep", "plot", results, "-o", _path_word(invocation.output)]
    if invocation.point is not None:
        plot += ["--point", str(invocation.point)]
    if trace and invocation.trace:
        plot += ["--trace", _path_word(invocation.trace)]
        commands.append(["blinksweep", "trace", results, "--point", str(trace.point),
                         "--realization", str(trace.realization),
                         "--trials", ",".join(map(str, trace.recorded_trials)), "-o", plot[-1]])
    yield _paragraph("Then run:") + _verbatim("\n".join(map(shlex.join, [*commands, plot])))


def page(study: Study, outcomes: Sequence[Outcome], invocation: Invocation,
         trace: Optional[Trace]) -> str:
    style = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    name = html.escape(invocation.results)
    sections = "\n".join([
        _section("answer", "Answer", _paragraph(verdict.answer(study), "verdict"),
                 _bullets(verdict.caveats(study)), _paragraph(verdict.context(study)),
                 _paragraph(verdict.PRESET_NOTES[study.preset])),
        _section("results", "Results", tables.curves_table(study), tables.points_table(study),
                 tables.paper_table(study)),
        _section("figures", "Figures", *_figures(outcomes)),
        _section("warnings", "Warnings", _bullets(study.warnings) or _paragraph("None.")),
        _section("reproduce", "How to reproduce this", *_reproduction(study, invocation, trace)),
    ])
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>blinksweep: {name}</title>
<link rel="icon" href="data:,">
<style>
{style}</style>
</head>
<body>
<header>
<h1>Granule variety and eyeblink learning</h1>
<p class="note"><code>{name}</code>. {for_page(study.extent)}. "The paper" is Kim and Lim's, whose
cerebellar ring network this simulates.</p>
</header>
<main>
{sections}
</main>
</body>
</html>
"""
