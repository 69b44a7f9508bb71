"""A lower bound that needs no search."""

from yardopt.problems.loading.prover.partial import new_partial
from yardopt.problems.loading.prover.plan_bound import bound_afresh, new_road
from yardopt.problems.loading.ticks import Ticks
from yardopt.problems.loading.zones import ZoneLoads


def simple_bound(ticks: Ticks) -> int:
    """The branch and bound's own with nothing planned yet, or the busiest crane's under the best zones."""
    terminal = ticks.terminal
    yard, quay, road = new_partial(terminal.yard), new_partial(terminal.quay), new_road(terminal)
    by_turns = int(bound_afresh(yard, quay, road))
    after_yard = int((terminal.trip + quay.reach).min())
    before_quay = int((terminal.trip + yard.reach).min())
    return max(
        by_turns,
        ZoneLoads(terminal.yard, yard.shares).least_end + after_yard,
        ZoneLoads(terminal.quay, quay.shares, before_quay).least_end,
    )
