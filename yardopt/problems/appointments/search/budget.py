"""What a chain may still spend: tries if the run counts them, and otherwise seconds."""

from collections.abc import Iterator

from yardopt.core.run import Run

# A round cools in at least so many calls of its kernel.
_LEAST_CALLS = 20


class Budget:
    """`share` is of the run's iterations, or of the time that it has left."""

    def __init__(self, run: Run, share: float) -> None:
        self._run, self._tries = run, 0
        self._counts = run.options.iterations is not None
        self._end = self.spent + share * (run.options.iterations or run.remaining)

    @property
    def spent(self) -> float:
        return self._tries if self._counts else self._run.elapsed

    @property
    def left(self) -> float:
        return self._end - self.spent

    def slices(self, tries: float, share: float, a_call: int, weight: int = 1) -> Iterator[tuple[int, float]]:
        """Tries for each call of a kernel, and how far the round has come, from 0 to 1.

        The round makes so many tries, or fewer if it has used that share of what is left. Where tries are
        counted, each of these counts `weight` times.
        """
        began, allowed, done = self.spent, share * self.left, 0
        most = min(tries, allowed / weight) if self._counts else tries
        count = max(1, int(min(a_call, most / _LEAST_CALLS)))
        while allowed > 0 and (progress := max(done / tries, (self.spent - began) / allowed)) < 1:
            yield count, progress
            done, self._tries = done + count, self._tries + count * weight
