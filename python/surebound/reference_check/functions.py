"""Functions of one argument on intervals. A function is a name, or the exponent of a power."""

from collections.abc import Callable

from flint import arb
from flint import fmpq as Q

from .intervals import EMPTY, ENTIRE, HUGE, INF, NONNEGATIVE, ONE, UNIT, ZERO, Interval, Real, at_least, finite, point

Function = str | Q
PARTIAL, DEFINED, SMOOTH = range(3)
PRECISION, HALF = 192, Q(1, 2)


def of_ball(ball: arb) -> Interval:
    def upper(end: arb) -> Real:
        if not end.is_finite() or end > arb(HUGE):
            return INF
        if end < arb(-HUGE):
            return -HUGE
        if abs(end) < arb(1 / HUGE):
            return 1 / HUGE if end > 0 else Q(0)
        mantissa, exponent = end.man_exp()
        return mantissa * Q(2) ** int(exponent)

    return Interval(-upper((-ball).upper()), upper(ball.upper())) if ball.is_finite() else ENTIRE


def pi() -> Interval:
    return of_ball(arb.pi())


def rising(x: Interval, f: Callable[[arb], arb], domain: Interval = ENTIRE, values: Interval = ENTIRE) -> Interval:
    """The image under `f`, which rises from `domain` onto `values`."""
    x &= domain
    lo, hi = (of_ball(f(arb(end))) if isinstance(end, Q) else ENTIRE for end in x.ends())
    return Interval(lo.lo, hi.hi) & values if x else EMPTY


def multiples_of_pi(x: Interval, phase: Q) -> Interval:
    """Holds the integers `k` for which `(k + phase)·π` lies in `x`."""
    return (x / pi() - phase).integers()


def wave(x: Interval, f: Callable[[arb], arb], phase: Q) -> Interval:
    """The image under `f`, which is `(−1)ᵏ` at `(k + phase)·π` and monotone in between."""
    peaks = EMPTY if x.value() is not None else multiples_of_pi(x, phase)
    if not x or (peaks and peaks.value() is None):
        return UNIT if x else EMPTY
    ends = of_ball(f(arb(finite(x.lo)))) | of_ball(f(arb(finite(x.hi))))
    return UNIT & (ends | point(-1 if finite(peaks.lo).p % 2 else 1) if peaks else ends)


def exact_power(base: Q, exponent: Q) -> Q | None:
    """`base^exponent`, if it is defined, rational and of modest size."""
    if base == 1 or (base == 0 and exponent > 0):
        return base
    if base == 0 or (exponent.q > 1 and base < 0) or exponent.q > 64 or abs(exponent.p) * base.height_bits() > 1 << 20:
        return None
    root = base if exponent.q == 1 else Q(base.p.root(int(exponent.q)), base.q.root(int(exponent.q)))
    return root ** int(exponent.p) if root ** int(exponent.q) == base else None


def power(x: Interval, p: Q) -> Interval:
    def at(end: Real) -> Interval:
        if not isinstance(end, Q):
            return ENTIRE
        exact = exact_power(end, p) if abs(p) <= 64 else None
        return point(exact) if exact is not None else ZERO if end == 0 else of_ball(arb(end) ** arb(p))

    def of_size(size: Interval) -> Interval:
        size &= NONNEGATIVE
        return Interval(at(size.lo).lo, at(size.hi).hi) & NONNEGATIVE if size else EMPTY

    if p <= 0:
        return power(x, -p).inverse() if p < 0 else ONE if x else EMPTY
    return of_size(x) if p.q > 1 else of_size(abs(x)) if p.p % 2 == 0 else of_size(x) | -of_size(-x)


def square(x: Interval) -> Interval:
    return abs(x) * abs(x)


def x_log_x(x: Interval) -> Interval:
    if not x.hi > 0:
        return EMPTY
    x, turn = x & NONNEGATIVE, image("exp", -ONE)
    lo, hi = (ZERO if end == 0 else image("log", point(end)) * end if isinstance(end, Q) else None for end in x.ends())
    assert lo is not None
    return lo | (hi or at_least(lo.lo)) | (-turn if x & turn else EMPTY)


