"""Where the cranes stand when a sweep changes their number. Each fleet holds every smaller one."""

from collections.abc import Iterable, Sequence
from itertools import count

from yardopt.core.errors import InputError
from yardopt.core.limits import MAX_CRANES
from yardopt.problems.appointments.instance import AppointmentsInstance, Block
from yardopt.problems.rail import Crane

ON_RAIL = (
    "The instance's own cranes keep their places. A further one starts at the bay with work that is farthest "
    "from any crane, as soon as the first is ready. Of fewer, those stay that are ready first and stand "
    "farthest apart."
)
IN_BLOCKS = (
    "The instance's own cranes keep their blocks. A further one starts in the block with work that has the "
    "fewest cranes, the busiest first. For fewer, cranes leave in the opposite order."
)


def on_rail(own: Sequence[Crane], worked_bays: Iterable[int], wanted: int) -> list[Crane]:
    _require_fleet(wanted, MAX_CRANES, f"a rail takes 1 to {MAX_CRANES} cranes")
    kept: list[Crane] = []
    for _ in range(min(wanted, len(own))):
        left = [crane for crane in own if crane not in kept]
        kept.append(min(left, key=lambda crane: (crane.ready, -_distance(crane.start_bay, kept))))
    cranes = [crane for crane in own if crane in kept]
    # On a tie the highest bay wins: a crane at the rail's end leaves the others' plans valid.
    bays, ready = sorted(set(worked_bays), reverse=True), min(crane.ready for crane in own)
    taken = {crane.id for crane in own}
    names = (name for number in count(1) if (name := f"extra{number}") not in taken)
    while len(cranes) < wanted:
        farthest = max(bays, key=lambda bay: _distance(bay, cranes))
        cranes.append(Crane(id=next(names), start_bay=farthest, ready=ready))
    return sorted(cranes, key=lambda crane: crane.start_bay)


def in_blocks(instance: AppointmentsInstance, wanted: int) -> list[Block]:
    most, blocks, loads = instance.crane.max_per_block, instance.blocks, instance.containers_by_block
    room = most * len(blocks)
    _require_fleet(wanted, room, f"the blocks take 1 to {room} cranes, as crane.max_per_block is {most}")
    # A place is a block's first crane, its second, and so on. The places that are filled today come first.
    places = sorted(
        (nth >= block.cranes, not loads[block.id], nth, -loads[block.id], row)
        for row, block in enumerate(blocks)
        for nth in range(most)
    )
    cranes = [0] * len(blocks)
    for *_, row in places[:wanted]:
        cranes[row] += 1
    return [block.model_copy(update={"cranes": own}) for block, own in zip(blocks, cranes, strict=True)]


def _distance(bay: int, cranes: Sequence[Crane]) -> int:
    return min((abs(bay - crane.start_bay) for crane in cranes), default=0)


def _require_fleet(wanted: int, most: int, cause: str) -> None:
    if not 1 <= wanted <= most:
        raise InputError(f"{wanted} is not allowed: {cause}")
