"""The model of Li et al., equations 1 to 33, with the repairs that formulations/ lists."""

from collections.abc import Iterator
from typing import Any

from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.models import milp_rules
from yardopt.problems.relay.models.milp_figures import Figures
from yardopt.problems.relay.models.symmetry import Start
from yardopt.solvers.big_m import BigM
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows
from yardopt.solvers.routes import Values


def size(instance: RelayInstance) -> tuple[int, int]:
    """About how many variables and rows."""
    (variables, rows), (inbound, others, zone) = milp_rules.size(instance), milp_rules.pair_counts(instance)
    moves = instance.job_count + len(instance.transfers)
    pair_rows = inbound * len(instance.blocks) + inbound // 2 + 2 * others + 2 * zone
    return variables + moves + inbound + others + zone, rows + 2 * moves + pair_rows


def build(builder: ModelBuilder, figures: Figures, big_m: BigM) -> None:
    for suffix in ("start", "set_down"):
        milp_rules.add_by_kind(builder, figures, suffix, lambda _: (0, figures.latest_end))
    milp_rules.add_slots(builder, figures)
    milp_rules.add_objective(builder, figures, 0)
    milp_rules.add_zones(builder, figures, big_m, figures.facts.zone_pairs())
    _add_moves(builder, figures)
    _add_cranes(builder, figures, big_m)


def start_values(model: Any, figures: Figures, start: Start) -> Values:
    """This formulation's own variables that are not zero in this plan."""
    facts = figures.facts
    for move in facts.moves:
        end = start.time[move] + facts.length(move, start.bay[move] if move in facts.inbound else None)
        yield _set_down(model, figures, move), figures.time(end - facts.yard.handling)
    for pair in facts.crane_pairs():
        yield model.before[figures.pair(*sorted(pair, key=start.time.__getitem__))], 1


def _set_down(model: Any, figures: Figures, move: int) -> Any:
    kind, task = figures.names[move]
    return model.component(f"{kind}_set_down")[task]


def _destination(model: Any, figures: Figures, move: int) -> Any:
    if move in figures.facts.inbound:
        return model.bay[figures.inbound[move]]
    return figures.facts.destination[move] / 2


def _add_moves(builder: ModelBuilder, figures: Figures) -> None:
    model, facts, instance = builder.model, figures.facts, figures.instance

    def is_ready() -> Rows:
        for m in (*facts.inbound, *facts.drops, *facts.outbound):
            yield figures.names[m], figures.start(model, m) >= figures.time(facts.ready[m])

    def loaded_move() -> Rows:
        for m in facts.moves:
            travel = instance.travel_time * (_destination(model, figures, m) - facts.origin[m] / 2)
            arrival = figures.start(model, m) + instance.handling_time + instance.setup_time + travel
            yield figures.names[m], _set_down(model, figures, m) == arrival

    def makespan_covers_move() -> Rows:
        for m in (*facts.inbound, *facts.picks, *facts.outbound):
            yield figures.names[m], model.makespan >= _set_down(model, figures, m) + instance.handling_time

    for rows in (is_ready, loaded_move, makespan_covers_move):
        builder.rows(rows.__name__, rows())


def _add_cranes(builder: ModelBuilder, figures: Figures, big_m: BigM) -> None:
    model, facts, instance = builder.model, figures.facts, figures.instance

    def orders() -> Iterator[tuple[int, int]]:
        for i, j in facts.crane_pairs():
            yield from ((i, j), (j, i))

    def elsewhere(i: int, j: int) -> dict[tuple[str, ...], Any]:
        """For each block in which the two can meet: how many of them are not in it."""
        inbound = [figures.inbound[m] for m in (i, j) if m in facts.inbound]
        if len(inbound) == 2:
            return {(b,): 2 - sum(model.on_block[m, b] for m in inbound) for b in figures.blocks}
        return {(): sum(1 - model.on_block[m, figures.blocks[facts.block[max(i, j)]]] for m in inbound)}

    def directions(i: int, j: int) -> dict[str, int]:
        may_go_seawards = (i in facts.inbound and j in facts.drops) or (
            i in facts.picks and j in facts.outbound
        )
        return {"back": 1, "on": -1} if may_go_seawards else {"back": 1}

    def crane_is_free() -> Rows:
        for i, j in orders():
            free = _set_down(model, figures, i) + instance.handling_time + instance.setup_time
            back = instance.travel_time * (_destination(model, figures, i) - facts.origin[j] / 2)
            omega, pair = big_m.between(i, figures.time(figures.longest_lead(i, j)), j), figures.pair(i, j)
            for block, absent in elsewhere(i, j).items():
                start = figures.start(model, j) + omega * (1 + absent - model.before[pair])
                for direction, sign in directions(i, j).items():
                    yield (*pair, *block, direction), start >= free + sign * back

    builder.binaries("before", (figures.pair(i, j) for i, j in orders()))
    pairs = ((figures.pair(i, j), figures.pair(j, i)) for i, j in facts.crane_pairs())
    builder.rows("one_order", ((ij, model.before[ij] + model.before[ji] == 1) for ij, ji in pairs))
    builder.rows("crane_is_free", crane_is_free())
