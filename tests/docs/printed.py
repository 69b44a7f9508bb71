"""Whether an output that a page shows is the real one."""

import re

# What these find depends on the speed of the machine.
_SEARCHING = ("solve", "replay", "compare", "sweep", "bench")
_PROVED = ("instance", "status", "objective", "bound", "gap")


def shows_an_optimum(shown):
    return bool(re.search(r"^status +optimal$", shown or "", re.MULTILINE))


def agrees(shown, real, words=()):
    """`words` are the command's. A line of dots in `shown` stands for any lines.

    A search must print the same kinds of rows in the same order, and the same figures where it proves them.
    Its sentences depend on what it finds.
    """
    if not set(words[1:2]) & set(_SEARCHING) or shown.startswith("Error:"):
        return _same_lines(_lines(shown), _lines(real))
    proved = [line for line in _lines(shown) if _label(line) in _PROVED] if shows_an_optimum(shown) else []
    labels = iter(map(_label, _lines(real)))
    in_order = all(_label(line) in labels for line in _lines(shown) if "  " in line.strip())
    return in_order and set(proved) <= set(_lines(real))


def _lines(text):
    return [line.rstrip() for line in text.strip("\n").splitlines()]


def _same_lines(shown, real):
    pattern = "".join(r"(.*\n)*" if line in ("...", "…") else re.escape(line) + r"\n" for line in shown)
    return bool(re.fullmatch(pattern, "".join(f"{line}\n" for line in real)))


def _label(line):
    """A row's first cell, without its figures."""
    return re.sub(r"[\d.,]+|(?<=[-─])[-─]+", "", line.strip().split("  ")[0])
