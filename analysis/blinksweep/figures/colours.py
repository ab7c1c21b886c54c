"""The colours and markers that all figures share."""

from typing import Any

import matplotlib
import numpy as np

# The Okabe-Ito palette, which stays distinct under the common kinds of colour blindness.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = PALETTE = (
    "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9")
MARKERS = "osD^vP"
INK = "#222222"
GREY = "#666666"


def shades(count: int) -> list[Any]:
    """Ordered colours from dark to light, short of the yellow that vanishes on white."""
    return list(matplotlib.colormaps["viridis"](np.linspace(0, 0.88, count)))
