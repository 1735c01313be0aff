"""Functions of expressions. Of a plain number they give an exact expression too: `sqrt(2)` is not rounded."""

from functools import reduce

from ._native import Expr
from ._types import Operand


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
