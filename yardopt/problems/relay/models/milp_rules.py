"""The variables and rows that both formulations state alike."""

from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import product
from typing import Any

from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.models.facts import Parts
from yardopt.problems.relay.models.milp_figures import KINDS, Figures
from yardopt.problems.relay.models.symmetry import Start
from yardopt.solvers.big_m import BigM
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows
from yardopt.solvers.routes import Values


def size(instance: RelayInstance) -> tuple[int, int]:
    """About how many variables and rows, but for those of pairs of moves."""
    inbound, blocks = len(instance.inbound), len(instance.blocks)
    bays, moves = blocks * instance.landside_bays, instance.job_count + len(instance.transfers)
    return inbound * (bays + blocks + 2) + bays + 2 * blocks + moves + 2, inbound * (
        blocks + 4
    ) + 5 * bays + moves


def pair_counts(instance: RelayInstance) -> tuple[int, int, int]:
    """At most how many ordered pairs: of inbound, of other moves that can share a crane, and in a zone."""
    drops = Counter(task.block for task in instance.transfers)
    seaside_moves = drops + Counter(task.block for task in instance.outbound)
    zone, seaside = (sum(n * (n - 1) for n in by_block.values()) for by_block in (drops, seaside_moves))
    inbound = len(instance.inbound)
    return inbound * (inbound - 1), 2 * inbound * len(instance.transfers) + zone + seaside, zone


def add_by_kind(
    builder: ModelBuilder, figures: Figures, suffix: str, limits: Callable[[int], tuple[float, float]]
) -> None:
    """A time for each move."""
    for kind in KINDS:
        ranges = ((task, limits(m)) for m, (own, task) in enumerate(figures.names) if own == kind)
        builder.reals(f"{kind}_{suffix}", ranges)


def add_slots(builder: ModelBuilder, figures: Figures) -> None:
    model, inbound, blocks, bays = builder.model, figures.inbound, figures.blocks, figures.facts.bays
    capacity, places = figures.instance.bay_capacity, list(product(blocks, bays))
    inventory = dict(zip(places, figures.facts.yard.inventory.ravel().tolist(), strict=True))
    builder.binaries("slot", product(inbound, blocks, bays))
    builder.binaries("on_block", product(inbound, blocks))
    builder.integers("bay", ((i, (1, len(bays))) for i in inbound))
    builder.integers("stock", ((place, (0, inventory[place] + len(inbound))) for place in places))
    for extreme in ("fullest", "emptiest"):
        builder.integers(extreme, ((b, (0, capacity)) for b in blocks))
    slot, on, stock = model.slot, model.on_block, model.stock

    builder.rows("one_slot", ((i, sum(slot[i, b, k] for b, k in places) == 1) for i in inbound))
    builder.rows("block_of_slot", (((i, b), on[i, b] == sum(slot[i, b, k] for k in bays)) for i, b in on))
    builder.rows(
        "bay_of_slot", ((i, model.bay[i] == sum(k * slot[i, b, k] for b, k in places)) for i in inbound)
    )
    builder.rows(
        "final_stock", ((p, stock[p] == inventory[p] + sum(slot[i, *p] for i in inbound)) for p in places)
    )
    builder.rows("bay_has_room", ((p, stock[p] <= capacity) for p in places))
    builder.rows("fullest_covers_bay", (((b, k), model.fullest[b] >= stock[b, k]) for b, k in places))
    builder.rows("bay_covers_emptiest", (((b, k), stock[b, k] >= model.emptiest[b]) for b, k in places))


def add_objective(builder: ModelBuilder, figures: Figures, least_makespan: float) -> None:
    model, inbound = builder.model, figures.instance.inbound
    builder.real("makespan", least_makespan, figures.latest_end)
    builder.reals("waiting", ((task.id, (0, figures.latest_end)) for task in inbound))
    builder.minimise("cost", 0, figures.ceiling)
    waits = ((t.id, model.waiting[t.id] == model.inbound_start[t.id] - t.arrival) for t in inbound)
    builder.rows("truck_waits", waits)
    units = (figures.tick, figures.tick, Fraction(1))
    prices = (float(figures.scale * price / unit) for price, unit in zip(figures.prices, units, strict=True))
    parts = (model.makespan, sum(model.waiting.values()), spread_of(model))
    total = sum(price * part for price, part in zip(prices, parts, strict=True))
    builder.rows("cost_covers_parts", iter([("all", float(figures.scale) * model.cost >= total)]))


def spread_of(model: Any) -> Any:
    return sum(model.fullest[b] - model.emptiest[b] for b in model.fullest)


def add_zones(builder: ModelBuilder, figures: Figures, big_m: BigM, pairs: Iterable[tuple[int, int]]) -> None:
    """`pairs` are the drops and picks whose order in the zone is open."""
    model, facts = builder.model, figures.facts
    moves = {(figures.names[drop][1], figures.names[pick][1]): (drop, pick) for drop, pick in pairs}
    builder.binaries("drop_first", moves)

    def follows(first: int, second: int, off: Any = None) -> Any:
        lead = figures.time(facts.zone_lead(first, second))
        room = 0 if off is None else big_m.between(first, lead, second) * off
        return figures.start(model, second) + room >= figures.start(model, first) + lead

    def rows(after_drop: bool) -> Rows:
        for index, (drop, pick) in moves.items():
            first = model.drop_first[index]
            yield index, follows(drop, pick, 1 - first) if after_drop else follows(pick, drop, first)

    builder.rows("handover", ((figures.names[e][1], follows(e, pick)) for e, pick in facts.pick_of.items()))
    builder.rows("pick_waits_for_zone", rows(after_drop=True))
    builder.rows("drop_waits_for_zone", rows(after_drop=False))


def start_values(model: Any, figures: Figures, start: Start, parts: Parts) -> Values:
    facts = figures.facts
    yield model.cost, float(parts.cost(figures.prices))
    yield model.makespan, figures.time(parts.makespan)
    yield from ((figures.start(model, m), figures.time(start.time[m])) for m in facts.moves)
    for i, task in enumerate(figures.inbound):
        block, bay = figures.blocks[start.block[i]], start.bay[i]
        yield from (
            (model.slot[task, block, bay], 1),
            (model.on_block[task, block], 1),
            (model.bay[task], bay),
        )
        yield model.waiting[task], figures.time(start.time[i] - facts.ready[i])
    for block, stock in zip(figures.blocks, facts.stock(start.block, start.bay), strict=True):
        yield from ((model.fullest[block], max(stock)), (model.emptiest[block], min(stock)))
        yield from ((model.stock[block, bay], count) for bay, count in enumerate(stock, 1))
    for drop, pick in facts.zone_pairs():
        index = figures.names[drop][1], figures.names[pick][1]
        if index in model.drop_first and start.time[pick] >= start.time[drop] + facts.zone_lead(drop, pick):
            yield model.drop_first[index], 1
