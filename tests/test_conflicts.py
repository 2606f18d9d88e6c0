"""iis() and relax(), judged by HiGHS."""

import _thread
import pickle
import threading
from math import inf

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from numpy.testing import assert_allclose

import constructed
import pariss
from samples import contents, slow, workshop
from subsystems import Subsystem, members


def overbooked():
    model = workshop()
    model.add_rows([[1, 1]], row_lower=9, row_names=["order"])
    return model


def chain(length):
    """Return x[0] >= 1, x[k+1] >= x[k], x[-1] <= 0, in which every bound is needed."""
    A = scipy.sparse.eye(length - 1, length, k=1) - scipy.sparse.eye(length - 1, length)
    model = pariss.Model(A, np.zeros(length), row_lower=0, col_lower=-inf)
    model.set_col_bounds([0, length - 1], [1, -inf], [inf, 0])
    return model


def check_conflict(model):
    conflict = model.iis()
    assert conflict.irreducible, conflict.message
    subsystem = Subsystem(model, conflict)
    assert subsystem.verdict() == "infeasible"
    assert subsystem.doubted() == []


def infeasible_model(seed):
    rng = np.random.default_rng(seed)
    kind = (constructed.infeasible, constructed.doubly_infeasible)[seed % 2]
    return constructed.FORMS[seed // 2 % 4](kind(rng), rng).model()


def test_a_conflict_prints_as_its_constraints():
    conflict = overbooked().iis()
    assert members(conflict) == [("row_lower", 3), ("row_upper", 1), ("row_upper", 2)]
    assert [" ".join(line.split()) for line in str(conflict).splitlines()[-3:]] == [
        "row order doors + windows >= 9",
        "row lathe 2 windows <= 12",
        "row paint 3 doors + 2 windows <= 18",
    ]


@pytest.mark.parametrize("seed", range(48))
def test_conflicts_of_constructed_models(seed):
    model = infeasible_model(seed)
    if seed % 3:
        model.solve(presolve=seed % 3 == 1)
    check_conflict(model)


@pytest.mark.parametrize("name", ["bgetam", "box1", "chemcom", "forest6", "galenet", "klein1", "pang", "refinery"])
def test_conflicts_of_real_models(lp_dir, name):
    check_conflict(pariss.read(lp_dir / "infeasible" / f"{name}.mps.bz2"))


@pytest.mark.parametrize(
    ("A", "bounds", "expected"),
    [
        ([[1]], {"col_lower": 2, "col_upper": 1}, ["col_lower", "col_upper"]),
        ([[1]], {"row_lower": 2, "row_upper": 1}, ["row_lower", "row_upper"]),
        ([[0]], {"row_lower": 2, "row_upper": 1}, ["row_lower"]),
        ([[0]], {"row_lower": -1, "row_upper": -2}, ["row_upper"]),
        ([[0]], {"row_lower": 1}, ["row_lower"]),
        ([[1]], {"col_lower": inf}, ["col_lower"]),
        ([[1]], {"row_upper": -inf}, ["row_upper"]),
        ([[1]], {"row_lower": -1, "row_upper": -1}, ["row_upper", "col_lower"]),
    ],
)
def test_conflicts_of_one_row_or_column(A, bounds, expected):
    conflict = pariss.Model(A, [1], **bounds).iis()
    assert conflict.irreducible
    assert members(conflict) == [(side, 0) for side in expected]


def test_a_feasible_model_has_no_conflict():
    for model in workshop(), pariss.Model([[1]], [-1]), pariss.Model([], []):
        with pytest.raises(ValueError, match="is feasible"):
            model.iis()


@pytest.mark.parametrize("time_limit", [0, 0.3])
def test_a_search_that_is_cut_short_says_so(time_limit):
    conflict = chain(20_000).iis(time_limit=time_limit)
    assert not conflict.irreducible
    assert "time limit" in str(conflict) and "time limit" in conflict._repr_html_()
    assert len(members(conflict)) == 20_001


@pytest.mark.parametrize("time_limit", [-1, np.nan, "soon"])
def test_a_bad_time_limit_is_refused(time_limit):
    with pytest.raises(ValueError, match="time_limit"):
        overbooked().iis(time_limit=time_limit)


@pytest.mark.parametrize("analysis", ["iis", "relax", "ranging", "tableau"])
def test_control_c_stops_an_analysis(analysis):
    model = slow()
    timer = threading.Timer(0.1, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        getattr(model, analysis)()
    assert model.solve(iteration_limit=1).status == "iteration_limit"


@pytest.mark.parametrize("analysis", ["iis", "relax"])
def test_the_model_is_left_alone_and_the_answer_outlives_it(analysis):
    model = overbooked()
    model.solve(presolve=False)
    before = contents(model), model.__getstate__()["basis"]
    answer = getattr(model, analysis)()
    assert (contents(model), model.__getstate__()["basis"]) == before
    text = str(answer)
    model.delete_rows(["saw", "order"])
    assert str(answer) == str(pickle.loads(pickle.dumps(answer))) == text


def least_violation(model, weights):
    """Minimise the weighted violation with a free x and one inequality for each finite bound."""
    G = np.vstack([model.A.toarray(), np.eye(model.shape[1])])
    limits = np.concatenate([-model.row_lower, -model.col_lower, model.row_upper, model.col_upper])
    finite = np.isfinite(limits)
    G, limits, costs = np.vstack([-G, G])[finite], limits[finite], np.tile(weights, 2)[finite]
    bounds = [(None, None)] * model.shape[1] + [(0, None)] * len(G)
    c = np.append(np.zeros(model.shape[1]), costs)
    return scipy.optimize.linprog(c, np.hstack([G, -np.eye(len(G))]), limits, bounds=bounds).fun


@pytest.mark.parametrize("seed", range(24))
def test_the_relaxation_is_least_and_feasible(seed):
    model, rng = infeasible_model(seed), np.random.default_rng(seed)
    if seed % 3 == 0:
        model.set_col_bounds(0, 2, -1)
        model.set_row_bounds(0, 1, 0)
    rows, cols = (rng.integers(0 if seed % 4 == 0 else 1, 5, count) for count in model.shape)
    relaxation = model.relax(row_weights=rows, col_weights=cols)
    assert relaxation.violation == pytest.approx(least_violation(model, np.append(rows, cols)), abs=1e-7)
    assert rows @ relaxation.row_violation + cols @ relaxation.col_violation == pytest.approx(relaxation.violation)

    relaxed, x = relaxation.model, relaxation.x
    assert (relaxed.col_lower - 1e-7 <= x).all() and (x <= relaxed.col_upper + 1e-7).all()
    assert (relaxed.row_lower - 1e-7 <= model.A @ x).all() and (model.A @ x <= relaxed.row_upper + 1e-7).all()
    assert relaxed.solve().status in ("optimal", "unbounded")


@pytest.mark.parametrize("name", ["cplex2", "klein2", "klein3", "vol1"])
def test_rounding_errors_do_not_leave_a_relaxed_model_infeasible(lp_dir, name):
    relaxation = pariss.read(lp_dir / "infeasible" / f"{name}.mps.bz2").relax()
    assert relaxation.violation > 0
    assert relaxation.model.solve().status == "optimal"


def test_weights_choose_what_gives_way():
    model = overbooked()
    assert_allclose(model.relax().row_violation, [0, 0, 0, 1], atol=1e-12)
    firm_order = model.relax(row_weights={"order": inf})
    assert_allclose(firm_order.row_violation, [0, 0, 3, 0], atol=1e-12)
    assert firm_order.to_frame().loc["paint"].tolist() == ["row_upper", 2, 18, pytest.approx(21)]
    assert firm_order.model.solve().fun == pytest.approx(39)


def test_a_feasible_model_needs_no_relaxation():
    model = workshop()
    relaxation = model.relax()
    assert relaxation.violation == 0
    assert contents(relaxation.model) == contents(model)


@pytest.mark.parametrize(
    ("weights", "complaint"),
    [
        ({"row_weights": inf}, "infinite weight"),
        ({"row_weights": [1, -1, 1, 1]}, r"row_weights\[1\] is -1"),
        ({"col_weights": np.nan}, r"col_weights\[0\] is NaN"),
        ({"col_weights": [1]}, "col_weights has length 1"),
        ({"row_weights": {"drill": 2}}, "drill"),
        ({"row_weights": {4: 2}}, "key 4"),
    ],
)
def test_bad_weights_are_refused(weights, complaint):
    with pytest.raises(ValueError, match=complaint):
        overbooked().relax(**weights)


def test_a_bound_that_no_number_meets_cannot_be_relaxed():
    model = workshop()
    model.set_col_bounds("windows", lower=inf)
    with pytest.raises(ValueError, match=r"col_lower\[1\] is \+inf"):
        model.relax()
