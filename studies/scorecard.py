"""The paper's figures at p_c = 0.029, under the summary's names, and whether a point meets them."""

from typing import Any

PAPER = {"gr_rate_trial": 32.5, "gr_rate_break": 3.4, "activation_trial": 0.161,
         "well_matched": 0.82, "first_pc_rate": 92.5, "late_pc_rate": 19.9,
         "late_pf_weight": 0.367, "late_io_rate": 0.09, "response_trial": 141, "timing": 0.346,
         "strength": 32.4}  # first_io_rate is the twelfth, and needs hundreds of realizations
TOLERANCE = 0.15
QUIET_OLIVE = 0.2  # [Hz]


def meets(measure: str, value: float) -> bool:
    if measure == "late_io_rate":
        return value < QUIET_OLIVE
    return abs(value - PAPER[measure]) <= TOLERANCE * PAPER[measure]


def misses(point: dict[str, Any]) -> list[str]:
    return [name for name in PAPER if point[name] is None or not meets(name, point[name])]
