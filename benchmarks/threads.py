"""Measure what more threads gain, beside the parallel duals of HiGHS and beside Clp.

A time on one thread is the mean over two cores, since cores can differ. The speed-ups of both
methods are relative to their own time on one thread, and those of SIP and PAMI to HiGHS's serial
dual. Thread counts above the number of cores can be projected: see projection.py.
"""

import argparse
import itertools
import json
import os
import statistics
import sys
from contextlib import ExitStack
from pathlib import Path

from problems import add_problem_arguments, chosen_problems
from projection import projected_share
from solvers import HIGHS_PAMI, HIGHS_SIP, Lane, measure, run_clp, run_highs, run_pariss
from tables import machine, print_table, processor_ticks, ratio, with_means

METHODS = ["auto", "suboptimization"]
STRATEGIES = {"sip": HIGHS_SIP, "pami": HIGHS_PAMI}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add_problem_arguments(parser, ["paper"])
    parser.add_argument("--methods", nargs="+", choices=[*METHODS, "dual", "primal"], default=METHODS)
    parser.add_argument("--peers", nargs="*", choices=["clp", *STRATEGIES], default=["clp", *STRATEGIES])
    parser.add_argument("--project", nargs="*", type=int, default=[4, 8], help="core counts to project")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=120, help="seconds a solve")
    parser.add_argument("--save", type=Path, help="write the raw results to this JSON file")
    parser.add_argument("--load", type=Path, help="report saved results and run nothing")
    return parser.parse_args()


def run(arguments: argparse.Namespace) -> dict:
    """Return the runs and the projections of each problem, keyed by "solver/threads/core"."""
    cpus = sorted(os.sched_getaffinity(0))
    limit = {"time_limit": arguments.time_limit}
    strategies = {peer: STRATEGIES[peer] for peer in arguments.peers if peer in STRATEGIES}
    results: dict = {"machine": machine(), "problems": {}}
    ticks = processor_ticks()
    with ExitStack() as stack:
        single = [stack.enter_context(Lane([cpu])) for cpu in cpus[:2]]
        runners = {}
        for cpu, lane in enumerate(single):
            for method in arguments.methods:
                runners[f"{method}/1/{cpu}"] = lane.runner(run_pariss, method=method, threads=1, **limit)
            if "clp" in arguments.peers:
                runners[f"clp/1/{cpu}"] = lane.runner(run_clp, **limit)
            if strategies:
                runners[f"highs/1/{cpu}"] = lane.runner(run_highs, **limit)
        for method, cores in itertools.product(arguments.methods, arguments.project):
            runners[f"{method}/{cores} on one core"] = single[0].runner(
                run_pariss, method=method, threads=cores, **limit
            )
        for threads in (count for count in (2, 4, 8) if count <= len(cpus)):
            ours, theirs = (stack.enter_context(Lane(cpus[:threads])) for _ in range(2))
            for method in arguments.methods:
                runners[f"{method}/{threads}/"] = ours.runner(run_pariss, method=method, threads=threads, **limit)
            for peer, strategy in strategies.items():
                runners[f"{peer}/{threads}/"] = theirs.runner(run_highs, strategy=strategy, threads=threads, **limit)

        for problem in chosen_problems(arguments):
            runs = measure(problem, runners, arguments.repeats)
            projections = {}
            if arguments.project:
                with problem.unpacked() as path:
                    for method, cores in itertools.product(arguments.methods, arguments.project):
                        share = single[0].submit(projected_share, path, cores, method=method, **limit).result()
                        seconds = runs[f"{method}/{cores} on one core"]["seconds"]
                        projections[f"{method}/{cores}"] = seconds and share * seconds
            results["problems"][problem.name] = {"runs": runs, "projections": projections}
            wanted, stolen = (now - before for now, before in zip(processor_ticks(), ticks, strict=True))
            results["stolen"] = stolen / max(wanted, 1)
            if arguments.save:
                arguments.save.write_text(json.dumps(results, indent=1))
    return results


def seconds_of(runs: dict, solver: str, threads: object) -> float | None:
    times = [run["seconds"] for key, run in runs.items() if key.startswith(f"{solver}/{threads}/")]
    return statistics.mean(times) if times and all(times) else None


def columns_of(solver: str, runs: dict, projections: dict) -> dict[str, float | None]:
    """Return one problem's row in the table of one solver."""
    serial = "highs" if solver in STRATEGIES else solver
    counts = [threads for threads in (2, 4, 8) if f"{solver}/{threads}/" in runs]
    one = seconds_of(runs, serial, 1)
    row = {"Seconds, 1 thread": one}
    row |= {f"Seconds, {threads}": seconds_of(runs, solver, threads) for threads in counts}
    row |= {f"Speed-up, {threads}": ratio(one, seconds_of(runs, solver, threads)) for threads in counts}
    for key, seconds in projections.items():
        method, cores = key.split("/")
        if method == solver:  # compared with the core on which the trace was made
            row[f"Projected speed-up, {cores}"] = ratio(runs[f"{solver}/1/0"]["seconds"], seconds)
    if "clp/1/0" in runs:
        clp = seconds_of(runs, "clp", 1)
        row["Speed ÷ Clp's, 1"] = ratio(clp, one)
        row |= {f"Speed ÷ Clp's, {threads}": ratio(clp, seconds_of(runs, solver, threads)) for threads in counts}
    return row


def main() -> int:
    arguments = parse_arguments()
    results = json.loads(arguments.load.read_text()) if arguments.load else run(arguments)
    problems = results["problems"]
    print(f"{results['machine']}; a hypervisor withheld {results['stolen']:.1%} of the processor time")
    solvers = dict.fromkeys(key.split("/")[0] for problem in problems.values() for key in problem["runs"])
    for solver in (solver for solver in solvers if solver not in ("clp", "highs")):
        rows = {name: columns_of(solver, **problem) for name, problem in problems.items()}
        title = f"HiGHS {solver.upper()}" if solver in STRATEGIES else f'`"{solver}"`'
        header = [title, *next(iter(rows.values()))]
        print_table(header, with_means([[name, *row.values()] for name, row in rows.items()]))

    failed = False
    for name, problem in problems.items():
        for key, outcome in problem["runs"].items():
            if outcome["fault"]:
                print(f"\n{name}, {key}: {outcome['fault']}")
                failed |= key.split("/")[0] not in ("clp", "highs", *STRATEGIES)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
