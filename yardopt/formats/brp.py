"""The format of the public block relocation sets: a header, then a line for each stack."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from pydantic import Field

from yardopt.core.errors import InputError, shown
from yardopt.core.limits import MAX_JOBS, MAX_STACKS, MAX_TIERS
from yardopt.core.records import Document
from yardopt.problems.pickup.instance import PickupInstance, Tiers

BRP_START = re.compile(r"\s*[0-9]+[^\S\n]+[0-9]")

_SPARE_TIERS = 2
_WHOLE = re.compile(r"[0-9]{1,12}")
# Each lift takes one time unit, so a plan's times count its moves.
_TIMES = {"travel_time": 0, "relocation_time": 1, "retrieval_time": 1}
_PRICES = {"relocation_cost": 1, "travel_cost": 0, "delay_cost": 0}

# Its number in the file, and the numbers on it.
Line = tuple[int, list[int]]


class BrpOptions(Document):
    """What a BRP file does not say. The command line makes a flag of each field."""

    tiers: Tiers | None = Field(
        None, description=f"Height limit of a BRP file; its tallest stack plus {_SPARE_TIERS} if left out"
    )


def read_brp(text: str, options: BrpOptions, name: str) -> PickupInstance:
    """One bay and one crane. Only relocations have a price, so the objective is their number."""
    stacks = _stacks(text)
    slots = [
        (priority, stack, tier)
        for stack, (_, pile) in enumerate(stacks, 1)
        for tier, priority in enumerate(pile, 1)
    ]
    named = list(zip(_ids([priority for priority, _, _ in slots]), slots, strict=True))
    return PickupInstance(
        name=name,
        bays=1,
        stacks=len(stacks),
        tiers=_height_limit(stacks, options.tiers),
        safety_bays=0,
        cranes=[{"id": "YC1", "start_bay": 1}],
        containers=[{"id": box, "bay": 1, "stack": stack, "tier": tier} for box, (_, stack, tier) in named],
        trucks=[
            {"container": box, "arrival": 0, "group": priority}
            for box, (priority, _, _) in sorted(named, key=lambda entry: entry[1])
        ],
        **_TIMES,
        **_PRICES,
    )


def _stacks(text: str) -> list[Line]:
    """Each stack's line and priorities, from the ground up."""
    lines = _lines(text)
    header_line, header = next(lines, (1, []))
    stack_count, container_count = _counts(header_line, header)
    stacks: list[Line] = []
    for line, (height, *pile) in lines:
        if len(stacks) == stack_count:
            raise InputError(f"line {line}: one stack too many; line {header_line} announces {stack_count}")
        if height != len(pile):
            raise InputError(f"line {line}: the stack's height is {height}, but the line lists {len(pile)}")
        stacks.append((line, pile))
    found = {"stacks": len(stacks), "containers": sum(len(pile) for _, pile in stacks)}
    for (kind, count), announced in zip(found.items(), (stack_count, container_count), strict=True):
        if count != announced:
            hint = "; an empty stack needs a line with 0" * (kind == "stacks")
            raise InputError(
                f"line {header_line}: it announces {announced:,} {kind}, but the file has {count:,}{hint}"
            )
    return stacks


def _counts(line: int, header: list[int]) -> tuple[int, int]:
    if len(header) != 2:
        raise InputError(
            f"line {line}: a BRP file starts with two numbers, its stacks and its containers, "
            f"but this line has {len(header)}: {shown(header)}"
        )
    for kind, count, most in zip(("stacks", "containers"), header, (MAX_STACKS, MAX_JOBS), strict=True):
        if not 1 <= count <= most:
            raise InputError(f"line {line}: it announces {count:,} {kind}; there may be 1 to {most:,}")
    return header[0], header[1]


def _lines(text: str) -> Iterator[Line]:
    """Those that are not blank, one at a time, so that a fault ends the reading of a huge file."""
    line, position = 1, 0
    for match in re.finditer(r"\S.*", text):
        line, position = line + text.count("\n", position, match.start()), match.start()
        words = [word[0] for word in islice(re.finditer(r"\S+", match[0]), MAX_TIERS + 2)]
        for word in words:
            if not _WHOLE.fullmatch(word):
                raise InputError(f"line {line}: {shown(word)} should be a whole number of 1 to 12 digits")
        if len(words) > MAX_TIERS + 1:
            raise InputError(f"line {line}: it lists more than {MAX_TIERS} containers, the limit for a stack")
        yield line, [int(word) for word in words]


def _height_limit(stacks: list[Line], tiers: int | None) -> int:
    line, pile = max(stacks, key=lambda stack: len(stack[1]))
    if tiers is None and len(pile) + _SPARE_TIERS > MAX_TIERS:
        raise InputError(
            f"line {line}: the stack's height of {len(pile)} plus {_SPARE_TIERS} is beyond the limit of "
            f"{MAX_TIERS} tiers; give --tiers"
        )
    if tiers is not None and tiers < len(pile):
        raise InputError(f"line {line}: the stack's height is {len(pile)}, but --tiers is {tiers}")
    return tiers or len(pile) + _SPARE_TIERS


def _ids(priorities: list[int]) -> Iterator[str]:
    """A container goes by its priority. Those that share 7 are 7-1, 7-2 and so on."""
    sharing, seen = Counter(priorities), Counter[int]()
    for priority in priorities:
        seen[priority] += 1
        yield f"{priority}-{seen[priority]}" if sharing[priority] > 1 else str(priority)
