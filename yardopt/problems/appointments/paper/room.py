"""The paper's repair of windows that overfill a block (section 3.2, step 2)."""

from yardopt.core.arrays import Floats, Ints
from yardopt.core.jit import subroutine
from yardopt.problems.appointments.arrivals import fits
from yardopt.problems.appointments.terminal import Terminal


@subroutine
def make_room(terminal: Terminal, windows: Ints, turn: int, before: Ints, stock: Floats) -> bool:
    """Delay each overfull block's windows until it has room. False if no delay is enough.

    `turn` picks the vessel that goes first. `before` is scratch, as `windows`, and `stock` by period.
    """
    links = terminal.vessels_of
    for block in range(len(terminal.room)):
        if fits(terminal, windows, block, stock):
            continue
        too_few, enough = 0, terminal.periods - terminal.shortest
        for link in range(links.first[block], links.first[block + 1]):
            vessel = links.to[link]
            before[vessel, 0], before[vessel, 1] = windows[vessel, 0], windows[vessel, 1]
            enough += terminal.last_close[vessel] - windows[vessel, 1]
        # A step never adds stock, here or in another block, so halving finds the first that gives room.
        while enough - too_few > 1:
            steps = (too_few + enough) // 2
            _delay(terminal, block, turn, steps, before, windows)
            too_few, enough = (too_few, steps) if fits(terminal, windows, block, stock) else (steps, enough)
        _delay(terminal, block, turn, enough, before, windows)
        if not fits(terminal, windows, block, stock):
            return False
    return True


@subroutine
def _delay(terminal: Terminal, block: int, turn: int, steps: int, before: Ints, windows: Ints) -> None:
    """A step moves one window by a period, until all close at their cut-offs; then it trims the longest."""
    links = terminal.vessels_of
    first, count = links.first[block], links.first[block + 1] - links.first[block]
    for place in range(count):
        vessel = links.to[first + (turn + place) % count]
        delay = min(steps, terminal.last_close[vessel] - before[vessel, 1])
        windows[vessel, 0], windows[vessel, 1] = before[vessel, 0] + delay, before[vessel, 1] + delay
        steps -= delay
    for link in range(first, first + count):
        vessel = links.to[link]
        windows[vessel, 0] = max(windows[vessel, 0], windows[vessel, 1] - terminal.periods + steps)
