"""The best plan and bound of a run as arrays, and their way back into the user's ids and hours."""

import math
import threading
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from yardopt.core.arrays import Ints
from yardopt.core.incumbent import BestKnown
from yardopt.core.run import Run
from yardopt.problems.appointments.arrivals import first_overfull
from yardopt.problems.appointments.erlang import tables_of
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.judge import judge, new_desk
from yardopt.problems.appointments.plan import AppointmentsPlan
from yardopt.problems.appointments.terminal import Terminal, staying_home, to_terminal


@dataclass(frozen=True)
class Schedule:
    """`windows` is as `latest_windows`, `paths` as `staying_home`, and `waiting` in truck-hours."""

    windows: Ints
    paths: Ints
    waiting: float
    cost: int


def plan_of(instance: AppointmentsInstance, windows: Ints, paths: Ints) -> AppointmentsPlan:
    hours, names = (
        (windows * instance.period_hours).round(9).tolist(),
        [block.id for block in instance.blocks],
    )
    moved = np.argwhere(paths[:, 1:] != paths[:, :-1]).tolist()
    moves = sorted((shift + 1, paths[crane, shift], paths[crane, shift + 1]) for crane, shift in moved)
    return AppointmentsPlan(
        windows=[
            {"vessel": vessel.id, "open_hour": opens, "close_hour": closes}
            for vessel, (opens, closes) in zip(instance.vessels, hours, strict=True)
        ],
        moves=[{"shift": shift, "from": names[source], "to": names[block]} for shift, source, block in moves],
    )


def arrays_of(
    instance: AppointmentsInstance, terminal: Terminal, plan: AppointmentsPlan
) -> tuple[Ints, Ints]:
    """The windows and paths of a valid plan."""
    hours = {window.vessel: (window.open_hour, window.close_hour) for window in plan.windows}
    windows = np.rint(np.array([hours[vessel.id] for vessel in instance.vessels]) / instance.period_hours)
    number, paths = {block.id: b for b, block in enumerate(instance.blocks)}, staying_home(terminal)
    for move in sorted(plan.moves, key=lambda move: move.shift):
        is_there = (paths[:, move.shift - 1 : move.shift + 1] == number[move.origin]).all(axis=1)
        paths[is_there.argmax(), move.shift :] = number[move.to]
    return windows.astype(np.int64), paths


class Incumbent(BestKnown[Schedule]):
    """The instance must have room for its vessels. Waiting has no grid, so a cost unit is just very small."""

    def __init__(self, instance: AppointmentsInstance, run: Run) -> None:
        self.instance, self.terminal = instance, to_terminal(instance)
        self.tables = tables_of(instance, instance.interval_minutes / 60)
        trucks = 1 + self.terminal.containers.sum() / instance.containers_per_truck
        unit = Fraction(2) ** (math.ceil(math.log2(trucks * instance.longest_hours)) - 60)
        super().__init__(run, unit, unit, exact=True)
        self._desk, self._at_desk = new_desk(self.terminal), threading.Lock()
        if isinstance(run.start, AppointmentsPlan):
            self.offer(*arrays_of(instance, self.terminal, run.start))

    def plan_of(self, schedule: Schedule) -> AppointmentsPlan:
        return plan_of(self.instance, schedule.windows, schedule.paths)

    def objective(self, cost: int) -> float:
        return float(cost * self.cost_unit)

    def cost_of(self, truck_hours: float) -> int:
        return int(truck_hours / self.cost_unit)

    def schedule_of(self, windows: ArrayLike, wishes: ArrayLike, follows: bool = False) -> Schedule | None:
        """None if a block has no room, or the follower gave up. `follows` applies rule 5 to any instance."""
        terminal, desk, chosen = self.terminal, self._desk, np.array(windows, np.int64, order="C")
        paths = np.array(wishes, np.int64, order="C").reshape(len(terminal.home), terminal.shifts + 1)
        with self._at_desk:
            if first_overfull(terminal, chosen, desk.stock) >= 0:
                return None
            waiting = judge(terminal, self.tables, chosen, paths, follows or terminal.bilevel, desk)
            paths = desk.depot.paths.copy()
        return Schedule(chosen, paths, waiting, self.cost_of(waiting)) if waiting < math.inf else None

    def offer(self, windows: ArrayLike, wishes: ArrayLike, follows: bool = False) -> Schedule | None:
        """Keep windows that obey rule 1, with as much of the wished paths as the rules allow."""
        schedule = self.schedule_of(windows, wishes, follows)
        return schedule and self.keep(schedule)
