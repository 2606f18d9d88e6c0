"""pariss.pulp, under PuLP's own tests and ours, for whichever of PuLP 3 and 4 is installed."""

import copy
import math

import pytest

import pariss
from plugin_support import NEEDS_INTEGERS, packing_problem

pulp = pytest.importorskip("pulp")
PARISS = pariss.pulp.PARISS
PULP_4 = hasattr(pulp, "LpSolveStatus")
host = pytest.importorskip("pulp.tests.solver_common" if PULP_4 else "pulp.tests.test_pulp")

WITH_INTEGERS = [
    "test_mip",
    "test_mip_floats_objective",
    "test_initial_value",
    "test_feasibility_only",
    "test_integer_infeasible",
    "test_integer_infeasible_2",
]
if PULP_4:
    WITH_INTEGERS += [
        "test_api_steps",
        "test_decimal_815",
        "test_stats_objective_sense_max",
        "test_stats_objective_sense_min",
    ]
else:
    WITH_INTEGERS += ["test_export_dict_MIP"]

# PuLP 3 makes the checks of these tests only if the solver has a name that it knows.
CHECKED_UNDER_NAME = {
    "test_dual_variables_reduced_costs": "COINMP_DLL",
    "test_column_based_modelling_resolve": "COINMP_DLL",
    "test_sequential_solve": "COINMP_DLL",
    "test_logPath": "COIN_CMD",
    "test_options_parsing_SCIP_HIGHS": "HiGHS_CMD",
}


@pytest.fixture(autouse=True)
def _files_go_to_a_temporary_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class TestPulpSuite(host.BaseSolverTest.PuLPTest):
    solveInst = PARISS
    if PULP_4:
        # PuLP 4 runs these only for a solver that asks for them.
        pulp_test_overrides = {
            "test_dual_variables_reduced_costs": host.PulpTestConfig(skip=False),
            "test_sequential_solve": host.PulpTestConfig(skip=False),
            "test_longname_lp": host.PulpTestConfig(skip=False),
            "test_options_parsing_SCIP_HIGHS": host.PulpTestConfig(skip=False),
            "test_logPath": host.PulpTestConfig(skip=False, check_log_path=True),
            "test_repeated_name": host.ALLOW_REPEATED_VAR_NAMES,
        }

    def setUp(self):
        if self._testMethodName in WITH_INTEGERS:
            self.skipTest(NEEDS_INTEGERS)
        super().setUp()
        if not PULP_4:
            self.solver.name = CHECKED_UNDER_NAME.get(self._testMethodName, self.solver.name)


def status_of(outcome):
    return outcome.status.name if PULP_4 else pulp.LpStatus[outcome]


@pytest.fixture
def packing():
    matrix, rhs, cost = packing_problem()
    problem = pulp.LpProblem("packing", pulp.LpMaximize)
    x = [problem.add_variable(f"x{j}", 0) for j in range(cost.size)]
    problem += pulp.lpDot(cost.tolist(), x)
    for row, limit in zip(matrix.tolist(), rhs.tolist(), strict=True):
        problem += pulp.lpDot(row, x) <= limit
    return problem


@pytest.mark.parametrize(("sense", "sign"), [(pulp.LpMaximize, 1), (pulp.LpMinimize, -1)])
def test_signs_are_those_of_pulps_default_solver(sense, sign):
    problem = pulp.LpProblem("signs", sense)
    x, y, z, w = (problem.add_variable(name, 0, 3 if name == "x" else None) for name in "xyzw")
    problem += sign * (3 * x + 2 * y - z + 5)
    for row in (x + y + z + w <= 10, z >= 1, w == 2, x + y >= 2, y <= 9):
        problem += row
    assert status_of(problem.solve(PARISS(msg=False))) == "Optimal"
    assert problem.objective.value() == pytest.approx(sign * 21)
    assert [sign * row.pi for row in problem.constraints()] == pytest.approx([2, -3, -2, 0, 0])
    assert [row.slack for row in problem.constraints()] == pytest.approx([0, 0, 0, -5, 5])
    assert [sign * v.dj for v in (x, y, z, w)] == pytest.approx([1, 0, 0, 0])


