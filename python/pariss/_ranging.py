"""How far costs and right-hand sides can change before the optimal basis does."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from pariss._arrays import Floats
from pariss._display import Displayed, Listing, Summary
from pariss._job import run_job
from pariss._native import native
from pariss._record import take_record
from pariss._stored import Stored

if TYPE_CHECKING:
    from pandas import DataFrame

    from pariss._model import Model


@dataclass(eq=False, repr=False)
class Ranging(Displayed, Stored):
    """The intervals over which the optimal basis stays optimal, when one number changes at a time.

    Attributes:
        cost: The cost of each column.
        cost_lower, cost_upper: The least and greatest value of that cost. Within them `x` stays as it is.
        rhs: The bound of each row that is ranged: the active one, or else the nearer one.
            Both bounds of an equation move together. A row without bounds has NaN.
        rhs_lower, rhs_upper: The least and greatest value of that bound. Within them `duals` stay as they are.
    """

    cost: Floats
    cost_lower: Floats
    cost_upper: Floats
    rhs: Floats
    rhs_lower: Floats
    rhs_upper: Floats
    _col_names: list[str] | None
    _row_names: list[str] | None

    def to_frame(self, axis: str = "cols") -> DataFrame:
        """Return a pandas table of the ranges of the costs ("cols") or of the right-hand sides ("rows")."""
        return self._listing().frame(axis)

    def _listing(self) -> Listing:
        cols = {"cost": self.cost, "cost_lower": self.cost_lower, "cost_upper": self.cost_upper}
        rows = {"rhs": self.rhs, "rhs_lower": self.rhs_lower, "rhs_upper": self.rhs_upper}
        return Listing(cols, rows, self._col_names, self._row_names)

    def _summary(self) -> Summary:
        return Summary("Ranging: intervals over which the basis stays optimal", [], self._listing().tables())


Ranging.__module__ = "pariss"


def ranging(self: Model) -> Ranging:
    """Return the intervals of costs and right-hand sides over which the optimal basis stays optimal.

    If the model has not been solved since its last edit, a copy is solved first.

    Raises:
        ValueError: The model has no optimum.
    """
    with self._native() as model:
        cost_lower, cost_upper, rhs, rhs_lower, rhs_upper = take_record(
            run_job(lambda job: native.ModelRanging(job, model))
        )
        return Ranging(self.c, cost_lower, cost_upper, rhs, rhs_lower, rhs_upper, self.col_names, self.row_names)
