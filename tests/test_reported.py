"""Small problems on which other solvers were reported to fail, in the form of `linprog`."""

import numpy as np
import pytest

import pariss
from constructed import SETTINGS, label
from proofs import check_answer

CASES = {
    # https://github.com/ERGO-Code/HiGHS/issues/1530
    "boxed_ranges_are_not_presolved_to_infeasible": {
        "c": [-9, 2, 2, 0],
        "A_ub": [[3, 0, 0, -8], [0, 0, -5, 0], [0, 0, 5, 0], [-10, 0, 6, 0], [10, 0, -6, 0], [0, 0, -2, 9]],
        "b_ub": [-67, -39, 70, 86, -67, 60],
        "bounds": [(-91, 50), (-62, 104), (-49, 96), (-53, 100)],
        "status": "optimal",
        "objective": -111.3,
    },
    # https://github.com/ERGO-Code/HiGHS/issues/295
    "free_and_empty_columns": {
        "c": [0, 0, 0, 1, -1],
        "A_ub": [[1, 0, 0, 0, 0], [0, 1, 0, 0, 0]],
        "b_ub": [2, -2],
        "bounds": [(None, None), (None, None), (None, None), (-1, 1), (-1, 1)],
        "status": "optimal",
        "objective": -2.0,
    },
    # https://github.com/ERGO-Code/HiGHS/issues/280
    "all_variables_fixed": {
        "c": [-1, 1],
        "A_ub": [[1, 0]],
        "b_ub": [1],
        "A_eq": [[0, 1]],
        "b_eq": [2],
        "bounds": [(1, 1), (2, 2)],
        "status": "optimal",
        "objective": 1.0,
    },
    # https://github.com/ERGO-Code/HiGHS/issues/372
    "empty_rows": {
        "c": [1, 2, 3],
        "A_ub": [[0, 0, 0], [1, 1, 1], [0, 0, 0]],
        "b_ub": [0, 3, 0],
        "status": "optimal",
        "objective": 0.0,
    },
    # https://github.com/ERGO-Code/HiGHS/issues/448
    "bound_of_1e20_is_infinite": {
        "c": [-1, 1],
        "A_ub": [[-1, 2]],
        "b_ub": [0],
        "bounds": [(0, None), (0, 1e20)],
        "status": "unbounded",
    },
    # https://github.com/ERGO-Code/HiGHS/issues/464
    "ray_of_two_free_columns": {
        "c": [-1, -1],
        "A_eq": [[1, -1]],
        "b_eq": [0],
        "bounds": [(None, None)] * 2,
        "status": "unbounded",
    },
    # https://github.com/ERGO-Code/HiGHS/issues/874
    "crossed_column_bounds": {
        "c": [0, 1, 0],
        "A_eq": [[1, 1, 0]],
        "b_eq": [1],
        "bounds": [(0, None), (0, 1), (1.1, 1)],
        "status": "infeasible",
    },
    # https://github.com/ERGO-Code/HiGHS/issues/209
    "free_column_fixed_by_an_equation": {
        "c": [-1],
        "A_eq": [[1]],
        "b_eq": [1],
        "bounds": [(None, None)],
        "status": "optimal",
        "objective": -1.0,
    },
    # https://github.com/ERGO-Code/HiGHS/issues/1044
    "duplicate_singleton_rows": {
        "c": [-0.89],
        "A_ub": [[1], [1]],
        "b_ub": [100, 100],
        "bounds": [(0, 100)],
        "status": "optimal",
        "objective": -89.0,
    },
    # https://github.com/ERGO-Code/HiGHS/issues/2676
    "opposed_parallel_rows_conflict": {
        "c": [1, 1],
        "A_ub": [[1, 1], [-1, -1]],
        "b_ub": [0.5, -2],
        "bounds": [(0, 1)] * 2,
        "status": "infeasible",
    },
    # https://github.com/scipy/scipy/issues/8664
    "conflicting_singleton_equations": {
        "c": [4],
        "A_ub": [[2], [5]],
        "b_ub": [4, 4],
        "A_eq": [[0], [-8], [9]],
        "b_eq": [3, 2, 10],
        "status": "infeasible",
    },
    # https://github.com/scipy/scipy/issues/6690
    "optimum_respects_tight_boxes": {
        "c": [-1.64, 0.7, 1.8, -1.06, -1.16, 0.26, 2.13, 1.53, 0.66, 0.28],
        "A_ub": [
            [0, 0, 0, 1.18, 0, 0, 0, -0.2, 0, -0.22],
            [0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
            [0, 0, 0, 0.43, 0, 0, 0, 0, 0, 0],
            [0, -1.22, -0.25, 0, 0, 0, -2.06, 0, 0, 1.37],
            [0, 0, 0, 0, 0, 0, 0, -0.25, 0, 0],
        ],
        "b_ub": [0.615, 0, 0.172, -0.869, -0.022],
        "A_eq": [[0, 0, 0, 0.93, 0, 0.65, 0, 0, 0.83, 0]],
        "b_eq": [0.9626],
        "bounds": [
            (-0.84, 0.37),
            (-0.97, 0.02),
            (0.34, 2.86),
            (0.4, 0.86),
            (-0.33, 1.18),
            (-0.74, 0.5),
            (0.47, 1.76),
            (0.09, 0.17),
            (-1.45, 0.32),
            (-0.73, -0.15),
        ],
        "status": "optimal",
        "objective": -1.191,
    },
    # https://github.com/scipy/scipy/issues/8662
    "opposed_rows_form_an_equation": {
        "c": [-10, 10, 6, 3],
        "A_ub": [[8, -8, -4, 6], [-8, 8, 4, -6], [-4, 4, 8, -4], [3, -3, -3, -10]],
        "b_ub": [9, -9, -9, -4],
        "status": "optimal",
        "objective": 36.0,
    },
    # https://github.com/scipy/scipy/issues/11617
    "unbounded_along_an_equation": {
        "c": [1, 0, -1],
        "A_eq": [[1, 1, -1]],
        "b_eq": [-1],
        "status": "unbounded",
    },
    # https://github.com/scipy/scipy/issues/13200
    "redundant_transport_equations": {
        "c": [20, 14, 17, 15, 12, 12, 12, 10, 11],
        "A_eq": [
            [1, 0, 0, 1, 0, 0, 1, 0, 0],
            [0, 1, 0, 0, 1, 0, 0, 1, 0],
            [0, 0, 1, 0, 0, 1, 0, 0, 1],
            [1, 1, 1, 0, 0, 0, 0, 0, 0],
            [0, 0, 0, 1, 1, 1, 0, 0, 0],
            [0, 0, 0, 0, 0, 0, 1, 1, 1],
        ],
        "b_eq": [7000, 12400, 7100, 13700, 5800, 7000],
        "status": "optimal",
        "objective": 349300.0,
    },
    # https://github.com/scipy/scipy/issues/22592
    "default_bounds_are_nonnegative": {
        "c": [1, 1],
        "A_ub": [[1, 2], [0.1, 1], [-0.2, 1]],
        "b_ub": [-1.3, -0.1, 0.5],
        "status": "infeasible",
    },
    # https://github.com/coin-or/Clp/issues/264
    "equation_conflicts_with_a_lower_bound": {
        "c": [-1, -1],
        "A_ub": [[1, 2]],
        "b_ub": [3],
        "A_eq": [[2, 1]],
        "b_eq": [4],
        "bounds": [(0, None), (2, None)],
        "status": "infeasible",
    },
    # https://github.com/coin-or/Clp/issues/80
    "ray_starts_from_a_feasible_point": {
        "c": [-1, 0],
        "A_ub": [[-1, 0]],
        "b_ub": [-1],
        "bounds": [(None, None), (None, -1)],
        "status": "unbounded",
    },
    # https://github.com/google/or-tools/issues/2198
    "unbounded_without_rows": {
        "c": [-1, -1],
        "bounds": [(0, None), (0, 10)],
        "status": "unbounded",
    },
    # https://github.com/google/or-tools/issues/3721
    "unbounded_in_free_columns": {
        "c": [-8.77, 1],
        "A_ub": [[-4.29, 5.14], [1.36, 8.76], [-4.45, -2.4], [0.65, 4.37]],
        "b_ub": [828.8, 271.2, -430.23, -281.35],
        "bounds": [(None, None)] * 2,
        "status": "unbounded",
    },
    # https://github.com/google/or-tools/issues/4386
    "optimum_at_an_upper_bound_without_rows": {
        "c": [-1],
        "bounds": [(0, 4)],
        "status": "optimal",
        "objective": -4.0,
    },
    # https://github.com/coin-or/pulp/issues/697
    "free_column_boxed_by_rows": {
        "c": [-1],
        "A_ub": [[1], [-1]],
        "b_ub": [60, 30],
        "bounds": [(None, None)],
        "status": "optimal",
        "objective": -60.0,
    },
    # https://github.com/cvxpy/cvxpy/issues/921
    "unbounded_below_singleton_rows": {
        "c": [1, 1, 1, 1, 1],
        "A_ub": [[1, 0, 0, 0, 0], [0, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 0, 0, 1, 0], [0, 0, 0, 0, 1]],
        "b_ub": [1, 1, 1, 1, 1],
        "bounds": [(None, None)] * 5,
        "status": "unbounded",
    },
    # https://github.com/optimatika/ojAlgo/issues/69
    "infeasible_with_an_improving_direction": {
        "c": [-3, -2, 2],
        "A_ub": [[0, 4, -2]],
        "b_ub": [1],
        "A_eq": [[0, 1, -2]],
        "b_eq": [4],
        "status": "infeasible",
    },
    # https://github.com/rust-or/good_lp/issues/82
    "duals_of_mixed_rows": {
        "c": [-4, -6, -7, -8],
        "A_ub": [[2, 3, 4, 7], [3, 4, 5, 6], [0, 0, 0, -1]],
        "b_ub": [4600, 5000, -400],
        "A_eq": [[1, 1, 1, 1]],
        "b_eq": [950],
        "status": "optimal",
        "objective": -6650.0,
    },
    # https://github.com/gaborcsardi/lpSolve/issues/4
    "production_with_one_binding_row": {
        "c": [-1, -9, -1],
        "A_ub": [[1, 2, 3], [3, 2, 2]],
        "b_ub": [9, 15],
        "status": "optimal",
        "objective": -40.5,
    },
    # https://github.com/hgourvest/glpk.js/issues/9
    "round_off_entries_do_not_break_scaling": {
        "c": [-1, 0, -1],
        "A_ub": [
            [1, -2.0, 4.0],
            [1, -1.8, 3.24],
            [1, -1.6, 2.5600000000000005],
            [1, -1.4000000000000001, 1.9600000000000004],
            [1, -1.2000000000000002, 1.4400000000000004],
            [1, -1.0000000000000002, 1.0000000000000004],
            [1, -0.8000000000000003, 0.6400000000000005],
            [1, -0.6000000000000003, 0.3600000000000004],
            [1, -0.4000000000000003, 0.16000000000000025],
            [1, -0.2000000000000003, 0.04000000000000012],
            [1, -2.7755575615628914e-16, 7.703719777548943e-32],
            [1, 0.19999999999999973, 0.0399999999999999],
            [1, 0.39999999999999974, 0.1599999999999998],
            [1, 0.5999999999999998, 0.3599999999999997],
            [1, 0.7999999999999998, 0.6399999999999997],
            [1, 0.9999999999999998, 0.9999999999999996],
            [1, 1.1999999999999997, 1.4399999999999993],
            [1, 1.3999999999999997, 1.959999999999999],
            [1, 1.5999999999999996, 2.5599999999999987],
            [1, 1.7999999999999996, 3.2399999999999984],
            [1, 1.9999999999999996, 3.9999999999999982],
            [1, 2.1999999999999997, 4.839999999999999],
            [1, 2.4, 5.76],
            [1, 2.6, 6.760000000000001],
            [1, 2.8000000000000003, 7.840000000000002],
            [1, 3.0000000000000004, 9.000000000000004],
        ],
        "b_ub": [0] * 26,
        "bounds": [(-1, 1)] * 3,
        "status": "optimal",
        "objective": 0.0,
    },
}


def model_of(case):
    b_ub, b_eq = case.get("b_ub", []), case.get("b_eq", [])
    A = np.reshape(case.get("A_ub", []) + case.get("A_eq", []), (-1, len(case["c"])))
    bounds = case.get("bounds", [(0, None)] * len(case["c"]))
    return pariss.Model(
        A,
        case["c"],
        row_lower=[-np.inf] * len(b_ub) + b_eq,
        row_upper=b_ub + b_eq,
        col_lower=[-np.inf if lower is None else lower for lower, _ in bounds],
        col_upper=[np.inf if upper is None else upper for _, upper in bounds],
    )


@pytest.mark.parametrize("options", SETTINGS, ids=label)
@pytest.mark.parametrize("name", CASES)
def test_reported_case(name, options):
    case = CASES[name]
    model = model_of(case)
    check_answer(model, model.solve(**options), case["status"], case.get("objective"))
