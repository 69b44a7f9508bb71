"""The three stages of a valid plan on one time axis."""

from collections.abc import Container, Iterator, Sequence
from itertools import cycle
from statistics import median
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, StepPatch

from yardopt.core.errors import InputError, shown
from yardopt.core.plurals import counted
from yardopt.problems import charts
from yardopt.problems.charts import GREY, INK, Bar, Key
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.operations import MACHINES, Machines, Operation, Operations, operations_of
from yardopt.problems.loading.plan import LoadingPlan
from yardopt.problems.loading.utilisation import bottleneck_of

ACCENT = "#9a4a00"
_WORK, _BAND = "#b7c1cf", "#f5f6f8"
_BOTTLENECK_WORK, _BOTTLENECK_BAND = "#e8c07d", "#fff6e5"
_FOLLOWED_COLOURS = (*charts.COLOURS, "#6b4226", "#16325c", "#4d7c0f", "#d1306f")
_THICKNESS = 0.74
# In rows: a stage's heading with the gap above it, and the one lane of a fleet too large for a row each.
_HEADING, _GAP, _FLEET_LANE = 0.8, 0.3, 6
_MOST_TRUCK_ROWS = 32
_LONGEST_NAME_IN_FULL_SIZE = 10
# More lines from stage to stage than this are a tangle, so a few containers then stand for the rest.
_MOST_ALL_FOLLOWED, _FOLLOWED_SAMPLE = len(_FOLLOWED_COLOURS), 5
_LEGEND_LETTERS, _LETTERS_A_KEY = 68, 7
# Bars narrower than this would blur into a solid row that hides the pauses.
_NARROWEST_BAR_POINTS = 1.2
_PERIODS = 120


class _Lane(NamedTuple):
    """A machine's row, or the rows that a large fleet shares."""

    name: str
    middle: float
    work: list[Operation]
    rows: int = 1


def height_of(instance: LoadingInstance, plan: LoadingPlan) -> float:
    """Inches. Rows get thinner as they get more, down to the height of their names."""
    trucks = len({entry.truck for entry in plan.containers})
    rows = len(instance.yard_cranes) + len(instance.quay_cranes) + 3 * (_HEADING + _GAP)
    rows += trucks if trucks <= _MOST_TRUCK_ROWS else _FLEET_LANE
    return rows * min(max(6.5 / rows, 0.16), 0.36)


def plot_stages(
    instance: LoadingInstance, plan: LoadingPlan, ax: Axes, follow: Sequence[str] | None = None
) -> None:
    """A row for each yard crane, truck in use and quay crane, with the bottleneck's stage tinted.

    The containers whose ids are in `follow` get a colour, and a line from stage to stage. By default these
    are all of a small plan, or else a few from the first loaded to the last.
    """
    done = operations_of(instance, plan)
    loaded = sorted((step.end, step.id) for own in done.quay.values() for step in own)
    length, colours = loaded[-1][0], _followed([name for _, name in loaded], follow)
    stages = dict(_lanes(done))
    lanes = [lane for own in stages.values() for lane in own]
    notes = [(lane, _note(stage, lane)) for stage, own in stages.items() for lane in own]
    charts.time_axis(ax, length, instance.time_unit, 0.02 + 0.0078 * max(len(note) for _, note in notes))
    ax.set_ylim(_span(stages["quay"])[1] + _GAP / 2, 0)
    ax.set_yticks([lane.middle for lane in lanes], [lane.name for lane in lanes], **charts.PLAIN)
    long_names = any(len(lane.name) > _LONGEST_NAME_IN_FULL_SIZE for lane in lanes)
    ax.tick_params(axis="y", length=0, labelsize=charts.LABEL_POINTS if long_names else 9)
    ax.grid(False, axis="y")
    ax.spines["left"].set_visible(False)
    for lane, note in notes:
        charts.write(ax, note, (length or 1, lane.middle), (7, 0), color=INK, size=8.5, ha="left")
    bottleneck = bottleneck_of(done, instance)
    as_shares = {stage: _is_too_dense(ax, own) for stage, own in stages.items()}
    for stage, own in stages.items():
        limits = stage == bottleneck
        heading = heading_of(stage, limits)
        if stage == "trucks" and len(done.trucks) < instance.trucks:
            heading += f" ({len(done.trucks):,} of {instance.trucks:,} used)"
        _draw_band(ax, own, heading, limits)
        if as_shares[stage]:
            _draw_shares(ax, own, _BOTTLENECK_WORK if limits else _WORK, length)
        else:
            _draw_others(ax, own, _BOTTLENECK_WORK if limits else _WORK, colours)
    _draw_followed(ax, list(stages.values()), colours)
    keys = _followed_keys(colours)
    if any(as_shares.values()):
        keys.append((Patch(color=_WORK), "work; the higher, the busier"))
    elif len(colours) < len(loaded):
        keys.append((Patch(color=_WORK), "other containers"))
    charts.legend(ax, keys)


