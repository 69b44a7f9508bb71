"""The chart of one bay's stacks, move by move."""

from collections import Counter
from string import ascii_letters
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Patch

from yardopt.core.errors import InputError, shown
from yardopt.problems import charts
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.operations import Block, Lift, Visit, lifts_of, visits_of
from yardopt.problems.pickup.plan import PickupPlan
from yardopt.problems.pickup.plot_frames import Frame, Sheet, sheet_for

# Its stack, tier, container and kind.
Cell = tuple[int, int, str, str]

_ARROWS = charts.COLOURS[1]
_KINDS: dict[str, dict[str, Any]] = {
    "Truck's container": {"fc": charts.COLOURS[0], "ec": "white"},
    "Relocated": {"fc": "#f0b678", "ec": "white"},
    "Its new slot": {"fc": "#fff7ec", "ec": _ARROWS},
    "Leaves later": {"fc": "#c4dcf0", "ec": "white"},
    "Stays": {"fc": "#dfe2e7", "ec": "white"},
}
# In points: a report's chart at its largest, and how far above a frame its arrows and caption lie.
_WIDTH, _HEIGHT, _LANE, _CAPTION = 698, 590, 7, 14


def plot_bay(
    instance: PickupInstance, plan: PickupPlan, ax: Axes, bay: int | None = None, first: int = 1
) -> None:
    """A bay as it stands before each move. By default the bay with the most relocations.

    Of a longer sequence, a frame holds all the moves of one retrieval. Where those do not fit on the axes,
    retrievals without a relocation are left out, and then the last ones; the chart says which. `first` is
    the retrieval to start from, counted from 1 within the bay.
    """
    visits = visits_of(instance, plan)
    bay = most_dug(visits) if bay is None else bay
    if not (own := [visit for visit in visits if visit.bay == bay]):
        raise InputError(f"bay {shown(bay)} has no retrievals; try bay {most_dug(visits)}")
    if first not in range(1, len(own) + 1):
        raise InputError(f"first is {shown(first)}, but bay {bay} has retrievals 1 to {len(own):,}")
    draw_bay(instance, own, ax, first)


def draw_bay(instance: PickupInstance, own: list[Visit], ax: Axes, first: int = 1) -> None:
    """`own` are the visits of one bay."""
    bay, sheet, (width, height) = own[0].bay, sheet_on(ax, instance, own, first), _points(ax)
    ax.set(xlim=(0, width), ylim=(-height, 0), xticks=[], yticks=[])
    ax.spines[:].set_visible(False)

    block, wanted = Block(instance, {bay}), {visit.truck.container for visit in own}
    places, kinds = {frame.lifts[0]: place for place, frame in enumerate(sheet.frames)}, set[str]()
    for lift in lifts_of(instance, own):
        if (place := places.get(lift)) is not None:
            cells = _cells(block, sheet.frames[place].lifts, wanted)
            kinds.update(kind for *_, kind in cells)
            _draw_cells(ax, sheet, place, cells)
            _draw_arrows(ax, sheet, place)
            _draw_surround(ax, instance, sheet, place)
        block.take(lift.container)
        if lift.to_stack:
            block.put(lift.container, bay, lift.to_stack)
    keys: list[charts.Key] = [(Patch(**style), kind) for kind, style in _KINDS.items() if kind in kinds]
    keys += [(line, "Height limit") for line in ax.lines if line.get_label() == "limit"][:1]
    charts.legend(ax, keys)
    ax.set_xlabel(_footnote(own, sheet, first), size=9, color=charts.GREY, loc="left")


def sheet_on(ax: Axes, instance: PickupInstance, own: list[Visit], first: int = 1) -> Sheet:
    return sheet_for(instance, own, first, *_points(ax))


def most_dug(visits: list[Visit]) -> int:
    """The bay with the most relocations; of equals, the one with the most retrievals, and then the lowest."""
    retrievals = Counter(visit.bay for visit in visits)
    moves = Counter(visit.bay for visit in visits for _ in visit.relocations)
    return max(retrievals, key=lambda bay: (moves[bay], retrievals[bay], -bay))


def height_for(instance: PickupInstance, own: list[Visit]) -> float:
    """In inches, for a report's chart of one bay's visits. A little is added, lest rounding cost a row."""
    return (sheet_for(instance, own, 1, _WIDTH, _HEIGHT).height + 0.1) / 72


def _points(ax: Axes) -> tuple[float, float]:
    width, height = (float(side * 72 / ax.figure.dpi) for side in ax.bbox.size)
    return width, height


