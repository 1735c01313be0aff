"""Functions of expressions. Of a plain number they give an exact expression too: `sqrt(2)` is not rounded."""

from collections.abc import Iterable
from functools import reduce

from . import _native
from ._native import Constraint, Expr
from ._types import Number, Operand


def exp(x: Operand) -> Expr:
    """e to the power `x`."""
    return Expr(x).exp()


def log(x: Operand) -> Expr:
    """The natural logarithm, defined above zero."""
    return Expr(x).log()


def log10(x: Operand) -> Expr:
    """The logarithm to base 10, defined above zero."""
    return Expr(x).log10()


def sqrt(x: Operand) -> Expr:
    """The square root, defined from zero up."""
    return Expr(x).sqrt()


def sin(x: Operand) -> Expr:
    """The sine, in radians."""
    return Expr(x).sin()


def cos(x: Operand) -> Expr:
    """The cosine, in radians."""
    return Expr(x).cos()


def tan(x: Operand) -> Expr:
    """The tangent, in radians."""
    return Expr(x).tan()


def atan(x: Operand) -> Expr:
    """The arctangent, in radians."""
    return Expr(x).arctan()


def tanh(x: Operand) -> Expr:
    """The hyperbolic tangent."""
    return Expr(x).tanh()


def minimum(first: Operand, *others: Operand) -> Expr:
    """The smallest of the arguments."""
    return reduce(Expr.minimum, others, Expr(first))


def maximum(first: Operand, *others: Operand) -> Expr:
    """The largest of the arguments."""
    return reduce(Expr.maximum, others, Expr(first))


def atan2(y: Operand, x: Operand) -> Expr:
    """The angle of the point `(x, y)`, above -pi and up to pi. That of the origin is 0."""
    return Expr(y).arctan2(x)


def floor(x: Operand) -> Expr:
    """The greatest integer that is at most `x`."""
    return Expr(x).__floor__()


def ceil(x: Operand) -> Expr:
    """The least integer that is at least `x`."""
    return Expr(x).__ceil__()


def where(condition: Constraint | bool, then: Operand, otherwise: Operand) -> Expr:
    """`then` where a comparison such as `x <= 0` holds, and `otherwise` elsewhere. Only that one need be defined."""
    if isinstance(condition, bool):
        return Expr(then if condition else otherwise)
    return _native.if_else(condition, then, otherwise)


def either(first: Constraint, second: Constraint) -> Constraint:
    """The constraint that one or both hold. For `a, b >= 0`, `either(a <= 0, b <= 0)` makes them complementary."""
    return _native.either(first, second)


def piecewise(x: Operand, xs: Iterable[Number], ys: Iterable[Operand]) -> Expr:
    """The function that is straight between the corners `(xs[i], ys[i])`, and goes on straight past both ends."""
    return _native.piecewise(x, list(zip(xs, ys, strict=True)))
