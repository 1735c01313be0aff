"""The audit of another solver's answer."""

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from . import _native
from ._model import FormatWarning, Model, read, require_nonnegative, spell
from ._native import Var
from ._point import coordinate
from ._result import Result, from_json
from ._types import Number


@dataclass(frozen=True)
class Quantity:
    """A number in `[lower, upper]`, as is `value`."""

    value: float
    exact: Fraction | None
    """The number itself, where it is a known rational: always, for a linear model."""
    lower: float
    upper: float


@dataclass(frozen=True)
class Violation:
    """A requirement that the answer misses, or if not `proved` may miss."""

    kind: Literal["constraint", "bound", "integrality", "semicontinuous", "sos", "indicator", "domain"]
    name: str
    proved: bool
    amount: Quantity | None
    """How far `value` is from `limit`. An expression that is undefined has none."""
    value: Quantity | None = field(repr=False)
    limit: Quantity | None = field(repr=False)


@dataclass(frozen=True)
class Repaired:
    """A point that is proved feasible. No coordinate differs from the answer's by more than `distance`."""

    distance: float
    objective: Quantity
    solution: dict[str, Quantity] = field(repr=False)


@dataclass(frozen=True)
class Audit:
    """What is proved of an answer. `status` is about the answer as it stands, not about the model."""

    status: Literal["feasible", "infeasible", "undecided"]
    objective: Quantity | None
    violations: tuple[Violation, ...] = field(repr=False)
    """Worst first."""
    repaired: Repaired | None
    """A feasible point with the same integers, once rounded, if the answer needs one and one was found."""
    optimum: Result | None = field(repr=False)
    """With a time limit: the result of solving the model."""
    gap: Quantity | None
    """With a time limit: by how much `objective` is worse than the optimum. An infeasible answer may be below 0."""
    notes: tuple[str, ...]


def audit(
    model: Model | str | os.PathLike[str],
    values: Mapping[Var, Number] | Mapping[str, Number] | Iterable[Number] | str | os.PathLike[str],
    *,
    time_limit: float | None = None,
    threads: int = 0,
    gap_rel: float = 1e-6,
    gap_abs: float = 1e-6,
    exact: bool = False,
) -> Audit:
    """Checks another solver's answer against the model as written, and looks for a feasible point near it.

    `values` is a solution file, a value for each variable, or a mapping from variables or names in which the rest
    are 0. With `time_limit` the model is solved too, under the other options, to bound the distance from optimal.
    """
    require_nonnegative(time_limit=time_limit, threads=threads, gap_rel=gap_rel, gap_abs=gap_abs)
    subject = model if isinstance(model, Model) else read(model)
    source: list[str] | str | os.PathLike[str]
    if isinstance(values, str | os.PathLike):
        os.stat(values)  # A missing file raises the usual OSError.
        source = values
    else:
        source = [spell(value, subject._decimals) for value in _in_order(subject._native, values)]
    text, messages = _native.audit(subject._native, source, time_limit, threads, gap_rel, gap_abs, exact)
    for message in messages:
        warnings.warn(message, FormatWarning, stacklevel=2)
    report = json.loads(text)
    return Audit(
        report["status"],
        objective=_optional(report["objective"]),
        violations=tuple(map(_violation, report["violations"])),
        repaired=None if report["repaired"] is None else _repaired(report["repaired"]),
        optimum=None if report["optimum"] is None else from_json(report["optimum"], subject._native),
        gap=_optional(report["gap"]),
        notes=tuple(report["notes"]),
    )


def _in_order(model: _native.Model, values: Mapping[Any, Number] | Iterable[Number]) -> Iterable[Number]:
    if not isinstance(values, Mapping):
        return values
    index = {variable.name: variable.index for variable in model.variables()}
    given: dict[int, Number] = {}
    for key, value in values.items():
        if not (model.owns(key) if isinstance(key, Var) else key in index):
            raise ValueError(f"the model has no variable {key!r}")
        position = key.index if isinstance(key, Var) else index[key]
        if position in given:
            raise ValueError(f"{key!r} is given twice")
        given[position] = value
    return [given.get(position, 0) for position in range(model.size()[0])]


def _quantity(entry: dict[str, Any]) -> Quantity:
    place = coordinate({"name": ""} | entry)
    return Quantity(place.value, place.exact, place.lower, place.upper)


def _optional(entry: dict[str, Any] | None) -> Quantity | None:
    return None if entry is None else _quantity(entry)


def _violation(entry: dict[str, Any]) -> Violation:
    amount, value, limit = (_optional(entry[key]) for key in ("amount", "value", "limit"))
    return Violation(entry["kind"], entry["name"], entry["proved"], amount, value, limit)


def _repaired(entry: dict[str, Any]) -> Repaired:
    distance = float("inf") if entry["distance"] is None else entry["distance"]
    solution = {place["name"]: _quantity(place) for place in entry["solution"]}
    return Repaired(distance, _quantity(entry["objective"]), solution)
