"""The checker's answer to the follower's problem: the least overflow that any moves leave in one shift."""

from collections import defaultdict

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.errors import SolverError
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.operations import Shift, block_numbers, route_minutes

NO_WORK = 1e-9

# By block that is short of cranes: the idle blocks that can send one, and the hours that it would bring.
_Offers = dict[int, list[tuple[int, float]]]


def overflow_below(instance: AppointmentsInstance, shift: Shift, ceiling: float) -> float | None:
    """The least total overflow, if that is below `ceiling`."""
    if ceiling <= 0:
        return None
    numbers = block_numbers(instance)
    lack = np.maximum(0, shift.work - shift.cranes_before * instance.shift_hours)
    room = instance.crane.max_per_block - shift.cranes_before
    offers: _Offers = defaultdict(list)
    for (origin, to), minutes in route_minutes(instance).items():
        source, block = numbers[origin], numbers[to]
        is_idle = shift.cranes_before[source] and shift.work[source] <= NO_WORK
        if is_idle and lack[block] > NO_WORK and room[block]:
            offers[block].append((source, instance.shift_hours - minutes / 60))
    # As if no two blocks wanted the same crane.
    hoped = 0.0
    for block, own in offers.items():
        best = sorted(hours for source, hours in own for _ in range(shift.cranes_before[source]))
        hoped += min(lack[block], sum(best[-room[block] :]))
    if lack.sum() - hoped >= ceiling:
        return None
    least = float(np.maximum(0, lack - _best_help(shift, lack, room, offers)).sum())
    return least if least < ceiling else None


def _best_help(shift: Shift, lack: Floats, room: Ints, offers: _Offers) -> Floats:
    """The hours that each block gets. A copy of the moves for each count of cranes keeps the MILP tight."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import coo_array

    # A row is named by a tuple, and holds a sum from a lower to an upper limit.
    limits: dict[tuple[object, ...], tuple[float, float]] = {}
    columns: list[dict[tuple[object, ...], float]] = []
    kinds: list[tuple[int, float]] = []
    for block, own in offers.items():
        limits["choice", block] = 0, 1
        for count in range(1, int(room[block]) + 1):
            sent, brought, needed = ((name, block, count) for name in ("sent", "brought", "needed"))
            limits |= {sent: (0, 0), brought: (-np.inf, 0), needed: (-np.inf, 0)}
            columns += [{brought: 1, needed: 1}, {("choice", block): 1, sent: -count, needed: -lack[block]}]
            kinds += [(-1, 0), (block, 0)]
            for source, hours in own:
                limits["idle", source] = 0, shift.cranes_before[source]
                columns.append({("idle", source): 1, sent: 1, brought: -hours})
                kinds.append((block, hours))
    number = {name: row for row, name in enumerate(limits)}
    entries = [(value, number[name], k) for k, column in enumerate(columns) for name, value in column.items()]
    values, rows, places = zip(*entries, strict=True)
    blocks, hours_of = (np.array(column) for column in zip(*kinds, strict=True))
    is_relief = blocks < 0
    answer = milp(
        -1.0 * is_relief,
        integrality=~is_relief,
        bounds=Bounds(0, np.where(is_relief, lack.max(), room.max())),
        constraints=LinearConstraint(coo_array((values, (rows, places))), *np.array([*limits.values()]).T),
        options={"mip_rel_gap": 0},
    )
    if not answer.success:
        raise SolverError(f"the least overflow of shift {shift.number} was not found: {answer.message}")
    return np.bincount(blocks[~is_relief], (answer.x.round() * hours_of)[~is_relief], len(lack)).astype(float)
