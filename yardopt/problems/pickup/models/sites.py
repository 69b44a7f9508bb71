"""What the groups and the first stacks settle about digging a bay. Stacks and turns count from 1."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from yardopt.problems.pickup.bays import STAYS, Bays
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.ticks import Yard


@dataclass(frozen=True, eq=False)
class Box:
    """It leaves in a turn from `first` to `last`. One that stays has the turn after the bay's last."""

    name: str
    job: int
    stack: int
    tier: int
    first: int
    last: int
    # The turns in which it can be relocated.
    moves: range

    def starts_above(self, other: "Box") -> bool:
        return self.stack == other.stack and self.tier > other.tier

    def stacks_in_doubt(self, turn: int) -> bool:
        """Whether it can have been relocated before that turn."""
        return bool(self.moves) and turn > self.moves.start


class Turn(NamedTuple):
    """`piles` are the stacks before it. `moves` are its relocations, each with its new stack."""

    number: int
    target: Box
    piles: dict[int, list[Box]]
    moves: list[tuple[Box, int]]


class Site:
    """A bay with trucks. It serves one in each turn."""

    def __init__(self, instance: PickupInstance, yard: Yard, bays: Bays, site: int) -> None:
        rows = slice(bays.first_box[site], bays.first_box[site + 1])
        jobs = bays.box_job[rows]
        groups = sorted(yard.group[jobs[jobs != STAYS]].tolist())
        self.turns, self.stacks, self.tiers = len(groups), range(1, bays.stacks + 1), instance.tiers
        self.bay = instance.containers[bays.box_row[rows.start]].bay
        self.boxes: list[Box] = []
        first_dug: dict[int, int] = {}
        for row, job in zip(bays.box_row[rows].tolist(), jobs.tolist(), strict=True):
            box, first = instance.containers[row], self.turns + 1
            last, dug = first, first_dug.get(box.stack, first)
            if job != STAYS:
                first = 1 + max(bisect_left(groups, yard.group[job]), int(yard.earliest_turn[job]))
                last = bisect_right(groups, yard.group[job])
            self.boxes.append(Box(box.id, job, box.stack, box.tier, first, last, range(dug, last)))
            first_dug[box.stack] = min(dug, first)
        self.wanted = [box for box in self.boxes if box.job != STAYS]
        self.movable = [box for box in self.boxes if box.moves]

    def steered(self, box: Box) -> range:
        """The turns in which it matters where the box goes: nothing comes after the last."""
        return range(box.moves.start, min(box.last, self.turns))

    def pairs(self) -> Iterator[tuple[Box, Box]]:
        """Each box that can lie above a wanted one when that one's turn comes."""
        for box in self.movable:
            for target in self.wanted:
                if box is not target and digging_turns(box, target):
                    yield box, target

    def like_stacks(self) -> list[list[int]]:
        """Sets of stacks that begin equally high, and with nothing wanted in them."""
        dug, height = {box.stack for box in self.wanted}, {box.stack: box.tier for box in self.boxes}
        by_height = defaultdict(list)
        for stack in self.stacks:
            if stack not in dug:
                by_height[height.get(stack, 0)].append(stack)
        return [stacks for stacks in by_height.values() if len(stacks) > 1]

    def dig(self, order: Sequence[Box], destination: Callable[[Turn, Box], int | None]) -> Iterator[Turn]:
        """A box without a destination goes to the lowest other stack."""
        piles: dict[int, list[Box]] = {stack: [] for stack in self.stacks}
        for box in self.boxes:
            piles[box.stack].append(box)
        for number, target in enumerate(order, 1):
            turn = Turn(number, target, {stack: list(pile) for stack, pile in piles.items()}, [])
            origin = next(stack for stack, pile in piles.items() if target in pile)
            others = [stack for stack in piles if stack != origin] or [origin]
            tier = piles[origin].index(target)
            del piles[origin][tier:]
            for box in turn.piles[origin][:tier:-1]:
                stack = destination(turn, box) or min(others, key=lambda other: len(piles[other]))
                piles[stack].append(box)
                turn.moves.append((box, stack))
            yield turn


def sites_of(instance: PickupInstance, yard: Yard, bays: Bays) -> list[Site]:
    return [Site(instance, yard, bays, site) for site in range(len(bays.first_box) - 1)]


def digging_turns(box: Box, target: Box) -> range:
    """The turns in which the box can be relocated to reach the target."""
    first = box.moves.start + (not box.starts_above(target))
    return range(max(first, target.first), min(box.last, target.last + 1))


def turns_in_doubt(box: Box, target: Box) -> range:
    """The turns before which the box may or may not lie above the target, as long as that matters."""
    settled = min(box.moves.start, box.first) if box.starts_above(target) else box.moves.start
    return range(settled + 1, min(box.last, target.last + 1))
