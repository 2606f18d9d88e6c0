"""Project the time of a solve on more cores than this machine has, from its trace.

The solve runs with the intended number of threads on one core, so it makes the pivots and the
tasks that it would make on many. The spans of each iteration are then replayed on that many cores,
each as soon as its inputs and a core are ready. An iteration that gains nothing stays on one.
Traffic between caches is not modelled, and all work outside the iterations counts as serial.
"""

import heapq
import itertools
from collections import defaultdict
from collections.abc import Sequence

from solvers import cold_model

# What each parallel operation of an iteration waits for. Any other operation waits for everything.
WAITS_FOR = {
    "BTRAN": (),
    "PRICE": ("BTRAN",),
    "CHUZC": ("PRICE", "UPDATE_MI"),
    "UPDATE_MI": ("CHUZC",),
    "FTRAN": ("CHUZC",),
    "FTRAN_BFRT": ("CHUZC",),
    "FTRAN_DSE": ("CHUZC",),
}
# Half of a measured hand-over between pinned threads and back, charged to each parallel task.
HAND_OVER = 0.55e-6


def critical_path(spans: Sequence, cores: int) -> float:
    """Return the seconds that the parallel spans of one iteration take on so many cores."""
    free = [0.0] * cores
    finished: defaultdict[str, float] = defaultdict(float)
    candidates = sum(span.operation == "BTRAN" for span in spans)
    for k, span in enumerate(spans):
        operation = span.operation
        inputs = WAITS_FOR[operation]
        if operation == "FTRAN_DSE" and candidates == 1:
            inputs = ("BTRAN",)  # a lone candidate is the pivotal row from the start
        elif operation == "CHUZC":
            following = next((s.operation for s in spans[k + 1 : k + 3] if s.operation != "FTRAN_DSE"), None)
            if following not in ("PRICE", "CHUZC"):
                inputs += ("CHUZC",)  # the choice itself, after the scans of all slices
        end = max([free[0], *(finished[name] for name in inputs)]) + span.end - span.start + HAND_OVER
        heapq.heapreplace(free, end)
        finished[operation] = max(finished[operation], end)
    return max(free)


def length(spans: Sequence) -> float:
    return sum(span.end - span.start for span in spans)


def projected_share(path: str, cores: int, **options: object) -> float:
    """Trace a solve in a process that has one core, and return the share of its time that is left on `cores`."""
    result = cold_model(path).solve(threads=cores, trace=True, **options)
    spans = list(itertools.dropwhile(lambda span: span.operation not in WAITS_FOR, result.trace))
    if not spans:
        return 1.0
    before, saved, after = spans[0].start, 0.0, 0.0
    for name in ("postsolve", "certify"):
        after += result.stats["operations"].get(name, {"seconds": 0.0})["seconds"]
    spans = [span for span in spans if span.operation not in ("postsolve", "certify")]
    if result.stats["method"] == "dual":  # INVERT has a core to itself
        saved, cores = length([span for span in spans if span.operation == "INVERT"]), cores - 1
    # The update of the values for the bound flips lies between the solves, and holds none of them up.
    steps = (span for span in spans if span.operation != "UPDATE")
    for parallel, group in itertools.groupby(steps, lambda span: span.operation in WAITS_FOR):
        if parallel:
            iteration = list(group)
            saved += max(0.0, length(iteration) - critical_path(iteration, cores))
    # A trace is cut off at a fixed length; later iterations are taken to shrink as the traced ones do.
    iterating = 1 - (before + after) / result.stats["seconds"]
    return 1 - iterating * saved / length(spans)
