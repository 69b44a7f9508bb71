"""Numbers, times and names as people read them."""

import math

from yardopt.core.limits import TOLERANCE
from yardopt.core.plurals import counted as counted
from yardopt.core.problem import DURATION, MOMENT, Problem
from yardopt.core.records import SECONDS_IN


def number(value: float) -> str:
    if 0 < abs(value) < 1:
        return f"{value:.4g}"
    return f"{value:,.3f}".rstrip("0").rstrip(".")


def about(value: float, digits: int = 4) -> str:
    """To so many significant digits, but with all the whole ones. What the checker allows for reads 0."""
    if abs(value) < TOLERANCE:
        return "0"
    text = f"{value:,.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def wait(minutes: float) -> str:
    """Such as "0.4 s", "12 s", "3.5 min" or "2 h 5 min". Queues are estimates, so it claims no more."""
    if minutes < 59.5 / 60:
        return f"{about(round(60 * minutes, 2), 2)} s"
    return f"{about(minutes, 2)} min" if minutes < 59.5 else duration(round(minutes), "min")


def score(value: float) -> str:
    """An objective or a bound, with the six digits that show a gap of 0.01% at any size."""
    return f"{value:.6g}" if abs(value) < 100 else number(value)


def unit_of(part_unit: str, value: float, time_unit: str) -> str:
    """What follows the value of one of the objective's parts, such as "min" or "containers"."""
    return time_unit if part_unit in (MOMENT, DURATION) else part_unit + "s" * (value != 1)


def objective_unit(problem: Problem) -> str | None:
    """Such as "truck-hour", where the objective is the sum of parts that all count the same thing."""
    units = set(problem.part_units.values())
    return units.pop() if len(units) == 1 and not units & {MOMENT, DURATION} else None


def parts_need_units(problem: Problem) -> bool:
    """Unless all of them are in the instance's time unit, and of one kind."""
    return problem.mixes_units or objective_unit(problem) is not None


def part_in_words(part_unit: str, value: float, time_unit: str) -> str:
    if part_unit in (MOMENT, DURATION):
        return duration(value, time_unit)
    return f"{about(value)} {unit_of(part_unit, value, time_unit)}"


def percent_rounded_up(share: float) -> str:
    """Rounded up, so that a promise of "no more than" stays true and an open gap never reads 0%."""
    hundredths = max(math.ceil(round(share * 10_000, 6)), share > 0)
    return f"{hundredths / 100:g}%"


def duration(time: float, unit: str) -> str:
    """Such as "5 h 2 min 10 s"."""
    seconds = time * SECONDS_IN[unit]
    if seconds < 60:
        return f"{number(seconds)} s"
    hours, minutes, rest = _hours_minutes_seconds(seconds)
    if hours and rest and not minutes:  # "8 h 48 s" is easily read as 8:48
        return f"{hours:,} h 0 min {rest} s"
    counts = ((hours, "h"), (minutes, "min"), (rest, "s"))
    return " ".join(f"{count:,} {name}" for count, name in counts if count)


def clock_time(time: float, unit: str) -> str:
    """Such as "5:02:10"."""
    return "{}:{:02}:{:02}".format(*_hours_minutes_seconds(time * SECONDS_IN[unit]))


def label(field: str) -> str:
    return field.replace("_", " ").capitalize()


def _hours_minutes_seconds(seconds: float) -> tuple[int, int, int]:
    minutes, rest = divmod(round(seconds), 60)
    return *divmod(minutes, 60), rest
