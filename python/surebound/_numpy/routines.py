"""The functions of NumPy that look at values, written again with ufuncs and `where`."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from .refusal import refusal


def _clip(a: Any, a_min: Any = None, a_max: Any = None, *, min: Any = None, max: Any = None) -> Any:
    lower, upper = min if a_min is None else a_min, max if a_max is None else a_max
    a = a if lower is None else np.maximum(a, lower)
    return a if upper is None else np.minimum(a, upper)


def _round(a: Any, decimals: int = 0) -> Any:
    scale = Fraction(10) ** decimals
    return np.rint(a * scale) / scale if decimals else np.rint(a)


def _norm(x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    axes = tuple(range(x.ndim)) if axis is None else axis if isinstance(axis, tuple) else (axis,)
    along: dict[str, Any] = {"axis": axes, "keepdims": keepdims}
    if ord is None or ord == ("fro" if len(axes) == 2 else 2):
        return np.sqrt(np.sum(x**2, **along))
    if len(axes) == 2 and ord in (1, -1, np.inf, -np.inf):
        sums = np.sum(abs(x), axis=axes[0 if abs(ord) == 1 else 1], keepdims=True)
        return (np.max if ord > 0 else np.min)(sums, **along)
    if len(axes) != 1 or isinstance(ord, str):
        raise refusal(f"the matrix norm {ord!r} needs singular values, which cannot be traced; 'fro', 1 and inf can")
    if np.isinf(ord):
        return (np.max if ord > 0 else np.min)(abs(x), **along)
    return np.sum(x != 0, **along) if ord == 0 else np.sum(abs(x) ** ord, **along) ** (1 / Fraction(ord))


def _select(condlist: Any, choicelist: Any, default: Any = 0) -> Any:
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        default = np.where(condition, choice, default)
    return default


def _piecewise(x: Any, condlist: Any, funclist: Any, *arguments: Any, **keywords: Any) -> Any:
    conditions = list(condlist) if isinstance(condlist, list | tuple) else [condlist]
    values = [piece(x, *arguments, **keywords) if callable(piece) else piece for piece in funclist]
    default = values.pop() if len(values) > len(conditions) else 0
    return _select(conditions[::-1], values[::-1], default)


def _interp(x: Any, xp: Any, fp: Any, left: Any = None, right: Any = None) -> Any:
    corners = [Fraction(float(corner)) for corner in xp]
    if not corners or len(corners) != len(fp) or corners != sorted(set(corners)):
        raise ValueError("np.interp needs rising xp, and as many fp")
    values = [Fraction(value) if isinstance(value, float) else value for value in np.asarray(fp).tolist()]
    result = values[0] + 0 * x
    for start, end, low, high in zip(corners, corners[1:], values, values[1:], strict=False):
        result = result + (high - low) / (end - start) * (_clip(x, start, end) - start)
    result = result if left is None else np.where(x < corners[0], left, result)
    return result if right is None else np.where(x > corners[-1], right, result)


def _sinc(x: Any) -> Any:
    return np.where(x == 0, 1, np.sin(np.pi * x) / (np.pi * x))


def _count_nonzero(a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    return np.sum(a != 0, axis=axis, keepdims=keepdims)


REPLACEMENTS: dict[Any, Callable[..., Any]] = {
    np.clip: _clip,
    np.round: _round,
    np.around: _round,
    np.linalg.norm: _norm,
    np.select: _select,
    np.piecewise: _piecewise,
    np.interp: _interp,
    np.sinc: _sinc,
    np.count_nonzero: _count_nonzero,
}
