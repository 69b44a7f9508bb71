"""A user's script, for mypy to read. Each `type: ignore` marks a mistake that it must find."""

from typing import assert_type

import pandas as pd
from matplotlib.axes import Axes

import yardopt

ship = yardopt.UnloadingInstance(
    travel_time=30,
    safety_bays=1,
    cranes=[{"id": "QC1", "start_bay": 1}],
    tasks=pd.DataFrame({"id": ["a", "b"], "bay": [1, 4], "crane_time": 120}),
)
result = yardopt.solve(ship.replace(trucks=2), "search", time_limit=1)
assert_type(result.plan, yardopt.UnloadingPlan | None)
assert_type(result.gap, float | None)
assert result.plan is not None
assert_type(result.plan.tasks[0].start, float)
assert_type(yardopt.plot(ship, result), Axes)
assert_type(yardopt.check(ship, result.plan.to_frames()).valid, bool)
assert_type(yardopt.solve_model(ship, yardopt.build_model(ship)).plan, yardopt.UnloadingPlan | None)

assert_type(yardopt.generate("unloading", tasks=5), yardopt.UnloadingInstance)
assert_type(yardopt.solve(yardopt.generate("loading")).plan, yardopt.LoadingPlan | None)
assert_type(yardopt.solve(yardopt.generate("relay")).plan, yardopt.RelayPlan | None)
assert_type(yardopt.solve(instance=yardopt.generate("appointments")).plan, yardopt.AppointmentsPlan | None)
assert_type(yardopt.replay(yardopt.generate("pickup")).plan, yardopt.PickupPlan | None)

opened = yardopt.read("any.json")
assert_type(yardopt.solve(opened).plan, yardopt.Plan | None)
assert isinstance(opened, yardopt.RelayInstance)
assert_type(yardopt.solve(opened).plan, yardopt.RelayPlan | None)
results: list[yardopt.Result] = [result, yardopt.solve(opened), yardopt.read_result("plan.json")]

yardopt.solve(ship, timelimit=1)  # type: ignore[call-overload]
yardopt.solve("ship.json")  # type: ignore[call-overload]
yardopt.compare(ship, time_limit="1")  # type: ignore[arg-type]
yardopt.build_model(ship, formulation="loose")  # type: ignore[arg-type]
print(result.plan.retrievals)  # type: ignore[attr-defined]
