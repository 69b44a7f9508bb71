"""How busy a valid plan keeps each crane, and what holds it up. docs/bottlenecks.md gives the rules."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import Any

from yardopt.core.limits import TOLERANCE
from yardopt.core.verdict import FULLY_BUSY, MOSTLY_IDLE, held_up_by, share_of
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.operations import MACHINES, Cranes, Move

Utilisation = dict[str, dict[str, float]]
# A crane's side, 0 for the land and 1 for the sea, and a place in its list of moves.
_Place = tuple[int, int]

_SIDES = tuple(MACHINES)
# A loss below this share of the makespan is not worth a planner's attention.
_SLIGHT = 0.02


def utilisation_of(instance: RelayInstance, blocks: dict[str, Cranes], makespan: float) -> Utilisation:
    return {
        side: {name: share_of(_busy(instance, cranes[k], 0.0), makespan) for name, cranes in blocks.items()}
        for k, side in enumerate(_SIDES)
    }


def holdup_of(instance: RelayInstance, blocks: dict[str, Cranes], utilisation: Utilisation) -> dict[str, Any]:
    ends = {name: max((own[-1].end for own in cranes if own), default=0.0) for name, cranes in blocks.items()}
    block = max(ends, key=ends.__getitem__)
    makespan, (earliest, latest_task) = ends[block], _earliest_end(instance, blocks)
    overrun = max(0.0, makespan - earliest)
    waiting = {
        name: sum(move.start - move.ready for move in cranes.landside if move.kind == "inbound")
        for name, cranes in blocks.items()
    }
    queue, weights = max(waiting, key=waiting.__getitem__), instance.weights
    busy = utilisation["landside"][queue]
    loss_to_beat = weights.makespan * max(overrun, _SLIGHT * makespan) + TOLERANCE
    if busy >= MOSTLY_IDLE and weights.waiting * sum(waiting.values()) > loss_to_beat:
        return held_up_by("queue", block=queue, busy=busy, time=waiting[queue], total=sum(waiting.values()))
    if overrun <= _SLIGHT * makespan and latest_task.ready >= makespan / 2:
        return held_up_by("arrivals", task=latest_task.id, ready=latest_task.ready, overrun=overrun)
    since, idle = _last_stretch(instance, blocks[block])
    shares = [_busy(instance, own, since) / (makespan - since) for own in blocks[block]]
    side = _SIDES[shares.index(max(shares))]
    if max(shares) >= FULLY_BUSY:
        if (busy := utilisation[side][block]) >= MOSTLY_IDLE:
            return held_up_by(side, block=block, busy=busy, overrun=overrun)
        return held_up_by("rush", block=block, side=side, since=since, overrun=overrun)
    if idle > (1 - max(shares)) * (makespan - since) / 2:
        return held_up_by("idle", block=block, time=idle, length=makespan)
    return held_up_by("zone", block=block, landside=shares[0], seaside=shares[1], time=makespan - since)


def _approach(instance: RelayInstance, before: Move, move: Move) -> float:
    return instance.setup_time + instance.travel_time * abs(move.origin - before.destination)


def _busy(instance: RelayInstance, moves: list[Move], since: float) -> float:
    """Loaded moves and the empty runs to them, each run taken as late as can be."""
    busy, before = 0.0, None
    for move in moves:
        if move.end > since:
            setting_out = move.start - _approach(instance, before, move) if before else move.start
            busy += move.end - max(setting_out, since)
        before = move
    return busy


def _earliest_end(instance: RelayInstance, blocks: dict[str, Cranes]) -> tuple[float, Move]:
    """If each task had the cranes to itself, and a move of the task that would then end last."""

    def alone() -> Iterator[tuple[float, Move]]:
        for landside, seaside in blocks.values():
            first_legs = {}
            for move in landside:
                if move.kind == "transfer":
                    first_legs[move.id] = move.end - move.start + instance.clearance
                else:  # it might have gone to the first bay
                    yield (
                        move.ready + move.end - move.start - instance.travel_time * (move.destination - 1),
                        move,
                    )
            for move in seaside:
                first_leg = first_legs[move.id] if move.kind == "transfer" else 0.0
                yield move.ready + first_leg + move.end - move.start, move

    return max(alone(), key=lambda pair: pair[0])


def _last_stretch(instance: RelayInstance, cranes: Cranes) -> tuple[float, float]:
    """From the block's last move back through what each move waited for, to one that waited for its task.

    Returns when that task was ready, and how long the moves on the way waited for nothing.
    """
    stay, apart = instance.handling_time, instance.handling_time + instance.clearance
    places = [[k for k, move in enumerate(own) if move.kind == "transfer"] for own in cranes]
    entries = [cranes[0][k].end - stay for k in places[0]], [cranes[1][k].start for k in places[1]]
    drops = {cranes[0][k].id: k for k in places[0]}

    def releases(side: int, place: int) -> Iterator[tuple[float, _Place | None]]:
        move = cranes[side][place]
        if place:
            before = cranes[side][place - 1]
            yield before.end + _approach(instance, before, move), (side, place - 1)
        if move.kind == "transfer":
            if side:
                yield cranes[0][drops[move.id]].end, (0, drops[move.id])
            entry, other = move.start if side else move.end - stay, 1 - side
            if apart > TOLERANCE and (left := bisect_right(entries[other], entry - apart + TOLERANCE)):
                yield (
                    entries[other][left - 1] + apart - (entry - move.start),
                    (other, places[other][left - 1]),
                )
        yield move.ready, None

    side = max((k for k in (0, 1) if cranes[k]), key=lambda k: cranes[k][-1].end)
    at: _Place | None = side, len(cranes[side]) - 1
    idle, since, seen = 0.0, 0.0, set()
    while at and at not in seen:  # the tolerance could let two moves wait for each other
        seen.add(at)
        start = cranes[at[0]][at[1]].start
        since, at = max(releases(*at), key=lambda release: release[0])
        idle += max(0.0, start - since)
    return since, idle
