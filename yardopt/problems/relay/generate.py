"""Random shifts with the paper's yard and crane times."""

import logging
from typing import Annotated, Any

from pydantic import Field

from yardopt.core.errors import InputError
from yardopt.core.limits import MAX_BLOCKS, MAX_JOBS
from yardopt.core.plurals import counted
from yardopt.core.records import NUMERIC, Document, Duration, Time
from yardopt.problems.draws import Draws, Seed
from yardopt.problems.relay.instance import RelayInstance, Weight

_YARD = {"bays": 50, "landside_bays": 24, "transfer_bays": 4, "bay_capacity": 24}
_CRANES = {"handling_time": 0.5, "setup_time": 0.08, "travel_time": 0.028}
_LANDSIDE, _SEASIDE, _INVENTORY = (1, 24), (29, 50), (4, 20)
# The paper's tasks in 8 blocks.
_MIX = {"inbound": 143, "transfers": 158, "outbound": 152}

Count = Annotated[int, Field(ge=0, le=MAX_JOBS), NUMERIC]


class RelayRecipe(Document):
    """The paper publishes no inventories or ready times; those are drawn evenly at random."""

    blocks: Annotated[int, Field(ge=1, le=MAX_BLOCKS), NUMERIC] = Field(8, description="Number of blocks")
    tasks: Annotated[int, Field(ge=1, le=MAX_JOBS), NUMERIC] | None = Field(
        None, description="Tasks in the paper's mix; 453 for 8 blocks if left out"
    )
    inbound: Count | None = Field(None, description="Inbound tasks, in place of their share")
    transfers: Count | None = Field(None, description="Transfers, in place of their share")
    outbound: Count | None = Field(None, description="Outbound tasks, in place of their share")
    horizon: Duration = Field(480, description="Minutes over which the tasks become ready")
    clearance: Time = Field(0, description="Minutes between the two cranes' stays in the transfer zone")
    makespan_weight: Weight = Field(1, description="Weight of the makespan")
    waiting_weight: Weight = Field(1, description="Weight of the trucks' waiting")
    spread_weight: Weight = Field(1, description="Weight of the spread of stock")
    seed: Seed = Field(0, description="Random seed")


def generate(recipe: RelayRecipe) -> RelayInstance:
    draws, counts = Draws(recipe.seed), _counts(recipe)

    def tasks(table: str, time: str, **places: tuple[int, int]) -> list[dict[str, Any]]:
        times = sorted(round(draws.share() * recipe.horizon, 1) for _ in range(counts[table]))
        rows: list[dict[str, Any]] = [{"id": f"{table[0]}{n}", time: at} for n, at in enumerate(times, 1)]
        for row in rows if places else ():
            row["block"] = f"B{draws.between(1, recipe.blocks)}"
            row |= {name: draws.between(*bays) for name, bays in places.items()}
        return rows

    instance = RelayInstance(
        name=f"relay-{recipe.blocks}x{sum(counts.values())}-seed{recipe.seed}",
        time_unit="min",
        horizon=recipe.horizon,
        clearance=recipe.clearance,
        weights={part: getattr(recipe, f"{part}_weight") for part in ("makespan", "waiting", "spread")},
        blocks=[
            {"id": f"B{b}", "inventory": [draws.between(*_INVENTORY) for _ in range(_LANDSIDE[1])]}
            for b in range(1, recipe.blocks + 1)
        ],
        inbound=tasks("inbound", "arrival"),
        transfers=tasks("transfers", "ready", from_bay=_LANDSIDE, to_bay=_SEASIDE),
        outbound=tasks("outbound", "ready", bay=_SEASIDE),
        **_YARD,
        **_CRANES,
    )
    if counts["inbound"] > instance.room:
        logging.getLogger("yardopt").warning(
            "this instance has no plan: %s, but room for %s; ask for more blocks",
            counted(counts["inbound"], "inbound container"),
            f"{instance.room:,}",
        )
    return instance


def _counts(recipe: RelayRecipe) -> dict[str, int]:
    given = {table: count for table in _MIX if (count := getattr(recipe, table)) is not None}
    if recipe.tasks is None:
        return _shared(min(MAX_JOBS, sum(_MIX.values()) * recipe.blocks // 8), list(_MIX)) | given
    rest, others = recipe.tasks - sum(given.values()), [table for table in _MIX if table not in given]
    if rest < 0 or (rest and not others):
        raise InputError(
            f"tasks is {recipe.tasks}, but the kinds add up to {sum(given.values())}; leave it out"
        )
    return (_shared(rest, others) if others else {}) | given


def _shared(total: int, tables: list[str]) -> dict[str, int]:
    """In the paper's mix. The largest share takes up the rounding."""
    whole = sum(_MIX[table] for table in tables)
    shares = {table: round(total * _MIX[table] / whole) for table in tables}
    shares[max(tables, key=_MIX.__getitem__)] += total - sum(shares.values())
    return shares
