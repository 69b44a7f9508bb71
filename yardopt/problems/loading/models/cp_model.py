"""The native CP-SAT model, in ticks: the trucks, between a yard and a quay that are modelled alike."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from yardopt.problems.fleet import trucks_for
from yardopt.problems.loading.incumbent import Incumbent
from yardopt.problems.loading.models.cp_cranes import CraneModel
from yardopt.problems.loading.models.facts import facts_of
from yardopt.problems.loading.timing import Choices
from yardopt.problems.ordering import order_of
from yardopt.solvers.cp_hinted import HintedModel
from yardopt.solvers.cp_method import Brief


class IntervalModel(HintedModel):
    """Holds some best plan, and the known one with its quay cycles put off as far as they can be."""

    def __init__(self, incumbent: Incumbent, brief: Brief) -> None:
        super().__init__(brief)
        self._facts = facts = facts_of(incumbent.terminal)
        self._ceiling, self._hints = brief.known.cost, brief.known.times.truck_start.tolist()
        self._yard = CraneModel(self, facts, facts.yard, brief.known)
        self._quay = CraneModel(self, facts, facts.quay, brief.known)
        self._start = [self._moment("truck_start", box, self._hints[box]) for box in facts.boxes]
        for box, start in enumerate(self._start):
            self.model.add(start >= self._yard.far[box])
            self.model.add(self.cost >= start + facts.trip[box] + self._quay.far[box])
        if not facts.trucks_can_bind:
            return
        self.share_machines(self._start, facts.trip, facts.trucks)
        # The cumulative states the rule, but on it alone CP-SAT would search through times, tick by tick.
        if facts.equal_trips:
            self._take_turns()
        else:
            self._assign_trucks()

    @property
    def row_weight(self) -> int:
        stages = self._facts.yard, self._facts.quay
        widest = max(self._ceiling, *(max(*stage.longest, *stage.ready) for stage in stages))
        return widest * (len(self._start) + 4)

    def offer(self, incumbent: Incumbent, values: Sequence[int]) -> None:
        starts = np.array([values[start.index] for start in self._start])
        yard_order, yard_crane = self._yard.order_and_cranes(values)
        quay_order, quay_crane = self._quay.order_and_cranes(values)
        truck_order = order_of(starts, starts + self._facts.trip)
        incumbent.offer(Choices(yard_order, truck_order, quay_order, yard_crane, quay_crane))

    def _moment(self, name: str, index: int, hint: int) -> Any:
        facts = self._facts
        return self.integer(facts.earliest[name][index], self._ceiling - facts.after[name][index], hint)

    def _take_turns(self) -> None:
        """Each departure is a whole trip after the one that is a fleet's size of turns earlier."""
        facts, model = self._facts, self.model
        order = sorted(facts.boxes, key=self._hints.__getitem__)
        departures = [self._moment("departure", turn, self._hints[box]) for turn, box in enumerate(order)]
        takers = []
        for departure, hint, after in zip(departures, order, facts.after["departure"], strict=True):
            self.checkpoint()
            takers.append([self.boolean(box == hint) for box in facts.boxes])
            model.add_exactly_one(takers[-1])
            model.add(self.cost >= departure + after)
            for start, takes in zip(self._start, takers[-1], strict=True):
                model.add(start == departure).only_enforce_if(takes)
        for turns in zip(*takers, strict=True):
            model.add_exactly_one(turns)
        for earlier, later in pairwise(departures):
            model.add(later >= earlier)
        for earlier, later in zip(departures, departures[facts.trucks :], strict=False):
            model.add(later >= earlier + facts.trip[0])

    def _assign_trucks(self) -> None:
        """Trucks are numbered in the order of their longest trips."""
        facts, model, trucks = self._facts, self.model, range(self._facts.trucks)
        hinted = trucks_for(self._hints, facts.trip, facts.trucks)
        numbers: dict[int, int] = {}
        on: dict[int, list[Any]] = {}
        for box in sorted(facts.boxes, key=facts.trip.__getitem__, reverse=True):
            self.checkpoint()
            hint = numbers.setdefault(hinted[box], len(numbers))
            literals = [self.boolean(truck == hint) for truck in trucks]
            model.add_exactly_one(literals)
            for lower, truck in pairwise(trucks):
                model.add_bool_or(~literals[truck], *(longer[lower] for longer in on.values()))
            on[box] = literals
        margins = min(facts.earliest["truck_start"]) + min(facts.after["truck_end"])
        for truck in trucks:
            self.checkpoint()
            model.add_no_overlap(
                model.new_optional_fixed_size_interval_var(self._start[i], facts.trip[i], on[i][truck], "")
                for i in facts.boxes
            )
            model.add(self.cost >= margins + sum(facts.trip[i] * on[i][truck] for i in facts.boxes))
