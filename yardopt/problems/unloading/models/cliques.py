"""The argument by which both exact models see cranes waiting for each other.

Lifts whose places fall while their cranes rise all clash, so they run one at a time, with travel over the
places between them. The longest such clique is a longest path over groups and cranes, and that is linear in
the assignment. Places count from the lowest there is, so that a path with no lift yet is worth 0.
"""

from bisect import bisect_right
from dataclasses import dataclass

from yardopt.problems.unloading.models.facts import Facts

# A clique that skips more cranes is rare, and each one further costs a row for each group and crane.
_CRANES_LOOKED_BACK = 2


@dataclass(frozen=True)
class Step:
    """A group on a crane. Any clique through one of `sources`, pairs of group and crane, can take it in."""

    group: int
    crane: int
    place: int
    sources: list[tuple[int, int]]


def clique_steps(facts: Facts) -> list[Step]:
    """Each step comes after its sources. A lone crane has none, as its workload says more."""
    count, spacing = len(facts.cranes), facts.ticks.quay.spacing
    if count == 1:
        return []
    bays = [facts.group_bay(group) for group in range(len(facts.groups))]
    lowest, steps = bays[0] - spacing * (count - 1), []
    for crane in facts.cranes:
        for group, bay in reversed(list(enumerate(bays))):
            sources = [(group + 1, crane)] if group + 1 < len(bays) else []
            for back in range(1, min(crane, _CRANES_LOOKED_BACK) + 1):
                sources.append((bisect_right(bays, bay - spacing * back), crane - back))
            steps.append(Step(group, crane, bay - spacing * crane - lowest, sources))
    return steps
