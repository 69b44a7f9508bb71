"""The quick methods that the exact ones start from."""

from yardopt.problems.relay.bounds import simple_bound
from yardopt.problems.relay.construct import first_schedule
from yardopt.problems.relay.incumbent import Incumbent
from yardopt.problems.relay.search.method import warm_start
from yardopt.solvers.heuristics import Heuristics

HEURISTICS = Heuristics(
    incumbent=Incumbent,
    simple_bound=lambda incumbent: simple_bound(incumbent.ticks),
    first_schedule=lambda incumbent: first_schedule(incumbent.ticks),
    warm_start=warm_start,
)
