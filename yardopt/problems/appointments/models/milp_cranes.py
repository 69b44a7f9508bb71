"""The MILP's cranes: the follower's rules in every shift, with the work that the windows bring."""

from collections import Counter
from itertools import product
from typing import Any

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.problems.appointments.follower import NO_WORK
from yardopt.problems.appointments.models.flows import Values
from yardopt.problems.appointments.models.milp_figures import BigM, Figures
from yardopt.problems.appointments.models.milp_windows import Choices
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows, weighted_sum

# The rules' own allowance on the least overflow, in hours.
_ALLOWED = 1e-4


class CraneRows:
    """Each family of rows is a method of the same name."""

    def __init__(self, builder: ModelBuilder, figures: Figures, choices: Choices, big_m: BigM) -> None:
        self.builder, self.model, self.figures = builder, builder.model, figures
        self.choices, self.big_m = choices, big_m
        self.cells = [(b, name, shift) for b, name in enumerate(figures.blocks) for shift in figures.shifts]
        self.loaded = [cell for cell in self.cells if cell[0] in figures.loads]
        # By block and shift, and then by vessel: the windows that bring work.
        self.bringing: dict[tuple[int, int], dict[str, list[Any]]] = {(b, s): {} for b, _, s in self.loaded}

    def build(self) -> None:
        builder, figures, names = self.builder, self.figures, self.figures.blocks
        ways = ((name, names[to], shift) for b, name, shift in self.cells for to in figures.reach[b])
        builder.integers("move", ((way, (0, figures.most_cranes)) for way in ways))
        builder.binaries("has_cranes", product(names, figures.shifts, figures.counts))
        builder.binaries("is_idle", ((name, shift) for _, name, shift in self.loaded))
        builder.reals("overflow", (((n, s), (0, figures.hours_of_work(b))) for b, n, s in self.loaded))
        families = [self.one_count, self.cranes_fit, self.cranes_are_kept]
        families += [self.work_is_done_or_left, self.busy_cranes_stay]
        if figures.is_tight:
            self._find_work()
            families += [self.trucks_make_busy, self.overflow_makes_busy]
        else:
            families += [self.work_makes_busy]
        if figures.calls_idle_cranes:
            builder.binaries("overflows", ((name, shift) for _, name, shift in self.loaded))
            builder.binaries("is_called", ((name, shift) for _, name, shift in self.cells))
            families += [self.overflow_is_flagged, self.flag_needs_overflow, self.no_work_makes_idle]
            families += [self.overflow_calls, self.called_cranes_leave]
        for family in families:
            builder.rows(family.__name__, family())

    def one_count(self) -> Rows:
        for _, name, shift in self.cells:
            yield (name, shift), sum(self.model.has_cranes[name, shift, c] for c in self.figures.counts) == 1

    def cranes_fit(self) -> Rows:
        for block, name, shift in self.cells:
            coming = sum(self.model.move[other, name, shift] for other in self._reach(block))
            yield (name, shift), coming == self._cranes(block, shift)

    def cranes_are_kept(self) -> Rows:
        for block, name, shift in self.cells:
            going = sum(self.model.move[name, other, shift] for other in self._reach(block))
            yield (name, shift), going == self._cranes(block, shift - 1)

    def work_is_done_or_left(self) -> Rows:
        for block, name, shift in self.loaded:
            yield (name, shift), self.model.overflow[name, shift] >= self._undone(block, shift)

    def busy_cranes_stay(self) -> Rows:
        model, most = self.model, self.figures.most_cranes
        for block, name, shift in self.loaded:
            leaving = self._cranes(block, shift - 1) - model.move[name, name, shift]
            yield (name, shift), leaving <= most * model.is_idle[name, shift]

    def work_makes_busy(self) -> Rows:
        for block, name, shift in self.loaded:
            yield (name, shift), self._work(block, shift) <= self._unless_idle(block, shift)

    def overflow_makes_busy(self) -> Rows:
        for block, name, shift in self.loaded:
            if shift > 1:
                yield (name, shift), self.model.overflow[name, shift - 1] <= self._unless_idle(block, shift)

    def trucks_make_busy(self) -> Rows:
        for block, name, shift in self.loaded:
            for vessel, windows in self.bringing[block, shift].items():
                yield (name, shift, vessel), self.model.is_idle[name, shift] + sum(windows) <= 1

    def overflow_is_flagged(self) -> Rows:
        model = self.model
        for block, name, shift in self.loaded:
            most = self.big_m(self.figures.hours_of_work(block))
            yield (name, shift), model.overflow[name, shift] <= most * model.overflows[name, shift]

    def flag_needs_overflow(self) -> Rows:
        model, figures = self.model, self.figures
        for block, name, shift in self.loaded:
            spare = self.big_m(figures.most_cranes * figures.terminal.shift_hours)
            most = self._undone(block, shift) + spare * (1 - model.overflows[name, shift])
            yield (name, shift), model.overflow[name, shift] <= most

    def no_work_makes_idle(self) -> Rows:
        for block, name, shift in self.loaded:
            carried = self.model.overflows[name, shift - 1] if shift > 1 else 0
            brought = weighted_sum((1, w) for own in self.bringing[block, shift].values() for w in own)
            yield (name, shift), self.model.is_idle[name, shift] + carried + brought >= 1

    def overflow_calls(self) -> Rows:
        model, figures = self.model, self.figures
        for block, name, shift in self.loaded:
            is_full = model.has_cranes[name, shift, figures.most_cranes]
            for other in _helpers(figures, block):
                excused = is_full + model.is_called[figures.blocks[other], shift]
                most = _ALLOWED + self.big_m(figures.hours_of_work(block)) * excused
                yield (name, shift, figures.blocks[other]), model.overflow[name, shift] <= most

    def called_cranes_leave(self) -> Rows:
        model, figures = self.model, self.figures
        for block, name, shift in self.cells:
            for other, to in zip(figures.reach[block], self._reach(block), strict=True):
                is_idle = model.is_idle[to, shift] if other in figures.loads else 1
                most = figures.most_cranes * (2 - model.is_called[name, shift] - is_idle)
                yield (name, to, shift), model.move[name, to, shift] <= most

    def _find_work(self) -> None:
        figures, links = self.figures, self.figures.terminal.blocks_of
        for vessel, name in enumerate(figures.vessels):
            windows, shares = list(self.choices[vessel].values()), []
            for window in self.choices[vessel]:
                self.builder.checkpoint()
                shares.append(figures.shares(vessel, *window).reshape(len(figures.shifts), -1).sum(axis=1))
            for link in range(links.first[vessel], links.first[vessel + 1]):
                hours = links.amount[link] / figures.terminal.moves_per_hour * np.array(shares)
                for shift, own in enumerate(hours.T, 1):
                    self.builder.checkpoint()
                    busy = np.flatnonzero(own > NO_WORK).tolist()
                    self.bringing[links.to[link], shift][name] = [windows[w] for w in busy]

    def _reach(self, block: int) -> list[str]:
        return [self.figures.blocks[other] for other in self.figures.reach[block]]

    def _cranes(self, block: int, shift: int) -> Any:
        if not shift:
            return self.figures.cranes_at_first[block]
        name = self.figures.blocks[block]
        return sum(count * self.model.has_cranes[name, shift, count] for count in self.figures.counts[1:])

    def _work(self, block: int, shift: int) -> Any:
        model, name, hours = self.model, self.figures.blocks[block], 1 / self.figures.terminal.moves_per_hour
        new = weighted_sum((hours, model.inflow[name, period]) for period in self.figures.periods_of(shift))
        return new + (model.overflow[name, shift - 1] if shift > 1 else 0)

    def _undone(self, block: int, shift: int) -> Any:
        names, hours = self.figures.blocks, self.figures.terminal.hours_left[block].tolist()
        done = sum(
            hours[a] * self.model.move[names[a], names[block], shift] for a in self.figures.reach[block]
        )
        return self._work(block, shift) - done

    def _unless_idle(self, block: int, shift: int) -> Any:
        is_idle = self.model.is_idle[self.figures.blocks[block], shift]
        return self.big_m(self.figures.hours_of_work(block)) * (1 - is_idle)


