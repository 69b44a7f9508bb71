"""Runs the exact methods of any problem."""

import pytest

import yardopt

MILPS = [(method, formulation) for method in ("highs", "cpsat") for formulation in ("tight", "paper")]
EXACT = [("cp", "tight"), *MILPS]


def solve(instance, method, formulation="tight", **options):
    return yardopt.solve(
        instance, method, formulation=formulation, **{"time_limit": 60, "threads": 1} | options
    )


def assert_proved(result, objective):
    assert (result.status, result.notes) == ("optimal", []), result
    assert result.objective == pytest.approx(objective, abs=1e-6), result
