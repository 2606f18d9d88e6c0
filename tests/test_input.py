"""What `solve` and `Model` accept, and how they refuse the rest."""

import pickle
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.sparse as sp
from numpy import inf, nan

import pariss
from samples import WORKSHOP_OPTIMUM, contents, workshop

A = np.array([[1.0, 0], [0, 2], [3, 2]])
B = [4, 12, 18]
C = [3, 5]
FORMATS = ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"]
DTYPES = ["i1", "u1", "i4", "i8", "u8", "f2", "f4", "f8", ">f8", "g", object]


def solve(A=A, b=B, c=C, **keywords):
    return pariss.solve(A, b, c, **{"sense": "<=", "maximize": True, **keywords})


def frozen(array):
    array = np.array(array)
    array.flags.writeable = False
    return array


def corrupted(layout, attribute, position, value, dtype=np.int32):
    matrix = sp.coo_array(A).asformat(layout)
    array = getattr(matrix, attribute).astype(dtype)
    array[position] = value
    if layout == "coo":
        getattr(matrix, attribute)[:] = array
    else:
        setattr(matrix, attribute, array)
    return matrix


@pytest.mark.parametrize("kind", ["matrix", "array"])
@pytest.mark.parametrize("layout", FORMATS)
@pytest.mark.parametrize("dtype", ["i1", "f4", "f8"])
def test_every_sparse_format(layout, kind, dtype):
    matrix = getattr(sp, f"{layout}_{kind}")(A.astype(dtype))
    before = pickle.dumps(matrix)
    assert solve(matrix).x == pytest.approx([2, 6])
    assert pickle.dumps(matrix) == before


@pytest.mark.parametrize("dtype", DTYPES)
def test_every_real_dtype(dtype):
    assert solve(A.astype(dtype), np.array(B, dtype), np.array(C, dtype)).fun == pytest.approx(WORKSHOP_OPTIMUM)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "convert",
    [
        lambda v: np.array(v).tolist(),
        lambda v: np.array(v, float, order="F"),
        lambda v: np.repeat(np.array(v, float), 2, axis=0)[::2],
        lambda v: np.array(v, float)[::-1].copy()[::-1],
        np.matrix,
        np.ma.array,
        frozen,
        pd.DataFrame,
        lambda v: sp.csr_matrix(v),
        lambda v: np.vectorize(Fraction, otypes=[object])(v),
        lambda v: np.vectorize(lambda x: Decimal(int(x)), otypes=[object])(v),
    ],
)
def test_other_containers(convert):
    assert solve(convert(A), convert(B), convert(C)).x == pytest.approx([2, 6])


def test_booleans_are_zero_and_one():
    assert pariss.Model(A > 0, [True, False]).A.toarray().tolist() == [[1, 0], [0, 1], [1, 1]]


@pytest.mark.parametrize("index_type", [np.int32, np.int64])
@pytest.mark.parametrize("build", [sp.csc_array, sp.csr_array])
def test_unsorted_duplicate_and_zero_entries(build, index_type):
    matrix = build(([100, 7, 100, 0, 5, -5], [1, 0, 1, 0, 1, 1], [0, 3, 6]), shape=(2, 2), dtype=np.int8)
    matrix.indices, matrix.indptr = matrix.indices.astype(index_type), matrix.indptr.astype(index_type)
    model = pariss.Model(matrix, [0, 0])
    stored = model.A if build is sp.csc_array else model.A.T
    assert stored.toarray().tolist() == [[7, 0], [200, 0]]
    assert model.nnz == 2
    assert matrix.indices.tolist() == [1, 0, 1, 0, 1, 1]
    assert matrix.data.tolist() == [100, 7, 100, 0, 5, -5]


def test_duplicate_triplets_are_summed():
    matrix = sp.coo_array(([1.0, 2, 4], ([1, 0, 1], [1, 0, 1])), shape=(2, 2))
    assert pariss.Model(matrix, [0, 0]).A.toarray().tolist() == [[2, 0], [0, 5]]
    assert matrix.nnz == 3


def test_model_neither_changes_nor_follows_the_callers_arrays():
    matrix, c, upper = sp.csc_array(A), np.array(C, float), np.array([1e20, 12, 18])
    model = pariss.Model(matrix, c, row_upper=upper)
    model.solve()
    assert upper[0] == 1e20
    before = contents(model)
    matrix.data[:] = c[:] = upper[:] = -1
    model.set_costs([], [])
    assert contents(model) == before


def test_attributes():
    model = pariss.Model(A, C, [None, -1e20, 1], 1e30, None, [7, np.finfo(float).max], True, 2, ["a", "ü", "c d"])
    assert contents(model) == (
        A.tolist(), C, [-inf, -inf], [7, inf], [-inf, -inf, 1], [inf, inf, inf],
        (3, 2), 4, True, 2.0, "", ["a", "ü", "c d"], None,
    )  # fmt: skip


def test_attributes_cannot_be_changed_behind_the_models_back():
    model = workshop()
    for array in (model.c, model.row_upper, model.A.data):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1
    with pytest.raises(AttributeError):
        model.maximize = False


@pytest.mark.parametrize(
    ("bounds", "x"),
    [
        (None, [2, 6]),
        ((0, 3), [3, 3]),
        ([0, 3], [3, 3]),
        ([(0, 3)], [3, 3]),
        ([(0, 1), (None, 2)], [1, 2]),
        (((0, 1), (None, 2)), [1, 2]),
        (np.array([[0, 1], [-inf, 2]]), [1, 2]),
        ((np.zeros(2), np.array([1, 2])), [1, 2]),
        ((0, [1, None]), [1, 6]),
        ((None, None), [2, 6]),
        (scipy.optimize.Bounds(0, 3), [3, 3]),
        (scipy.optimize.Bounds([0, 0], [1, 2]), [1, 2]),
    ],
)
def test_forms_of_bounds(bounds, x):
    assert solve(bounds=bounds).x == pytest.approx(x)


