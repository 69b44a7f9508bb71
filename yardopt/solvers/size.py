"""Refuses a model from its estimated size, before any of it is built."""

from yardopt.core.errors import ModelTooLargeError
from yardopt.core.limits import MAX_MODEL_VARIABLES

MAX_MODEL_ROWS = 10 * MAX_MODEL_VARIABLES


def require_size(name: str, variables: int, rows: int = 0) -> None:
    if variables > MAX_MODEL_VARIABLES:
        raise too_large(name, variables)
    if rows > MAX_MODEL_ROWS:
        raise too_large(name, rows, MAX_MODEL_ROWS, "rows")


def too_large(
    name: str, count: int, limit: int = MAX_MODEL_VARIABLES, kind: str = "variables"
) -> ModelTooLargeError:
    return ModelTooLargeError(
        f"{name} would have about {count:,} {kind}, and the limit is {limit:,}; use the method auto or search"
    )
