"""Latent class survival analysis with competing risks. The hicr program computes it, and this package runs that."""

from ._fitting import fit
from ._messages import HicrError, HicrWarning
from ._program import VERSION, program
from ._result import Figure, Fit
from ._simulating import simulate

__all__ = ["Figure", "Fit", "HicrError", "HicrWarning", "fit", "program", "simulate"]
__version__ = VERSION
