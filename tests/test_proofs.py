"""The checker must reject each way in which a proof can be wrong."""

from types import SimpleNamespace

import numpy as np
import pytest

from proofs import check_proof

INF = np.inf


def model(**changes):
    """Minimise x + 2y subject to x + y >= 1 and x, y >= 0."""
    fields = {"A": [[1, 1]], "c": [1, 2], "maximize": False, "offset": 0}
    fields |= {"row_lower": 1, "row_upper": INF, "col_lower": 0, "col_upper": INF}
    return SimpleNamespace(**fields | changes)


def result(status, **fields):
    arrays = {k: np.array(v, float) if isinstance(v, list) else v for k, v in fields.items()}
    return SimpleNamespace(status=status, message="", **arrays)


OPTIMUM = {"x": [1, 0], "fun": 1, "row_activity": [1], "duals": [1], "reduced_costs": [0, 1]}


def test_true_proofs_pass():
    check_proof(model(), result("optimal", **OPTIMUM))
    mirrored = OPTIMUM | {"fun": -1, "duals": [-1], "reduced_costs": [0, -1]}
    check_proof(model(c=[-1, -2], maximize=True), result("optimal", **mirrored))
    check_proof(model(col_upper=0.25), result("infeasible", ray=[3]))
    check_proof(model(c=[-1, 2]), result("unbounded", x=[1, 0], ray=[1, 0]))


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"x": [0.5, 0]}, "row bound"),
        ({"x": [2, -1]}, "column bound"),
        ({"x": [np.nan, 0]}, "not finite"),
        ({"x": [0, 1], "fun": 2}, "gap"),
        ({"duals": [-1]}, "dual of the wrong sign"),
        ({"duals": [1.5]}, "reduced cost of the wrong sign"),
        ({"duals": None}, "not an array"),
        ({"fun": 1.001}, "fun"),
        ({"row_activity": [2]}, "row_activity"),
        ({"reduced_costs": [0, -1]}, "reduced_costs"),
    ],
)
def test_false_optimum_is_rejected(change, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check_proof(model(), result("optimal", **OPTIMUM | change))


@pytest.mark.parametrize(
    ("upper", "ray", "complaint"),
    [
        (0.25, [-1], "absent row"),
        (0.25, [0], "zero"),
        (1e20, [1], "absent column"),
        (0.5, [1], "separates nothing"),
    ],
)
def test_false_farkas_ray_is_rejected(upper, ray, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check_proof(model(col_upper=upper), result("infeasible", ray=ray))


@pytest.mark.parametrize(
    ("changes", "x", "ray", "complaint"),
    [
        ({}, [0, 0], [1, 0], "row bound violated"),
        ({}, [1, 0], [1, -0.5], "meets a column"),
        ({"row_upper": 9}, [1, 0], [1, 0], "meets a row"),
        ({"maximize": True}, [1, 0], [1, 0], "does not improve"),
    ],
)
def test_false_improving_ray_is_rejected(changes, x, ray, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check_proof(model(c=[-1, 2], **changes), result("unbounded", x=x, ray=ray))


def test_a_limit_is_no_verdict():
    with pytest.raises(AssertionError, match="no verdict"):
        check_proof(model(), result("time_limit"))
