"""Random instances with the settings of the paper's Table 2."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import Field

from yardopt.core.errors import InputError
from yardopt.core.limits import MAX_JOBS
from yardopt.core.plurals import counted
from yardopt.core.records import NUMERIC, Bay, Document, Fleet, Time
from yardopt.problems.draws import Draws, Seed
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.rail import CraneCount

# The paper publishes no slot sizes; these step times are fitted to its Table 7.
_YARD_STEPS = {"bay_time": 3.6, "row_time": 2.4, "tier_time": 2.4}
_VESSEL_STEPS = {"bay_time": 6.1, "row_time": 2.4, "tier_time": 2.4, "lift_time": 40}
_YARD_BAYS, _VESSEL_BAYS = 40, 5
# As at the paper's largest size: 80 containers in 125 slots.
_FULLEST_PERCENT = 64


class LoadingRecipe(Document):
    """At the defaults the trucks decide nearly everything. A larger fleet leaves it to the cranes."""

    containers: Annotated[int, Field(ge=1, le=MAX_JOBS), NUMERIC] = Field(
        10, description="Number of containers"
    )
    yard_cranes: CraneCount = Field(2, description="Number of yard cranes")
    quay_cranes: CraneCount = Field(2, description="Number of quay cranes")
    trucks: Fleet = Field(5, description="Size of the fleet")
    truck_time: Time = Field(600, description="Mean seconds of a trip")
    truck_spread: Annotated[float, Field(ge=0, le=1), NUMERIC] = Field(
        0, description="Trips differ from the mean by up to this share of it"
    )
    yard_bays: Bay | None = Field(None, description="40 if left out, or more to stay at most 64% full")
    yard_rows: Bay = Field(10, description="Rows of the yard block")
    yard_tiers: Bay = Field(10, description="Tiers of the yard block")
    vessel_bays: Bay | None = Field(None, description="5 if left out, or more to stay at most 64% full")
    vessel_rows: Bay = Field(5, description="Rows of the vessel")
    vessel_tiers: Bay = Field(5, description="Tiers of the vessel")
    seed: Seed = Field(0, description="Random seed")


def generate(recipe: LoadingRecipe) -> LoadingInstance:
    """As in the paper, slots are drawn evenly at random; those below are taken to hold other cargo."""
    draws, count = Draws(recipe.seed), recipe.containers
    yard = _shape(count, recipe.yard_bays, _YARD_BAYS, recipe.yard_rows, recipe.yard_tiers)
    vessel = _shape(count, recipe.vessel_bays, _VESSEL_BAYS, recipe.vessel_rows, recipe.vessel_tiers)
    slots = zip(_slots("yard", yard, count, draws), _slots("vessel", vessel, count, draws), strict=True)
    containers: list[dict[str, Any]] = [{"id": f"c{n}", **a, **b} for n, (a, b) in enumerate(slots, 1)]
    spread = int(recipe.truck_time * recipe.truck_spread)
    for container in containers:
        container["truck_time"] = recipe.truck_time + draws.between(-spread, spread)
    return LoadingInstance(
        name=f"loading-{count}-{recipe.yard_cranes}-{recipe.trucks}-{recipe.quay_cranes}-seed{recipe.seed}",
        trucks=recipe.trucks,
        yard={"tiers": recipe.yard_tiers, **_YARD_STEPS},
        vessel={"tiers": recipe.vessel_tiers, **_VESSEL_STEPS},
        yard_cranes=_cranes("YC", recipe.yard_cranes, yard[0]),
        quay_cranes=_cranes("QC", recipe.quay_cranes, vessel[0]),
        containers=containers,
    )


def _shape(count: int, bays: int | None, usual_bays: int, rows: int, tiers: int) -> tuple[int, int, int]:
    return bays or max(usual_bays, -(-100 * count // (_FULLEST_PERCENT * rows * tiers))), rows, tiers


def _slots(area: str, shape: tuple[int, int, int], count: int, draws: Draws) -> Iterator[dict[str, int]]:
    bays, rows, tiers = shape
    if count > bays * rows * tiers:
        raise InputError(
            f"{count:,} containers do not fit the {area}: {counted(bays, 'bay')} × {counted(rows, 'row')} × "
            f"{counted(tiers, 'tier')} are {counted(bays * rows * tiers, 'slot')}"
        )
    for slot in draws.distinct(count, bays * rows * tiers):
        stack, tier = divmod(slot, tiers)
        bay, row = divmod(stack, rows)
        yield {f"{area}_bay": bay + 1, f"{area}_row": row + 1, f"{area}_tier": tier + 1}


def _cranes(prefix: str, count: int, bays: int) -> list[dict[str, Any]]:
    return [{"id": f"{prefix}{k + 1}", "start_bay": 1 + k * bays // count} for k in range(count)]
