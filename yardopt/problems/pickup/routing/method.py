"""Runs the two relaxations, and reports what they prove."""

from yardopt.core.workers import Steps
from yardopt.problems.pickup.bounds import least_travel_cost, simple_routing
from yardopt.problems.pickup.incumbent import Incumbent
from yardopt.problems.pickup.routing.ascent import Relaxation, climb
from yardopt.problems.pickup.routing.congestion import congestion_of
from yardopt.problems.pickup.routing.neighbours import nearest
from yardopt.problems.pickup.routing.network import stops_of
from yardopt.problems.pickup.routing.routes import Routes
from yardopt.problems.pickup.windows import windows_of

# With more, neither relaxation fits its memory, and finding that out would hold up the core.
_MOST_JOBS = 7000


def raise_routing_bound(incumbent: Incumbent) -> Steps:
    """Ends when it has converged, or cannot help."""
    yard = incumbent.yard
    if len(yard.bay) > _MOST_JOBS or not (yard.travel_cost or yard.delay_cost):
        return
    proved = simple_routing(incumbent.ticks)
    incumbent.prove_parts(routing=proved)
    yield
    windows = windows_of(incumbent.ticks)
    if not windows.duration.min() or (windows.release + windows.duration > yard.deadline).any():
        return

    def raise_by(relaxation: Relaxation | None, besides: int) -> Steps:
        nonlocal proved
        for bound in climb(relaxation, to_beat=proved - besides) if relaxation else ():
            if bound + besides > proved:
                proved = bound + besides
                incumbent.prove_parts(routing=proved)
            best = incumbent.best
            if best and proved >= best.cost - yard.relocation_cost * int(best.digs.moved.sum()):
                return
            yield

    yield from raise_by(congestion_of(yard, windows), besides=least_travel_cost(yard, windows))
    stops = stops_of(yard, windows)
    neighbours, distance = yield from nearest(stops)
    yield from raise_by(Routes(stops, neighbours, distance), besides=0)
