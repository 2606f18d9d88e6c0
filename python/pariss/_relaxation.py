"""The least change of bounds that makes a model feasible."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pariss._arrays import Floats, spread
from pariss._conflict import SIDES, Bounds
from pariss._display import Cell, Displayed, Summary, Table, counted, number_text, readable
from pariss._job import run_job
from pariss._native import address, native
from pariss._record import take_record
from pariss._stored import Stored

if TYPE_CHECKING:
    from pandas import DataFrame

    from pariss._model import Model

Weights = ArrayLike | Mapping[Any, float]


@dataclass(eq=False, repr=False)
class Relaxation(Displayed, Stored):
    """The least weighted violation of bounds that makes a model feasible.

    Attributes:
        violation: The weighted sum of all violations; 0 if the model is feasible.
        x: A point that attains it.
        row_violation, col_violation: How far `x` lies outside the bounds of each row and column, unweighted.
        model: A copy of the model whose bounds have been moved just far enough to admit `x`.
    """

    violation: float
    x: Floats
    row_violation: Floats
    col_violation: Floats
    model: Model
    # Two copies that the user cannot edit, for the tables.
    _before: Model
    _after: Model

    def to_frame(self) -> DataFrame:
        """Return a pandas table with the name, side, position, old value and new value of every bound that moved."""
        moved = self._moved()
        return moved.frame(value=moved.values(self._before), relaxed=moved.values(self._after))

    def _moved(self) -> Bounds:
        differ = (getattr(self._before, side) != getattr(self._after, side) for side in SIDES)
        return Bounds(self._before, [np.flatnonzero(mask) for mask in differ])

    def _summary(self) -> Summary:
        moved = self._moved()
        before, after = moved.values(self._before), moved.values(self._after)

        def line(k: int) -> list[Cell]:
            return [readable(moved.name(k)), moved.sides[k], before[k], after[k]]

        title = f"Relaxation: weighted violation {number_text(self.violation)}, {counted(len(moved), 'bound')} moved"
        return Summary(title, [], [Table(["name", "bound", "value", "relaxed"], len(moved), line)])


Relaxation.__module__ = "pariss"


def _weights(model: Model, axis: str, given: Weights) -> Floats:
    argument, count = f"{axis[:3]}_weights", model.shape[axis == "cols"]
    if not isinstance(given, Mapping):
        return spread(argument, given, count, f"of the {axis}")
    at = model._indices(axis, list(given))
    if (outside := at[(at < 0) | (at >= count)]).size:
        raise ValueError(f"{argument} has the key {outside[0]}, but the model has {count} {axis}")
    weights = np.ones(count)
    weights[at] = spread(argument, list(given.values()), len(at), "key")
    return weights


def _distance(old: Floats, new: Floats) -> Floats:
    distance: Floats = np.abs(np.subtract(new, old, out=np.zeros(len(old)), where=new != old))
    return distance


def relax(self: Model, *, row_weights: Weights = 1.0, col_weights: Weights = 1.0) -> Relaxation:
    """Return the least weighted violation of bounds that makes the model feasible. The model stays as it is.

    Args:
        row_weights, col_weights: The price of one unit of violation: one number for all, one for each, or a
            mapping from names or indices, in which those left out have 1. Infinity forbids violation.

    Raises:
        ValueError: The bounds of infinite weight are infeasible by themselves.
    """
    with self._native() as model:
        rows, cols = _weights(self, "rows", row_weights), _weights(self, "cols", col_weights)
        violation, x, *bounds = take_record(
            run_job(lambda job: native.ModelRelax(job, model, address(rows), len(rows), address(cols), len(cols)))
        )
        before = copy.copy(self)
    after = copy.copy(before)
    after.set_row_bounds(slice(None), *bounds[:2])
    after.set_col_bounds(slice(None), *bounds[2:])
    moves = [_distance(getattr(before, side), new) for side, new in zip(SIDES, bounds, strict=True)]
    return Relaxation(float(violation[0]), x, moves[0] + moves[1], moves[2] + moves[3], copy.copy(after), before, after)