IMAGES: dict[str, Callable[[Interval], Interval]] = {
    "exp": lambda x: rising(x, arb.exp, values=NONNEGATIVE),
    "log": lambda x: rising(x, arb.log, NONNEGATIVE) if x.hi > 0 else EMPTY,
    "log10": lambda x: image("log", x) / image("log", point(10)),
    "xlogx": x_log_x,
    "abs": abs,
    "sin": lambda x: wave(x, arb.sin, HALF),
    "cos": lambda x: wave(x, arb.cos, Q(0)),
    "tan": lambda x: rising(x, arb.tan) if regularity("tan", x) or not x else ENTIRE,
    "asin": lambda x: rising(x, arb.asin, UNIT),
    "acos": lambda x: -rising(x, lambda y: -y.acos(), UNIT),
    "atan": lambda x: rising(x, arb.atan, values=UNIT * pi() * HALF),
    "sinh": lambda x: rising(x, arb.sinh),
    "tanh": lambda x: rising(x, arb.tanh, values=UNIT),
    "asinh": lambda x: rising(x, arb.asinh),
    "acosh": lambda x: rising(x, arb.acosh, at_least(Q(1)), NONNEGATIVE),
    "atanh": lambda x: rising(x, arb.atanh, UNIT) if x.lo < 1 and x.hi > -1 else EMPTY,
}


def image(f: Function, x: Interval) -> Interval:
    return power(x, f) if isinstance(f, Q) else IMAGES[f](x)


def domain(f: Function) -> Interval:
    """The closure of where it is defined."""
    if f in ("log", "log10", "xlogx") or (isinstance(f, Q) and f.q > 1):
        return NONNEGATIVE
    return UNIT if f in ("asin", "acos", "atanh") else at_least(Q(1)) if f == "acosh" else ENTIRE


def has_pole(f: Function) -> bool:
    """Whether it is undefined at 0."""
    return f < 0 if isinstance(f, Q) else f in ("log", "log10", "xlogx")


def regularity(f: Function, x: Interval) -> int:
    """`SMOOTH` if it has two continuous derivatives around all of `x`, and else `DEFINED` if it has a value there."""
    whole = domain(f)
    is_at_edge = any(isinstance(edge, Q) and edge in x for edge in whole.ends())
    if not (x and x <= whole) or (has_pole(f) and 0 in x) or (f == "atanh" and is_at_edge):
        return PARTIAL
    if f == "tan" and x.value() is None and multiples_of_pi(x, HALF):
        return PARTIAL
    return DEFINED if is_at_edge or (f == "abs" and 0 in x) else SMOOTH


def cosh(x: Interval) -> Interval:
    return rising(abs(x), arb.cosh, values=at_least(Q(1)))


def derivatives(f: Function, x: Interval) -> tuple[Interval, Interval]:
    """The first two, where they exist. At its kink `abs` has each subgradient, and any bend that is not negative."""
    x &= domain(f)
    if isinstance(f, Q):
        return power(x, f - 1) * f, power(x, f - 2) * (f * (f - 1))
    if f in ("log", "log10"):
        unit = ONE if f == "log" else image("log", point(10))
        return x.inverse() / unit, -square(x.inverse()) / unit
    if f == "abs":
        return (UNIT, NONNEGATIVE) if 0 in x else (ONE if x.lo > 0 else -ONE, ZERO)
    if f in ("tan", "tanh"):
        y, sign = image(f, x), Q(1 if f == "tan" else -1)
        return ONE + square(y) * sign, y * (ONE + square(y) * sign) * (2 * sign)
    if f in ("atan", "atanh"):
        sign = Q(1 if f == "atan" else -1)
        first = (ONE + square(x) * sign).inverse()
        return first, x * square(first) * (-2 * sign)
    if f in ("asin", "acos", "asinh", "acosh"):
        first = power({"asinh": square(x) + ONE, "acosh": square(x) - ONE}.get(f, ONE - square(x)), -HALF)
        first = -first if f == "acos" else first
        return first, x * power(first, Q(3)) * Q(-1 if f.endswith("h") else 1)
    if f == "xlogx":
        return image("log", x) + ONE, x.inverse()
    y = image(f, x)
    return (
        (y, y)
        if f == "exp"
        else (cosh(x), y)
        if f == "sinh"
        else (image("cos", x) if f == "sin" else -image("sin", x), -y)
    )


def preimage(f: Function, x: Interval, y: Interval) -> Interval:
    """Holds the points of `x` at which it is defined and lies in `y`."""
    x &= domain(f)
    y &= image(f, x)
    if not y:
        return EMPTY
    if f == "abs" or isinstance(f, Q):
        up, down = (power(side & NONNEGATIVE, 1 / f if isinstance(f, Q) else Q(1)) for side in (y, -y))
        return (x & up) | (x & -(down if isinstance(f, Q) and f.p % 2 else up))
    if f in ("sin", "cos", "tan"):
        angle = image("atan" if f == "tan" else "asin", y)
        offsets = {"sin": (angle, -angle), "cos": (-angle, angle), "tan": (angle, angle)}[f]
        return x & Interval(*(nearest_branch(x, way, HALF if f == "cos" else Q(0), offsets) for way in (1, -1)))
    if f == "xlogx":
        x &= Interval(Q(0), max(y.hi, Q(3)))
        return Interval(*(first_reaching(x, y, way) for way in (1, -1))) if x.is_bounded() else x
    if f == "atan":
        lo, hi = (
            image("tan", point(finite(end))) if abs(finite(end)) < (pi() * HALF).lo else ENTIRE for end in y.ends()
        )
        return x & Interval(lo.lo, hi.hi)
    if f in ("log10", "acosh"):
        return x & (cosh(y) if f == "acosh" else image("exp", y * image("log", point(10))))
    return x & image({"exp": "log", "log": "exp"}.get(f, f.removeprefix("a") if f[0] == "a" else "a" + f), y)


