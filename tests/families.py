"""A model and scenarios of it, for the tests of batches."""

import numpy as np

import pariss

VECTORS = ("c", "col_lower", "col_upper", "row_lower", "row_upper")


def random_model():
    rng = np.random.default_rng(0)
    A = rng.random((25, 40)) * (rng.random((25, 40)) < 0.3)
    return pariss.Model(A, rng.random(40), row_lower=0, row_upper=5, col_upper=3, maximize=True)


def random_scenarios(model, count):
    """Each moves two of the vectors; a few are infeasible."""
    rng = np.random.default_rng(1)

    def moved(name):
        vector = getattr(model, name)
        return vector + rng.choice([0.1, 0.8]) * rng.normal(size=len(vector))

    return [{name: moved(name) for name in rng.choice(VECTORS, 2, replace=False).tolist()} for _ in range(count)]


def assert_identical(results, expected):
    for result, other in zip(results, expected, strict=True):
        assert (result.status, result.fun, result.iterations) == (other.status, other.fun, other.iterations)
        for name in ("x", "duals", "ray"):
            np.testing.assert_array_equal(getattr(result, name), getattr(other, name))
