"""A standard form that some best plan has, and the way to bring any plan into it at no cost."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from itertools import accumulate, product

from yardopt.problems.relay.incumbent import Schedule
from yardopt.problems.relay.models.facts import Facts


@dataclass
class Start:
    """A plan in ticks. `block` (from 0) and `bay` (from 1) are the inbound's, and `time` is by move."""

    block: list[int]
    bay: list[int]
    time: list[int]


class Symmetry:
    """In the standard form:

    - the inbound start in the order of their arrival, over all blocks;
    - the moves of each list in `like_moves` start in that order;
    - the blocks of each list in `like_blocks` get their first inbound containers in that order;
    - the inbound go only to each block's `useful_bays`.
    """

    def __init__(self, facts: Facts, spread_counts: bool) -> None:
        self._facts, self._spread_counts = facts, spread_counts
        tasks = sorted([*facts.drops, *facts.outbound], key=lambda m: (self._way(m), facts.ready[m]))
        self.like_moves = _groups(tasks, lambda m: (facts.block[m], self._way(m)))
        self.like_moves += [
            [facts.pick_of[m] for m in moves] for moves in self.like_moves if moves[0] in facts.drops
        ]
        self._moves: list[list[int]] = [[] for _ in facts.blocks]
        for move in tasks:
            self._moves[facts.block[move]] += [move, facts.pick_of[move]] if move in facts.drops else [move]
        self.like_blocks = _groups(facts.blocks, self._contents)
        self.useful_bays = [self._useful_bays(block) for block in facts.blocks]

    def standard(self, schedule: Schedule) -> Start:
        facts, inbound = self._facts, slice(len(self._facts.inbound))
        bays = schedule.choices.destination[inbound] // 2
        start = Start(schedule.choices.block[inbound].tolist(), bays.tolist(), schedule.start.tolist())
        visits = sorted(zip(start.time[inbound], start.block, start.bay, strict=True))
        for i, visit in zip(facts.by_arrival, visits, strict=True):
            start.time[i], start.block[i], start.bay[i] = visit
        for moves in self.like_moves:
            for move, time in zip(moves, sorted(start.time[m] for m in moves), strict=True):
                start.time[move] = time
        for blocks in self.like_blocks:
            self._number_by_first_use(start, blocks)
        self._move_to_lower_bays(start)
        return start

    def _way(self, move: int) -> tuple[int, int]:
        return self._facts.origin[move], self._facts.destination[self._facts.pick_of.get(move, move)]

    def _contents(self, block: int) -> Hashable:
        work = [(self._way(move), self._facts.ready[move]) for move in self._moves[block]]
        return tuple(self._facts.inventory[block]), tuple(work)

    def _useful_bays(self, block: int) -> list[int]:
        """A container can move to a lower bay, unless it lifts the emptiest or all lower ones are fullest."""
        facts, inventory = self._facts, self._facts.inventory[block]
        top = max(inventory) if self._spread_counts else facts.yard.capacity
        floor = facts.highest_floor(block) if self._spread_counts else 0
        room_below = accumulate((top - stock for stock in inventory), initial=0)
        return [
            bay
            for bay, stock, room in zip(facts.bays, inventory, room_below, strict=False)
            if stock < floor or (room < len(facts.inbound) and stock < facts.yard.capacity)
        ]

    def _number_by_first_use(self, start: Start, blocks: list[int]) -> None:
        used = (start.block[i] for i in self._facts.by_arrival if start.block[i] in blocks)
        renamed, time = dict(zip(dict.fromkeys([*used, *blocks]), blocks, strict=True)), start.time.copy()
        start.block = [renamed.get(block, block) for block in start.block]
        for old, new in renamed.items():
            for source, target in zip(self._moves[old], self._moves[new], strict=True):
                start.time[target] = time[source]

    def _move_to_lower_bays(self, start: Start) -> None:
        facts = self._facts
        stocks, moved = facts.stock(start.block, start.bay), True
        while moved:
            moved = False
            for i, lower in product(facts.inbound, facts.bays):
                stock, bay = stocks[start.block[i]], start.bay[i]
                if lower >= bay or bay in self.useful_bays[start.block[i]]:
                    continue
                # A bay that is not useful is not the emptiest, and some lower one is not the fullest.
                if stock[lower - 1] < (max(stock) if self._spread_counts else facts.yard.capacity):
                    stock[bay - 1] -= 1
                    stock[lower - 1] += 1
                    start.bay[i], moved = lower, True


def _groups(members: Iterable[int], key: Callable[[int], Hashable]) -> list[list[int]]:
    groups = defaultdict(list)
    for member in members:
        groups[key(member)].append(member)
    return [group for group in groups.values() if len(group) > 1]
