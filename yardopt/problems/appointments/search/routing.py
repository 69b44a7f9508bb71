"""From the count of cranes in each block and shift to the cranes' moves, with the least travel."""

from yardopt.core.arrays import Ints
from yardopt.core.jit import kernel, subroutine
from yardopt.problems.appointments.matching import match, value_of
from yardopt.problems.appointments.search.sketch import Sketch
from yardopt.problems.appointments.terminal import Terminal


@subroutine
def _match_cranes(terminal: Terminal, sketch: Sketch, cranes: Ints, shift: int) -> int:
    """Pair those that leave with the new places. Returns how many move."""
    matching, rows, columns = sketch.matching, 0, 0
    for block in range(len(terminal.room)):
        for _ in range(cranes[block, shift] - cranes[block, shift - 1]):
            rows += 1
            matching.block[rows], matching.worth[rows] = block, terminal.shift_hours
        for _ in range(cranes[block, shift - 1] - cranes[block, shift]):
            columns += 1
            matching.source[columns] = block
    match(matching, terminal.hours_left, sketch.favour, rows, columns)
    return columns


@subroutine
def has_routes(terminal: Terminal, sketch: Sketch) -> bool:
    """Whether every crane can make its move, in the shifts whose moves the change has altered."""
    now, kept, matching = sketch.now.cranes, sketch.kept.cranes, sketch.matching
    for shift in range(terminal.shifts, 0, -1):
        is_altered = False
        for place in range(1, sketch.stations.listed[0] + 1):
            block = sketch.stations.listed[place]
            is_altered |= (
                now[block, shift] - now[block, shift - 1] != kept[block, shift] - kept[block, shift - 1]
            )
        if is_altered:
            for column in range(1, _match_cranes(terminal, sketch, now, shift) + 1):
                if (
                    value_of(matching, terminal.hours_left, sketch.favour, matching.row_of[column], column)
                    <= 0
                ):
                    return False
    return True


@kernel
def fill_paths(terminal: Terminal, sketch: Sketch, paths: Ints) -> None:
    """For the best outline. `paths` must start at the cranes' homes."""
    matching = sketch.matching
    for shift in range(1, terminal.shifts + 1):
        for crane in range(len(paths)):
            paths[crane, shift] = paths[crane, shift - 1]
        for column in range(1, _match_cranes(terminal, sketch, sketch.best_cranes, shift) + 1):
            for crane in range(len(paths)):
                if paths[crane, shift - 1] == paths[crane, shift] == matching.source[column]:
                    paths[crane, shift] = matching.block[matching.row_of[column]]
                    break
