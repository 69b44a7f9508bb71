"""Any chart of any problem, by name, on a matplotlib axes."""

import inspect
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

from yardopt.api.checking import PlanLike, problem_of, valid_plan
from yardopt.core.errors import InputError, shown, suggestion
from yardopt.core.problem import Problem
from yardopt.core.records import Instance, Plan
from yardopt.core.result import Result
from yardopt.problems import problem_named
from yardopt.report.summary import summarise

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PROGRESS = "progress"
_INVALID = "the plan breaks a rule (yardopt.check lists all)"
# Inches. The margins are fixed, since a chart measures its axes to decide which names fit.
_WIDTH, _LEFT, _RIGHT, _ABOVE, _BELOW = 11.0, 1.05, 0.25, 0.45, 0.6
_USUAL_HEIGHT = 3.0


def charts(problem: str | Instance) -> dict[str, str]:
    """The names that `plot` takes for a problem or an instance, main chart first, and what each shows."""
    record = problem_of(problem) if isinstance(problem, Instance) else problem_named(problem)
    described = {}
    for name, draw in _functions(record).items():
        summary = " ".join((inspect.getdoc(draw) or "").split("\n\n")[0].split())
        options = _options_of(draw)
        described[name] = summary + f" Takes {', '.join(options)}." * bool(options)
    return described | {_PROGRESS: "The best plan and the proved bound over the solver's time."}


def plot(
    instance: Instance,
    result_or_plan: PlanLike,
    chart: str | None = None,
    *,
    ax: "Axes | None" = None,
    **options: Any,
) -> "Axes":
    """Draw a chart of a valid plan on `ax`, or else on a new pyplot figure, and return the axes.

    `yardopt.charts(instance)` lists the charts and their `options`; the default is the problem's main chart.
    `progress` needs a result, which may be one without a plan. Raises `InputError` for an unknown chart or
    option, and for a plan that breaks a rule.
    """
    from matplotlib.axes import Axes

    problem = problem_of(instance)
    functions = _functions(problem)
    names = [*functions, _PROGRESS]
    chart = names[0] if chart is None else chart
    if not isinstance(chart, str) or chart not in names:
        hint = "pass the axes as ax=..." if isinstance(chart, Axes) else suggestion(chart, names)
        raise InputError(f"{problem.name} has no chart {shown(chart)}; {hint}")
    if not (ax is None or isinstance(ax, Axes)):
        raise InputError(f"ax: expected one matplotlib axes, found {shown(ax)}")
    known = _options_of(functions[chart]) if chart in functions else []
    for option in options:
        if option not in known:
            hint = suggestion(option, known) if known else "it takes none"
            raise InputError(f"the chart {chart!r} has no option {shown(option)}; {hint}")

    if chart == _PROGRESS:
        draw = _progress_chart(instance, result_or_plan)
    else:
        plan = valid_plan(instance, result_or_plan, _INVALID)
        draw = partial(functions[chart], instance, plan, **options)
    if ax is not None:
        draw(ax)
        return ax
    height = _USUAL_HEIGHT if chart == _PROGRESS else _height_in_report(instance, plan, chart)
    # An option may choose a bay that needs more room than the report's.
    return _on_new_figure(draw, max(height, _USUAL_HEIGHT) if options else height)


def _functions(problem: Problem) -> dict[str, Callable[..., None]]:
    module = import_module(f"yardopt.problems.{problem.name}.plot")
    found = {name.removeprefix("plot_"): draw for name, draw in vars(module).items() if name[:5] == "plot_"}
    names = sorted(found, key=lambda name: (name != problem.main_chart, name))
    return {name: found[name] for name in names}


def _options_of(draw: Callable[..., None]) -> list[str]:
    return [name for name in inspect.signature(draw).parameters if name not in ("instance", "plan", "ax")]


def _progress_chart(instance: Instance, given: PlanLike) -> Callable[["Axes"], None]:
    """As in a report, a history is not shown if it seems to belong to other data."""
    from yardopt.report.progress import plot_progress

    stated = given.to_dict() if isinstance(given, Result) else given
    if not isinstance(stated, dict) or not stated.get("history"):
        raise InputError("the chart 'progress' needs a result with a history, as solve gives it")
    plan = None if stated.get("plan") is None else valid_plan(instance, given, _INVALID)
    account = summarise(problem_of(instance), instance, plan, stated).account
    if not account.history:
        raise InputError(account.notes[-1])
    if all(moment.objective is None and moment.bound is None for moment in account.history):
        raise InputError("there is no progress to show: the run found neither a plan nor a bound")
    return partial(plot_progress, account.history)


def _height_in_report(instance: Instance, plan: Plan, chart: str) -> float:
    """A report sizes a chart by its rows, such as bays or vessels. Its function ends in the chart's name."""
    for panel in problem_of(instance).panels(instance, plan):
        if isinstance(panel.draw, partial) and panel.draw.func.__name__.endswith(f"_{chart}"):
            return panel.height
    return _USUAL_HEIGHT


def _on_new_figure(draw: Callable[["Axes"], None], height: float) -> "Axes":
    from matplotlib import pyplot

    whole = _ABOVE + height + _BELOW
    figure = pyplot.figure(figsize=(_WIDTH, whole), layout="none")
    ax = figure.add_axes((_LEFT / _WIDTH, _BELOW / whole, 1 - (_LEFT + _RIGHT) / _WIDTH, height / whole))
    try:
        draw(ax)
    except BaseException:
        pyplot.close(figure)  # or a notebook shows an empty chart under the error
        raise
    return ax
