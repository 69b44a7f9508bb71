"""Charts of a valid plan: what it costs, the cranes' paths, the trucks' stays, and a bay's stacks."""

from functools import partial
from statistics import fmean

from matplotlib.axes import Axes

from yardopt.core.problem import Panel
from yardopt.problems import charts
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.operations import Visit, parts_of, visits_of
from yardopt.problems.pickup.plan import PickupPlan
from yardopt.problems.pickup.plot_cranes import draw_cranes, plot_paths, whole_window
from yardopt.problems.pickup.plot_stacks import draw_bay, height_for, most_dug, plot_bay
from yardopt.problems.pickup.plot_trucks import draw_stays, plot_stays

__all__ = ["panels", "plot_bay", "plot_costs", "plot_paths", "plot_stays"]

# In lengths of a mean retrieval: the longest chart in which one can still be read, and a close-up.
_LONGEST_READABLE, _CLOSE_UP = 60, 24
# Of the longest bar.
_ROOM_FOR_SUMS = 0.75


def panels(instance: PickupInstance, plan: PickupPlan) -> list[Panel]:
    """Leaves out what says nothing: for a BRP file, all but the stacks."""
    visits, chosen = visits_of(instance, plan), []
    if sum(price > 0 for price in instance.prices.values()) > 1:
        chosen.append(Panel("What the plan costs", 0.95, partial(_draw_costs, instance, visits)))
    if instance.bays > 1 or len(instance.cranes) > 1:
        chosen += _crane_panels(instance, visits)
    if instance.delay_cost or instance.max_stay is not None or any(t.arrival for t in instance.trucks):
        chosen.append(Panel("How long the trucks stay", 2.4, partial(draw_stays, instance, visits)))
    bay = most_dug(visits)
    own = [visit for visit in visits if visit.bay == bay]
    is_notable = len(own) < len(visits) and any(visit.relocations for visit in own)
    title = f"The stacks of bay {bay}" + ", which has the most relocations" * is_notable
    return [*chosen, Panel(title, height_for(instance, own), partial(draw_bay, instance, own))]


def plot_costs(instance: PickupInstance, plan: PickupPlan, ax: Axes) -> None:
    """A bar for each part of the objective, with its amount and price."""
    _draw_costs(instance, visits_of(instance, plan), ax)


def _draw_costs(instance: PickupInstance, visits: list[Visit], ax: Axes) -> None:
    parts, prices = parts_of(instance, visits), instance.prices
    costs = [amount * prices[name] for name, amount in parts.items()]
    units = [noun + "s" * (parts[name] != 1) for name, noun in (("relocations", "move"), ("travel", "bay"))]
    ax.barh(range(len(costs)), costs, 0.66, color=charts.COLOURS[0])
    ax.set_yticks(range(len(costs)), [name.title() for name in parts])
    ax.set(xlim=(0, (max(costs) or 1) * (1 + _ROOM_FOR_SUMS)), ylim=(len(costs) - 0.5, -0.5), xticks=[])
    for row, (name, unit, cost) in enumerate(zip(parts, [*units, instance.time_unit], costs, strict=True)):
        share = f" ({cost / sum(costs):.1%})" if cost else ""
        text = f"{_figure(parts[name])} {unit} × {prices[name]:g} = {_figure(cost)}{share}"
        charts.write(ax, text, (cost, row), (5, 0), ha="left", size=9)
    ax.tick_params(length=0, labelsize=9)
    ax.spines[["top", "right", "bottom"]].set_visible(False)


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 10_000 else f"{value:,.6g}"


def _crane_panels(instance: PickupInstance, visits: list[Visit]) -> list[Panel]:
    title, height = "The cranes' paths", min(3.4, 1 + 0.3 * instance.bays)
    paths = partial(draw_cranes, instance, visits)
    first, last = whole_window(visits)
    usual = fmean(visit.end - visit.start for visit in visits)
    if last - first <= _LONGEST_READABLE * usual:
        return [Panel(title, height, paths)]
    # Most of the close-up lies before that truck leaves, since what held it up is there.
    longest, length = max(visits, key=lambda visit: visit.stay), _CLOSE_UP * usual
    opens = max(first, min(longest.end - 0.8 * length, last - length))
    window = opens, opens + length
    name = charts.short(longest.truck.container)
    close_up = f"Close-up of the frame, in which the longest stay ends: {name} in bay {longest.bay}"
    overview = Panel(title, height, paths, framed=window)
    return [overview, Panel(close_up, height, partial(paths, window=window))]
