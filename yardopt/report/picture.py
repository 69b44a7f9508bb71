"""A report's charts, and all of them as one picture."""

from functools import partial
from pathlib import Path
from textwrap import wrap

from yardopt.core.files import PathLike, replacing
from yardopt.core.problem import Panel
from yardopt.report.figure import as_png, as_svg, figure_of
from yardopt.report.progress import plot_progress
from yardopt.report.summary import Summary

_LONGEST_NAME, _LONGEST_LINE = 70, 115


def panels_of(summary: Summary) -> list[Panel]:
    """The problem's own charts of a valid plan, then the solver's progress if the result tells it."""
    panels = list(summary.problem.panels(summary.instance, summary.plan)) if summary.has_valid_plan else []
    history = summary.account.history
    if any(moment.objective is not None or moment.bound is not None for moment in history):
        panels.append(Panel("The solver's progress", 1.8, partial(plot_progress, history)))
    return panels


def write_picture(summary: Summary, path: PathLike) -> None:
    name = " ".join(summary.instance.name.split())
    name = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
    sentences = summary.lead, summary.judgement, summary.bottleneck, f"Instance: {name}"
    lines = [line for sentence in sentences if sentence for line in wrap(sentence, _LONGEST_LINE)]
    figure = figure_of(panels_of(summary), [summary.headline, *lines])
    content = as_png(figure) if Path(path).suffix.lower() == ".png" else as_svg(figure).encode()
    with replacing(path) as draft:
        draft.write_bytes(content)
