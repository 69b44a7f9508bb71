"""The plan."""

from yardopt.core.records import Id, Plan, Record, Start, Whole


class PlannedTask(Record):
    """An unknown truck is allowed here, for the checker to name."""

    id: Id
    crane: Id
    start: Start
    truck: Whole | None = None


class UnloadingPlan(Plan):
    """Each task's crane, start and truck."""

    tasks: tuple[PlannedTask, ...]
