"""The yard or the quay in the native CP-SAT model.

In some best plan no yard crane waits, and each quay crane works without a break until the plan ends. Read
backwards from the end, the quay is then like the yard. So a cycle lies between a `near` and a `far` time,
which the yard counts from the beginning and the quay from the end.
"""

from collections.abc import Sequence
from itertools import pairwise, permutations
from typing import Any

from yardopt.core.arrays import Ints
from yardopt.problems.loading.incumbent import Schedule
from yardopt.problems.loading.models.facts import Cranes, Facts
from yardopt.problems.ordering import order_of
from yardopt.solvers.cp_hinted import HintedModel


class CraneModel:
    """Adds a stage to `owner`. The `known` schedule gives the hints, and the most that a plan may cost."""

    def __init__(self, owner: HintedModel, facts: Facts, stage: Cranes, known: Schedule) -> None:
        self._owner, self._model, self._stage = owner, owner.model, stage
        self._backwards = stage is facts.quay
        start, end = f"{stage.name}_start", f"{stage.name}_end"
        self._margins = min(facts.earliest[start]) + min(facts.after[end])
        crane_of = getattr(known.choices, f"{stage.name}_crane").tolist()
        order = getattr(known.choices, f"{stage.name}_order").tolist()
        routes = [[box for box in order if crane_of[box] == crane] for crane in stage.cranes]
        lengths = (getattr(known.times, end) - getattr(known.times, start)).tolist()
        near_hints = self._without_breaks(routes, lengths)

        def times(moment: str, hints: list[int]) -> list[Any]:
            least, rest = facts.earliest[moment], facts.after[moment]
            if self._backwards:
                least, rest = rest, least
            return [owner.integer(least[box], known.cost - rest[box], hints[box]) for box in stage.boxes]

        self._near = times(end if self._backwards else start, near_hints)
        self.far = times(start if self._backwards else end, [near_hints[i] + lengths[i] for i in stage.boxes])
        self._length = [owner.integer(stage.shortest[i], stage.longest[i], lengths[i]) for i in stage.boxes]
        self._crane, self._on = self._zones(crane_of)
        for box in stage.boxes:
            self._model.add(self.far[box] == self._near[box] + self._length[box])
            if stage.later[box] >= 0:
                self._model.add(self._gap(box, stage.later[box]) >= 0)
        for crane in stage.cranes:
            owner.checkpoint()
            self._one_at_a_time(crane)
        if stage.cycles_vary:
            self._add_circuit(routes)

    def order_and_cranes(self, values: Sequence[int]) -> tuple[Ints, Any]:
        near, far, cranes = ([values[v.index] for v in part] for part in (self._near, self.far, self._crane))
        if self._backwards:
            near, far = [-time for time in far], [-time for time in near]
        return order_of(near, far), cranes

    def _without_breaks(self, routes: list[list[int]], lengths: list[int]) -> list[int]:
        near = [0] * len(lengths)
        for ready, route in zip(self._stage.ready, routes, strict=True):
            time = 0 if self._backwards else ready
            for box in route[::-1] if self._backwards else route:
                near[box], time = time, time + lengths[box]
        return near

    def _gap(self, first: int, second: int) -> Any:
        """From the end of one cycle to the start of a later one."""
        if self._backwards:
            return self._near[first] - self.far[second]
        return self._near[second] - self.far[first]

    def _zones(self, crane_of: list[int]) -> tuple[list[Any], list[list[Any]]]:
        """Each container's crane, as a number and as one literal for each crane. A bay shares them."""
        stage, numbers, literals = self._stage, [], []
        for _, hint in sorted(set(zip(stage.rank, crane_of, strict=True))):
            self._owner.checkpoint()
            numbers.append(self._owner.integer(0, stage.cranes[-1], hint))
            literals.append([self._owner.boolean(crane == hint) for crane in stage.cranes])
            self._model.add_map_domain(numbers[-1], literals[-1])
        for lower, higher in pairwise(numbers):
            self._model.add(lower <= higher)
        return [numbers[rank] for rank in stage.rank], [literals[rank] for rank in stage.rank]

    def _one_at_a_time(self, crane: int) -> None:
        stage, model, cost = self._stage, self._model, self._owner.cost
        on = [literals[crane] for literals in self._on]
        model.add_no_overlap(
            model.new_optional_interval_var(self._near[i], self._length[i], self.far[i], on[i], "")
            for i in stage.boxes
        )
        model.add(cost >= self._margins + sum(stage.shortest[i] * on[i] for i in stage.boxes))
        for box in stage.boxes if stage.ready[crane] else ():
            start = cost - self.far[box] if self._backwards else self._near[box]
            model.add(start >= stage.ready[crane]).only_enforce_if(on[box])

    def _add_circuit(self, routes: list[list[int]]) -> None:
        """One tour runs from each crane's depot through its containers to the next crane's depot."""
        stage, model = self._stage, self._model
        depots = [len(stage.boxes) + crane for crane in stage.cranes]
        tour = [node for depot, route in zip(depots, routes, strict=True) for node in (depot, *route)]
        hinted, arcs = set(pairwise([*tour, depots[0]])), []

        def arc(tail: int, head: int, *consequences: Any) -> None:
            self._owner.checkpoint()
            taken = self._owner.boolean((tail, head) in hinted)
            arcs.append((tail, head, taken))
            for consequence in consequences:
                model.add(consequence).only_enforce_if(taken)

        for crane, (depot, next_depot) in enumerate(pairwise([*depots, depots[0]])):
            if depot != next_depot:
                arc(depot, next_depot)
            for box in stage.boxes:
                opening = [self._length[box] == stage.first_cycle[crane][box]]
                closing = []
                if self._backwards:
                    closing.append(self._near[box] == 0)
                else:
                    opening.append(self._near[box] == stage.ready[crane])
                if stage.earlier[box] < 0:
                    arc(depot, box, self._crane[box] == crane, *opening)
                if stage.later[box] < 0:
                    arc(box, next_depot, self._crane[box] == crane, *closing)
        for i, j in permutations(stage.boxes, 2):
            if stage.may_follow(i, j):
                shared = [self._crane[i] == self._crane[j]] if stage.rank[i] != stage.rank[j] else []
                arc(i, j, self._length[j] == stage.cycle[i][j], self._gap(i, j) == 0, *shared)
        model.add_circuit(arcs)
