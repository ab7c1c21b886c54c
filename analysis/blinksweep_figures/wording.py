"""Names, units and numbers as the figures and the report print them."""

import math
import re
from typing import NamedTuple, Union

from markupsafe import Markup, escape

Value = Union[float, str]

# Text is written with plain names, and these get their subscripts when it is typeset.
_SYMBOL = re.compile(r"\b(?:p_c|L_e|L_p|T_d|M_in|V_in|R_sp|J_0|g_tot)\b")


class Label(NamedTuple):
    """How a measure is named."""

    words: str
    symbol: str
    unit: str

    @property
    def heading(self) -> str:
        return with_unit(self.symbol, self.unit)

    @property
    def text(self) -> str:
        return f"{self.words} {self.heading}".strip()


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


def for_page(text: object) -> Markup:
    """Escaped, and then given its subscripts."""
    def typeset(symbol: re.Match[str]) -> str:
        return "{}<sub>{}</sub>".format(*symbol[0].split("_"))

    return Markup(_SYMBOL.sub(typeset, str(escape(text))))
