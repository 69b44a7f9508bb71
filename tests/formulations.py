"""Reads a page of formulations/, and the models that it describes."""

import re

import highspy
import pyomo.environ as pyo
import pytest

from tests.support import ROOT

each_kind_of_component = pytest.mark.parametrize(
    ("kind", "headings"), [(pyo.Var, ["Variable"]), (pyo.Constraint, ["Constraint", "Cut"])]
)


def page(problem):
    return (ROOT / "formulations" / f"{problem}.md").read_text(encoding="utf-8")


def names_on_page(problem, title, headings):
    """The names in the first column of a section's tables that have one of these headings."""
    section = page(problem).split(f"\n## {title}\n")[1].split("\n## ")[0]
    starts = tuple(f"| {heading} |" for heading in headings)
    tables = [block for block in section.strip().split("\n\n") if block.startswith(starts)]
    first_cells = [row.split("|")[1] for table in tables for row in table.splitlines()]
    return {name for cell in first_cells for name in re.findall(r"`([\w*]+)`", cell)}


def run_example(problem):
    """The names that the page's first example leaves behind."""
    names = {}
    exec(re.search(r"```python\n(.*?)```", page(problem), re.DOTALL)[1], names)
    return names


def assert_near_size_and_bounded(model, variables, rows):
    assert 0.9 <= variables / model.nvariables() <= 2
    assert 0.7 <= rows / model.nconstraints() <= 2.5
    assert all(None not in variable.bounds for variable in model.component_data_objects(pyo.Var))


def optimum_of_file(path):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    return highs.getObjectiveValue()
