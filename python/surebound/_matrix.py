"""Dense and sparse arrays as rows of a model, with no number rounded on the way."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._model import Model
from ._types import Number


def as_array(values: Any) -> NDArray[Any]:
    """A list keeps its own objects: NumPy would round a large int that stands beside a float."""
    array = np.asarray(values, dtype=None if hasattr(values, "dtype") else object)
    return array.astype(int) if array.dtype == bool else array


def as_vector(name: str, values: Any, length: int, *, broadcast: bool = True) -> list[Any]:
    array = np.atleast_1d(as_array(values).squeeze())
    if array.shape != (length,) and not (broadcast and array.shape == (1,)):
        raise ValueError(f"{name} has shape {array.shape}, where ({length},) is needed")
    return list(np.broadcast_to(array, length).tolist())


@dataclass(frozen=True)
class Matrix:
    """Entries in order of row. Those with the same row and column add up."""

    height: int
    rows: NDArray[Any]
    columns: NDArray[Any]
    values: NDArray[Any]

    @staticmethod
    def of(name: str, matrix: Any, width: int) -> "Matrix":
        sparse = hasattr(matrix, "tocoo")
        matrix = matrix.reshape(1, -1) if sparse and matrix.ndim == 1 else matrix
        matrix = matrix.tocoo() if sparse else np.atleast_2d(as_array(matrix))
        if not sparse and matrix.shape == (1, 0):
            matrix = matrix.reshape(0, width)
        if matrix.ndim != 2 or matrix.shape[1] != width:
            raise ValueError(f"{name} has shape {matrix.shape}, where a matrix of {width} columns is needed")
        if sparse:
            order = np.argsort(matrix.row, kind="stable")
            return Matrix(matrix.shape[0], matrix.row[order], matrix.col[order], as_array(matrix.data)[order])
        rows, columns = np.nonzero(matrix != 0)
        return Matrix(matrix.shape[0], rows, columns, matrix[rows, columns])

    def constrain(self, name: str, model: Model, lower: list[Number | None], upper: list[Number | None]) -> None:
        starts = np.searchsorted(self.rows, np.arange(self.height + 1)).tolist()
        sides = list(zip(lower, upper, strict=True))
        try:
            model._native.constrain_rows(starts, self.columns.tolist(), self.values.tolist(), sides)
        except ValueError as error:
            raise ValueError(f"{name}, {error}") from None

    def times(self, point: NDArray[np.float64]) -> NDArray[Any]:
        """About the product with `point`."""
        return np.bincount(self.rows, self.values.astype(float) * point[self.columns], minlength=self.height)
