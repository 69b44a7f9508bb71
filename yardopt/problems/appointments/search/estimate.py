"""A quick estimate of one station's waiting, in steps of a whole period, with the gate's delay left out.

It counts containers that wait for one period, and only guides the search: plans are judged exactly.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.jit import subroutine
from yardopt.problems.appointments.erlang import Tables, stations_of, tables_of, waiting_at
from yardopt.problems.appointments.follower import NO_WORK
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.terminal import Terminal

# Less than this is what adding and taking away arrivals leaves behind.
_NOTHING = 1e-10


class Estimator(NamedTuple):
    tables: Tables
    capacity: Floats  # by row of the tables: containers in a period
    late: Floats  # by station: the periods that a crane takes to get there, on average
    fading: float  # of the containers in service, the share left after a period without arrivals
    span: int  # periods in a shift
    no_work: float


def new_estimator(instance: AppointmentsInstance, terminal: Terminal) -> Estimator:
    period, routes = instance.period_hours, terminal.neighbours
    capacity = [station.servers * station.rate * station.unit for station in stations_of(instance, period)]
    counts = np.diff(routes.first)
    blocks = np.repeat(np.arange(len(counts)), counts)
    travel = np.bincount(blocks, terminal.shift_hours - routes.amount, len(counts)) / np.maximum(counts, 1)
    fading = (1 + capacity[1] / terminal.intervals_per_period) ** -terminal.intervals_per_period
    return Estimator(
        tables_of(instance, period),
        np.array(capacity, float),
        np.append(travel / period, 0),
        fading,
        terminal.periods_per_shift,
        NO_WORK * terminal.moves_per_hour,
    )


@subroutine
def estimate(
    estimator: Estimator, cranes: Ints, late: float, inflow: Floats, change: Floats, amount: float
) -> float:
    """For arrivals of `inflow + amount · change`. `cranes` is as a row of `Outline.cranes`."""
    tables, span = estimator.tables, estimator.span
    cubics, waited, queue, serving, undone = tables.cubics, 0.0, 0.0, 0.0, 0.0
    for shift in range(1, len(cranes)):
        count, before, first = cranes[shift], cranes[shift - 1], (shift - 1) * span
        row, kept, light = count * tables.row_length, tables.kept[count], tables.light[count]
        steady, away = 1 / (1 - kept), late if count > before else 0.0
        undone += away * (estimator.capacity[count] - estimator.capacity[before]) * (undone > 0)
        for period in range(first, first + span):
            coming = inflow[np.uint64(period)] + amount * change[np.uint64(period)]
            undone += coming
            if away > 0:
                content, part = queue + max(coming, 0.0) * steady, min(away, 1.0)
                worse = waiting_at(cubics, before * tables.row_length, content) - waiting_at(
                    cubics, row, content
                )
                waited += part * (worse if before else queue + coming * part / 2)
                away -= 1
            if count == 0:
                queue, serving = queue + serving + coming, 0.0
                waited += queue - coming / 2
            elif queue > 0 or coming * steady > light:
                content = max(0.0, queue + serving + coming)
                queue = waiting_at(cubics, row, content)
                waited, serving = waited + queue, kept * (content - queue)
                queue *= content > light
            elif coming > _NOTHING:
                # A light queue forgets its past, so these steps need not wait for each other.
                waited, serving = waited + waiting_at(cubics, row, coming * steady), kept * coming * steady
            else:
                serving = serving * estimator.fading if serving > _NOTHING else 0.0
        if count < before and undone > estimator.no_work:
            # No crane may leave a block with work. A finite price shows the search the way out.
            waited += (1 + undone) * len(inflow)
        undone = max(0.0, undone - span * estimator.capacity[count])
    return float(waited + queue * queue / (2 * estimator.capacity[max(1, cranes[-1])]))
