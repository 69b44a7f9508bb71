"""What a sweep shows, in sentences that claim no more than its plans and bounds support."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from yardopt.api.checking import problem_of
from yardopt.bench.job import WRONG
from yardopt.bench.sweep.points import Point
from yardopt.bench.sweep.settings import NO_LIMIT, Setting
from yardopt.core.verdict import slack
from yardopt.report.wording import about, part_in_words, percent_rounded_up, score

SMALL_GAIN = 0.01
_SMALL = f"{SMALL_GAIN:.0%}"


def enough(setting: Setting, points: Sequence[Point]) -> Point | None:
    """The least value whose plan no larger value's plan beats by 1%. The largest has nothing to show that."""
    is_sound = all(point.status != WRONG for point in points)
    planned = _planned(points) if setting.is_means and is_sound else []
    for index, point in enumerate(planned[:-1]):
        if _gain(point, min(map(_objective, planned[index + 1 :]))) < SMALL_GAIN:
            return point
    return None


def answer(setting: Setting, points: Sequence[Point]) -> list[str]:
    planned = _planned(points)
    if refuted := [point for point in points if point.status == WRONG]:
        return [f"The checks refute the run with {_listed(setting, refuted)}, so this sweep shows nothing."]
    if not planned:
        exists = points and all(point.status == "infeasible" for point in points)
        return ["No plan exists at any of these values." if exists else "No value gave a plan."]
    if len(planned) == 1:
        found = [f"With {_listed(setting, planned)} the objective is {score(_objective(planned[0]))}."]
    elif setting.is_means:
        found = list(_how_many(setting, points))
    else:
        found = list(_trend(setting, planned))
    if impossible := [point for point in points if point.status == "infeasible"]:
        found.append(f"No plan exists with {_listed(setting, impossible)}.")
    if unknown := [point for point in points if point.plan is None and point.status != "infeasible"]:
        found.append(f"No plan was found with {_listed(setting, unknown)}, though one may exist.")
    return found


def remarks(setting: Setting, points: Sequence[Point]) -> list[str]:
    """What the table's rows leave unexplained."""
    noted = defaultdict(list)
    for point in points:
        if point.note:
            noted[point.note].append(point)
    said = [f"With {_listed(setting, own)}: {note}" for note, own in noted.items()]
    if lent := [point for point in points if point.plan_from is not None]:
        said.append(
            f"With {_listed(setting, lent)}, a plan found at another value passes the checker and beats the "
            "run's own answer, so it is used."
        )
    return [*said, *_setbacks(setting, _planned(points))] if setting.is_means else said


def _how_many(setting: Setting, points: Sequence[Point]) -> Iterator[str]:
    planned, knee = _planned(points), enough(setting, points)
    if knee is None:
        before, last = planned[-2:]
        found = "" if before.status == last.status == "optimal" else " in the plans found"
        yield (
            f"The last step, from {setting.phrase(before.value)} to {setting.text(last.value)}, still gains "
            f"{_percent(_gain(before, _objective(last)))}{found}."
        )
        return
    start, room = f"From {setting.phrase(knee.value)} on, more", _room_beyond(knee, points)
    top = points[-1].value
    reach = "even without a limit" if top == NO_LIMIT else f"for the values tried, up to {setting.text(top)}"
    verb = "gain" if setting.counts_things else "gains"
    if room < SMALL_GAIN:
        yield f"{start} {verb} under {_SMALL}. That is proved {reach}."
    else:
        yield f"{start} gained under {_SMALL} in the plans found."
        proved = next((point for point in planned[:-1] if _room_beyond(point, points) < SMALL_GAIN), None)
        if proved is not None:
            yield f"The bounds prove that only from {setting.text(proved.value)} on."
        elif room < 1:
            yield f"That is not proved: the bounds leave room for a gain of {percent_rounded_up(room)}."
        else:
            yield "No bound proves that."
    if fewer := [point for point in planned if point.value < knee.value]:
        yield _loss(setting, fewer[-1], knee)
    elif knee is points[0] and knee.value > 1:
        yield "Smaller values were not tried, and may do as well."


def _loss(setting: Setting, fewer: Point, knee: Point) -> str:
    which = "best possible plan" if fewer.status == "optimal" else "best plan found"
    own, base = _objective(fewer), _objective(knee)
    if base <= slack(base) or own >= 2 * base:
        figure = f"has an objective of {score(own)}, against {score(base)}"
    else:
        figure = f"is {_percent(own / base - 1)} worse"
    return f"With {setting.phrase(fewer.value)} the {which} {figure}."


def _trend(setting: Setting, planned: Sequence[Point]) -> Iterator[str]:
    first, last = planned[0], planned[-1]
    best, worst = min(planned, key=_objective), max(planned, key=_objective)
    span = f"From {setting.phrase(first.value)} to {setting.text(last.value)}"
    subject = (
        "the optimum" if all(point.status == "optimal" for point in planned) else "the best objective found"
    )
    if not _is_worse(worst, _objective(best)):
        yield f"{span}, {subject} stays at {score(_objective(best))}."
        return
    yield f"{span}, {subject} goes from {score(_objective(first))} to {score(_objective(last))}."
    if setting.is_price:
        yield f"This setting changes the scoring, so compare the parts: {_parts_between(first, last)}."
    elif _is_worse(first, _objective(best)) and _is_worse(last, _objective(best)):
        yield f"It is lowest, {score(_objective(best))}, with {setting.phrase(best.value)}."


def _parts_between(first: Point, last: Point) -> str:
    units, changes = problem_of(first.instance).part_units, []
    for name in first.parts:
        old, new = (part_in_words(units[name], p.parts[name], p.instance.time_unit) for p in (first, last))
        change = f"stays at {old}" if old == new else f"goes from {old} to {new}"
        changes.append(f"{name.replace('_', ' ')} {change}")
    return "; ".join(changes)


def _setbacks(setting: Setting, planned: Sequence[Point]) -> Iterator[str]:
    """More should not be worse, so say whether the problem or the search is the cause."""
    groups = defaultdict(list)
    for index, point in enumerate(planned):
        best = min(planned[: index + 1], key=_objective)
        if _is_worse(point, _objective(best)):
            is_proved = _floor(point) > _objective(best) + slack(_objective(best))
            groups[best.value, is_proved].append(point)
    for (value, is_proved), own in groups.items():
        worse, better = _listed(setting, own), setting.text(value)
        if is_proved:
            yield f"With {worse} every plan is worse than that for {better}; the bounds prove it."
        else:
            yield (
                f"With {worse} the plan is worse than with {better}, whose plan does not carry over. "
                "The bounds allow one as good, so a longer search may find it."
            )


def _room_beyond(point: Point, points: Sequence[Point]) -> float:
    """The most that any larger value could gain on this one's plan."""
    return _gain(point, min(_floor(other) for other in points if other.value > point.value))


def _floor(point: Point) -> float:
    return math.inf if point.status == "infeasible" else point.bound or 0.0


def _gain(point: Point, other: float) -> float:
    return 1 - other / _objective(point) if _is_worse(point, other) else 0.0


def _is_worse(point: Point, other: float) -> bool:
    return _objective(point) > other + slack(other)


def _objective(point: Point) -> float:
    assert point.objective is not None
    return point.objective


def _planned(points: Sequence[Point]) -> list[Point]:
    return [point for point in points if point.objective is not None]


def _percent(share: float) -> str:
    return f"{about(100 * share, 2)}%"


def _listed(setting: Setting, points: Sequence[Point]) -> str:
    return setting.phrase(*(point.value for point in points))
