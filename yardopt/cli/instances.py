"""Commands that make or describe an instance: `convert`, `generate`, `export` and `schema`."""

import json
from typing import Annotated, Any

import typer

import yardopt
from yardopt.api.modelling import MODEL_ENDINGS
from yardopt.api.reading import ReadOptions
from yardopt.cli import flags
from yardopt.cli.console import described, say, say_json
from yardopt.cli.outputs import JSON_ENDINGS, require_output
from yardopt.core.problem import Problem
from yardopt.core.records import Instance
from yardopt.formats.json_text import json_text
from yardopt.problems import PROBLEMS


@flags.with_flags_of(ReadOptions)
def convert(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="A BAPLIE, QCSP, BRP or JSON file")],
    source_format: Annotated[
        str | None,
        typer.Option("--from", metavar="baplie|qcsp|brp|json", help="Told from the content if left out"),
    ] = None,
    out: flags.InstanceOut = None,
    **options: Any,
) -> None:
    """Turn a BAPLIE message, a QCSP file or a BRP file into an instance.

    --tiers applies to a BRP file. The other options from --port on apply to a BAPLIE, which needs --port
    and --cranes.
    """
    require_output("--out", out, JSON_ENDINGS, [source])
    chosen = None if source_format is None else source_format.lower()
    _deliver(yardopt.read(source, source_format=chosen, **flags.given(options)), out)


def generate_command(problem: Problem) -> flags.Command:
    """`generate` has a subcommand for each problem, since their size options differ."""

    @flags.with_flags_of(problem.recipe_type)
    def generate(out: flags.InstanceOut = None, **settings: Any) -> None:
        require_output("--out", out, JSON_ENDINGS)
        _deliver(yardopt.generate(problem.name, **flags.given(settings)), out)

    generate.__doc__ = f"Make a random {problem.name} instance."
    return generate


def export(
    instance_file: flags.InstanceFile,
    out: Annotated[str, typer.Option(metavar="MODEL", help="Ending in .lp or .mps")],
    formulation: flags.Formulation = "tight",
    big_m: flags.BigM = "derived",
    symmetry_cut: flags.SymmetryCut = True,
) -> None:
    """Write an instance's MILP, for any other solver."""
    require_output("--out", out, MODEL_ENDINGS, [instance_file])
    options: dict[str, Any] = {"formulation": formulation, "big_m": big_m, "symmetry_cut": symmetry_cut}
    yardopt.export_model(yardopt.read(instance_file), out, **options)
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
