"""From each vessel's share of arrivals in each period to the stations' inflow and the blocks' stock.

The smoothing LP and the MILP have these rows in common. Period p begins at hour p · `period_hours`.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from yardopt.core.arrays import Floats
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.terminal import Terminal
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows, weighted_sum

Values = Iterator[tuple[Any, float]]


class Flows:
    """Vessels and blocks are numbers here, and ids in a model."""

    def __init__(self, instance: AppointmentsInstance, terminal: Terminal) -> None:
        self.instance, self.terminal = instance, terminal
        self.vessels = [vessel.id for vessel in instance.vessels]
        self.blocks = [block.id for block in instance.blocks]
        self.periods = range(terminal.periods)
        links = terminal.vessels_of
        # By block that gets containers: its vessels, each with the amount.
        self.callers: dict[int, list[tuple[int, float]]] = {
            block: list(zip(links.to[first:end].tolist(), links.amount[first:end].tolist(), strict=True))
            for block, (first, end) in enumerate(zip(links.first[:-1], links.first[1:], strict=True))
            if end > first
        }
        self.loads = {block: sum(amount for _, amount in own) for block, own in self.callers.items()}
        self.total = sum(self.loads.values())
        self.may_fill = [block for block in self.callers if terminal.may_fill[block]]

    def span(self, vessel: int) -> range:
        """The periods that its window may cover, before wrapping. No two wrap into the same one."""
        return range(self.terminal.first_open[vessel], self.terminal.last_close[vessel])

    def size(self) -> tuple[int, int]:
        """Variables and rows."""
        rows = len(self.periods) * (1 + len(self.callers) + len(self.may_fill))
        return rows + len(self.periods) * len(self.vessels), rows

    def inflow(self, shares: Floats) -> Floats:
        """By block and period. `shares` is by vessel and wrapped period."""
        table = np.zeros((len(self.blocks), len(self.periods)))
        for block, own in self.callers.items():
            table[block] = sum(amount * shares[vessel] for vessel, amount in own)
        return table

    def times_in_stock(self, vessel: int, period: int) -> int:
        """How often a container that comes in that period takes room in period 0, as the schedule repeats."""
        count = len(self.periods)
        return int((self.terminal.gone[vessel] - 1) // count - (period - 1) // count)

    def departing(self, block: int) -> Floats:
        """By period: the containers that no longer take room in it."""
        vessels, amounts = zip(*self.callers[block], strict=True)
        gone = self.terminal.gone[list(vessels)] % len(self.periods)
        return np.bincount(gone, amounts, len(self.periods)).astype(float)


def build(builder: ModelBuilder, flows: Flows) -> None:
    model, names, periods = builder.model, flows.blocks, flows.periods
    builder.reals(
        "share", (((name, p), (0, 1)) for v, name in enumerate(flows.vessels) for p in flows.span(v))
    )
    builder.reals("inflow", (((names[b], p), (0, load)) for b, load in flows.loads.items() for p in periods))
    builder.reals("gate_inflow", ((p, (0, flows.total)) for p in periods))
    room = flows.terminal.room.tolist()
    builder.reals("stock", (((names[b], p), (0, room[b])) for b in flows.may_fill for p in periods))

    def block_inflow() -> Rows:
        for block, own in flows.callers.items():
            terms: list[list[tuple[float, Any]]] = [[] for _ in periods]
            for vessel, amount in own:
                builder.checkpoint()
                for period in flows.span(vessel):
                    terms[period % len(periods)].append((amount, model.share[flows.vessels[vessel], period]))
            for p in periods:
                yield (names[block], p), model.inflow[names[block], p] == weighted_sum(terms[p])

    def stock_balance() -> Rows:
        for block in flows.may_fill:
            name, departing = names[block], flows.departing(block).tolist()
            held = (
                (amount * flows.times_in_stock(vessel, period), model.share[flows.vessels[vessel], period])
                for vessel, amount in flows.callers[block]
                for period in flows.span(vessel)
            )
            yield (name, 0), model.stock[name, 0] == weighted_sum(held)
            for p in periods[1:]:
                after = model.stock[name, p - 1] + model.inflow[name, p] - departing[p]
                yield (name, p), model.stock[name, p] == after

    builder.rows("block_inflow", block_inflow())
    builder.rows(
        "all_pass_gate",
        ((p, model.gate_inflow[p] == sum(model.inflow[names[b], p] for b in flows.callers)) for p in periods),
    )
    builder.rows("stock_balance", stock_balance())


def start_values(model: Any, flows: Flows, shares: Floats) -> Values:
    count, inflow = len(flows.periods), flows.inflow(shares)
    for vessel, name in enumerate(flows.vessels):
        yield from ((model.share[name, p], shares[vessel, p % count]) for p in flows.span(vessel))
    yield from zip(model.gate_inflow.values(), inflow.sum(axis=0), strict=True)
    for block in flows.callers:
        yield from ((model.inflow[flows.blocks[block], p], inflow[block, p]) for p in flows.periods)
    for block in flows.may_fill:
        changes = inflow[block] - flows.departing(block)
        changes[0] = sum(
            amount * flows.times_in_stock(vessel, period) * shares[vessel, period % count]
            for vessel, amount in flows.callers[block]
            for period in flows.span(vessel)
        )
        yield from ((model.stock[flows.blocks[block], p], held) for p, held in enumerate(changes.cumsum()))
