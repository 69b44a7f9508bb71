"""The quick methods that the exact ones start from."""

from yardopt.problems.pickup.bounds import simple_bound
from yardopt.problems.pickup.construct import first_schedule
from yardopt.problems.pickup.incumbent import Incumbent
from yardopt.problems.pickup.schedule import Schedule, schedule_of
from yardopt.problems.pickup.search.method import warm_start
from yardopt.problems.pickup.ticks import rounded_up
from yardopt.solvers.heuristics import Heuristics


def _first_unless_late(incumbent: Incumbent) -> Schedule | None:
    """A late schedule must narrow no model, but it may be the best attempt."""
    first = first_schedule(incumbent.yard, incumbent.bays)
    yard, _ = rounded_up(incumbent.instance, incumbent.ticks)
    if first.late or schedule_of(yard, first.order, first.crane, first.digs).late:
        incumbent.keep(first)
        return None
    return first


HEURISTICS = Heuristics(
    incumbent=Incumbent,
    simple_bound=lambda incumbent: simple_bound(incumbent.ticks),
    first_schedule=_first_unless_late,
    warm_start=warm_start,
    explain_lack_of_plan=Incumbent.name_late_trucks,
)
