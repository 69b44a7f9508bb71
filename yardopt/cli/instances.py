"""Commands that make or describe an instance: `convert`, `generate`, `export` and `schema`."""

import json
from typing import Annotated, Any

import typer

import yardopt
from yardopt.api.modelling import MODEL_ENDINGS
from yardopt.api.reading import ReadOptions
from yardopt.cli import flags
from yardopt.cli.console import described, say, say_json
from yardopt.cli.outputs import require_instance_output, require_output
from yardopt.cli.sources import InstanceSource, Source, reading_tables
from yardopt.core.problem import Problem
from yardopt.core.records import Instance
from yardopt.formats.json_text import json_text
from yardopt.problems import PROBLEMS


@reading_tables
@flags.with_flags_of(ReadOptions)
def convert(
    source: Annotated[
        Source, typer.Argument(metavar="SOURCE", help="An instance in any format, or a BAPLIE")
    ],
    source_format: Annotated[
        str | None,
        typer.Option(
            "--from", metavar="baplie|qcsp|brp|json|tables", help="Told from the content if left out"
        ),
    ] = None,
    out: flags.InstanceOut = None,
    **options: Any,
) -> None:
    """Write an instance as JSON, as a workbook or as a folder of CSV files.

    The options from --port to --one-crane-per-bay apply to a BAPLIE, which needs --port and --cranes.
    --tiers applies to a BRP file.
    """
    require_instance_output(out, source.files)
    chosen = None if source_format is None else source_format.lower()
    _deliver(source.instance(source_format=chosen, **flags.given(options)), out)


def generate_command(problem: Problem) -> flags.Command:
    """`generate` has a subcommand for each problem, since their size options differ."""

    @flags.with_flags_of(problem.recipe_type)
    def generate(out: flags.InstanceOut = None, **settings: Any) -> None:
        require_instance_output(out)
        _deliver(yardopt.generate(problem.name, **flags.given(settings)), out)

    generate.__doc__ = f"Make a random {problem.name} instance."
    return generate


@reading_tables
def export(
    source: InstanceSource,
    out: Annotated[str, typer.Option(metavar="MODEL", help="Ending in .lp or .mps")],
    formulation: flags.Formulation = "tight",
    big_m: flags.BigM = "derived",
    symmetry_cut: flags.SymmetryCut = True,
) -> None:
    """Write an instance's MILP, for any other solver."""
    require_output("--out", out, MODEL_ENDINGS, source.files)
    options: dict[str, Any] = {"formulation": formulation, "big_m": big_m, "symmetry_cut": symmetry_cut}
    yardopt.export_model(source.instance(), out, **options)
    say(f"Wrote {out}.")


def schema(
    problem: Annotated[str, typer.Argument(metavar="PROBLEM", help=f"One of {', '.join(PROBLEMS)}")],
) -> None:
    """Print the JSON Schema of a problem's instances."""
    say_json(json.dumps(yardopt.schema(problem), indent=2) + "\n")


def _deliver(instance: Instance, out: str | None) -> None:
    if out is None:
        say_json(json_text(instance.to_dict()))
    else:
        yardopt.write(instance, out)
        say(f"Wrote {out}: {described(instance)}.")
