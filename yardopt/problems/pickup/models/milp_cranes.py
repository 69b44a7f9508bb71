"""The model's cranes: their routes, the order of jobs that can clash, and the times."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

from yardopt.problems.pickup.models.milp_figures import Figures
from yardopt.problems.pickup.models.milp_stacks import Stacks
from yardopt.problems.pickup.models.milp_terms import add_rows
from yardopt.solvers.big_m import BigM
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows, weighted_sum
from yardopt.solvers.routes import add_routes

DIRECTIONS = {"up": 1, "down": -1}


def size(figures: Figures) -> tuple[int, int]:
    """About how many variables and rows."""
    jobs, cranes, stops = len(figures.jobs), len(figures.cranes), len(set(figures.bay))
    arcs, settled = int(figures.may_precede.sum()), int(figures.is_ahead.sum())
    pairs, orders = jobs * (jobs - 1) // 2 - settled, arcs - settled
    variables = cranes * (arcs + 3 * jobs + 2 * stops + 2) + orders + 4 * jobs + 1
    return variables, cranes * (pairs + jobs * (2 + stops // 3) + 2 * stops) + 2 * orders + 10 * jobs


def build(builder: ModelBuilder, figures: Figures, big_m: BigM) -> None:
    number = figures.number
    add_routes(
        builder, "crane", figures.cranes, figures.jobs, lambda i, j: figures.may_precede[number[i], number[j]]
    )
    _add_times(builder, figures)
    _add_orders(builder, figures, big_m)
    _add_travel(builder, figures)


def stretches(figures: Figures, crane: int, direction: str) -> list[tuple[int, int]]:
    """From each bay where the crane can stop to the next."""
    stops = {*figures.bay, int(figures.yard.start_bay[crane])}
    return list(pairwise(sorted(stops, reverse=DIRECTIONS[direction] < 0)))


def _add_times(builder: ModelBuilder, figures: Figures) -> None:
    model, yard, time, windows = builder.model, figures.yard, figures.time, figures.windows()
    jobs = list(enumerate(figures.jobs))
    for moment in ("start", "end"):
        builder.reals(moment, ((name, windows[moment, j][:2]) for j, name in jobs))
    most_delays = zip(figures.jobs, figures.delays(figures.latest_end), strict=True)
    builder.reals("delay", ((name, (0, time(most))) for name, most in most_delays))

    def crane_arrives() -> Rows:
        for j, name in jobs:
            earliest = figures.earliest_start[j]
            reached = (yard.ready + yard.travel * abs(yard.start_bay - figures.bay[j])).tolist()
            waits = zip(figures.cranes, (max(0, moment - earliest) for moment in reached), strict=True)
            if later := [time(wait) * model.on_crane[name, k] for k, wait in waits if wait]:
                yield name, model.start[name] >= time(earliest) + sum(later)

    def retrieval_takes_time() -> Rows:
        for name in figures.jobs:
            work = time(yard.retrieval) + time(yard.relocation) * model.relocations[name]
            yield name, model.end[name] == model.start[name] + work

    delays = (
        (name, model.delay[name] >= model.end[name] - time(figures.due[j]))
        for j, name in jobs
        if figures.due[j] < figures.latest_end[j]
    )
    builder.rows("crane_arrives", crane_arrives())
    builder.rows("retrieval_takes_time", retrieval_takes_time())
    builder.rows("ends_in_time", ((name, model.end[name] <= time(figures.latest_end[j])) for j, name in jobs))
    builder.rows("delay_counts", delays)


def _add_orders(builder: ModelBuilder, figures: Figures, big_m: BigM) -> None:
    model, names, cranes, stacks = builder.model, figures.jobs, figures.cranes, Stacks(builder.model)
    pairs = figures.open_pairs()
    orders = [order for i, j in pairs for order in ((i, j), (j, i)) if figures.may_precede[order]]
    builder.binaries("before", ((names[i], names[j]) for i, j in orders))

    def before(i: int, j: int) -> Any:
        index = names[i], names[j]
        return model.before[index] if index in model.before else int(figures.is_ahead[i, j])

    def clash_is_ordered() -> Rows:
        for i, j in pairs:
            ordered = before(i, j) + before(j, i)
            clear = [
                [other for w, other in enumerate(cranes) if not figures.clash(i, j, w - v)]
                for v in range(len(cranes))
            ]
            if not any(clear):
                yield (names[i], names[j]), ordered == 1
            for crane, others in zip(cranes, clear, strict=True) if any(clear) else ():
                clashes = model.on_crane[names[i], crane] - sum(model.on_crane[names[j], w] for w in others)
                yield (names[i], names[j], crane), ordered >= clashes

    def rail_is_clear() -> Rows:
        # On any two cranes that clash, the gap is the travel between the jobs' places, each less the room
        # that the cranes below its own need. So a row for each sign serves all cranes.
        step = figures.yard.travel * figures.yard.spacing
        room = [
            sum(figures.time(step * v) * model.on_crane[n, k] for v, k in enumerate(cranes)) for n in names
        ]
        for i, j in orders:
            pair, ahead = (names[i], names[j]), figures.yard.travel * (figures.bay[i] - figures.bay[j])
            spread = step * (len(cranes) - 1)
            for direction, sign in DIRECTIONS.items():
                # A row whose gap is never positive says no more than the other.
                if (longest := spread - sign * ahead) > 0 or (sign > 0 and ahead == 0):
                    gap = -sign * (figures.time(ahead) + room[j] - room[i])
                    off = big_m.between(("end", i), figures.time(longest), ("start", j)) * (1 - before(i, j))
                    yield (*pair, direction), model.start[names[j]] + off >= model.end[names[i]] + gap

    def route_keeps_order() -> Rows:
        for i, j in orders:
            pair = names[i], names[j]
            yield pair, sum(model.crane_next[*pair, k] for k in cranes) <= model.before[pair]

    def turns_keep_order() -> Rows:
        for site in figures.sites:
            for box in site.wanted:
                turn = sum(t * stacks.turn(box, t) for t in range(box.first, box.last + 1))
                if box.first < box.last:
                    yield box.name, turn == 1 + sum(before(other.job, box.job) for other in site.wanted)

    for rows in (clash_is_ordered, rail_is_clear, route_keeps_order, turns_keep_order):
        add_rows(builder, rows.__name__, rows())


def _add_travel(builder: ModelBuilder, figures: Figures) -> None:
    model, bay_of = builder.model, dict(zip(figures.jobs, figures.bay, strict=True))
    starts = dict(zip(figures.cranes, figures.yard.start_bay.tolist(), strict=True))
    lanes = {
        (k, direction): stretches(figures, v, direction)
        for (v, k), direction in product(enumerate(figures.cranes), DIRECTIONS)
    }
    most = len(figures.jobs)
    builder.integers("drives", (((*lane, bay), (0, most)) for lane in lanes for bay, _ in lanes[lane]))
    builder.integers("travel", ((k, (0, most * figures.widest_way)) for k in figures.cranes))

    def legs() -> Iterator[tuple[str, int, int, Any]]:
        yield from ((k, starts[k], bay_of[j], arc) for (j, k), arc in model.crane_first.items())
        yield from ((k, bay_of[i], bay_of[j], arc) for (i, j, k), arc in model.crane_next.items())

    def drives_follow_route() -> Rows:
        changes = defaultdict(list)
        for k, origin, goal, arc in legs():
            builder.checkpoint()
            if origin != goal:
                direction = "up" if origin < goal else "down"
                changes[k, direction, origin].append((1, arc))
                changes[k, direction, goal].append((-1, arc))
        for lane, parts in lanes.items():
            coming = 0
            for bay, _ in parts:
                yield (*lane, bay), model.drives[*lane, bay] == coming + weighted_sum(changes[*lane, bay])
                coming = model.drives[*lane, bay]

    def counts_travel() -> Rows:
        for k in figures.cranes:
            ways = (
                abs(goal - bay) * model.drives[k, d, bay] for d in DIRECTIONS for bay, goal in lanes[k, d]
            )
            yield k, model.travel[k] == sum(ways)

    def crane_gets_there() -> Rows:
        for ((k, direction), parts), j in product(lanes.items(), figures.jobs):
            sign = DIRECTIONS[direction]
            for bay, _ in parts:
                if sign * starts[k] <= sign * bay < sign * bay_of[j]:
                    yield (j, k, bay), model.drives[k, direction, bay] >= model.on_crane[j, k]

    for rows in (drives_follow_route, counts_travel, crane_gets_there):
        builder.rows(rows.__name__, rows())
