"""Does the runs that a suite still lacks, here or on a cluster."""

import logging
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path

from yardopt.bench.experiment import Experiment
from yardopt.bench.job import Job, Row
from yardopt.bench.pool import run_locally
from yardopt.bench.store import open_store
from yardopt.core.errors import InputError
from yardopt.core.options import available_cores

_log = logging.getLogger("yardopt")


def run_suite(
    experiment: Experiment,
    folder: Path,
    *,
    at_once: int | None = None,
    scheduler: str | None = None,
    fresh: bool = False,
    on_row: Callable[[Row, int], None] = lambda row, finished: None,
    on_start: Callable[[int], None] = lambda finished: None,
) -> list[Row]:
    """Every row of the suite. The listeners are told how many are finished, earlier ones included."""
    with open_store(folder, experiment, fresh) as (rows, save):
        done = {row.key for row in rows}
        on_start(len(done))
        if jobs := [job for job in experiment.jobs if job.key not in done]:
            if scheduler is None:
                new_rows = run_locally(jobs, local_places(experiment.threads, at_once))
            else:
                new_rows = _run_on_cluster(jobs, scheduler, at_once)
            with closing(new_rows):
                for row in new_rows:
                    save(row)
                    on_row(row, len(rows))
        return rows


def local_places(threads: int, asked: int | None) -> int:
    """How many runs go at once: as many as have cores of their own, unless the user says otherwise."""
    cores = available_cores()
    fitting = max(1, cores // threads)
    if threads > cores:
        _log.warning(f"the suite asks for {threads} threads a run; this machine gives {cores}")
    if asked is not None and asked > fitting:
        _log.warning(f"{asked} runs at once oversubscribe {cores} cores, so times will be too long")
    return asked or fitting


def _run_on_cluster(jobs: Sequence[Job], address: str, at_once: int | None) -> Generator[Row, None, None]:
    if find_spec("distributed") is None:
        raise InputError('--scheduler needs Dask: in the project\'s folder, run pip install ".[cluster]"')
    from yardopt.bench.cluster import run_on_cluster

    return run_on_cluster(jobs, address, at_once)
