"""The `yardopt` command: its subcommands, and how errors end it."""

import errno
import io
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import Annotated

import typer

from yardopt.cli import instances, plans
from yardopt.cli.arrivals import fit_arrivals
from yardopt.cli.bench import bench
from yardopt.cli.compare import compare
from yardopt.cli.console import say, showing_notices, tell
from yardopt.cli.exits import BAD_INPUT, NO_VALID_PLAN
from yardopt.cli.solve import replay, solve
from yardopt.cli.sweep import sweep
from yardopt.core.errors import InputError, SolverError
from yardopt.core.version import __version__
from yardopt.problems import PROBLEMS
from yardopt.solvers.outcome import CP_SAT_THREAD

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)

# Without markup, a usage error shows what the user typed as it was typed.
app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _show_version(asked: bool) -> None:
    if asked:
        say(f"yardopt {__version__}")
        raise typer.Exit


@app.callback()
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


for _command in (
    solve,
    plans.check,
    compare,
    sweep,
    plans.report,
    instances.convert,
    instances.export,
    instances.schema,
    replay,
    fit_arrivals,
    bench,
):
    app.command()(_command)

_generate = typer.Typer(
    help="Make a random instance.",
    no_args_is_help=True,
    subcommand_metavar="PROBLEM [ARGS]...",
)
for _problem in PROBLEMS.values():
    _generate.command(_problem.name)(instances.generate_command(_problem))
app.add_typer(_generate, name="generate")


def main(arguments: Sequence[str] | None = None) -> None:
    """Always ends in `SystemExit`. Typer itself gives 2 for bad usage and 130 for Ctrl-C."""
    try:
        _run(arguments)
    except SystemExit as ending:
        # A caller that passes the arguments has a process of its own to keep.
        if arguments is None and isinstance(ending.code, int):
            _leave_if_held_up(ending.code)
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
            app(arguments, prog_name="yardopt")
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
