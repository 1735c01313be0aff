"""Scalars that stand in for NumPy's floats and booleans while a function is traced."""

from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from .. import _native
from .._native import Constraint, Expr
from .refusal import BOOLEANS, BRANCH, NUMBER, refusal

Choice = Callable[[Any, Any], Any]


class Traced(Expr):
    """An expression whose comparisons are `Truth`s, and which NumPy hands its operations to."""

    __slots__ = ()
    shape, ndim, size, imag = (), 0, 1, 0

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        return np.empty(0, object).view(_array_type()).__array_ufunc__(ufunc, method, *inputs, **keywords)

    def __array_function__(self, function: Any, types: Any, arguments: Any, keywords: Any) -> Any:
        return np.empty(0, object).view(_array_type()).__array_function__(function, types, arguments, keywords)

    def __bool__(self) -> NoReturn:
        raise refusal(BRANCH)

    def __float__(self) -> NoReturn:
        raise refusal(NUMBER)

    def __int__(self) -> NoReturn:
        raise refusal(NUMBER)

    def __format__(self, specification: str) -> str:
        # So that a function that prints its values can still be traced.
        return repr(self)

    def __deepcopy__(self, known: object) -> "Traced":
        return self

    def item(self, *axes: Any, **keywords: Any) -> "Traced":
        return self

    real = property(item)
    copy = __copy__ = squeeze = sum = prod = mean = max = min = item

    def astype(self, kind: Any) -> Any:
        name = np.dtype(kind).kind
        return truth(self) if name == "b" else Traced(self.__trunc__() if name in "iu" else self)

    def choose(self, then: Any, otherwise: Any) -> Any:
        """`then` where it is not 0, and `otherwise` elsewhere."""
        return truth(self).choose(then, otherwise)


class Truth(Traced):
    """1 where a condition holds, and 0 elsewhere."""

    __slots__ = ("_choice",)
    _choice: Choice

    def choose(self, then: Any, otherwise: Any) -> Any:
        return Traced(self._choice(then, otherwise))

    def astype(self, kind: Any) -> Any:
        return self if np.dtype(kind).kind == "b" else Traced(self)

    def __invert__(self) -> "Truth":
        return _truth_of(lambda then, otherwise: self._choice(otherwise, then))

    def __and__(self, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        return _truth_of(lambda then, otherwise: self._choice(truth(other)._choice(then, otherwise), otherwise))

    def __or__(self, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        return _truth_of(lambda then, otherwise: self._choice(then, truth(other)._choice(then, otherwise)))

    def __xor__(self, other: Any) -> Any:
        return NotImplemented if isinstance(other, np.ndarray) else (self & ~truth(other)) | (~self & other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def _beside(self, other: Any) -> Traced:
        """As a term of a sum. It may stand for a float, as it does once it is stored in an array of those."""
        if any(map(is_boolean, np.asarray(other, dtype=object).flat)):
            raise refusal(BOOLEANS)
        return Traced(self)

    def __add__(self, other: Any, /) -> Any:
        return self._beside(other) + other

    def __sub__(self, other: Any, /) -> Any:
        return self._beside(other) - other

    def __rsub__(self, other: Any, /) -> Any:
        return other - self._beside(other)

    def __mul__(self, other: Any, /) -> Any:
        return self & other if is_boolean(other) else Traced(self) * other

    __radd__, __rmul__ = __add__, __mul__

    def __abs__(self) -> "Truth":
        return self


def is_boolean(value: Any) -> bool:
    return isinstance(value, Truth | bool | np.bool_)


def _truth_of(choice: Choice) -> Truth:
    made = Truth.__new__(Truth, choice(1, 0))
    assert isinstance(made, Truth)
    made._choice = choice
    return made


def truth(condition: Any) -> Truth:
    """Of a comparison, a boolean, or a number or expression that holds where it is not 0."""
    if isinstance(condition, Truth):
        return condition
    if isinstance(condition, Constraint):
        return _truth_of(lambda then, otherwise: _native.if_else(condition, then, otherwise))
    if isinstance(condition, Expr):
        return ~truth(Expr(condition) == 0)
    return _truth_of(lambda then, otherwise: then if condition else otherwise)


def _array_type() -> Any:
    # Arrays hold these scalars, and these scalars make arrays, so one of the two imports comes late.
    from .array import ExprArray

    return ExprArray


def _operator(native: Callable[..., Any], ufunc: np.ufunc, finish: Callable[[Any], Any], *, is_swapped: bool) -> Any:
    """The operator of `Expr`, which like that of a NumPy float also takes lists and arrays."""

    def method(self: Traced, other: Any) -> Any:
        if (result := native(self, other)) is not NotImplemented:
            return finish(result)
        if isinstance(other, list | tuple | np.ndarray | np.bool_):
            return ufunc(other, self) if is_swapped else ufunc(self, other)
        return NotImplemented

    return method


def _method(native: Callable[..., Expr]) -> Any:
    return lambda self, *arguments: Traced(native(self, *arguments))


def _add_methods() -> None:
    arithmetic: dict[str, np.ufunc] = {
        "add": np.add,
        "sub": np.subtract,
        "mul": np.multiply,
        "truediv": np.true_divide,
        "floordiv": np.floor_divide,
        "mod": np.remainder,
        "pow": np.power,
    }
    for name, ufunc in arithmetic.items():
        for dunder, is_swapped in ((f"__{name}__", False), (f"__r{name}__", True)):
            setattr(Traced, dunder, _operator(getattr(Expr, dunder), ufunc, Traced, is_swapped=is_swapped))

    def negated(relation: Constraint) -> Truth:
        return ~truth(relation)

    comparisons: list[tuple[str, Callable[..., Any], np.ufunc, Callable[[Any], Truth]]] = [
        ("__le__", Expr.__le__, np.less_equal, truth),
        ("__ge__", Expr.__ge__, np.greater_equal, truth),
        ("__eq__", Expr.__eq__, np.equal, truth),
        ("__gt__", Expr.__le__, np.greater, negated),
        ("__lt__", Expr.__ge__, np.less, negated),
        ("__ne__", Expr.__eq__, np.not_equal, negated),
    ]
    for dunder, native, ufunc, finish in comparisons:
        setattr(Traced, dunder, _operator(native, ufunc, finish, is_swapped=False))

    functions = [name for name in vars(Expr) if not name.startswith("_") and name != "within"]
    for name in [*functions, "__neg__", "__pos__", "__abs__", "__floor__", "__ceil__", "__trunc__", "__round__"]:
        setattr(Traced, name, _method(getattr(Expr, name)))


_add_methods()
