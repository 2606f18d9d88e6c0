"""Time families of related problems: re-solves after edits, small problems and solve_many.

Every answer is checked against a peer's, or against the same batch on one thread.
"""

import argparse
import math
import statistics
import time

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

import pariss
from problems import Problem, add_problem_arguments, chosen_problems
from solvers import cold_model, quiet_highs
from tables import machine, print_table, with_means

PROBLEMS = ["25fv47", "80bau3b", "bnl2", "degen3", "sctap3"]
RESOLVES, SMALL_PROBLEMS, SCENARIOS, CHUNK, WORKERS = 200, 500, 1000, 16, 100
# An edit touches this many columns, and a scenario of a batch this many costs.
EDIT_SIZE, SCENARIO_SIZE = 3, 20


def timed(function, *arguments, **options):
    start = time.perf_counter()
    outcome = function(*arguments, **options)
    return time.perf_counter() - start, outcome


def moved_costs(model, rng, count):
    """Return some columns, and their costs changed by up to a tenth."""
    cols = np.sort(rng.choice(np.flatnonzero(model.c), count, replace=False)).astype(np.int32)
    return cols, model.c[cols] * rng.uniform(0.9, 1.1, count)


def edits_of(path: str) -> dict[str, list[tuple]]:
    """Return, for each kind, edits as pairs of calls: ParISS's method and arguments, then HiGHS's.

    Bounds and rows cut the first optimum off and keep another feasible point, so the model stays feasible.
    """
    rng = np.random.default_rng(0)
    model, other = cold_model(path), cold_model(path)
    other.set_costs(slice(None), model.c * rng.lognormal(0, 1, len(model.c)))
    optimum = model.solve().x
    away = other.solve().x - optimum
    edits: dict[str, list[tuple]] = {"bounds": [], "costs": [], "rows": []}
    for _ in range(RESOLVES):
        cols, costs = moved_costs(model, rng, EDIT_SIZE)
        edits["costs"].append((("set_costs", cols, costs), ("changeColsCost", EDIT_SIZE, cols, costs)))

        cols = np.sort(rng.choice(np.flatnonzero(abs(away) > 1e-4), EDIT_SIZE, replace=False)).astype(np.int32)
        point = optimum[cols] + rng.uniform(0, 0.1) * away[cols]
        lower = np.where(away[cols] > 0, point, model.col_lower[cols])
        upper = np.where(away[cols] < 0, point, model.col_upper[cols])
        change = cols, lower, upper
        edits["bounds"].append((("set_col_bounds", *change), ("changeColsBounds", EDIT_SIZE, *change)))

        values = np.sign(away[cols]) * rng.uniform(0.5, 2, EDIT_SIZE)
        row = sparse.csr_array((values, cols, [0, EDIT_SIZE]), shape=(1, len(optimum)))
        least = float(values @ point)
        edits["rows"].append((("add_rows", row, least), ("addRow", least, math.inf, EDIT_SIZE, cols, values)))
    return edits


def resolve(path: str, edits: list[tuple]) -> tuple[float, float]:
    """Return the seconds that ParISS and a warm HiGHS take to edit and solve, taking turns."""
    model, highs = cold_model(path), quiet_highs(threads=1)
    highs.readModel(path)
    model.solve(threads=1)
    highs.run()

    def ours(method, *arguments):
        getattr(model, method)(*arguments)
        return model.solve(threads=1)

    def theirs(method, *arguments):
        getattr(highs, method)(*arguments)
        highs.run()

    totals = np.zeros(2)
    for our_call, their_call in edits:
        seconds, result = timed(ours, *our_call)
        totals += seconds, timed(theirs, *their_call)[0]
        expected = highs.getObjectiveValue()
        assert result.success and math.isclose(result.fun, expected, rel_tol=1e-6), (result.message, expected)
    return totals[0], totals[1]


