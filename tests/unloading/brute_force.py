"""Seeded tiny instances, and their optima by enumeration. Shares no code with the package's methods."""

import random
from functools import cache
from itertools import combinations

from tests.support import unloading

SHAPES = (
    "few trucks",
    "late cranes",
    "zero travel",
    "fractional",
    "one crane",
    "one task",
    "free trips",
    "mixed",
)


def tiny_instance(shape, seed):
    draw = random.Random(f"{shape} {seed}")
    count = 1 if shape == "one task" else draw.randint(3, 5)
    parts = draw.choice([3, 4, 10]) if shape == "fractional" else 1

    def time(low, high):
        return draw.randint(low * parts, high * parts) / parts

    def trip():
        return draw.choice([0, 0, time(5, 25)]) if shape == "free trips" else time(1, 25)

    bays = sorted(draw.randint(1, 7) for _ in range(1 if shape == "one crane" else draw.randint(2, 3)))
    names = [chr(97 + i) for i in range(count)]
    draw.shuffle(names)
    pairs = list(combinations(names, 2))
    return unloading(
        [(draw.randint(1, 6), time(1, 15), trip()) for _ in range(count)],
        [(bay, time(0, 30) if shape in ("late cranes", "mixed") else 0) for bay in bays],
        name=f"{shape} {seed}",
        travel_time=0 if shape == "zero travel" else time(1, 4),
        safety_bays=draw.choice([0, 1, 1, 2]),
        trucks=draw.choice([1, 2] if shape in ("few trucks", "free trips") else [None, None, 1, 2, 6]),
        truck_weight=draw.choice([0, 0.4, 0.4, 1.25]),
        one_crane_per_bay=draw.random() < 0.5,
        precedence=[pair for pair in pairs if draw.random() < 0.15],
        not_together=[pair for pair in pairs if draw.random() < 0.1],
    )


@cache
def optimum(instance):
    """Try every order, crane and truck; a task follows each earlier task that it may not overlap."""
    tasks, cranes, travel = instance.tasks, instance.cranes, instance.travel_time
    ordered = {frozenset(pair) for pair in instance.precedence + instance.not_together}
    best = float("inf")

    def end_of(task, crane, truck, placed):
        start = cranes[crane].ready + travel * abs(cranes[crane].start_bay - task.bay)
        for other, other_crane, other_truck, end in placed:
            low, high = (task, other) if crane < other_crane else (other, task)
            overlap = low.bay - high.bay + (instance.safety_bays + 1) * abs(crane - other_crane)
            if crane == other_crane:
                start = max(start, end + travel * abs(task.bay - other.bay))
            elif overlap > 0:
                start = max(start, end + travel * overlap)
            if frozenset((task.id, other.id)) in ordered:
                start = max(start, end)
            if instance.trucks and truck == other_truck:
                start = max(start, end + other.truck_time - task.crane_time)
        return start + task.crane_time

    def extend(placed, cost):
        nonlocal best
        if cost >= best:
            return
        done = {entry[0].id for entry in placed}
        if len(done) == len(tasks):
            best = cost
        trucks = min(instance.trucks or 1, len({entry[2] for entry in placed}) + 1)
        for task in tasks:
            if task.id in done or any(b == task.id and a not in done for a, b in instance.precedence):
                continue
            owners = {entry[1] for entry in placed if instance.one_crane_per_bay and entry[0].bay == task.bay}
            for crane in owners or range(len(cranes)):
                for truck in range(trucks):
                    end = end_of(task, crane, truck, placed)
                    own_cost = end + instance.truck_weight * (end + task.truck_time)
                    extend([*placed, (task, crane, truck, end)], max(cost, own_cost))

    extend([], 0)
    return best
