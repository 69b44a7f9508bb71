"""Where the charts show each lift, and each truck's stay."""

from collections.abc import Iterator

from matplotlib.axes import Axes

from yardopt.problems import charts
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.operations import Visit
from yardopt.problems.pickup.plot_cranes import draw_cranes
from yardopt.problems.pickup.plot_stacks import draw_bay, sheet_on
from yardopt.problems.pickup.plot_trucks import by_arrival, draw_stays, stay_unit
from yardopt.problems.spots import Rows, Spot, Spotters, bar

_LIFT_POINTS = 8


def _lifts(
    rows: Rows, _instance: PickupInstance, _visits: list[Visit], ax: Axes, **_view: object
) -> Iterator[Spot]:
    thickness = _LIFT_POINTS / charts.points_per_unit(ax)[1]
    return (bar(index, row["start"], row["end"], row["bay"], thickness) for index, row in enumerate(rows))


def _stays(rows: Rows, instance: PickupInstance, visits: list[Visit], _ax: Axes) -> Iterator[Spot]:
    row_of, (_, scale) = _row_numbers(rows), stay_unit(instance, visits)
    for place, visit in enumerate(by_arrival(visits), 1):
        name = visit.truck.container
        yield Spot(row_of[name, name], (place - 0.5, 0), (place + 0.5, visit.stay * scale))


def _cells(rows: Rows, instance: PickupInstance, own: list[Visit], ax: Axes) -> Iterator[Spot]:
    """The slots that each frame's containers leave and go to."""
    row_of, sheet = _row_numbers(rows), sheet_on(ax, instance, own)
    across, up = sheet.cell
    for place, frame in enumerate(sheet.frames):
        left, ground = sheet.corner(place)
        for lift in frame.lifts:
            row = row_of[lift.container, lift.visit.truck.container]
            for stack, tier in ((lift.stack, lift.tier), (lift.to_stack, lift.to_tier)):
                if stack and tier:
                    x, y = left + stack * across, ground + tier * up
                    yield Spot(row, (x - across, y - up), (x, y))


def _row_numbers(rows: Rows) -> dict[tuple[str, str], int]:
    return {(row["container"], row["for_container"]): index for index, row in enumerate(rows)}


SPOTS: Spotters = {draw_cranes: _lifts, draw_stays: _stays, draw_bay: _cells}
