"""Project the time of a solve on more cores than this machine has, from its trace.

The solve runs with the intended number of threads on one core, so it makes the pivots and the
tasks that it would make on many. Its spans are then replayed on that many cores, each as soon as
its inputs and a core are ready. Traffic between caches is not modelled, so the result is optimistic.
"""

import heapq
import time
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


def critical_path(spans: Sequence, cores: int, invert_aside: bool) -> float:
    """Return the seconds that the spans take on so many cores. Time outside any span is serial.

    With `invert_aside`, INVERT has one of the cores to itself and holds nothing up.
    """
    free, aside = [0.0] * (cores - invert_aside), 0.0
    finished: defaultdict[str, float] = defaultdict(float)
    barrier, outside, covered, candidates = 0.0, 0.0, spans[0].start, 0
    for k, span in enumerate(spans):
        outside += max(0.0, span.start - covered)
        covered = max(covered, span.end)
        operation, seconds = span.operation, span.end - span.start
        if operation == "INVERT" and invert_aside:
            aside += seconds
            continue
        if operation not in WAITS_FOR:
            barrier, candidates = max(free) + seconds, 0
            free = [barrier] * cores
            continue
        candidates += operation == "BTRAN"
        inputs = WAITS_FOR[operation]
        if operation == "FTRAN_DSE" and candidates == 1:
            inputs = ("BTRAN",)  # a lone candidate is the pivotal row from the start
        elif operation == "CHUZC":
            following = next((s.operation for s in spans[k + 1 : k + 3] if s.operation != "FTRAN_DSE"), None)
            if following not in ("PRICE", "CHUZC"):
                inputs += ("CHUZC",)  # the choice itself, after the scans of all slices
        end = max(barrier, free[0], *(finished[name] for name in inputs)) + seconds + HAND_OVER
        heapq.heapreplace(free, end)
        finished[operation] = max(finished[operation], end)
    return max(max(free) + outside, aside)


def projected_seconds(path: str, cores: int, **options: object) -> float:
    """Solve a file with a trace, in a process that has one core, and project the time on `cores`."""
    model = cold_model(path)
    start = time.perf_counter()
    result = model.solve(threads=cores, trace=True, **options)
    seconds = time.perf_counter() - start
    spans = result.trace or []
    parallel = [k for k, span in enumerate(spans) if span.operation in WAITS_FOR]
    if not parallel:
        return seconds
    spans = spans[parallel[0] : parallel[-1] + 1]
    invert_aside = result.stats["method"] == "dual"
    share = critical_path(spans, cores, invert_aside) / (max(span.end for span in spans) - spans[0].start)
    # A trace is cut off at a fixed length; later iterations are taken to shrink as the traced ones do.
    operations = result.stats["operations"]
    serial = spans[0].start + sum(
        operations[name]["seconds"] for name in ("postsolve", "certify") if name in operations
    )
    return serial + min(share, 1.0) * (seconds - serial)
