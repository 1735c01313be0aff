"""Bounds that are functions of `t ≥ 0`. Each operation holds its result for every `t` at which that is defined."""

from collections.abc import Sequence
from functools import reduce
from itertools import accumulate
from typing import NamedTuple

from flint import fmpq as Q

from .functions import SMOOTH, Function, derivatives, image, power, regularity
from .intervals import ENTIRE, INF, NONNEGATIVE, ONE, ZERO, Interval, Real, finite, point
from .operations import Op

# `size·exp(rate·t)`. An infinite size is no bound.
Term = tuple[Real, Q]
NIL = Q(0)


class Line(NamedTuple):
    """`slope·t + Σ size·exp(rate·t)`, with the sizes by their rates."""

    slope: Q
    sizes: dict[Q, Q]


Curve = Line | None


class Band(NamedTuple):
    """`x ≤ above(t)`, `−x ≤ below(t)`, and `x` lies in `hull`."""

    above: Curve
    below: Curve
    hull: Interval

    def negated(self) -> "Band":
        return Band(self.below, self.above, -self.hull)


def curve(*terms: Term, slope: Real = NIL) -> Curve:
    sizes: dict[Q, Q] = {}
    for size, rate in terms:
        if not isinstance(size, Q):
            return None
        sizes[rate] = sizes.get(rate, NIL) + size
    return Line(slope, {rate: size for rate, size in sizes.items() if size}) if isinstance(slope, Q) else None


def terms_of(c: Line) -> list[Term]:
    """The fastest first."""
    return [(c.sizes[rate], rate) for rate in sorted(c.sizes, reverse=True)]


def add(c: Curve, d: Curve) -> Curve:
    return c and d and curve(*terms_of(c), *terms_of(d), slope=c.slope + d.slope)


def scale(c: Curve, factor: Interval) -> Curve:
    """At least its product with any number of `factor`, which has none below zero."""
    return c and curve(*(((factor * s).hi, rate) for rate, s in c.sizes.items()), slope=(factor * c.slope).hi)


def partial_sums(c: Line) -> list[Q]:
    """From the fastest term on. If none is positive, neither is the sum of the terms, by Abel's summation."""
    return list(accumulate(finite(size) for size, _ in terms_of(c)))


def is_under(c: Curve, d: Curve) -> bool:
    excess = d and add(c, curve(*((-size, rate) for size, rate in terms_of(d)), slope=-d.slope))
    return d is None or (excess is not None and excess.slope <= 0 and all(s <= 0 for s in partial_sums(excess)))


def to_line(c: Curve) -> tuple[Q, Q] | None:
    """The offset and the slope of a line over it. Growing terms that are concave together lie under their tangent."""
    if c is None:
        return None
    growing = Line(NIL, {rate: size for rate, size in c.sizes.items() if rate > 0})
    others = Line(NIL, {NIL: NIL, **{rate: size for rate, size in c.sizes.items() if rate <= 0}})
    if any(total > 0 for total in partial_sums(growing)):
        return None
    offset = max(partial_sums(others)) + sum(growing.sizes.values(), NIL)
    return offset, c.slope + sum((size * rate for rate, size in growing.sizes.items()), NIL)


def supremum(c: Curve) -> Real:
    line = to_line(c)
    return line[0] if line and line[1] <= 0 else INF


def merged(a: Term, b: Term) -> Term:
    """One term that is at least the sum of two."""
    (fast, fast_rate), (slow, slow_rate) = (a, b) if a[1] >= b[1] else (b, a)
    at_fast_rate = fast + slow if slow > 0 or slow_rate == fast_rate else fast
    return (at_fast_rate, fast_rate) if fast > 0 or (fast < 0 and at_fast_rate < 0) else (fast + slow, slow_rate)


def to_term(c: Curve) -> Term:
    if c is None:
        return INF, NIL
    offset = c.sizes.get(NIL, NIL)
    line: Term = offset, NIL
    if c.slope > 0 and offset >= 4 * c.slope:
        line = offset, c.slope / offset
    elif c.slope > 0:
        # (a + b·t)·exp(−t/4) is at most 4b·exp(a/4b − 1).
        line = image("exp", point(offset / (4 * c.slope) - 1)).hi * (4 * c.slope), Q(1, 4)
    others = [term for term in terms_of(c) if term[1]]
    return merged(line, reduce(merged, others) if others else (NIL, NIL))


def is_negative(c: Curve) -> bool:
    return (
        supremum(c) < 0
        or to_term(c)[0] < 0
        or (c is not None and is_under(c, curve()) and sum(c.sizes.values(), NIL) < 0)
    )


def falls(c: Curve) -> bool:
    """Whether it tends to −∞."""
    return c is not None and (c.sizes[rate] < 0 if (rate := max(c.sizes, default=NIL)) > 0 else c.slope < 0)


