"""Functions of expressions. Of a plain number they give an exact expression too: `sqrt(2)` is not rounded."""

from collections.abc import Iterable
from functools import reduce

from . import _native
from ._native import Constraint, Expr
from ._types import Number, Operand


def _expression(x: Operand) -> Expr:
    # An expression keeps its own class, so that these work within a traced function.
    return x if isinstance(x, Expr) else Expr(x)


def exp(x: Operand) -> Expr:
    """e to the power `x`."""
    return _expression(x).exp()


def log(x: Operand) -> Expr:
    """The natural logarithm, defined above zero."""
    return _expression(x).log()


def log10(x: Operand) -> Expr:
    """The logarithm to base 10, defined above zero."""
    return _expression(x).log10()


def sqrt(x: Operand) -> Expr:
    """The square root, defined from zero up."""
    return _expression(x).sqrt()


def sin(x: Operand) -> Expr:
    """The sine, in radians."""
    return _expression(x).sin()


def cos(x: Operand) -> Expr:
    """The cosine, in radians."""
    return _expression(x).cos()


def tan(x: Operand) -> Expr:
    """The tangent, in radians."""
    return _expression(x).tan()


def atan(x: Operand) -> Expr:
    """The arctangent, in radians."""
    return _expression(x).arctan()


def tanh(x: Operand) -> Expr:
    """The hyperbolic tangent."""
    return _expression(x).tanh()


def asin(x: Operand) -> Expr:
    """The arcsine, in radians, defined from -1 to 1."""
    return _expression(x).arcsin()


def acos(x: Operand) -> Expr:
    """The arccosine, in radians, defined from -1 to 1."""
    return _expression(x).arccos()


def sinh(x: Operand) -> Expr:
    """The hyperbolic sine."""
    return _expression(x).sinh()


def cosh(x: Operand) -> Expr:
    """The hyperbolic cosine."""
    return _expression(x).cosh()


def asinh(x: Operand) -> Expr:
    """The inverse hyperbolic sine."""
    return _expression(x).arcsinh()


def acosh(x: Operand) -> Expr:
    """The inverse hyperbolic cosine, defined from 1 up."""
    return _expression(x).arccosh()


def atanh(x: Operand) -> Expr:
    """The inverse hyperbolic tangent, defined between -1 and 1."""
    return _expression(x).arctanh()


def log1p(x: Operand) -> Expr:
    """`log(1 + x)`, defined above -1."""
    return _expression(x).log1p()


def log2(x: Operand) -> Expr:
    """The logarithm to base 2, defined above zero."""
    return _expression(x).log2()


def expm1(x: Operand) -> Expr:
    """`exp(x) - 1`."""
    return _expression(x).expm1()


def hypot(*coordinates: Operand) -> Expr:
    """The square root of the sum of the squares."""
    return _expression(sum(_expression(x) ** 2 for x in coordinates)).sqrt()


def minimum(first: Operand, *others: Operand) -> Expr:
    """The smallest of the arguments."""
    return reduce(lambda a, b: a.minimum(b), others, _expression(first))


def maximum(first: Operand, *others: Operand) -> Expr:
    """The largest of the arguments."""
    return reduce(lambda a, b: a.maximum(b), others, _expression(first))


def atan2(y: Operand, x: Operand) -> Expr:
    """The angle of the point `(x, y)`, above -pi and up to pi. That of the origin is 0."""
    return _expression(y).arctan2(x)


def floor(x: Operand) -> Expr:
    """The greatest integer that is at most `x`."""
    return _expression(x).__floor__()


def ceil(x: Operand) -> Expr:
    """The least integer that is at least `x`."""
    return _expression(x).__ceil__()


def where(condition: Constraint | Expr | bool, then: Operand, otherwise: Operand) -> Expr:
    """`then` where a comparison such as `x <= 0` holds, and `otherwise` elsewhere. Only that one need be defined."""
    if isinstance(condition, Constraint):
        return _native.if_else(condition, then, otherwise)
    if hasattr(condition, "choose") and isinstance(condition, Expr):
        return _expression(condition.choose(then, otherwise))
    return Expr(then if condition else otherwise)


def either(first: Constraint, second: Constraint) -> Constraint:
    """The constraint that one or both hold. For `a, b >= 0`, `either(a <= 0, b <= 0)` makes them complementary."""
    return _native.either(first, second)


def piecewise(x: Operand, xs: Iterable[Number], ys: Iterable[Operand]) -> Expr:
    """The function that is straight between the corners `(xs[i], ys[i])`, and goes on straight past both ends."""
    return _native.piecewise(x, list(zip(xs, ys, strict=True)))
