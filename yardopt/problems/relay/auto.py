"""The `auto` method."""

from yardopt.problems.relay.search.method import solve_search as solve_auto

__all__ = ["solve_auto"]


def warm_up() -> None:
    pass
