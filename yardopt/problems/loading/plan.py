"""The plan."""

from yardopt.core.records import Id, Plan, Record, Start, Whole


class PlannedContainer(Record):
    """An unknown crane or truck is allowed here, for the checker to name."""

    id: Id
    yard_crane: Id
    yard_start: Start
    truck: Whole
    truck_start: Start
    quay_crane: Id
    quay_start: Start


class LoadingPlan(Plan):
    """Each container's machine and start in the yard, on the road and at the quay."""

    containers: tuple[PlannedContainer, ...]
