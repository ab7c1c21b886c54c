"""Sweeps of the Kim-Lim cerebellar ring network, from Python.

This package drives the program `blinksweep`, and computes no statistic of its own. It loads pandas,
xarray and matplotlib only when it needs them.
"""

from .commands import fit, load, run
from .errors import BlinksweepWarning, InputError, ProgramError
from .results import FitResults, Results
from .simulation import simulate
from .version import __version__

__all__ = ["BlinksweepWarning", "FitResults", "InputError", "ProgramError", "Results",
           "__version__", "fit", "load", "run", "simulate"]
