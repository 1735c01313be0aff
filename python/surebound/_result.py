"""What a solve proved."""

import math
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from . import _native
from ._types import Status


@dataclass(frozen=True)
class Coordinate:
    """One variable of a point that is proved feasible. It lies in `[lower, upper]`, as does `value`."""

    name: str
    value: float
    exact: Fraction | None
    """The coordinate itself, where it is a known rational: always, for a linear model."""
    lower: float
    upper: float


@dataclass(frozen=True)
class Conflicting:
    """A constraint or bound in a proof of infeasibility. A positive multiplier takes its lower side."""

    name: str
    is_bound: bool
    multiplier: Fraction
    is_weighted: bool = field(default=True, compare=False, repr=False)
    """Whether the multipliers are the weights of a Farkas proof, as for an LP. If not, they are 1, -1 or 0."""
    kind: str = field(default="constraint", compare=False)
    """`constraint`, `bound`, `domain`, `objective`, `semicontinuous`, `sos` or `indicator`."""
    is_needed: bool = field(default=False, compare=False, repr=False)
    """Whether it is proved that some point meets all the other members."""


@dataclass(frozen=True)
class Unproved:
    """A point that is *not* proved feasible. All its numbers are estimates."""

    objective: float
    violation: float
    """The most by which it misses a constraint."""
    values: dict[str, float]


@dataclass(frozen=True)
class Result:
    """The result of a solve. Whatever the status and the sense, `lower <= optimum <= upper`.

    `result[x]` is the `Coordinate` of a variable or a name, and `result.value(x)` is its float.
    """

    status: Status
    lower: float
    upper: float
    exact: Fraction | None
    """The optimum, if it is known exactly."""
    nodes: int
    seconds: float
    notes: tuple[str, ...]
    solution: tuple[Coordinate, ...] | None = field(repr=False)
    """The best point proved feasible, in the model's order."""
    duals: tuple[Fraction, ...] | None = field(repr=False)
    """For an LP: the rate at which the optimum moves with each constraint's side, in the model's order."""
    reduced_costs: tuple[Fraction, ...] | None = field(repr=False)
    conflict: tuple[Conflicting, ...] | None = field(repr=False)
    """Constraints and bounds that no point meets together: for an LP, or after `solve(explain=True)`."""
    ray: tuple[Fraction, ...] | None = field(repr=False)
    """For an unbounded linear model: a direction from `solution` that improves without end."""
    stats: dict[str, tuple[int, float]] = field(repr=False)
    """The count and seconds of each step, after `solve(stats=True)`."""
    _model: _native.Model | None = field(default=None, repr=False, compare=False)
    tolerance: Fraction | None = field(default=None, repr=False)
    """By how much each constraint may be missed, after `solve(tolerance=...)`. All else is about that model."""
    violation: float | None = field(default=None, repr=False)
    """For a point of a loosened model: it misses no constraint as written by more than this."""
    irreducible: bool | None = field(default=None, repr=False)
    """After `solve(explain=True)`: whether it is proved that no member of the conflict can be dropped."""
    least_violation: float | None = field(default=None, repr=False)
    """For an infeasible LP: every point within the bounds misses some constraint by at least this."""
    rounding: Literal["likely", "ruled_out", "unknown"] | None = field(default=None, repr=False)
    """For a model that is infeasible, or unresolved with no point: whether rounding in its data is the cause."""
    nearby: "Result | None" = field(default=None, repr=False)
    """For such a model: the result with a `tolerance` of 1e-9 or 1e-6, if that has a point."""
    rows_in_conflict: tuple[str, ...] = field(default=(), repr=False)
    """For an infeasible model with `nearby`: constraints that no point within the bounds meets together."""
    fractions: dict[str, Fraction] = field(default_factory=dict, repr=False)
    """The numbers that `floats="fractions"` changed. The result is about the model with those."""
    unproved: Unproved | None = field(default=None, repr=False)
    """For a search that stays open: a point that looked feasible and better than the solution."""

    def __getitem__(self, variable: _native.Var | str) -> Coordinate:
        if self.solution is None:
            hint = "" if self.nearby is None else "; `nearby` has one that misses the constraints by a little"
            raise ValueError(f"there is no point: the status is {self.status}{hint}")
        if isinstance(variable, str):
            return self._by_name[variable]
        if self._model is None or not self._model.owns(variable) or variable.index >= len(self.solution):
            raise ValueError(f"{variable!r} is not a variable of the model that was solved")
        return self.solution[variable.index]

    def value(self, variable: _native.Var | str) -> float:
        """A float at or next to the variable's coordinate."""
        return self[variable].value

    @cached_property
    def _by_name(self) -> dict[str, Coordinate]:
        return {coordinate.name: coordinate for coordinate in self.solution or ()}

    def __setstate__(self, state: dict[str, object]) -> None:
        # A result of version 0.1.0 has no such list.
        self.__dict__.update({"fractions": {}} | state)

    def __getstate__(self) -> dict[str, object]:
        # Variables do not outlive their process, so a copy is read by name.
        return self.__dict__ | {"_model": None}


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solve. `result` has the bounds and the point proved until then."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


