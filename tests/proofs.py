"""Checks the proof that comes with a verdict, with NumPy alone.

`check_proof(model, result)` takes anything with the attributes of a `pariss.Model` and of a
`pariss.Result`. Sums are taken in extended precision, so the rounding that is allowed for is
that of the answer's own digits.
"""

import numpy as np

# A violation is accepted up to this, relative to one plus the size of the bound or cost.
TOLERANCE = 1e-6
# A multiplier within the solver's default dual tolerance does not count towards the gap.
NEGLIGIBLE = 1e-7
# A sum of doubles is uncertain by this share of the sizes of its terms.
ROUNDING = 1e-12
# An entry of a ray's image counts as zero once its terms have cancelled to this share.
CANCELLED = 1e-9


class _Problem:
    """A model's numbers, with infinite bounds as infinities."""

    def __init__(self, model):
        matrix = model.A
        if hasattr(matrix, "tocoo"):
            entries = matrix.tocoo()
            self.rows, self.cols, values = entries.row, entries.col, entries.data
        else:
            matrix = np.asarray(matrix, float)
            self.rows, self.cols = np.nonzero(matrix)
            values = matrix[self.rows, self.cols]
        self.values = values.astype(np.longdouble)
        self.m, self.n = matrix.shape
        self.c = np.asarray(model.c, np.longdouble)
        self.sign = -1.0 if model.maximize else 1.0
        self.offset = model.offset
        self.row_bounds = _bound(model.row_lower, self.m), _bound(model.row_upper, self.m)
        self.col_bounds = _bound(model.col_lower, self.n), _bound(model.col_upper, self.n)

    def times(self, x):
        """Return A x and |A| |x|."""
        return _sums(self.rows, self.values * x[self.cols], self.m)

    def transposed_times(self, y):
        """Return Aᵀy and |A|ᵀ|y|."""
        return _sums(self.cols, self.values * y[self.rows], self.n)


def _bound(values, count):
    values = np.broadcast_to(np.asarray(values, float), count)
    return np.where(np.abs(values) >= 1e20, np.copysign(np.inf, values), values)


def _sums(index, terms, count):
    total = np.zeros(count, np.longdouble)
    np.add.at(total, index, terms)
    return total, np.bincount(index, np.abs(terms).astype(float), count)


def _vector(values, count, name):
    assert isinstance(values, np.ndarray), f"{name} is {values!r}, not an array"
    assert values.shape == (count,), f"{name} has shape {values.shape}, not ({count},)"
    assert np.isfinite(values).all(), f"{name} is not finite"
    return values


def _unit_ray(values, count):
    largest = np.abs(_vector(values, count, "ray")).max(initial=0)
    assert largest > 0, "the ray is zero"
    return values.astype(np.longdouble) / largest


def _at_most(values, limits, what):
    over = np.flatnonzero(~(values <= limits))
    assert over.size == 0, f"{what} at {over[0]}: {float(values[over[0]]):.3g} ({over.size} in all)"


def _check_within(values, bounds, rounding, what):
    allowed = TOLERANCE * (1 + np.abs(values)) + rounding
    _at_most(np.maximum(bounds[0] - values, values - bounds[1]), allowed, f"{what} violated")


def _check_point(problem, result):
    x = _vector(result.x, problem.n, "x")
    activity, size = problem.times(x)
    _check_within(x, problem.col_bounds, 0, "column bound")
    _check_within(activity, problem.row_bounds, ROUNDING * size, "row bound")
    return x, activity, size


def _complementarity(multipliers, values, bounds, cost, rounding, what):
    """Check the signs of a minimisation's multipliers and return their share of the gap."""
    active = np.where(multipliers > 0, *bounds)
    size = np.abs(multipliers) - rounding
    _at_most(size * np.isinf(active), TOLERANCE * (1 + np.abs(cost)), f"{what} of the wrong sign")
    counts = np.isfinite(active) & (size > NEGLIGIBLE)
    return (multipliers[counts] * (values[counts] - active[counts])).sum()


