"""The stops of one crane's route, and their times cut into cells."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.problems.pickup.ticks import Yard
from yardopt.problems.pickup.windows import Windows

MOST_CELLS = 300_000
MOST_ARCS = 2_000_000
MOST_LABELS = 2_000_000

# Beyond this many cells, wider slots gain more in speed than they lose.
_AMPLE_CELLS = 30_000
_MOST_LABELS_IN_CELL = 32
# Every route that waits for a job ends it in its first cell.
_FIRST_CELL_FACTOR = 3


class Stops(NamedTuple):
    """The cranes' starts, as jobs without work, and then the jobs in order of release."""

    release: Ints
    duration: Ints
    due: Ints
    deadline: Ints
    bay: Ints
    group: Ints
    place: Ints  # into `places`
    places: Ints  # the bays with a stop, in order
    cranes: int
    shortest: int  # of the jobs' durations
    travel: int
    travel_cost: float
    delay_cost: float


class Network(NamedTuple):
    """A slot is a span of 2**shift ticks, and a cell is a stop with a slot in which it may end."""

    shift: int
    last_end: Ints  # by stop; any later, its prize would not pay for its delay
    by_last_end: Ints
    first_next: Ints  # by stop, the range of the jobs whose windows meet its own
    last_next: Ints  # exclusive
    arc_base: Ints  # by stop; add the next stop for the arc
    cell_base: Ints  # by stop; add the slot for the cell
    cell_stop: Ints
    cells_in_time: Ints
    first_label: Ints  # by cell, with one more entry for the end


def stops_of(yard: Yard, windows: Windows) -> Stops:
    release, duration = windows
    order, nothing = np.argsort(release, kind="stable"), np.zeros_like(yard.ready)

    def column(of_cranes: Ints, of_jobs: Ints) -> Ints:
        return np.concatenate((of_cranes, of_jobs[order]))

    bay = column(yard.start_bay, yard.bay)
    places, place = np.unique(bay, return_inverse=True)
    horizon = (
        max(release.max(), yard.ready.max()) + duration.sum() + len(order) * yard.travel * np.ptp(places)
    )
    return Stops(
        release=column(yard.ready, release),
        duration=column(nothing, duration),
        due=column(yard.ready, yard.due),
        deadline=column(yard.ready, np.minimum(yard.deadline, horizon)),
        bay=bay,
        group=column(nothing, yard.group),
        place=place,
        places=places,
        cranes=len(yard.ready),
        shortest=int(duration.min()),
        travel=yard.travel,
        travel_cost=float(yard.travel_cost),
        delay_cost=float(yard.delay_cost),
    )


def last_ends(stops: Stops, most_prize: Floats) -> Ints:
    last_end = stops.deadline
    if stops.delay_cost:
        paid_for = np.minimum(most_prize / stops.delay_cost + 1, last_end).astype(np.int64)
        last_end = np.minimum(last_end, stops.due + paid_for)
    return np.maximum(stops.release + stops.duration, last_end)


def network_of(stops: Stops, most_prize: Floats) -> Network | None:
    """For prizes up to `most_prize`. None if it would be too large."""
    first_end, last_end = stops.release + stops.duration, last_ends(stops, most_prize)
    # No slot is longer than a job, so a route never stays in one.
    shift = stops.shortest.bit_length() - 1
    if shift and (last_end - first_end).sum(dtype=float) / 2 ** (shift - 1) <= _AMPLE_CELLS:
        shift -= 1
    first_slot, last_slot, jobs = first_end >> shift, last_end >> shift, slice(stops.cranes, None)
    first_next = stops.cranes + np.searchsorted(np.maximum.accumulate(last_end[jobs]), first_end)
    last_next = stops.cranes + np.searchsorted(stops.release[jobs] >> shift, last_slot, side="right")
    cells, arcs = last_slot - first_slot + 1, np.maximum(0, last_next - first_next)
    if cells.sum(dtype=float) > MOST_CELLS or arcs.sum() > MOST_ARCS:
        return None
    cell_base, cell_stop = np.cumsum(cells) - cells - first_slot, np.repeat(np.arange(len(cells)), cells)
    shares = np.ones_like(cell_stop)
    shares[cell_base + first_slot] = _FIRST_CELL_FACTOR
    return Network(
        shift=shift,
        last_end=last_end,
        by_last_end=np.argsort(last_end, kind="stable"),
        first_next=first_next,
        last_next=last_next,
        arc_base=np.cumsum(arcs) - arcs - first_next,
        cell_base=cell_base,
        cell_stop=cell_stop,
        cells_in_time=np.argsort(np.arange(len(cell_stop)) - cell_base[cell_stop], kind="stable"),
        first_label=np.append(0, np.cumsum(shares)) * min(_MOST_LABELS_IN_CELL, MOST_LABELS // shares.sum()),
    )
