"""Solves a model that a researcher has added to.

Rule 5 can change a solution's moves, and that could break an addition. So a plan counts only once the model
is known to hold it as it is. While the solver's best solution is no such plan, it is ruled out for a new try.
"""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.run import Run
from yardopt.problems.appointments.incumbent import Incumbent, Schedule
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.models import milp_model
from yardopt.problems.appointments.models.heuristics import prepare, search_from
from yardopt.problems.appointments.models.milp_figures import Figures
from yardopt.problems.appointments.models.milp_windows import in_turn
from yardopt.solvers.heuristics import SideRun
from yardopt.solvers.highs_runner import run_highs
from yardopt.solvers.milp import is_feasible, solve_milp
from yardopt.solvers.milp_extended import adopt_origin, read_without_false_symmetries
from yardopt.solvers.milp_problem import Solution

# For the last plan's other variables, in seconds and as a share of the time limit. A run may overrun by more.
_OVERTIME, _OVERTIME_SHARE = 0.4, 0.05


def solve_extended(instance: AppointmentsInstance, model: Any, run: Run) -> None:
    adopt_origin(instance, model, run)
    incumbent = Incumbent(instance, run)
    first, extension = prepare(incumbent), _Extension(model, incumbent)
    try:
        if run.options.warm_start:
            extension.search_aside(first)
        extension.solve()
    finally:
        if extension.best is not None:
            schedule, values = extension.best
            incumbent.keep(schedule)
            extension.reading.load(values)


class _Extension:
    """Plans are ranked by the model's objective, which may be the researcher's own."""

    def __init__(self, model: Any, incumbent: Incumbent) -> None:
        self.model, self.incumbent, self.run = model, incumbent, incumbent.run
        self.figures = Figures(incumbent.instance, incumbent.terminal, self.run.options)
        self.reading = read_without_false_symmetries(model, self.run)
        self.best: tuple[Schedule, Floats] | None = None
        self.objective = math.inf
        self._is_own = np.zeros(len(self.reading.variables), bool)
        self._is_own[self._columns(*model.origin.own_variables)] = True
        # Plans that the model may hold, but not with these values.
        self._doubtful: list[tuple[Schedule, Floats]] = []

    def search_aside(self, first: Schedule | None) -> None:
        aside = Incumbent(self.figures.instance, SideRun(self.run))
        search_from(aside, first)
        self.run.raise_if_stopped()
        if aside.best is not None:
            windows = in_turn(self.figures, self.figures.menu.nearest(aside.best.windows))
            self._consider(windows, aside.best.paths, self.reading.vector(()))
        if self.best is None and self._doubtful:
            self._find_nearest(*self._doubtful.pop())
        if self.best is None:
            self.run.note("The starting plan does not fit the model, so the solver began without it.")

    def solve(self) -> None:
        run, reading = self.run, self.reading
        holds_all = not milp_model.note_limits(self.model, self.figures, run.note)
        solutions: list[Floats] = []

        def consider(values: Floats) -> None:
            solutions.append(values)
            self._consider_solution(values)

        while True:
            solutions.clear()
            outcome = solve_milp(
                run.options.method,
                reading,
                run,
                start=self.best[1] if self.best and is_feasible(reading.matrix, self.best[1]) else None,
                on_solution=consider,
                objective_scale=self.model.origin.objective_scale,
            )
            if outcome.ending == "infeasible" and holds_all and self.best is None:
                run.prove_infeasible("No plan meets the model's constraints.")
            self._settle_doubts()
            # A run that counts iterations must not depend on the clock.
            if not solutions or run.should_stop() or run.options.iterations or self._is_done(solutions[-1]):
                break
            chosen = [
                column for column in self._columns("window", "has_cranes") if solutions[-1][column] > 0.5
            ]
            reading, holds_all = (
                replace(reading, matrix=reading.matrix.with_row(chosen, len(chosen) - 1)),
                False,
            )
        if self.best is None and (solutions or reading is not self.reading):
            run.note(
                "The solver found solutions, but none whose moves keep both the rules and the additions."
            )

    def _find_nearest(self, schedule: Schedule, start: Floats) -> None:
        """Meet the additions with few changes to the start. Without the queues' rows, that is quick."""
        matrix, aside = self.reading.matrix, SideRun(self.run)
        aside.reserve(aside.remaining / 2)
        cost, counts = np.zeros(len(start)), self._columns("has_cranes")
        wished = dict(zip(self.figures.vessels, schedule.windows, strict=True))
        cost[self._columns("window")] = [np.abs(wished[v] - ends).sum() for v, *ends in self.model.window]
        cost[counts] = -start[counts]
        rows = np.repeat(np.arange(len(matrix.row_lower)), np.diff(matrix.row_from))
        free = rows[np.isin(matrix.column, self._columns("content", "waiting", "gate_waiting"))]
        lower, upper = matrix.row_lower.copy(), matrix.row_upper.copy()
        lower[free], upper[free] = -np.inf, np.inf
        nearest = replace(matrix, cost=cost, offset=0.0, row_lower=lower, row_upper=upper)
        run_highs(nearest, aside, on_solution=self._consider_solution, objective_step=Fraction(1))

    def _consider_solution(self, values: Floats) -> None:
        self._consider(
            *milp_model.choices_of(self.figures, Solution(self.model, self.reading, values)), values
        )

    def _consider(self, windows: Ints, paths: Ints, values: Floats) -> None:
        """`values` are for the added variables."""
        if (schedule := self.incumbent.schedule_of(windows, paths)) is not None:
            own = self.reading.vector(
                milp_model.start_values(self.model, self.figures, windows, schedule.paths)
            )
            values = np.where(self._is_own, own, self.reading.matrix.rounded(values))
            if not self._keep_if_held(schedule, values):
                self._doubtful.append((schedule, values))

    def _keep_if_held(self, schedule: Schedule, values: Floats) -> bool:
        is_held = is_feasible(self.reading.matrix, values)
        if is_held and (objective := self.reading.matrix.objective(values)) < self.objective:
            self.best, self.objective = (schedule, values), objective
        return is_held

    def _settle_doubts(self) -> None:
        """Fix each plan in the model, the latest first, and let HiGHS look for the other variables."""
        run, matrix, plan = self.run, self.reading.matrix, self._columns("window", "move")
        seconds = (
            0 if run.interrupted else run.remaining + _OVERTIME_SHARE * run.options.time_limit
        ) + _OVERTIME
        overtime = Run(run.options.replace(time_limit=min(seconds, 1e7), iterations=None, threads=1))
        while self._doubtful:
            schedule, values = self._doubtful.pop()
            lower, upper = matrix.lower.copy(), matrix.upper.copy()
            lower[plan], upper[plan] = np.maximum(lower, values)[plan], np.minimum(upper, values)[plan]
            found: list[Floats] = []
            if (lower <= upper).all():
                run_highs(replace(matrix, lower=lower, upper=upper), overtime, on_solution=found.append)
            if (found and self._keep_if_held(schedule, matrix.rounded(found[-1]))) or run.interrupted:
                self._doubtful.clear()

    def _is_done(self, values: Floats) -> bool:
        """Whether the best plan is as good as this last solution of the solver's, or is that solution."""
        if self.best is None:
            return False
        plan = self._columns("window", "move")
        is_same = bool((np.abs(self.best[1] - values)[plan] < 0.5).all())
        return is_same or self.objective <= self.reading.matrix.objective(values) + 1e-9

    def _columns(self, *families: str) -> list[int]:
        return self.reading.columns(v for name in families for v in self.model.component(name).values())