def lower_in_the_end(c: Curve, d: Curve) -> Curve:
    if c is None or d is None:
        return c or d
    excess = add(d, curve(*((-size, rate) for size, rate in terms_of(c)), slope=-c.slope))
    assert excess is not None
    is_lower = falls(excess) or (not excess.slope and bool(excess.sizes) and terms_of(excess)[0][0] < 0)
    return d if is_lower else c


def band(above: Curve, below: Curve) -> Band:
    return Band(above, below, Interval(-supremum(below), supremum(above)))


def of_range(x: Interval) -> Band:
    return Band(curve((x.hi, NIL)), curve((-x.lo, NIL)), x)


def between(lower: Term, upper: Term) -> Band:
    return band(curve(upper), curve((-lower[0], lower[1])))


def exponential(size: Q, rate: Q) -> Band:
    return between((size, rate), (size, rate))


def meet(x: Band, y: Band) -> Band | None:
    """`None` only if, for every `t`, nothing lies in both."""
    if not x.hull & y.hull or any(is_negative(add(a.above, b.below)) for a, b in ((x, y), (y, x), (y, y))):
        return None
    return Band(lower_in_the_end(x.above, y.above), lower_in_the_end(x.below, y.below), x.hull & y.hull)


def is_within(x: Band, y: Band) -> bool:
    return not x.hull or (x.hull <= y.hull and is_under(x.above, y.above) and is_under(x.below, y.below))


def upper(x: Band) -> Term:
    term = to_term(x.above)
    return (x.hull.hi, NIL) if term[0] > 0 and x.hull.hi <= 0 else term


def lower(x: Band) -> Term:
    size, rate = upper(x.negated())
    return -size, rate


def is_nonzero(x: Band) -> bool:
    return 0 not in x.hull or lower(x)[0] > 0 or upper(x)[0] < 0


def greater(a: Term, b: Term) -> Term:
    """At least each of the two."""
    if (a[0] > 0 and b[0] > 0) or (a[0] < 0 and b[0] < 0):
        return max(a[0], b[0]), max(a[1], b[1]) if a[0] > 0 else min(a[1], b[1])
    return a if a[0] > b[0] else b


def plus(x: Band, y: Band) -> Band:
    above, below, hull = band(add(x.above, y.above), add(x.below, y.below))
    return Band(above, below, hull & (x.hull + y.hull))


def scaled(x: Band, factor: Interval) -> Band:
    if not factor or factor.lo < 0 < factor.hi:
        return by_corners(x, of_range(factor)) if factor else of_range(ENTIRE)
    x, factor = (x, factor) if factor.lo >= 0 else (x.negated(), -factor)
    return Band(scale(x.above, factor), scale(x.below, factor), x.hull * factor)


def by_corners(x: Band, y: Band) -> Band:
    def greatest(own: Band) -> Curve:
        corners = [(a * b, r + s) for a, r in (lower(own), upper(own)) for b, s in (lower(y), upper(y))]
        corners = [corner for corner in corners if corner[0] != -INF]
        return curve(reduce(greater, corners)) if corners else None

    return band(greatest(x), greatest(x.negated()))


def times(x: Band, y: Band) -> Band:
    for own, other in ((x, y), (y, x)):
        if other.hull.is_bounded() and all(c is None or not (c.slope or any(c.sizes)) for c in other[:2]):
            return scaled(own, other.hull)
    return by_corners(x, y)


def maximum(x: Band, y: Band) -> Band:
    return band(curve(greater(upper(x), upper(y))), lower_in_the_end(x.below, y.below))


def size_of(x: Band) -> Band:
    return (
        x
        if x.hull.lo >= 0
        else x.negated()
        if x.hull.hi <= 0
        else between((NIL, NIL), greater(upper(x), upper(x.negated())))
    )


def raised(x: Band, p: Q) -> Band:
    """`xᵖ` for `x ≥ 0`."""
    ends = [(power(point(s), p) if isinstance(s, Q) and s > 0 else NONNEGATIVE, p * r) for s, r in (lower(x), upper(x))]
    (small, slow), (large, fast) = ends if p > 0 else ends[::-1]
    return between((small.lo, slow), (large.hi, fast))


def oddly_raised(x: Band, p: Q) -> Band:
    """`|x|ᵖ` with the sign of `x`."""
    if x.hull.lo >= 0 or x.hull.hi <= 0:
        return raised(x, p) if x.hull.lo >= 0 else raised(x.negated(), p).negated()
    return band(raised(x, p).above, raised(x.negated(), p).above) if p > 0 else of_range(ENTIRE)


