"""Where the chart of the stages shows each cycle and each trip."""

from collections.abc import Iterator

from matplotlib.axes import Axes

from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.plan import LoadingPlan
from yardopt.problems.loading.plot_stages import plot_stages
from yardopt.problems.spots import Rows, Spot, Spotters, bar


def _steps(rows: Rows, instance: LoadingInstance, plan: LoadingPlan, ax: Axes) -> Iterator[Spot]:
    """Each lane has a tick. The one lane of a large fleet shows a count, and so no trips."""
    levels = ax.get_yticks().tolist()
    yard = [("yard", crane.id) for crane in instance.yard_cranes]
    trucks = [("trucks", str(truck)) for truck in sorted({entry.truck for entry in plan.containers})]
    quay = [("quay", crane.id) for crane in instance.quay_cranes]
    above_quay = [*yard, *trucks] if len(levels) == len(yard) + len(trucks) + len(quay) else yard
    lanes = dict(zip(above_quay, levels, strict=False)) | dict(zip(quay, levels[-len(quay) :], strict=True))
    for index, row in enumerate(rows):
        if (level := lanes.get((row["stage"], row["machine"]))) is not None:
            yield bar(index, row["start"], row["end"], level)


SPOTS: Spotters = {plot_stages: _steps}
