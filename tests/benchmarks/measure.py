"""Times a call in a child process, races it against peers or the release, and words the result."""

import gc
import io
import math
import multiprocessing
import operator
import os
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

from shared_data import ROOT

RELEASE, TURNS = "a68e494", 3
LIMIT = 30  # processor seconds for one call
MOST_CALLS, ENOUGH = 15, 0.5  # repeat a call this often, or until it has had this many seconds


class Disagreement(Exception):
    """A peer's answer is not ours, or a call failed."""


class Row(NamedTuple):
    work: str
    against: str
    pathbook: str
    peer: str
    target: str
    measured: str
    result: str


class Timing(NamedTuple):
    seconds: float  # a lower bound if the call was stopped, and ∞ if it crashed
    answer: Any = None
    finished: bool = False


class Race(NamedTuple):
    """One instance: our time, and that of the fastest peer."""

    ours: float
    theirs: float
    winner: str | None  # None if no peer finished, which makes ``theirs`` a lower bound
    notes: list[str]


def timed(call, limit=LIMIT):
    """The least time of several calls, in a forked child so that a crash or a hang is survived."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_repeat, args=(call, limit, sender))
    sys.stdout.flush()
    start, timing = time.perf_counter(), None
    child.start()
    sender.close()
    try:
        while receiver.poll(10 * limit + 10):  # the child's own timer misses one that only waits
            timing = receiver.recv()
    except EOFError:
        child.join()
    finally:
        child.kill()
        child.join()
        receiver.close()
    if child.exitcode == 1:
        raise Disagreement("A call raised the error that is printed above.")
    if timing is None and child.exitcode == -signal.SIGPROF:
        return Timing(min(limit, time.perf_counter() - start))
    return timing or Timing(math.inf)


def _repeat(call, limit, sender):
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # some peers print
    gc.freeze()  # or a collection would charge the call for walking through the instances
    best, spent = math.inf, 0.0
    for calls in range(1, MOST_CALLS + 1):
        signal.setitimer(signal.ITIMER_PROF, limit)  # its signal ends the process, even inside C++
        clock, processor = time.perf_counter(), _processor()
        answer = call()
        # Processor time leaves out other programs; the clock gives credit for a second thread.
        seconds = min(time.perf_counter() - clock, _processor() - processor)
        signal.setitimer(signal.ITIMER_PROF, 0)
        best, spent = min(best, seconds), spent + seconds
        sender.send(Timing(best, answer, finished=True))
        if spent > (ENOUGH if calls > 1 else 4 * ENOUGH):
            return


def _processor():
    """`time.process_time` would move only in whole ticks while the timer is set."""
    return sum(resource.getrusage(resource.RUSAGE_SELF)[:2])


def race(instance, ours, peers, same=operator.eq):
    """Time ``ours`` and each of ``{name: call}``. A peer is stopped once it cannot be fastest."""
    if not (mine := timed(ours)).finished:
        raise Disagreement(f"Pathbook gave no answer on {instance}.")
    fastest, winner, notes = math.inf, None, []
    for name, call in peers.items():
        timing = timed(call, min(LIMIT, fastest + 0.5))
        if timing.finished and not same(mine.answer, timing.answer):
            raise Disagreement(f"On {instance}, {name} gave {timing.answer}, not {mine.answer}.")
        if timing.seconds == math.inf:
            notes.append(f"{name} crashed on {instance}, and is left out there.")
        if timing.seconds < fastest or (timing.finished and not winner):
            fastest, winner = timing.seconds, name if timing.finished else winner
    if not winner and fastest < math.inf:
        notes.append(f"No peer finished {instance} in {LIMIT} s, so that answer is unchecked.")
    return Race(mine.seconds, fastest, winner, notes)


def compared(work, against, races, target=None):
    """A row with the median of the instances' ratios, and then the races' notes."""
    if counted := [r for r in races if r.theirs < math.inf]:
        ratios = [r.theirs / r.ours for r in counted]
        ratio, over = statistics.median(ratios), "" if all(r.winner for r in counted) else "≥ "
        spread = f" ({times(min(ratios))} to {times(max(ratios))})" if len(ratios) > 1 else ""
        winners = sorted({r.winner for r in counted if r.winner} - {against})
        yield Row(
            work,
            f"{against}: {'; '.join(winners)}" if winners else against,
            duration(statistics.median(r.ours for r in counted)),
            over + duration(statistics.median(r.theirs for r in counted)),
            f"{target}×" if target else "none",
            over + times(ratio) + spread,
            verdict(ratio >= target) if target else "",
        )
    for r in races:
        yield from r.notes


def released(problem):
    """The problem's package as it was at the release, or None if git's history lacks it."""
    command = ["git", "archive", "--format=zip", RELEASE, "lib"]
    try:
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return None

    def unload():
        names = [name for name in sys.modules if name.partition(".")[0] == "pathbook"]
        return {name: sys.modules.pop(name) for name in names}

    today = unload()
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        sys.path.insert(0, lib := os.path.join(folder, "lib"))
        try:
            package = import_module(f"pathbook.{problem}")
        finally:
            sys.path.remove(lib)
            unload()
            sys.modules.update(today)
    if not package.__file__.startswith(lib):
        raise Disagreement(f"The release's {problem} was shadowed by {package.__file__}.")
    return package


def since_release(problem, works, answer, same=operator.eq):
    """A row for each of ``{work: instances}``: the default `solve`, now and at the release."""
    now, then = import_module(f"pathbook.{problem}"), released(problem)
    if not then:
        yield f"Skipped the release: there is no git history here that holds {RELEASE}."
        return

    def solve(package, instance):
        return answer(package.solve(*instance))

    for work, instances in works.items():
        found = []
        for number, instance in enumerate(instances):
            ours, peer = partial(solve, now, instance), {RELEASE: partial(solve, then, instance)}
            # The sides are close, so they take turns: a slow spell must not fall on one alone.
            turns = [race(f"{work}, instance {number}", ours, peer, same) for _ in range(TURNS)]
            best = {side: min(getattr(r, side) for r in turns) for side in ("ours", "theirs")}
            found.append(turns[0]._replace(**best))
        yield from compared(work, RELEASE, found, 1)


def verdict(met):
    return "met" if met else "MISS"


def times(ratio):
    """Rounded down, so that a miss never reads as the target."""
    places = 0 if ratio >= 10 else 1 if ratio >= 1 else 2
    return f"{math.floor(ratio * 10**places) / 10**places:.{places}f}×"


def duration(seconds):
    if seconds >= 1:
        return f"{seconds:.1f} s"
    return f"{1000 * seconds:.{0 if seconds >= 0.01 else 1}f} ms"
