"""The `yardopt` command: its subcommands, and how errors end it."""

import errno
import gc
import io
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import Annotated

import typer

from yardopt.cli.console import say, showing_notices, tell
from yardopt.cli.exits import BAD_INPUT, NO_VALID_PLAN
from yardopt.core.errors import InputError, SolverError
from yardopt.core.version import __version__
from yardopt.problems import PROBLEMS
from yardopt.solvers.outcome import CP_SAT_THREAD

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)

# Each command's module, in the order of the help. `generate` has a subcommand for each problem.
_COMMANDS = {
    "solve": "solve",
    "check": "plans",
    "compare": "compare",
    "sweep": "sweep",
    "report": "plans",
    "convert": "instances",
    "export": "instances",
    "schema": "instances",
    "replay": "solve",
    "fit-arrivals": "arrivals",
    "bench": "bench",
}


def application(first_word: str | None = None) -> typer.Typer:
    """If the first word names a command, the others are left out, which saves loading them."""
    # Without markup, a usage error shows what the user typed as it was typed.
    app = typer.Typer(
        callback=_root,
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    names = [*_COMMANDS, "generate"]
    wanted = [first_word] if first_word in names else names
    for name, module in _COMMANDS.items():
        if name in wanted:
            app.command(name)(getattr(import_module(f"yardopt.cli.{module}"), name.replace("-", "_")))
    if "generate" in wanted:
        app.add_typer(_generators(), name="generate")
    return app


def _generators() -> typer.Typer:
    from yardopt.cli.instances import generate_command

    group = typer.Typer(
        help="Make a random instance.", no_args_is_help=True, subcommand_metavar="PROBLEM [ARGS]..."
    )
    for problem in PROBLEMS.values():
        group.command(problem.name)(generate_command(problem))
    return group


def _show_version(asked: bool) -> None:
    if asked:
        say(f"yardopt {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Checked plans and proved gaps for container-terminal operations.

    Exit codes: 0 a plan was found, or is valid; 1 no plan, or it breaks a rule; 2 bad input or usage;
    130 interrupted.
    """


def main(arguments: Sequence[str] | None = None) -> None:
    """Always ends in `SystemExit`. Typer itself gives 2 for bad usage and 130 for Ctrl-C."""
    try:
        _run(arguments)
    except SystemExit as ending:
        # A caller that passes the arguments has a process of its own to keep.
        if arguments is None and isinstance(ending.code, int):
            _leave_if_held_up(ending.code)
            gc.freeze()  # taking the libraries' objects apart would be a fifth of a small run's time
        raise


def _leave_if_held_up(code: int) -> None:
    """Python's own exit would wait for a CP-SAT that does not stop, and complain of output that is stuck."""
    with suppress(OSError):
        if sys.stdout is not None:
            sys.stdout.flush()
        if all(thread.name != CP_SAT_THREAD for thread in threading.enumerate()):
            return
    os._exit(code)


def _run(arguments: Sequence[str] | None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name need not fit the terminal's encoding
    try:
        with showing_notices():
            first_word = next(iter(sys.argv[1:] if arguments is None else arguments), None)
            application(first_word)(arguments, prog_name="yardopt")
    except (InputError, SolverError) as error:
        tell(f"Error: {error}")
        sys.exit(BAD_INPUT if isinstance(error, InputError) else NO_VALID_PLAN)
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        tell(f"Error: {error.filename or 'the output'}: cannot write: {error.strerror}")
        sys.exit(BAD_INPUT)
    except MemoryError:
        tell("Error: out of memory. `--method search` needs the least.")
        sys.exit(NO_VALID_PLAN)
