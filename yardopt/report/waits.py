"""A checker's findings on queues and cranes, in words. Without such findings there is nothing to say."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from yardopt.report.wording import about, counted, wait

Findings = Mapping[str, Any]
Waits = Mapping[str, float]

IN_TRUCK_HOURS = ("truck_hours_with_service", "waiting_today", "waiting_saved")


def stations(findings: Findings) -> list[tuple[str, Waits]]:
    """The gate, the whole yard, and each block."""
    if "gate_wait" not in findings:
        return []
    blocks = [(f"block {name}", waits) for name, waits in findings["block_waits"].items()]
    return [("gate", findings["gate_wait"]), ("yard", findings["yard_wait"]), *blocks]


def station_table(findings: Findings) -> tuple[list[str], list[list[Any]]]:
    """Column names, and a row of plain values for each station. The yard is the sum of the blocks."""
    figures = ["trucks", "truck_hours", "mean_minutes", "longest_minutes"]
    cranes = findings["final_cranes"].values()
    rows = [
        [name, *(waits[figure] for figure in figures), count]
        for (name, waits), count in zip(stations(findings), [None, sum(cranes), *cranes], strict=True)
    ]
    return ["station", *figures, "final_cranes"], rows


def saving_in_words(findings: Findings) -> str | None:
    if missing := findings.get("vessels_without_window_today"):
        return f"The saving is unknown: today's window is missing for {counted(missing, 'vessel')}."
    if "waiting_today" not in findings:
        return None
    today = f"today's windows with no crane moved ({_truck_hours(findings['waiting_today'])})"
    if not (change := _change(findings)):
        return f"That is the same as under {today}."
    return f"That is {change} than under {today}."


def saving_caveat(findings: Findings) -> str | None:
    if not (unserved := findings.get("blocks_without_crane_today")):
        return None
    return (
        f"Today's figure overstates the saving if cranes do move today: it leaves "
        f"{counted(unserved, 'block')} with work but no crane until the horizon ends."
    )


def queue_facts(findings: Findings, most_blocks: int | None = None) -> Iterator[tuple[str, str]]:
    """Labels and lines. Beyond `most_blocks`, only the blocks with the longest waits get a line."""
    if not (listed := stations(findings)):
        return
    yield "with service", _truck_hours(findings["truck_hours_with_service"])
    if "waiting_today" in findings:
        yield "waiting today", f"{_truck_hours(findings['waiting_today'])}, with no crane moved"
        yield "against today", _change(findings) or "the same"
        if caveat := saving_caveat(findings):
            yield "note", caveat
    elif unknown := saving_in_words(findings):
        yield "against today", unknown
    blocks, chosen, rest = listed[2:], listed, []
    if most_blocks is not None and len(blocks) > most_blocks:
        blocks.sort(key=lambda block: -block[1]["longest_minutes"])
        chosen, rest = listed[:2] + blocks[:most_blocks], blocks[most_blocks:]
    width = max(len(name) for name, _ in chosen)
    for name, waits in chosen:
        spell = f"mean {wait(waits['mean_minutes'])}, longest {wait(waits['longest_minutes'])}"
        yield "wait", f"{name:<{width}}  {spell if waits['trucks'] else 'no trucks'}"
    if rest:
        longest = wait(rest[0][1]["longest_minutes"])
        yield "wait", f"{counted(len(rest), 'other block')}: at most {longest}; `yardopt check` lists all"
    if overflow := _overflow(findings):
        yield "overflow", overflow
    yield "crane moves", f"{findings['crane_moves']:,}"
    for line in _final_cranes(findings["final_cranes"], None if most_blocks is None else 12):
        yield "cranes end", line


def queue_figures(findings: Findings) -> list[tuple[str, str]]:
    """Names and values for the head of a report."""
    if not stations(findings):
        return []
    figures = [("With service", _truck_hours(findings["truck_hours_with_service"]))]
    if overflow := _overflow(findings):
        figures.append(("Overflow", overflow))
    return [*figures, ("Crane moves", f"{findings['crane_moves']:,}")]


def _truck_hours(hours: float) -> str:
    return f"{about(hours)} truck-hour" + "s" * (about(hours) != "1")


def _change(findings: Findings) -> str | None:
    """Such as "12 truck-hours (30%) less". The share is rounded down, so that 100% means no waiting."""
    saved, today = findings["waiting_saved"], findings["waiting_today"]
    if about(abs(saved)) == "0":
        return None
    share = math.floor(round(1000 * abs(saved) / today, 9)) / 10 if about(today) != "0" else 0
    percent = f" ({about(share)}%)" if share else ""
    return f"{_truck_hours(abs(saved))}{percent} {'less' if saved > 0 else 'more'}"


def _overflow(findings: Findings) -> str | None:
    by_shift = findings["overflow_hours"]
    if not (behind := sum(hours > 0 for hours in by_shift)):
        return None
    return f"up to {about(max(by_shift))} h of work, after {behind:,} of {counted(len(by_shift), 'shift')}"


def _final_cranes(cranes: Mapping[str, int], most_names: int | None) -> Iterator[str]:
    by_count = defaultdict(list)
    for name, count in cranes.items():
        by_count[count].append(name)
    for count, names in sorted(by_count.items(), reverse=True):
        is_long = most_names is not None and len(names) > most_names
        places = counted(len(names), "block") if is_long else ", ".join(names)
        yield f"{count or 'none'}{' each' * (count > 0 and len(names) > 1)} in {places}"
