"""Random instances, and the schema that any instance follows."""

from typing import Any

from yardopt.core.records import Instance
from yardopt.problems import problem_named


def generate(problem: str, **settings: Any) -> Instance:
    """A random instance. The settings, such as its size and `seed`, are listed on the problem's page."""
    record = problem_named(problem)
    return record.generate(record.recipe_type(**settings))


def schema(problem: str) -> dict[str, Any]:
    """The JSON Schema of the problem's instance files."""
    return problem_named(problem).instance_type.model_json_schema()
