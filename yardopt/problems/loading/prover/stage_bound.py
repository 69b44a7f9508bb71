"""How soon, at best, a partly planned stage gets through one container, two, and so on."""

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined, subroutine
from yardopt.problems.loading.prover.partial import CLOCK, CLOSED, LAST, PLACED, Partial, is_on_top, may_take
from yardopt.problems.loading.timing import step_to


@subroutine
def bound_stage(part: Partial) -> bool:
    """Fill in the bounds of `part`. False if some container has no crane left."""
    if not _reach_each(part):
        return False
    left = len(part.reach) - part.cranes[PLACED, 0]
    latest = working = 0
    for crane in range(len(part.tied_end)):
        start = _ends_of_crane(part, crane)
        if part.ends[crane, 0] < NEVER:
            _insert(part.spare[1], working, start)
            working += 1
        if part.tied_count[crane]:
            latest = max(latest, part.tied_end[crane])
    _merge_ends(part, part.spare[1, :working])
    if left:
        part.ends[-1, left - 1] = max(part.ends[-1, left - 1], latest)
    _add_placed(part, left)
    return True


@inlined
def _reach_each(part: Partial) -> bool:
    stage, shares, cranes = part.stage, part.shares, part.cranes
    for crane in range(len(part.tied_count)):
        part.tied_count[crane] = 0
    for box in stage.from_the_top:
        part.tied_to[box] = -1
        if part.crane_of[box] >= 0:
            continue
        soonest, takers, taker = NEVER, 0, -1
        for crane in range(len(part.tied_count)):
            if may_take(part, crane, box):
                last, clock = cranes[LAST, crane], cranes[CLOCK, crane]
                if last >= 0 or not stage.is_quay:
                    away = abs(stage.bay[box] - (stage.bay[last] if last >= 0 else stage.start_bay[crane]))
                    clock += max(shares.sure_bay_time * away, shares.sure_swing[box])
                soonest, takers, taker = min(soonest, clock), takers + 1, crane
        if takers == 0:
            return False
        if takers == 1:
            part.tied_to[box] = taker
            part.tied_count[taker] += 1
        if not is_on_top(part, box):
            soonest = part.reach[stage.above[box]] + shares.sure_swing[box]
        part.reach[box] = soonest + stage.own[box]
    for crane in range(len(part.tied_count)):
        if cranes[LAST, crane] >= 0 and not cranes[CLOSED, crane]:
            another_follows = part.tied_count[crane] > 0
            part.reach[cranes[LAST, crane]] = cranes[CLOCK, crane] + another_follows * shares.least_swing
    return True


@inlined
def _ends_of_crane(part: Partial, crane: int) -> int:
    """Its row of `ends`: the least reach of its next container, its second, ..., and then NEVER.

    The first step is exact, and those after it are the least shares of the other containers.
    Returns a time from which its next containers, whichever they are, take at least their shares.
    """
    stage, shares, ends, entry = part.stage, part.shares, part.ends[crane], part.ends[-1]
    clock, last, tied = part.cranes[CLOCK, crane], part.cranes[LAST, crane], part.tied_count[crane]
    count = tied_shares = tied_plain = highest = 0
    lowest, over_shares, over_plain = NEVER, NEVER, NEVER
    for box in shares.by_share:
        if part.crane_of[box] >= 0 or not may_take(part, crane, box):
            continue
        first = NEVER
        if is_on_top(part, box):
            first = step_to(stage, crane, last, box) + stage.own[box] - shares.rebate[box]
        ends[count], entry[count] = shares.share[box], first
        count += 1
        is_tied = part.tied_to[box] >= 0
        over_shares = min(over_shares, first - is_tied * shares.share[box])
        over_plain = min(over_plain, first - is_tied * shares.plain[box])
        if is_tied:
            tied_shares, tied_plain = tied_shares + shares.share[box], tied_plain + shares.plain[box]
            lowest, highest = min(lowest, stage.rank[box]), max(highest, stage.rank[box])
    part.tied_end[crane] = clock
    if tied:
        crossing = shares.crossing[highest] - shares.crossing[lowest]
        part.tied_end[crane] += max(tied_shares + over_shares, tied_plain + over_plain + crossing)
    # Either the first container is among the cheapest so many, or it takes the place of the dearest of them.
    ends[count] = cheapest_later = NEVER
    for turn in range(count - 1, -1, -1):
        first = entry[turn]
        entry[turn] = cheapest_later = min(cheapest_later, first)
        part.profile[turn] = first
    total, over, latest = clock, NEVER, 0
    for turn in range(count):
        share = ends[turn]
        over = min(over, part.profile[turn] - share)
        end = total + min(share + over, entry[turn]) + (turn + 1 < tied) * shares.least_swing
        ends[turn] = latest = max(latest, end, part.tied_end[crane] if turn + 1 == count else 0)
        total += share
    return clock + over


@inlined
def _merge_ends(part: Partial, starts: Ints) -> None:
    """Into the last row of `ends`. A container may count for several cranes there, so also pool them."""
    shares, cranes, taken = part.shares, len(part.tied_end), part.spare[0]
    for crane in range(cranes):
        taken[crane] = 0
    turn = work = sharing = 0
    for box in shares.by_share:
        if part.crane_of[box] >= 0:
            continue
        work += shares.share[box]
        while sharing < len(starts) and (sharing == 0 or starts[sharing] * sharing < work):
            work += starts[sharing]
            sharing += 1
        soonest = 0
        for crane in range(1, cranes):
            if part.ends[crane, taken[crane]] < part.ends[soonest, taken[soonest]]:
                soonest = crane
        part.ends[-1, turn] = max(part.ends[soonest, taken[soonest]], -(-work // sharing))
        taken[soonest] += 1
        turn += 1


@inlined
def _add_placed(part: Partial, left: int) -> None:
    profile, unplaced, placed = part.profile, part.ends[-1], part.cranes[PLACED, 0]
    for turn in range(placed):
        _insert(profile, turn, part.reach[part.placed[turn]])
    for turn in range(len(profile) - 1, -1, -1):
        if left and (placed == 0 or unplaced[left - 1] >= profile[placed - 1]):
            left -= 1
            profile[turn] = unplaced[left]
        else:
            placed -= 1
            profile[turn] = profile[placed]


@inlined
def _insert(ascending: Ints, count: int, value: int) -> None:
    while count and ascending[count - 1] > value:
        ascending[count] = ascending[count - 1]
        count -= 1
    ascending[count] = value
