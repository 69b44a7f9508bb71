"""A plan as a table for people, and the way back from a table that they have edited."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from yardopt.core.errors import InputError
from yardopt.core.records import Plan, Record
from yardopt.core.verdict import reported

SHEET = "Work list"

Row = TypeVar("Row", bound=Record)


@dataclass(frozen=True)
class Line(Generic[Row]):
    """A row, and where it stands in its file, such as "line 7"."""

    place: str
    row: Row

    def needs(self, *columns: str) -> dict[str, Any]:
        """The cells that this kind of row cannot do without."""
        cells = {column: getattr(self.row, column) for column in columns}
        for column in (column for column, cell in cells.items() if cell is None):
            raise InputError(f"{self.place}, {column}: the cell is empty, but this kind of row needs it")
        return cells


@dataclass(frozen=True)
class EditedPlan:
    """`violations` are breaches that show in the rows alone, since no plan could express them."""

    plan: Plan
    violations: Sequence[str] = ()


@dataclass(frozen=True)
class WorkList:
    """The first argument of each function is an instance."""

    # Of a valid plan, as tuples or dicts: in time order for each machine, with end times.
    rows_of: Callable[[Any, Any], Iterable[Any]]
    columns: tuple[str, ...]
    # The columns that hold decisions. The others follow from them.
    row_type: type[Record]
    plan_of: Callable[[Any, Sequence[Line[Any]]], EditedPlan]
    # Whole numbers with empty cells among them, which pandas would turn into floats.
    whole_columns: tuple[str, ...] = ()

    def frame_of(self, instance: Any, plan: Any) -> Any:
        import pandas as pd

        frame = pd.DataFrame(self.rows_of(instance, plan), columns=self.columns)
        return frame.astype(dict.fromkeys(self.whole_columns, "Int64"))


def whole_jobs(
    kind: str, lines: Iterable[Line[Any]], stages: Sequence[str]
) -> tuple[list[list[Line[Any]]], list[str]]:
    """For each `id`, its row of each `stage`; and violations for the jobs that lack or repeat one."""
    jobs: dict[str, dict[str, list[Line[Any]]]] = defaultdict(lambda: {stage: [] for stage in stages})
    for line in lines:
        jobs[line.row.id][line.row.stage].append(line)

    def breaches() -> Iterator[str]:
        for name, job in jobs.items():
            for stage, own in job.items():
                if not own:
                    yield f"{kind} {name!r} has no row for stage {stage!r}"
                elif len(own) > 1:
                    places = f"{own[0].place} and {own[1].place}"
                    yield f"{kind} {name!r} has {len(own)} rows for stage {stage!r}, as on {places}"

    whole = [[own[0] for own in job.values()] for job in jobs.values() if all(job.values())]
    return whole, reported("coverage", breaches())
