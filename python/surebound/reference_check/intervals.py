"""Intervals with rational or infinite ends. Each operation holds its result wherever that is defined."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from flint import fmpq as Q

# Ends longer than the first are rounded outward to the second. No double is past the third, or short of its inverse.
LONG_BITS, KEPT_BITS, HUGE = 1500, 256, Q(2) ** 1100


@dataclass(frozen=True)
class Infinity:
    """Zero times it is zero, as in the product of two ends."""

    sign: int

    def __lt__(self, other: Real | int) -> bool:
        return self.sign < 0 and self != other

    def __gt__(self, other: Real | int) -> bool:
        return self.sign > 0 and self != other

    def __le__(self, other: Real | int) -> bool:
        return not self > other

    def __ge__(self, other: Real | int) -> bool:
        return not self < other

    def __neg__(self) -> Infinity:
        return Infinity(-self.sign)

    def __add__(self, other: Real) -> Infinity:
        if other == -self:
            raise ArithmeticError("infinity minus infinity")
        return self

    def __mul__(self, other: Real) -> Real:
        return self if other > 0 else -self if other < 0 else Q(0)

    __radd__, __rmul__ = __add__, __mul__


Real = Q | Infinity
INF = Infinity(1)


def finite(value: Real) -> Q:
    if isinstance(value, Infinity):
        raise ArithmeticError("a number is not finite")
    return value


def shortened(upper: Real) -> Real:
    """A short number that is at least `upper`."""
    if isinstance(upper, Infinity) or upper.height_bits() <= LONG_BITS:
        return upper
    if abs(upper) > HUGE:
        return INF if upper > 0 else -HUGE
    scale = min(Q(2) ** (KEPT_BITS + upper.q.bit_length() - upper.p.bit_length()), HUGE * 2**KEPT_BITS)
    return (upper * scale).ceil() / scale


class Interval:
    __slots__ = ("hi", "lo")

    def __init__(self, lo: Real, hi: Real) -> None:
        self.lo, self.hi = (lo, hi) if lo <= hi else (INF, -INF)

    def __bool__(self) -> bool:
        return self.lo <= self.hi

    def __contains__(self, value: Real | int) -> bool:
        return self.lo <= value and self.hi >= value

    def __le__(self, other: Interval) -> bool:
        return other.lo <= self.lo and self.hi <= other.hi

    def __and__(self, other: Interval) -> Interval:
        return Interval(max(self.lo, other.lo), min(self.hi, other.hi))

    def __or__(self, other: Interval) -> Interval:
        return Interval(min(self.lo, other.lo), max(self.hi, other.hi))

    def __neg__(self) -> Interval:
        return Interval(-self.hi, -self.lo)

    def __abs__(self) -> Interval:
        return (self | -self) & NONNEGATIVE if 0 in self else self if self.lo > 0 else -self

    def __add__(self, other: Interval | Q) -> Interval:
        if isinstance(other, Q):
            return Interval(self.lo + other, self.hi + other)
        return Interval(self.lo + other.lo, self.hi + other.hi) if self and other else EMPTY

    def __sub__(self, other: Interval | Q) -> Interval:
        return self + -other

    def __mul__(self, other: Interval | Q) -> Interval:
        if not self or (isinstance(other, Interval) and not other):
            return EMPTY
        if isinstance(other, Q):
            corners = [self.lo * other, self.hi * other]
        else:
            corners = [self.lo * other.lo, self.lo * other.hi, self.hi * other.lo, self.hi * other.hi]
        return Interval(min(corners), max(corners))

    def __truediv__(self, other: Interval) -> Interval:
        return self * other.inverse()

    def inverse(self) -> Interval:
        if self.hi <= 0:
            return -(-self).inverse() if self.lo < 0 else EMPTY
        if self.lo < 0:
            return ENTIRE
        return Interval(Q(0) if self.hi == INF else 1 / finite(self.hi), INF if self.lo == 0 else 1 / finite(self.lo))

    def solving(self, factor: Interval, product: Interval) -> Interval:
        """Its points that some `factor` takes into `product`."""
        if 0 in factor and 0 in product:
            return self
        return (self & product / (factor & NONNEGATIVE)) | (self & product / (factor & -NONNEGATIVE))

    def integers(self) -> Interval:
        lo, hi = self.lo, self.hi
        return Interval(Q(lo.ceil()) if isinstance(lo, Q) else lo, Q(hi.floor()) if isinstance(hi, Q) else hi)

    def short(self) -> Interval:
        return Interval(-shortened(-self.lo), shortened(self.hi))

    def is_bounded(self) -> bool:
        return isinstance(self.lo, Q) and isinstance(self.hi, Q)

    def value(self) -> Q | None:
        """Its one point, if it has just one."""
        return self.lo if isinstance(self.lo, Q) and self.lo == self.hi else None

    def nearest(self, value: Q) -> Q:
        return finite(min(max(value, self.lo), self.hi))

    def ends(self) -> tuple[Real, Real]:
        return self.lo, self.hi


def point(value: Q | int) -> Interval:
    return Interval(Q(value), Q(value))


def at_least(value: Real) -> Interval:
    return Interval(value, INF)


def at_most(value: Real) -> Interval:
    return Interval(-INF, value)


def total(terms: Iterable[Interval]) -> Interval:
    return sum(terms, ZERO)


EMPTY, ENTIRE, NONNEGATIVE = Interval(INF, -INF), Interval(-INF, INF), at_least(Q(0))
ZERO, ONE, UNIT, BINARY = point(0), point(1), Interval(Q(-1), Q(1)), Interval(Q(0), Q(1))
