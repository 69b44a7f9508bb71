"""Random instances, and the schema that any instance follows."""

from typing import Any, Literal, overload

from yardopt.core.records import Instance
from yardopt.problems import problem_named
from yardopt.problems.appointments import AppointmentsInstance
from yardopt.problems.loading import LoadingInstance
from yardopt.problems.pickup import PickupInstance
from yardopt.problems.relay import RelayInstance
from yardopt.problems.unloading import UnloadingInstance

_LIMITS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}


@overload
def generate(problem: Literal["unloading"], **settings: Any) -> UnloadingInstance: ...
@overload
def generate(problem: Literal["loading"], **settings: Any) -> LoadingInstance: ...
@overload
def generate(problem: Literal["relay"], **settings: Any) -> RelayInstance: ...
@overload
def generate(problem: Literal["appointments"], **settings: Any) -> AppointmentsInstance: ...
@overload
def generate(problem: Literal["pickup"], **settings: Any) -> PickupInstance: ...
@overload
def generate(problem: str, **settings: Any) -> Instance: ...
def generate(problem: str, **settings: Any) -> Instance:
    """A random instance. The same settings give the same instance.

    `problem` is `unloading`, `loading`, `relay`, `appointments` or `pickup`. The settings, such as its size
    and `seed`, are the flags of `yardopt generate PROBLEM --help`, with underscores.
    """
    record = problem_named(problem)
    return record.generate(record.recipe_type(**settings))


def schema(problem: str) -> dict[str, Any]:
    """The JSON Schema of the problem's instance files."""
    return dict(_with_standard_limits(problem_named(problem).instance_type.model_json_schema()))


def _with_standard_limits(part: Any) -> Any:
    """pydantic keeps its own name for a limit that follows a validator, and other tools would ignore it."""
    if isinstance(part, dict):
        return {_LIMITS.get(name, name): _with_standard_limits(value) for name, value in part.items()}
    return [_with_standard_limits(value) for value in part] if isinstance(part, list) else part
