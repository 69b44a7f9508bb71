"""The Pyomo model of an instance: to extend, to solve with a checked result, or to write to a file."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from yardopt.api.checking import problem_of
from yardopt.api.solving import conduct
from yardopt.core import clock
from yardopt.core.errors import InputError, shown, suggestion
from yardopt.core.files import PathLike, replacing, require_writable, valid_path
from yardopt.core.options import Options
from yardopt.core.records import Document, Duration, Instance
from yardopt.core.result import Result
from yardopt.core.run import Progress, Run

if TYPE_CHECKING:
    from pyomo.environ import ConcreteModel

_MODEL_METHODS = ("highs", "cpsat")
MODEL_ENDINGS = (".lp", ".mps")


class _Horizon(Document):
    latest_end: Duration | None


def build_model(
    instance: Instance,
    *,
    formulation: Literal["paper", "tight"] = "tight",
    big_m: str | float = "derived",
    symmetry_cut: bool = True,
    latest_end: float | None = None,
) -> "ConcreteModel":
    """The instance's MILP as a Pyomo `ConcreteModel`, with the names that `formulations/` lists.

    The model holds every plan whose jobs end by `latest_end`. The default leaves room for any order of the
    jobs; give a later time if your own constraints will make machines wait. Raises `ModelTooLargeError`
    instead of building a model beyond the variable limit.
    """
    options = Options(formulation=formulation, big_m=big_m, symmetry_cut=symmetry_cut)
    return problem_of(instance).build_model(instance, options, _Horizon(latest_end=latest_end).latest_end)


def solve_model(
    instance: Instance,
    model: "ConcreteModel",
    method: Literal["highs", "cpsat"] = "highs",
    *,
    time_limit: float = 10.0,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    warm_start: bool = True,
    on_progress: Callable[[Progress], None] | None = None,
    solver_log: Callable[[str], None] | None = None,
) -> Result:
    """Solve a model from `build_model`, with whatever linear constraints and variables were added to it.

    The plan meets the additions and passes the checker; status and bound speak of the extended model. The
    model's variables are left at the plan's values, if there is a plan. The settings are those of `solve`.
    """
    started = clock.now()
    problem = problem_of(instance)
    if method not in _MODEL_METHODS:
        raise InputError(f"a model cannot be solved by {shown(method)}; {suggestion(method, _MODEL_METHODS)}")
    options = Options(
        method=method,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        warm_start=warm_start,
        **({} if threads is None else {"threads": threads}),
    )
    run = Run(options, started=started, on_progress=on_progress, solver_log=solver_log)
    return conduct(instance, run, partial(problem.solve_model, instance, model, run))


def export_model(
    instance: Instance,
    path: PathLike,
    *,
    formulation: Literal["paper", "tight"] = "tight",
    big_m: str | float = "derived",
    symmetry_cut: bool = True,
) -> None:
    """Write the instance's MILP as an LP or MPS file, by the path's ending."""
    from yardopt.solvers.pyomo_writer import write_model

    ending = Path(valid_path(path)).suffix.lower()
    if ending not in MODEL_ENDINGS:
        raise InputError(f"{path}: a model is written as .lp or .mps, not as {shown(ending)}")
    require_writable(path)
    model = build_model(instance, formulation=formulation, big_m=big_m, symmetry_cut=symmetry_cut)
    with replacing(path) as draft:
        write_model(model, draft, ending[1:])
