"""Every figure, in the order of the report."""

from collections.abc import Callable
from typing import Any, NamedTuple, Optional, Union

from . import (cell_figures, cluster_figures, comparison_figures, drafts, ensemble_figures,
               fit_figures, learning_figures, phase_figures, sensitivity_figures, study_figures,
               target_figures, trace_figures)
from .combined import Combined
from .errors import NothingToDraw
from .fit import Fit, PointFit
from .sheet import Sheet
from .style import Style
from .summary import Point, Study
from .trace import Trace


class Entry(NamedTuple):
    name: str  # of its files
    title: str
    draw: Callable[[Sheet, Any, Any], str]


class Section(NamedTuple):
    title: str
    entries: list[Entry]
    from_trace: bool = False
    of_one_point: bool = False


SECTIONS = [
    Section("The whole sweep", [
        Entry("correlation", "Does more varied granule firing make learning more efficient?",
              study_figures.correlation),
        Entry("other-predictors", "Two other measures of variety against learning efficiency",
              study_figures.other_predictors),
        Entry("study", "Every measure along the sweep", study_figures.measures_along_axis),
        Entry("heat-maps", "The measures over two axes", study_figures.heat_maps),
    ]),
    Section("Which parameters matter", [
        Entry("sensitivity", "Which parameters matter?", sensitivity_figures.ranked),
        Entry("sensitivity-map", "Every measure against every sampled parameter",
              sensitivity_figures.every_measure),
    ]),
    Section("Points side by side", [
        Entry("compare-matching", "Matching indices, compared", comparison_figures.matching),
        Entry("compare-nucleus", "The nucleus, compared", comparison_figures.nucleus),
        Entry("compare-learning", "Learning curves, compared", comparison_figures.learning),
    ]),
    Section("One point", [
        Entry("matching", "How well the clusters match the puff", cluster_figures.matching),
        Entry("reproducibility", "How well the clusters repeat their firing",
              cluster_figures.reproducibility),
        Entry("input-matching", "How well the clusters' inputs match the puff",
              cluster_figures.input_matching),
        Entry("weights", "Parallel-fibre weights during learning", learning_figures.weights),
        Entry("purkinje", "Purkinje cells during learning", learning_figures.purkinje),
        Entry("nucleus", "The nucleus and the learned response", learning_figures.nucleus),
        Entry("eyelid", "The eyelid and the learning curve", learning_figures.eyelid),
        Entry("phases", "The response through the phases", phase_figures.phases),
        Entry("olive", "The olive and the error signal", learning_figures.olive),
        Entry("puff", "The puff that each trial delivered", learning_figures.puff),
    ], of_one_point=True),
    Section("One realization", [
        Entry("trace-stimuli", "The stimuli and the LTD window", trace_figures.stimuli),
        Entry("trace-granule", "Granule activity in one trial", trace_figures.granule_activity),
        Entry("trace-clusters", "Single clusters", trace_figures.clusters),
        Entry("trace-cluster-inputs", "The inputs of single clusters",
              trace_figures.cluster_inputs),
        Entry("trace-weights", "The distribution of the weights",
              trace_figures.weight_distribution),
        Entry("trace-rasters", "Basket, Purkinje, nucleus and olive spikes",
              trace_figures.output_rasters),
        Entry("trace-cells", "Potentials and conductances of single cells", cell_figures.cells),
    ], from_trace=True),
]

LEARNING_SECTION = Section("What the sweep varies", [
    Entry("learning", "How does learning change along the sweep?", study_figures.learning),
])

ENSEMBLE_SECTION = Section("The members", [
    Entry("members", "Do the members agree?", ensemble_figures.spread_of_r),
    Entry("across", "The members side by side", ensemble_figures.across),
    Entry("member-values", "How the members differ", ensemble_figures.parameters),
])

FIT_ENSEMBLE_SECTION = Section("The members", [
    Entry("member-values", "Which parameters do the targets pin down?", fit_figures.parameters),
])

FIT_SECTIONS = [
    Section("The fit", [
        Entry("targets", "Each target against what was reached", target_figures.targets),
        Entry("convergence", "How the search converged", fit_figures.convergence),
        Entry("candidates", "The values that were tried", fit_figures.candidates),
    ]),
]

ALL_SECTIONS = [LEARNING_SECTION, *SECTIONS, ENSEMBLE_SECTION, *FIT_SECTIONS]


def sections_for(study: Union[Study, Fit]) -> list[Section]:
    """A sweep that does not test variety leads with what it does vary."""
    if isinstance(study, Fit):
        return [*FIT_SECTIONS, *[FIT_ENSEMBLE_SECTION] * study.is_ensemble]
    whole, *rest = SECTIONS
    if isinstance(study, Combined):  # samples, members and grids belong to one file
        whole = whole._replace(entries=[entry for entry in whole.entries
                                        if entry.name != "heat-maps"])
        return [*[LEARNING_SECTION] * (not study.compares_varieties), whole, *rest[1:]]
    if study.is_ensemble and not study.running_axes:
        return [ENSEMBLE_SECTION, whole, *rest]
    leading = [] if study.compares_varieties or len(study.points) == 1 else [LEARNING_SECTION]
    return [*leading, whole, *[ENSEMBLE_SECTION] * study.is_ensemble, *rest]


def _stamp(section: Section, subject: Union[Study, Fit], shown: Union[Point, PointFit],
           trace: Optional[Trace]) -> str:
    """For all that a figure of the section may show. One that shows less sets its own."""
    if isinstance(subject, Fit):
        return drafts.searches_stamp(subject.points)
    if section.from_trace and trace:
        return drafts.DRAFT if trace.draft else ""
    return drafts.points_stamp([subject.points[shown.number]] if section.of_one_point
                               else subject.points)


def draw(section: Section, entry: Entry, subject: Union[Study, Fit], shown: Union[Point, PointFit],
         trace: Optional[Trace], style: Style = Style()) -> tuple[Sheet, str]:
    """The arranged sheet and its caption, unless NothingToDraw says why not."""
    if section.from_trace and not trace:
        raise NothingToDraw("These figures need a trace: record one with 'blinksweep trace', and "
                            "give it to 'blinksweep plot' with --trace.")
    with style.applied():
        sheet = Sheet(entry.title, style)
        sheet.stamp = _stamp(section, subject, shown, trace)
        caption = entry.draw(sheet, subject, trace if section.from_trace else shown)
        sheet.arrange()
    if style.for_paper:  # the caption takes what the figure leaves out
        caption = f"{sheet.title}{'' if sheet.title.endswith('?') else '.'} {caption} {sheet.notes}"
    return sheet, caption
