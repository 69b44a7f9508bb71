"""Instances and results as JSON values."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any, Literal

from pydantic import ConfigDict, Field

from yardopt.core.errors import InputError, naming, shown
from yardopt.core.records import Document, Id, Instance, Number, Record, Whole
from yardopt.core.result import Result, Status
from yardopt.core.run import Progress
from yardopt.problems import PROBLEMS, problem_named


def instance_type_of(document: object) -> type[Instance]:
    if not isinstance(document, Mapping):
        raise InputError(f"expected an object with named fields, found {shown(document)}")
    if "plan" in document:
        raise InputError("this is a result, not an instance: it has a field 'plan'")
    if "problem" not in document:
        for name in document:
            if len(str(name)) < 12 and get_close_matches(str(name).lower(), ["problem"], cutoff=0.8):
                raise InputError(f"unknown field {shown(name)}; did you mean 'problem'?")
        raise InputError(f"field 'problem' is missing; an instance names one of {', '.join(PROBLEMS)}")
    return problem_named(document["problem"]).instance_type


class _StoredProgress(Record):
    seconds: Number
    objective: Number | None = None
    bound: Number | None = None


class _StoredResult(Document):
    # Other programs may add to a result. That must not cost a report its bound and history.
    model_config = ConfigDict(extra="ignore")

    format: Literal[1, "1"] = 1
    problem: str
    instance: Id = "unnamed"
    method: str = "unknown"
    status: Status
    objective: Number | None = None
    bound: Number | None = None
    gap: Number | None = None
    seconds: Number = 0.0
    parts: dict[str, Number] = Field(default_factory=dict)
    bottleneck: str | None = None
    utilisation: dict[str, dict[str, Number]] = Field(default_factory=dict)
    findings: dict[str, Any] = Field(default_factory=dict)
    notes: list[str] = Field(default_factory=list)
    interrupted: bool = False
    seed: Whole = 0
    options: dict[str, Any] = Field(default_factory=dict)
    versions: dict[str, str] = Field(default_factory=dict)
    details: dict[str, Any] = Field(default_factory=dict)
    plan: Any
    history: list[_StoredProgress] = Field(default_factory=list)


def result_from(document: object) -> Result:
    refuse_instance_as_result(document)
    stored = _StoredResult.from_dict(document)
    plan_type = problem_named(stored.problem).plan_type
    with naming("plan"):
        plan = None if stored.plan is None else plan_type.from_dict(stored.plan)
    history = [Progress(point.seconds, point.objective, point.bound) for point in stored.history]
    kept = stored.model_dump(exclude={"format", "gap", "plan", "history"})
    return Result(**kept, plan=plan, history=history)


def refuse_instance_as_result(document: object) -> None:
    if not isinstance(document, Mapping) or "plan" in document:
        return
    problem = PROBLEMS.get(str(document.get("problem")))
    if problem is None:
        return
    elsewhere = {*_StoredResult.model_fields, *problem.plan_type.model_fields}
    if any(name in document and name not in elsewhere for name in problem.instance_type.model_fields):
        raise InputError("this is an instance, not a result: it has no field 'plan'")
    raise InputError("field 'plan' is missing")
