"""Solve problems whose verdict is known by construction, and check each answer and proof.

Every problem is solved under every method, with presolve on and off. A failure prints its seed:
`constructed.numbered(seed)` in tests/ rebuilds the problem. The exit status is 1 if any failed.
"""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from tables import print_table

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))

from constructed import SETTINGS, label, numbered
from proofs import check_answer

# Far above any solve here, so that a stall is reported and the run goes on.
TIME_LIMIT = 10
OUTCOMES = ("right", "wrong verdict", "bad proof or objective", "numerical_error", "no verdict")


def judge(seed: int) -> list[tuple[str, str, str]]:
    """Return the setting, the outcome and the complaint of each solve of one problem."""
    case = numbered(seed)
    outcomes = []
    for options in SETTINGS:
        result = case.model().solve(time_limit=TIME_LIMIT, **options)
        outcome, complaint = "right", ""
        try:
            check_answer(case, result, case.status, case.objective)
        except AssertionError as error:
            complaint = f"{case.A.shape[0]}x{case.A.shape[1]}: {error}"
            if result.status == case.status:
                outcome = "bad proof or objective"
            elif result.status in ("optimal", "infeasible", "unbounded"):
                outcome = "wrong verdict"
            else:
                outcome = "numerical_error" if result.status == "numerical_error" else "no verdict"
        outcomes.append((label(options), outcome, complaint))
    return outcomes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100_000, help="number of problems")
    parser.add_argument("--first", type=int, default=0, help="first seed")
    parser.add_argument("--jobs", type=int, help="processes (default: one a core)")
    arguments = parser.parse_args()

    seeds = range(arguments.first, arguments.first + arguments.count)
    counts: Counter[tuple[str, str]] = Counter()
    with ProcessPoolExecutor(arguments.jobs, get_context("spawn")) as pool:
        for seed, outcomes in zip(seeds, pool.map(judge, seeds, chunksize=50), strict=True):
            for setting, outcome, complaint in outcomes:
                counts[setting, outcome] += 1
                if complaint:
                    print(f"seed {seed}, {setting}, {outcome}, {complaint}", flush=True)
            if (done := seed - arguments.first + 1) % 1000 == 0:
                print(f"{done} problems done", file=sys.stderr)

    rows = [[name, *(counts[name, o] for o in OUTCOMES)] for name in map(label, SETTINGS)]
    print_table(["Setting", *OUTCOMES], rows)
    return int(any(outcome != "right" for _, outcome in counts))


if __name__ == "__main__":
    sys.exit(main())
