"""Arguments and flags that several commands share."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any, Literal, get_args, get_origin

import typer
from pydantic.fields import FieldInfo

from yardopt.core.errors import InputError, shown
from yardopt.core.records import Document, Id

Command = Callable[..., None]


def _parsed_as(kind: Callable[[str], Any], description: str) -> Callable[[str], Any]:
    """Typer's own message leaves out the value."""

    def parse(text: str) -> Any:
        try:
            return kind(text)
        except ValueError:
            raise typer.BadParameter(f"{shown(text)} is not {description}") from None

    return parse


_whole = _parsed_as(int, "a whole number")
_seconds = _parsed_as(float, "a number of seconds, such as 10 or 0.5")

# Paths stay text, so that a missing or unreadable file gets the same message as in Python.
ResultFile = Annotated[
    str, typer.Argument(metavar="RESULT", help="A result or a plan as JSON, or a work list")
]
InstanceOut = Annotated[
    str | None,
    typer.Option(
        metavar="FILE", help="Ending in .json or .xlsx, or a folder for CSV files; else JSON is printed"
    ),
]
JsonOut = Annotated[
    str | None, typer.Option(metavar="FILE.json", help="Write here instead of to standard output")
]
ResultOut = Annotated[
    str | None, typer.Option(metavar="FILE", help="The result as .json, or the plan as .csv or .xlsx")
]
ReportOut = Annotated[
    str | None, typer.Option(metavar="FILE", help="A report: .html, .png, .svg, .csv or .xlsx")
]

Formulation = Annotated[str, typer.Option(metavar="paper|tight", help="The MILP to build")]
BigM = Annotated[
    str, typer.Option(metavar="derived|paper|NUMBER", help="How the MILP's big-M constants are chosen")
]
SymmetryCut = Annotated[bool, typer.Option(help="Break the symmetry of identical machines in the MILP")]
TimeLimit = Annotated[float, typer.Option(metavar="SECONDS", parser=_seconds, help="Wall time for a run")]
Iterations = Annotated[
    int | None, typer.Option(metavar="N", parser=_whole, help="Also stop after this much work")
]
Seed = Annotated[int, typer.Option(metavar="N", parser=_whole, help="Random seed")]
Threads = Annotated[
    int | None, typer.Option(metavar="N", parser=_whole, help="Threads to use; all cores if left out")
]
WarmStart = Annotated[bool, typer.Option(help="Start exact methods from a plan found by search")]


def with_flags_of(settings: type[Document]) -> Callable[[Command], Command]:
    """Give a command a flag for each field, in place of its `**` parameter. A flag left out is None."""

    def extend(command: Command) -> Command:
        own = [p for p in inspect.signature(command).parameters.values() if p.kind != p.VAR_KEYWORD]
        return with_parameters(command, own + flags_of(settings))

    return extend


def flags_of(settings: type[Document]) -> list[inspect.Parameter]:
    return [_flag(name, field) for name, field in settings.model_fields.items()]


def with_parameters(command: Command, parameters: list[inspect.Parameter]) -> Command:
    """What Typer will take for the command's own."""
    vars(command)["__signature__"] = inspect.Signature(parameters)
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return command


def pairs(flag: str, texts: list[str] | None, form: str) -> dict[str, str]:
    """Of a flag that can be repeated, and takes NAME=VALUE."""
    values: dict[str, str] = {}
    for text in texts or ():
        name, _, value = text.partition("=")
        if not value:
            raise InputError(f"{flag} {shown(text)} should be {form}")
        if values.setdefault(name, value) != value:
            raise InputError(f"{flag} {shown(name)} is given twice")
    return values


def given(flags: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in flags.items() if value is not None}


def _flag(name: str, field: FieldInfo) -> inspect.Parameter:
    """Values stay text: the record validates them, in the same words as for a file."""
    is_switch = field.annotation is bool
    default = {True: "on", False: "off"}[field.default] if is_switch else field.default
    described = field.description or ""
    option = typer.Option(
        None,
        metavar=None if is_switch else _placeholder(field.annotation),
        help=described if default is None or field.is_required() else f"{described}  [default: {default}]",
    )
    annotation = bool | None if is_switch else str | None
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=option, annotation=annotation)


def _placeholder(kind: Any) -> str:
    for part in (kind, *get_args(kind)):
        if get_origin(part) is Literal:
            return "|".join(get_args(part))
    return "TEXT" if kind in (str, str | None, Id | None) else "N"
