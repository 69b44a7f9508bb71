"""The form in which the measurements that are not suites give their figures."""

import argparse
from collections.abc import Iterable, Sequence
from pathlib import Path

from yardopt.bench.provenance import code_version, hardware
from yardopt.core.files import write_text

ROOT = Path(__file__).parents[1]


def parser_for(description: str | None, name: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--out", type=Path, default=ROOT / "benchmarks" / "results" / f"{name}.md")
    return parser


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def verdict(value: float, most: float) -> str:
    return "met" if value <= most else "missed"


def publish(path: Path, command: str, sections: Iterable[str]) -> None:
    versions = ", ".join(f"{name} {version}" for name, version in code_version().items())
    conditions = f"- Command: {command}\n- Hardware: {hardware()}\n- Versions: {versions}"
    text = "\n\n".join([*sections, "## Conditions", conditions]) + "\n"
    print(text)
    write_text(path, text)
