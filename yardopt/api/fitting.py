"""Fitting an arrival curve to a gate's records."""

import logging
from collections import defaultdict
from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field

from yardopt.core.errors import InputError, listed, naming, shown
from yardopt.core.files import PathLike
from yardopt.core.records import Number, Whole
from yardopt.formats.gate_records import GateRecords, Outside, RecordOptions, read_gate_records
from yardopt.formats.tables.numbers import DecimalMark
from yardopt.formats.tables.stamps import DateOrder
from yardopt.formats.tables.table import require_table_source
from yardopt.problems.appointments.arrival_curve import NARROWEST, WIDEST, arrival_curve, best_bandwidth

if TYPE_CHECKING:
    import pandas as pd

DEFAULT_POINTS = 21
# With fewer, a curve is often 0.15 or more from the truth.
_FEW_RECORDS = 30


class _FitOptions(RecordOptions):
    points: Annotated[Whole, Field(ge=2, le=10_001)]
    bandwidth: Annotated[Number, Field(ge=NARROWEST, le=WIDEST)] | None
    by_vessel: bool


@dataclass(frozen=True)
class ArrivalFit:
    """The curve of all vessels, and those of single ones if they were asked for.

    `records` were used. `early` and `late` lay outside their window, whether used or not.
    """

    arrival_cdf: tuple[float, ...]
    by_vessel: dict[str, tuple[float, ...]]
    bandwidth: float
    records: int
    vessels: int
    early: int
    late: int

    def to_dict(self) -> dict[str, Any]:
        """The curves, under the names that an `appointments` instance has for them."""
        own = [{"id": vessel, "arrival_cdf": list(curve)} for vessel, curve in self.by_vessel.items()]
        return {"arrival_cdf": list(self.arrival_cdf)} | ({"vessels": own} if own else {})


def fit_arrivals(
    history: "PathLike | pd.DataFrame",
    *,
    points: int = DEFAULT_POINTS,
    bandwidth: float | None = None,
    by_vessel: bool = False,
    outside: Outside | None = None,
    date_order: DateOrder | None = None,
    decimal: DecimalMark | None = None,
    timezone: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> ArrivalFit:
    """Estimate `arrival_cdf` from the path of a CSV or XLSX file, or from a DataFrame.

    It has a row for each truck: `vessel`, `window_open`, `window_close` and `arrival_time`. `columns` maps
    those names to other headers. `bandwidth` is a share of the window, and is cross-validated if left out.
    Records outside their window are dropped, unless they are the majority, or `outside` says otherwise.
    What was left out is reported as a warning on the `yardopt` logger.
    """
    require_table_source(history)
    options = _FitOptions(
        points=points,
        bandwidth=bandwidth,
        by_vessel=by_vessel,
        outside=outside,
        date_order=date_order,
        decimal=decimal,
        timezone=timezone,
        sheet=sheet,
        encoding=encoding,
        columns={} if columns is None else columns,
    )
    with nullcontext() if hasattr(history, "itertuples") else naming(history):
        records = read_gate_records(history, options)
        if (count := len(records.positions)) < 2:
            raise InputError("a curve needs at least 2 records within their windows, but there is only 1")
    if count < _FEW_RECORDS:
        logging.getLogger("yardopt").warning("A curve from only %d records is rough.", count)
    width = options.bandwidth or best_bandwidth(records.positions)
    return ArrivalFit(
        arrival_cdf=arrival_curve(records.positions, width, options.points),
        by_vessel=_own_curves(records, options) if options.by_vessel else {},
        bandwidth=width,
        records=count,
        vessels=len(set(records.vessels)),
        early=records.early,
        late=records.late,
    )


def _own_curves(records: GateRecords, options: _FitOptions) -> dict[str, tuple[float, ...]]:
    rows = defaultdict(list)
    for row, vessel in enumerate(records.vessels):
        rows[vessel].append(row)
    if few := [vessel for vessel, own in rows.items() if len(own) < _FEW_RECORDS]:
        logging.getLogger("yardopt").warning(
            "Vessels with fewer than %d records get no curve of their own: %s.",
            _FEW_RECORDS,
            listed(map(shown, few)),
        )
    samples = {vessel: records.positions[own] for vessel, own in rows.items() if len(own) >= _FEW_RECORDS}
    return {
        vessel: arrival_curve(positions, options.bandwidth or best_bandwidth(positions), options.points)
        for vessel, positions in samples.items()
    }
