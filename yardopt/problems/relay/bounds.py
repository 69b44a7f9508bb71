"""Lower bounds that need no search: each part of the objective at its own best."""

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.problems.relay.levelling import least_spread
from yardopt.problems.relay.ticks import Ticks, Yard, lengths_of


def simple_bound(ticks: Ticks) -> int:
    return ticks.yard.makespan_cost * least_makespan(ticks.yard) + bound_besides_makespan(ticks.yard)


def bound_besides_makespan(yard: Yard) -> int:
    return yard.waiting_cost * least_waiting(yard) + yard.spread_cost * least_spread(yard)


def least_waiting(yard: Yard) -> int:
    return int(_inbound_starts(yard).sum() - yard.ready[: yard.first_drop].sum())


def least_makespan(yard: Yard) -> int:
    """The work that any one crane has left from some moment on, or that all landside cranes have."""
    # This has every inbound container in the nearest bay.
    lengths = lengths_of(yard, yard.destination)
    drops, picks = slice(yard.first_drop, yard.first_pick), slice(yard.first_pick, yard.first_outbound)
    head, tail = yard.ready.copy(), np.zeros_like(lengths)
    head[picks] += lengths[drops] + yard.clearance
    tail[drops] = lengths[picks] + yard.clearance
    bound = int((head + lengths + tail).max())
    moves = np.arange(yard.first_drop, len(head))
    crane = 2 * yard.block[moves] + (moves >= yard.first_pick)
    by_crane = np.argsort(crane, kind="stable")
    for own in np.split(moves[by_crane], np.flatnonzero(np.diff(crane[by_crane])) + 1):
        if len(own):
            bound = max(bound, _least_end(yard, own, head, tail, 1))
    if yard.first_drop:
        bound = max(bound, int(_inbound_starts(yard)[-1] + lengths[0]))
        bound = max(bound, _least_end(yard, np.arange(yard.first_pick), head, tail, len(yard.inventory)))
    return bound


def _inbound_starts(yard: Yard) -> Ints:
    """At best each goes to the nearest bay, on a crane with nothing else to do: then they go in turn."""
    starts = np.sort(yard.ready[: yard.first_drop]).tolist()
    cranes = int((yard.inventory < yard.capacity).any(axis=1).sum())
    there_and_back = 2 * (yard.handling + yard.setup + 2 * yard.half_bay)
    for turn in range(cranes, len(starts)):
        starts[turn] = max(starts[turn], starts[turn - cranes] + there_and_back)
    return np.array(starts, np.int64)


def _least_end(yard: Yard, moves: Ints, head: Ints, tail: Ints, cranes: int) -> int:
    """Loaded moves all go seawards, so a crane comes back empty as far as it carried, but for one stretch."""
    latest_first = moves[np.argsort(-head[moves], kind="stable")]
    origin, destination = yard.origin[latest_first], yard.destination[latest_first]
    carried = yard.half_bay * (destination - origin)
    stretch = yard.half_bay * (np.maximum.accumulate(destination) - np.minimum.accumulate(origin))
    work = np.cumsum(2 * (yard.handling + yard.setup) + carried) - cranes * yard.setup
    work += np.maximum(0, np.cumsum(carried) - cranes * stretch)
    return int((head[latest_first] - (-work // cranes) + np.minimum.accumulate(tail[latest_first])).max())