def exp(x: Band) -> Band:
    above, below = to_line(x.above), to_line(x.below)
    most: Term = (image("exp", point(above[0])).hi, above[1]) if above else (INF, NIL)
    return between((image("exp", point(-below[0])).lo, -below[1]) if below else (NIL, NIL), most)


def log(x: Band) -> Band:
    ends = [(image("log", point(s)) if isinstance(s, Q) and s > 0 else ENTIRE, r) for s, r in (lower(x), upper(x))]
    return band(curve((ends[1][0].hi, NIL), slope=ends[1][1]), curve((-ends[0][0].lo, NIL), slope=-ends[0][1]))


def applied(f: Function, x: Band) -> Band:
    if isinstance(f, Q):
        return raised(x, f) if f.q > 1 else oddly_raised(x, f) if f.p % 2 else raised(size_of(x), f)
    if f in ("log", "log10", "xlogx"):
        return (
            times(x, log(x))
            if f == "xlogx"
            else scaled(log(x), ONE if f == "log" else image("log", point(10)).inverse())
        )
    return exp(x) if f == "exp" else size_of(x) if f == "abs" else of_range(ENTIRE)


def by_mean_value(f: Function, x: Band) -> Band:
    """Where `x` tends to a number `c`: `f(x) = f(c) + f′(ξ)·(x − c)`. That holds for any `c`."""
    centre = point(x.above.sizes.get(NIL, NIL) if x.above else NIL)
    if regularity(f, x.hull | centre) != SMOOTH:
        return of_range(ENTIRE)
    return plus(scaled(plus(x, of_range(-centre)), derivatives(f, x.hull | centre)[0]), of_range(image(f, centre)))


def of_operation(op: Op, columns: Sequence[Band]) -> Band:
    x = [columns[argument] for argument in op.arguments]
    if op.kind == "sum":
        return reduce(
            plus, (scaled(own, point(w)) for own, w in zip(x, op.weights, strict=True)), of_range(point(op.constant))
        )
    if op.kind == "apply":
        return applied(op.function, x[0])
    if op.kind in ("product", "quotient"):
        return times(x[0], x[1] if op.kind == "product" else oddly_raised(x[1], Q(-1)))
    if op.kind == "raise":
        return exp(times(x[1], log(x[0]))) if x[0].hull.lo >= 0 and is_nonzero(x[0]) else of_range(ENTIRE)
    return maximum(*x) if op.kind == "max" else maximum(x[0].negated(), x[1].negated()).negated()


def forward(op: Op, columns: Sequence[Band]) -> list[Band]:
    found = [of_range(op.enclose([own.hull for own in columns])), of_operation(op, columns)]
    return [*found, by_mean_value(op.function, columns[op.arguments[0]])] if op.kind == "apply" else found


def backward(op: Op, y: Band, columns: Sequence[Band]) -> list[tuple[int, Band]]:
    """Bands for the arguments of `op`, where its value lies in `y`."""
    found = [(x, of_range(hull)) for x, hull in op.reverse([own.hull for own in columns], y.hull)]
    a, b, f = op.arguments[0], op.arguments[-1], op.function
    divisions = {"product": [(a, y, columns[b]), (b, y, columns[a])], "quotient": [(b, columns[a], y)]}.get(op.kind, [])
    found += [(x, times(p, oddly_raised(q, Q(-1)))) for x, p, q in divisions if is_nonzero(p) or is_nonzero(q)]
    if op.kind == "quotient":
        found.append((a, times(y, columns[b])))
    elif op.kind in ("min", "max"):
        found += [(x, band(y.above, None) if op.kind == "max" else band(None, y.below)) for x in (a, b)]
    elif f in ("exp", "log", "log10"):
        found.append((a, log(y) if f == "exp" else exp(scaled(y, ONE if f == "log" else image("log", point(10))))))
    elif isinstance(f, Q) and (f.q > 1 or f.p % 2):
        found.append((a, raised(y, 1 / f) if f.q > 1 else oddly_raised(y, 1 / f)))
    elif isinstance(f, Q) or f == "abs":
        size, hull = raised(y, 1 / f) if isinstance(f, Q) else y, columns[a].hull
        found.append((a, size if hull.lo >= 0 else size.negated() if hull.hi <= 0 else band(size.above, size.above)))
    return found


def by_row(terms: dict[int, Q], sides: Interval, columns: Sequence[Band]) -> list[tuple[int, Band]]:
    """Each term is the side less the terms before it and after it."""
    less = [scaled(columns[column], point(-weight)) for column, weight in terms.items()]
    earlier = accumulate(less[:-1], plus, initial=of_range(ZERO))
    later = list(accumulate(less[:0:-1], plus, initial=of_range(sides)))[::-1]
    return [(x, scaled(plus(a, b), point(1 / w))) for (x, w), a, b in zip(terms.items(), earlier, later, strict=False)]
