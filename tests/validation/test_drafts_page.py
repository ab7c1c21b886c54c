"""The numbers in docs/drafts.md are those of the stored results."""

import stored
from draft_accuracy import read_pairs, table
from harness import ROOT
from manual import table_row, unstated
from result_files import STUDIES

PAGE = "drafts.md"
FOLDER = STUDIES / "drafts"


def test_the_table_and_extinction():
    assert f"\n{table(read_pairs(FOLDER, 24))}\n\n" in (ROOT / "docs" / PAGE).read_text()
    ((_, exact, draft),) = read_pairs(FOLDER, 24, "extinction")
    assert not unstated(
        PAGE, f"same {exact['realizations']:g} realizations",
        f"{exact['response_share']:.2f} in exact runs, and {draft['response_share']:.2f} in",
        f"fires at {exact['late_cn_rate']:.1f} and {draft['late_cn_rate']:.1f} Hz")


def test_the_excess_of_a_weak_response():
    sizes = (12, 24, 48, 300)
    pairs = [pair for size in sizes for pair in read_pairs(FOLDER, size)
             if (pair.network, pair.exact["p_c"]) == ("timed", 0.045)]
    assert not unstated(PAGE, table_row(*map(str, sizes)), table_row(
        *(f"{pair.draft['strength'] / pair.exact['strength'] - 1:.0%}" for pair in pairs)))


def test_the_eyelid():
    exact, drafts = (stored.rows(f"experiments/experiment-training{end}") for end in ("", "-draft"))
    assert len(exact) == len(drafts)
    most = max(abs(one[measure] - other[measure]) for one, other in zip(exact, drafts)
               for measure in ("cr_share", "cr_amplitude") if one[measure] is not None)
    assert 0 < most < 0.02
    assert not unstated(PAGE, "`cr_amplitude` differ by under 0.02")
