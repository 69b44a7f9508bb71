"""Random figures of one kind for a whole instance, from plain to the ends of what validation allows."""

import math
import random

from yardopt.core.limits import MAX_TIME

# On these every exact method owes a proof. The others may have no usable step.
PLAIN_KINDS = ("whole", "ties", "decimal", "thirds")
KINDS = (*PLAIN_KINDS, "irrational", "huge", "tiny", "late", "mixed")


def kind_of(seed):
    return KINDS[seed % len(KINDS)]


class Draw(random.Random):
    def __init__(self, problem, seed):
        super().__init__(f"{problem} {seed}")
        self.kind = kind_of(seed)
        self._origin = self.choice([10**5, 10**7, 9 * 10**8]) if self.kind == "late" else 0
        self._unit = self.choice([1e-3, 1e-5, 1e-7] if self.kind == "tiny" else [10**4, 10**6, 10**7])

    def chance(self, share):
        return self.random() < share

    def duration(self, most):
        """Above 0, and about `most` at most, before the kind's own unit."""
        whole = self.randint(1, most)
        match self.kind:
            case "ties":
                return self.choice([2, 2, 4])
            case "decimal" | "late":
                return self.randint(1, 10 * most) / self.choice([10, 10, 100])
            case "thirds":
                return self.randint(1, 3 * most) / self.choice([3, 3, 7])
            case "irrational":
                return math.sqrt(self.uniform(0.5, most**2))
            case "huge":
                return min(MAX_TIME, whole * self._unit + self.randint(0, 2))
            case "tiny":
                return whole * self._unit
            case "mixed":
                return self.choice([whole, whole, whole / 1000, whole * math.pi, whole * 10**5, 1e-6])
        return whole

    def time(self, most, zeros=0.25):
        return 0 if self.chance(zeros) else self.duration(most)

    def moment(self, most, zeros=0.4):
        return min(MAX_TIME, self._origin + self.time(most, zeros))

    def weight(self, most):
        if self.kind in PLAIN_KINDS or self.chance(0.5):
            return self.choice([0, 0.4, 1, 1, 2.5, 20])
        return self.choice([most, 1e-4, 1 / 3, math.e])

    def cranes(self, prefix, last_bay):
        """Some share a bay, stand far outside the work, or are ready only after it."""
        choices = self.choice(
            [range(1, last_bay + 1)] * 3 + [[self.randint(1, last_bay)], [1, last_bay + 30]]
        )
        bays = sorted(self.choice(choices) for _ in range(self.choice([1, 2, 2, 2, 3])))
        return [
            {"id": f"{prefix}{k}", "start_bay": bay, "ready": self.moment(self.choice([10, 10, 900]), 0.6)}
            for k, bay in enumerate(bays, 1)
        ]
