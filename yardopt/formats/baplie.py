"""The containers of a BAPLIE stowage message, SMDG 1.5 and 2.x."""

import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from yardopt.core.errors import InputError, plain, shown
from yardopt.core.limits import MAX_JOBS
from yardopt.formats.stowage import Container

# The service string, or an interchange or message header, at the start of a line.
EDIFACT_START = re.compile(r"^[ \t]*(UNA[^\w ]{4}|UN[BH][+\x1d])", re.MULTILINE)

_CELL, _DISCHARGE_PORT, _DISCHARGE_PORT_IN_SMDG_15 = "147", "11", "12"
_BREAK_BULK = "BB"


class Stowage(NamedTuple):
    vessel: str
    containers: list[Container]


class _Segment(NamedTuple):
    number: int
    elements: list[str | list[str]]

    def value(self, element: int, component: int = 0) -> str:
        """Element 0 is the tag. Whatever is left out reads as empty."""
        found = self.elements[element] if element < len(self.elements) else ""
        components = [found] if isinstance(found, str) else found
        return components[component].strip() if component < len(components) else ""


@dataclass
class _Cell:
    """The segments from one LOC+147 to the next."""

    slot: str
    places: dict[str, str] = field(default_factory=dict)
    equipment: list[_Segment] = field(default_factory=list)


def read_stowage(text: str) -> Stowage:
    vessel = ""
    cells: list[_Cell] = []
    for segment in _message_body(text):
        tag, qualifier = segment.value(0), segment.value(1)
        if tag == "LOC" and qualifier == _CELL:
            cells.append(_Cell(_slot(segment)))
        elif tag == "LOC" and cells:
            cells[-1].places.setdefault(qualifier, segment.value(2).upper().replace(" ", ""))
        elif tag == "EQD" and cells:
            cells[-1].equipment.append(segment)
        elif tag == "TDT" and not vessel:
            vessel = _vessel_and_voyage(segment)
    containers = _containers(cells)
    if not containers:
        raise InputError("the message holds no container: none of its segments is a LOC+147 with cargo")
    return Stowage(vessel, containers)


def _vessel_and_voyage(transport: _Segment) -> str:
    """The vessel's name, or else its call sign, is element 8 in SMDG 2.x and element 4 in 1.5."""
    name = transport.value(8, 3) or transport.value(8) or transport.value(4, 3) or transport.value(4)
    return f"{name} {transport.value(2)}".strip() if name else ""


def _containers(cells: list[_Cell]) -> list[Container]:
    containers, break_bulk = [], []
    for cell in cells:
        port = cell.places.get(_DISCHARGE_PORT) or cell.places.get(_DISCHARGE_PORT_IN_SMDG_15, "")
        numbers = [unit.value(2) for unit in cell.equipment if unit.value(1) != _BREAK_BULK]
        if len(numbers) < len(cell.equipment):
            break_bulk.append(cell.slot)
        if port and not cell.equipment:  # a plan sent before loading need not name its containers
            numbers = [""]
        containers += [Container(number.replace(" ", ""), cell.slot, port) for number in numbers]
    if break_bulk:
        logging.getLogger("yardopt").warning(
            "Break-bulk cargo is left out: %d piece(s), the first in cell %s.", len(break_bulk), break_bulk[0]
        )
    return containers


def _slot(segment: _Segment) -> str:
    cell = segment.value(2)
    if not re.fullmatch("[0-9]{6,7}", cell) or int(cell[:-4]) == 0:
        raise InputError(
            f"segment {segment.number} (LOC+147): {shown(cell)} is not a stowage cell; "
            "expected the digits BBBRRTT for bay (from 001), row and tier"
        )
    return cell.zfill(7)


def _message_body(text: str) -> Iterator[_Segment]:
    opened = closed = False
    for segment in _segments(text):
        tag = segment.value(0)
        if tag == "UNH":
            if (kind := segment.value(2)) != "BAPLIE":
                name = kind if re.fullmatch("[A-Z]{6}", kind) else shown(kind)
                raise InputError(f"this is a {name} message, not a BAPLIE stowage plan")
            if opened:
                raise InputError(
                    f"segment {segment.number} opens a second BAPLIE message; put each in its own file"
                )
            opened = True
        elif tag == "UNT":
            closed = True
        elif opened and not closed:
            if not re.fullmatch("[A-Z0-9]{3}", tag):
                raise InputError(f"segment {segment.number}: {shown(tag)} is not a three-letter segment tag")
            # Without a terminator the next cell would vanish into the segment before it.
            if any(_runs_into_location(segment, element) for element in range(1, len(segment.elements))):
                raise InputError(
                    f"segment {segment.number} ({tag}) runs into a LOC: its terminator is missing"
                )
            yield segment
    if not opened:
        raise InputError("this is not a BAPLIE message: it has no UNH segment")
    if not closed:
        raise InputError("the message has no closing UNT segment; the file may have been cut off")


def _runs_into_location(segment: _Segment, element: int) -> bool:
    ends_in_tag = "".join(segment.elements[element]).endswith("LOC")
    return ends_in_tag and segment.value(element + 1) in (_CELL, _DISCHARGE_PORT, _DISCHARGE_PORT_IN_SMDG_15)


def _segments(text: str) -> Iterator[_Segment]:
    """Tokens only: pydifact's validation would refuse untidy segments that we never look at."""
    from pydifact.control import Characters
    from pydifact.exceptions import EDISyntaxError
    from pydifact.parser import Parser
    from pydifact.tokenizer import Tokenizer

    start = EDIFACT_START.search(text)
    if start is None:
        raise InputError(f"this is not a BAPLIE message: it starts with {shown(text[:30])}, not UNB or UNH")
    text, service = text[start.start(1) :], "UNA:+.? '"
    if text.startswith("UNA"):
        service, text = text[:9].ljust(9, "'"), text[9:]
    elif text[3] == "\x1d":  # syntax level B separates with control characters
        service = "UNA\x1f\x1d.? \x1c"
    separator, terminator = service[4], service[8]
    if terminator != "\n":  # line ends carry no meaning, and some senders wrap at 80 columns
        text = text.replace("\n", "")
    if terminator not in text:
        raise InputError(f"no segment ends with {terminator!r}, the segment terminator")
    for kind, opening in (("cells", f"LOC{separator}{_CELL}"), ("containers", "EQD")):
        if (count := text.count(opening + separator)) > MAX_JOBS:
            raise InputError(f"the message has {count:,} {kind}; the limit is {MAX_JOBS:,}")
    tokens = Tokenizer().get_tokens(text.strip(" \t") + terminator, Characters.from_str(service))
    try:
        for number, elements in enumerate(Parser().convert_tokens_to_raw_segments(tokens), 1):
            if (segment := _Segment(number, elements)).value(0):
                yield segment
    except EDISyntaxError as error:
        raise InputError(f"not valid EDIFACT: {plain(str(error), 200)}") from None
