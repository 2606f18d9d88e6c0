"""ParISS: a parallel simplex solver for linear programs that proves every answer."""

from pariss._basis import Basis
from pariss._model import Model
from pariss._result import Progress, Result, Status
from pariss._solve import solve

__version__ = "0.1.0"

__all__ = [
    "Basis",
    "Model",
    "Progress",
    "Result",
    "Status",
    "solve",
]
