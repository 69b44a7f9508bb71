"""Kernels for what a window brings: arrivals in each period, and the room that they take."""

from yardopt.core.arrays import Floats, Ints
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.appointments.terminal import Terminal

# Half of what the checker allows.
_OVERFILL = 5e-7


@inlined
def share_arrived(terminal: Terminal, vessel: int, position: float) -> float:
    """`position` counts pieces of the vessel's curve."""
    piece = int(position)
    at = terminal.curve_first[vessel] + piece
    return float(terminal.curves[at] + (position - piece) * (terminal.curves[at + 1] - terminal.curves[at]))


@inlined
def add_arrivals(
    terminal: Terminal, vessel: int, opens: int, closes: int, amount: float, row: Floats
) -> None:
    """Spread `amount` over the window. `row` is by period of the horizon."""
    pace, period, before = terminal.curve_pieces[vessel] / (closes - opens), opens % terminal.periods, 0.0
    for passed in range(1, closes - opens + 1):
        share = share_arrived(terminal, vessel, passed * pace)
        row[period] += amount * (share - before)
        before, period = share, 0 if period + 1 == terminal.periods else period + 1


@kernel
def fill_inflow(terminal: Terminal, windows: Ints, inflow: Floats) -> None:
    """The containers for each block, in each period. A last row holds those for all."""
    links, gate = terminal.vessels_of, len(terminal.room)
    for period in range(terminal.periods):
        inflow[gate, period] = 0
    for block in range(gate):
        row = inflow[block]
        for period in range(terminal.periods):
            row[period] = 0
        for link in range(links.first[block], links.first[block + 1]):
            vessel = links.to[link]
            add_arrivals(terminal, vessel, windows[vessel, 0], windows[vessel, 1], links.amount[link], row)
        for period in range(terminal.periods):
            inflow[gate, period] += row[period]


@subroutine
def fits(terminal: Terminal, windows: Ints, block: int, stock: Floats) -> bool:
    """Whether the block has room at all times. `stock` is scratch, by period."""
    if not terminal.may_fill[block]:
        return True
    links, periods, room = terminal.vessels_of, terminal.periods, terminal.room[block] + _OVERFILL
    for period in range(periods):
        stock[period] = 0
    for link in range(links.first[block], links.first[block + 1]):
        vessel, amount = links.to[link], links.amount[link]
        opens, closes = windows[vessel, 0], windows[vessel, 1]
        laps, rest = divmod(terminal.gone[vessel] - closes, periods)
        pace, period = terminal.curve_pieces[vessel] / (closes - opens), opens % periods
        room -= laps * amount
        for passed in range(1, closes - opens + rest + 1):
            stock[period] += amount * share_arrived(terminal, vessel, min(passed, closes - opens) * pace)
            period = 0 if period + 1 == periods else period + 1
    fullest = 0.0
    for period in range(periods):
        fullest = max(fullest, stock[period])
    return bool(fullest <= room)


@kernel
def first_overfull(terminal: Terminal, windows: Ints, stock: Floats) -> int:
    """A block, or -1 if all have room."""
    for block in range(len(terminal.room)):
        if not fits(terminal, windows, block, stock):
            return block
    return -1
