"""Several methods on one instance, side by side."""

from collections.abc import Iterable, Iterator
from typing import Any

from yardopt.api.checking import problem_of
from yardopt.api.solving import require_method, solve
from yardopt.core.errors import InputError, ModelTooLargeError, SolverError
from yardopt.core.records import Instance
from yardopt.core.result import Interrupted, Result

_FIGURES = ("objective", "bound", "gap", "seconds")


def compare(instance: Instance, methods: str | Iterable[str] | None = None, **options: Any) -> Any:
    """A DataFrame with a row for each method, by default all. Each gets the same `options` of `solve`.

    A method that cannot take the instance has the status `too_large` or `failed`, and a note saying why.
    """
    import pandas as pd

    rows = list(comparison_rows(instance, methods, **options))
    return pd.DataFrame(rows).astype(dict.fromkeys(_FIGURES, float))


def comparison_rows(
    instance: Instance, methods: str | Iterable[str] | None = None, **options: Any
) -> Iterator[dict[str, Any]]:
    """The rows of `compare`, each as its run ends. Ctrl-C is raised after the row of the run that it cut."""
    for method in _method_names(instance, methods):
        try:
            yield _row(solve(instance, method, **options))
        except Interrupted as interruption:
            yield _row(interruption.result)
            raise
        except (ModelTooLargeError, SolverError) as error:
            status = "failed" if isinstance(error, SolverError) else "too_large"
            yield {"method": method, "status": status, **dict.fromkeys(_FIGURES), "note": str(error)}


def _method_names(instance: Instance, methods: str | Iterable[str] | None) -> list[str]:
    if methods is None:
        return list(problem_of(instance).methods)
    names = methods.replace(",", " ").split() if isinstance(methods, str) else list(methods)
    if not names:
        raise InputError("no method is named; leave `methods` out to compare them all")
    for name in names:
        require_method(instance, name)
    return list(dict.fromkeys(names))


def _row(result: Result) -> dict[str, Any]:
    notes = ["interrupted", *result.notes] if result.interrupted else result.notes
    figures = {name: getattr(result, name) for name in _FIGURES}
    return {"method": result.method, "status": result.status, **figures, "note": "; ".join(notes)}
