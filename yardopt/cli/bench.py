"""`yardopt bench`. The harness is imported only when the command runs."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from yardopt.cli.console import say, tell
from yardopt.cli.exits import INTERRUPTED, NO_VALID_PLAN
from yardopt.cli.runs import Fresh, showing_runs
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
    fresh: Fresh = False,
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
    from yardopt.bench.running import run_suite

    with showing_runs(experiment.name, len(experiment.jobs), lambda row: row.label) as listeners:
        return run_suite(experiment, folder, **listeners, **settings)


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
