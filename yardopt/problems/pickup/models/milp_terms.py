"""Rows and starting values for a model in which a variable that the data settle is a plain number."""

from collections.abc import Iterable
from typing import Any

from yardopt.solvers.pyomo_writer import ModelBuilder
from yardopt.solvers.routes import Values


def add_rows(builder: ModelBuilder, name: str, rows: Iterable[tuple[Any, Any]]) -> None:
    """Pyomo takes no row of numbers alone: one that holds is left out, and a broken one allows no cost."""
    kept = ((index, row) for index, row in rows if row is not True)
    builder.rows(name, ((index, builder.model.cost <= -1 if row is False else row) for index, row in kept))


def ones(family: Any, indices: Iterable[Any]) -> Values:
    return ((family[index], 1) for index in indices if index in family)
