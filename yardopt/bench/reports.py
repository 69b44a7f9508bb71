"""Writes a suite's CSV of runs, its summary and its page."""

from pathlib import Path

from yardopt.bench import plots, store
from yardopt.bench.findings import Findings
from yardopt.bench.tables import Table, detail_tables, page_tables, summary_tables
from yardopt.core.files import write_text
from yardopt.report.figure import inline_charts
from yardopt.report.shell import render


def write_reports(findings: Findings, folder: Path) -> None:
    runs = findings.runs.to_csv(index=False, float_format="%.12g", lineterminator="\n")
    write_text(folder / store.RUNS, runs)
    write_text(folder / store.SUMMARY, summary(findings))
    write_text(folder / store.PAGE, page(findings))


def summary(findings: Findings) -> str:
    """Markdown, fit to keep under version control."""
    suite = findings.experiment.suite
    blocks = [f"# {suite.title}", suite.description.strip(), findings.verdict]
    for table in summary_tables(findings):
        blocks += [f"## {table.title}", _markdown(table), table.caption]
    blocks += ["## Conditions", "\n".join(f"- {name}: {text}" for name, text in findings.conditions)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _markdown(table: Table) -> str:
    header = list(table.frame.columns)
    lines = [header, ["---"] * len(header), *table.frame.to_numpy().tolist()]
    cells = [[" ".join(cell.split()).replace("|", r"\|") for cell in line] for line in lines]
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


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
