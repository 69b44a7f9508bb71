"""The `cp-plain` method: the rules stated directly in CP-SAT, as a capable user would without this package.

It is the baseline that `auto` is measured against. It has the usual intervals and redundant constraints and
the solver's default parameters, but no warm start, bound or time window of ours.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from ortools.sat.python import cp_model

from yardopt.core.errors import SolverError
from yardopt.core.run import Run
from yardopt.problems.unloading.incumbent import Incumbent
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.ticks import Ticks
from yardopt.solvers.cp_runner import run_cp_sat
from yardopt.solvers.size import require_size


def solve_cp_plain(instance: UnloadingInstance, run: Run) -> None:
    tasks = len(instance.tasks)
    variables = 3 * tasks * (tasks - 1) // 2 + tasks * (len(instance.cranes) + 2)
    require_size(f"the cp-plain model of {tasks:,} tasks", variables)
    incumbent = Incumbent(instance, run)
    plain = _PlainModel(incumbent.ticks, run)

    def offer(values: Sequence[int]) -> None:
        incumbent.offer_ends(*([values[v.index] for v in part] for part in (plain.end, plain.crane)))

    outcome = run_cp_sat(
        plain.model,
        run,
        workers=run.options.threads,
        row_weight=plain.row_weight,
        on_solution=offer,
        on_bound=incumbent.prove,
    )
    if outcome.ending == "infeasible":
        raise SolverError("CP-SAT called the plain model infeasible, but every instance has a plan")


class _PlainModel:
    def __init__(self, ticks: Ticks, run: Run) -> None:
        self.model = model = cp_model.CpModel()
        self._ticks, self._quay, self._run = ticks, ticks.quay, run
        quay = ticks.quay
        self._bay, self._work = quay.bay.tolist(), quay.work.tolist()
        self._tasks, self._cranes = range(len(quay.bay)), range(len(quay.ready))

        bays = self._bay + quay.start_bay.tolist()
        longest_move = quay.travel * (max(bays) - min(bays) + quay.spacing * len(self._cranes))
        horizon = int(quay.ready.max() + quay.work.sum() + quay.trip.sum()) + longest_move * len(self._tasks)
        most_cost = quay.end_weight * horizon + int(quay.tail.max())
        self.row_weight = 4 * most_cost

        self.end = [model.new_int_var(work, horizon, "") for work in self._work]
        self._start = [end - work for end, work in zip(self.end, self._work, strict=True)]
        self.crane = [model.new_int_var(0, self._cranes[-1], "") for _ in self._tasks]
        self._cost = model.new_int_var(0, most_cost, "")
        model.add_max_equality(
            self._cost, [quay.end_weight * self.end[task] + int(quay.tail[task]) for task in self._tasks]
        )
        model.minimize(self._cost)

        self._assign_cranes()
        self._keep_the_listed_pairs()
        self._keep_near_bays_apart()
        for a, b in combinations(sorted(self._tasks, key=self._bay.__getitem__), 2):
            run.raise_if_stopped()
            self._share_the_rail(a, b)
        if quay.trucks:
            self._share_the_trucks()

    def _assign_cranes(self) -> None:
        model, quay, work = self.model, self._quay, self._work
        on = [[model.new_bool_var("") for _ in self._cranes] for _ in self._tasks]
        for task in self._tasks:
            model.add_exactly_one(on[task])
            model.add_map_domain(self.crane[task], on[task])
        for crane in self._cranes:
            self._run.raise_if_stopped()
            for task in self._tasks:
                arrival = quay.ready[crane] + quay.travel * abs(self._bay[task] - quay.start_bay[crane])
                model.add(self._start[task] >= int(arrival)).only_enforce_if(on[task][crane])
            model.add_no_overlap(
                model.new_optional_fixed_size_interval_var(self._start[task], work[task], on[task][crane], "")
                for task in self._tasks
            )
            # Redundant, but it gives the linear relaxation its strength.
            model.add(self._cost >= quay.end_weight * sum(work[i] * on[i][crane] for i in self._tasks))
        self._lifts = [model.new_fixed_size_interval_var(self._start[i], work[i], "") for i in self._tasks]
        model.add_cumulative(self._lifts, [1] * len(work), len(self._cranes))

    def _keep_the_listed_pairs(self) -> None:
        for first, second in self._ticks.precedence:
            self.model.add(self._start[second] >= self.end[first])
        for a, b in self._ticks.not_together:
            self.model.add_no_overlap([self._lifts[a], self._lifts[b]])

    def _keep_near_bays_apart(self) -> None:
        """Redundant, but CP-SAT finds better plans sooner with it."""
        for low in sorted(set(self._bay)):
            near = range(low, low + self._quay.spacing)
            self.model.add_no_overlap(self._lifts[task] for task in self._tasks if self._bay[task] in near)

    def _share_the_rail(self, low: int, high: int) -> None:
        """Either the cranes have room side by side, or one task waits for the other and the travel."""
        model, quay = self.model, self._quay
        distance, offset = self._bay[high] - self._bay[low], self.crane[high] - self.crane[low]
        if distance == 0 and self._ticks.one_crane_per_bay:
            model.add(offset == 0)
        low_first = model.new_bool_var("")
        high_first: Any = ~low_first
        if room := min(distance // quay.spacing, self._cranes[-1]):
            high_first, side_by_side = model.new_bool_var(""), model.new_bool_var("")
            model.add_exactly_one(low_first, high_first, side_by_side)
            offsets = cp_model.Domain(1, room)
            model.add_linear_expression_in_domain(offset, offsets).only_enforce_if(side_by_side)
            model.add_linear_expression_in_domain(offset, offsets.complement()).only_enforce_if(~side_by_side)
        # On one crane this is its own travel, and on two it is the rail rule's overlap; each has either sign.
        travel = quay.travel * (distance - quay.spacing * offset)
        for first, second, chosen in ((low, high, low_first), (high, low, high_first)):
            for gap in (travel, -travel) if quay.travel else (0,):
                model.add(self._start[second] >= self.end[first] + gap).only_enforce_if(chosen)

    def _share_the_trucks(self) -> None:
        """A cumulative ignores an empty interval, so each trip of no length gets an instant of its own."""
        trips = self._quay.trip.tolist()
        instants = [task for task in self._tasks if not trips[task]]
        scale, away = len(instants) + 1, []
        for task, trip in enumerate(trips):
            lead, size = (len(instants), scale * trip - len(instants)) if trip else (instants.index(task), 1)
            away.append(self.model.new_fixed_size_interval_var(scale * self.end[task] + lead, size, ""))
        self.model.add_cumulative(away, [1] * len(away), self._quay.trucks)
