"""The numbers that both formulations are built from, and the way from ticks to the instance's time unit."""

import math
from fractions import Fraction
from typing import Any

from yardopt.core.grid import as_fraction
from yardopt.problems.relay.incumbent import Schedule, false_cost, false_waiting, schedule_of
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.models.facts import Facts, Parts, least_parts, most_times
from yardopt.problems.relay.models.symmetry import Start, Symmetry
from yardopt.problems.relay.ticks import rounded_up, to_ticks
from yardopt.solvers.big_m import Window

# The kinds of move, in the order of their numbers. A transfer has the middle two.
KINDS = ("inbound", "landside", "seaside", "outbound")

_LARGEST_SCALED_PRICE = 1000
_LARGEST_SCALE = Fraction(10**7)


class Figures:
    """`names` and `windows` are by move. `floor` is the objective that `bound`, in cost units, stands for."""

    def __init__(self, instance: RelayInstance, bound: int = 0) -> None:
        ticks = to_ticks(instance)
        self.instance = instance
        self.floor = max(Fraction(0), bound * ticks.cost_unit - false_cost(instance, ticks))
        yard, self.tick = rounded_up(instance, ticks)
        self.facts = Facts(yard)
        tables: tuple[Any, ...] = (
            instance.inbound,
            instance.transfers,
            instance.transfers,
            instance.outbound,
        )
        self.names = [(kind, task.id) for kind, table in zip(KINDS, tables, strict=True) for task in table]
        self.inbound = [task.id for task in instance.inbound]
        self.blocks = [block.id for block in instance.blocks]

        makespan, waiting, spread = (as_fraction(weight) for _, weight in instance.weights)
        shift, bays = as_fraction(instance.horizon), yard.inventory.size
        self.prices = Parts(makespan * self.tick / shift, waiting * self.tick / shift, spread / bays)
        self.scale = _scale(shift * bays, max(makespan / shift, waiting / shift, spread / bays))
        self.symmetry = Symmetry(self.facts, spread > 0)
        # Without room there is no plan to bound, and the model's own rows say so.
        least = least_parts(ticks.yard) if len(instance.inbound) <= instance.room else Parts(0, 0, 0)
        finer = ticks.tick / self.tick
        waits = max(0, int(least.waiting * finer - Fraction(false_waiting(instance, ticks)) / self.tick))
        self.least = Parts(int(least.makespan * finer), waits, least.spread)
        self.horizon = math.floor(ticks.latest_end) + 1
        self.end_by(Fraction(self.horizon))
        # Each earlier move may add a tick for each of its steps and half bays: loaded, empty and clearing.
        steps = 2 + len(self.names) * 6 * (instance.bays + 3)
        added = Parts(steps, len(self.inbound) * steps, 0).cost(self.prices)
        self.rounding = 0.0 if ticks.exact_times else float(added)

    def time(self, ticks: Fraction | int) -> float:
        return float(ticks * self.tick.numerator / self.tick.denominator)

    def start(self, model: Any, move: int) -> Any:
        kind, task = self.names[move]
        return model.component(f"{kind}_start")[task]

    def pair(self, first: int, second: int) -> tuple[str, ...]:
        return self.names[first] + self.names[second]

    def standard(self, schedule: Schedule) -> tuple[Start, Parts]:
        start = self.symmetry.standard(schedule_of(self.facts.yard, schedule.choices))
        return start, self.facts.parts(start.block, start.bay, start.time)

    def end_by(self, latest_end: Fraction) -> None:
        """Leave room for just the plans that end by then."""
        end = latest_end / self.tick
        self._narrow(end, end, Parts(end, len(self.inbound) * end, self._most_spread).cost(self.prices))

    def cost_at_most(self, ceiling: Fraction | int) -> None:
        self._narrow(*self.most_times(ceiling), ceiling)

    def most_times(self, ceiling: Fraction | int) -> tuple[int, int]:
        return most_times(self.prices, self.least, ceiling, math.ceil(self.horizon / self.tick))

    def least_cost(self, makespan: Fraction | int) -> float:
        """Of a plan that takes so many ticks."""
        return float(self.least._replace(makespan=makespan).cost(self.prices))

    def apart(self, first: int, lead: int, second: int) -> bool:
        """Whether the windows alone keep the second start that far behind the first."""
        return self._latest[first] + lead <= self.facts.earliest[second]

    def longest_lead(self, first: int, second: int) -> int:
        return self.facts.lead(first, second, self.facts.bays[-1] if first in self.facts.inbound else None)

    @property
    def _most_spread(self) -> int:
        return len(self.blocks) * self.instance.bay_capacity

    def _narrow(self, makespan: Any, waiting: Any, ceiling: Fraction | int) -> None:
        facts, weight = self.facts, float(self.prices.makespan / self.tick)
        self.latest_end, self.ceiling = self.time(makespan), float(ceiling)
        self._latest = facts.latest_starts(makespan, waiting)
        # If the makespan is free, a late start says nothing of the cost, and the best plan may have one.
        self.windows = {
            m: Window(
                self.time(facts.earliest[m]),
                self.time(self._latest[m]),
                self.least_cost(facts.after[m]) if weight else -math.inf,
                weight,
            )
            for m in facts.moves
        }


def _scale(denominators: Fraction, highest_price: Fraction) -> Fraction:
    """Clears the objective's denominators, times a power of ten that keeps its coefficients moderate."""
    most = min(_LARGEST_SCALE, _LARGEST_SCALED_PRICE / highest_price) if highest_price else Fraction(1)
    return denominators * Fraction(10) ** math.floor(math.log10(most / denominators))
