"""Names, units and numbers as the figures and the report print them."""

import html
import math
import re
from typing import NamedTuple, Union

Value = Union[float, str]

# Text is written with plain names, and these get their subscripts when it is typeset.
_SYMBOL = re.compile(r"\b(?:p_c|L_e|L_p|T_d|M_in|V_in|R_sp|J_0|g_tot)\b")


class Measure(NamedTuple):
    name: str
    symbol: str
    unit: str = ""

    @property
    def heading(self) -> str:
        return with_unit(self.symbol, self.unit)

    @property
    def label(self) -> str:
        return f"{self.name} {self.heading}".strip()


MEASURES = {
    "variety": Measure("variety", "V"),
    "matching_mean": Measure("", "mean of M"),
    "matching_sd": Measure("", "s.d. of M"),
    "well_matched": Measure("", "well-matched share"),
    "group_ratio": Measure("group ratio", "R_sp"),
    "time_contrast": Measure("", "time contrast"),
    "timing": Measure("timing", "T_d*"),
    "strength": Measure("strength", "S*", "Hz"),
    "efficiency": Measure("learning efficiency", "L_e*", "Hz"),
    "naive_efficiency": Measure("", "untrained L_e", "Hz"),
    "response_trial": Measure("", "response trial"),
    "input_variety": Measure("input variety", "V_in"),
    "gr_rate_onset": Measure("", "granule rate at the onset", "Hz"),
    "gr_rate_trial": Measure("", "granule rate during the tone", "Hz"),
    "gr_rate_break": Measure("", "granule rate in the break", "Hz"),
    "activation_trial": Measure("", "activation during the tone"),
    "activation_break": Measure("", "activation in the break"),
    "first_pc_rate": Measure("", "untrained Purkinje rate", "Hz"),
    "late_pc_rate": Measure("", "trained Purkinje rate", "Hz"),
    "first_io_rate": Measure("", "untrained olive rate", "Hz"),
    "late_io_rate": Measure("", "trained olive rate", "Hz"),
    "late_pf_weight": Measure("", "trained weight J/J_0"),
}


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def number(value: float, digits: int = 3) -> str:
    if not math.isfinite(value):
        return "undefined"
    text = f"{value:.0f}" if 10**digits <= abs(value) < 1e7 else f"{value + 0.0:.{digits}g}"
    return text.replace("-", "\N{MINUS SIGN}")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def distinct_names(values: set[Value]) -> dict[Value, str]:
    """The shortest texts that still tell the values apart."""
    for digits in range(3, 18):
        names = {value: value if isinstance(value, str) else number(value, digits)
                 for value in values}
        if len(set(names.values())) == len(values):
            break
    return names


def for_figure(text: str) -> str:
    def typeset(symbol: re.Match[str]) -> str:
        return "${}_{{{}}}$".format(*symbol[0].split("_"))

    return _SYMBOL.sub(typeset, text.replace("$", r"\$"))


def for_page(text: str) -> str:
    def typeset(symbol: re.Match[str]) -> str:
        return "{}<sub>{}</sub>".format(*symbol[0].split("_"))

    return _SYMBOL.sub(typeset, html.escape(text))
