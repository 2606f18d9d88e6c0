"""HiGHS as the judge of an infeasible subsystem."""

import highspy
import numpy as np

SIDES = ("row_lower", "row_upper", "col_lower", "col_upper")
# Where HiGHS reaches no verdict it is asked again: without presolve, then by its primal simplex.
ATTEMPTS = ({}, {"presolve": "off"}, {"presolve": "off", "simplex_strategy": 4})


def members(conflict):
    return [(side, int(index)) for side in SIDES for index in getattr(conflict, side)]


class Subsystem:
    """The feasibility problem that has only the bounds of a conflict."""

    def __init__(self, model, conflict):
        rows = np.union1d(conflict.row_lower, conflict.row_upper)
        A = model.A.tocsr()[rows].tocsc()
        cols = np.union1d(np.flatnonzero(np.diff(A.indptr)), np.union1d(conflict.col_lower, conflict.col_upper))
        self.A = A[:, cols]
        self.model, self.conflict, self.kept = model, conflict, {"row": rows, "col": cols}

    def bounds(self, side, without):
        values = getattr(self.model, side)
        imposed = np.full(len(values), -np.inf if side.endswith("lower") else np.inf)
        at = getattr(self.conflict, side)
        if without and without[0] == side:
            at = at[at != without[1]]
        imposed[at] = values[at]
        return imposed[self.kept[side[:3]]]

    def verdict(self, without=None):
        """Return the status of a fresh solve, with one (side, index) left out if it is given."""
        lp = highspy.HighsLp()
        # HiGHS does not solve a model without columns, so there is an idle one at the end.
        lp.num_row_, lp.num_col_ = self.A.shape[0], self.A.shape[1] + 1
        lp.col_cost_ = np.zeros(lp.num_col_)
        lp.row_lower_, lp.row_upper_ = (self.bounds(side, without) for side in SIDES[:2])
        lp.col_lower_, lp.col_upper_ = (np.append(self.bounds(side, without), 0) for side in SIDES[2:])
        matrix = lp.a_matrix_
        matrix.start_, matrix.index_, matrix.value_ = np.append(self.A.indptr, self.A.nnz), self.A.indices, self.A.data
        for options in ATTEMPTS:
            highs = highspy.Highs()
            for option in ({"output_flag": False} | options).items():
                highs.setOptionValue(*option)
            highs.passModel(lp)
            highs.run()
            if (status := highs.modelStatusToString(highs.getModelStatus()).lower()) != "unknown":
                break
        return status

    def doubted(self):
        """Return the members without which HiGHS finds no feasible point."""
        return [member for member in members(self.conflict) if self.verdict(member) != "optimal"]