def nearest_branch(x: Interval, way: int, phase: Q, offsets: tuple[Interval, Interval]) -> Real:
    """Upward from the lower end of `x`, or down from its upper: no `(k + phase)·π + offsets[k % 2]` comes sooner."""
    start = x.lo if way > 0 else x.hi
    if isinstance(start, Q) and abs(start) < 10**20:
        first = int(finite((point(start) / pi()).lo).floor()) - 3 * way
        for k in range(first, first + 8 * way, way):
            branch = pi() * (k + phase) + offsets[k % 2]
            if branch.hi >= start if way > 0 else branch.lo <= start:
                return branch.lo if way > 0 else branch.hi
    return start


def first_reaching(x: Interval, y: Interval, way: int) -> Q:
    """Likewise for the points at which `x·log x` lies in `y`, by bisection."""
    start, far = map(finite, x.ends()[::way])
    near = start
    for _ in range(60):
        middle = (near + far) / 2
        near, far = (near, middle) if x_log_x(point(start) | point(middle)) & y else (middle, far)
    return near


def least_tilted(f: Function, sign: Q, slope: Q, x: Interval, touch: Q) -> Real:
    """A number that is at most `sign·f − slope·x` wherever that is defined on `x`. `touch` is a guess at the least."""

    def value(part: Interval) -> Interval:
        return image(f, part) * sign - part * slope

    def rise(part: Interval) -> Interval:
        return (derivatives(f, part)[0] * sign - slope) or ENTIRE

    def by_tangent(part: Interval, at: Q) -> Real:
        # A convex function rises from any point where its slope points outward, so what is past that can be left out.
        step = (1 + abs(at)) / 2**20
        lo = at - step if part.lo < at - step and rise(point(at - step)).hi <= 0 else part.lo
        hi = at + step if part.hi > at + step and rise(point(at + step)).lo >= 0 else part.hi
        return ((value(point(at)) or ENTIRE) + rise(point(at)) * (Interval(lo, hi) - at)).lo

    def if_convex(part: Interval) -> Real:
        at = part.nearest(touch)
        least, there = by_tangent(part, at), value(point(at))
        if part.is_bounded() and not (there and least + (abs(there).lo + abs(slope * at)) * Q(1, 10**15) >= there.lo):
            lo, hi = map(finite, part.ends())
            for _ in range(50):
                middle = (lo + hi) / 2
                lo, hi = (lo, middle) if rise(point(middle)).lo > 0 else (middle, hi)
            return max(least, by_tangent(part, lo), by_tangent(part, hi))
        return least

    def at_end(part: Interval, end: Real, way: int) -> Real:
        """Of a concave function. Where that is undefined, its values just inside hold its limit."""
        if not isinstance(end, Q):
            return INF if part.lo != -part.hi and (rise(part) * Q(way)).lo >= 0 else -INF
        return (value(point(end)) or value(part & (point(end) | point(end - way / HUGE)))).lo

    def on_piece(part: Interval) -> Real | None:
        crosses_pole = (has_pole(f) and part.lo < 0 < part.hi) or (f == "tan" and not regularity(f, part))
        bend = derivatives(f, part)[1] * sign
        if not part or part.value() is not None:
            return value(part).lo
        if crosses_pole or not bend or bend.lo < 0 < bend.hi:
            return None
        least = if_convex(part) if bend.hi > 0 else min(at_end(part, part.lo, -1), at_end(part, part.hi, 1))
        return max(least, value(part).lo)

    x &= domain(f)
    if (least := on_piece(x)) is not None:
        return least
    cuts: list[Real] = [Q(0)]
    if f in ("sin", "cos", "tan"):
        phase = HALF if f == "cos" else Q(0)
        turns = multiples_of_pi(x, phase)
        count = int((finite(turns.hi) - finite(turns.lo)).p) + 1 if turns.is_bounded() else 0
        cuts = [
            end
            for k in range(count * (count < 9))
            for end in ((pi() * (finite(turns.lo) + k + phase)) + UNIT * Q(1, 2**100)).ends()
        ]
    pieces = [x & Interval(lo, hi) for lo, hi in zip([-INF, *cuts], [*cuts, INF], strict=True)]
    return min(value(part).lo if (least := on_piece(part)) is None else least for part in pieces)
