"""The values that Kim and Lim report in their section III."""

import math

from .summary import Point, Study

R = 0.9982
SATURATION_TRIAL = 250

VALUES: dict[float, dict[str, float]] = {
    0.003: {"variety": 1.157, "matching_mean": 0.272, "matching_sd": 0.315, "well_matched": 0.939,
            "group_ratio": 13.8, "timing": 0.187, "strength": 21.656, "efficiency": 4.054,
            "response_trial": 143},
    0.029: {"variety": 1.842, "matching_mean": 0.3331, "matching_sd": 0.6135,
            "well_matched": 0.821, "group_ratio": 4.59, "timing": 0.346, "strength": 32.38,
            "efficiency": 11.19, "response_trial": 141, "input_variety": 1.842,
            "gr_rate_onset": 155.4, "gr_rate_trial": 32.5, "gr_rate_break": 3.4,
            "activation_trial": 0.161, "activation_break": 0.011, "late_pf_weight": 0.367,
            "first_pc_rate": 92.47, "late_pc_rate": 19.91, "first_io_rate": 1.5,
            "late_io_rate": 0.0902},
    # The paper gives this V as 1.506 where it derives it, and as 1.507 later.
    0.3: {"variety": 1.506, "matching_mean": 0.239, "matching_sd": 0.360, "well_matched": 0.882,
          "group_ratio": 7.48, "timing": 0.266, "strength": 27.099, "efficiency": 7.216,
          "response_trial": 142},
}

# How long the model runs, when a run is given up, and an eyelid leave it the same network.
_FREE_PARAMETERS = {"p_c", "trials", "extinction_trials", "v_limit", "eyelid.gain", "eyelid.tau"}


def _agree(first: object, second: object) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second)
    return first == second


def values_at(study: Study, point: Point) -> dict[str, float]:
    """The paper's values if this is one of its points, and otherwise none."""
    if study.has_protocol or study.preset == "mouse":  # which is fitted to other data
        return {}
    for p_c, values in VALUES.items():
        if _agree(study.parameter(point, "p_c"), p_c) and all(
                name in _FREE_PARAMETERS or _agree(study.parameter(point, name), value)
                for name, value in study.provenance["preset_values"].items()):
            return values
    return {}
