"""What the MILP is built from."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.options import Options
from yardopt.problems.appointments.erlang import stations_of
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.models.flows import Flows
from yardopt.problems.appointments.models.menu import Menu, spread
from yardopt.problems.appointments.models.tangents import Tangents, tangents_of
from yardopt.problems.appointments.terminal import Terminal

# For each station and period.
LINES = 14


class Figures(Flows):
    """`known` are windows that the menu must hold."""

    def __init__(
        self, instance: AppointmentsInstance, terminal: Terminal, options: Options, known: Ints | None = None
    ) -> None:
        super().__init__(instance, terminal)
        self.options, self.is_tight = options, options.formulation == "tight"
        self.calls_idle_cranes = self.is_tight and instance.bilevel
        self.shifts = range(1, terminal.shifts + 1)
        self.cranes_at_first = [block.cranes for block in instance.blocks]
        self.most_cranes = max(1, min(terminal.most_cranes, len(terminal.home)))
        self.counts = range(self.most_cranes + 1)
        # By block: itself and its neighbours.
        self.reach: list[list[int]] = [np.flatnonzero(row >= 0).tolist() for row in terminal.hours_left]
        *yard, self.gate = stations_of(instance, instance.period_hours)
        self.yard = yard[: self.most_cranes + 1]
        self.gate_capacity = self.gate.servers * self.gate.rate * self.gate.unit
        self.truck_hours = instance.period_hours / instance.containers_per_truck
        self.menu = Menu(terminal, known)
        self._spreads: dict[tuple[int, int], Floats] = {}

    def spread(self, vessel: int, length: int) -> Floats:
        key = int(self.terminal.curve_first[vessel]), length
        if key not in self._spreads:
            self._spreads[key] = spread(self.terminal, vessel, length)
        return self._spreads[key]

    def shares(self, vessel: int, opens: int, closes: int) -> Floats:
        """By period of the horizon."""
        row = np.zeros(len(self.periods))
        row[np.arange(opens, closes) % len(row)] = self.spread(vessel, closes - opens)
        return row

    def periods_of(self, shift: int) -> range:
        span = self.terminal.periods_per_shift
        return range((shift - 1) * span, shift * span)

    def hours_of_work(self, block: int) -> float:
        """Over the horizon."""
        return self.loads[block] / self.terminal.moves_per_hour

    def away(self, origin: int, block: int, period: int) -> float:
        """The part of a period that a crane spends on its way, if it sets out in that period's shift."""
        terminal = self.terminal
        periods = terminal.intervals_away[origin, block] / terminal.intervals_per_period
        return min(1.0, max(0.0, float(periods) - period % terminal.periods_per_shift))

    def block_lines(self, block: int) -> Tangents:
        return tangents_of(self.yard, self.loads[block] / len(self.periods), LINES)

    def gate_lines(self) -> Tangents:
        return tangents_of([self.gate], self.total / len(self.periods), LINES)

    @cached_property
    def unfinished(self) -> float:
        """Of a period's containers that did not have to wait, the share still at the gate or in service."""
        steps = self.terminal.intervals_per_period
        rates = self.gate.rate, self.yard[1].rate
        return min(1.0, sum((1 - (1 + rate / steps) ** -steps) / rate for rate in rates))

    @cached_property
    def like_vessels(self) -> list[list[int]]:
        """Groups of vessels that could exchange their windows and change nothing."""
        terminal, links = self.terminal, self.terminal.blocks_of
        groups = defaultdict(list)
        traits = zip(
            terminal.first_open, terminal.last_close, terminal.gone, terminal.curve_first, strict=True
        )
        for vessel, own in enumerate(traits):
            shares = slice(links.first[vessel], links.first[vessel + 1])
            groups[own, *links.to[shares], *links.amount[shares]].append(vessel)
        return [group for group in groups.values() if len(group) > 1]


class BigM:
    """Gives each switched row its M, and notes whether a `single` M for all rows could cut off a plan."""

    def __init__(self, figures: Figures) -> None:
        rule = figures.options.big_m
        self.single = None if isinstance(rule, str) else rule
        if rule == "paper":
            capacity = figures.most_cranes * figures.yard[1].rate
            hours = figures.total / figures.terminal.moves_per_hour
            self.single = max(
                figures.total, hours + figures.most_cranes * figures.terminal.shift_hours, capacity
            )
        self.is_safe = True

    def __call__(self, needed: float) -> float:
        if self.single is None:
            return needed
        self.is_safe &= needed <= self.single
        return self.single
