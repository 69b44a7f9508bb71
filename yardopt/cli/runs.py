"""What `bench` and `sweep` share: the progress of their runs, and the flag that discards saved ones."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from yardopt.cli.console import figure, printable, tell

if TYPE_CHECKING:
    from yardopt.bench.job import Row

Fresh = Annotated[bool, typer.Option("--fresh", help="Discard saved rows instead of resuming")]


@contextmanager
def showing_runs(
    name: str, total: int, label_of: Callable[["Row"], str], length: str = ""
) -> Iterator[dict[str, Any]]:
    """Yields the listeners for `run_suite`: a bar on a terminal, and elsewhere a line for each run."""
    from rich import progress
    from rich.console import Console

    on_terminal = sys.stderr.isatty()
    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True),
        # Drawing takes processor time from the runs.
        refresh_per_second=1,
        speed_estimate_period=3600,
        transient=True,
        disable=not on_terminal,
    )
    task = bar.add_task(printable(name), total=total)

    def on_start(saved: Sequence["Row"]) -> None:
        bar.reset(task, completed=len(saved))
        runs = f"{total} run{'s' * (total != 1)}{length}"
        tell(f"{name}: {runs}" + (f", {len(saved)} of them already saved" if saved else ""))

    def on_row(row: "Row", finished: int) -> None:
        bar.update(task, completed=finished)
        if row.error or not on_terminal:
            detail = row.error or f"{figure(row.objective)}, bound {figure(row.bound)}, {row.seconds:.2f} s"
            tell(f"[{finished}/{total}] {label_of(row)}: {row.status}, {detail}")

    with bar:
        yield {"on_start": on_start, "on_row": on_row}
