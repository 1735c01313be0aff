"""Each ufunc of NumPy as a function of scalars, some of which are expressions."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from .._native import Constraint, Expr
from .refusal import refusal
from .traced import Traced, is_boolean, truth

Scalar = Callable[..., Any]


def is_symbolic(value: Any) -> bool:
    return isinstance(value, Expr | Constraint)


def _is_infinite(value: Any) -> bool:
    return isinstance(value, float) and math.isinf(value)


def _maximum(a: Any, b: Any) -> Any:
    if is_boolean(a) and is_boolean(b):
        return a | b
    if _is_infinite(a) or _is_infinite(b):
        infinity, other = (a, b) if _is_infinite(a) else (b, a)
        return other if infinity < 0 else infinity
    return Traced(a).maximum(b)


def _minimum(a: Any, b: Any) -> Any:
    if is_boolean(a) and is_boolean(b):
        return a & b
    if _is_infinite(a) or _is_infinite(b):
        infinity, other = (a, b) if _is_infinite(a) else (b, a)
        return other if infinity > 0 else infinity
    return Traced(a).minimum(b)


def choose(condition: Any, then: Any, otherwise: Any) -> Any:
    """The scalar `where`."""
    if not is_symbolic(condition):
        return then if condition else otherwise
    if isinstance(condition, Traced) and is_boolean(then) and is_boolean(otherwise):
        return (truth(condition) & then) | (~truth(condition) & otherwise)
    return _like((condition, then, otherwise), truth(condition).choose(then, otherwise))


def _sign(x: Any) -> Any:
    return Traced(x > 0) - (x < 0)


def _log_of_sum(a: Any, b: Any) -> Any:
    return (Traced(a).exp() + Traced(b).exp()).log()


# These keep the kind of their operands, so that a model's variables compare to constraints.
_OPERATORS: dict[str, Scalar] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "true_divide": operator.truediv,
    "floor_divide": operator.floordiv,
    "remainder": operator.mod,
    "power": operator.pow,
    "float_power": operator.pow,
    "negative": operator.neg,
    "positive": operator.pos,
    "absolute": abs,
    "fabs": abs,
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "equal": operator.eq,
    "not_equal": operator.ne,
}

# These are given `Traced` values.
_FORMULAS: dict[str, Scalar] = {
    **{name: operator.methodcaller(name) for name in vars(Expr) if getattr(getattr(np, name, None), "nin", 0) == 1},
    "square": lambda x: x**2,
    "reciprocal": lambda x: 1 / x,
    "cbrt": lambda x: _maximum(x, 0) ** Fraction(1, 3) - _maximum(-x, 0) ** Fraction(1, 3),
    "exp2": lambda x: 2**x,
    "floor": math.floor,
    "ceil": math.ceil,
    "trunc": math.trunc,
    "rint": round,
    "sign": _sign,
    "signbit": lambda x: x < 0,
    "copysign": lambda a, b: choose(b < 0, -abs(a), abs(a)),
    "heaviside": lambda x, at_zero: choose(x > 0, 1, choose(x < 0, 0, at_zero)),
    "fmod": lambda a, b: a - b * math.trunc(a / b),
    "deg2rad": lambda x: x * (math.pi / 180),
    "radians": lambda x: x * (math.pi / 180),
    "rad2deg": lambda x: x * (180 / math.pi),
    "degrees": lambda x: x * (180 / math.pi),
    "arctan2": lambda y, x: Traced(y).arctan2(x),
    "hypot": lambda a, b: Traced(a).hypot(b),
    "logaddexp": _log_of_sum,
    "logaddexp2": lambda a, b: (Traced(2) ** a + Traced(2) ** b).log2(),
    "maximum": _maximum,
    "fmax": _maximum,
    "minimum": _minimum,
    "fmin": _minimum,
    "clip": lambda x, lower, upper: _minimum(_maximum(x, lower), upper),
    "logical_and": lambda a, b: truth(a) & b,
    "logical_or": lambda a, b: truth(a) | b,
    "logical_xor": lambda a, b: truth(a) ^ b,
    "logical_not": lambda x: ~truth(x),
    "bitwise_and": operator.and_,
    "bitwise_or": operator.or_,
    "bitwise_xor": operator.xor,
    "invert": operator.invert,
    # From `scipy.special`.
    "expit": lambda x: 1 / (1 + (-x).exp()),
    "logit": lambda x: (x / (1 - x)).log(),
    "xlogy": lambda x, y: choose(x == 0, 0, x * Traced(y).log()),
}


def _python_number(scalar: np.generic) -> Any:
    number = scalar.item()
    return Fraction(*number.as_integer_ratio()) if isinstance(number, np.longdouble) else number


def _like(operands: tuple[Any, ...], result: Any) -> Any:
    """A plain expression, unless an operand was traced."""
    is_traced = any(isinstance(operand, Traced) for operand in operands)
    return result if is_traced or not isinstance(result, Traced) else Expr(result)


def scalar_function(ufunc: np.ufunc) -> Scalar:
    name = ufunc.__name__
    if name in ("isnan", "isinf", "isfinite"):
        raise refusal(
            f"np.{name} cannot be traced; leave it out, since a point where a value is undefined is not feasible"
        )
    if name not in _OPERATORS and name not in _FORMULAS:
        raise refusal(f"{name} cannot be traced; write it with arithmetic, powers, and NumPy's elementary functions")

    def apply(*operands: Any) -> Any:
        if not any(map(is_symbolic, operands)):
            return ufunc(*operands)
        # A scalar of NumPy would hand the operation back to us.
        operands = tuple(_python_number(x) if isinstance(x, np.generic) else x for x in operands)
        if name in _OPERATORS:
            return _OPERATORS[name](*operands)
        traced = (Traced(x) if isinstance(x, Expr) and not isinstance(x, Traced) else x for x in operands)
        return _like(operands, _FORMULAS[name](*traced))

    return apply
