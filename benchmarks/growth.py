"""How reading, checking and reporting grow from a problem's usual size to 10 and 100 times that."""

import math
import multiprocessing
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import psutil

import yardopt
from benchmarks.publishing import parser_for, publish, table, verdict

FACTORS = (1, 10, 100)
MOST_EXPONENT, MOST_MEGABYTES = 1.2, 1000
# The generator's settings at each factor. Machines grow too, as far as a terminal's do.
SIZES: dict[str, list[dict[str, int]]] = {
    "unloading": [{"tasks": 300 * factor, "bays": 24, "cranes": 6, "trucks": 24} for factor in FACTORS],
    "loading": [
        {"containers": 80 * factor, "trucks": trucks, "yard_bays": 10 * factor, "vessel_bays": 10 * factor}
        for factor, trucks in zip(FACTORS, (5, 20, 20), strict=True)
    ],
    "relay": [{"tasks": 453 * factor, "blocks": blocks} for factor, blocks in ((1, 8), (10, 80), (100, 500))],
    "appointments": [
        {"vessels": 40 * factor, "blocks": blocks} for factor, blocks in ((1, 19), (10, 100), (100, 500))
    ],
    "pickup": [
        {"trucks": 260 * factor, "bays": bays, "cranes": cranes, "max_stay": 0}
        for factor, bays, cranes in ((1, 100, 2), (10, 400, 6), (100, 4000, 6))
    ],
}
_MEMORY = "peak memory"

_METHOD = """\
## Method

- Each size is generated with seed 0, and planned by `search` in one second, in a process of its own.
- Times are processor time, the least of {rounds} rounds. Libraries are loaded by then.
- The exponent is that of the step from 10× to 100×, where fixed costs matter least: 1 is linear.
- Memory is the peak of the whole process, the search and all rounds included."""


def measure(problem: str, settings: dict[str, int], rounds: int) -> dict[str, float]:
    """Seconds for each step, and megabytes."""
    peak, done = [0.0], threading.Event()

    def watch() -> None:
        while not done.wait(0.02):
            peak[0] = max(peak[0], psutil.Process().memory_info().rss / 2**20)

    threading.Thread(target=watch, daemon=True).start()
    instance = yardopt.generate(problem, **settings)
    result = yardopt.solve(instance, "search", time_limit=1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for ending in ("json", "xlsx"):
            yardopt.write(instance, folder / f"day.{ending}")
        steps: dict[str, Callable[[], Any]] = {
            "read JSON": lambda: yardopt.read(folder / "day.json"),
            "read XLSX": lambda: yardopt.read(folder / "day.xlsx"),
            "check": lambda: yardopt.check(instance, result),
            "write the work list": lambda: yardopt.write_report(instance, result, folder / "work.csv"),
            "read the work list": lambda: yardopt.read_plan(folder / "work.csv", instance),
            "write the page": lambda: yardopt.write_report(instance, result, folder / "plan.html"),
        }
        seconds = {step: min(_seconds(work) for _ in range(rounds)) for step, work in steps.items()}
    done.set()
    return seconds | {_MEMORY: peak[0]}


def _seconds(work: Callable[[], Any]) -> float:
    began = time.thread_time()
    work()
    return time.thread_time() - began


def rows_of(problem: str, measured: list[dict[str, float]]) -> list[list[str]]:
    rows = []
    for step in measured[0]:
        values = [figures[step] for figures in measured]
        if step == _MEMORY:
            cells = [f"{value:.0f} MB" for value in values] + ["", verdict(max(values), MOST_MEGABYTES)]
        else:
            exponent = math.log(values[-1] / values[-2], FACTORS[-1] / FACTORS[-2])
            cells = [f"{value:.2g} s" for value in values]
            cells += [f"{exponent:.2f}", verdict(exponent, MOST_EXPONENT)]
        rows.append([problem, step, *cells])
    return rows


def main() -> None:
    parser = parser_for(__doc__, "growth")
    parser.add_argument("--rounds", type=int, default=2)
    parser.add_argument("--problems", nargs="+", choices=list(SIZES), default=list(SIZES))
    options = parser.parse_args()
    rows = []
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        for problem in options.problems:
            measured = [
                pool.submit(measure, problem, size, options.rounds).result() for size in SIZES[problem]
            ]
            rows += rows_of(problem, measured)
    targets = f"Exponent ≤ {MOST_EXPONENT}, memory ≤ {MOST_MEGABYTES:,} MB"
    header = ["Problem", "Step", *(f"{factor}×" for factor in FACTORS), "Exponent", targets]
    sizes = [
        [
            problem,
            *(", ".join(f"{name} {value:,}" for name, value in size.items()) for size in SIZES[problem]),
        ]
        for problem in options.problems
    ]
    sections = [
        "# Growth of reading, checking and reporting",
        table(header, rows),
        _METHOD.format(rounds=options.rounds),
        table(["Problem", *(f"{factor}×" for factor in FACTORS)], sizes),
    ]
    publish(options.out, f"python -m benchmarks.growth --rounds {options.rounds}", sections)


if __name__ == "__main__":
    main()
