"""Whether every method keeps a short time limit at the largest sizes that are allowed."""

import time
from contextlib import suppress
from typing import Any

import yardopt
from benchmarks.publishing import parser_for, publish, table, verdict
from yardopt.core.errors import ModelTooLargeError
from yardopt.core.options import Options
from yardopt.core.records import Instance
from yardopt.problems import PROBLEMS

SHAPES: list[tuple[str, dict[str, Any]]] = [
    ("unloading", {"tasks": 50_000, "bays": 2000, "cranes": 100, "trucks": 400}),
    ("loading", {"containers": 50_000, "yard_cranes": 100, "quay_cranes": 100, "trucks": 1000}),
    ("relay", {"tasks": 50_000, "blocks": 1000}),
    ("appointments", {"vessels": 5000, "blocks": 500}),
    ("appointments", {"vessels": 50_000, "blocks": 500, "load": 0.05}),
    ("pickup", {"trucks": 50_000, "bays": 5000, "cranes": 100, "max_stay": 0}),
    (
        "pickup",
        {"trucks": 50_000, "bays": 3000, "stacks": 10, "tiers": 10, "containers": 250_000, "max_stay": 0},
    ),
]

_METHOD = """\
## Method

- Times are wall time around `solve`, measured once, with libraries and kernels loaded.
- Every method runs, except the exact ones that refuse such a size at once.
- However short the limit, a run makes a first plan and bound, and builds and checks that plan."""


def seconds_by_method(instance: Instance, limit: float) -> dict[str, float]:
    problem, seconds = PROBLEMS[instance.problem], {}
    for method in problem.methods:
        if problem.warm_up:
            problem.warm_up(Options(method=method))
        began = time.perf_counter()
        with suppress(ModelTooLargeError):
            yardopt.solve(instance, method, time_limit=limit)
            seconds[method] = time.perf_counter() - began
    return seconds


def row_of(problem: str, settings: dict[str, Any], limit: float) -> list[str]:
    seconds = seconds_by_method(yardopt.generate(problem, **settings), limit)
    slowest, allowed = max(seconds, key=seconds.__getitem__), 1.1 * limit + 1
    return [
        problem,
        ", ".join(f"{name} {value:,}" for name, value in settings.items()),
        f"{seconds['auto']:.1f} s",
        f"{slowest}, {seconds[slowest]:.1f} s",
        f"{sum(time <= allowed for time in seconds.values())} of {len(seconds)}",
        verdict(seconds[slowest], allowed),
    ]


def main() -> None:
    parser = parser_for(__doc__, "deadlines")
    parser.add_argument("--time-limit", type=float, default=1)
    options = parser.parse_args()
    limit = options.time_limit
    header = [
        "Problem",
        "Size",
        "`auto`",
        "Slowest",
        "In time",
        f"Limit {limit:g} s, so ≤ {1.1 * limit + 1:g} s",
    ]
    rows = [row_of(problem, settings, limit) for problem, settings in SHAPES]
    sections = ["# Short time limits at the largest sizes", table(header, rows), _METHOD]
    publish(options.out, f"python -m benchmarks.deadlines --time-limit {limit:g}", sections)


if __name__ == "__main__":
    main()
