"""The figure of docs/replication.md."""

from draw_studies import draw
from result_files import STUDIES
from verdicts import read_studies


def test_every_study_has_its_r_on_the_sheet_and_clear_of_the_next():
    studies = read_studies(STUDIES / "replication")
    sheet = draw(studies)
    legends = [axes.get_legend() for axes in sheet.figure.axes if axes.get_legend()]
    assert sum(len(legend.get_texts()) for legend in legends) == len(studies)
    edges = [x for legend in legends for x in legend.get_window_extent(sheet.renderer).intervalx]
    edges = [0, *edges, sheet.figure.bbox.x1]
    assert edges == sorted(edges)
