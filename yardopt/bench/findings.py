"""All that a finished suite shows: its audited rows, their measures and its targets."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from yardopt.bench.audit import audit
from yardopt.bench.experiment import Experiment
from yardopt.bench.job import WRONG, Row
from yardopt.bench.measures import runs_frame
from yardopt.bench.targets import Judgement, judge


@dataclass(frozen=True)
class Findings:
    experiment: Experiment
    rows: list[Row]
    runs: pd.DataFrame
    judgements: list[Judgement]

    @property
    def failed(self) -> bool:
        return any(row.status == WRONG for row in self.rows)

    @property
    def variants(self) -> list[str]:
        return [variant.label for variant in self.experiment.suite.variants]

    @property
    def verdict(self) -> str:
        if wrong := sum(row.status == WRONG for row in self.rows):
            return f"FAILED: the checks refute {wrong} of {len(self.rows)} runs."
        planned = sum(row.plan is not None for row in self.rows)
        text = (
            f"{planned} of {len(self.rows)} runs gave a plan. All were checked again; no bound exceeds any."
        )
        judged = [judgement.met for judgement in self.judgements if judgement.met is not None]
        return text + (f" Targets met: {sum(judged)} of {len(judged)}." if judged else "")

    @property
    def conditions(self) -> list[tuple[str, str]]:
        experiment, runs = self.experiment, self.runs
        command = f"yardopt bench {experiment.name}"
        if experiment.time_cap:
            command += f" --time-limit {experiment.time_cap:g}"
        seeds = ", ".join(map(str, experiment.suite.seeds))
        threads, at_once = (" or ".join(map(str, sorted(set(runs[c])))) for c in ("threads", "runs_at_once"))
        return [
            ("Command", command),
            ("Instances", f"{len(experiment.cases)}; seeds of the runs: {seeds}"),
            ("Threads", f"{threads} for a run; {at_once} at once on a machine"),
            ("Hardware", "; ".join(sorted(set(runs["hardware"]) - {""})) or "unknown"),
            ("Versions", ", ".join(f"{name} {version}" for name, version in experiment.code.items())),
        ]


def findings_of(experiment: Experiment, rows: Sequence[Row]) -> Findings:
    """`rows` holds one row for each job, in any order."""
    by_key = {row.key: row for row in rows}
    audited = audit([by_key[job.key] for job in experiment.jobs], experiment.cases)
    runs = runs_frame(audited, experiment.cases)
    return Findings(experiment, audited, runs, [judge(target, runs) for target in experiment.suite.targets])
