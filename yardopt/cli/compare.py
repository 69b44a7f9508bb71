"""`yardopt compare`."""

from typing import Annotated, Any

import typer

import yardopt
from yardopt.api.comparing import comparison_row, may_refuse, method_names, row_of
from yardopt.cli import flags
from yardopt.cli.console import figure, percent, progress_line, say
from yardopt.cli.exits import NO_VALID_PLAN
from yardopt.cli.sources import InstanceSource, reading_tables

_LINE = "{:<{width}} {:<11} {:>14} {:>14} {:>8} {:>8}"


@reading_tables
def compare(
    source: InstanceSource,
    methods: Annotated[
        str | None, typer.Option(metavar="A,B,C", help="Methods to run in turn; all if left out")
    ] = None,
    time_limit: flags.TimeLimit = 10,
    iterations: flags.Iterations = None,
    seed: flags.Seed = 0,
    threads: flags.Threads = None,
    formulation: flags.Formulation = "tight",
    warm_start: flags.WarmStart = True,
    big_m: flags.BigM = "derived",
    symmetry_cut: flags.SymmetryCut = True,
) -> None:
    """Run several methods on an instance, and print one table."""
    instance = source.instance()
    options = {
        "time_limit": time_limit,
        "iterations": iterations,
        "seed": seed,
        "threads": threads,
        "formulation": formulation,
        "warm_start": warm_start,
        "big_m": big_m,
        "symmetry_cut": symmetry_cut,
    }
    rows: list[dict[str, Any]] = []
    names = method_names(instance, methods)
    width = max(8, *map(len, names))
    try:
        for method in names:
            with progress_line(method, time_limit) as on_progress:
                row = comparison_row(
                    instance, method, may_refuse(methods, rows), on_progress=on_progress, **options
                )
            _add(row, rows, width)
    except yardopt.Interrupted as interruption:
        _add(row_of(interruption.result), rows, width)
        raise
    finally:
        _say_notes(rows)
    if all(row["objective"] is None for row in rows):
        raise typer.Exit(NO_VALID_PLAN)


def _say_notes(rows: list[dict[str, Any]]) -> None:
    """Why no plan exists is a fact of the instance, so it is said once."""
    said = set()
    for row in rows:
        line = f"{'infeasible' if row['status'] == 'infeasible' else row['method']}: {row['note']}"
        if row["note"] and line not in said:
            said.add(line)
            say(line)


def _add(row: dict[str, Any], rows: list[dict[str, Any]], width: int) -> None:
    """Each row is printed as its run ends, since a whole table can take minutes."""
    if not rows:
        say(_LINE.format("method", "status", "objective", "bound", "gap", "seconds", width=width))
    rows.append(row)
    seconds = "-" if row["seconds"] is None else f"{row['seconds']:.2f}"
    figures = figure(row["objective"]), figure(row["bound"]), percent(row["gap"]), seconds
    say(_LINE.format(row["method"], row["status"], *figures, width=width))
