"""The runs of a suite or a sweep, and all that shapes their rows."""

from dataclasses import dataclass

from yardopt.bench.job import Job
from yardopt.core.records import Instance


@dataclass(frozen=True)
class Reference:
    """A value from outside the suite, with anything that one should know before comparing with it."""

    value: float
    caveat: str = ""
    # If not, it is only a yardstick: neither a best known value nor something to beat.
    is_plan: bool = True


@dataclass(frozen=True)
class Case:
    instance: Instance
    group: str
    reference: Reference | None = None


@dataclass(frozen=True)
class Workload:
    cases: dict[str, Case]
    jobs: list[Job]
    code: dict[str, str]

    @property
    def threads(self) -> int:
        return max(job.options["threads"] for job in self.jobs)
