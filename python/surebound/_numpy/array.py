"""Arrays of expressions."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._native import Constraint, Expr, Var
from . import routines
from .elementwise import Scalar, choose, is_symbolic, scalar_function
from .refusal import MASK, NUMBER, refusal
from .traced import Traced, Truth, is_boolean, truth


class ExprArray(np.ndarray[Any, np.dtype[np.object_]]):
    """A NumPy array of expressions. Its comparisons are arrays of constraints, which `Model.constrain` takes whole."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        (out,) = keywords.pop("out", (None,))
        dtype = keywords.get("dtype")
        for numeric in ("dtype", "casting", "subok", "order"):
            keywords.pop(numeric, None)
        operands: list[Any] = [_objects(operand) for operand in inputs]
        if ufunc is np.matmul:
            result = dot(*inputs)
        elif method == "at":
            if inputs[0].dtype != object:
                raise refusal(NUMBER)
            np.frompyfunc(scalar_function(ufunc), ufunc.nin, 1).at(operands[0], inputs[1], *operands[2:])
            return None
        else:
            if method not in ("__call__", "outer"):
                operands[0] = _objects(_terms(ufunc, operands[0], dtype))
            if method == "__call__" and keywords.get("where", True) is not True:
                mask, kept = keywords.pop("where"), 0 if out is None else out
                result = _each(choose, mask, _each(scalar_function(ufunc), *operands), kept)
            else:
                function = np.frompyfunc(scalar_function(ufunc), ufunc.nin, 1, identity=ufunc.identity)
                result = array_of(getattr(function, method)(*operands, **keywords))
        return result if out is None else _stored(result, out)

    def __array_function__(self, function: Any, types: Any, arguments: Any, keywords: Any) -> Any:
        if function is np.where and len(arguments) == 3:
            return _each(choose, *arguments)
        if function in routines.REPLACEMENTS:
            lifted = [
                array_of(_objects(argument)) if isinstance(argument, Expr) else argument for argument in arguments
            ]
            return routines.REPLACEMENTS[function](*lifted, **keywords)
        if keywords.get("dtype") is not None and np.dtype(keywords["dtype"]).kind == "f":
            keywords = {**keywords, "dtype": object}
        result = super().__array_function__(function, (np.ndarray,), arguments, keywords)
        if isinstance(result, np.ndarray) and result.dtype == object:
            return result.view(ExprArray)
        return type(result)(map(array_of, result)) if type(result) in (list, tuple) else result

    def __bool__(self) -> bool:
        if self.size > 1 and not any(isinstance(entry, Traced) for entry in self.flat):
            raise TypeError("an array of expressions is neither true nor false; write `a <= x <= b` as x.within(a, b)")
        return super().__bool__()

    def __matmul__(self, other: Any) -> Any:
        return dot(self, other)

    def __getitem__(self, index: Any) -> Any:
        if _is_mask(index):
            raise refusal(MASK)
        return super().__getitem__(index)

    def __setitem__(self, index: Any, value: Any) -> None:
        if not _is_mask(index):
            return super().__setitem__(index, value)
        if isinstance(index, tuple) or np.ndim(value) > 0:
            raise refusal(MASK)
        mask = _objects(index)
        if not all(is_boolean(entry) or isinstance(entry, Constraint) for entry in mask.flat):
            raise refusal(MASK)
        if mask.shape != self.shape[: mask.ndim]:
            raise IndexError(f"a mask of shape {mask.shape} does not fit an array of shape {self.shape}")
        # A mask picks along the first axes, where broadcasting would lay it along the last.
        self[...] = _each(choose, mask.reshape(mask.shape + (1,) * (self.ndim - mask.ndim)), value, self)

    def astype(self, dtype: Any, *arguments: Any, **keywords: Any) -> Any:
        if np.dtype(dtype).kind == "O" or not any(isinstance(entry, Traced) for entry in self.flat):
            return super().astype(dtype, *arguments, **keywords)
        return _each(lambda x: x.astype(dtype) if isinstance(x, Traced) else np.dtype(dtype).type(x), self)

    def round(self, decimals: int = 0) -> Any:  # type: ignore[override]
        return np.round(self, decimals)

    def within(self, lower: Any, upper: Any) -> "ExprArray":
        """The constraints `lower <= self <= upper`, entry by entry; `None` leaves a side open."""
        return np.asarray(_each(lambda x, *sides: Expr(x).within(*sides), self, lower, upper)).view(ExprArray)

    def __repr__(self) -> str:
        return np.array2string(self.view(np.ndarray), separator=", ")

    __str__ = __repr__


