"""Long native calls that Ctrl-C can stop and that report to Python (see capi/job.go)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from pariss._native import Handle, check, native
from pariss._record import take_record

_REPORTED, _FINISHED = 1, 2

# Python runs signal handlers only between two waits, so this is how late Ctrl-C can be noticed.
_WAIT_SECONDS = 0.02
# How long an exception is held back for a cancelled job to end. After that, the
# job ends in the background, and the next use of its model waits for it.
_GRACE_SECONDS = 0.1


def run_job(start: Callable[[int], int], on_report: Callable[[list[Any]], object] | None = None) -> int:
    """Run ``start(job)``, a native call that takes a job, and return the handle of its outcome.

    `on_report` gets the fields of each report on this thread, while the job
    waits, and stops it by returning true. Any exception cancels the job.
    """
    job = Handle(native.JobNew())
    try:
        return check(start(job.number)) or _follow(job, on_report)
    except BaseException:
        if job.alive:
            native.JobCancel(job.number)
            native.JobWait(job.number, _GRACE_SECONDS)
        raise
    finally:
        job.free()


def _follow(job: Handle, on_report: Callable[[list[Any]], object] | None) -> int:
    while job.alive:
        state = check(native.JobWait(job.number, _WAIT_SECONDS))
        if state == _FINISHED:
            return check(native.JobOutcome(job.number))
        if state == _REPORTED:
            stop = on_report is not None and bool(on_report(take_record(native.JobReport(job.number))))
            if job.alive:
                check(native.JobResume(job.number, stop))
    raise RuntimeError("this call was started before fork() and goes on only in the parent process")
