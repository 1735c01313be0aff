"""One operation on columns: its image, its preimage and its partial derivatives on a box."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import fmpq as Q

from . import functions
from .functions import DEFINED, PARTIAL, SMOOTH, Function, image, power, square
from .intervals import EMPTY, NONNEGATIVE, ONE, ZERO, Interval, at_least, total

Box = Sequence[Interval]


class Op(NamedTuple):
    """`variable`, `sum`, `product`, `quotient`, `raise`, `min`, `max`, or `apply` of a function."""

    kind: str
    arguments: tuple[int, ...] = ()
    weights: tuple[Q, ...] = ()
    constant: Q = Q(0)
    function: Function = ""

    def enclose(self, box: Box) -> Interval:
        x = [box[argument] for argument in self.arguments]
        if self.kind == "sum":
            return (total(own * weight for own, weight in zip(x, self.weights, strict=True)) + self.constant).short()
        if self.kind == "apply":
            return image(self.function, x[0]).short()
        (a, b), is_same = x, self.arguments[0] == self.arguments[1]
        if self.kind in ("min", "max"):
            pick = min if self.kind == "min" else max
            return Interval(pick(a.lo, b.lo), pick(a.hi, b.hi)) if a and b else EMPTY
        if self.kind != "raise":
            return (a * b if self.kind == "product" else a / b & ONE if is_same else a / b).short()
        at_zero = (ZERO if b.hi > 0 and not is_same else EMPTY) | (ONE if 0 in b else EMPTY) if 0 in a else EMPTY
        positive = raised(a, b) & image("exp", image("xlogx", a)) if is_same else raised(a, b)
        size, whole = raised(-a, b.integers()), b.integers().value()
        return positive | at_zero | (size | -size if whole is None else -size if whole.p % 2 else size)

    def regularity(self, box: Box) -> int:
        x = [box[argument] for argument in self.arguments]
        if not all(x) or (self.kind == "quotient" and 0 in x[1]):
            return PARTIAL
        if self.kind == "apply":
            return functions.regularity(self.function, x[0])
        if self.kind == "raise" and x[0].lo <= 0:
            is_real = x[0].lo == 0 or (x[1].value() is not None and bool(x[1].integers()))
            return DEFINED if is_real and (x[1].lo >= 0 or 0 not in x[0]) else PARTIAL
        return DEFINED if self.kind in ("min", "max") and x[0] & x[1] else SMOOTH

    def partials(self, box: Box) -> list[tuple[int, Interval]]:
        """They hold on a box where it is smooth."""
        x = [box[argument] for argument in self.arguments]
        if self.kind in ("sum", "variable"):
            slopes = [Interval(weight, weight) for weight in self.weights]
        elif self.kind == "apply":
            slopes = [functions.derivatives(self.function, x[0])[0]]
        elif self.kind in ("product", "quotient"):
            slopes = x[::-1] if self.kind == "product" else [x[1].inverse(), -x[0] / square(x[1])]
        elif self.kind == "raise":
            slopes = [x[1] * raised(x[0], x[1] - ONE), raised(x[0], x[1]) * image("log", x[0])]
        else:
            slopes = [ONE, ZERO] if (x[0].hi < x[1].lo) == (self.kind == "min") else [ZERO, ONE]
        return list(zip(self.arguments, slopes, strict=True))

    def reverse(self, box: Box, y: Interval) -> list[tuple[int, Interval]]:
        """For each argument, its values at which the operation is defined and lies in `y`. A sum gives none."""
        x = [box[argument] for argument in self.arguments]
        if self.kind == "apply":
            x = [functions.preimage(self.function, x[0], y)]
        elif self.kind == "product":
            x = [first := x[0].solving(x[1], y), x[1].solving(first, y)]
        elif self.kind == "quotient":
            x = [x[0] & y * x[1], x[1].solving(y, x[0])]
        elif self.kind == "raise" and x[0].lo > 0:
            base, result = image("log", x[0]), image("log", y)
            x = [x[0] & image("exp", base.solving(x[1], result)), x[1].solving(base, result)]
        elif self.kind == "raise" and not x[1].integers():
            x = [x[0] & NONNEGATIVE, x[1]]
        elif self.kind in ("min", "max"):
            sign = Q(1 if self.kind == "min" else -1)
            low = y * sign
            x = [own & (low if (other * sign).lo > low.hi else at_least(low.lo)) * sign for own, other in (x, x[::-1])]
        return list(zip(self.arguments, x, strict=True))

    def pole(self) -> int | None:
        """An argument at whose value 0 it is undefined."""
        return self.arguments[-1] if self.kind == "quotient" or functions.has_pole(self.function) else None

    def keeps_integers(self) -> bool:
        if self.kind == "apply":
            return self.function == "abs" or is_natural(self.function)
        return self.kind not in ("quotient", "raise") and all(n.q == 1 for n in (*self.weights, self.constant))


def is_natural(function: Function) -> bool:
    return isinstance(function, Q) and function.q == 1 and function > 0


def raised(a: Interval, b: Interval) -> Interval:
    """`aᵇ` for `a > 0`. It is monotone in the exponent, so its extremes are at the ends of that."""
    if not (a.hi > 0 and b):
        return EMPTY
    if isinstance(b.lo, Q) and isinstance(b.hi, Q):
        return power(a & NONNEGATIVE, b.lo) | power(a & NONNEGATIVE, b.hi)
    return image("exp", b * image("log", a))


def under(ops: Sequence[Op], tops: Iterable[int], stop: int = -1) -> list[int]:
    """`tops` and the columns that they read, in rising order. It does not look under `stop`."""
    reached, waiting = set(), list(tops)
    while waiting:
        if (column := waiting.pop()) not in reached:
            reached.add(column)
            waiting += ops[column].arguments if column != stop else ()
    return sorted(reached)
