"""`yardopt bench`. The harness is imported only when the command runs."""

import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from yardopt.cli.console import figure, say, tell
from yardopt.cli.exits import INTERRUPTED, NO_VALID_PLAN
from yardopt.core.errors import InputError

if TYPE_CHECKING:
    from yardopt.bench.experiment import Experiment
    from yardopt.bench.job import Row


def bench(
    suites: Annotated[
        list[str], typer.Argument(metavar="SUITE...", help="A TOML file, or the name of one in benchmarks/")
    ],
    jobs: Annotated[
        int | None,
        typer.Option(
            min=1, max=4096, metavar="N", help="Runs at once; as many as the cores hold if left out"
        ),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler")
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Each suite writes to DIR/<suite>")] = Path(
        "out/bench"
    ),
    fresh: Annotated[bool, typer.Option("--fresh", help="Discard saved rows instead of resuming")] = False,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Shorten every longer limit, for a quick trial")
    ] = None,
) -> None:
    """Run benchmark suites, and write their tables and plots.

    Exits with 1 if a plan fails its second check or a bound exceeds a plan; a missed target is no failure.
    """
    from yardopt.bench.experiment import prepare
    from yardopt.bench.store import saved_rows
    from yardopt.bench.suite import find_suite

    # A fault in the last suite should not wait an hour to be found.
    experiments = [prepare(find_suite(name), time_limit) for name in suites]
    for name, count in Counter(experiment.name for experiment in experiments).items():
        if count > 1:
            raise InputError(f"{count} suites are named {name}, and would write to one folder")
    if not fresh:
        for experiment in experiments:
            saved_rows(out / experiment.name, experiment)

    failed = False
    try:
        for experiment in experiments:
            folder = out / experiment.name
            rows = _run(experiment, folder, at_once=jobs, scheduler=scheduler, fresh=fresh)
            failed |= _report(experiment, rows, folder)
    except KeyboardInterrupt:
        how = "without --fresh " if fresh else ""
        tell(f"Interrupted. Finished runs are saved in {out}; run the command again {how}to resume.")
        raise typer.Exit(INTERRUPTED) from None
    if failed:
        raise typer.Exit(NO_VALID_PLAN)


def _run(experiment: "Experiment", folder: Path, **settings: Any) -> list["Row"]:
    """Shows a progress bar on a terminal, and elsewhere a line for each run."""
    from rich import progress
    from rich.console import Console

    from yardopt.bench.running import run_suite

    total, on_terminal = len(experiment.jobs), sys.stderr.isatty()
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
    task = bar.add_task(experiment.name, total=total)

    def on_start(finished: int) -> None:
        bar.reset(task, completed=finished)
        tell(f"{experiment.name}: {total} runs" + (f", {finished} of them already saved" if finished else ""))

    def on_row(row: "Row", finished: int) -> None:
        bar.update(task, completed=finished)
        if row.error or not on_terminal:
            detail = row.error or f"{figure(row.objective)}, bound {figure(row.bound)}, {row.seconds:.2f} s"
            tell(f"[{finished}/{total}] {row.label}: {row.status}, {detail}")

    with bar:
        return run_suite(experiment, folder, on_start=on_start, on_row=on_row, **settings)


def _report(experiment: "Experiment", rows: list["Row"], folder: Path) -> bool:
    """True if the suite has failed."""
    from yardopt.bench.findings import findings_of
    from yardopt.bench.reports import write_reports
    from yardopt.bench.store import REPORTS
    from yardopt.bench.tables import page_tables

    findings = findings_of(experiment, rows)
    write_reports(findings, folder)
    say(experiment.suite.title)
    for table in page_tables(findings):
        for line in ("", table.title, *table.lines()):
            say(line)
    for line in ("", findings.verdict, f"Wrote {', '.join(REPORTS)} to {folder}", ""):
        say(line)
    return findings.failed
