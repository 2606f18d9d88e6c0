"""Small models for the tests of files and of the command."""

import numpy as np
from numpy import inf

import pariss

OPTIMUM = 21  # of MPS and LP: three chairs and one table

MPS = """NAME          WORKSHOP
OBJSENSE
    MAX
ROWS
 N  profit
 L  wood
 L  labour
COLUMNS
    chairs    profit    3              wood      1
    chairs    labour    1
    tables    profit    2              wood      1
    tables    labour    3
RHS
    limits    profit    -10            wood      4
    limits    labour    9
BOUNDS
 UP limits    chairs    3
ENDATA
"""

LP = r"""\Problem name: WORKSHOP
Maximize
 profit: 3 chairs + 2 tables + 10
Subject To
 wood: chairs + tables <= 4
 labour: chairs + 3 tables <= 9
Bounds
 chairs <= 3
End
"""


def mixed_model(**changes):
    """Return a model with an optimum, and with every kind of row and column, empty ones too."""
    random = np.random.default_rng(5)
    A = random.normal(size=(7, 8))
    A[6], A[:, 7] = 0, 0
    activity = A @ [1, -1, 0.5, -3, 2.5, 1 / 3, -4, 1]
    arguments = {
        "row_lower": activity - [0, inf, 0.7, 0.1, 1e3 / 3, inf, 1],
        "row_upper": activity + [0, 0.3, inf, 2 / 3, 1e-3, inf, inf],
        "col_lower": [0, -inf, 0, -inf, 2, 1 / 3, -5, 0],
        "col_upper": [inf, inf, 0.9, -2, inf, 1 / 3, -3.5, 2],
        "row_names": ["equal", "below", "above", "narrow", "wide", "loose", "empty"],
        "col_names": [f"v({j})" for j in range(8)],
    }
    return pariss.Model(A, random.normal(size=8), **(arguments | changes))


def assert_same_model(model, expected, names=True):
    assert (model.shape, model.maximize, model.offset) == (expected.shape, expected.maximize, expected.offset)
    assert (model.A != expected.A).nnz == 0
    for vector in ("c", "col_lower", "col_upper", "row_lower", "row_upper"):
        np.testing.assert_array_equal(getattr(model, vector), getattr(expected, vector), err_msg=vector)
    if names:
        assert (model.row_names, model.col_names) == (expected.row_names, expected.col_names)
