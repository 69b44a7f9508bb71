"""Lagrangian bounds on travel plus delay, which rise for as long as they are given time."""

from yardopt.problems.pickup.routing.method import raise_routing_bound

__all__ = ["raise_routing_bound"]