@pytest.mark.parametrize(
    ("options", "in_pulp_4"),
    [
        ({"timeLimit": 0}, "TimeLimit"),
        ({"iteration_limit": 1}, "IterationLimit"),
        ({"options": ["iteration_limit=1", "presolve false", "method", "dual"]}, "IterationLimit"),
        ({"callback": lambda progress: True}, "Interrupted"),
    ],
)
def test_limits_are_never_called_optimal(packing, options, in_pulp_4):
    outcome = packing.solve(PARISS(msg=False, **options).copy())
    assert status_of(outcome) == (in_pulp_4 if PULP_4 else "Not Solved")


def test_feasible_point_at_a_limit_is_kept(packing):
    outcome = packing.solve(PARISS(msg=False, method="primal", presolve=False, iteration_limit=2))
    assert outcome.has_solution if PULP_4 else packing.sol_status == pulp.LpSolutionIntegerFeasible
    assert packing.valid(1e-7)


def test_infeasible_solve_erases_the_answer_before(packing):
    solver, first = PARISS(msg=False), packing.variables()[0]
    packing.solve(solver)
    first.lowBound = 1e6
    assert status_of(packing.solve(solver)) == "Infeasible"
    assert first.varValue is None
    assert all(row.pi is None or math.isnan(row.pi) for row in packing.constraints())
    assert solver.result.ray is not None


def test_resolve_starts_warm_after_new_rows_and_columns(packing):
    solver = PARISS(msg=False)
    packing.solve(solver)
    cold = solver.result
    packing += packing.add_variable("a", 0) + packing.variables()[1] <= 1e3
    packing.resolve()
    assert solver.result.iterations == 0 < cold.iterations
    assert solver.result.fun == pytest.approx(cold.fun)


@pytest.mark.parametrize(("options", "is_warm"), [({}, False), ({"warmStart": True}, True)])
def test_another_solver_object_starts_warm_on_request(packing, options, is_warm):
    packing.solve(PARISS(msg=False))
    solver = PARISS(msg=False, **options)
    packing.solve(solver)
    assert (solver.result.iterations == 0) == is_warm


def test_solved_problem_can_be_copied(packing):
    packing.solve(PARISS(msg=False))
    assert isinstance(packing.solverModel, pariss.Model)
    twin = packing.deepcopy() if PULP_4 else copy.deepcopy(packing)
    twin.solve(PARISS(msg=False))
    assert twin.objective.value() == pytest.approx(packing.objective.value())


@pytest.mark.parametrize("msg", [False, True])
def test_log_goes_to_the_console_and_the_file(packing, msg, tmp_path, capfd):
    packing.solve(PARISS(msg=msg, logPath="solve.log", gapRel=0.1, threads=2))
    log = (tmp_path / "solve.log").read_text()
    assert "optimal" in log.lower()
    assert capfd.readouterr() == (log if msg else "", "")


def test_bad_options_are_named(packing):
    with pytest.raises(TypeError, match="thread_count"):
        packing.solve(PARISS(msg=False, thread_count=2))
    with pytest.raises(pulp.PulpSolverError, match="pairs"):
        packing.solve(PARISS(msg=False, options=["presolve"]))


def test_integers_are_refused_unless_relaxed():
    problem = pulp.LpProblem("integer", pulp.LpMaximize)
    count = problem.add_variable("count", 0, None, pulp.LpInteger)
    problem += count
    problem += 2 * count <= 3
    with pytest.raises(pulp.PulpSolverError, match="'count'.*mip=False"):
        problem.solve(PARISS(msg=False))
    problem.solve(PARISS(msg=False, mip=False))
    assert count.varValue == pytest.approx(1.5)


def test_special_ordered_sets_are_refused(packing):
    weights = {variable: j + 1 for j, variable in enumerate(packing.variables()[:2])}
    if PULP_4:
        packing.add_sos_group(pulp._rustcore.SosKind.Sos1, "one", weights)
    else:
        packing.sos1["one"] = weights
    with pytest.raises(pulp.PulpSolverError, match="special ordered sets"):
        packing.solve(PARISS(msg=False))
