"""How long the fuzz tests run. `YARDOPT_FUZZ=100 pytest tests/fuzz` tries 100 times as many random inputs."""

import os

from hypothesis import HealthCheck, settings

_FACTOR = int(os.environ.get("YARDOPT_FUZZ") or 0)


def fuzzed(examples):
    """Without the variable, every run tries the same inputs."""
    return settings(
        max_examples=examples * (_FACTOR or 1),
        derandomize=not _FACTOR,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
