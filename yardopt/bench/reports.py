"""Writes a suite's CSV of runs, its summary and its page."""

import re
from pathlib import Path
from typing import Any

from yardopt.bench import plots, store
from yardopt.bench.findings import Findings
from yardopt.bench.tables import Table, detail_tables, page_tables, summary_tables
from yardopt.core.files import write_text
from yardopt.core.spreadsheets import write_csv
from yardopt.report.figure import inline_charts
from yardopt.report.shell import render

# Where a tag, link, entity, formula, emphasis or cell could start. Marks that cannot are left legible.
_MARKUP = re.compile(r"[\\`|\[$]|<(?! )|&(?=#?\w+;)|[*~](?=\S)|(?<![^\W_])_(?=\S)")


def write_reports(findings: Findings, folder: Path) -> None:
    lines = [list(map(_rounded, line)) for line in findings.runs.itertuples(index=False, name=None)]
    write_csv(folder / store.RUNS, list(findings.runs.columns), lines)
    write_text(folder / store.SUMMARY, summary(findings))
    write_text(folder / store.PAGE, page(findings))


def summary(findings: Findings) -> str:
    """Markdown, fit to keep under version control. Only the description is taken as Markdown itself."""
    suite = findings.experiment.suite
    blocks = [f"# {_as_text(suite.title)}", suite.description.strip(), findings.verdict]
    for table in summary_tables(findings):
        blocks += [f"## {_as_text(table.title)}", _markdown(table), _as_text(table.caption)]
    conditions = (f"- {name}: {_as_text(text)}" for name, text in findings.conditions)
    blocks += ["## Conditions", "\n".join(conditions)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _markdown(table: Table) -> str:
    header = list(table.frame.columns)
    lines = [header, ["---"] * len(header), *table.frame.to_numpy().tolist()]
    cells = [[_as_text(cell) for cell in line] for line in lines]
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


def _as_text(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.split()))


def _rounded(cell: Any) -> Any:
    return float(f"{cell:.12g}") if isinstance(cell, float) else cell


def page(findings: Findings) -> str:
    return render(
        "yardopt.bench",
        "bench.html",
        findings.experiment.suite.title,
        findings=findings,
        tables=page_tables(findings),
        charts=inline_charts(plots.panels(findings)),
        details=detail_tables(findings),
    )