def start_values(model: Any, figures: Figures, inflow: Floats, paths: Ints) -> Values:
    terminal, names, overflow = figures.terminal, figures.blocks, np.zeros(len(inflow))
    for shift in figures.shifts:
        before, after = paths[:, shift - 1], paths[:, shift]
        for (origin, to), count in Counter(zip(before.tolist(), after.tolist(), strict=True)).items():
            yield model.move[names[origin], names[to], shift], count
        cranes = np.bincount(after, minlength=len(names)).tolist()
        yield from ((model.has_cranes[name, shift, c], 1) for name, c in zip(names, cranes, strict=True))
        work = overflow + inflow[:, figures.periods_of(shift)].sum(axis=1) / terminal.moves_per_hour
        overflow = np.maximum(0, work - np.bincount(after, terminal.hours_left[after, before], len(names)))
        for block in figures.loads:
            yield model.is_idle[names[block], shift], work[block] <= NO_WORK
            yield model.overflow[names[block], shift], overflow[block]
            if figures.calls_idle_cranes:
                yield model.overflows[names[block], shift], overflow[block] > NO_WORK
                if overflow[block] > _ALLOWED and cranes[block] < figures.most_cranes:
                    yield from (
                        (model.is_called[names[other], shift], 1) for other in _helpers(figures, block)
                    )


def _helpers(figures: Figures, block: int) -> list[int]:
    """The blocks from which a crane would arrive in time to matter."""
    return [
        a for a in figures.reach[block] if a != block and figures.terminal.hours_left[block, a] > _ALLOWED
    ]
