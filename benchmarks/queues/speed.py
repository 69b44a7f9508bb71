"""One evaluation of a week by the compiled evaluator, against plain Python."""

import math
import statistics
import time
from collections.abc import Callable
from functools import partial

import numpy as np

import yardopt
from benchmarks.publishing import parser_for, publish, table
from benchmarks.queues import plain
from benchmarks.queues.examples import example
from yardopt import AppointmentsInstance, AppointmentsPlan
from yardopt.problems.appointments.arrivals import fill_inflow
from yardopt.problems.appointments.erlang import tables_of
from yardopt.problems.appointments.evaluator import new_lines, total_waiting
from yardopt.problems.appointments.incumbent import arrays_of
from yardopt.problems.appointments.terminal import to_terminal

TARGET = 200
EXAMPLES = ("ma-2022-40-35", "ma-2022-40-20")
_COMPILED, _COMPILED_CALLS = "compiled", 200

_METHOD = """\
## Method

- One evaluation runs the queues of the example plan through 5,040 intervals at the gate and 19 blocks,
  and on until they are empty. Arrivals, crane positions and tables are made beforehand, for every
  version.
- `same tables` is the compiled evaluator's algorithm in plain Python, so its ratio is what compiling
  gives.
- `equation` solves each step's equation by Newton's method from the step before, to the tables' eight
  digits. Its ratio is what compiling and the tables give together.
- Both use lists and floats, and take a short cut at an empty block, which the compiled evaluator does
  not.
- The versions take turns in one process, for {rounds} rounds. Times are the thread's processor time, and
  the compiled one is a mean of {calls} calls from Python. The table has medians, and the range of the
  rounds' ratios.
- Every version's result equals the checker's to within 1e-6 relative, or the run fails."""


def evaluators(instance: AppointmentsInstance, plan: AppointmentsPlan) -> dict[str, Callable[[], float]]:
    terminal, week = to_terminal(instance), plain.week_of(instance, plan)
    windows, paths = arrays_of(instance, terminal, plan)
    inflow = np.zeros((len(instance.blocks) + 1, instance.periods))
    fill_inflow(terminal, windows, inflow)
    tables = tables_of(instance, instance.interval_minutes / 60)
    return {
        _COMPILED: partial(total_waiting, terminal, tables, inflow, paths, new_lines(terminal)),
        "same tables": partial(plain.by_tables, week),
        "equation": partial(plain.by_equation, week),
    }


def _seconds(evaluate: Callable[[], float], calls: int) -> float:
    began = time.thread_time()
    for _ in range(calls):
        evaluate()
    return (time.thread_time() - began) / calls


def _rows(name: str, rounds: int) -> list[list[str]]:
    instance, plan = example(name)
    versions, checked = evaluators(instance, plan), yardopt.check(instance, plan).objective
    for version, evaluate in versions.items():
        if checked is None or not math.isclose(evaluate(), checked, rel_tol=1e-6):
            raise SystemExit(f"{name}: {version} gives {evaluate()}, but the checker gives {checked}")
    times: dict[str, list[float]] = {version: [] for version in versions}
    for _ in range(rounds):
        for version, evaluate in versions.items():
            times[version].append(_seconds(evaluate, _COMPILED_CALLS if version == _COMPILED else 1))
    compiled, rows = times.pop(_COMPILED), []
    for version, seconds in times.items():
        ratios = np.divide(seconds, compiled)
        ratio = statistics.median(ratios)
        milliseconds = [f"{1000 * statistics.median(own):.3g} ms" for own in (seconds, compiled)]
        spread = f"{ratios.min():.0f} to {ratios.max():.0f}"
        rows.append(
            [name, version, *milliseconds, f"{ratio:.0f}×", spread, "met" if ratio >= TARGET else "missed"]
        )
    return rows


def main() -> None:
    parser = parser_for(__doc__, "queue-speed")
    parser.add_argument("--rounds", type=int, default=15)
    options = parser.parse_args()
    header = ["Instance", "Plain Python", "Its time", "Compiled", "Ratio", "Range", f"Target ≥ {TARGET}×"]
    rows = [row for name in EXAMPLES for row in _rows(name, options.rounds)]
    method = _METHOD.format(rounds=options.rounds, calls=_COMPILED_CALLS)
    command = f"python -m benchmarks.queues.speed --rounds {options.rounds}"
    publish(options.out, command, ["# The speed of the queue evaluator", table(header, rows), method])


if __name__ == "__main__":
    main()
