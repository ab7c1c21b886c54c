"""Names, units and numbers as the figures and the report print them."""

import math
import re
from typing import NamedTuple, Union

from markupsafe import Markup, escape

Value = Union[float, str]

# Text is written with plain names, and these get their subscripts when it is typeset.
_SYMBOLS = "p_c|L_e|L_p|T_d|M_in|V_in|R_sp|J_0|g_tot"
# A phase's name is the user's own text: in a parameter's name, in quotes, or marked by `verbatim`.
_MARK = "\N{WORD JOINER}"
_PHASE_NAME = rf"protocol\.[\w-]+|phase (?:'|&#39;)[\w-]+|{_MARK}[\w-]+"
_SYMBOL = re.compile(rf"{_PHASE_NAME}|\b(?P<symbol>{_SYMBOLS})\b")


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


def verbatim(name: str) -> str:
    """Marks a phase's name, so that it is not typeset as a symbol."""
    return name and _MARK + name


def _typeset(text: str, form: str) -> str:
    def replacement(found: re.Match[str]) -> str:
        return form.format(*found[0].split("_")) if found["symbol"] else found[0].lstrip(_MARK)

    return _SYMBOL.sub(replacement, text)


def for_figure(text: str) -> str:
    return _typeset(text.replace("$", r"\$"), "${}_{{{}}}$")


def as_plain_text(text: str) -> str:
    """Undoes `for_figure`, and puts it on one line."""
    plain = re.sub(r"\$(\w+)_\{(\w+)\}\$", r"\1_\2", text).replace(r"\$", "$")
    return " ".join(plain.replace("\N{MINUS SIGN}", "-").replace(_MARK, "").split())


def for_page(text: object) -> Markup:
    """Escaped, and then given its subscripts."""
    return Markup(_typeset(str(escape(text)), "{}<sub>{}</sub>"))
