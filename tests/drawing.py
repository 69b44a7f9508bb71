"""A chart of a valid plan, and its texts."""

from matplotlib.figure import Figure

from yardopt import check


def drawn(plot, instance, plan, **choices):
    assert check(instance, plan).violations == []
    ax = Figure(figsize=(11, 5)).add_subplot()
    plot(instance, plan, ax, **choices)
    return ax


def words(texts):
    return [text.get_text() for text in texts]
