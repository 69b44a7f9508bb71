"""Random instances with the paper's crane and truck times."""

from itertools import pairwise
from typing import Annotated

from pydantic import Field

from yardopt.core.limits import MAX_JOBS
from yardopt.core.records import NUMERIC, Bay, Document, Fleet, Time
from yardopt.problems.draws import Draws, Seed
from yardopt.problems.rail import CraneCount, SafetyBays
from yardopt.problems.unloading.instance import TruckWeight, UnloadingInstance

CRANE_TIMES = (150, 190)
TRUCK_TIMES = (50, 90)
MOST_DEFAULT_BAYS = 80


class UnloadingRecipe(Document):
    """The paper publishes no bays, travel time or safety margin; those defaults are ours."""

    tasks: Annotated[int, Field(ge=1, le=MAX_JOBS), NUMERIC] = Field(10, description="Number of tasks")
    cranes: CraneCount = Field(2, description="Number of cranes")
    trucks: Fleet | None = Field(None, description="Size of the fleet; no limit if left out")
    bays: Bay | None = Field(
        None, description="Number of bays; three for four tasks, at most 80, if left out"
    )
    travel_time: Time = Field(30, description="Crane seconds per bay")
    safety_bays: SafetyBays = Field(1, description="Empty bays between neighbouring cranes")
    truck_weight: TruckWeight = Field(0.4, description="Weight of the truck's return in the objective")
    one_crane_per_bay: bool = Field(True, description="Keep all tasks of a bay on one crane")
    seed: Seed = Field(0, description="Random seed")


def generate(recipe: UnloadingRecipe) -> UnloadingInstance:
    """Tasks fall evenly at random on the bays, and those of one bay are lifted in a fixed order."""
    between = Draws(recipe.seed).between
    bay_count = recipe.bays or min(max(1, 3 * recipe.tasks // 4), MOST_DEFAULT_BAYS)
    bays = sorted(between(1, bay_count) for _ in range(recipe.tasks))
    tasks = [
        {"id": f"c{n}", "bay": bay, "crane_time": between(*CRANE_TIMES), "truck_time": between(*TRUCK_TIMES)}
        for n, bay in enumerate(bays, 1)
    ]
    stride = max(recipe.safety_bays + 1, bay_count // recipe.cranes)
    return UnloadingInstance(
        name=f"unloading-{recipe.tasks}-{recipe.cranes}-{recipe.trucks or 'any'}-seed{recipe.seed}",
        travel_time=recipe.travel_time,
        safety_bays=recipe.safety_bays,
        trucks=recipe.trucks,
        truck_weight=recipe.truck_weight,
        one_crane_per_bay=recipe.one_crane_per_bay,
        cranes=[{"id": f"QC{k + 1}", "start_bay": 1 + k * stride} for k in range(recipe.cranes)],
        tasks=tasks,
        precedence=[(a["id"], b["id"]) for a, b in pairwise(tasks) if a["bay"] == b["bay"]],
    )
