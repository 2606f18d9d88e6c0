"""Time solve_many on one thread and on two, and measure what a chunk costs on a Dask cluster."""

import argparse
import statistics
import time

import numpy as np

import pariss
from problems import Problem, add_problem_arguments, chosen_problems
from solvers import cold_model
from tables import machine, print_table, with_means

PROBLEMS = ["25fv47", "80bau3b", "bnl2", "degen3", "sctap3"]
SCENARIOS, WORKERS = 1000, 100
# The default, and a size that suits a large cluster.
CHUNK_SIZES = (16, 250)
# A scenario raises this many costs, each by up to a fifth. Lowering them can make a problem unbounded.
CHANGED_COSTS = 20
# An idle cluster uses the processor too. It is watched this long, and that use is subtracted.
IDLE_SECONDS = 3


def family(problem: Problem) -> tuple[pariss.Model, list[dict]]:
    """Return a solved model, and scenarios that change its costs."""
    with problem.unpacked() as path:
        model = cold_model(path)
    model.solve(threads=1)
    rng = np.random.default_rng(0)
    choices = (rng.choice(np.flatnonzero(model.c), CHANGED_COSTS, replace=False) for _ in range(SCENARIOS))
    c = model.c
    return model, [{"c": (cols, c[cols] + abs(c[cols]) * rng.uniform(0, 0.2, CHANGED_COSTS))} for cols in choices]


def report_threads(problems: list[Problem], repeats: int) -> None:
    rows = []
    for problem in problems:
        model, scenarios = family(problem)
        times: dict[int, list[float]] = {1: [], 2: []}
        answers = set()
        for threads in [1, 2] * repeats:
            start = time.perf_counter()
            results = pariss.solve_many(model, scenarios, threads=threads, keep=["fun"])
            times[threads].append(time.perf_counter() - start)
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

        before = clocks()
        time.sleep(IDLE_SECONDS)
        idle = (clocks() - before) / IDLE_SECONDS
        for problem in problems:
            model, scenarios = family(problem)
            pariss.solve_many(model, scenarios[:1], executor=client)  # the worker imports the package
            for size in CHUNK_SIZES:
                before, start = clocks(), time.perf_counter()
                results = pariss.solve_many(model, scenarios, executor=client, chunk_size=size, keep=["fun"])
                used = clocks() - before - idle * (time.perf_counter() - start)
                worker, here = 1e3 * used * size / SCENARIOS
                assert all(result.success for result in results)
                rows.append([problem.name, size, worker, here, worker / max(here, worker / WORKERS)])
    header = ["Milliseconds a chunk", "`chunk_size`", "Worker", "Client and scheduler"]
    print_table([*header, f"Estimated speed-up on {WORKERS} workers"], rows)


PARTS = {"threads": report_threads, "cluster": report_cluster}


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
        PARTS[part](chosen_problems(arguments), arguments.repeats)


if __name__ == "__main__":
    main()
