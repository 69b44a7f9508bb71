"""Plans for the samples: written by hand, or valid at any size without a solver."""

from collections import defaultdict

from yardopt import RelayPlan


def planned(instance, inbound=(), transfers=(), outbound=()):
    """In the order of the tasks: inbound are (block, bay, start), transfers both starts, outbound a start."""

    def rows(tasks, fields, entries):
        pairs = zip(tasks, entries, strict=True)
        return [{"id": task.id, **dict(zip(fields, entry, strict=True))} for task, entry in pairs]

    return RelayPlan(
        inbound=rows(instance.inbound, ["block", "bay", "start"], inbound),
        transfers=rows(instance.transfers, ["landside_start", "seaside_start"], transfers),
        outbound=rows(instance.outbound, ["start"], [[start] for start in outbound]),
    )


def one_at_a_time(instance):
    """Each block does its tasks in turn, with time to cross it between moves. Inbound go round the bays."""
    turn = 2 * (instance.handling_time + instance.setup_time + instance.travel_time * instance.bays)
    turn += instance.clearance
    free = defaultdict(float)

    def start(block, ready):
        free[block] = max(free[block], ready) + turn
        return free[block] - turn

    slots = (
        (block.id, bay + 1)
        for tier in range(instance.bay_capacity)
        for bay in range(instance.landside_bays)
        for block in instance.blocks
        if block.inventory[bay] <= tier
    )
    return planned(
        instance,
        [
            (block, bay, start(block, task.arrival))
            for task, (block, bay) in zip(instance.inbound, slots, strict=False)
        ],
        [(start(task.block, task.ready), start(task.block, 0)) for task in instance.transfers],
        [start(task.block, task.ready) for task in instance.outbound],
    )
