"""`yardopt sweep`."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from yardopt.bench.job import WRONG
from yardopt.bench.sweep.outcome import ENDINGS, Sweep, SweepInterrupted
from yardopt.bench.sweep.study import Study, prepare
from yardopt.bench.sweep.sweeping import conduct
from yardopt.cli import flags
from yardopt.cli.console import described, say, tell
from yardopt.cli.exits import INTERRUPTED, NO_VALID_PLAN
from yardopt.cli.outputs import require_output
from yardopt.cli.runs import Fresh, showing_runs
from yardopt.cli.sources import InstanceSource, Source, reading_tables
from yardopt.core.errors import InputError
from yardopt.core.files import is_folder

_DEFAULT_FOLDER = "out/sweep/"
_ENDINGS_IN_A_FOLDER = (".csv", ".png", ".html")
_LONGEST_NAME = 60


@reading_tables
def sweep(
    source: InstanceSource,
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="FIELD=FROM..TO",
            help="Such as trucks=4..16, cranes=1..4, gate.lanes=2,4,8 or truck_weight=0..1:0.25",
        ),
    ],
    out: Annotated[
        list[str] | None,
        typer.Option(
            metavar="DIR|FILE",
            help=f"A folder, or a file: {', '.join(ENDINGS)}. May be repeated  [default: {_DEFAULT_FOLDER}]",
        ),
    ] = None,
    method: Annotated[str, typer.Option(metavar="NAME", help="As for solve")] = "auto",
    time_limit: flags.TimeLimit = 10,
    iterations: flags.Iterations = None,
    seed: flags.Seed = 0,
    threads: flags.Threads = None,
    jobs: Annotated[
        int | None,
        typer.Option(min=1, max=4096, metavar="N", help="Runs at once, which share the cores"),
    ] = None,
    fresh: Fresh = False,
    formulation: flags.Formulation = "tight",
    warm_start: flags.WarmStart = True,
    big_m: flags.BigM = "derived",
    symmetry_cut: flags.SymmetryCut = True,
) -> None:
    """How many do I need? Solve at each value of a setting, for a table and a plot.

    The time limit is for each value. Runs are saved as they finish, so the same command resumes.
    """
    if len(vary) > 1:
        raise InputError(f"--vary is given {len(vary)} times, but a sweep varies one setting")
    instance = source.instance()
    study = prepare(
        instance,
        vary[0],
        jobs,
        method=method,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        threads=threads,
        formulation=formulation,
        warm_start=warm_start,
        big_m=big_m,
        symmetry_cut=symmetry_cut,
    )
    files = _files(out or [_DEFAULT_FOLDER], study, source)
    store = files[0].with_suffix(".runs")
    try:
        outcome = _run(study, store, fresh)
    except SweepInterrupted as interruption:
        if interruption.sweep is not None:
            _report(interruption.sweep, files)
        how = "without --fresh " if fresh else ""
        tell(f"Interrupted. Finished runs are saved in {store}; run the command again {how}to resume.")
        raise typer.Exit(INTERRUPTED) from None
    _report(outcome, files)
    points = outcome.points
    if all(point.plan is None for point in points) or any(point.status == WRONG for point in points):
        raise typer.Exit(NO_VALID_PLAN)


def _files(targets: Sequence[str], study: Study, source: Source) -> list[Path]:
    """The files to write, each known to be writable. A folder is made if need be."""
    name = re.sub(r"[^\w-]+", "-", Path(source.path).absolute().stem)[:_LONGEST_NAME].strip("-")
    stem = f"{name or 'sweep'}-{study.setting.name.replace('.', '-')}"
    files = []
    for target in targets:
        if not target:
            raise InputError("--out needs the name of a folder or a file")
        if _means_a_folder(target):
            _make_folder(target)
            files += [Path(target, stem + ending) for ending in _ENDINGS_IN_A_FOLDER]
        elif Path(target).suffix.lower() in ENDINGS:
            files.append(Path(target))
        else:
            raise InputError(f"{target}: --out should end in {', '.join(ENDINGS)}, or in / for a folder")
    for file in files:
        require_output("--out", str(file), ENDINGS, source.files)
    return list(dict.fromkeys(files))


def _means_a_folder(target: str) -> bool:
    return target.endswith(("/", os.sep)) or not Path(target).suffix or is_folder(target)


def _make_folder(target: str) -> None:
    try:
        Path(target).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{target}: cannot make this folder: {error.strerror}; use --out") from None


def _run(study: Study, store: Path, fresh: bool) -> Sweep:
    limit = f" of up to {study.options['time_limit']:g} s"
    with showing_runs(study.setting.name, len(study.jobs), lambda row: row.instance, limit) as listeners:
        return conduct(study, store, fresh=fresh, **listeners)


def _report(outcome: Sweep, files: Sequence[Path]) -> None:
    for line in (described(outcome.instance), "", *outcome.lines(), ""):
        say(line)
    for file in files:
        outcome.write(file)
        say(f"Wrote {file}")
