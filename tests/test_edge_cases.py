"""Odd shapes and extreme numbers get the right verdict under every method."""

import numpy as np
import pytest

import pariss
from constructed import SETTINGS, label
from proofs import check_answer

pytestmark = pytest.mark.parametrize("options", SETTINGS, ids=label)

INF = np.inf
HUGE_BOUNDS = [1e20, 1e30, np.finfo(float).max]


def expect(options, answer, A, c, rows=(-INF, INF), cols=(0, INF), **rest):
    """Solve and check the answer, which is a status or an optimal objective."""
    bounds = dict(zip(("row_lower", "row_upper", "col_lower", "col_upper"), rows + cols, strict=True))
    model = pariss.Model(np.array(A, float), c, **bounds, **rest)
    result = model.solve(**options)
    check_answer(model, result, *((answer,) if isinstance(answer, str) else ("optimal", answer)))
    return result


def test_nothing_at_all(options):
    expect(options, 7, np.zeros((0, 0)), [], offset=7)


def test_no_rows(options):
    A = np.zeros((0, 3))
    expect(options, -7, A, [1, -2, 0], cols=([-1, 0, -INF], [5, 3, INF]))
    expect(options, 5, A, [1, -2, 0], cols=([-1, 0, -INF], [5, 3, INF]), maximize=True)
    expect(options, "unbounded", A, [1, -2, 0], cols=(1, INF))


def test_no_columns(options):
    A = np.zeros((2, 0))
    expect(options, 0, A, [], rows=([-1, 0], [1, 0]))
    expect(options, "infeasible", A, [], rows=([-1, 2], [1, 3]))
    expect(options, "infeasible", A, [], rows=([-1, -INF], [1, -3]))


def test_empty_rows_and_columns(options):
    A = [[0, 0, 0], [1, 0, 1], [0, 0, 0]]
    expect(options, -2, A, [1, -1, 2], rows=([0, 2, -INF], [0, INF, 1]), cols=(0, 4))
    expect(options, "unbounded", A, [1, -1, 2], rows=([0, 2, -INF], [0, INF, 1]))
    expect(options, "infeasible", A, [1, -1, 2], rows=([0, 2, 1], INF))


def test_only_free_rows(options):
    expect(options, -3, [[1, 2], [3, 4]], [1, -1], cols=(0, 3))


def test_all_variables_fixed(options):
    A, fixed = [[1, 1], [1, -1]], ([2, 3], [2, 3])
    expect(options, -1, A, [1, -1], rows=([5, -INF], [5, 0]), cols=fixed)
    expect(options, "infeasible", A, [1, -1], rows=([5, 0], [5, INF]), cols=fixed)


def test_crossed_bounds_are_named(options):
    problem = {"A": [[1, 1]], "c": [1, 1], "row_names": ["budget"], "col_names": ["tea", "jam"]}
    assert "jam" in expect(options, "infeasible", cols=([0, 2], [1, 1]), **problem).message
    assert "budget" in expect(options, "infeasible", rows=(2, 1), **problem).message


def test_rank_deficient_matrix(options):
    A = [[1, 1, 0], [0, 1, 1], [1, 2, 1], [2, 2, 0]]
    expect(options, 3, A, [1, 1, 1], rows=([2, 3, 5, 4],) * 2)
    expect(options, "infeasible", A, [1, 1, 1], rows=([2, 3, 6, 4],) * 2)
    expect(options, "unbounded", A, [1, 1, 1], rows=([2, 3, 5, 4],) * 2, cols=(-INF, INF))


def test_far_more_rows_than_columns(options):
    angles = np.linspace(0, 2 * np.pi, 400, endpoint=False)
    tangents = np.column_stack([np.cos(angles), np.sin(angles)])
    expect(options, -np.sqrt(2), tangents, [1, 1], rows=(-INF, 1), cols=(-INF, INF))
    expect(options, "infeasible", tangents, [1, 1], rows=(-INF, 1), cols=(0.75, INF))
    expect(options, "unbounded", tangents[:100], [1, 1], rows=(-INF, 1), cols=(-INF, INF))


@pytest.mark.parametrize("huge", HUGE_BOUNDS)
def test_huge_bounds_are_infinite(options, huge):
    A, free = [[1, 1], [1, -1]], (-huge, huge)
    expect(options, 2, A, [1, 1], rows=([2, -huge], huge), cols=free)
    expect(options, "unbounded", A, [-1, 0], rows=([2, -huge], huge), cols=free)


def test_large_bounds_below_the_threshold_are_finite(options):
    expect(options, -2e18, [[1, -1]], [-1, -1], rows=(0, 0), cols=(0, 1e18))


@pytest.mark.parametrize("stray", [1e-30, -3e-31, 5e-324])
def test_stray_tiny_entries(options, stray):
    A = [[1, stray, 1], [stray, 2, 1], [1, 1, stray]]
    expect(options, -6, A, [-1, -1, -1], rows=(-INF, [4, 4, 10]))
    expect(options, "infeasible", A, [1, 1, 1], rows=([4, 4, 11], INF), cols=(0, 5))


@pytest.mark.parametrize("rows", [(1, 1, 1), (1e-4, 1, 1e4), (1e5, 1e-3, 1)])
def test_data_spanning_eighteen_orders(options, rows):
    rows, cols = np.array(rows), np.array([1e-9, 1, 1e9]) ** (1 if rows[0] == 1 else 0.5)
    A = rows[:, None] * np.array([[2, 1, 1], [1, 3, 2], [2, 1, 3]]) * cols
    # Before scaling, x = (1, 2, 3) and duals (1, 1, 1) are optimal.
    upper = rows * [7, 13, 13]
    result = expect(options, 33, A, cols * [5, 5, 6], rows=(-INF, upper), maximize=True)
    np.testing.assert_allclose(result.x * cols, [1, 2, 3], rtol=1e-6)


def test_tiny_entry_that_matters_is_kept(options):
    expect(options, 1e9, [[1e-9, -1e9]], [1, 0], rows=(1, INF))
    expect(options, -1e9, [[1e-9, 1e9]], [-1, 0], rows=(-INF, 1))


def test_beales_cycling_example_ends(options):
    A = [[0.25, -8, -1, 9], [0.5, -12, -0.5, 3], [0, 0, 1, 0]]
    expect(options, -1.25, A, [-0.75, 20, -0.5, 6], rows=(-INF, [0, 0, 1]))


def test_dual_of_beales_example_ends(options):
    A = [[0.25, 0.5, 0], [-8, -12, 0], [-1, -0.5, 1], [9, 3, 0]]
    expect(options, 1.25, A, [0, 0, 1], rows=([0.75, -20, 0.5, -6], INF))


def test_klee_minty_cube(options):
    i, j = np.indices((12, 12))
    A = np.tril(2.0 ** (i - j + 1), -1) + np.eye(12)
    c, upper = 2.0 ** np.arange(11, -1, -1), 5.0 ** np.arange(1, 13)
    expect(options, 5.0**12, A, c, rows=(-INF, upper), maximize=True)