def check_optimal(model, result):
    """Check that x and the duals are feasible, that their objectives meet, and what follows."""
    p = _Problem(model)
    x, activity, row_size = _check_point(p, result)
    y = _vector(result.duals, p.m, "duals")
    priced, col_size = p.transposed_times(y)
    z = p.c - priced

    objective = p.c @ x + p.offset
    rounding = ROUNDING * (np.abs(p.c) @ np.abs(x) + np.abs(y) @ row_size)
    gap = _complementarity(p.sign * y, activity, p.row_bounds, 0, 0, "dual")
    gap += _complementarity(p.sign * z, x, p.col_bounds, p.c, ROUNDING * col_size, "reduced cost")
    assert abs(gap) <= TOLERANCE * (1 + abs(objective)) + rounding, f"the gap is {float(gap):.3g}"

    assert abs(result.fun - objective) <= 1e-9 * (1 + abs(objective)) + rounding, "fun is not c·x"
    _at_most(
        np.abs(_vector(result.row_activity, p.m, "row_activity") - activity),
        TOLERANCE * (1 + np.abs(activity)) + ROUNDING * row_size,
        "row_activity is not A x",
    )
    _at_most(
        np.abs(_vector(result.reduced_costs, p.n, "reduced_costs") - z),
        TOLERANCE * (1 + np.abs(p.c)) + ROUNDING * col_size,
        "reduced_costs is not c - Aᵀy",
    )


def _least_terms(weights, bounds, noise, what):
    """Return the terms of the least weights·v over the bounds, which must be finite."""
    active = np.where(weights > 0, *bounds)
    finite = np.isfinite(active)
    _at_most(np.abs(weights) * ~finite, noise, f"the ray leans on an absent {what} bound")
    return weights[finite] * active[finite]


def check_infeasible(model, result):
    """Check the Farkas ray, unless crossed bounds make one needless."""
    p = _Problem(model)
    for lower, upper in (p.row_bounds, p.col_bounds):
        if ((lower > upper) | np.isposinf(lower) | np.isneginf(upper)).any():
            return
    y = _unit_ray(result.ray, p.m)
    combined, size = p.transposed_times(y)
    noise = CANCELLED * size + ROUNDING * p.transposed_times(np.ones(p.m))[1]
    terms = np.concatenate(
        [
            _least_terms(y, p.row_bounds, ROUNDING, "row"),
            _least_terms(-combined, p.col_bounds, noise, "column"),
        ]
    )
    margin = terms.sum()
    rounding = np.finfo(float).eps * np.abs(terms).sum()
    assert margin > rounding, f"the ray separates nothing: its margin is {float(margin):.3g}"


def check_unbounded(model, result):
    """Check that x is feasible and that the ray improves it without meeting a bound."""
    p = _Problem(model)
    _check_point(p, result)
    ray = _unit_ray(result.ray, p.n)
    change, size = p.times(ray)
    row_noise = CANCELLED * size + ROUNDING * p.times(np.ones(p.n))[1]
    for step, bounds, noise, what in (
        (ray, p.col_bounds, ROUNDING, "column"),
        (change, p.row_bounds, row_noise, "row"),
    ):
        blocked = np.isfinite(np.where(step < 0, *bounds))
        _at_most(np.abs(step) * blocked, noise, f"the ray meets a {what} bound")
    slope = p.sign * (p.c @ ray)
    assert slope < -ROUNDING * (np.abs(p.c) @ np.abs(ray)), "the ray does not improve the objective"


_CHECKS = {"optimal": check_optimal, "infeasible": check_infeasible, "unbounded": check_unbounded}


def check_proof(model, result):
    """Check that the result holds a verdict, and that its proof holds on the model."""
    assert result.status in _CHECKS, f"no verdict: {result.message}"
    _CHECKS[result.status](model, result)


def check_answer(model, result, status, objective=None):
    """Check the status, the proof and, to 1e-6 relative, the optimal objective."""
    assert result.status == status, f"expected {status}, got {result.status}: {result.message}"
    check_proof(model, result)
    if objective is not None:
        error = abs(result.fun - objective)
        assert error <= TOLERANCE * max(1, abs(objective)), f"fun is {result.fun}, not {objective}"
