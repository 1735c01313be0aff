"""Tools for linear programs: bounds from any multipliers, verified optima, and enclosures under interval data."""

import json
import math
import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from . import _native
from ._model import FormatWarning, Model, require_nonnegative, spell
from ._point import ends, fraction
from ._types import Number


@dataclass(frozen=True)
class Bound:
    """A bound on the objective at every feasible point. It does not prove that there is one."""

    lower: float
    upper: float
    form: str
    support: str
    """What the bound rests on, such as `stated_box`; `no_finite_bound` if `columns` are in the way."""
    columns: tuple[str, ...]
    multipliers: tuple[float, ...] = field(repr=False)
    note: str


@dataclass(frozen=True)
class Verification:
    """If `verified`, an optimal primal-dual pair lies within `radius` of `(x, y)` in the maximum norm."""

    verified: bool
    method: str | None
    lower: float
    upper: float
    radius: float
    x: tuple[float, ...] = field(repr=False)
    y: tuple[float, ...] = field(repr=False)
    exact: Fraction | None
    """The optimal value, if the proof came from a basis solved in rationals."""
    note: str | None


@dataclass(frozen=True)
class Extent:
    """The range of a variable or multiplier over all optima of all scenarios. It reaches the inner ends."""

    lower: float
    upper: float
    inner_lower: float | None
    inner_upper: float | None


@dataclass(frozen=True)
class Enclosure:
    """Bounds on the optimal value and on every optimal solution, in each scenario that has one."""

    status: str
    lower: float
    upper: float
    inner_lower: float | None
    inner_upper: float | None
    solution: dict[str, Extent] = field(repr=False)
    multipliers: dict[str, Extent] = field(repr=False)
    notes: tuple[str, ...]


def bound(
    model: Model,
    multipliers: Iterable[Number] | None = None,
    *,
    form: str | None = None,
    repair: bool = False,
    time_limit: float | None = None,
) -> Bound:
    """A true bound on the optimum of an LP from a multiplier for each constraint, however poor they are.

    With none, HiGHS supplies them. `repair` replaces them by an exact dual if they give no finite bound.
    """
    require_nonnegative(time_limit=time_limit)
    given = None if multipliers is None else [spell(multiplier) for multiplier in multipliers]
    report = json.loads(_native.bound(model._native, given, form, repair, time_limit))
    columns, used = tuple(report["columns"]), tuple(report["multipliers"])
    return Bound(*ends(report), report["form"], report["support"], columns, used, report["note"])


def verify(model: Model, *, time_limit: float | None = None) -> Verification:
    """Proves that an LP has an optimal primal-dual pair in a small ball."""
    require_nonnegative(time_limit=time_limit)
    report = json.loads(_native.verify(model._native, time_limit))
    return Verification(
        report["verified"],
        report["method"],
        *ends(report),
        radius=math.inf if report["radius"] is None else report["radius"],
        x=tuple(report["x"]),
        y=tuple(report["y"]),
        exact=None if report["exact"] is None else fraction(report["exact"]["value"]),
        note=report["note"],
    )


def enclose(
    model: Model | str | os.PathLike[str],
    other: Model | None = None,
    *,
    relative: Number = 0,
    threads: int = 0,
    budget: float = 1,
    scenarios: int = 200,
    time_limit: float | None = None,
) -> Enclosure:
    """Encloses every optimal solution of an LP whose costs, coefficients and sides lie in intervals.

    The intervals are those in a `.mod` file, or run between the data of `model` and `other`. `relative` widens each
    by that share of its size. `budget` is the seconds for splitting into cases, and again for solving `scenarios`.
    """
    require_nonnegative(threads=threads, budget=budget, scenarios=scenarios, time_limit=time_limit)
    if other is not None and not isinstance(model, Model):
        raise TypeError("`other` needs a Model as the first argument, not a file")
    source = (model._native, (other or model)._native) if isinstance(model, Model) else model
    text, messages = _native.enclose(source, spell(relative), threads, budget, scenarios, time_limit)
    for message in messages:
        warnings.warn(message, FormatWarning, stacklevel=2)
    report = json.loads(text)
    return Enclosure(
        report["status"],
        *ends(report),
        inner_lower=report["inner_lower"],
        inner_upper=report["inner_upper"],
        solution=_extents(report["solution"]),
        multipliers=_extents(report["multipliers"]),
        notes=tuple(report["notes"]),
    )


def _extents(entries: list[dict[str, Any]]) -> dict[str, Extent]:
    return {entry["name"]: Extent(*ends(entry), entry["inner_lower"], entry["inner_upper"]) for entry in entries}
