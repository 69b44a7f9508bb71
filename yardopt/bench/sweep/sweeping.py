"""Running a sweep on the harness."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal

from yardopt.bench.job import Row
from yardopt.bench.sweep.outcome import Sweep, SweepInterrupted
from yardopt.bench.sweep.points import points_of
from yardopt.bench.sweep.study import Study, prepare
from yardopt.bench.sweep.values import Vary
from yardopt.core.files import PathLike
from yardopt.core.records import Instance


def sweep(
    instance: Instance,
    vary: Vary,
    method: str = "auto",
    *,
    formulation: Literal["paper", "tight"] = "tight",
    time_limit: float = 10.0,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    warm_start: bool = True,
    big_m: str | float = "derived",
    symmetry_cut: bool = True,
    jobs: int | None = None,
    store: PathLike | None = None,
) -> Sweep:
    """Solve an instance at each value of one setting, and say how much of it is enough.

    `vary` is text such as "trucks=4..16", "gate.lanes=2,4,8" or "truck_weight=0..1:0.25", or a mapping such
    as {"cranes": range(1, 5)}, where None means no limit. The options are those of `solve`, and hold for each
    value. `jobs` values run at once, each in its own process, and share the cores unless `threads` is given.

    No file is written unless `store` names a folder. Runs are then saved there as they finish, and used again
    while their instance, the options and the code are the same.

    Raises `InputError` for bad input, before any solve, and `SweepInterrupted` after Ctrl-C. A value without
    a plan is a point that says why.
    """
    study = prepare(
        instance,
        vary,
        jobs,
        method=method,
        formulation=formulation,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        threads=threads,
        warm_start=warm_start,
        big_m=big_m,
        symmetry_cut=symmetry_cut,
    )
    return conduct(study, None if store is None else Path(store))


def conduct(
    study: Study,
    folder: Path | None,
    *,
    fresh: bool = False,
    on_start: Callable[[Sequence[Row]], None] = lambda saved: None,
    on_row: Callable[[Row, int], None] = lambda row, finished: None,
) -> Sweep:
    # Here, so that importing the package does not wait for the process pool's libraries.
    from yardopt.bench.running import run_suite

    rows: Sequence[Row] = []

    def started(growing: Sequence[Row]) -> None:
        nonlocal rows
        rows = growing
        on_start(rows)

    try:
        run_suite(
            study, folder, at_once=study.at_once, fresh=fresh, salvage=True, on_start=started, on_row=on_row
        )
        return _outcome(study, rows)
    except KeyboardInterrupt:
        raise SweepInterrupted(_outcome(study, rows) if rows else None) from None


def _outcome(study: Study, rows: Sequence[Row]) -> Sweep:
    finished = {row.instance for row in rows}
    unfinished = [value for name, value in study.values.items() if name not in finished]
    return Sweep(study.instance, study.setting, points_of(study, rows), study.options, unfinished)
