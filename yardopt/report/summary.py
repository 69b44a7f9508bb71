"""What a report states: the checker's figures, and as much of the solver's account as agrees with them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ConfigDict

from yardopt.core.errors import naming, shown
from yardopt.core.problem import MOMENT, Problem
from yardopt.core.records import Document, Id, Instance, Number, Plan, Record, Whole
from yardopt.core.run import relative_gap
from yardopt.core.verdict import Verdict, meets, slack
from yardopt.report.bottlenecks import bottleneck_in_words
from yardopt.report.stays import cost_of, has_stays, stay_facts, stays_in_words
from yardopt.report.waits import queue_figures, saving_caveat, saving_in_words, stations
from yardopt.report.wording import counted, duration, label, number, part_in_words, percent_rounded_up, score


class Moment(Record):
    model_config = ConfigDict(extra="ignore")

    seconds: Number
    objective: Number | None = None
    bound: Number | None = None


class Account(Document):
    """A result's fields besides its plan. A person or another program may leave out any of them."""

    instance: Id | None = None
    method: str | None = None
    status: str | None = None
    objective: Number | None = None
    bound: Number | None = None
    seconds: Number | None = None
    seed: Whole | None = None
    interrupted: bool = False
    notes: tuple[str, ...] = ()
    history: tuple[Moment, ...] = ()


@dataclass(frozen=True)
class Summary:
    problem: Problem
    instance: Instance
    plan: Plan | None
    verdict: Verdict
    account: Account

    @property
    def has_valid_plan(self) -> bool:
        return self.verdict.objective is not None

    @property
    def work_ends(self) -> float | None:
        parts, units = self.verdict.parts, self.problem.part_units
        moments = (value for name, value in parts.items() if units[name] == MOMENT)
        return max(moments, default=self.verdict.findings.get("last_end"))

    @property
    def proved_optimal(self) -> bool:
        return meets(self.account.bound, self.verdict.objective)

    @property
    def headline(self) -> str:
        if self.plan is None:
            return "No plan exists" if self.account.status == "infeasible" else "No plan was found"
        if self.verdict.objective is None:
            return "This plan breaks the rules"
        if stations(self.verdict.findings):
            minutes = round(60 * self.verdict.findings["last_truck_served_hour"])
            return f"The last truck is served after {duration(minutes, 'min')}"
        if self.work_ends is None:
            return f"The plan's objective is {score(self.verdict.objective)}"
        return f"The work ends after {duration(self.work_ends, self.instance.time_unit)}"

    @property
    def judgement(self) -> str:
        """How far the plan is from the best possible, or why there is nothing to judge."""
        if self.plan is None:
            if self.account.status == "infeasible":
                return "The solver proved that the rules cannot all be kept."
            return "One may still exist: allow more time, or try another method."
        if not self.has_valid_plan:
            return "It cannot be carried out as it stands, so it has no objective, pictures or work list."
        if self.proved_optimal:
            return "This is the best possible: no plan has a lower objective."
        gap = relative_gap(self.verdict.objective, self.account.bound)
        if gap is None:
            return "The plan keeps every rule. Without a bound, its distance from the best one is unknown."
        return f"No plan can improve on its objective by more than {percent_rounded_up(gap)}."

    @property
    def bottleneck(self) -> str | None:
        """One or two sentences, for a valid plan."""
        return bottleneck_in_words(self.instance, self.verdict.findings)

    @property
    def lead(self) -> str | None:
        """What follows the headline where the objective is no end time: the waiting, or the cost."""
        findings, objective = self.verdict.findings, self.verdict.objective
        if objective is None:
            return None
        if stations(findings):
            waiting = f"The trucks wait {part_in_words('hour', objective, 'h')} in all."
            return f"{waiting} {saving}" if (saving := saving_in_words(findings)) else waiting
        if has_stays(findings):
            relocations = counted(round(self.verdict.parts["relocations"]), "relocation")
            stays = stays_in_words(findings, self.instance.time_unit)
            return f"The plan costs {score(objective)}, with {relocations}. {stays}"
        return None

    @property
    def figures(self) -> list[tuple[str, str]]:
        """Names and values, as people read them."""
        unit, objective, bound = self.instance.time_unit, self.verdict.objective, self.account.bound
        figures = []
        for name, value in self.verdict.parts.items():
            amount = part_in_words(self.problem.part_units[name], value, unit)
            cost = cost_of(name, self.verdict.findings)
            figures.append((label(name), amount if cost is None else f"{amount}, cost {score(cost)}"))
        if objective is not None:
            figures.append(("Objective", score(objective)))
        if bound is not None:
            figures.append(("Proved lower bound", score(bound)))
        if (gap := relative_gap(objective, bound)) is not None:
            figures.append(("Gap", percent_rounded_up(0 if self.proved_optimal else gap)))
        figures += queue_figures(self.verdict.findings)
        figures += [(label(name), text) for name, text in stay_facts(self.instance, self.verdict.findings)]
        return [*figures, (label(self.instance.jobs_field), number(self.instance.job_count))]

    @property
    def notes(self) -> list[str]:
        notes = ["The run was interrupted."] * self.account.interrupted + list(self.account.notes)
        return [*notes, caveat] if (caveat := saving_caveat(self.verdict.findings)) else notes


def summarise(problem: Problem, instance: Instance, plan: Plan | None, result: Mapping[str, Any]) -> Summary:
    verdict = Verdict() if plan is None else problem.check(instance, plan)
    with naming("result"):
        account = Account(**{k: result[k] for k in Account.model_fields if result.get(k) is not None})
    if doubt := _doubt(account, instance, verdict):
        notes = (*account.notes, f"{doubt}, so its status, bound and history are left out.")
        account = account.replace(status=None, bound=None, history=(), notes=notes)
    return Summary(problem, instance, plan, verdict, account)


def _doubt(account: Account, instance: Instance, verdict: Verdict) -> str | None:
    """A bound cannot be checked again, so it is dropped at any sign that it belongs to other data."""
    if account.instance not in (None, instance.name):
        return f"The result was made for instance {shown(account.instance)}"
    if not verdict.valid and (account.bound is not None or account.history):
        return "The result's plan does not fit this instance"
    if (checked := verdict.objective) is None:
        return None
    if account.objective is not None and abs(account.objective - checked) > slack(checked):
        return f"The result states an objective of {account.objective:.12g}, which the checker does not find"
    if account.bound is not None and account.bound > checked + slack(checked):
        return f"The result states a bound of {account.bound:.12g}, which its own plan beats"
    return None
