"""The bracket format of the public quay crane scheduling sets."""

import logging
import re
from collections.abc import Iterator

from yardopt.core.errors import InputError, shown
from yardopt.core.limits import MAX_JOBS, MAX_TABLE_ROWS
from yardopt.formats.text import line_at
from yardopt.problems.unloading import UnloadingInstance

_LISTS = ("header", "crane times", "task bays", "ready times", "start bays")
_HEADER_LENGTH = 7
_BRACKETED = re.compile(r"\[([^\[\]]*)\]|[^\s,;.]")  # two public files end with a full stop
_NUMBER = re.compile(r"[-+]?[0-9]{1,18}(\.[0-9]*)?([eE][-+]?[0-9]{1,2})?")


def read_qcsp(text: str, name: str) -> UnloadingInstance:
    """The classic problem: no trucks, and a bay may be shared. The header's counts are not trusted."""
    if text.count("[") > len(_LISTS) + MAX_TABLE_ROWS:
        raise InputError(f"there are more than {MAX_TABLE_ROWS:,} pairs, the limit")
    lists = list(_number_lists(text))
    if len(lists) < len(_LISTS):
        raise InputError(f"the list of {_LISTS[len(lists)]} is missing; expected {', '.join(_LISTS)}, pairs")
    header, times, bays, ready, start_bays, *pairs = lists
    if len(header) != _HEADER_LENGTH:
        raise InputError(f"the header {shown(header)} has {len(header)} numbers; expected {_HEADER_LENGTH}")
    if len(times) != len(bays):
        raise InputError(f"there are {len(times)} crane times but {len(bays)} task bays")
    if len(ready) != len(start_bays):
        raise InputError(f"there are {len(ready)} ready times but {len(start_bays)} start bays")
    first = _first_task_number(pairs, bays)
    return UnloadingInstance(
        name=name,
        travel_time=header[5],
        safety_bays=header[6],
        truck_weight=0,
        one_crane_per_bay=False,
        cranes=[
            {"id": f"QC{number}", "start_bay": bay, "ready": time}
            for number, (bay, time) in enumerate(zip(start_bays, ready, strict=True), 1)
        ],
        tasks=[
            {"id": number, "bay": bay, "crane_time": time}
            for number, (bay, time) in enumerate(zip(bays, times, strict=True), 1)
        ],
        precedence=[(a - first + 1, b - first + 1) for a, b in pairs],
    )


def _number_lists(text: str) -> Iterator[list[float]]:
    for match in _BRACKETED.finditer(text):
        if match[1] is None:
            found = shown(text[match.start() : match.start() + 30].split("\n")[0])
            cause = "opens a list that is not closed" if match[0] == "[" else "lies outside any [list]"
            raise InputError(f"line {line_at(text, match.start())}: {found} {cause}")
        numbers: list[float] = []
        for word in re.finditer(r"[^\s,;]+", match[1]):
            if len(numbers) == MAX_JOBS or not _NUMBER.fullmatch(word[0]):
                line = line_at(text, match.start(1) + word.start())
                if len(numbers) == MAX_JOBS:
                    raise InputError(f"line {line}: a list has more than {MAX_JOBS:,} entries, the limit")
                raise InputError(f"line {line}: {shown(word[0])} is not a number")
            number = float(word[0])
            numbers.append(int(number) if number.is_integer() else number)
        yield numbers


def _first_task_number(pairs: list[list[float]], bays: list[float]) -> int:
    """Files count tasks from 0 or from 1. Only the right count keeps each pair within one bay."""
    for row, pair in enumerate(pairs, 1):
        if len(pair) != 2 or not all(isinstance(n, int) and 0 <= n <= len(bays) for n in pair):
            raise InputError(
                f"pair {row}: {shown(pair)} should be the numbers of two of the {len(bays)} tasks"
            )

    def misfit(first: int) -> list[float] | None:
        bay_of: dict[float, float] = dict(enumerate(bays, first))
        return next(([a, b] for a, b in pairs if a not in bay_of or bay_of[a] != bay_of.get(b)), None)

    from_zero, from_one = misfit(0), misfit(1)
    if from_zero and from_one:
        raise InputError(
            f"a pair must lie within one bay, but {from_one} does not if tasks count from 1, "
            f"and {from_zero} does not if they count from 0"
        )
    if not from_zero and not from_one and pairs:
        logging.getLogger("yardopt").warning(
            "The precedence pairs fit tasks counted from 0 and from 1 alike. They were counted from 1."
        )
    return 0 if from_one else 1
