"""Machines, their utilisation and the bottleneck, in words. `kinds` says what a stage's machine is called."""

from collections.abc import Iterator, Mapping
from statistics import fmean

Utilisation = Mapping[str, Mapping[str, float]]

_LONGEST_LIST = 64


def machine_name(kind: str, name: str) -> str:
    """Such as "Yard crane YC1"."""
    return f"{kind.capitalize()} {name}"


def bottleneck_in_words(stage: str, utilisation: Utilisation, kinds: Mapping[str, str]) -> str:
    kind, shares = kinds[stage], utilisation[stage]
    busiest = max(shares, key=shares.__getitem__)
    most, mean = f"{shares[busiest]:.0%}", f"{fmean(shares.values()):.0%}"
    if len(shares) == 1:
        return f"{machine_name(kind, busiest)} is the bottleneck: it is busy {most} of the time."
    opening = f"The {kind}s are the bottleneck: they are busy {mean} of the time"
    return f"{opening}." if most == mean else f"{opening} on average, and {kind} {busiest} is busy {most}."


def utilisation_lines(utilisation: Utilisation, kinds: Mapping[str, str]) -> Iterator[str]:
    """A short line for each stage: each machine's share, or their range if that would be long."""
    for stage, shares in utilisation.items():
        listed = ", ".join(f"{name}: {share:.0%}" for name, share in shares.items())
        yield f"{kinds[stage] + 's':<12} {listed if len(listed) <= _LONGEST_LIST else _range(shares)}"


def _range(shares: Mapping[str, float]) -> str:
    working = [share for share in shares.values() if share]
    if not working:
        return "all 0%"
    low, high = f"{min(working):.0%}", f"{max(working):.0%}"
    spread = low if low == high else f"{low} to {high}, mean {fmean(working):.0%}"
    return f"{len(working):,} at work: {spread}" + "; the rest idle" * (len(working) < len(shares))
