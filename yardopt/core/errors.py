"""Errors that are meant for the user, and the wording they share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

_LONGEST_MESSAGE = 900
# Comparing two names takes about the product of their lengths. This much takes a second or two.
_MOST_LETTERS_COMPARED = 10_000_000


class InputError(ValueError):
    """Bad input or usage. The message names the place, the value and the cause."""

    def __init__(self, message: str = "") -> None:
        """A name can be of any length. The place is at the start and the cause at the end, so both stay."""
        half = _LONGEST_MESSAGE // 2
        is_long = len(message) > _LONGEST_MESSAGE
        super().__init__(f"{message[: half - 5]} ... {message[-half:]}" if is_long else message)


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


def plain(name: str, width: int = 60) -> str:
    """A user's name for something, which needs no quotes unless it would break or flood the line."""
    return name if len(name) <= width and name.isprintable() else shown(name, width)


def listed(items: Iterable[str], most: int = 10) -> str:
    """For a message: "a, b and c", cut short if long."""
    names = list(items)
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]


def suggestion(name: object, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, or else the choices."""
    choices, wanted = list(known), str(name)[:100].lower()
    is_quick = len(wanted) * sum(map(len, choices)) <= _MOST_LETTERS_COMPARED
    if is_quick and (nearest := get_close_matches(wanted, [c.lower() for c in choices], n=1)):
        return f"did you mean {shown(next(c for c in choices if c.lower() == nearest[0]), 110)}?"
    more = ", ..." if len(choices) > 15 else ""
    return f"expected one of {', '.join(map(plain, choices[:15]))}{more}"
