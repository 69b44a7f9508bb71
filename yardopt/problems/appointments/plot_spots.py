"""Where the charts show each vessel's window, and each crane's move."""

from collections import defaultdict
from collections.abc import Iterator

from matplotlib.axes import Axes

from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.operations import block_numbers
from yardopt.problems.appointments.plan import AppointmentsPlan
from yardopt.problems.appointments.plot import arrows_on, plot_cranes
from yardopt.problems.appointments.plot_week import by_cutoff, plot_windows
from yardopt.problems.spots import Rows, Spot, Spotters, bar


def _windows(
    rows: Rows, instance: AppointmentsInstance, _plan: AppointmentsPlan, _ax: Axes
) -> Iterator[Spot]:
    levels = {vessel.id: level for level, vessel in enumerate(by_cutoff(instance))}
    for index, row in enumerate(rows):
        if row["vessel"] is not None:
            yield bar(index, row["open_hour"], row["close_hour"], levels[row["vessel"]])


def _moves(rows: Rows, instance: AppointmentsInstance, plan: AppointmentsPlan, ax: Axes) -> Iterator[Spot]:
    numbers, alike = block_numbers(instance), defaultdict(list)
    for index, row in enumerate(rows):
        if row["shift"] is not None:
            alike[row["shift"], numbers[row["from"]], numbers[row["to"]]].append(index)
    for shift, origin, to, across in arrows_on(ax, instance, plan):
        yield Spot(alike[shift, origin, to].pop(), (across, origin), (across, to), is_line=True)


SPOTS: Spotters = {plot_windows: _windows, plot_cranes: _moves}
