"""What a solve proved."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _native
from ._boxes import Minimizer, minimizer
from ._display import Table, spell_box, spell_fraction, spell_interval

# Version 0.1.0 pickled its coordinates as members of this module.
from ._point import Coordinate as Coordinate
from ._point import coordinate, ends, exact_value, fraction, vector
from ._types import Status

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._point import Vector

_STOPPED_BY = {"time": "the time limit", "nodes": "the node limit", "memory": "the memory limit"}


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
    """`"optimal"`, `"infeasible"`, `"unbounded"`, `"limit"` or `"unresolved"`."""
    lower: float
    """The optimum is at least this; minus infinity if there is no such bound."""
    upper: float
    """The optimum is at most this."""
    exact: Fraction | None
    """The optimum, if it is known exactly."""
    nodes: int
    seconds: float
    notes: tuple[str, ...]
    """What is in the way, or what else a person should know."""
    solution: tuple[Coordinate, ...] | None = field(repr=False)
    """The best point proved feasible, in the model's order."""
    duals: tuple[Fraction, ...] | None = field(repr=False)
    """For an LP: the rate at which the optimum moves with each constraint's side, in the model's order."""
    reduced_costs: tuple[Fraction, ...] | None = field(repr=False)
    """For an LP: each variable's cost less its column weighted by the duals."""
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
    minimizers: tuple[Minimizer, ...] | None = field(default=None, repr=False, compare=False)
    """After `solve(all=True)`: disjoint boxes that hold every optimal point, but for those in `unlisted`."""
    complete: bool | None = field(default=None, repr=False)
    """With those: whether their search came to its end, and nothing is unlisted."""
    unlisted: Minimizer | None = field(default=None, repr=False, compare=False)
    """If a limit cut that list short: one box that holds every optimal point that is not listed."""
    limit: Literal["time", "nodes", "memory", "interrupt"] | None = field(default=None, repr=False)
    """What stopped the search, if anything did."""
    _maximizes: bool | None = field(default=None, repr=False, compare=False)

    @property
    def x(self) -> "Vector | None":
        """The solution as an array of floats, in the model's order."""
        return None if self.solution is None else vector(each.value for each in self.solution)

    @property
    def objective(self) -> float | None:
        """The objective at the solution: the float nearest to `exact`, or else the bound that the solution proves."""
        if self.solution is None or (self._maximizes is None and self.status != "optimal"):
            return None
        if self.exact is not None and math.isfinite(self.upper - self.lower):
            return float(self.exact)
        return self.lower if self._maximizes else self.upper

    @property
    def gap(self) -> float:
        """`upper - lower`, or 0 if the optimum is known exactly."""
        return 0.0 if self.exact is not None else self.upper - self.lower

    @property
    def relative_gap(self) -> float:
        """`gap` over the larger size of the two bounds."""
        size = max(abs(self.lower), abs(self.upper))
        return 0.0 if self.gap == 0 else math.inf if math.isinf(size) else self.gap / size

    def __getitem__(self, variable: _native.Var | str) -> Coordinate:
        if self.solution is None:
            hint = "" if self.nearby is None else "; `nearby` has one that misses the constraints by a little"
            raise ValueError(f"there is no point: the status is {self.status}{hint}")
        if isinstance(variable, str):
            return self._by_name[variable]
        if self._model is None or not self._model.owns(variable) or variable.index >= len(self.solution):
            raise ValueError(f"{variable!r} is not a variable of the model that was solved")
        return self.solution[variable.index]

    @overload
    def value(self, variable: _native.Var | str) -> float: ...
    @overload
    def value(self, variable: "NDArray[Any]") -> "Vector": ...
    def value(self, variable: "_native.Var | str | NDArray[Any]") -> "float | Vector":
        """A float at or next to the variable's coordinate, or an array of those for an array of variables."""
        if isinstance(variable, str | _native.Var) or not hasattr(variable, "flat"):
            return self[variable].value  # type: ignore[index]
        return vector(self[each].value for each in variable.flat).reshape(variable.shape)

    def _table(self) -> Table:
        stopped = f", stopped by {_STOPPED_BY.get(self.limit, 'an interrupt')}" if self.limit else ""
        rows = (
            [] if self.status in ("infeasible", "unbounded") else [("optimum", spell_interval(self.lower, self.upper))]
        )
        if (exact := spell_fraction(self.exact)) is not None:
            rows.append(("exact", exact))
        rows.append(("work", f"{self.nodes} node{'s' * (self.nodes != 1)} in {self.seconds:.3f} s"))
        rows += [("note", note) for note in self.notes]
        rows += [("conflict", f"{member.kind} {member.name}") for member in self.conflict or ()]
        if self.minimizers is not None:
            names = [each.name for each in self.solution or ()]
            rows.append(("all", f"{len(self.minimizers)} listed; {'complete' if self.complete else 'not complete'}"))
            rows += [("", spell_box(names, box.lower, box.upper)) for box in self.minimizers if names]
        rows += [(each.name, spell_fraction(each.exact) or repr(each.value)) for each in self.solution or ()]
        return Table(f"Result: {self.status}{stopped}", rows)

    def __str__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()

    @cached_property
    def _by_name(self) -> dict[str, Coordinate]:
        return {each.name: each for each in self.solution or ()}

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


def stated_tolerance(report: dict[str, Any]) -> Fraction | None:
    return fraction(report["exact_tolerance"]) if "exact_tolerance" in report else None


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


def from_json(report: dict[str, Any], model: _native.Model | None = None, maximizes: bool | None = None) -> Result:
    """The result that `surebound solve --json` describes."""
    maximizes = maximizes if model is None else model.maximizes()

    def fractions(key: str) -> tuple[Fraction, ...] | None:
        return tuple(fraction(entry["exact"]) for entry in report[key]) if key in report else None

    return Result(
        report["status"],
        *ends(report),
        exact=exact_value(report),
        nodes=report["nodes"],
        seconds=report["seconds"],
        notes=tuple(report.get("notes", ())),
        solution=None if report["solution"] is None else tuple(map(coordinate, report["solution"])),
        duals=fractions("duals"),
        reduced_costs=fractions("reduced_costs"),
        conflict=tuple(map(_conflicting, report["conflict"])) if "conflict" in report else None,
        ray=fractions("ray"),
        stats={step["name"]: (step["count"], step["seconds"]) for step in report.get("stats", ())},
        fractions={entry["written"]: fraction(entry["exact"]) for entry in report.get("fractions", ())},
        _model=model,
        _maximizes=maximizes,
        minimizers=tuple(map(minimizer, report["minimizers"])) if "minimizers" in report else None,
        complete=report.get("complete"),
        unlisted=minimizer(report["unlisted"]) if "unlisted" in report else None,
        limit=report.get("limit"),
        unproved=_unproved(report["unproved"]) if "unproved" in report else None,
        tolerance=stated_tolerance(report),
        violation=report.get("violation"),
        irreducible=report.get("irreducible"),
        least_violation=report.get("least_violation"),
        rounding=report.get("rounding"),
        nearby=from_json(report["nearby"], model, maximizes) if "nearby" in report else None,
        rows_in_conflict=tuple(report.get("rows_in_conflict", ())),
    )
