"""The `auto` method."""

from yardopt.problems.unloading.search import solve_search as solve_auto

__all__ = ["solve_auto"]