def heading_of(stage: str, is_bottleneck: bool) -> str:
    return f"{MACHINES[stage].capitalize()}s" + ": the bottleneck" * is_bottleneck


def _followed(loaded: list[str], follow: Sequence[str] | None) -> dict[str, str]:
    """Their colours, by id."""
    if follow is None:
        count = len(loaded)
        if count > _MOST_ALL_FOLLOWED:
            # Only the legend may have room for their names.
            letters = len(charts.short(max(loaded, key=len))) + _LETTERS_A_KEY
            count = min(_FOLLOWED_SAMPLE, _LEGEND_LETTERS // letters)
        follow = [loaded[round(place)] for place in np.linspace(0, len(loaded) - 1, count)]
    names = [follow] if isinstance(follow, str) else [str(name) for name in follow]
    if unknown := set(names).difference(loaded):
        raise InputError(f"follow: container {shown(min(unknown))} is not in the plan")
    return dict(zip(names, cycle(_FOLLOWED_COLOURS)))


def _lanes(done: Operations) -> Iterator[tuple[str, list[_Lane]]]:
    top = 0.0
    machines: Machines
    for stage, machines in done._asdict().items():
        top += _HEADING
        if stage == "trucks" and len(machines) > _MOST_TRUCK_ROWS:
            trips = [trip for own in machines.values() for trip in own]
            lanes = [_Lane(f"{len(machines):,} trucks", top + _FLEET_LANE / 2, trips, _FLEET_LANE)]
        else:
            lanes = [
                _Lane(charts.short(name), top + row + 0.5, own)
                for row, (name, own) in enumerate(machines.items())
            ]
        yield stage, lanes
        top = _span(lanes)[1] + _GAP


def _span(lanes: list[_Lane]) -> tuple[float, float]:
    """The top of a stage's heading, and the bottom of its last lane."""
    return lanes[0].middle - lanes[0].rows / 2 - _HEADING, lanes[-1].middle + lanes[-1].rows / 2


def _note(stage: str, lane: _Lane) -> str:
    if stage == "trucks":
        if lane.rows > 1:
            return f"peak {_in_use(lane).peak:,}"
        return counted(len(lane.work), "trip")
    if not lane.work:
        return "idle"
    low, high = (end(step.slot[0] for step in lane.work) for end in (min, max))
    return f"bay {low}" if low == high else f"bays {low}–{high}"


def _in_use(lane: _Lane) -> charts.InUse:
    return charts.in_use([(step.start, step.end) for step in lane.work])


def _is_too_dense(ax: Axes, lanes: list[_Lane]) -> bool:
    lengths = [step.end - step.start for lane in lanes for step in lane.work]
    too_narrow = median(lengths) * charts.points_per_unit(ax)[0] < _NARROWEST_BAR_POINTS
    return lanes[0].rows > 1 or (too_narrow and len(lengths) > _PERIODS)


def _draw_band(ax: Axes, lanes: list[_Lane], heading: str, is_bottleneck: bool) -> None:
    top, bottom = _span(lanes)
    tint, ink = (_BOTTLENECK_BAND, ACCENT) if is_bottleneck else (_BAND, INK)
    ax.axhspan(top, bottom + _GAP / 3, color=tint, lw=0, zorder=0)
    # Lines from stage to stage pass behind the heading.
    style = {"bbox": {"color": tint, "alpha": 0.85, "pad": 0, "lw": 0}, "zorder": 5, "weight": "bold"}
    charts.write(ax, heading, (0, top + _HEADING / 2), (4, 0), color=ink, size=9, ha="left", **style)


def _draw_shares(ax: Axes, lanes: list[_Lane], colour: str, length: float) -> None:
    """In each period a lane is filled to the share of the time that it is busy, or of the fleet's peak."""
    edges = np.linspace(0, length or 1, _PERIODS + 1)
    for lane in lanes:
        count, room = _in_use(lane), lane.rows - 1 + _THICKNESS
        floor, heights = lane.middle + room / 2, room * count.means(edges) / max(count.peak, 1)
        # Unlike `stairs`, this does not walk the outline to widen the axes, which is slow.
        ax.add_artist(StepPatch(floor - heights, edges, baseline=floor, color=colour, lw=0, zorder=2))


def _draw_others(ax: Axes, lanes: list[_Lane], colour: str, followed: Container[str]) -> None:
    bars = [
        Bar(step.start, step.end, lane.middle, colour, step.id)
        for lane in lanes
        for step in lane.work
        if step.id not in followed
    ]
    charts.draw_bars(ax, bars, _THICKNESS)
    charts.name_bars_alike(ax, bars, _THICKNESS, INK)
    _mark_narrow(ax, [bar for bar in bars if bar.start == bar.end], 0.8)


def _draw_followed(ax: Axes, stages: list[list[_Lane]], colours: dict[str, str]) -> None:
    places = {name: (index + 0.5) / len(colours) - 0.5 for index, name in enumerate(colours)}
    ways: dict[str, list[Bar]] = {name: [] for name in colours}
    for lane in (lane for lanes in stages for lane in lanes):
        for step in lane.work:
            if step.id in colours:
                # Trips may overlap in a fleet's shared lane, so each gets a height of its own.
                row = lane.middle + (lane.rows - 1) * places[step.id]
                ways[step.id].append(Bar(step.start, step.end, row, colours[step.id], step.id))
    bars = [bar for way in ways.values() for bar in way]
    charts.draw_bars(ax, bars, _THICKNESS, zorder=3)
    for of_stage in zip(*ways.values(), strict=True):
        charts.name_bars_alike(ax, of_stage, _THICKNESS)
    across, _ = charts.points_per_unit(ax)
    _mark_narrow(ax, [bar for bar in bars if (bar.end - bar.start) * across < 2], 2)
    half = _THICKNESS / 2
    handovers = [(a, b) for yard, trip, quay in ways.values() for a, b in ((yard, trip), (trip, quay))]
    lines = [[(a.end, a.row + half), (b.start, b.row - half)] for a, b in handovers]
    ax.add_collection(LineCollection(lines, colors=[a.colour for a, _ in handovers], lw=0.9, zorder=2.5))


def _mark_narrow(ax: Axes, bars: list[Bar], points: float) -> None:
    """A stroke for each, since their own width would not show."""
    if bars:
        times, rows = [(bar.start + bar.end) / 2 for bar in bars], np.array([bar.row for bar in bars])
        colours, half = [bar.colour for bar in bars], _THICKNESS / 2
        ax.vlines(times, rows - half, rows + half, colours, lw=points, zorder=3, clip_on=False)


def _followed_keys(colours: dict[str, str]) -> list[Key]:
    if not colours:
        return []
    keys: list[Key] = [(Patch(color=colour), charts.short(name)) for name, colour in colours.items()]
    if sum(len(name) + _LETTERS_A_KEY for _, name in keys) > _LEGEND_LETTERS:
        keys = [(Patch(color=GREY), "a container keeps its colour")]
    return [*keys, (Line2D([], [], color=GREY, linewidth=0.9), "handover; a slant is a wait")]