def test_senses():
    assert pariss.solve([[1, 1]], [2], [1, 3]).x == pytest.approx([2, 0])
    assert pariss.solve([[1, 1]], [2], [1, 3], sense=">=", offset=5).fun == pytest.approx(7)
    for senses in ([">=", "==", "<="], np.array([">=", "=", "<="]), ("G", "E", "L")):
        assert solve(b=[1, 2, 18], sense=senses).x == pytest.approx([16 / 3, 1])


@pytest.mark.parametrize("empty", [None, [], np.empty((0, 2)), sp.csr_array((0, 2))])
def test_no_rows(empty):
    result = solve(empty, [], bounds=(0, 1))
    assert result.fun == 8
    assert result.duals.shape == (0,)


def test_no_columns():
    result = solve([[], []], [1, 2], [])
    assert (result.status, result.fun, result.x.shape) == ("optimal", 0, (0,))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"A": [1, 2]}, "A must have two dimensions"),
        ({"A": [[1, 2], [3]]}, "A is not a rectangular array"),
        ({"A": A * 1j}, "A must hold real numbers"),
        ({"A": sp.csr_array(A * 1j)}, "A.data must hold real numbers"),
        ({"A": [["1", "2"]] * 3}, "A must hold real numbers"),
        ({"A": [[1, 0], [0, None], [3, 2]]}, "A[1, 1] is None"),
        ({"A": np.ma.masked_equal(A, 3)}, "A[2, 0] is masked"),
        ({"A": np.where(A == 3, nan, A)}, "A[2, 0] is NaN"),
        ({"A": sp.csr_array(np.where(A == 3, inf, A))}, "A[2, 0] is +Inf"),
        ({"A": sp.csc_array(np.where(A == 3, -inf, A))}, "A[2, 0] is -Inf"),
        ({"A": sp.coo_array(([1e308, 1e308], ([1, 1], [0, 0])), shape=(3, 2))}, "A[1, 0] is +Inf"),
        ({"A": corrupted("csc", "indices", 1, 3)}, "(indices) has 3 at position 1"),
        ({"A": corrupted("csr", "indices", 2, -1)}, "(indices) has -1 at position 2"),
        ({"A": corrupted("csr", "indices", 2, 2**32, np.int64)}, "A.indices[2] is 4294967296"),
        ({"A": corrupted("csc", "indices", 0, 0.5, float)}, "A.indices must hold 4 integers"),
        ({"A": corrupted("csc", "indptr", 0, 1)}, "(indptr) begins with 1"),
        ({"A": corrupted("csr", "indptr", 2, 0)}, "(indptr) has 0 at position 2"),
        ({"A": corrupted("csr", "indptr", 3, 99)}, "(indptr) has 99 at position 3"),
        ({"A": corrupted("coo", "row", 1, 3)}, "position 1 has the indices (3, 1)"),
        ({"A": corrupted("coo", "col", 0, -1)}, "position 0 has the indices (0, -1)"),
        ({"A": corrupted("bsr", "indices", 0, 9)}, "A is a corrupt bsr matrix"),
        ({"A": sp.coo_array((2**31, 2))}, "the limit is 2147483647 rows"),
        ({"b": [1, 2]}, "b has length 2, expected 3"),
        ({"b": np.ones((3, 3))}, "b must be a vector"),
        ({"b": [1, nan, 3]}, "b[1] is NaN"),
        ({"c": [1, 2, 3]}, "c has length 3, expected 2"),
        ({"c": [1, nan]}, "c[1] is NaN"),
        ({"c": [-inf, 1]}, "c[0] is -Inf"),
        ({"c": [1, 10**400]}, "c[1] is +Inf"),
        ({"sense": "=<"}, "sense is '=<'"),
        ({"sense": ["<=", 3, "="]}, "sense[1] is 3"),
        ({"sense": ["<="]}, "sense must be one string, or 3"),
        ({"bounds": [(0, 1), (0, nan)]}, "bounds[1] is NaN"),
        ({"bounds": [(0, 1)] * 3}, "bounds must be one (lower, upper) pair, or 2 pairs"),
        ({"bounds": 5}, "bounds must be one (lower, upper) pair"),
        ({"maximize": "no"}, "maximize must be True or False"),
        ({"offset": nan}, "offset is NaN"),
    ],
)
def test_solve_names_the_fault(arguments, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        solve(**arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"row_lower": [0, nan, 0]}, "row_lower[1] is NaN"),
        ({"row_upper": [1]}, "row_upper has length 1, expected 3"),
        ({"col_lower": "low"}, "col_lower must hold real numbers"),
        ({"col_upper": nan}, "col_upper[0] is NaN"),
        ({"offset": inf}, "offset is +Inf"),
        ({"row_names": ["a", "b"]}, "row_names has length 2, expected 3"),
        ({"row_names": []}, "row_names has length 0, expected 3"),
        ({"row_names": "abc"}, "row_names must be a sequence of strings"),
        ({"col_names": ["a", 2]}, "col_names[1] is 2"),
        ({"col_names": ["a", "a"]}, 'col_names[1] repeats the name "a"'),
    ],
)
def test_model_names_the_fault(arguments, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        pariss.Model(A, C, **arguments)