def _is_mask(index: Any) -> bool:
    parts = index if isinstance(index, tuple) else (index,)
    return any(isinstance(part, ExprArray | Truth) for part in parts)


def _terms(ufunc: np.ufunc, entries: NDArray[np.object_], dtype: Any) -> Any:
    """The entries as NumPy casts them for a reduction."""
    is_traced = any(isinstance(entry, Traced) for entry in entries.flat)
    if is_traced and ufunc in (np.logical_and, np.logical_or, np.logical_xor):
        return _each(truth, entries)
    if is_traced and dtype is not None and np.dtype(dtype).kind in "iu":
        return entries.view(ExprArray).astype(dtype)
    # A sum of booleans counts them.
    return _each(_as_number, entries) if ufunc is np.add else entries


def _as_number(entry: Any) -> Any:
    return Traced(entry) if isinstance(entry, Truth) else int(entry) if isinstance(entry, bool | np.bool_) else entry


def _objects(value: Any) -> NDArray[np.object_]:
    """A plain array, which NumPy does not hand back to us. A list keeps its numbers unrounded."""
    return np.asarray(value, dtype=object)


def _each(function: Scalar, *operands: Any) -> Any:
    return array_of(np.frompyfunc(function, len(operands), 1)(*map(_objects, operands)))


def array_of(value: Any) -> Any:
    """An array of objects as an `ExprArray`, or as booleans if that is all it holds. Anything else stays."""
    if not isinstance(value, np.ndarray) or value.dtype != object:
        return value
    is_mask = value.size > 0 and all(isinstance(entry, bool | np.bool_) for entry in value.flat)
    return np.asarray(value, dtype=bool) if is_mask else value.view(ExprArray)


def _stored(result: Any, out: NDArray[Any]) -> Any:
    if out.dtype == object or not any(map(is_symbolic, _objects(result).flat)):
        out[...] = result
        return array_of(out)
    if out.dtype.kind != "f":
        raise refusal(f"an array of {out.dtype} cannot hold an expression; write a = a + b for a += b")
    # `a += x` names the new array. Any other way to the old one now finds NaN, which no model accepts.
    out[...] = np.nan
    return array_of(np.array(np.broadcast_to(_objects(result), out.shape)))


def dot(a: Any, b: Any) -> Any:
    """`a @ b`, where one may be a sparse matrix of SciPy, whose own `@` refuses expressions."""
    if hasattr(b, "tocsr"):
        return dot(b.T, np.transpose(a)).T
    b = _objects(b)
    if hasattr(a, "tocsr"):
        if a.ndim != 2 or b.shape[:1] != a.shape[1:]:
            raise ValueError(f"a matrix of shape {a.shape} cannot multiply an array of shape {b.shape}")
        a = a.tocsr()
        rows = [(a.data[first:end], a.indices[first:end]) for first, end in zip(a.indptr, a.indptr[1:], strict=False)]
    elif isinstance(a, np.ndarray) and a.ndim == 2 and a.dtype != object and _is_variables(b, a.shape[1]):
        rows = [(row[row != 0], np.flatnonzero(row)) for row in np.asarray(a)]
    else:
        return array_of(np.matmul(_objects(a), b))
    product = np.empty((len(rows), *b.shape[1:]), dtype=object)
    for place, (weights, columns) in enumerate(rows):
        product[place] = _objects(weights) @ b[columns] if len(columns) else Expr(0)
    return array_of(product)


def _is_variables(vector: NDArray[np.object_], length: int) -> bool:
    """Only these may be left out where their weight is 0, since `0 * log(x)` is not defined everywhere."""
    return vector.shape == (length,) and all(isinstance(entry, Var) for entry in vector)
