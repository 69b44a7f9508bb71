"""What the long cross-check has found, by the seed of each instance."""

import pytest

import yardopt
from tests.properties.corners import corner
from tests.properties.judge import fault_in, optimum


@pytest.mark.parametrize(
    ("seed", "note"),
    [(32, "HiGHS gave up over rounding errors"), (33, "too small for a bound from HiGHS to be trusted")],
    ids=["huge times", "tiny times at huge prices"],
)
def test_figures_that_are_beyond_highs_give_a_note_and_no_false_bound(seed, note):
    instance, cold = corner("relay", seed), {"formulation": "paper", "warm_start": False, "threads": 1}
    result = yardopt.solve(instance, "highs", seed=seed, time_limit=600, **cold)
    assert fault_in(instance, result, optimum(instance), owes_proof=False) is None
    # Another release of HiGHS may cope.
    assert result.status == "optimal" or any(note in text for text in result.notes)
