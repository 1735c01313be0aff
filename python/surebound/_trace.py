"""From a NumPy function to expressions, and the check that the two agree."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._matrix import as_array, as_vector
from ._model import Model
from ._native import Expr
from ._numpy import Traced, array_of, refusals
from ._rounding import caller_level
from ._types import Floats

Point = NDArray[np.float64]

_PROBES = 3
# The function rounds as it goes, so it may miss the model's enclosure by these: a constant, a share of the value, and
# a multiple of the enclosure's width, which grows where terms cancel.
_ABSOLUTE, _RELATIVE, _WIDTHS = 1e-8, 1e-6, 100
_ADVICE = (
    "It is called once with an array of expressions in the place of numbers, so it may use NumPy but no compiled "
    "routine. Build an array of expressions with np.stack or np.hstack, and multiply by a sparse matrix with "
    "surebound.dot(A, x)"
)


class Function:
    """A function of a vector, and the expression of each value that it returns."""

    def __init__(self, name: str, call: Callable[[Any], Any], variables: Sequence[Expr]) -> None:
        self.name, self.call = name, call
        argument = np.empty(len(variables), dtype=object)
        argument[:] = [Traced(variable) for variable in variables]
        with refusals() as refused, np.errstate(all="ignore"):
            try:
                returned = call(array_of(argument))
            except Exception as error:
                if refused:
                    raise TypeError(f"{name} cannot be traced: {refused[0]}") from error
                if isinstance(error, TypeError) or (
                    isinstance(error, AttributeError) and "object has no" in str(error)
                ):
                    raise TypeError(f"{name} cannot be traced: {error}. {_ADVICE}") from error
                raise
        if refused:
            raise TypeError(f"{name} cannot be traced, though it caught this error: {refused[0]}") from refused[0]
        try:
            self.values = [Expr(value) for value in _entries(returned)]
        except TypeError:
            raise TypeError(f"{name} must return real numbers, not {returned!r:.80}") from None


def _entries(returned: Any) -> list[Any]:
    if isinstance(returned, list | tuple):
        return [entry for part in returned for entry in _entries(part)]
    return list(as_array(returned).ravel().tolist())


class Tracer:
    """A model with a variable for each pair of bounds, and the functions that were traced in those."""

    def __init__(self, bounds: Any, integrality: Any = None, floats: Floats = "exact") -> None:
        lower, upper = _ends(bounds)
        kinds = as_vector("integrality", 0 if integrality is None else integrality, len(lower))
        if not set(kinds) <= {0, 1}:
            raise ValueError("integrality must hold only 0 and 1, or False and True")
        self.model = Model(floats=floats)
        try:
            self.variables = [
                self.model._native.declare(f"x[{index}]", below, above, bool(kind))
                for index, (below, above, kind) in enumerate(zip(lower, upper, kinds, strict=True))
            ]
        except ValueError as error:
            raise ValueError(f"bounds: {error}") from None
        self._lower = np.array([-np.inf if end is None else end for end in lower], dtype=float)
        self._upper = np.array([np.inf if end is None else end for end in upper], dtype=float)
        if (crossed := np.flatnonzero(self._lower > self._upper)).size:
            raise ValueError(f"bounds: the lower bound of x[{crossed[0]}] is above its upper bound")
        self._is_integer = np.array(kinds, dtype=bool)
        self._functions: list[Function] = []

    def trace(self, name: str, call: Callable[[Any], Any]) -> Function:
        """Traces `call`, and compares the outcome with it at a few points, so that a fault shows before the search."""
        function = Function(name, call, self.variables)
        self._functions.append(function)
        for point in self._probes():
            if (fault := self._difference(function, point, is_probe=True)) is None:
                continue
            if self._numbers(function, point) == self._numbers(function, point):
                raise ValueError(fault)
            message = f"{name} gives another value on each call; what is proved is about the one call that was traced"
            warnings.warn(message, RuntimeWarning, stacklevel=caller_level())
            break
        return function

    def compare(self, point: Point) -> None:
        """Raises `ValueError` unless each function agrees with its expressions at `point`."""
        for function in self._functions:
            if (fault := self._difference(function, point, is_probe=False)) is not None:
                raise ValueError(fault)

    def value(self, function: Function, point: Point) -> float:
        return self._numbers(function, point)[0]

    def _probes(self) -> list[Point]:
        nearest = np.clip(0.0, self._lower, self._upper)
        reach = 1e3 * np.maximum(1.0, np.minimum(abs(nearest), 1e300))
        lower = np.where(np.isinf(self._lower), nearest - reach / 300, np.maximum(self._lower, nearest - reach))
        upper = np.where(np.isinf(self._upper), nearest + reach / 300, np.minimum(self._upper, nearest + reach))
        points = lower + np.random.default_rng(0).random((_PROBES, len(lower))) * (upper - lower)
        return list(np.clip(np.where(self._is_integer, np.round(points), points), self._lower, self._upper))

    def _numbers(self, function: Function, point: Point) -> list[float]:
        with np.errstate(all="ignore"):
            entries = _entries(function.call(point.copy()))
        if any(isinstance(entry, Expr) for entry in entries):
            # It has used `surebound.sin` or the like, which gives an exact expression for a number too.
            ends = _native.values_over(_native.Model("exact"), entries, [[]])[0]
            return [np.nan if pair is None else pair[0] / 2 + pair[1] / 2 for pair in ends]
        return [float(entry) for entry in entries]

    def _difference(self, function: Function, point: Point, *, is_probe: bool) -> str | None:
        lower = np.where(self._is_integer, point, np.maximum(np.nextafter(point, -np.inf), self._lower))
        upper = np.where(self._is_integer, point, np.minimum(np.nextafter(point, np.inf), self._upper))
        around = list(zip(lower.tolist(), upper.tolist(), strict=True))
        try:
            enclosures = _native.values_over(self.model._native, function.values, [around])[0]
        except ValueError as error:
            raise ValueError(f"{function.name}: {error}") from None
        try:
            numbers = self._numbers(function, point)
        except Exception:
            # A probe need not meet the constraints, so the function may rightly refuse it.
            if is_probe:
                return None
            raise
        if len(numbers) != len(enclosures):
            return (
                f"{function.name} returned {len(enclosures)} values when it was traced, and {len(numbers)} at {point}"
            )
        for number, ends in zip(numbers, enclosures, strict=True):
            if ends is None or not np.isfinite(ends).all() or (is_probe and not np.isfinite(number)):
                continue
            slack = _ABSOLUTE + _RELATIVE * max(map(abs, ends)) + _WIDTHS * (ends[1] - ends[0])
            if not ends[0] - slack <= number <= ends[1] + slack:
                return (
                    f"{function.name} gives {number!r} at {point.tolist()}, where the traced model gives "
                    f"{ends[0]!r}, so nothing is proved of it. It must depend on its argument alone, with no random "
                    "numbers, no state and no test of the argument's type, and must not lose its digits to rounding"
                )
        return None


def _ends(bounds: Any) -> tuple[list[Any], list[Any]]:
    """The lower and the upper ends, from a `Bounds` or a pair for each variable."""
    if hasattr(bounds, "lb"):
        pairs = np.stack(np.broadcast_arrays(*np.atleast_1d(as_array(bounds.lb), as_array(bounds.ub))), axis=-1)
    else:
        pairs = as_array(bounds if hasattr(bounds, "dtype") or not hasattr(bounds, "__iter__") else list(bounds))
    if pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.size == 0:
        raise ValueError(
            "bounds must be a Bounds, or a pair (lower, upper) for each variable, as in [(0, 1), (0, None)]"
        )
    return pairs[:, 0].tolist(), pairs[:, 1].tolist()
