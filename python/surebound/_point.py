"""The coordinates of a proved point, and the numbers of a JSON result."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Vector: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Coordinate:
    """One variable of a point that is proved feasible. It lies in `[lower, upper]`, as does `value`."""

    name: str
    value: float
    exact: Fraction | None
    """The coordinate itself, where it is a known rational: always, for a linear model."""
    lower: float
    upper: float


def vector(values: Iterable[float]) -> "Vector":
    # NumPy takes longer to import than most models take to solve.
    import numpy as np

    return np.fromiter(values, dtype=float)


def fraction(text: str) -> Fraction:
    # By way of `Decimal`, since `int` refuses text of more than 4300 digits.
    top, _, bottom = text.partition("/")
    return Fraction(int(Decimal(top)), int(Decimal(bottom or 1)))


def ends(entry: dict[str, Any]) -> tuple[float, float]:
    """The `lower` and `upper` of a JSON object, in which null is infinite."""
    lower, upper = entry["lower"], entry["upper"]
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def exact_value(entry: dict[str, Any]) -> Fraction | None:
    return None if entry["exact"] is None else fraction(entry["exact"])


def coordinate(entry: dict[str, Any]) -> Coordinate:
    lower, upper = ends(entry)
    beyond_floats = lower if math.isinf(lower) else upper
    value = beyond_floats if entry["value"] is None else entry["value"]
    return Coordinate(entry["name"], value, exact_value(entry), lower, upper)
