"""Ranges are confirmed by solving again just inside and just outside them."""

import copy
import pickle
from math import inf

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import constructed
import pariss
from samples import workshop

FAR = 1e3  # how far to follow an interval that has no end


def nondegenerate(seed):
    """Return a bounded model with real data and every kind of row and column."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(2, 6), rng.integers(6, 10)
    A, x = rng.normal(size=(m, n)), rng.normal(size=n)

    def around(values, kinds):
        lower, upper = values - 0.2 - rng.random(len(values)), values + 0.2 + rng.random(len(values))
        lower = np.select([kinds == "fixed", np.isin(kinds, ["upper", "free"])], [values, -inf], lower)
        upper = np.select([kinds == "fixed", np.isin(kinds, ["lower", "free"])], [values, inf], upper)
        return lower, upper

    row_kinds = rng.choice(["lower", "upper", "boxed", "fixed", "free"], m, p=[0.25, 0.25, 0.25, 0.2, 0.05])
    col_kinds = np.array(["fixed", *rng.choice(["lower", "upper", "boxed", "free"], 2), *["boxed"] * (n - 3)])
    model = pariss.Model(A, rng.normal(size=n), *around(A @ x, row_kinds), *around(x, col_kinds), maximize=seed % 2)
    return model if model.solve().success else nondegenerate(seed + 1000)


def with_cost(model, j, value):
    changed = copy.copy(model)
    changed.set_costs(j, value)
    return changed.solve()


def with_rhs(model, i, old, value):
    changed = copy.copy(model)
    changed.set_row_bounds(i, *(value if bound == old else bound for bound in (model.row_lower[i], model.row_upper[i])))
    return changed.solve()


def inside(value, end):
    return value + np.sign(end) * FAR if np.isinf(end) else value + 0.999 * (end - value)


def check_inside(model, result, ranging, cols, rows):
    """Within its range a number changes the optimum at the rate that the basis predicts."""
    for j in cols:
        assert ranging.cost_lower[j] <= model.c[j] <= ranging.cost_upper[j]
        for end in ranging.cost_lower[j], ranging.cost_upper[j]:
            cost = inside(model.c[j], end)
            expected = result.fun + (cost - model.c[j]) * result.x[j]
            assert with_cost(model, j, cost).fun == pytest.approx(expected, rel=1e-7, abs=1e-6)
    for i in rows:
        rhs = ranging.rhs[i]
        if np.isnan(rhs):
            assert (ranging.rhs_lower[i], ranging.rhs_upper[i]) == (model.row_lower[i], model.row_upper[i])
            continue
        assert ranging.rhs_lower[i] <= rhs <= ranging.rhs_upper[i]
        for end in ranging.rhs_lower[i], ranging.rhs_upper[i]:
            value = inside(rhs, end)
            expected = result.fun + (value - rhs) * result.duals[i]
            assert with_rhs(model, i, rhs, value).fun == pytest.approx(expected, rel=1e-7, abs=1e-6)


def same_vertex(model, first, second):
    """Compare two bases, apart from the side of fixed variables, which means nothing."""
    fixed = np.concatenate([model.col_lower == model.col_upper, model.row_lower == model.row_upper])
    one, other = (np.concatenate([r.basis.cols, r.basis.rows]) for r in (first, second))
    basic = pariss.Basis.BASIC
    return np.array_equal(one == basic, other == basic) and np.array_equal(one[~fixed], other[~fixed])


def test_ranges_of_a_textbook_model():
    ranging = workshop().ranging()
    assert_allclose([ranging.cost_lower, ranging.cost_upper], [[0, 2], [7.5, inf]], atol=1e-12)
    assert_allclose([ranging.rhs_lower, ranging.rhs, ranging.rhs_upper], [[2, 6, 12], [4, 12, 18], [inf, 18, 24]])


@pytest.mark.parametrize("seed", range(30))
def test_the_basis_holds_just_inside_and_not_just_outside(seed):
    model = nondegenerate(seed)
    result, ranging = model.solve(), model.ranging()
    check_inside(model, result, ranging, range(model.shape[1]), range(model.shape[0]))
    for direction, costs, sides in (
        (-1, ranging.cost_lower, ranging.rhs_lower),
        (1, ranging.cost_upper, ranging.rhs_upper),
    ):
        changed = [
            with_cost(model, j, end + direction * 1e-3 * (1 + abs(end)))
            for j, end in enumerate(costs)
            if abs(end) < inf
        ] + [
            with_rhs(model, i, ranging.rhs[i], end + direction * 1e-3 * (1 + abs(end)))
            for i, end in enumerate(sides)
            if abs(end) < inf
        ]
        assert not any(other.success and same_vertex(model, result, other) for other in changed)


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize("form", [constructed.unchanged, constructed.negated, constructed.rescaled])
@pytest.mark.parametrize("kind", [constructed.regular, constructed.degenerate, constructed.rank_deficient])
def test_ranges_of_degenerate_models_hold_inside(kind, form, presolve):
    for seed in range(4):
        rng = np.random.default_rng(seed)
        model = form(kind(rng), rng).model()
        result = model.solve(presolve=presolve)
        rows, cols = (range(min(count, 8)) for count in model.shape)
        check_inside(model, result, model.ranging(), cols, rows)


@pytest.mark.parametrize("name", ["afiro", "boeing2", "capri", "e226", "share2b"])
def test_ranges_of_real_models_hold_inside(lp_dir, name):
    model = pariss.read(lp_dir / "netlib" / f"{name}.mps.bz2")
    result = model.solve()
    rows, cols = (np.random.default_rng(0).choice(count, 20, replace=False) for count in model.shape)
    check_inside(model, result, model.ranging(), cols, rows)


def test_an_edit_is_seen_and_the_model_is_left_alone():
    model = workshop()
    model.solve()
    model.set_costs("doors", 10)
    untouched = copy.copy(model)
    assert model.ranging().cost_lower[0] == pytest.approx(7.5)
    assert model.solve().iterations == untouched.solve().iterations > 0


def test_models_without_rows_or_columns():
    ranging = pariss.Model(np.zeros((0, 2)), [1, -2], col_upper=1).ranging()
    assert_array_equal([ranging.cost_lower, ranging.cost_upper], [[0, -inf], [inf, 0]])
    ranging = pariss.Model(np.zeros((1, 0)), [], row_upper=3).ranging()
    assert_array_equal([ranging.rhs_lower, ranging.rhs_upper], [[0], [inf]])


@pytest.mark.parametrize(("row_upper", "status"), [(-1, "infeasible"), (inf, "unbounded")])
def test_no_optimum_is_an_error_that_names_the_status(row_upper, status):
    with pytest.raises(ValueError, match=status):
        pariss.Model([[1]], [-1], row_upper=row_upper).ranging()


def test_pickle():
    ranging = workshop().ranging()
    assert repr(pickle.loads(pickle.dumps(ranging))) == repr(ranging)
