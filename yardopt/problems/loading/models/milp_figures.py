"""The numbers that both formulations are built from, by id and in the instance's own time unit."""

import math
from collections.abc import Sequence
from fractions import Fraction

from yardopt.problems.fleet import trucks_for
from yardopt.problems.loading.bounds import simple_bound
from yardopt.problems.loading.incumbent import Schedule, schedule_of
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.models.facts import MOMENTS, Cranes, facts_of
from yardopt.problems.loading.ticks import rounded_up, to_ticks
from yardopt.problems.rail import Crane
from yardopt.solvers.big_m import Window


class CraneFigures:
    """The yard or the quay. `kind` names its routes."""

    def __init__(self, facts: Cranes, cranes: tuple[Crane, ...], boxes: list[str], tick: Fraction) -> None:
        self.facts, self.name, self.kind = facts, facts.name, f"{facts.name}_crane"
        self.boxes, self.cranes = boxes, [crane.id for crane in cranes]
        self.rank = dict(zip(boxes, facts.rank, strict=True))
        self.ready = _named(self.cranes, facts.ready, tick)
        self.shortest = _named(boxes, facts.shortest, tick)
        self.first_cycle = {q: _named(boxes, facts.first_cycle[k], tick) for k, q in enumerate(self.cranes)}
        self.cycle = {i: _named(boxes, facts.cycle[k], tick) for k, i in enumerate(boxes)}
        self.stacked = [(boxes[i], boxes[j]) for i, j in enumerate(facts.later) if j >= 0]
        self._index = {box: k for k, box in enumerate(boxes)}

    def precedes(self, first: str, second: str) -> bool:
        return self.facts.precedes(self._index[first], self._index[second])

    def may_follow(self, previous: str, box: str) -> bool:
        return self.facts.may_follow(self._index[previous], self._index[box])


class Figures:
    """`windows` are by moment and container, or by "departure" and turn. They begin at the horizon.

    `floor` is a bound on the objective: the closed-form one, or `bound`, in ticks, if that is higher.
    """

    def __init__(self, instance: LoadingInstance, bound: int = 0) -> None:
        ticks = to_ticks(instance)
        self.instance = instance
        self.terminal, self.tick = (
            (ticks.terminal, ticks.tick) if ticks.exact else rounded_up(instance, ticks)
        )
        self.facts = facts_of(self.terminal)
        self.boxes = [box.id for box in instance.containers]
        self.trucks, self.turns = range(1, self.facts.trucks + 1), range(1, len(self.boxes) + 1)
        self.trip = _named(self.boxes, self.facts.trip, self.tick)
        self.yard = CraneFigures(self.facts.yard, instance.yard_cranes, self.boxes, self.tick)
        self.quay = CraneFigures(self.facts.quay, instance.quay_cranes, self.boxes, self.tick)
        self.floor = float(max(bound, simple_bound(ticks)) * ticks.tick)
        self.horizon = math.floor(ticks.horizon) + 1
        self.end_by(Fraction(self.horizon))
        # Each container may add a tick for its trip and, at either stage, for its cycle and each bay.
        bays = sum(
            int(max(stage.bay.max(), stage.start_bay.max()))
            for stage in (self.terminal.yard, self.terminal.quay)
        )
        self.rounding = 0.0 if ticks.exact else float(len(self.boxes) * (8 + bays) * self.tick)

    def end_by(self, latest_end: Fraction) -> None:
        """Leave room for just the plans that end by then."""
        self.latest_end = float(latest_end)
        for stage in (self.yard, self.quay):
            # A crane that comes too late stays idle, without a coefficient that HiGHS cannot be trusted with.
            ready = _named(stage.cranes, stage.facts.ready, self.tick)
            stage.ready = {q: min(time, math.floor(latest_end) + 1) for q, time in ready.items()}
        self.windows: dict[tuple[str, str | int], Window] = {}
        for moment, heads in self.facts.earliest.items():
            keys: Sequence[str | int] = self.turns if moment == "departure" else self.boxes
            for key, head, tail in zip(keys, heads, self.facts.after[moment], strict=True):
                after = tail * self.tick
                self.windows[moment, key] = Window(
                    float(head * self.tick), float(latest_end - after), float(after)
                )


class Start:
    """A schedule as a model's variables see it."""

    def __init__(self, figures: Figures, schedule: Schedule) -> None:
        schedule, boxes = schedule_of(figures.terminal, schedule.choices), figures.boxes
        choices, times = schedule.choices, schedule.times
        self.objective = schedule.cost * figures.tick
        self.time = {m: _named(boxes, getattr(times, m).tolist(), figures.tick) for m in MOMENTS}
        trucks = trucks_for(times.truck_start.tolist(), figures.facts.trip, figures.facts.trucks)
        # By stage: each container's machine, and an order that every machine keeps.
        self.machine: dict[str, dict[str, object]] = {"truck": dict(zip(boxes, trucks, strict=True))}
        self.order = {"truck": sorted(boxes, key=lambda i: (self.time["truck_start"][i], figures.trip[i]))}
        for stage in (figures.yard, figures.quay):
            cranes = getattr(choices, stage.kind)
            self.machine[stage.name] = {i: stage.cranes[q] for i, q in zip(boxes, cranes, strict=True)}
            self.order[stage.name] = [boxes[i] for i in getattr(choices, f"{stage.name}_order")]

    def route(self, stage: str, machine: object) -> list[str]:
        return [box for box in self.order[stage] if self.machine[stage][box] == machine]


def _named(names: list[str], counts: list[int], tick: Fraction) -> dict[str, float]:
    return {
        name: count * tick.numerator / tick.denominator for name, count in zip(names, counts, strict=True)
    }
