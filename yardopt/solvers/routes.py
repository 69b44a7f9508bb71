"""MILP rows for machines that each take their jobs one after another. `kind` begins or ends each name.

Arcs from and to a machine's depot have variables of their own, so that any text can be a job's id.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, permutations, product
from operator import ne
from typing import Any

from yardopt.solvers.pyomo_writer import ModelBuilder, Rows

Values = Iterator[tuple[Any, float]]


def route_names(kind: str) -> tuple[str, ...]:
    return f"on_{kind}", f"{kind}_first", f"{kind}_next", f"{kind}_last", f"{kind}_idle"


def add_routes(
    builder: ModelBuilder,
    kind: str,
    machines: Sequence[Any],
    jobs: list[str],
    has_arc: Callable[[str, str], bool] = ne,
) -> None:
    """Each machine follows one path through its jobs. Rows on their times must rule out loops beside it."""
    arcs = ((i, j) for i, j in permutations(jobs, 2) if has_arc(i, j))
    builder.binaries(f"on_{kind}", product(jobs, machines))
    builder.binaries(f"{kind}_first", product(jobs, machines))
    builder.binaries(f"{kind}_next", ((i, j, k) for i, j in arcs for k in machines))
    builder.binaries(f"{kind}_last", product(jobs, machines))
    builder.binaries(f"{kind}_idle", machines)
    on, first, following, last, idle = map(builder.model.component, route_names(kind))

    def arriving(i: str, k: Any) -> Any:
        return first[i, k] + sum(following[j, i, k] for j in jobs if has_arc(j, i))

    def leaving(i: str, k: Any) -> Any:
        return last[i, k] + sum(following[i, j, k] for j in jobs if has_arc(i, j))

    visits = list(product(jobs, machines))
    builder.rows(f"{kind}_starts", ((k, idle[k] + sum(first[i, k] for i in jobs) == 1) for k in machines))
    builder.rows(f"{kind}_finishes", ((k, idle[k] + sum(last[i, k] for i in jobs) == 1) for k in machines))
    builder.rows(f"{kind}_moves_on", (((i, k), arriving(i, k) == leaving(i, k)) for i, k in visits))
    builder.rows(f"{kind}_visits", (((i, k), on[i, k] == arriving(i, k)) for i, k in visits))
    builder.rows(f"one_{kind}", ((i, sum(on[i, k] for k in machines) == 1) for i in jobs))


def route_values(model: Any, kind: str, machine: Any, route: list[str]) -> Values:
    """The variables that are 1 if the machine takes this route, as far as the model has its arcs."""
    on, first, following, last, idle = map(model.component, route_names(kind))
    ends = [first[route[0], machine], last[route[-1], machine]] if route else [idle[machine]]
    arcs = (following[i, j, machine] for i, j in pairwise(route) if (i, j, machine) in following)
    return ((variable, 1) for variable in (*ends, *(on[i, machine] for i in route), *arcs))


def forbid_loops(
    builder: ModelBuilder, kind: str, rank_name: str, machines: Sequence[Any], instant: list[str]
) -> None:
    """Jobs that take no time could form a loop that uses no machine, so a rank rises along their arcs."""
    builder.reals(rank_name, ((i, (0, len(instant))) for i in instant))
    rank, following = builder.model.component(rank_name), builder.model.component(f"{kind}_next")

    def rows() -> Rows:
        for i, j in permutations(instant, 2):
            room = len(instant) * (1 - sum(following[i, j, k] for k in machines))
            yield (i, j), rank[j] + room >= rank[i] + 1

    builder.rows(f"no_{kind}_loop", rows())


def rank_values(rank: Any, jobs_in_order: list[str]) -> Values:
    return ((rank[i], place) for place, i in enumerate(i for i in jobs_in_order if i in rank))


def number_by_first_job(builder: ModelBuilder, kind: str, machines: Sequence[int], jobs: list[str]) -> None:
    """A symmetry cut for like machines on routes: the lower one begins with a job that is listed earlier."""
    _, first, _, _, idle = map(builder.model.component, route_names(kind))

    def first_job(k: int) -> Any:
        return sum(number * first[j, k] for number, j in enumerate(jobs, 1)) + (len(jobs) + 1) * idle[k]

    builder.rows(f"{kind}_symmetry", ((k, first_job(k) <= first_job(m)) for k, m in pairwise(machines)))


def numbered_route_values(model: Any, kind: str, routes: list[list[str]], jobs: list[str]) -> Values:
    """A route for each of the like machines, numbered from 1 as `number_by_first_job` wants them."""
    ordered = sorted(routes, key=lambda route: jobs.index(route[0]) if route else len(jobs))
    for machine, route in enumerate(ordered, 1):
        yield from route_values(model, kind, machine, route)


def number_by_first_use(builder: ModelBuilder, kind: str, machines: Sequence[int], jobs: list[str]) -> None:
    """A symmetry cut on an assignment: a machine takes a job only if the last has one listed earlier."""
    builder.rows(f"{kind}_symmetry", first_use_rows(builder.model.component(f"on_{kind}"), machines, jobs))


def first_use_rows(on: Any, machines: Sequence[Any], jobs: list[str]) -> Rows:
    for (number, j), (previous, k) in product(enumerate(jobs), pairwise(machines)):
        yield (j, k), on[j, k] <= sum(on[i, previous] for i in jobs[:number])


def first_use_values(on: Any, machine_of: dict[str, Any], jobs: list[str]) -> Values:
    """An assignment to like machines, numbered from 1 as `number_by_first_use` wants them."""
    numbers: dict[Any, int] = {}
    return ((on[i, numbers.setdefault(machine_of[i], len(numbers) + 1)], 1) for i in jobs)