def unless_interrupted(result: Result, exception: BaseException | None) -> Result:
    """Raises the `exception` that stopped the solve of `result`, if there was one."""
    if exception is not None:
        raise Interrupted(result) if isinstance(exception, KeyboardInterrupt) else exception
    return result


def fraction(text: str) -> Fraction:
    # By way of `Decimal`, since `int` refuses text of more than 4300 digits.
    top, _, bottom = text.partition("/")
    return Fraction(int(Decimal(top)), int(Decimal(bottom or 1)))


def ends(entry: dict[str, Any]) -> tuple[float, float]:
    """The `lower` and `upper` of a JSON object, in which null is infinite."""
    lower, upper = entry["lower"], entry["upper"]
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def stated_tolerance(report: dict[str, Any]) -> Fraction | None:
    return fraction(report["exact_tolerance"]) if "exact_tolerance" in report else None


def _exact(entry: dict[str, Any]) -> Fraction | None:
    return None if entry["exact"] is None else fraction(entry["exact"])


def _coordinate(entry: dict[str, Any]) -> Coordinate:
    lower, upper = ends(entry)
    beyond_floats = lower if math.isinf(lower) else upper
    value = beyond_floats if entry["value"] is None else entry["value"]
    return Coordinate(entry["name"], value, _exact(entry), lower, upper)


def _conflicting(entry: dict[str, Any]) -> Conflicting:
    return Conflicting(
        entry["name"],
        entry["is_bound"],
        fraction(entry["multiplier"]),
        is_weighted=entry.get("is_weighted", True),
        kind=entry.get("kind", "bound" if entry["is_bound"] else "constraint"),
        is_needed=entry.get("is_needed", False),
    )


def _unproved(entry: dict[str, Any]) -> Unproved:
    return Unproved(entry["objective"], entry["violation"], dict(entry["values"]))


def from_json(report: dict[str, Any], model: _native.Model | None = None) -> Result:
    """The result that `surebound solve --json` describes."""

    def fractions(key: str) -> tuple[Fraction, ...] | None:
        return tuple(fraction(entry["exact"]) for entry in report[key]) if key in report else None

    return Result(
        report["status"],
        *ends(report),
        exact=_exact(report),
        nodes=report["nodes"],
        seconds=report["seconds"],
        notes=tuple(report.get("notes", ())),
        solution=None if report["solution"] is None else tuple(map(_coordinate, report["solution"])),
        duals=fractions("duals"),
        reduced_costs=fractions("reduced_costs"),
        conflict=tuple(map(_conflicting, report["conflict"])) if "conflict" in report else None,
        ray=fractions("ray"),
        stats={step["name"]: (step["count"], step["seconds"]) for step in report.get("stats", ())},
        fractions={entry["written"]: fraction(entry["exact"]) for entry in report.get("fractions", ())},
        _model=model,
        unproved=_unproved(report["unproved"]) if "unproved" in report else None,
        tolerance=stated_tolerance(report),
        violation=report.get("violation"),
        irreducible=report.get("irreducible"),
        least_violation=report.get("least_violation"),
        rounding=report.get("rounding"),
        nearby=from_json(report["nearby"], model) if "nearby" in report else None,
        rows_in_conflict=tuple(report.get("rows_in_conflict", ())),
    )
