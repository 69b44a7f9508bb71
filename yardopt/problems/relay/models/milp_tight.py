"""Our MILP: an order only for moves that share a crane and can clash, and cuts on the work around each.

formulations/relay.md argues each row.
"""

from collections.abc import Callable, Iterator
from typing import Any

from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.models import milp_rules, milp_tight_cuts
from yardopt.problems.relay.models.milp_figures import Figures
from yardopt.problems.relay.models.symmetry import Start
from yardopt.solvers.big_m import BigM
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows
from yardopt.solvers.routes import Values


def size(instance: RelayInstance) -> tuple[int, int]:
    """About how many variables and rows, if the windows settle no order."""
    (variables, rows), (inbound, others, zone) = milp_rules.size(instance), milp_rules.pair_counts(instance)
    moves = instance.job_count + len(instance.transfers)
    pair_rows = inbound * (len(instance.blocks) + 4) // 2 + 2 * others + 2 * zone
    return variables + inbound + others + zone, rows + 6 * moves + pair_rows


def build(builder: ModelBuilder, figures: Figures, big_m: BigM) -> None:
    facts = figures.facts
    milp_rules.add_by_kind(builder, figures, "start", lambda move: figures.windows[move][:2])
    milp_rules.add_slots(builder, figures)
    milp_rules.add_objective(builder, figures, figures.time(figures.least.makespan))
    in_zone = (
        (e, f)
        for e, f in facts.zone_pairs()
        if not (figures.apart(e, facts.zone_lead(e, f), f) or figures.apart(f, facts.zone_lead(f, e), e))
    )
    milp_rules.add_zones(builder, figures, big_m, in_zone)
    builder.rows("makespan_covers_move", _makespan_covers_move(builder.model, figures))
    pairs = list(_open_pairs(figures, builder.checkpoint))
    _add_cranes(builder, figures, big_m, pairs)
    milp_tight_cuts.build(builder, figures, pairs)


def start_values(model: Any, figures: Figures, start: Start) -> Values:
    """This formulation's own variables that are not zero in this plan."""
    block = start.block + figures.facts.block[len(start.block) :]
    for i, j in figures.facts.crane_pairs():
        if block[i] == block[j] and figures.pair(i, j) in model.before:
            yield model.before[figures.pair(*sorted((i, j), key=start.time.__getitem__))], 1


def _open_pairs(figures: Figures, checkpoint: Callable[[], None]) -> Iterator[tuple[int, int]]:
    for i, j in figures.facts.crane_pairs():
        checkpoint()
        if not any(figures.apart(a, figures.longest_lead(a, b), b) for a, b in ((i, j), (j, i))):
            yield i, j


def _makespan_covers_move(model: Any, figures: Figures) -> Rows:
    facts = figures.facts
    for m in (*facts.inbound, *facts.picks, *facts.outbound):
        end = figures.start(model, m) + figures.time(facts.length(m))
        if m in facts.inbound:
            end += figures.instance.travel_time * (model.bay[figures.inbound[m]] - 1)
        yield figures.names[m], model.makespan >= end


def _add_cranes(builder: ModelBuilder, figures: Figures, big_m: BigM, pairs: list[tuple[int, int]]) -> None:
    model, facts = builder.model, figures.facts
    orders = [order for i, j in pairs for order in ((i, j), (j, i))]
    builder.binaries("before", (figures.pair(i, j) for i, j in orders))

    def sharing_is_ordered() -> Rows:
        for i, j in pairs:
            pair = figures.pair(i, j)
            ordered = model.before[pair] + model.before[figures.pair(j, i)]
            if j in facts.inbound:
                for b in figures.blocks:
                    both = model.on_block[figures.inbound[i], b] + model.on_block[figures.inbound[j], b]
                    yield (*pair, b), ordered >= both - 1
            elif i in facts.inbound:
                yield pair, ordered == model.on_block[figures.inbound[i], figures.blocks[facts.block[j]]]
            else:
                yield pair, ordered == 1

    def detour(i: int, j: int) -> Any:
        """What the bay of inbound i adds to its lead: the way beyond the start of j, and back."""
        task, there_and_back = figures.inbound[i], 2 * figures.instance.travel_time
        if j in facts.inbound:
            return there_and_back * (model.bay[task] - 1)
        block, bay = figures.blocks[facts.block[j]], facts.origin[j] // 2
        return sum(there_and_back * (k - bay) * model.slot[task, block, k] for k in facts.bays[bay:])

    def crane_is_free() -> Rows:
        for i, j in orders:
            free = figures.start(model, i) + figures.time(facts.lead(i, j))
            if i in facts.inbound:
                free += detour(i, j)
            pair, lead = figures.pair(i, j), figures.time(figures.longest_lead(i, j))
            yield pair, figures.start(model, j) + big_m.between(i, lead, j) * (1 - model.before[pair]) >= free

    builder.rows("sharing_is_ordered", sharing_is_ordered())
    builder.rows("crane_is_free", crane_is_free())
