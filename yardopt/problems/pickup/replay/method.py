"""The `replay` method: the search, run again whenever a group is revealed."""

import math
from fractions import Fraction
from functools import partial

import numpy as np

from yardopt.core.annealing import Dice
from yardopt.core.errors import InputError
from yardopt.core.grid import common_step
from yardopt.core.limits import MAX_TIME
from yardopt.core.run import Run
from yardopt.core.workers import in_parallel
from yardopt.problems.pickup.bays import Bays
from yardopt.problems.pickup.bounds import simple_bound, simple_relocations
from yardopt.problems.pickup.incumbent import Incumbent, finishing_seconds, name_late_trucks
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.replay.desk import Desk
from yardopt.problems.pickup.schedule import plan_of
from yardopt.problems.pickup.search.chain import Chain
from yardopt.problems.pickup.ticks import Yard, counted, longest_job, priced

_WORK_A_PAIR = 20_000
_PARTS_OF_A_RETRIEVAL, _MOST_TICKS = 10**4, 2**52
# Busier cranes hold trucks back less, since they could not catch up.
_AMPLE_IDLE_SHARE = 0.4


def solve_replay(instance: PickupInstance, run: Run) -> None:
    if run.start is not None:
        raise InputError("replay takes no start plan, since that plan was made knowing every arrival")
    hindsight = Incumbent(instance, run)
    hindsight.prove(simple_bound(hindsight.ticks))
    # Twice, since serving the last groups in a hurry comes after the deadline too.
    run.reserve(2 * finishing_seconds(hindsight.yard, simple_relocations(hindsight.ticks)))
    truth, tick, cost_unit = _counted_blindly(instance, hindsight.bays)
    first_arrival = np.full(truth.group.max() + 1, truth.arrival.max())
    np.minimum.at(first_arrival, truth.group, truth.arrival)
    revealed, desk = first_arrival[truth.group], Desk(truth, hindsight.bays)
    dice = [Dice(run.options.seed, index) for index in range(run.options.threads)]
    patience = min(instance.free_stay, (instance.max_stay or math.inf) / 2) / float(tick)
    for now in np.unique(revealed).tolist():
        desk.advance(now)
        if is_hurried := run.should_stop():
            run.note("The run was cut short, so the last groups were served in order of arrival.")
        jobs = np.flatnonzero(revealed >= now if is_hurried else revealed == now)
        desk.reveal(jobs, truth, revealed[jobs])
        if is_hurried:
            break
        groups_to_come = int(np.count_nonzero(first_arrival > now))
        _improve(desk, dice, run, 1 / (1 + groups_to_come))
        if groups_to_come:
            desk.hold_back(int(patience * min(1, desk.idle_share() / _AMPLE_IDLE_SHARE)))
    plan = desk.attempt
    if plan.late:
        name_late_trucks(instance, run, plan, truth, tick)
    else:
        run.offer(float(plan.cost * cost_unit), partial(plan_of, instance, desk.bays, plan, tick))


def _counted_blindly(instance: PickupInstance, bays: Bays) -> tuple[Yard, Fraction, Fraction]:
    """In a tick and a cost unit that no arrival has a say in."""
    end = MAX_TIME + len(instance.trucks) * longest_job(instance)
    times = [instance.travel_time, instance.relocation_time, instance.retrieval_time, instance.max_stay or 0]
    step = common_step(times)
    tick, parts = (step, _PARTS_OF_A_RETRIEVAL) if step else (Fraction(1), 100 * _PARTS_OF_A_RETRIEVAL)
    while tick > instance.retrieval_time / parts:
        tick /= 10
    while end / tick > _MOST_TICKS:
        tick *= 10
    yard, cost_unit, _ = priced(instance, counted(instance, bays, tick, "safe"), tick, 2 * end)
    return yard, tick, cost_unit


def _improve(desk: Desk, dice: list[Dice], run: Run, share_of_time: float) -> None:
    open_jobs, iterations = len(desk.attempt.order) - len(desk.fixed), run.options.iterations
    if not open_jobs:
        return
    work = min(_WORK_A_PAIR * open_jobs**2, iterations or math.inf)
    # A run that counts iterations must not depend on the clock.
    reserved = 0 if iterations else (1 - share_of_time) * run.remaining
    chains = [Chain(desk, own, int(work), len(desk.fixed)).steps(k / len(dice)) for k, own in enumerate(dice)]
    in_parallel(chains, lambda: run.should_stop() or run.remaining < reserved)
