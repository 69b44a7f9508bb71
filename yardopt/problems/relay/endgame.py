"""Raises the bound on the makespan by planning a block's last tasks exactly.

Blocks share nothing but the inbound containers, and leaving tasks out makes no crane later. So the best end
of any block's last transfers and outbound tasks, taken alone, bounds the makespan.
"""

import math
from collections.abc import Callable

import numpy as np

from yardopt.core.run import Run
from yardopt.core.workers import in_parallel
from yardopt.problems.relay.bounds import bound_besides_makespan, least_makespan
from yardopt.problems.relay.incumbent import Incumbent
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.models.cp import CP
from yardopt.problems.relay.search.method import chains, opening

_TASK_COUNTS = (5, 8, 12, 18, 27, 40)
_TRIES_PER_PAIR = 100
# Of the time that is left, the most that one block may take.
_SHARE = 0.15


def raise_bound(incumbent: Incumbent, stop_when: Callable[[], bool]) -> None:
    yard, instance = incumbent.yard, incumbent.instance
    floor, rest, whole = least_makespan(yard), bound_besides_makespan(yard), set()
    for count in _TASK_COUNTS if yard.makespan_cost else ():
        best, ends = incumbent.best, np.zeros(len(instance.blocks), np.int64)
        assert best is not None
        # A block that the best plan ends by the floor, inbound aside, cannot raise it.
        np.maximum.at(ends, yard.block[yard.first_drop :], best.end[yard.first_drop :])
        for block in np.argsort(-ends, kind="stable").tolist():
            if incumbent.settled() or stop_when():
                return
            if ends[block] > floor and block not in whole:
                ending = _last_tasks(instance, block, count)
                floor = max(floor, _least_end(incumbent, ending, floor, stop_when))
                incumbent.prove(yard.makespan_cost * floor + rest)
                if ending.job_count < count:
                    whole.add(block)


def _last_tasks(instance: RelayInstance, index: int, count: int) -> RelayInstance:
    """An instance whose objective is the end of those tasks."""
    block = instance.blocks[index]
    tables = {name: getattr(instance, name) for name in ("transfers", "outbound")}
    own = [(name, task) for name, tasks in tables.items() for task in tasks if task.block == block.id]
    latest = sorted(own, key=lambda pair: pair[1].ready)[-count:]
    kept = {name: [task for table, task in latest if table == name] for name in tables}
    return instance.replace(
        blocks=[block], inbound=(), horizon=1, weights={"waiting": 0, "spread": 0}, **kept
    )


def _least_end(main: Incumbent, ending: RelayInstance, floor: int, stop_when: Callable[[], bool]) -> int:
    """In the main instance's ticks. Gives up once a plan shows that the answer is at most `floor`."""
    seconds = max(1e-3, _SHARE * main.run.remaining)
    run, tick = Run(main.run.options.replace(threads=1, time_limit=seconds)), main.ticks.tick
    own = opening(ending, run)

    def is_over() -> bool:
        return own.settled() or own.cost * own.cost_unit <= floor * tick or main.settled() or stop_when()

    in_parallel(chains(own, _TRIES_PER_PAIR * ending.job_count**2), is_over)
    CP.improve(own, is_over)
    return math.floor(own.bound * own.cost_unit / tick)
