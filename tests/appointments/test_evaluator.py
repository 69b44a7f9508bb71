import numpy as np
import pytest

import yardopt
from tests.appointments.samples import EXAMPLES, appointments, tiny
from tests.support import shipped, shipped_result
from yardopt import AppointmentsPlan
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.problems.appointments.incumbent import Incumbent, arrays_of


def incumbent_of(instance):
    return Incumbent(instance, Run(Options(threads=1)))


def random_windows(terminal, draw):
    opens = draw.integers(terminal.first_open, terminal.last_close - terminal.shortest + 1)
    return np.column_stack([opens, draw.integers(opens + terminal.shortest, terminal.last_close + 1)])


@pytest.mark.parametrize(("name", "waiting"), EXAMPLES.items())
def test_the_example_plans_keep_their_moves_and_their_waiting(name, waiting):
    instance, plan = shipped(name), AppointmentsPlan(**shipped_result(name)["plan"])
    incumbent = incumbent_of(instance)
    windows, paths = arrays_of(instance, incumbent.terminal, plan)
    schedule = incumbent.schedule_of(windows, paths)
    assert schedule.waiting == pytest.approx(waiting, rel=1e-5)
    assert (schedule.paths == paths).all()


def varied(seed):
    settings = {"vessels": 8, "blocks": 6, "cranes": 1 + seed % 9, "load": 1 + seed % 4, "seed": seed}
    instance = yardopt.generate("appointments", **settings, bilevel=seed % 3 > 0)
    return instance.replace(interval_minutes=20)


@pytest.mark.parametrize("instances", [map(tiny, range(60)), map(varied, range(12))], ids=["tiny", "weeks"])
def test_any_windows_and_wishes_become_a_valid_plan_at_the_checkers_value(instances):
    draw, moved, refused = np.random.default_rng(0), 0, 0
    for instance in instances:
        incumbent = incumbent_of(instance)
        terminal = incumbent.terminal
        for _ in range(3):
            windows = random_windows(terminal, draw)
            wishes = draw.integers(len(instance.blocks), size=(len(terminal.home), terminal.shifts + 1))
            schedule = incumbent.schedule_of(windows, wishes)
            if schedule is None:
                refused += 1
                continue
            verdict = yardopt.check(instance, plan := incumbent.plan_of(schedule))
            assert verdict.valid, verdict.violations
            assert schedule.waiting == pytest.approx(verdict.objective, rel=1e-5)
            moved += bool(plan.moves)
    assert moved > refused


def test_windows_that_overfill_a_block_are_refused():
    # V1 stays until hour 4, so V2 must not bring its containers before then.
    incumbent = incumbent_of(appointments([(30, "A", 4), (30, "A", 8)], capacity=30))
    assert incumbent.schedule_of([(0, 4), (4, 8)], [0, 0, 0]) is not None
    assert incumbent.schedule_of([(0, 4), (3, 8)], [0, 0, 0]) is None
