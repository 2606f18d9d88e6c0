"""Small, medium and slow models for the tests of the Python interface."""

import numpy as np
import scipy.sparse

import pariss

WORKSHOP_OPTIMUM = 36


def workshop():
    """Return a model whose only optimum is x = (2, 6), with duals (0, 1.5, 1)."""
    return pariss.Model(
        [[1, 0], [0, 2], [3, 2]],
        [3, 5],
        row_upper=[4, 12, 18],
        maximize=True,
        row_names=["saw", "lathe", "paint"],
        col_names=["doors", "windows"],
    )


def scattered(rows, seed=0, per_column=6):
    """Return a feasible, bounded model without structure: 150 rows take milliseconds, 8,000 take minutes."""
    rng = np.random.default_rng(seed)
    cols = 2 * rows
    entries = cols * per_column
    where = rng.integers(rows, size=entries), np.arange(entries) // per_column
    A = scipy.sparse.coo_array((rng.normal(size=entries), where), shape=(rows, cols))
    activity = A @ rng.random(cols)
    return pariss.Model(A, rng.normal(size=cols), activity - 0.1, activity + 0.1, col_upper=5)


def slow():
    return scattered(8000)


def contents(model):
    """Return everything in a model as plain values that compare with ==."""
    vectors = model.c, model.col_lower, model.col_upper, model.row_lower, model.row_upper
    names = (None if names is None else list(names) for names in (model.row_names, model.col_names))
    numbers = model.A.toarray().tolist(), *(vector.tolist() for vector in vectors)
    return *numbers, model.shape, model.nnz, model.maximize, model.offset, model.name, *names
