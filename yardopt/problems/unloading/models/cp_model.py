"""The native CP-SAT model, in ticks and cost units.

An order for each clashing pair of tasks states the rules. Intervals and workloads add what pairs cannot see.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from ortools.sat.python import cp_model

from yardopt.problems.unloading.incumbent import Incumbent
from yardopt.problems.unloading.models.cliques import clique_steps
from yardopt.problems.unloading.models.facts import facts_of, routes_of
from yardopt.solvers.cp_hinted import HintedModel
from yardopt.solvers.cp_method import Brief


class IntervalModel(HintedModel):
    """Holds every plan that costs no more than the known one."""

    def __init__(self, incumbent: Incumbent, brief: Brief) -> None:
        super().__init__(brief)
        facts, start = facts_of(incumbent.ticks), brief.known
        self._facts, self._quay, self._ceiling = facts, facts.ticks.quay, start.cost
        self._latest = facts.latest_ends(start.cost)
        self._start_end = start.end.tolist()
        self._start_crane = start.crane.tolist()
        self._start_rank = start.order.argsort().tolist()
        self._start_routes = routes_of(start, len(facts.cranes))

        self._end = [
            self.integer(facts.earliest_end[i], self._latest[i], self._start_end[i]) for i in facts.tasks
        ]
        for task in facts.tasks:
            self.model.add(self.cost >= self._quay.end_weight * self._end[task] + facts.cost_after[task])
        for first, second in facts.ticks.precedence:
            self.model.add(self._end[second] - facts.work[second] >= self._end[first])

        self._on: list[list[Any]] = []
        self._crane: list[Any] = []
        self._assign_cranes()
        self._order_clashing_tasks()
        self._share_the_quay()
        if self._quay.trucks:
            self.share_machines(self._end, facts.trip, self._quay.trucks)
        for crane in facts.cranes:
            self.checkpoint()
            self._bound_workload(crane)
        self._bound_cliques()

    @property
    def row_weight(self) -> int:
        facts = self._facts
        farthest = max(
            facts.arrival(bay, k) for bay in (min(facts.bay), max(facts.bay)) for k in facts.cranes
        )
        places = max(facts.bay) - min(facts.bay) + self._quay.spacing * len(facts.cranes)
        widest = self._quay.end_weight * max(farthest, self._quay.travel * places)
        return max(self._ceiling, widest) * (len(facts.bay) + 4)

    def offer(self, incumbent: Incumbent, values: Sequence[int]) -> None:
        cranes = [values[self._crane[group].index] for group in self._facts.group_of]
        incumbent.offer_ends([values[end.index] for end in self._end], cranes)

    def _assign_cranes(self) -> None:
        facts, model = self._facts, self.model
        for tasks in facts.groups:
            self.checkpoint()
            chosen = self._start_crane[tasks[0]]
            on = [self.boolean(crane == chosen) for crane in facts.cranes]
            index = self.integer(0, len(on) - 1, chosen)
            model.add_exactly_one(on)
            model.add_map_domain(index, on)
            for task in tasks:
                for crane in facts.cranes:
                    first_end = facts.arrival(facts.bay[task], crane) + facts.work[task]
                    if first_end > facts.earliest_end[task]:
                        model.add(self._end[task] >= first_end).only_enforce_if(on[crane])
            self._on.append(on)
            self._crane.append(index)

    def _order_clashing_tasks(self) -> None:
        facts = self._facts
        for tasks in facts.groups:
            self.checkpoint()
            for a, b in combinations(tasks, 2):
                self._order(a, b, None, True, 0)
        for low, high in combinations(range(len(facts.groups)), 2):
            self.checkpoint()
            clash, clashes_at_start, gap = self._relate(low, high)
            for a in facts.groups[low]:
                for b in facts.groups[high]:
                    self._order(a, b, clash, clashes_at_start, gap)
        for a, b in facts.ticks.not_together:
            self.checkpoint()
            if facts.free_offsets(abs(facts.bay[a] - facts.bay[b])):
                self._order(a, b, None, True, 0)

    def _relate(self, low: int, high: int) -> tuple[Any, bool, Any]:
        """Whether two groups clash (None if always), the same for the start, and the ticks between them."""
        facts, model, quay = self._facts, self.model, self._quay
        distance = facts.group_bay(high) - facts.group_bay(low)
        offset = self._crane[high] - self._crane[low]
        start_offset = self._start_crane[facts.groups[high][0]] - self._start_crane[facts.groups[low][0]]
        free = facts.free_offsets(distance)
        clash, clashes_at_start = None, start_offset not in free
        if free:
            clash, side_by_side = self.boolean(clashes_at_start), cp_model.Domain(free[0], free[-1])
            model.add_linear_expression_in_domain(offset, side_by_side).only_enforce_if(~clash)
            model.add_linear_expression_in_domain(offset, side_by_side.complement()).only_enforce_if(clash)
        clearances = facts.clearances(distance)
        least, most = min(clearances), max(clearances)
        if least == most or not quay.travel:
            return clash, clashes_at_start, quay.travel * least
        bays = self.integer(least, most, max(least, abs(distance - quay.spacing * start_offset)))
        model.add(bays >= distance - quay.spacing * offset)
        model.add(bays >= quay.spacing * offset - distance)
        return clash, clashes_at_start, quay.travel * bays

    def _order(self, a: int, b: int, clash: Any, clashes_at_start: bool, gap: Any) -> None:
        facts, model = self._facts, self.model
        pairs = [(i, j) for i, j in ((a, b), (b, a)) if not facts.precedes(j, i)]
        conditions: list[list[Any]]
        if len(pairs) == 1:
            conditions = [[] if clash is None else [clash]]
        else:
            a_leads = self._start_rank[a] < self._start_rank[b]
            a_first = self.boolean(clashes_at_start and a_leads)
            b_first = ~a_first if clash is None else self.boolean(clashes_at_start and not a_leads)
            if clash is not None:
                model.add_exactly_one(a_first, b_first, ~clash)
            conditions = [[a_first], [b_first]]
        for (i, j), condition in zip(pairs, conditions, strict=True):
            model.add(self._end[j] - self._end[i] - gap >= facts.work[j]).only_enforce_if(condition)

    def _share_the_quay(self) -> None:
        """A stretch of `count` crane spacings has room for `count` lifts at once."""
        facts, model = self._facts, self.model
        lifts = [
            model.new_fixed_size_interval_var(end - work, work, "")
            for end, work in zip(self._end, facts.work, strict=True)
        ]
        for count in range(1, min(3, len(facts.cranes))):
            for stretch in facts.stretches(count * self._quay.spacing):
                self.checkpoint()
                self.limit([lifts[task] for task in stretch if facts.work[task]], count)
        for crane in facts.cranes:
            self.checkpoint()
            model.add_no_overlap(
                model.new_optional_fixed_size_interval_var(end - work, work, self._on[group][crane], "")
                for end, work, group in zip(self._end, facts.work, facts.group_of, strict=True)
                if work
            )

    def _bound_workload(self, crane: int) -> None:
        """A crane lifts, and covers its reach to each side twice, less the way back from its last task."""
        facts, model, quay = self._facts, self.model, self._quay
        route, home = self._start_routes[crane], int(quay.start_bay[crane])
        on = [choices[crane] for choices in self._on]
        last = {i: self.boolean(route[-1:] == [i]) for i in facts.tasks if facts.may_be_last(i)}
        idle = self.boolean(not route)
        model.add_exactly_one(idle, *last.values())
        finish = self.integer(0, max(self._latest), self._start_end[route[-1]] if route else 0)
        model.add(finish == 0).only_enforce_if(idle)
        for task, is_last in last.items():
            works = on[facts.group_of[task]]
            model.add_implication(is_last, works)
            model.add_implication(works, ~idle)
            model.add(finish >= self._end[task]).only_enforce_if(works)
            model.add(finish <= self._end[task]).only_enforce_if(is_last)

        (left, left_hint), (right, right_hint) = (self._reach(crane, side) for side in (-1, 1))
        nearer = self.integer(0, max(abs(bay - home) for bay in facts.bay), min(left_hint, right_hint))
        model.add_min_equality(nearer, [left, right])
        lifting = sum(sum(facts.work[i] for i in tasks) * on[g] for g, tasks in enumerate(facts.groups))
        busy = int(quay.ready[crane]) * (1 - idle) + lifting
        way_back = sum(abs(facts.bay[task] - home) * is_last for task, is_last in last.items())
        model.add(finish >= busy + quay.travel * (left + right + nearer))
        model.add(finish >= busy + quay.travel * (2 * (left + right) - way_back))
        after = sum(facts.cost_after[task] * is_last for task, is_last in last.items())
        model.add(self.cost >= quay.end_weight * finish + after)
        model.add(self.cost >= quay.end_weight * finish + min(facts.cost_after))

    def _reach(self, crane: int, side: int) -> tuple[Any, int]:
        """How many bays the crane goes to one side of its start, and the same for the start plan."""
        facts, home = self._facts, int(self._quay.start_bay[crane])
        away = [max(0, side * (facts.group_bay(group) - home)) for group in range(len(facts.groups))]
        hint = max((away[facts.group_of[task]] for task in self._start_routes[crane]), default=0)
        reach = self.integer(0, max(away), hint)
        self.model.add_max_equality(
            reach, [0, *(bays * self._on[g][crane] for g, bays in enumerate(away) if bays)]
        )
        return reach, hint

    def _bound_cliques(self) -> None:
        facts, model, quay = self._facts, self.model, self._quay
        steps = clique_steps(facts)
        opens = min(end - work for end, work in zip(facts.earliest_end, facts.work, strict=True))
        closes = min(facts.cost_after)
        top = quay.travel * max((step.place for step in steps), default=0)
        most = top + (self._ceiling - closes) // quay.end_weight - opens
        clique: dict[tuple[int, int], Any] = {}
        hints: dict[tuple[int, int], int] = {}
        for step in steps:
            self.checkpoint()
            node, tasks = (step.group, step.crane), facts.groups[step.group]
            on, height = self._on[step.group][step.crane], quay.travel * step.place
            work = sum(facts.work[task] for task in tasks)
            hints[node] = max((hints[source] for source in step.sources), default=0)
            if self._start_crane[tasks[0]] == step.crane:
                hints[node] = max(hints[node], height) + work
            clique[node] = self.integer(0, most, hints[node])
            model.add(clique[node] >= (height + work) * on)
            for source in step.sources:
                model.add(clique[node] >= clique[source] + work * on)
            length = clique[node] - top + (top - height) * on
            model.add(self.cost >= quay.end_weight * (opens + length) + closes)
