"""What a problem supplies to get the methods `highs` and `cpsat`, and models that can be extended."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from yardopt.core.arrays import Floats, Ints
from yardopt.core.options import Options
from yardopt.core.records import Instance, Plan
from yardopt.core.verdict import Verdict
from yardopt.solvers.heuristics import Heuristics
from yardopt.solvers.pyomo_reader import Reading


@dataclass(frozen=True)
class Origin:
    """What a model was built from. As `model.origin` it travels with the model, and with its clones."""

    instance: Instance
    options: Options
    # The objective of the plan that narrowed the model, if one did.
    ceiling: float | None
    latest_end: float
    # The least objective of a plan that ends later.
    cost_of_ending_later: float
    big_m: float | None
    # No plan with a smaller objective is cut off by a single big-M.
    safe_below: float
    # The names of the constraints as built.
    own_rows: frozenset[str] = frozenset()
    # The same of the variables, where a problem needs to tell them from added ones.
    own_variables: frozenset[str] = frozenset()
    # A symmetry cut's name, and the names of the variables that it takes to be interchangeable.
    symmetries: tuple[tuple[str, tuple[str, ...]], ...] = ()
    # What those variables speak of, and by name their bounds as built, unless they are binaries.
    interchangeable: str = "machines"
    ranges: Mapping[str, Mapping[Any, tuple[float, float]]] = field(default_factory=dict)
    # Brings the costs of the model's own units to a size that HiGHS's tolerances suit.
    objective_scale: Fraction = Fraction(1)
    # If given, some best plan ends by `latest_end` unless an addition speaks of these variables.
    times: tuple[str, ...] = ()
    # The most that times rounded up add to a plan's objective, and so to a bound.
    rounding: float = 0.0

    def small_big_m_note(self) -> str:
        return (
            f"A big-M of {self.big_m:.12g} may cut off plans with an objective above "
            f"{max(0.0, self.safe_below):.12g}, so no higher bound is claimed; the big-M 'derived' is safe."
        )


@dataclass(frozen=True)
class Solution:
    """A solver's values, read by the model's families of variables."""

    model: Any
    reading: Reading
    values: Floats

    def of(self, name: str) -> Floats:
        return self.values[self.reading.columns(self.model.component(name).values())]

    def chosen(self, name: str, jobs: int) -> Ints:
        """Each job's choice, from 0, in an assignment that is indexed by job and then by option."""
        return self.of(name).reshape(jobs, -1).argmax(axis=1)


@dataclass(frozen=True)
class MilpProblem:
    """A model minimises its variable `cost`. The figures are whatever the problem builds models from."""

    heuristics: Heuristics
    check: Callable[[Any, Any], Verdict]
    # Raises if the instance's model would be too large.
    require_fit: Callable[[Any, Options], None]
    # From an instance and a proved bound in cost units.
    figures: Callable[[Any, int], Any]
    # From an instance and a latest end or None: figures that no known plan has narrowed.
    open_figures: Callable[[Any, float | None], Any]
    # From figures, options, a known schedule or None, and a checkpoint: a model with an `origin`.
    build: Callable[[Any, Options, Any, Callable[[], None]], Any]
    # From a model, figures and a schedule: the variables that are not zero, with their values.
    start_values: Callable[[Any, Any, Any], Iterable[tuple[Any, float]]]
    # Gives an incumbent the discrete choices of a solution.
    offer: Callable[[Any, Solution], object]
    # From figures and a solution: the plan with the model's own times.
    plan_as_stated: Callable[[Any, Solution], Plan]
