"""Errors that are meant for the user, and the wording they share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input or usage. The message names the place, the value and the cause."""


class ModelTooLargeError(InputError):
    """An exact model would pass the variable limit."""


class EmptyError(InputError):
    """A file or a sheet holds nothing."""


class SolverError(RuntimeError):
    """A solver failed, or a method contradicted the checker. Not the user's fault."""


class RefutedError(SolverError):
    """The checker refuted a method's plan or claim."""


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Put the name of a file in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{source}: {error}") from None


def shown(value: object, width: int = 60) -> str:
    """A user's value, quoted, escaped and cut to a length that fits a message."""
    text = repr(value)
    return text if len(text) <= width else text[: width - 3] + "..."


def listed(items: Iterable[str], most: int = 10) -> str:
    """For a message: "a, b and c", cut short if long."""
    names = list(items)
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]


def suggestion(name: object, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, or else the choices."""
    choices = list(known)
    if nearest := get_close_matches(str(name)[:100].lower(), [c.lower() for c in choices], n=1):
        return f"did you mean {next(c for c in choices if c.lower() == nearest[0])!r}?"
    more = ", ..." if len(choices) > 15 else ""
    return f"expected one of {', '.join(choices[:15])}{more}"
