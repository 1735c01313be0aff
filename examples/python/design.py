"""A design problem: the lightest coil spring with a whole number of turns that is soft enough and does not break."""

from typing import Any

import numpy as np

import surebound

LOAD, SHEAR_MODULUS, MOST_STRESS, LEAST_TRAVEL = 45.0, 79_000.0, 550.0, 13.0  # newtons and millimetres


def volume(x: Any) -> Any:
    wire, coil, turns = x
    return (turns + 2) * np.pi * coil * np.pi * wire**2 / 4


def margins(x: Any) -> list[Any]:
    wire, coil, turns = x
    index = coil / wire
    stress = (4 * index + 2) / (4 * index - 3) * 8 * LOAD * coil / (np.pi * wire**3)
    travel = 8 * LOAD * coil**3 * turns / (SHEAR_MODULUS * wire**4)
    return [MOST_STRESS - stress, travel - LEAST_TRAVEL, index - 4]


spring = surebound.minimize(
    volume,
    bounds=[(0.5, 5), (6, 30), (3, 15)],
    constraints={"type": "ineq", "fun": margins},
    integrality=[False, False, True],
)
wire, coil, turns = spring.x
print(f"wire {wire:.3f} mm, coil {coil:.2f} mm, {turns:.0f} turns")
print(f"it takes {spring.fun:.3f} mm³ of steel, and no spring takes less than {spring.lower:.3f}")
assert spring.success and min(margins(spring.x)) > -1e-9
