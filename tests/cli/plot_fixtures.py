"""Small real sweeps, and the means to look inside the figures drawn from them."""

import functools
import itertools

from matplotlib.text import Text

import harness
from blinksweep.figures import catalogue
from blinksweep.figures.errors import NothingToDraw
from blinksweep.figures.summary import Study

P_C = [0.003, 0.005, 0.008, 0.012, 0.017, 0.022, 0.029, 0.04, 0.06, 0.09, 0.14, 0.2, 0.3]
THREE_POINTS = {"p_c": [0.003, 0.029, 0.3]}
ENTRIES = {entry.name: (section, entry)
           for section in (catalogue.LEARNING_SECTION, *catalogue.SECTIONS,
                           catalogue.ENSEMBLE_SECTION)
           for entry in section.entries}
SAMPLE_FIGURES = {"sensitivity", "sensitivity-map"}
NOT_ALONG_P_C = {"learning", "eyelid", "members", "across", "member-values", *SAMPLE_FIGURES}


def plot(results, folder, *flags, **options):
    """Runs the real command, with the drawing code's warnings turned into failures."""
    strict = {"PYTHONWARNINGS": "error::UserWarning,error::RuntimeWarning"}
    return harness.blinksweep("plot", results, "-o", folder, *flags, env=strict, **options)


def record_trace(results, path, *flags, point=0, trials="1"):
    harness.blinksweep("trace", results, "--point", point, "--realization", 0, "--trials", trials,
                       "-o", path, *flags)
    return path


def failed_sweep(folder, name="failed", *flags):
    """No task of it is done, so it plots in a moment."""
    return harness.run_sweep(folder, name, *flags, parameters={"v_limit": 10}, axes=THREE_POINTS,
                             status=1)


@functools.cache
def study_of(results):
    return Study(harness.summary(results, "--detail"))


def draw(study, name, point=None):
    """The sheet as `plot` would save it, or the sentence that stands for it."""
    try:
        return catalogue.draw(*ENTRIES[name], study, point or study.point_to_show(None), None)[0]
    except NothingToDraw as reason:
        return str(reason)


def tagged(axes, tag):
    return [artist for artist in axes.get_children() if artist.get_gid() == tag]


def assert_legible(sheet):
    """No text leaves the figure or overlaps another."""
    drawn = []
    for text in sheet.figure.findobj(Text):
        text.draw = functools.partial(lambda text, _: drawn.append(text), text)
    with sheet.style.applied():
        sheet.figure.canvas.draw()
    boxes = [(text.get_text(), text.get_window_extent(sheet.renderer))
             for text in drawn if text.get_visible() and text.get_text()]
    assert len(boxes) > 4
    for words, box in boxes:
        assert all(sheet.figure.bbox.contains(*corner) for corner in box.corners()), words
    for (first, box), (second, other) in itertools.combinations(boxes, 2):
        assert not box.overlaps(other), (first, second)
