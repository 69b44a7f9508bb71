"""The best plan and the proved bound over the solver's time."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullFormatter

from yardopt.report.summary import Moment
from yardopt.report.wording import number, score

_SHORTEST_SECONDS = 1e-3
# A poor first plan or bound would flatten the rest, so the chart ends this far from the final values.
_WIDEST_RATIO = 2.0


def plot_progress(history: Sequence[Moment], ax: Axes) -> None:
    """`history` holds at least one objective or bound."""
    seconds = [max(moment.seconds, _SHORTEST_SECONDS) for moment in history]
    series = (
        ("Best plan", [moment.objective for moment in history], "#0b5cad", "-"),
        ("Proved lower bound", [moment.bound for moment in history], "#b4530a", "--"),
    )
    seen: list[float] = []
    finals = []
    for name, column, colour, style in series:
        points = [(at, value) for at, value in zip(seconds, column, strict=True) if value is not None]
        if points:
            times, values = zip(*points, strict=True)
            label = f"{name}: {score(values[-1])}"
            ax.step(times, values, style, where="post", color=colour, label=label, linewidth=1.8)
            ax.plot(times[-1], values[-1], "o", color=colour, markersize=5, clip_on=False)
            seen += values
            finals.append(values[-1])
    low = max(min(seen), min(finals) - abs(min(finals)) / _WIDEST_RATIO)
    high = min(max(seen), max(finals) + abs(max(finals)) * (_WIDEST_RATIO - 1))
    margin = 0.08 * (high - low) or 0.01 * abs(high) or 1.0
    ax.set_ylim(low - margin, high + margin)

    if max(seconds) > 30 * min(seconds):
        ax.set_xscale("log")
        ax.xaxis.set_minor_formatter(NullFormatter())
        ax.set_xlabel("Solver time (s, logarithmic)")
    else:
        # Loading the solver can take most of a short run, so the axis starts shortly before the first value.
        span = max(max(seconds) - min(seconds), 10 * _SHORTEST_SECONDS)
        ax.set_xlim(max(0, min(seconds) - 0.2 * span), min(seconds) + 1.02 * span)
        ax.set_xlabel("Solver time (s)")
    ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: number(value)))
    ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: score(value)))
    ax.locator_params(axis="y", nbins=5)
    ax.set_ylabel("Objective")
    ax.tick_params(labelsize=9)
    ax.grid(color="#e6e8eb")
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False, fontsize=9, borderpad=0)
