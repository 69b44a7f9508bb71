"""Quick methods that misbehave on purpose, and a source hash that a test can set."""

import operator
import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

from yardopt import SolverError, UnloadingPlan, check
from yardopt.bench import provenance
from yardopt.core import clock
from yardopt.problems import PROBLEMS

_warmed_in = set()


def one_by_one(instance, pause):
    tasks = [
        {"id": task.id, "crane": instance.cranes[0].id, "start": pause * turn}
        for turn, task in enumerate(instance.tasks, 1)
    ]
    return UnloadingPlan(tasks=tasks)


def _offer(instance, run, pause):
    plan = one_by_one(instance, pause)
    run.offer(check(instance, plan).objective or 0, lambda: plan)


def _mark(kind, pid):
    (Path(os.environ["RIGGED_MARKS"]) / f"{kind}-{pid}").touch()


def _start_child(code="pass"):
    child = subprocess.Popen([sys.executable, "-I", "-c", f"{code}; import time; time.sleep(60)"])
    _mark("child", child.pid)


def good(instance, run):
    run.details |= {"pid": os.getpid(), "warmed_here": os.getpid() in _warmed_in}
    _offer(instance, run, 1000)


def poor(instance, run):
    _offer(instance, run, 2000)


def boastful(instance, run):
    """Calls a poor plan optimal, which only another method's plan can refute."""
    poor(instance, run)
    run.prove(run.objective)


def self_refuting(instance, run):
    good(instance, run)
    run.prove(run.objective + 1)


def overlapping(instance, run):
    _offer(instance, run, 1)


def raising(instance, run):
    raise SolverError("the solver fell over")


def dying(instance, run):
    _start_child()
    os.kill(os.getpid(), signal.SIGKILL)


def hanging(instance, run):
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    _start_child("ballast = b'x' * (200 << 20)")
    time.sleep(60)


def compiling(instance, run):
    clock.pause()
    time.sleep(2.6)
    clock.resume()
    good(instance, run)


def noisy(instance, run):
    os.write(1, b"a solver's banner\n")
    good(instance, run)


def gated(instance, run):
    """Waits until the test lets it through."""
    _mark("gated", os.getpid())
    while not (Path(os.environ["RIGGED_MARKS"]) / "open").exists() and not run.should_stop():
        time.sleep(0.02)
    good(instance, run)


def _warm_up(options):
    if options.method == "slow_loading" and not _warmed_in:
        time.sleep(2.2)
    if options.method == "unloadable":
        os.kill(os.getpid(), signal.SIGKILL)
    _warmed_in.add(os.getpid())


def install(set_attribute=setattr, set_item=operator.setitem):
    rigged = (
        good,
        poor,
        boastful,
        self_refuting,
        overlapping,
        raising,
        dying,
        hanging,
        compiling,
        noisy,
        gated,
    )
    methods = {method.__name__: method for method in rigged} | {"slow_loading": good, "unloadable": good}
    set_item(PROBLEMS, "unloading", replace(PROBLEMS["unloading"], methods=methods, warm_up=_warm_up))
    set_attribute(provenance, "source_hash", lambda: os.environ.get("RIGGED_SOURCE", "first"))
