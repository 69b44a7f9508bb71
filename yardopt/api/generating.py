"""Random instances, and the schema that any instance follows."""

from typing import Any

from yardopt.core.records import Instance
from yardopt.problems import problem_named

_LIMITS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}


def generate(problem: str, **settings: Any) -> Instance:
    """A random instance. The settings, such as its size and `seed`, are listed on the problem's page."""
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
