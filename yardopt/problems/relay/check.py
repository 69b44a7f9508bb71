"""The independent checker: the rules as the manual states them, on the user's own numbers."""

from collections.abc import Iterator
from itertools import pairwise

from yardopt.core.limits import TOLERANCE
from yardopt.core.plurals import counted
from yardopt.core.verdict import Verdict, unmatched, violations_of
from yardopt.problems.relay.bottleneck import holdup_of, utilisation_of
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.operations import Cranes, final_stock, moves_of
from yardopt.problems.relay.plan import RelayPlan

_Blocks = dict[str, Cranes]


def check(instance: RelayInstance, plan: RelayPlan) -> Verdict:
    """Judge a plan. Each violation starts with the name of its rule."""
    blocks = moves_of(instance, plan)
    stock = final_stock(instance, blocks)
    rules = {
        "coverage": _coverage(instance, plan),
        "ready times": _ready_times(blocks),
        "crane travel": _crane_travel(instance, blocks),
        "relay": _relay(blocks),
        "transfer zone": _transfer_zone(instance, blocks),
        "capacity": _capacity(instance.bay_capacity, stock),
    }
    if violations := violations_of(rules):
        return Verdict(violations=violations)
    moves = [move for cranes in blocks.values() for own in cranes for move in own]
    makespan = max(move.end for move in moves)
    waiting = sum(max(0.0, move.start - move.ready) for move in moves if move.kind == "inbound")
    spread = sum(max(bays) - min(bays) for bays in stock.values())
    weights = instance.weights
    objective = (weights.makespan * makespan + weights.waiting * waiting) / instance.horizon
    objective += weights.spread * spread / (len(stock) * instance.landside_bays)
    parts = {"makespan": round(makespan, 9), "waiting": round(float(waiting), 9), "spread": spread}
    utilisation = utilisation_of(instance, blocks, makespan)
    holdup = holdup_of(instance, blocks, utilisation)
    return Verdict(
        round(objective, 9),
        parts=parts,
        utilisation=utilisation,
        bottleneck=holdup["cause"],
        findings={"bottleneck": holdup},
    )


def _coverage(instance: RelayInstance, plan: RelayPlan) -> Iterator[str]:
    for kind, table in (("inbound", "inbound"), ("transfer", "transfers"), ("outbound", "outbound")):
        wanted, planned = ((row.id for row in getattr(source, table)) for source in (instance, plan))
        yield from unmatched(kind, wanted, planned)
    blocks = {block.id for block in instance.blocks}
    for entry in plan.inbound:
        if entry.block not in blocks:
            yield f"inbound {entry.id!r} goes to unknown block {entry.block!r}"
        if not 1 <= entry.bay <= instance.landside_bays:
            landside = f"bays 1 to {instance.landside_bays}"
            yield f"inbound {entry.id!r} goes to bay {entry.bay}, but the landside has {landside}"


def _ready_times(blocks: _Blocks) -> Iterator[str]:
    for landside, seaside in blocks.values():
        for move in landside + [move for move in seaside if move.kind == "outbound"]:
            if move.start < move.ready - TOLERANCE:
                event = "its truck arrives" if move.kind == "inbound" else "it is ready"
                yield f"{move} starts before {event} at {move.ready:.12g}"


def _crane_travel(instance: RelayInstance, blocks: _Blocks) -> Iterator[str]:
    for block, cranes in blocks.items():
        for side, moves in cranes._asdict().items():
            for before, move in pairwise(moves):
                distance = abs(move.origin - before.destination)
                arrival = before.end + instance.setup_time + instance.travel_time * distance
                if move.start < arrival - TOLERANCE:
                    yield (
                        f"the {side} crane of block {block!r} cannot start {move} "
                        f"before {arrival:.12g}, after {before}"
                    )


def _relay(blocks: _Blocks) -> Iterator[str]:
    for landside, seaside in blocks.values():
        dropped = {move.id: move.end for move in landside if move.kind == "transfer"}
        for move in seaside:
            if move.kind == "transfer" and move.start < dropped[move.id] - TOLERANCE:
                yield (
                    f"transfer {move.id!r} leaves the zone at {move.start:.12g}, "
                    f"but its landside move ends at {dropped[move.id]:.12g}"
                )


def _transfer_zone(instance: RelayInstance, blocks: _Blocks) -> Iterator[str]:
    """All stays are equally long, so each need only be held against the other crane's latest."""
    stay = instance.handling_time
    for block, (landside, seaside) in blocks.items():
        entries = [(move.end - stay, "landside", move.id) for move in landside if move.kind == "transfer"]
        entries += [(move.start, "seaside", move.id) for move in seaside if move.kind == "transfer"]
        latest: dict[str, tuple[float, str]] = {}
        for entry, side, name in sorted(entries):
            other = "landside" if side == "seaside" else "seaside"
            if other in latest and entry < latest[other][0] + stay + instance.clearance - TOLERANCE:
                yield (
                    f"in block {block!r} the {other} crane is there with transfer {latest[other][1]!r} until "
                    f"{latest[other][0] + stay:.12g}, and the {side} crane with transfer {name!r} from "
                    f"{entry:.12g}; the clearance is {instance.clearance:.12g}"
                )
            latest[side] = entry, name


def _capacity(capacity: int, stock: dict[str, list[int]]) -> Iterator[str]:
    for block, bays in stock.items():
        for bay, count in enumerate(bays, 1):
            if count > capacity:
                held = counted(count, "container")
                yield f"bay {bay} of block {block!r} ends with {held}, but holds {capacity}"
