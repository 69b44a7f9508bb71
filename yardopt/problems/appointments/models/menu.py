"""The windows that the MILP chooses from: all of them if they are few enough, and otherwise a grid."""

from itertools import product

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.problems.appointments.terminal import Terminal

# A window has a coefficient for each period that it covers. These are what a model can take, in all.
_MOST_COEFFICIENTS = 300_000
# Periods by which either end of a known window may move.
_NUDGES = (-1, 0, 1)


class Menu:
    """Windows are pairs of periods, as in a row of `latest_windows`. `known` has one for each vessel."""

    def __init__(self, terminal: Terminal, known: Ints | None = None) -> None:
        self._terminal, self._known = terminal, known
        periods, span = terminal.periods, terminal.periods_per_shift
        # A grid that keeps in step with the shifts lets a window free its block for whole shifts.
        steps = [step for step in range(1, span) if span % step == 0] + list(range(span, periods + 1, span))
        self.step = next((s for s in steps if self._coefficients(s) <= _MOST_COEFFICIENTS), periods)

    @property
    def is_complete(self) -> bool:
        return self.step == 1

    @property
    def size(self) -> int:
        """About how many windows the vessels have in all."""
        terminal = self._terminal
        ends = (terminal.periods - terminal.shortest) // self.step + (1 if self.is_complete else 2)
        return len(terminal.containers) * (ends * (ends + 1) // 2)

    def windows(self, vessel: int) -> list[tuple[int, int]]:
        """In order. The latest and shortest window is always there, so some choice has room."""
        terminal, step = self._terminal, self.step
        first, last = int(terminal.first_open[vessel]), int(terminal.last_close[vessel])
        grid = range(first + -first % step, last + 2, step)
        # A window closes a period ahead of the grid, so that its trucks are gone when a crane leaves.
        closings = [point - 1 for point in grid if point > first + terminal.shortest]
        openings = [point for point in grid if point <= last - terminal.shortest]
        pairs = set(product([first, *openings], [last, *closings]))
        pairs.add((last - terminal.shortest, last))
        if self._known is not None:
            opens, closes = self._known[vessel].tolist()
            pairs.update((opens + early, closes + late) for early, late in product(_NUDGES, _NUDGES))
        return sorted((a, b) for a, b in pairs if first <= a <= b - terminal.shortest and b <= last)

    def nearest(self, windows: Ints) -> Ints:
        """From the menu, and none that opens or closes earlier, so that they need no more room."""
        chosen = [
            min((pair for pair in self.windows(vessel) if pair[0] >= opens and pair[1] >= closes), key=sum)
            for vessel, (opens, closes) in enumerate(windows.tolist())
        ]
        return np.array(chosen, np.int64)

    def _coefficients(self, step: int) -> float:
        terminal = self._terminal
        ends = (terminal.periods - terminal.shortest) // step + 1
        mean_length = (terminal.periods + 2 * terminal.shortest) / 3
        return len(terminal.containers) * ends * (ends + 1) / 2 * mean_length


def spread(terminal: Terminal, vessel: int, length: int) -> Floats:
    """The share of a vessel's containers in each period of a window that lasts so many."""
    first, pieces = terminal.curve_first[vessel], terminal.curve_pieces[vessel]
    curve = terminal.curves[first : first + pieces + 1]
    return np.diff(np.interp(np.linspace(0, pieces, length + 1), np.arange(pieces + 1), curve))
