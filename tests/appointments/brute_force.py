"""Every plan of a tiny instance, judged by the checker alone."""

import math
from functools import cache
from itertools import combinations_with_replacement, product

import yardopt
from tests.appointments.samples import plan, tiny


def all_windows(instance, vessel):
    period = instance.period_hours
    first = math.ceil((vessel.cutoff_hour - instance.horizon_hours) / period - 1e-9)
    hours = [period * step for step in range(first, math.floor(vessel.cutoff_hour / period + 1e-9) + 1)]
    return [(a, b) for a, b in product(hours, hours) if b > a and b - a >= instance.min_window_hours - 1e-9]


def all_moves(instance, cranes=None, shift=1):
    """Every list of moves along the routes, whatever the work."""
    if shift > instance.shifts:
        yield []
        return
    cranes = cranes or {block.id: block.cranes for block in instance.blocks}
    ways = [ends for route in instance.routes for ends in (route.ends, route.ends[::-1])]
    choices = [
        combinations_with_replacement([(block, block), *(ends for ends in ways if ends[0] == block)], count)
        for block, count in cranes.items()
    ]
    for chosen in product(*choices):
        steps = [ends for own in chosen for ends in own]
        after = {block: sum(to == block for _, to in steps) for block in cranes}
        for later in all_moves(instance, after, shift + 1):
            yield [(shift, ends) for ends in steps if ends[0] != ends[1]] + later


def least_waiting(instance):
    """None if no plan is valid."""
    moves, windows = list(all_moves(instance)), [all_windows(instance, v) for v in instance.vessels]
    verdicts = (
        yardopt.check(instance, plan(*each, moves=own)) for each in product(*windows) for own in moves
    )
    return min((verdict.objective for verdict in verdicts if verdict.valid), default=None)


@cache
def tiny_optimum(seed):
    return least_waiting(tiny(seed))
