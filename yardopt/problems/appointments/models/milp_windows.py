"""The MILP's windows: one from each vessel's menu, and the arrivals that it brings."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.problems.appointments.models.flows import Values
from yardopt.problems.appointments.models.milp_figures import Figures
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows, weighted_sum

SYMMETRY_CUT = "like_vessels_in_turn"

# By vessel, and then by opening and close: the variable that chooses that window.
Choices = list[dict[tuple[int, int], Any]]


def build(builder: ModelBuilder, figures: Figures) -> Choices:
    model, names, terminal = builder.model, figures.vessels, figures.terminal
    menus = []
    for vessel in range(len(names)):
        builder.checkpoint()
        menus.append(figures.menu.windows(vessel))
    builder.binaries("window", ((name, *w) for name, menu in zip(names, menus, strict=True) for w in menu))
    choices = [{w: model.window[name, *w] for w in menu} for name, menu in zip(names, menus, strict=True)]
    builder.rows("one_window", ((n, sum(own.values()) == 1) for n, own in zip(names, choices, strict=True)))

    hours = figures.instance.period_hours * np.column_stack([terminal.first_open, terminal.last_close])
    for side, end in enumerate(("open", "close")):
        builder.reals(f"{end}_hour", zip(names, map(tuple, hours.tolist()), strict=True))
        builder.rows(f"window_{end}s", _ends(figures, choices, model.component(f"{end}_hour"), side))
    builder.rows("window_brings_trucks", _shares(builder, figures, choices))
    if figures.options.symmetry_cut:
        twins = ((names[a], names[b]) for group in figures.like_vessels for a, b in pairwise(group))
        builder.rows(SYMMETRY_CUT, (((a, b), model.open_hour[a] <= model.open_hour[b]) for a, b in twins))
    return choices


def in_turn(figures: Figures, windows: Ints) -> Ints:
    """The same plan, with the windows of like vessels dealt out as the symmetry cut wants them."""
    windows = windows.copy()
    for group in figures.like_vessels:
        windows[group] = sorted(windows[group].tolist())
    return windows


def start_values(model: Any, figures: Figures, windows: Ints) -> Values:
    for name, (opens, closes) in zip(figures.vessels, windows.tolist(), strict=True):
        yield model.window[name, opens, closes], 1
        yield model.open_hour[name], opens * figures.instance.period_hours
        yield model.close_hour[name], closes * figures.instance.period_hours


def _ends(figures: Figures, choices: Choices, hour: Any, side: int) -> Rows:
    period = figures.instance.period_hours
    for name, own in zip(figures.vessels, choices, strict=True):
        yield (
            name,
            hour[name] == weighted_sum((period * window[side], chosen) for window, chosen in own.items()),
        )


def _shares(builder: ModelBuilder, figures: Figures, choices: Choices) -> Rows:
    for vessel, name in enumerate(figures.vessels):
        terms = defaultdict(list)
        for (opens, closes), chosen in choices[vessel].items():
            builder.checkpoint()
            for period, share in enumerate(figures.spread(vessel, closes - opens).tolist(), opens):
                terms[period].append((share, chosen))
        for period in figures.span(vessel):
            yield (name, period), builder.model.share[name, period] == weighted_sum(terms[period])
