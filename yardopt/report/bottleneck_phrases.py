"""For each problem and cause: what the bottleneck is, the figures behind that, and what follows from it.

A field is one of the checker's figures. Its format is `time`, `wait` (of minutes), `share`, or a noun to
count. `bottlenecks.py` adds the fields `station`, `next_blocks` and `sooner`.
"""

Phrases = tuple[str | None, str, str]

_TRUCKS: Phrases = (
    "the trucks",
    "the fleet of {trucks:,} is busy {busy:share} of the time",
    "More trucks or shorter trips would help most.",
)
_ALONE = "No further crane can share that work."
_UNTIL_LAST_LIFT = "{time:time} of the {last_lift:time} until the last lift ends"

_UNLOADING: dict[str, Phrases] = {
    "trucks": _TRUCKS,
    "crane": (
        "quay crane {crane}",
        "it is busy {busy:share} of the time, with {tasks:task} and {travel:time} of travel",
        "Faster lifts would help, or another crane if there is room for it.",
    ),
    "bay": ("bay {bay}", f"its lifts take {_UNTIL_LAST_LIFT}", _ALONE),
    "bays": (
        "the work in bays {first_bay} to {last_bay}",
        f"it takes {_UNTIL_LAST_LIFT}",
        "These bays are too close together for two cranes at once.",
    ),
    "chain": ("the order of lifts", f"those that lead up to task {{task}} take {_UNTIL_LAST_LIFT}", _ALONE),
    "trip": (
        "the last trip",
        "the truck with task {task} is away for {time:time} of the plan's {length:time}",
        "More trucks would not shorten it.",
    ),
    "ready": (
        "a late crane",
        "quay crane {crane} is not ready for {time:time} of the plan's {length:time}",
        "",
    ),
    "neighbour": (
        "the room on the rail",
        "quay crane {crane}, which ends last, waits {time:time} of the plan's {length:time} for a neighbour",
        "",
    ),
    "precedence": (
        "the order of lifts",
        "quay crane {crane}, which ends last, waits {time:time} of the plan's {length:time} for other tasks",
        "They must come first, or may not run at the same time.",
    ),
    "idle": (
        "idle time in the plan",
        "quay crane {crane}, which ends last, stands for {time:time} of the plan's {length:time}",
        "No machine is short for long, so look for a tighter plan first.",
    ),
}

_BUSY_WITH = "it is busy {busy:share} of the time, with {containers:container}"
_LOADING: dict[str, Phrases] = {
    "trucks": _TRUCKS,
    "yard": ("yard crane {crane}", _BUSY_WITH, "Faster cycles or another yard crane would help most."),
    "quay": ("quay crane {crane}", _BUSY_WITH, "Faster cycles or another quay crane would help most."),
    "ready": ("a late crane", "{kind} {crane} is not ready for {time:time} of the plan's {length:time}", ""),
    "trip": (
        "the length of a trip",
        "that of container {container} takes {time:time} of the plan's {length:time}",
        "More machines would not shorten it.",
    ),
    "handovers": (
        "the waiting between the stages",
        "no stage needs more than {time:time} of the plan's {length:time}",
        "",
    ),
}

_OVERRUN = "The work ends {overrun:time} later than the tasks' ready times allow."
_RELAY: dict[str, Phrases] = {
    "arrivals": (
        "the last task's ready time",
        "task {task} cannot start until {ready:time}",
        "No plan can end {sooner}.",
    ),
    "queue": (
        "the landside crane of block {block}",
        "it is busy {busy:share} of the time, and its trucks wait {time:time} in all",
        "Over all blocks they wait {total:time}.",
    ),
    "landside": ("the landside crane of block {block}", "it is busy {busy:share} of the time", _OVERRUN),
    "seaside": ("the seaside crane of block {block}", "it is busy {busy:share} of the time", _OVERRUN),
    "rush": (
        "a late rush in block {block}",
        "the tasks that are ready from {since:time} on keep its {side} crane at work until the end",
        _OVERRUN,
    ),
    "zone": (
        "the transfer zone of block {block}",
        "its cranes wait for each other in the last {time:time}",
        "In that time the landside crane is busy {landside:share}, and the seaside crane {seaside:share}.",
    ),
    "idle": (
        "idle time in the plan",
        "in block {block}, which ends last, moves wait {time:time} longer than any rule asks",
        "Look for a tighter plan first.",
    ),
}

_CARRIES = "it has {share:share} of the waiting, at {mean_minutes:wait} a truck"
_APPOINTMENTS: dict[str, Phrases] = {
    "gate": ("the gate", f"with {{lanes:lane}} {_CARRIES}", "Another lane would help most."),
    "block": ("block {block}", _CARRIES, "{next_blocks}"),
    "no_crane": (
        "block {block}",
        f"{_CARRIES}, and {{without_crane:share}} of that while no crane is there",
        "{next_blocks}",
    ),
    "light": (
        None,
        "trucks wait only {mean_minutes:wait} on average",
        "The largest part of that, {share:share}, is at {station}.",
    ),
    "none": (None, "no truck waits", ""),
}

_ENDING = "The work ends {overrun:time} after the last truck arrives."
_DELAY = "delay is {share:share} of the cost"
_PICKUP: dict[str, Phrases] = {
    "relocations": (
        "the relocations",
        "they are {share:share} of the cost, and bay {bay} has the most, {in_bay:,} of {relocations:,}",
        _ENDING,
    ),
    "travel": (
        "the cranes' travel",
        "it is {share:share} of the cost, and crane {crane} drives the most, {by_crane:,} of {bays:bay}",
        _ENDING,
    ),
    "crane": (
        "the queue for crane {crane}",
        f"{_DELAY}, and the crane is busy {{busy:share}} of the time",
        f"Relocations are {{relocating:share}} of its work, and {_ENDING[0].lower()}{_ENDING[1:]}",
    ),
    "rush": (
        "the bunching of arrivals",
        f"{_DELAY}, though crane {{crane}}, which has most of it, is busy only {{busy:share}} of the time",
        _ENDING,
    ),
    "service": (
        "the time to dig and load",
        f"{_DELAY}, and {{time:time}} of its {{total:time}} would remain without any queue",
        _ENDING,
    ),
    "ready": (
        "a late crane",
        f"{_DELAY}, and trucks wait {{time:time}} for crane {{crane}} to be ready",
        _ENDING,
    ),
    "neighbour": (
        "the room on the rail",
        f"{_DELAY}, and crane {{crane}} waits {{time:time}} for a neighbour",
        _ENDING,
    ),
    "idle": (
        "idle time in the plan",
        f"{_DELAY}, and crane {{crane}} stands for {{time:time}} while its next truck is there",
        _ENDING,
    ),
    "none": (None, "the plan costs nothing", _ENDING),
}

PHRASES = {
    "unloading": _UNLOADING,
    "loading": _LOADING,
    "relay": _RELAY,
    "appointments": _APPOINTMENTS,
    "pickup": _PICKUP,
}
