"""Commands on a plan that exists: `check` and `report`."""

import json
from typing import Annotated

import typer

import yardopt
from yardopt.api.reporting import REPORT_ENDINGS
from yardopt.cli import flags
from yardopt.cli.console import figure, part_facts, say, say_facts, stage_facts, tell
from yardopt.cli.exits import NO_VALID_PLAN
from yardopt.cli.outputs import require_output
from yardopt.cli.sources import InstanceSource, reading_tables
from yardopt.problems import PROBLEMS
from yardopt.report.waits import queue_facts
from yardopt.report.wording import parts_need_units


@reading_tables
def check(
    source: InstanceSource,
    result_file: flags.ResultFile,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print valid, objective and violations as JSON")
    ] = False,
) -> None:
    """Judge a plan by the problem's rules, whoever made it."""
    instance, plan = source.with_plan(result_file)
    verdict = yardopt.check(instance, plan)
    if as_json:
        say(json.dumps(verdict.to_dict()))
    elif verdict.valid:
        say(f"The plan is valid. Its objective is {figure(verdict.objective)}.")
        if parts_need_units(PROBLEMS[instance.problem]):
            say_facts(part_facts(instance, verdict))
        say_facts(stage_facts(instance, verdict))
        say_facts(queue_facts(verdict.findings))
    else:
        say("The plan is not valid:")
        for violation in verdict.violations:
            say(f"  {violation}")
    if not verdict.valid:
        raise typer.Exit(NO_VALID_PLAN)


@reading_tables
def report(
    source: InstanceSource,
    result_file: flags.ResultFile,
    out: Annotated[str, typer.Option(metavar="FILE", help="Ending in .html, .png, .svg, .csv or .xlsx")],
) -> None:
    """Show a plan as a page, a picture or a work list."""
    require_output("--out", out, REPORT_ENDINGS, [*source.files, result_file])
    instance, plan = source.with_plan(result_file)
    verdict = yardopt.check(instance, plan)
    # Only the page can explain a plan that is missing or breaks a rule.
    if verdict.valid or out.lower().endswith(".html"):
        yardopt.write_report(instance, plan, out)
        say(f"Wrote {out}.")
    else:
        tell(f"Notice: {out} is not written, since there is no valid plan.")
    if not verdict.valid:
        tell(f"{result_file}: {verdict.violations[0]}")
        raise typer.Exit(NO_VALID_PLAN)
