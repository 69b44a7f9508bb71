"""Writes reference/ma-table-2.csv: what Ma et al. call a lower bound, for each case of ma-table-2."""

import csv
from pathlib import Path

from yardopt.bench.cases import load_cases
from yardopt.bench.suite import read_suite
from yardopt.problems.appointments.models.smoothing import reference_value

FOLDER = Path(__file__).parent


def main() -> None:
    suite = read_suite(FOLDER / "ma-table-2.toml")
    cases = load_cases(suite.replace(reference=None), FOLDER)
    rows = [(name, f"{reference_value(case.instance):.6f}") for name, case in cases.items()]
    with (FOLDER / suite.reference).open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([("instance", "value"), *rows])


if __name__ == "__main__":
    main()
