"""Time pariss.read beside highspy on plain MPS files, and show how reading scales on the pds family.

PARISS_LP_DIR=... python benchmarks/reading.py
"""

from __future__ import annotations

import argparse
import bz2
import csv
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import highspy

import pariss

SPEED_SET = ("paper", "speed")

# Run in a new process, which prints by how many KiB reading raised its peak memory.
PEAK_SCRIPT = """
import re, sys, pariss
def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
pariss.Model([[1]], [1])
before = peak()
pariss.read(sys.argv[1])
print(peak() - before)
"""


def read_with_highs(path: Path) -> int:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    return int(highs.getNumNz())


def read_with_pariss(path: Path) -> int:
    return pariss.read(path).nnz


def median_seconds(readers: list[Callable[[Path], int]], path: Path, nonzeros: int, repeats: int) -> list[float]:
    """Run the readers in turn, check what they read, and return the median time of each."""
    times: list[list[float]] = [[] for _ in readers]
    for _ in range(repeats):
        for reader, taken in zip(readers, times, strict=True):
            start = time.perf_counter()
            found = reader(path)
            taken.append(time.perf_counter() - start)
            if found != nonzeros:
                sys.exit(f"{reader.__name__} found {found} nonzeros in {path.name}, not {nonzeros}")
    return [statistics.median(taken) for taken in times]


def compare(problems: list[dict[str, str]], unpack: Callable[[dict[str, str]], Path], repeats: int) -> None:
    print("| Problem | Nonzeros | ParISS (ms) | highspy (ms) | Speed-up |\n|---|--:|--:|--:|--:|")
    ratios = []
    for problem in problems:
        nonzeros = int(problem["nonzeros"])
        ours, theirs = median_seconds([read_with_pariss, read_with_highs], unpack(problem), nonzeros, repeats)
        ratios.append(theirs / ours)
        print(f"| {problem['name']} | {nonzeros:,} | {1e3 * ours:.1f} | {1e3 * theirs:.1f} | {ratios[-1]:.1f} |")
    print(f"| **Geometric mean** | | | | **{statistics.geometric_mean(ratios):.1f}** |")


def scale(problems: list[dict[str, str]], unpack: Callable[[dict[str, str]], Path], repeats: int) -> None:
    print("| Problem | Nonzeros | ns a nonzero | Peak bytes a nonzero |\n|---|--:|--:|--:|")
    for problem in sorted(problems, key=lambda problem: int(problem["nonzeros"])):
        path, nonzeros = unpack(problem), int(problem["nonzeros"])
        [seconds] = median_seconds([read_with_pariss], path, nonzeros, repeats)
        peak = 1024 * int(subprocess.check_output([sys.executable, "-c", PEAK_SCRIPT, path]))
        print(f"| {problem['name']} | {nonzeros:,} | {1e9 * seconds / nonzeros:.0f} | {peak / nonzeros:.0f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="runs of which the median counts (default: 3)")
    repeats = parser.parse_args().repeats
    if not os.environ.get("PARISS_LP_DIR"):
        parser.error("set PARISS_LP_DIR to the folder of test problems")
    folder = Path(os.environ["PARISS_LP_DIR"])
    with open(folder / "index.csv") as index:
        problems = list(csv.DictReader(index))
    warnings.simplefilter("ignore", pariss.FileWarning)
    with tempfile.TemporaryDirectory() as scratch:

        def unpack(problem: dict[str, str]) -> Path:
            path = Path(scratch, "problem.mps")
            with bz2.open(folder / problem["file"]) as packed, open(path, "wb") as plain:
                shutil.copyfileobj(packed, plain)
            return path

        compare([problem for problem in problems if problem["tier"] in SPEED_SET], unpack, repeats)
        print()
        scale([p for p in problems if p["name"].startswith("pds-") and int(p["name"][4:]) >= 10], unpack, repeats)


if __name__ == "__main__":
    main()
