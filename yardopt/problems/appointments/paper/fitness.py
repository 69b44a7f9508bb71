"""The waiting of whole populations of windows (section 3.3), on all of a run's threads."""

import threading
from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints, zeros
from yardopt.core.jit import kernel
from yardopt.core.workers import Steps, in_parallel
from yardopt.problems.appointments.arrivals import fill_inflow
from yardopt.problems.appointments.deployment import deploy
from yardopt.problems.appointments.erlang import Tables
from yardopt.problems.appointments.evaluator import total_waiting
from yardopt.problems.appointments.incumbent import Incumbent, Schedule
from yardopt.problems.appointments.judge import STEPS_A_SLICE, Desk, new_desk, steps_of
from yardopt.problems.appointments.paper.room import make_room
from yardopt.problems.appointments.paper.ties import Outlook, new_outlook, wish_moves
from yardopt.problems.appointments.terminal import Terminal, latest_windows, staying_home


class Workplace(NamedTuple):
    """One thread's working arrays."""

    desk: Desk
    outlook: Outlook
    spare_windows: Ints
    best_paths: Ints


class Fitness:
    """Reports each better plan to the incumbent. The figures do not depend on the number of threads."""

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, self._terminal = incumbent, incumbent.terminal
        self._workplaces: list[Workplace] = []
        self._counting = threading.Lock()
        self.evaluations = 0

    def __call__(self, members: Ints, turns: Ints) -> tuple[Floats, Ints]:
        """Truck-hours, and the block with most waiting. Repairs members that lack room, as `make_room`.

        A member costs `inf` if the run ended first, or the follower gave up. The very first is always judged.
        """
        incumbent, terminal, count = self._incumbent, self._terminal, len(members)
        costs, (worst_blocks,) = np.full(count, np.inf), zeros(count)
        threads = max(1, min(count, incumbent.run.options.threads))
        # The same number of calls for each thread, so that they end together.
        calls = min(count, threads * (1 + count * steps_of(terminal) // (threads * STEPS_A_SLICE)))
        slices = iter([slice(count * call // calls, count * (call + 1) // calls) for call in range(calls)])
        found: dict[int, Ints] = {}

        def work(place: Workplace) -> Steps:
            for rows in slices:
                batch = members[rows], turns[rows], costs[rows], worst_blocks[rows]
                best = rows.start + _appraise(terminal, incumbent.tables, place, *batch)
                if costs[best] < np.inf and incumbent.cost_of(costs[best]) < incumbent.cost:
                    found[best] = place.best_paths.copy()
                with self._counting:
                    self.evaluations += rows.stop - rows.start
                yield

        while len(self._workplaces) < threads:
            arrays = latest_windows(terminal), staying_home(terminal)
            self._workplaces.append(Workplace(new_desk(terminal), new_outlook(terminal), *arrays))
        workers = [work(place) for place in self._workplaces[:threads]]
        in_parallel(workers, lambda: self.evaluations > 0 and incumbent.run.should_stop())
        if found:
            best = int(costs.argmin())
            cost = float(costs[best])
            incumbent.keep(Schedule(members[best].copy(), found[best], cost, incumbent.cost_of(cost)))
        return costs, worst_blocks


@kernel
def _appraise(
    terminal: Terminal,
    tables: Tables,
    place: Workplace,
    members: Ints,
    turns: Ints,
    costs: Floats,
    worst_blocks: Ints,
) -> int:
    """Returns the first of the best rows, and leaves its paths in `place.best_paths`."""
    desk, best = place.desk, 0
    paths, waited = desk.depot.paths, desk.lines.waited
    for row in range(len(members)):
        if not make_room(terminal, members[row], turns[row], place.spare_windows, desk.stock):
            continue
        fill_inflow(terminal, members[row], desk.inflow)
        wish_moves(terminal, tables, desk.inflow, place.outlook)
        if not deploy(terminal, desk.inflow, place.outlook.wishes, True, desk.most_nodes, desk.depot):
            continue
        costs[row] = total_waiting(terminal, tables, desk.inflow, paths, desk.lines)
        for block in range(len(terminal.room)):
            if waited[block] > waited[worst_blocks[row]]:
                worst_blocks[row] = block
        if row == best or costs[row] < costs[best]:
            best = row
            for crane in range(len(paths)):
                for shift in range(paths.shape[1]):
                    place.best_paths[crane, shift] = paths[crane, shift]
    return best
