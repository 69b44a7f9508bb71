"""The kernel estimator of an arrival curve (Ma et al., 2022, eq. A2), on positions from 0 to 1.

The paper names no kernel and no bandwidth. The kernel here is normal, and mirrored at both ends of the
window, since the plain estimator has trucks arriving before 0 and after 1.
"""

import numpy as np

from yardopt.core.arrays import Floats

# As shares of a window.
NARROWEST, WIDEST = 0.001, 0.5
# Positions are rounded to so many steps, which makes the work independent of their number.
_STEPS = 2**14
_WAVES = 2000
_CANDIDATES = np.geomspace(NARROWEST, WIDEST, 64)
_DIGITS = 5


def arrival_curve(positions: Floats, bandwidth: float, points: int) -> tuple[float, ...]:
    """The share that has arrived at equally spaced points."""
    from scipy.special import ndtr

    shares = _shares(positions)
    steps = np.flatnonzero(shares)
    # Images further away are over four bandwidths from the window.
    images = np.array([shift + side * steps / _STEPS for shift in (-2, 0, 2) for side in (-1, 1)])
    below = [ndtr((x - images) / bandwidth).sum(axis=0) @ shares[steps] for x in np.linspace(0, 1, points)]
    curve = np.maximum.accumulate(below) - below[0]
    return tuple((curve / curve[-1]).round(_DIGITS).tolist())


def best_bandwidth(positions: Floats) -> float:
    """The one with the least estimated squared error of the curve, by leaving out one record at a time.

    A rule of thumb would blur the peaks that day and night give. Write the density as a sum of waves
    cos(kπx): the mirrored kernel damps wave k by exp(−(kπw)²/2), and an error in it weighs 1/k² in the curve.
    """
    means = np.fft.rfft(_shares(positions), 2 * _STEPS).real
    waves = np.arange(1, _WAVES + 1)
    noise = ((1 + means[2 * waves]) / 2 - means[waves] ** 2) / (len(positions) - 1)
    signal = means[waves] ** 2 - noise
    damping = np.exp(-0.5 * (np.pi * np.outer(_CANDIDATES, waves)) ** 2)
    errors = ((1 - damping) ** 2 * signal + damping**2 * noise) @ (1 / waves**2)
    return float(f"{_CANDIDATES[errors.argmin()]:.3g}")


def _shares(positions: Floats) -> Floats:
    return np.bincount(np.rint(positions * _STEPS).astype(np.int64), minlength=_STEPS + 1) / len(positions)
