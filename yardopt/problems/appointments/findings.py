"""What the checker reports of a valid plan besides its objective. docs/appointments.md lists the fields."""

from typing import Any

import numpy as np

from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.operations import Shift, arrivals, todays_windows
from yardopt.problems.appointments.queues import Queues, run_queues

_MOST_TRUCKS_FOLLOWED = 100_000


def findings_of(instance: AppointmentsInstance, queues: Queues, worked: list[Shift]) -> dict[str, Any]:
    names = [block.id for block in instance.blocks]
    gate, *blocks = (_waits(queues, station) for station in range(len(names) + 1))
    findings = {
        "truck_hours_with_service": rounded(queues.staying.sum() * queues.interval_hours),
        "gate_wait": gate,
        "block_waits": dict(zip(names, blocks, strict=True)),
        "overflow_hours": [round(float(shift.overflow.sum()), 6) for shift in worked],
        "final_cranes": dict(zip(names, worked[-1].cranes.tolist(), strict=True)),
    }
    if (today := todays_queues(instance)) is not None:
        findings["waiting_today"] = rounded(today.waiting_hours.sum())
        findings["waiting_saved"] = rounded(today.waiting_hours.sum() - queues.waiting_hours.sum())
    return findings


def todays_queues(instance: AppointmentsInstance) -> Queues | None:
    """Under today's windows, if every vessel has one, with no crane moved."""
    if not instance.has_todays_windows:
        return None
    return run_queues(instance, arrivals(instance, todays_windows(instance)), ())


def rounded(hours: float) -> float:
    """To significant digits, since a quiet terminal's waiting is a tiny number."""
    return float(f"{hours:.11g}")


def _waits(queues: Queues, station: int) -> dict[str, float]:
    """First come, first served: the nth truck waits from when n have come until n have left the queue."""
    came = np.append(0, np.cumsum(queues.entering[:, station]))
    waiting, trucks = np.append(0, queues.waiting[:, station]), float(came[-1])
    mean = longest = 0.0
    if trucks > 1e-9:
        # Whole trucks only: the millionth of one that a leaving crane strands has no wait of its own.
        count = min(max(1, round(trucks)), _MOST_TRUCKS_FOLLOWED)
        turns, moments = (np.arange(count) + 0.5) * trucks / count, np.arange(len(came))
        began = np.interp(turns, np.maximum.accumulate(came - waiting), moments)
        mean = float(waiting.sum()) / trucks
        longest = max(mean, float((began - np.interp(turns, came, moments)).max()))
    minutes = 60 * queues.interval_hours
    return {"mean_minutes": round(mean * minutes, 6), "longest_minutes": round(longest * minutes, 6)}
