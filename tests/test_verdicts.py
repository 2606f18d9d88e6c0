"""Generated problems get the verdict that their construction, or SciPy, says they have."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.optimize import linprog

import pariss
from constructed import FORMS, KINDS, SETTINGS, label
from proofs import check_answer, check_proof

SEEDS_A_KIND = 15


@pytest.mark.parametrize("options", SETTINGS, ids=label)
@pytest.mark.parametrize("kind", KINDS, ids=label)
def test_verdict_holds_in_every_form(kind, options):
    for seed in range(SEEDS_A_KIND):
        rng = np.random.default_rng([seed, SETTINGS.index(options)])
        case = kind(rng)
        for form in FORMS:
            variant = form(case, rng)
            check_answer(variant, variant.model().solve(**options), variant.status, variant.objective)


@st.composite
def problems(draw):
    m, n = draw(st.integers(1, 7)), draw(st.integers(1, 7))
    quarters = st.integers(-20, 20).map(lambda k: k / 4)
    A, b, c = (draw(arrays(float, shape, elements=quarters)) for shape in ((m, n), m, n))
    senses = draw(arrays("U2", m, elements=st.sampled_from(["<=", "<=", ">=", "=="])))
    bound = st.tuples(st.sampled_from([0, -3, None]), st.sampled_from([None, 0, 2.5]))
    return A, b, c, senses, draw(st.lists(bound, min_size=n, max_size=n))


@settings(max_examples=300)
@given(problems(), st.sampled_from(SETTINGS), st.booleans())
def test_solve_agrees_with_linprog(problem, options, maximize):
    A, b, c, senses, bounds = problem
    equal, flip = senses == "==", np.where(senses == ">=", -1, 1)
    sign = -1 if maximize else 1
    rows = (flip[:, None] * A)[~equal], (flip * b)[~equal], A[equal], b[equal]
    # With presolve on, SciPy calls some unbounded problems infeasible.
    peer = linprog(sign * c, *rows, bounds=bounds, options={"presolve": False})
    assume(peer.status in (0, 2, 3))

    result = pariss.solve(A, b, c, sense=list(senses), bounds=bounds, maximize=maximize, **options)
    assert result.status == {0: "optimal", 2: "infeasible", 3: "unbounded"}[peer.status]
    if result.success:
        assert result.fun == pytest.approx(sign * peer.fun, rel=1e-6, abs=1e-6)
    model = pariss.Model(
        A,
        c,
        row_lower=np.where(senses == "<=", -np.inf, b),
        row_upper=np.where(senses == ">=", np.inf, b),
        col_lower=[-np.inf if lower is None else lower for lower, _ in bounds],
        col_upper=[np.inf if upper is None else upper for _, upper in bounds],
        maximize=maximize,
    )
    check_proof(model, result)
