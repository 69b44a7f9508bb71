"""What holds for every plan, in ticks and by move. formulations/relay.md argues each fact.

An inbound move counts as going to bay 1 unless a bay is given: no other bay delays anything less.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

from yardopt.problems.relay.bounds import least_makespan, least_waiting
from yardopt.problems.relay.levelling import least_spread
from yardopt.problems.relay.ticks import Yard


class Parts(NamedTuple):
    """Amounts of the objective's parts, in ticks and containers, or their prices."""

    makespan: Fraction | int
    waiting: Fraction | int
    spread: Fraction | int

    def cost(self, prices: "Parts") -> Fraction | int:
        return sum(amount * price for amount, price in zip(self, prices, strict=True))


def least_parts(yard: Yard) -> Parts:
    return Parts(int(least_makespan(yard)), int(least_waiting(yard)), int(least_spread(yard)))


class Facts:
    """`earliest` is a move's first possible start, and `after` the least time from its start to the end."""

    def __init__(self, yard: Yard) -> None:
        self.yard = yard
        self.ready: list[int] = yard.ready.tolist()
        self.block: list[int] = yard.block.tolist()
        self.origin: list[int] = yard.origin.tolist()
        self.destination: list[int] = yard.destination.tolist()
        self.inventory: list[list[int]] = yard.inventory.tolist()
        self.blocks, self.bays = range(len(self.inventory)), range(1, len(self.inventory[0]) + 1)
        self.moves, self.inbound = range(len(self.ready)), range(yard.first_drop)
        self.drops = range(yard.first_drop, yard.first_pick)
        self.picks = range(yard.first_pick, yard.first_outbound)
        self.outbound = range(yard.first_outbound, len(self.ready))
        self.pick_of = dict(zip(self.drops, self.picks, strict=True))
        self.by_arrival = sorted(self.inbound, key=self.ready.__getitem__)
        # By block: the moves that are bound to each of its cranes.
        self.landside: list[list[int]] = [[] for _ in self.blocks]
        self.seaside: list[list[int]] = [[] for _ in self.blocks]
        for move in self.moves[yard.first_drop :]:
            (self.landside if move in self.drops else self.seaside)[self.block[move]].append(move)
        self.earliest, self.after = self.ready.copy(), [self.length(move) for move in self.moves]
        for drop, pick in self.pick_of.items():
            self.earliest[pick] += self.zone_lead(drop, pick)
            self.after[drop] = self.zone_lead(drop, pick) + self.after[pick]

    def length(self, move: int, bay: int | None = None) -> int:
        travel = self._end_place(move, bay) - self.origin[move]
        return 2 * self.yard.handling + self.yard.setup + self.yard.half_bay * travel

    def lead(self, first: int, second: int, bay: int | None = None) -> int:
        """The least time between the starts of two moves of a crane, whatever lies between them."""
        empty = abs(self.origin[second] - self._end_place(first, bay))
        return self.length(first, bay) + self.yard.setup + self.yard.half_bay * empty

    def zone_lead(self, first: int, second: int) -> int:
        """The same for a drop and a pick in one zone, in either order. It can be negative."""
        if first in self.drops:
            return self.length(first) + self.yard.clearance
        return 2 * self.yard.handling + self.yard.clearance - self.length(second)

    def crane_pairs(self) -> Iterator[tuple[int, int]]:
        """The moves that can share a crane, the lower number first."""
        yield from combinations(self.inbound, 2)
        yield from product(self.inbound, self.drops)
        for moves in (*self.landside, *self.seaside):
            yield from combinations(moves, 2)

    def zone_pairs(self) -> Iterator[tuple[int, int]]:
        """Each drop with each other transfer's pick in its block, unless stays take no time at all."""
        for drops in self.landside if self.yard.handling + self.yard.clearance else ():
            yield from ((e, self.pick_of[f]) for e, f in product(drops, drops) if e != f)

    def shift(self, move: int) -> int:
        """Add to each moment the crane's travel time back to place 0, and driving back takes no time.

        On that clock a move begins this much later, and keeps its crane for its `round_trip`.
        """
        return self.yard.half_bay * self.origin[move]

    def round_trip(self, move: int, bay: int | None = None) -> int:
        return self.lead(move, move, bay)

    def parts(self, block: list[int], bay: list[int], start: list[int]) -> Parts:
        """Of a plan; `block` and `bay` are the inbound's."""
        ends = (start[m] + self.length(m, bay[m] if m in self.inbound else None) for m in self.moves)
        spread = sum(max(bays) - min(bays) for bays in self.stock(block, bay))
        return Parts(max(ends), sum(start[i] - self.ready[i] for i in self.inbound), spread)

    def stock(self, block: list[int], bay: list[int]) -> list[list[int]]:
        stock = [bays.copy() for bays in self.inventory]
        for b, k in zip(block, bay, strict=True):
            stock[b][k - 1] += 1
        return stock

    def highest_floor(self, block: int) -> int:
        """The most that the block's emptiest bay can come to hold."""
        inventory, total = sorted(self.inventory[block]), len(self.inbound)
        level = self.yard.capacity
        for count, stock in enumerate(inventory, 1):
            total += stock
            level = min(level, total // count)
        return level

    def latest_starts(self, makespan: int, waiting: int) -> list[int]:
        latest = [makespan - after for after in self.after]
        for i in self.inbound:
            latest[i] = min(latest[i], self.ready[i] + waiting)
        return latest

    def _end_place(self, move: int, bay: int | None) -> int:
        return self.destination[move] if bay is None else 2 * bay


def most_times(prices: Parts, least: Parts, ceiling: Fraction | int, horizon: int) -> tuple[int, int]:
    """The longest makespan, and wait of one truck, of a plan that costs no more than `ceiling`."""
    spare = ceiling - least.cost(prices)

    def most(amount: Fraction | int, price: Fraction | int) -> int:
        return min(horizon, (amount * price + spare) // price) if price else horizon

    return most(least.makespan, prices.makespan), most(least.waiting, prices.waiting)
