"""Random blocks and trucks, with the paper's times and prices."""

import math
from typing import Annotated, Any

from pydantic import Field

from yardopt.core.errors import InputError
from yardopt.core.limits import MAX_CONTAINERS, MAX_JOBS, MAX_TIME
from yardopt.core.plurals import counted
from yardopt.core.records import NUMERIC, Bay, Document, Time
from yardopt.problems.draws import Draws, Seed
from yardopt.problems.pickup.instance import PickupInstance, Stacks, Tiers
from yardopt.problems.rail import CraneCount

_TIMES = {"travel_time": 3, "safety_bays": 1, "relocation_time": 120, "retrieval_time": 120}
_PRICES = {"relocation_cost": 20, "travel_cost": 1, "delay_cost": 0.005}
_FILL = 0.4

Trucks = Annotated[int, Field(ge=1, le=MAX_JOBS), NUMERIC]


class PickupRecipe(Document):
    """The paper publishes no stacks; containers are piled at random, equally many in each bay."""

    trucks: Trucks = Field(260, description="Number of trucks")
    bays: Bay = Field(100, description="Number of bays")
    cranes: CraneCount = Field(2, description="Number of cranes")
    stacks: Stacks = Field(6, description="Stacks in a bay")
    tiers: Tiers = Field(5, description="The height limit")
    containers: Annotated[int, Field(ge=1, le=MAX_CONTAINERS), NUMERIC] | None = Field(
        None, description="Containers in the block; if left out, 40% of its slots, and at least the trucks"
    )
    group_size: Trucks = Field(18, description="Trucks in an appointment group")
    mean_gap: Time = Field(180, description="Mean seconds between arrivals")
    free_stay: Time = Field(1800, description="Seconds before a truck's delay counts")
    max_stay: Time | None = Field(3600, description="Most seconds that a truck may stay; 0 for no limit")
    seed: Seed = Field(0, description="Random seed")


def generate(recipe: PickupRecipe) -> PickupInstance:
    draws, arrival = Draws(recipe.seed), 0.0
    containers, trucks = _piled(recipe, draws), []
    for place, row in enumerate(draws.distinct(recipe.trucks, len(containers))):
        arrival -= recipe.mean_gap * math.log(1 - draws.share())
        group = 1 + place // recipe.group_size
        trucks.append({"container": containers[row]["id"], "arrival": round(arrival), "group": group})
    if arrival > MAX_TIME:
        raise InputError(
            f"mean_gap is {recipe.mean_gap:g}, so the last of {counted(recipe.trucks, 'truck')} would come "
            f"after {MAX_TIME:,.0f} s, the limit on a time"
        )
    return PickupInstance(
        name=f"pickup-{recipe.trucks}-{recipe.bays}-{recipe.cranes}-seed{recipe.seed}",
        bays=recipe.bays,
        stacks=recipe.stacks,
        tiers=recipe.tiers,
        free_stay=recipe.free_stay,
        max_stay=recipe.max_stay or None,
        cranes=[
            {"id": f"YC{k + 1}", "start_bay": 1 + k * recipe.bays // recipe.cranes}
            for k in range(recipe.cranes)
        ],
        containers=containers,
        trucks=trucks,
        **_TIMES,
        **_PRICES,
    )


def _piled(recipe: PickupRecipe, draws: Draws) -> list[dict[str, Any]]:
    total, rows = _container_count(recipe), list[dict[str, Any]]()
    for bay in range(1, recipe.bays + 1):
        heights, open_stacks = [0] * recipe.stacks, list(range(recipe.stacks))
        while len(rows) < total * bay // recipe.bays:
            stack = open_stacks[draws.between(0, len(open_stacks) - 1)]
            heights[stack] += 1
            rows.append({"id": f"c{len(rows) + 1}", "bay": bay, "stack": stack + 1, "tier": heights[stack]})
            if heights[stack] == recipe.tiers:
                open_stacks.remove(stack)
    return rows


def _container_count(recipe: PickupRecipe) -> int:
    # Up to here any container can be dug out first.
    room = recipe.bays * ((recipe.stacks - 1) * recipe.tiers + 1)
    usual = min(room, MAX_CONTAINERS, round(_FILL * recipe.bays * recipe.stacks * recipe.tiers))
    total = recipe.containers or max(usual, recipe.trucks)
    if total < recipe.trucks:
        raise InputError(f"containers is {total:,}, but each of the {recipe.trucks:,} trucks needs one")
    if total > room:
        raise InputError(
            f"{total:,} containers leave no room to dig in {counted(recipe.bays, 'bay')} of "
            f"{counted(recipe.stacks, 'stack')} and {counted(recipe.tiers, 'tier')}, which "
            f"{'takes' if recipe.bays == 1 else 'take'} {room:,}; ask for more bays, stacks or tiers"
        )
    return total
