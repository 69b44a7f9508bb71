"""Machines and their utilisation, in words. `kinds` says what a stage's machine is called."""

from collections.abc import Iterator, Mapping
from statistics import fmean

Utilisation = Mapping[str, Mapping[str, float]]

_LONGEST_LIST = 64


def machine_name(kind: str, name: str) -> str:
    """Such as "Yard crane YC1"."""
    return f"{kind.capitalize()} {name}"


def utilisation_lines(utilisation: Utilisation, kinds: Mapping[str, str]) -> Iterator[str]:
    """A short line for each stage: each machine's share, or their range if that would be long."""
    width = max([12, *(len(kinds[stage]) + 1 for stage in utilisation)])
    for stage, shares in utilisation.items():
        listed = ", ".join(f"{name}: {share:.0%}" for name, share in shares.items())
        yield f"{kinds[stage] + 's':<{width}} {listed if len(listed) <= _LONGEST_LIST else _range(shares)}"


def _range(shares: Mapping[str, float]) -> str:
    working = [share for share in shares.values() if share]
    if not working:
        return "all 0%"
    low, high = f"{min(working):.0%}", f"{max(working):.0%}"
    spread = low if low == high else f"{low} to {high}, mean {fmean(working):.0%}"
    return f"{len(working):,} at work: {spread}" + "; the rest idle" * (len(working) < len(shares))
