"""Find an irreducible infeasible subsystem of each infeasible problem, and have HiGHS judge it.

HiGHS solves the subsystem, which must be infeasible, and then solves it afresh
without each member in turn, which must be feasible.
"""

import argparse
import sys
import time
from pathlib import Path

import pariss
from problems import Problem, add_problem_arguments, chosen_problems
from tables import machine, print_table

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))

from subsystems import Subsystem, members

CONFIRMED = "confirmed"


def judge(model: pariss.Model, conflict: pariss.Conflict) -> str:
    if not conflict.irreducible:
        return conflict.message
    subsystem = Subsystem(model, conflict)
    if (verdict := subsystem.verdict()) != "infeasible":
        return f"HiGHS calls the subsystem {verdict}"
    if doubted := subsystem.doubted():
        return f"HiGHS finds no point without {len(doubted)} of the members"
    return CONFIRMED


def measure(problem: Problem, time_limit: float) -> list[object]:
    model = pariss.read(problem.archive)
    start = time.perf_counter()
    try:
        conflict = model.iis(time_limit=time_limit)
    except ValueError as error:
        return [problem.name, *model.shape, None, None, time.perf_counter() - start, error]
    seconds = time.perf_counter() - start
    of_rows = len(conflict.row_lower) + len(conflict.row_upper)
    return [problem.name, *model.shape, of_rows, len(members(conflict)) - of_rows, seconds, judge(model, conflict)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_problem_arguments(parser, ["none"])
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each search")
    parser.set_defaults(folder="infeasible")
    arguments = parser.parse_args()
    rows = [measure(problem, arguments.time_limit) for problem in chosen_problems(arguments)]
    print_table(["Problem", "Rows", "Columns", "Row bounds", "Column bounds", "Seconds", "Verdict"], rows)
    print(f"\n{sum(row[-1] == CONFIRMED for row in rows)} of {len(rows)} confirmed. {machine()}")


if __name__ == "__main__":
    main()
