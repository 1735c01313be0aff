"""A fit: the frequency of a damped oscillation, which a local fit gets wrong unless it starts close by."""

from typing import Any

import numpy as np

import surebound


def oscillation(t: Any, amplitude: Any, decay: Any, frequency: Any) -> Any:
    return amplitude * np.exp(-decay * t) * np.cos(frequency * t)


times = np.array([0.0, 0.2, 0.5, 0.7, 1.1, 1.3, 1.6, 2.0, 2.3, 2.7])
readings = np.array([2.02, 0.31, -1.52, 0.25, 0.21, -1.09, 0.24, 0.13, -0.71, 0.70])

fit = surebound.curve_fit(oscillation, times, readings, bounds=([0, 0, 0], [5, 2, 10]))
amplitude, decay, frequency = fit.x
print(f"amplitude {amplitude:.3f}, decay {decay:.3f}, frequency {frequency:.3f}")
print(f"the sum of squares is {fit.fun:.6f}, and no parameters within the bounds give less than {fit.lower:.6f}")
assert fit.success and abs(frequency - 7) < 0.1
