"""Any valid instance gives a checked plan or a stated reason, and nothing that enumeration refutes."""

import pytest

from tests.properties.corners import PROBLEMS, corner
from tests.properties.draws import KINDS, PLAIN_KINDS, kind_of
from tests.properties.judge import attempt, fault_in, is_exact, optimum, ways_to_solve

WAYS = [
    pytest.param(problem, turn, way, id="-".join(map(str, (problem, *way.values()))))
    for problem in PROBLEMS
    for turn, way in enumerate(ways_to_solve(problem))
]


def seeds_for(way, turn):
    """Each kind of figures once. The four ways of a MILP, which are slow, share the kinds out."""
    seeds = range(len(KINDS))
    return seeds[turn % 4 :: 4] if way["method"] in ("highs", "cpsat") else seeds


@pytest.mark.parametrize(("problem", "turn", "way"), WAYS)
def test_a_checked_plan_or_a_stated_reason(problem, turn, way):
    answers = 0
    for seed in seeds_for(way, turn):
        instance, options = corner(problem, seed), way | {"seed": seed, "threads": 1, "time_limit": 600}
        owes_proof = is_exact(problem, way) and kind_of(seed) in PLAIN_KINDS
        if not owes_proof:
            # Nothing else may end the run before its time limit.
            options.setdefault("iterations", 2000)
        if result := attempt(instance, options):
            answers += 1
            assert fault_in(instance, result, optimum(instance), owes_proof) is None, instance.name
    assert answers