def _cells(block: Block, lifts: list[Lift], wanted: set[str]) -> list[Cell]:
    busy = {lift.container: "Relocated" for lift in lifts} | {
        lifts[0].visit.truck.container: "Truck's container"
    }
    standing = [
        (stack, tier, name, busy.get(name) or ("Leaves later" if name in wanted else "Stays"))
        for (_, stack), pile in block.piles.items()
        for tier, name in enumerate(pile, 1)
    ]
    return standing + [
        (lift.to_stack, lift.to_tier, lift.container, "Its new slot")
        for lift in lifts
        if lift.to_stack and lift.to_tier
    ]


def _draw_cells(ax: Axes, sheet: Sheet, place: int, cells: list[Cell]) -> None:
    (left, ground), (across, up) = sheet.corner(place), sheet.cell
    # A relocated container without a label gets a letter, to be found again in its new slot.
    letters = zip((lift.container for lift in sheet.frames[place].lifts), ascii_letters, strict=False)
    labels, boxes = dict(letters) | sheet.labels if sheet.is_labelled else {}, []
    for stack, tier, name, kind in cells:
        x, y = left + stack * across, ground + tier * up
        boxes.append([(x - across, y - up), (x, y - up), (x, y), (x - across, y)])
        if name in labels:
            ink = "white" if kind == "Truck's container" else charts.INK
            style = {"ha": "center", "va": "center_baseline", **charts.PLAIN}
            ax.text(x - across / 2, y - up / 2, labels[name], size=7, color=ink, **style)
    colours: dict[str, Any] = {key: [_KINDS[kind][key] for *_, kind in cells] for key in ("fc", "ec")}
    ax.add_collection(PolyCollection(boxes, linewidth=min(0.7, up / 12), **colours), autolim=False)


def _draw_arrows(ax: Axes, sheet: Sheet, place: int) -> None:
    """Over the top as the crane goes, where they cross no label. Moves to one stack share an arrow."""
    (left, ground), (across, up), lifts = sheet.corner(place), sheet.cell, sheet.frames[place].lifts
    if not (tops := {lift.to_stack: lift.to_tier for lift in lifts if lift.to_stack and lift.to_tier}):
        return
    tail, lane = left + (lifts[0].stack - 0.5) * across, ground + sheet.tiers * up + _LANE
    heads = [(left + (stack - 0.5) * across, ground + tier * up + 2) for stack, tier in tops.items()]
    ways = [[(tail, ground + lifts[0].tier * up), (tail, lane), (x, lane), (x, y)] for x, y in heads]
    ax.add_collection(LineCollection(ways, color=_ARROWS, linewidth=0.9), autolim=False)
    ax.plot(*zip(*heads, strict=True), "v", color=_ARROWS, markersize=3)


def _draw_surround(ax: Axes, instance: PickupInstance, sheet: Sheet, place: int) -> None:
    """The ground, the height limit and the caption."""
    (left, ground), (across, up) = sheet.corner(place), sheet.cell
    sides, top = [left, left + across * instance.stacks], ground + up * sheet.tiers
    ax.plot(sides, [ground] * 2, color=charts.INK, linewidth=1)
    if sheet.tiers == instance.tiers:
        ax.plot(sides, [top] * 2, ":", color=charts.GREY, linewidth=0.8, label="limit")
    style = {"ha": "left", "color": charts.INK, "weight": "bold", "annotation_clip": False}
    charts.write(ax, _caption(sheet, sheet.frames[place]), (left, top), (0, _CAPTION), **style)


def _caption(sheet: Sheet, frame: Frame) -> str:
    if sheet.shows_ids and sheet.is_labelled:
        return f"Retrieval {frame.turn}"
    return f"{frame.turn}: {charts.short(frame.lifts[0].visit.truck.container)}"


def _footnote(own: list[Visit], sheet: Sheet, first: int) -> str:
    moves = sum(len(visit.relocations) for visit in own)
    text = f"Retrievals in this bay: {len(own):,}. Relocations: {moves:,}. Stack 1 is on the left."
    text += " A number is a container's turn to leave." * (sheet.is_labelled and not sheet.shows_ids)
    turns = {frame.turn for frame in sheet.frames}
    is_cut = any(visit.relocations for visit in own[max(turns) :]) or not any(
        visit.relocations for visit in own[first - 1 :]
    )
    end = max(turns) if is_cut else len(own)
    plain = end - first + 1 - len(turns)
    omissions = [
        f"the first {first - 1:,}" * (first > 1),
        f"{plain:,} without a relocation" * (plain > 0),
        f"the {len(own) - end:,} after retrieval {end:,}" * (end < len(own)),
    ]
    return f"{text}\nRetrievals left out: {', '.join(filter(None, omissions))}." if any(omissions) else text
