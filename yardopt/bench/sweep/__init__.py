"""One instance solved at each of several values of a setting."""

from yardopt.bench.sweep.outcome import Sweep, SweepInterrupted
from yardopt.bench.sweep.points import Point
from yardopt.bench.sweep.sweeping import sweep

__all__ = ["Point", "Sweep", "SweepInterrupted", "sweep"]
