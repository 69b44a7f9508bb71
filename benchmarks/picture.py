"""Draws the README's picture from a shipped plan."""

import matplotlib.pyplot as plt

import yardopt
from benchmarks.publishing import ROOT

_EXAMPLE = ROOT / "instances" / "unloading-28-3-6"


def main() -> None:
    instance, result = yardopt.read(f"{_EXAMPLE}.json"), yardopt.read_result(f"{_EXAMPLE}.result.json")
    figure, (cranes, trucks) = plt.subplots(2, figsize=(11, 5.6), height_ratios=(3, 1), layout="constrained")
    yardopt.plot(instance, result, "cranes", ax=cranes).set_xlabel("")
    yardopt.plot(instance, result, "truck_trips", ax=trucks)
    figure.savefig(ROOT / "docs" / "plan.png", dpi=110, metadata={"Software": None})


if __name__ == "__main__":
    main()
