"""Compares every method with enumeration on seeded tiny instances. `make cross-check` runs it."""

import argparse
import math
import sys
import time
from collections import Counter, defaultdict
from itertools import count
from pathlib import Path

import yardopt
from tests.properties.corners import PROBLEMS, corner
from tests.properties.draws import PLAIN_KINDS, kind_of
from tests.properties.judge import attempt, fault_in, is_exact, optimum, ways_to_solve

_COUNTS = ("instances", "without a plan", "runs", "proved", "out of time", "refused", "disagreements")


def main(arguments=None):
    settings = _parser().parse_args(arguments)
    deadline, counts = time.monotonic() + 60 * settings.minutes, defaultdict(Counter)
    seed = settings.first_seed
    try:
        for seed in count(settings.first_seed):
            if seed - settings.first_seed >= settings.seeds or time.monotonic() > deadline:
                break
            for problem in settings.problems:
                _check(problem, seed, settings, counts[problem])
    except KeyboardInterrupt:
        print("Interrupted.")
    for problem, own in counts.items():
        print(f"{problem}: " + ", ".join(f"{own[name]:,} {name}" for name in _COUNTS))
    print(f"To go on: --first-seed {seed}")
    return int(any(own["disagreements"] for own in counts.values()))


def _parser():
    parser = argparse.ArgumentParser(prog="make cross-check ARGS=", description=__doc__)
    parser.add_argument("--problems", nargs="+", choices=PROBLEMS, default=PROBLEMS)
    parser.add_argument("--methods", nargs="+", help="default: all")
    parser.add_argument("--tight-only", action="store_true", help="leave out the papers' slow models")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=math.inf, help="how many; default: until the time is up")
    parser.add_argument("--minutes", type=float, default=30, help="no seed is begun after this; default 30")
    parser.add_argument("--time-limit", type=float, default=20, help="seconds for each solve; default 20")
    parser.add_argument(
        "--out", type=Path, default=Path("out/cross-check"), help="for instances that disagree"
    )
    return parser


def _check(problem, seed, settings, counts):
    instance = corner(problem, seed)
    best = optimum(instance)
    counts.update({"instances": 1, "without a plan": best is None})
    for way in ways_to_solve(problem):
        if settings.methods and way["method"] not in settings.methods:
            continue
        if settings.tight_only and way.get("formulation") == "paper":
            continue
        options = way | {"seed": seed, "threads": 1, "time_limit": settings.time_limit}
        try:
            fault = _run(instance, options, best, kind_of(seed) in PLAIN_KINDS, counts)
        except Exception as error:
            fault = f"{type(error).__name__}: {error}"
        if fault:
            counts["disagreements"] += 1
            path = settings.out / f"{instance.name}.json"
            settings.out.mkdir(parents=True, exist_ok=True)
            yardopt.write(instance, path)
            print(f"{instance.name} ({kind_of(seed)}): {fault}\n  {_command(path, options)}", flush=True)


def _run(instance, options, best, is_plain, counts):
    counts["runs"] += 1
    if (result := attempt(instance, options)) is None:
        counts["refused"] += 1
        return None
    is_proved = result.status in ("optimal", "infeasible")
    is_late = not is_proved and result.seconds > 0.9 * options["time_limit"]
    counts.update({"proved": is_proved, "out of time": is_late})
    # A note may stand in for the proof on awkward figures, and for the last digits of a large objective.
    is_excused = result.notes and (not is_plain or (result.gap is not None and result.gap < 1e-8))
    owes_proof = is_exact(instance.problem, options) and not is_late and not is_excused
    return fault_in(instance, result, best, owes_proof)


def _command(path, options):
    flags = [f"--{name.replace('_', '-')} {value}" for name, value in options.items() if name != "warm_start"]
    return " ".join(
        [f"yardopt solve {path}", *flags] + ["--no-warm-start"] * (options.get("warm_start") is False)
    )


if __name__ == "__main__":
    sys.exit(main())
