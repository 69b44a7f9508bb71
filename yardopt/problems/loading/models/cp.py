"""The `cp` method: the native CP-SAT model, alone or as a stage of `auto`."""

from yardopt.core.problem import deferred
from yardopt.problems.loading.incumbent import Incumbent
from yardopt.problems.loading.models.heuristics import HEURISTICS
from yardopt.solvers.cp_method import CpProblem


def _variable_count(incumbent: Incumbent) -> int:
    terminal = incumbent.terminal
    count, stages = len(terminal.trip), (terminal.yard, terminal.quay)
    # Even a model without circuits is built from tables of all pairs.
    per_pair = max(1, sum(not stage.measured.all() for stage in stages))
    trucks = 0 if terminal.trucks == count else count if terminal.equal_trips else terminal.trucks
    return count * (count * per_pair + trucks + 3 * sum(len(stage.ready) for stage in stages) + 8)


CP = CpProblem(
    HEURISTICS, _variable_count, deferred(f"{__package__}.cp_model", "IntervalModel"), uses_relaxation=False
)
