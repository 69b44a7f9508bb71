"""Which station carries the waiting of a valid plan. docs/bottlenecks.md gives the rules."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from yardopt.core.limits import TOLERANCE
from yardopt.core.verdict import held_up_by, share_of
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.operations import cranes_at_work
from yardopt.problems.appointments.plan import Move
from yardopt.problems.appointments.queues import Queues

_MOST_BLOCKS_NAMED = 3
# Congested stations that carry less of the waiting than this are a detail.
_NOTABLE = 0.25


def holdup_of(instance: AppointmentsInstance, queues: Queues, moves: Iterable[Move]) -> dict[str, Any]:
    hours, trucks = queues.waiting_hours, queues.entering.sum(axis=0)
    total, names = float(hours.sum()), [block.id for block in instance.blocks]
    if total < TOLERANCE:
        return held_up_by("none")
    service = np.full(len(hours), instance.containers_per_truck / instance.crane.moves_per_hour)
    service[0] = 1 / instance.gate.trucks_per_hour
    # A lone server that is idle half the time makes trucks wait about as long as it serves them.
    congested = np.where(hours > service * trucks, hours, 0.0)
    is_light = congested.sum() < _NOTABLE * total
    ranked = np.argsort(-(hours if is_light else congested), kind="stable").tolist()
    worst = ranked[0]
    share = share_of(float(hours[worst]), total)
    if is_light:
        block, minutes = names[worst - 1] if worst else None, 60 * total / float(trucks[0])
        return held_up_by("light", block=block, share=share, mean_minutes=minutes)
    minutes = 60 * float(hours[worst] / trucks[worst])
    if not worst:
        return held_up_by("gate", lanes=instance.gate.lanes, share=share, mean_minutes=minutes)
    # The last row is for after the horizon, when every block has a crane.
    unmanned = np.flatnonzero(cranes_at_work(instance, moves)[:-1, worst - 1] == 0)
    without_crane = share_of(
        float(queues.waiting[unmanned, worst].sum()) * queues.interval_hours, hours[worst]
    )
    others = [k for k in ranked[1:] if k and congested[k] >= _NOTABLE * hours[worst]][
        : _MOST_BLOCKS_NAMED - 1
    ]
    return held_up_by(
        "no_crane" if without_crane > 0.5 else "block",
        block=names[worst - 1],
        share=share,
        mean_minutes=minutes,
        without_crane=float(without_crane),
        next_blocks={names[k - 1]: share_of(float(hours[k]), total) for k in others},
    )
