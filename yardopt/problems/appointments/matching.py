"""The most valuable matching of idle cranes to places in busy blocks, by shortest augmenting paths."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.jit import inlined, subroutine


class Matching(NamedTuple):
    """Places are rows and cranes are columns, both counted from 1. There are at least as many columns."""

    block: Ints  # by row
    worth: Floats  # by row: the most that a crane can be worth there
    source: Ints  # by column: the crane's block, or -1 for a column that only makes up the number
    row_of: Ints  # by column: the answer, with 0 for none
    row_price: Floats
    column_price: Floats
    distance: Floats
    previous: Ints
    reached: Ints


def new_matching(most: int) -> Matching:
    kinds = Matching.__annotations__.values()
    return Matching(*(np.zeros(most + 1, np.int64 if kind is Ints else float) for kind in kinds))


@inlined
def value_of(matching: Matching, hours: Floats, favour: Floats, row: int, column: int) -> float:
    """`hours` and `favour` are by the block that gets a crane and the one that sends it."""
    block, source = matching.block[row], matching.source[column]
    if source < 0 or hours[block, source] <= 0:
        return 0.0
    return float(min(matching.worth[row], hours[block, source]) + favour[block, source])


@subroutine
def match(matching: Matching, hours: Floats, favour: Floats, rows: int, columns: int) -> None:
    row_of, distance, reached = matching.row_of, matching.distance, matching.reached
    row_price, column_price = matching.row_price, matching.column_price
    for column in range(columns + 1):
        row_of[column], row_price[column], column_price[column] = 0, 0, 0
    for new_row in range(1, rows + 1):
        for column in range(columns + 1):
            distance[column], reached[column] = np.inf, 0
        row_of[0], last = new_row, 0
        while row_of[last]:
            reached[last], row, nearest, least = 1, row_of[last], 0, np.inf
            for column in range(1, columns + 1):
                if not reached[column]:
                    cost = -value_of(matching, hours, favour, row, column) - row_price[row]
                    if cost - column_price[column] < distance[column]:
                        distance[column], matching.previous[column] = cost - column_price[column], last
                    if distance[column] < least or (distance[column] == least and not row_of[column]):
                        nearest, least = column, distance[column]
            for column in range(columns + 1):
                if reached[column]:
                    row_price[row_of[column]] += least
                    column_price[column] -= least
                else:
                    distance[column] -= least
            last = nearest
        while last:
            row_of[last] = row_of[matching.previous[last]]
            last = matching.previous[last]
