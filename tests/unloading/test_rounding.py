import math

import yardopt
from tests.support import unloading


def test_times_without_a_common_step_cost_a_large_vessel_little_of_its_bound():
    tasks = [{"id": task, "bay": 1, "crane_time": 100 + math.pi / 4} for task in range(20_000)]
    instance = unloading([(1, 1)]).replace(tasks=tasks)
    result = yardopt.solve(instance, "search", iterations=1, threads=1, time_limit=120)
    assert result.gap < 1e-5