def report_resolves(problems: list[Problem], repeats: int) -> None:
    rows = []
    for problem in problems:
        with problem.unpacked() as path:
            for kind, edits in edits_of(path).items():
                ours, theirs = 1e3 / RESOLVES * np.median([resolve(path, edits) for _ in range(repeats)], axis=0)
                rows.append([f"{problem.name}, {kind}", ours, theirs, ours / theirs])
    print_table(["Milliseconds a re-solve", "ParISS", "HiGHS", "Ratio"], with_means(rows))


def report_small(_: list[Problem], repeats: int) -> None:
    rng = np.random.default_rng(0)
    matrices = rng.random((SMALL_PROBLEMS, 10, 20))
    small = [(A, A @ rng.random(20), rng.random(20)) for A in matrices]
    rounds = []
    for _ in range(repeats):
        ours, results = timed(lambda: [pariss.solve(A, b, c) for A, b, c in small])
        theirs, peers = timed(lambda: [linprog(c, A_eq=A, b_eq=b) for A, b, c in small])
        np.testing.assert_allclose([r.fun for r in results], [r.fun for r in peers], rtol=1e-6)
        rounds.append((ours, theirs))
    ours, theirs = 1e6 / SMALL_PROBLEMS * np.median(rounds, axis=0)
    header = ["Microseconds a call", "pariss.solve", "linprog", "Ratio"]
    print_table(header, [["Dense 10×20", ours, theirs, ours / theirs]])


def family(problem: Problem) -> tuple[pariss.Model, list[dict]]:
    """Return a solved model, and scenarios that change its costs."""
    with problem.unpacked() as path:
        model = cold_model(path)
    model.solve(threads=1)
    rng = np.random.default_rng(0)
    return model, [{"c": moved_costs(model, rng, SCENARIO_SIZE)} for _ in range(SCENARIOS)]


def report_threads(problems: list[Problem], repeats: int) -> None:
    rows = []
    for problem in problems:
        model, scenarios = family(problem)
        times: dict[int, list[float]] = {1: [], 2: []}
        answers = set()
        for threads in [1, 2] * repeats:
            seconds, results = timed(pariss.solve_many, model, scenarios, threads=threads, keep=["fun"])
            times[threads].append(seconds)
            assert all(result.success for result in results)
            answers.add(tuple(result.fun for result in results))
        assert len(answers) == 1, "the answers depend on the threads"
        one, two = map(statistics.median, times.values())
        rows.append([problem.name, one, two, one / two])
    print_table([f"Seconds for {SCENARIOS:,} scenarios", "1 thread", "2 threads", "Speed-up"], with_means(rows))


def report_cluster(problems: list[Problem], _: int) -> None:
    """Measure the processor time of a chunk on a Dask worker, and in the client and scheduler.

    Those two share this process, and feed at most (worker time ÷ their time) workers.
    """
    from distributed import Client, LocalCluster

    rows = []
    cluster = LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:

        def clocks():
            return np.array([*client.run(time.process_time).values(), time.process_time()])

        for problem in problems:
            model, scenarios = family(problem)
            options = {"executor": client, "chunk_size": CHUNK, "keep": ["fun"]}
            pariss.solve_many(model, scenarios[:CHUNK], **options)  # the worker imports the package
            before = clocks()
            assert all(result.success for result in pariss.solve_many(model, scenarios, **options))
            worker, here = 1e3 * (clocks() - before) * CHUNK / SCENARIOS
            rows.append([problem.name, worker, here, float(min(WORKERS, worker / here))])
    header = [f"Milliseconds a chunk of {CHUNK}", "Worker", "Client and scheduler"]
    print_table([*header, f"Estimated speed-up on {WORKERS} workers"], rows)


PARTS = {"resolves": report_resolves, "small": report_small, "threads": report_threads, "cluster": report_cluster}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_problem_arguments(parser, [])
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    if not arguments.names and not arguments.tiers:
        arguments.names = PROBLEMS
    print(machine())
    for part in arguments.parts:
        PARTS[part]([] if part == "small" else chosen_problems(arguments), arguments.repeats)


if __name__ == "__main__":
    main()
