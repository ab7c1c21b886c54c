"""Which of the paper's figures at p_c = 0.029 judge a preset, and whether a point meets them."""

from typing import Any

from blinksweep.figures import paper

P_C = 0.029
PAPER = {name: paper.VALUES[P_C][name] for name in (
    "gr_rate_trial", "gr_rate_break", "activation_trial", "well_matched", "first_pc_rate",
    "late_pc_rate", "late_pf_weight", "late_io_rate", "response_trial", "timing", "strength")}
UNTRAINED_OLIVE = "first_io_rate"  # the twelfth figure, which needs hundreds of realizations
TOLERANCE = 0.15
QUIET_OLIVE = 0.2  # [Hz]


def meets(measure: str, value: float) -> bool:
    if measure == "late_io_rate":
        return value < QUIET_OLIVE
    papers = paper.VALUES[P_C][measure]
    return abs(value - papers) <= TOLERANCE * papers


def misses(point: dict[str, Any]) -> list[str]:
    return [name for name in PAPER if point[name] is None or not meets(name, point[name])]
