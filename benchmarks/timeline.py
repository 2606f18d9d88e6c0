"""Draw docs/timeline.svg from a traced solve by suboptimization on two threads."""

import argparse
from pathlib import Path

import matplotlib

import pariss
from problems import add_problem_arguments, chosen_problems
from tables import machine


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_problem_arguments(parser, [])
    parser.add_argument("--output", type=Path, default=Path(__file__).parents[1] / "docs" / "timeline.svg")
    parser.set_defaults(names=["d2q06c"])
    arguments = parser.parse_args()
    problem = chosen_problems(arguments)[0]
    result = pariss.read(problem.archive).solve(method="suboptimization", threads=2, trace=True)

    matplotlib.use("agg")
    # Text stays text and identifiers are fixed, which keeps the file small and its changes readable.
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "timeline"})
    figure = result.plot_timeline().figure
    figure.suptitle(f"{problem.name} by suboptimization; {machine()}", fontsize="medium")
    figure.savefig(arguments.output, metadata={"Date": None})
    print(f"Wrote {arguments.output}")


if __name__ == "__main__":
    main()
