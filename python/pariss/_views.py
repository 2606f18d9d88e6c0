"""How a `Model` and a `Result` show themselves. The functions are methods of those classes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from pariss._display import Listing, Summary, counted, number_text, readable

if TYPE_CHECKING:
    from pandas import DataFrame

    from pariss._model import Model
    from pariss._result import Result

# By the state's number in a Basis.
_STATES = np.array(["at lower", "basic", "at upper", "at zero"], object)


def _model_listing(model: Model) -> Listing:
    cols = {"cost": model.c, "lower": model.col_lower, "upper": model.col_upper}
    return Listing(cols, {"lower": model.row_lower, "upper": model.row_upper}, model.col_names, model.row_names)


def model_summary(self: Model) -> Summary:
    rows, cols = self.shape
    title = f"Model {readable(self.name)}".rstrip()
    size = f"{counted(rows, 'row')}, {counted(cols, 'column')}, {counted(self.nnz, 'nonzero')}"
    notes = [f"Objective offset: {number_text(self.offset)}"] if self.offset else []
    sense = "maximize" if self.maximize else "minimize"
    return Summary(f"{title}: {sense}, {size}", notes, _model_listing(self).tables())


def model_frame(self: Model, axis: str = "cols") -> DataFrame:
    """Return a pandas table of the costs and bounds of the "cols", or the bounds of the "rows"."""
    return _model_listing(self).frame(axis)


def _result_listing(result: Result) -> Listing:
    cols: dict[str, Any] = {"x": result.x, "reduced_cost": result.reduced_costs}
    rows: dict[str, Any] = {"activity": result.row_activity, "dual": result.duals}
    (rows if result.status == "infeasible" else cols)["ray"] = result.ray
    if result.basis is not None:
        cols["basis"], rows["basis"] = _STATES[result.basis.cols], _STATES[result.basis.rows]
    cols, rows = ({key: array for key, array in side.items() if array is not None} for side in (cols, rows))
    return Listing(cols, rows, result.col_names, result.row_names)


def result_summary(self: Result) -> Summary:
    title = f"Result: {self.status}"
    if self.fun is not None:
        title += f", objective {self.fun + 0.0:.12g}"
    notes = [self.message]
    if self.status == "infeasible":
        notes.append("Model.iis() names the bounds in conflict.")
    # A table that holds only the basis says nothing about the answer.
    tables = [table for table in _result_listing(self).tables() if list(table.headings[1:]) != ["basis"]]
    return Summary(f"{title}, {counted(self.iterations, 'iteration')}", notes, tables)


def result_frame(self: Result, axis: str = "cols") -> DataFrame:
    """Return a pandas table of the "cols" or the "rows", with those of the vectors that exist."""
    return _result_listing(self).frame(axis)
