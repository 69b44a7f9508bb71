"""The audited answer at each value, with a neighbour's plan where that is valid and better."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from yardopt.api.checking import as_plan, problem_of
from yardopt.bench.audit import audit
from yardopt.bench.job import WRONG, Row
from yardopt.bench.sweep.study import Study
from yardopt.core.records import Instance, Plan
from yardopt.core.run import relative_gap
from yardopt.core.verdict import meets, slack
from yardopt.report.summary import summarise

_NOT_IN_TIME = "No plan was found. Allow more time, or try another method."


@dataclass(frozen=True)
class Point:
    """One value of a sweep. `plan` has passed the checker on `instance`, which holds that value."""

    value: float
    status: str
    instance: Instance = field(repr=False)
    objective: float | None = None
    bound: float | None = None
    seconds: float | None = None
    plan: Plan | None = field(default=None, repr=False)
    # The value whose run found the plan, if that was another.
    plan_from: float | None = None
    work_ends: float | None = None
    parts: dict[str, float] = field(default_factory=dict, repr=False)
    bottleneck: str | None = None
    # Why there is no plan, or what the run had to say.
    note: str = ""

    @property
    def gap(self) -> float | None:
        """(objective − bound) / objective."""
        return relative_gap(self.objective, self.bound)


def points_of(study: Study, rows: Iterable[Row]) -> list[Point]:
    """A point for each row, in rising order of value."""
    audited = {row.instance: row for row in audit(list(rows), study.cases)}
    own = {name: audited[name] for name in study.values if name in audited}
    points = {name: _point(study, row) for name, row in own.items()}
    # Handing plans up and then down takes two checks for each value, where all pairs would take a hundred.
    _hand_on(study, own, points, list(points))
    _hand_on(study, own, points, list(reversed(points)))
    return list(points.values())


def _point(study: Study, row: Row) -> Point:
    instance, note = study.cases[row.instance].instance, _note(row)
    point = Point(study.values[row.instance], row.status, instance, None, row.bound, row.seconds, note=note)
    if row.plan is None:
        return replace(point, note=note or _NOT_IN_TIME)
    return _with_plan(point, as_plan(instance, row.plan))


def _note(row: Row) -> str:
    # Of a proof's notes the first is the cause. The others list single jobs, which is too much for a table.
    notes = [row.error] if row.error else row.notes[:1] if row.status == "infeasible" else row.notes
    return " ".join(note.removesuffix(".") + "." for note in notes)


def _with_plan(point: Point, plan: Plan) -> Point:
    """The objective is None if the plan breaks a rule at this value."""
    summary = summarise(problem_of(point.instance), point.instance, plan, {})
    verdict = summary.verdict
    return replace(
        point,
        plan=plan,
        objective=verdict.objective,
        work_ends=summary.work_ends,
        parts=verdict.parts,
        bottleneck=verdict.bottleneck,
    )


def _hand_on(study: Study, rows: Mapping[str, Row], points: dict[str, Point], order: list[str]) -> None:
    lender: Point | None = None
    for name in order:
        if lender is not None and points[name].status != WRONG:
            points[name] = _better_of(study, rows[name], points[name], lender)
        if points[name].plan is not None:
            lender = points[name]


def _better_of(study: Study, row: Row, point: Point, lender: Point) -> Point:
    assert lender.plan is not None
    if lender.plan is point.plan:
        return point
    offer = _with_plan(point, lender.plan)
    objective = offer.objective
    if objective is None or (point.objective is not None and objective >= point.objective - slack(objective)):
        return point
    finder = lender.value if lender.plan_from is None else lender.plan_from
    witness = replace(
        row,
        variant=f"the run with {study.setting.phrase(finder)}",
        status="feasible",
        objective=objective,
        bound=None,
        plan=lender.plan.to_dict(),
    )
    judged = audit([row, witness], study.cases)[0]
    if judged.status == WRONG:
        return _point(study, judged)
    is_optimal = meets(point.bound, objective)
    return replace(
        offer,
        status="optimal" if is_optimal else "feasible",
        bound=objective if is_optimal else point.bound,
        plan_from=finder,
        note=_note(row),
    )
