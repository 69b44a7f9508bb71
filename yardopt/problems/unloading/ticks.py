"""An instance in whole numbers, as flat arrays: what kernels, bounds and CP-SAT work on.

Times count ticks. The objective counts cost units: a task's cost is `end_weight * end + tail`.
"""

import heapq
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.grid import MOST_EXACT_COST, common_step, exact_fraction, fine_step
from yardopt.problems.rounding import step_beside
from yardopt.problems.unloading.instance import UnloadingInstance

_ROUNDED_WEIGHT_STEPS = 10**5


class Quay(NamedTuple):
    """Tasks and cranes keep the instance's order. `x[x_from[i]:x_from[i + 1]]` are task i's partners."""

    bay: Ints
    work: Ints
    trip: Ints
    tail: Ints
    ready: Ints
    start_bay: Ints
    travel: int
    spacing: int  # safety_bays + 1
    trucks: int  # 0 when no crane can ever wait for a truck
    end_weight: int
    earlier_from: Ints
    earlier: Ints
    apart_from: Ints
    apart: Ints


@dataclass(frozen=True)
class Ticks:
    """If not `exact`, times and λ are rounded down, so a bound on `quay` still holds for the instance."""

    quay: Quay
    tick: Fraction
    cost_unit: Fraction
    exact: bool
    one_crane_per_bay: bool
    precedence: list[tuple[int, int]]
    not_together: list[tuple[int, int]]
    # The tasks in an order that keeps precedence, stays in a bay while it can, and ends it on a short trip.
    order: Ints


def to_ticks(instance: UnloadingInstance) -> Ticks:
    weight = exact_fraction(instance.truck_weight)
    exact = weight is not None and weight.denominator <= _ROUNDED_WEIGHT_STEPS
    if weight is None or not exact:
        weight = Fraction(math.floor(instance.truck_weight * _ROUNDED_WEIGHT_STEPS), _ROUNDED_WEIGHT_STEPS)
    end_weight, horizon = weight.denominator + weight.numerator, _horizon(instance)
    tick = common_step(
        [instance.travel_time, *(crane.ready for crane in instance.cranes)]
        + [time for task in instance.tasks for time in (task.crane_time, task.truck_time)]
    )
    rounding: Callable[[Any], Any] = np.rint
    if tick is None or horizon / tick * end_weight > MOST_EXACT_COST:
        # A crane that is ready only after another could have done everything must not coarsen the count.
        latest = _busy(instance) + min(crane.ready for crane in instance.cranes)
        cranes = [
            crane.model_copy(update={"ready": min(crane.ready, 2 * latest)}) for crane in instance.cranes
        ]
        instance = instance.model_copy(update={"cranes": tuple(cranes)})
        job = float(np.mean([task.crane_time + task.truck_time for task in instance.tasks]))
        tick, rounding, exact = step_beside(job, _horizon(instance), end_weight), np.floor, False

    index = {task.id: i for i, task in enumerate(instance.tasks)}
    precedence = sorted({(index[a], index[b]) for a, b in instance.precedence})
    apart = sorted({(min(index[a], index[b]), max(index[a], index[b])) for a, b in instance.not_together})
    times = _times(instance, tick, rounding)
    earlier_from, earlier = partners([(b, a) for a, b in precedence], len(index))
    apart_from, apart_tasks = partners(apart + [(b, a) for a, b in apart], len(index))
    quay = Quay(
        bay=np.array([task.bay for task in instance.tasks], np.int64),
        tail=weight.numerator * times["trip"],
        start_bay=np.array([crane.start_bay for crane in instance.cranes], np.int64),
        spacing=instance.safety_bays + 1,
        trucks=instance.trucks if instance.trucks and trucks_can_bind(instance) else 0,
        end_weight=end_weight,
        earlier_from=earlier_from,
        earlier=earlier,
        apart_from=apart_from,
        apart=apart_tasks,
        **times,
    )
    order = _bay_by_bay_order(quay, precedence)
    return Ticks(
        quay, tick, tick / weight.denominator, exact, instance.one_crane_per_bay, precedence, apart, order
    )


def rounded_up(instance: UnloadingInstance, ticks: Ticks) -> tuple[Quay, Fraction]:
    """A far finer count with times rounded up, whose end times are feasible for the instance itself."""
    tick = fine_step(_horizon(instance))
    no_tail = np.zeros_like(ticks.quay.tail)
    return ticks.quay._replace(end_weight=1, tail=no_tail, **_times(instance, tick, np.ceil)), tick


def trucks_can_bind(instance: UnloadingInstance) -> bool:
    """A crane keeps at most ceil(longest trip / shortest lift) trucks away at once."""
    if instance.trucks is None or instance.trucks >= len(instance.tasks):
        return False
    longest_trip = max(task.truck_time for task in instance.tasks)
    shortest_lift = min(task.crane_time for task in instance.tasks)
    return longest_trip > shortest_lift * (instance.trucks // len(instance.cranes))


def partners(pairs: Sequence[tuple[int, int]], count: int) -> tuple[Ints, Ints]:
    """Each first entry's second entries, as offsets into one list."""
    table = np.array(pairs, np.int64).reshape(-1, 2)
    table = table[np.argsort(table[:, 0], kind="stable")]
    return np.searchsorted(table[:, 0], np.arange(count + 1)).astype(np.int64), table[:, 1].copy()


def precedence_in_order(ticks: Ticks) -> list[tuple[int, int]]:
    """Each pair comes after all pairs that lead to its first task."""
    rank = np.argsort(ticks.order).tolist()
    return sorted(ticks.precedence, key=lambda pair: rank[pair[0]])


def _times(instance: UnloadingInstance, tick: Fraction, rounding: Callable[[Any], Any]) -> dict[str, Any]:
    def counted(times: list[float]) -> Ints:
        return np.asarray(rounding(np.array(times) / float(tick)), np.int64)

    return {
        "work": counted([task.crane_time for task in instance.tasks]),
        "trip": counted([task.truck_time for task in instance.tasks]),
        "ready": counted([crane.ready for crane in instance.cranes]),
        "travel": int(counted([instance.travel_time])[0]),
    }


def _horizon(instance: UnloadingInstance) -> float:
    """No plan without needless waiting runs longer, whatever its order."""
    return max(1e-6, _busy(instance) + max(crane.ready for crane in instance.cranes))


def _busy(instance: UnloadingInstance) -> float:
    bays = [task.bay for task in instance.tasks] + [crane.start_bay for crane in instance.cranes]
    widest = max(bays) - min(bays) + (instance.safety_bays + 1) * len(instance.cranes)
    return sum(task.crane_time + task.truck_time + instance.travel_time * widest for task in instance.tasks)


def _bay_by_bay_order(quay: Quay, precedence: list[tuple[int, int]]) -> Ints:
    """Built backwards, so that each bay's last task is the one with the shortest trip that may be last."""
    bay, trip = quay.bay.tolist(), quay.trip.tolist()
    earlier, earlier_from = quay.earlier.tolist(), quay.earlier_from.tolist()
    waiting_for = [0] * len(bay)
    for first, _ in precedence:
        waiting_for[first] += 1
    free = [(-bay[i], trip[i], -i) for i, count in enumerate(waiting_for) if count == 0]
    heapq.heapify(free)
    order = []
    while free:
        task = -heapq.heappop(free)[2]
        order.append(task)
        for first in earlier[earlier_from[task] : earlier_from[task + 1]]:
            waiting_for[first] -= 1
            if waiting_for[first] == 0:
                heapq.heappush(free, (-bay[first], trip[first], -first))
    return np.array(order[::-1], np.int64)
