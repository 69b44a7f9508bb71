"""The fluid model's waiting against a discrete-event simulation of the same plans."""

import math
from dataclasses import dataclass
from itertools import combinations, count

import numpy as np
from scipy import stats

import yardopt
from benchmarks.publishing import parser_for, publish, table
from benchmarks.queues.examples import example
from benchmarks.queues.simulation import simulate
from yardopt import AppointmentsInstance, AppointmentsPlan
from yardopt.core.arrays import Floats

# An example, and how many times its containers come.
LOADS = {
    "light, 35 cranes": ("ma-2022-40-35", 1),
    "light, 20 cranes": ("ma-2022-40-20", 1),
    "heavy, 35 cranes": ("ma-2022-40-35", 4),
}
_STATED, _SINGLE = "1.4 containers a truck, as stated", "One container a truck"

_INTRODUCTION = """\
# The fluid model against a simulation

Waiting in truck-hours. ± is the half-width of a 95% confidence interval over {runs} simulated weeks. An
error is (fluid − simulated) / simulated, so it is negative where the fluid model promises too little
waiting."""

_METHOD = """\
## Method

- Light is the example as shipped. Heavy has four times the containers and the capacity, and `bilevel`
  off.
- `today` is today's windows with no crane moved. `example` is the shipped plan, which was made for the
  light load. `searched` is the plan of `search` after {seconds:g} s at that load, so it can differ from
  run to run.
- Trucks arrive as a Poisson process at each period's rate. The gate has one queue for its lanes, and
  exponential service.
- A truck carries one or two containers, all for one block. One crane lifts them, each in a gamma time
  with the instance's mean and variation. Each block serves first come, first served.
- Cranes come and go as in the fluid model. One that leaves finishes the truck in hand; trucks behind it
  wait for the next crane. After the horizon all queues run until they are empty.
- The fluid model queues a truck's containers one by one, as if they came apart. The second table takes
  that simplification out: the same plans and containers, one on each truck, at a gate that is faster in
  proportion. What is left is the error of the fluid steps.
- Each row has its own random numbers. Intervals are Student's; an error's is the simulated mean's, scaled
  to first order. A difference between plans has Welch's."""


@dataclass(frozen=True)
class Outcome:
    """`fluid` is the waiting in all, at the gate and in the yard. `simulated` has the same for each run."""

    fluid: Floats
    simulated: Floats


def half_width(samples: Floats) -> float:
    return float(stats.t.ppf(0.975, len(samples) - 1) * stats.sem(samples))


def outcome_of(instance: AppointmentsInstance, plan: AppointmentsPlan, runs: int, seed: int) -> Outcome:
    # Rule 5 bears on which plans are allowed, and not on their waiting. Today's windows need not keep it.
    verdict = yardopt.check(instance.replace(bilevel=False), plan)
    if not verdict.valid:
        raise SystemExit(f"{instance.name}: {verdict.violations[0]}")
    parts = simulate(instance, plan, runs, seed)
    fluid = [verdict.objective, verdict.parts["gate_waiting"], verdict.parts["yard_waiting"]]
    return Outcome(np.array(fluid), np.column_stack([parts.sum(axis=1), parts]))


def ranking(better: Outcome, worse: Outcome) -> list[str]:
    """The saving by the fluid model and by the simulation, and whether the simulation agrees."""
    more, less = worse.simulated[:, 0], better.simulated[:, 0]
    low, high = stats.ttest_ind(more, less, equal_var=False).confidence_interval()
    verdict = "same" if low > 0 else "reversed" if high < 0 else "too close to tell"
    return [_figure(worse.fluid[0] - better.fluid[0]), _within((low + high) / 2, (high - low) / 2), verdict]


def with_single_containers(instance: AppointmentsInstance) -> AppointmentsInstance:
    rate = instance.gate.trucks_per_hour * instance.containers_per_truck
    return instance.replace(
        containers_per_truck=1, gate={"lanes": instance.gate.lanes, "trucks_per_hour": rate}
    )


def _case(name: str, factor: int, seconds: float) -> tuple[AppointmentsInstance, dict[str, AppointmentsPlan]]:
    instance, shipped = example(name)
    instance = instance.replace(
        bilevel=instance.bilevel and factor == 1,
        vessels=[v.model_copy(update={"containers": factor * v.containers}) for v in instance.vessels],
        blocks=[b.model_copy(update={"capacity": factor * b.capacity}) for b in instance.blocks],
    )
    windows = [
        {"vessel": v.id, "open_hour": v.open_hour, "close_hour": v.close_hour} for v in instance.vessels
    ]
    searched = yardopt.solve(instance, method="search", time_limit=seconds).plan
    assert isinstance(searched, AppointmentsPlan)
    return instance, {"today": AppointmentsPlan(windows=windows), "example": shipped, "searched": searched}


def _figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def _within(value: float, margin: float) -> str:
    digits = max(0, 1 - math.floor(math.log10(margin))) if margin else 0
    return f"{value:,.{digits}f} ± {margin:,.{digits}f}"


def _errors(outcome: Outcome) -> list[str]:
    cells = []
    for fluid, samples in zip(outcome.fluid, outcome.simulated.T, strict=True):
        mean, margin = samples.mean(), half_width(samples)
        error = f"{fluid / mean - 1:+.1%} ± {fluid * margin / mean**2:.1%}".replace("-", "−")
        cells += [_figure(fluid), _within(mean, margin), error]
    return cells


def _sections(title: str, by_load: dict[str, dict[str, Outcome]]) -> list[str]:
    parts = [name for part in ("All", "Gate", "Yard") for name in (f"{part}: fluid", "Simulated", "Error")]
    errors = [[load, plan, *_errors(one)] for load, own in by_load.items() for plan, one in own.items()]
    pairs = [
        [load, f"{better} before {worse}", *ranking(own[better], own[worse])]
        for load, own in by_load.items()
        for better, worse in combinations(sorted(own, key=lambda plan: own[plan].fluid[0]), 2)
    ]
    header = ["Load", "The fluid model ranks", "Saving: fluid", "Simulated", "The simulation's order"]
    return [f"## {title}", table(["Load", "Plan", *parts], errors), table(header, pairs)]


def main() -> None:
    parser = parser_for(__doc__, "queue-simulation")
    parser.add_argument("--runs", type=int, default=300, help="simulated weeks for each plan")
    parser.add_argument("--seconds", type=float, default=8, help="for each search")
    options = parser.parse_args()
    if options.runs < 2:
        parser.error("a confidence interval needs --runs 2 or more")
    outcomes: dict[str, dict[str, dict[str, Outcome]]] = {_STATED: {}, _SINGLE: {}}
    seeds = count()
    for load, (name, factor) in LOADS.items():
        instance, plans = _case(name, factor, options.seconds)
        for title, version in ((_STATED, instance), (_SINGLE, with_single_containers(instance))):
            outcomes[title][load] = {
                label: outcome_of(version, plan, options.runs, next(seeds)) for label, plan in plans.items()
            }
    tables = [section for title, by_load in outcomes.items() for section in _sections(title, by_load)]
    sections = [_INTRODUCTION.format(runs=options.runs), *tables, _METHOD.format(seconds=options.seconds)]
    command = f"python -m benchmarks.queues.fidelity --runs {options.runs} --seconds {options.seconds:g}"
    publish(options.out, command, sections)


if __name__ == "__main__":
    main()
