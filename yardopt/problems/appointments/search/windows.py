"""New windows for a vessel: near its present one, or fitted to the shifts in which its blocks have cranes."""

import math

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined, subroutine
from yardopt.core.random import RandomState, below, short_distance, uniform
from yardopt.problems.appointments.search.estimate import Estimator
from yardopt.problems.appointments.search.sketch import Sketch
from yardopt.problems.appointments.terminal import Terminal

# A stretch that meets the present window counts as so many times as long.
_LOYALTY = 3.0


@inlined
def within_limits(terminal: Terminal, vessel: int, opens: int, closes: int) -> tuple[int, int]:
    """The nearest window that keeps rule 1."""
    first, last, shortest = terminal.first_open[vessel], terminal.last_close[vessel], terminal.shortest
    opens = min(max(opens, first), last - shortest)
    return opens, min(max(closes, opens + shortest), last)


@inlined
def nudged(terminal: Terminal, window: Ints, vessel: int, state: RandomState) -> tuple[int, int]:
    opens, closes, kind = window[0], window[1], below(state, 8)
    step = short_distance(state, max(2, terminal.periods // 4)) * (2 * below(state, 2) - 1)
    if kind < 3:
        return within_limits(terminal, vessel, min(opens + step, closes - terminal.shortest), closes)
    if kind < 6:
        return within_limits(terminal, vessel, opens, closes + step)
    return within_limits(terminal, vessel, opens + step, closes + (step if kind == 6 else -step))


@inlined
def anywhere(terminal: Terminal, vessel: int, state: RandomState) -> tuple[int, int]:
    first, reach = terminal.first_open[vessel], terminal.periods + 1
    one, other = first + below(state, reach), first + below(state, reach)
    return within_limits(terminal, vessel, min(one, other), max(one, other))


@subroutine
def refitted(
    terminal: Terminal, estimator: Estimator, sketch: Sketch, vessel: int, is_forced: bool, state: RandomState
) -> tuple[int, int]:
    """The window carried over from its stretch of cranes as kept, to a good stretch of them now.

    Scaling it along keeps the vessels of one block staggered as they were.
    """
    old, new, span = sketch.levels[0], sketch.levels[1], terminal.periods_per_shift
    opens, closes = sketch.now.windows[vessel, 0], sketch.now.windows[vessel, 1]
    _fill_levels(terminal, sketch.kept.cranes, vessel, old)
    late = math.ceil(_fill_levels_and_lateness(terminal, estimator, sketch.now.cranes, vessel, new))
    is_same, is_no_worse = True, True
    for shift in range(opens // span - 1, (closes - 1) // span + 2):
        is_same &= new[shift % len(old)] == old[shift % len(old)]
        is_no_worse &= new[shift % len(old)] >= old[shift % len(old)]
    if not is_forced and (is_same or (is_no_worse and below(state, 4) == 0)):
        return opens, closes
    start, end = _good_stretch(
        terminal, new, vessel, opens, closes, 1.0 if is_forced else _LOYALTY, late, state
    )
    if end <= start:
        return opens, closes
    kind, quarter, middle = below(state, 8), (closes - opens) // 4, (opens + closes) // 2 // span
    if kind == 0 or (is_forced and kind < 4):
        return within_limits(terminal, vessel, start, end)
    level = old[middle % len(old)]
    for period in (opens + quarter, closes - 1 - quarter):
        level = min(level, old[period // span % len(old)])
    left, right = _stretch_around(terminal, old, vessel, middle, level, late)
    left, right = min(left, opens), max(right, closes)
    scale = (end - start) / (right - left)
    before, after = int((opens - left) * scale + 0.5), int((right - closes) * scale + 0.5)
    before = min(before, max(0, end - start - terminal.shortest))
    return within_limits(terminal, vessel, start + before, end - after)


@inlined
def _fill_levels(terminal: Terminal, cranes: Ints, vessel: int, levels: Ints) -> None:
    """By shift: the fewest cranes that any of the vessel's blocks has, or none if one leaves it."""
    links = terminal.blocks_of
    for shift in range(len(levels)):
        levels[shift] = terminal.most_cranes
        for link in range(links.first[vessel], links.first[vessel + 1]):
            before, count = cranes[links.to[link], shift], cranes[links.to[link], shift + 1]
            levels[shift] = min(levels[shift], count if count >= before else 0)


@inlined
def _fill_levels_and_lateness(
    terminal: Terminal, estimator: Estimator, cranes: Ints, vessel: int, levels: Ints
) -> float:
    _fill_levels(terminal, cranes, vessel, levels)
    links, late = terminal.blocks_of, 0.0
    for link in range(links.first[vessel], links.first[vessel + 1]):
        late = max(late, estimator.late[links.to[link]])
    return late


@inlined
def _stretch_around(
    terminal: Terminal, levels: Ints, vessel: int, shift: int, level: int, late: int
) -> tuple[int, int]:
    """The periods around a shift, before wrapping, that have that level and suit the vessel.

    Where the cranes come and go, it leaves them time to arrive, and to clear the block.
    """
    span, shifts = terminal.periods_per_shift, len(levels)
    first, last, start, end = terminal.first_open[vessel], terminal.last_close[vessel], shift, shift + 1
    while start * span > first and levels[(start - 1) % shifts] >= level:
        start -= 1
    while end * span < last and levels[end % shifts] >= level:
        end += 1
    opens = start * span + late * (levels[(start - 1) % shifts] == 0)
    closes = end * span - (levels[end % shifts] == 0 and end % shifts != 0)
    return max(opens, first), min(closes, last)


@inlined
def _good_stretch(
    terminal: Terminal,
    levels: Ints,
    vessel: int,
    opens: int,
    closes: int,
    loyalty: float,
    late: int,
    state: RandomState,
) -> tuple[int, int]:
    span, first = terminal.periods_per_shift, terminal.first_open[vessel] // terminal.periods_per_shift
    chosen, highest, before = (0, 0), 0.0, 0
    for shift in range(first, (terminal.last_close[vessel] - 1) // span + 1):
        for level in range(before + 1, levels[shift % len(levels)] + 1):
            start, end = _stretch_around(terminal, levels, vessel, shift, level, late)
            # At usual loads, twice the cranes do as well in a quarter of the time.
            worth = (end - start) * level * level * (1 + uniform(state))
            worth *= loyalty if start < closes and opens < end else 1.0
            if end - start >= terminal.shortest and worth > highest:
                chosen, highest = (start, end), worth
        before = levels[shift % len(levels)]
    return chosen
