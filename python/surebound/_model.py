"""Models written with operators."""

import gzip
import json
import math
import numbers
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from html import escape
from typing import TYPE_CHECKING, Any, overload

from . import _native
from ._boxes import Roots, roots_from_json
from ._native import Constraint, Var
from ._point import fraction
from ._result import Result, from_json, unless_interrupted
from ._rounding import blame_floats, warn_of_rounding
from ._types import Floats, Number, Operand

if TYPE_CHECKING:
    from ._numpy import ExprArray

Shape = int | tuple[int, ...]

# A model with more variables and constraints than this prints only its size.
_MOST_PRINTED = 60


class FormatWarning(UserWarning):
    """A convention of a file's format gave the model a meaning that its author may not expect."""


@dataclass(frozen=True)
class Progress:
    """The state of a running search. `lower <= optimum <= upper` is proved."""

    lower: float
    upper: float
    nodes: int
    open: int
    seconds: float


class Model:
    """An optimization model in which every number is exact.

    An `int`, `Fraction` or `Decimal` is itself. A `float` is that exact double, or with `floats="decimal"`
    the shortest decimal that rounds to it. With `floats="fractions"` it is the short fraction or decimal within four
    units of its last place, if there is one: `1 / 3` is a third.
    """

    def __init__(self, *, floats: Floats = "exact") -> None:
        if floats not in ("exact", "decimal", "fractions"):
            raise ValueError(f'floats must be "exact", "decimal" or "fractions", not {floats!r}')
        self._floats = floats
        self._native = _native.Model(floats)

    @property
    def _decimals(self) -> bool:
        """Whether a float among the options stands for the decimal that it looks like."""
        return self._floats != "exact"

    @property
    def fractions(self) -> dict[str, Fraction]:
        """What `floats="fractions"` changed: each number as it was written, without its sign, and what it is now."""
        return {written: fraction(exact) for written, exact in self._native.fractions()}

    @overload
    def continuous(self, name: str = "", lower: Number | None = None, upper: Number | None = None) -> Var: ...
    @overload
    def continuous(self, name: str = "", lower: Any = None, upper: Any = None, *, shape: Shape) -> "ExprArray": ...
    def continuous(
        self, name: str = "", lower: Any = None, upper: Any = None, *, shape: Shape | None = None
    ) -> "Var | ExprArray":
        """Adds a real variable. It has no bound that is not given.

        With `shape` it adds an array of them, named `x[0]`, `x[1]` and so on, and the bounds may be arrays.
        """
        return self._declare(name, lower, upper, False, shape)

    @overload
    def integer(self, name: str = "", lower: Number | None = None, upper: Number | None = None) -> Var: ...
    @overload
    def integer(self, name: str = "", lower: Any = None, upper: Any = None, *, shape: Shape) -> "ExprArray": ...
    def integer(
        self, name: str = "", lower: Any = None, upper: Any = None, *, shape: Shape | None = None
    ) -> "Var | ExprArray":
        """Adds an integer variable, or an array of them, as `continuous` does."""
        return self._declare(name, lower, upper, True, shape)

    @overload
    def binary(self, name: str = "") -> Var: ...
    @overload
    def binary(self, name: str = "", *, shape: Shape) -> "ExprArray": ...
    def binary(self, name: str = "", *, shape: Shape | None = None) -> "Var | ExprArray":
        """Adds a variable that is 0 or 1, or an array of them."""
        return self._declare(name, 0, 1, True, shape)

    def _declare(self, name: str, lower: Any, upper: Any, integer: bool, shape: Shape | None) -> "Var | ExprArray":
        if shape is None:
            return self._native.declare(name, lower, upper, integer)
        import numpy as np

        from ._numpy import ExprArray

        variables = np.empty(shape, dtype=object)
        lower, upper = (np.broadcast_to(np.asarray(end, dtype=object), variables.shape) for end in (lower, upper))
        for index in np.ndindex(variables.shape):
            variables[index] = self._native.declare(_entry_name(name, index), lower[index], upper[index], integer)
        return variables.view(ExprArray)

    def set_bounds(self, variable: Var, lower: Number | None, upper: Number | None) -> None:
        """Replaces the bounds of a variable, and undoes `allow_zero`."""
        self._native.set_bounds(variable, lower, upper)

    def allow_zero(self, variable: Var) -> None:
        """Lets a variable be 0 as well as within its bounds: it becomes semi-continuous or semi-integer."""
        self._native.allow_zero(variable)

    def constrain(self, constraint: Constraint | bool | Iterable[Any], name: str = "") -> None:
        """Adds a constraint such as `x + y <= 1`, or each of an array or a list, such as `A @ x <= b`.

        A comparison of plain numbers, as of an empty sum, counts too.
        """
        if not isinstance(constraint, Constraint | bool):
            import numpy as np

            is_plain = isinstance(constraint, Iterable) and not isinstance(constraint, np.ndarray | str)
            for index, each in np.ndenumerate(np.asarray(list(constraint) if is_plain else constraint, dtype=object)):
                if not isinstance(each, Constraint | bool | np.bool_):
                    raise TypeError(f"a constraint is a comparison such as x <= 1, not {type(each).__name__}")
                self.constrain(each if isinstance(each, Constraint) else bool(each), _entry_name(name, index))
            return
        if isinstance(constraint, bool):
            constraint = _native.Expr(0) <= (0 if constraint else -1)
        self._native.constrain(constraint, name)

    def minimize(self, objective: Operand) -> None:
        """Asks for the infimum of `objective`, in place of any earlier objective."""
        self._native.optimize(objective, False)

    def maximize(self, objective: Operand) -> None:
        """Asks for the supremum of `objective`, in place of any earlier objective."""
        self._native.optimize(objective, True)

    @property
    def variables(self) -> list[Var]:
        """The variables, in order."""
        return self._native.variables()

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes an `.mps`, `.lp` or `.mod` file with no digit lost, gzipped if the name ends in `.gz`."""
        text, messages = self._native.export(path)
        contents = text.encode()
        with open(path, "wb") as file:
            file.write(gzip.compress(contents) if os.fspath(path).lower().endswith(".gz") else contents)
        for message in messages:
            warnings.warn(message, FormatWarning, stacklevel=2)

    def __getitem__(self, name: str) -> Var:
        if (variable := self._native.find(name)) is None:
            raise KeyError(name)
        return variable

    def __repr__(self) -> str:
        return "<Model with {} variables and {} constraints>".format(*self._native.size())

    def __str__(self) -> str:
        title = f"Model with {self._native.describe_size()}"
        if sum(self._native.size()) > _MOST_PRINTED:
            return f"{title}; write() puts it in a file"
        try:
            text, _ = self._native.export("model.mod")
        except ValueError:
            return title
        # A float is written with all its digits, which a reader does not need.
        text = re.sub(r"\d+\.\d{17,}(e-?\d+)?", lambda number: repr(float(number[0])), text)
        # The format has no brackets, and writes `x[0,1]` as `x_0_1_`.
        text = re.sub(r"\b(\w+?)_(\d+(?:_\d+)*)_\b", lambda name: f"{name[1]}[{name[2].replace('_', ',')}]", text)
        return "\n".join([title, *(f"  {line:.400}" for line in text.splitlines()[: 4 * _MOST_PRINTED] if line)])

    def _repr_html_(self) -> str:
        title, _, listing = str(self).partition("\n")
        return f"<p><b>{escape(title)}</b></p><pre>{escape(listing)}</pre>"

    def __getstate__(self) -> tuple[str, Floats]:
        return self._native.to_json(), self._floats

    def __setstate__(self, state: tuple[str, Floats | bool]) -> None:
        text, floats = state
        # Version 0.1.0 stored only whether floats are decimals.
        self._floats = ("decimal" if floats else "exact") if isinstance(floats, bool) else floats
        self._native = _native.Model.from_json(text, self._floats)

    def solve(
        self,
        *,
        threads: int = 0,
        time_limit: float | None = None,
        node_limit: int | None = None,
        gap_rel: float = 1e-6,
        gap_abs: float = 1e-6,
        exact: bool = False,
        tolerance: Number | None = None,
        equality_tolerance: Number | None = None,
        heuristics: bool = True,
        presolve: bool = True,
        all: bool = False,
        all_limit: int = 1000,
        explain: bool = False,
        nearby: bool = True,
        stats: bool = False,
        start: Mapping[Var, float] | Sequence[float] | None = None,
        certificate: str | os.PathLike[str] | None = None,
        checkpoint: str | os.PathLike[str] | None = None,
        checkpoint_every: float = 60,
        resume: str | os.PathLike[str] | None = None,
        memory_limit: int | None = None,
        deterministic: bool = False,
        progress: Callable[[Progress], object] | bool | None = None,
    ) -> Result:
        """Encloses the optimum. The options are those of `surebound solve`, with `memory_limit` in bytes.

        With `tolerance` the result is about another model, in which each constraint may be missed by that much.
        If the model has no point but has one with a small tolerance, a `RoundingWarning` points to `Result.nearby`.
        `all=True` lists every optimal point in `Result.minimizers`, in at most `all_limit` boxes.
        `start` is a guess that need not be feasible. `progress=True` writes the log to standard error. A function as
        `progress` is called several times a second on this thread, and stops the search by returning true.
        Ctrl-C raises `Interrupted`, which holds the result so far.
        """
        limits = {
            "threads": threads,
            "time_limit": time_limit,
            "node_limit": node_limit,
            "gap_rel": gap_rel,
            "gap_abs": gap_abs,
            "all_limit": all_limit,
            "checkpoint_every": checkpoint_every,
            "memory_limit": None if memory_limit is None else int(memory_limit),
        }
        require_nonnegative(**limits)
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError(f"progress must be True, False or a function, not {progress!r}")
        settings: dict[str, Any] = {
            **limits,
            "tolerance": None if tolerance is None else spell(tolerance, self._decimals),
            "equality_tolerance": None if equality_tolerance is None else spell(equality_tolerance, self._decimals),
            "exact": exact,
            "heuristics": heuristics,
            "presolve": presolve,
            "all": all,
            "explain": explain,
            "nearby": nearby,
            "stats": stats,
            "start": None if start is None else self._point(start),
            "certificate": certificate,
            "checkpoint": checkpoint,
            "resume": resume,
            "deterministic": deterministic,
            "progress": (lambda *state: progress(Progress(*state))) if callable(progress) else None,
            "log": (lambda line: print(line, file=sys.stderr, flush=True)) if progress is True else None,
        }
        result = _solve(self._native, settings)
        if nearby and result.status == "infeasible" and self._is_feasible_in_decimals(settings, result.seconds):
            result = blame_floats(result)
        warn_of_rounding(result)
        return result

    def roots(
        self, *, time_limit: float | None = None, node_limit: int | None = None, root_limit: int = 10_000
    ) -> Roots:
        """Encloses every point that solves the equalities, and meets the inequalities, the bounds and integrality.

        The objective plays no part. The search stops once it has more than `root_limit` roots.
        """
        require_nonnegative(time_limit=time_limit, node_limit=node_limit, root_limit=root_limit)
        return roots_from_json(json.loads(_native.roots(self._native, time_limit, node_limit, root_limit)))

    def _point(self, start: Mapping[Var, float] | Sequence[float]) -> list[float]:
        count, _ = self._native.size()
        if not isinstance(start, Mapping):
            if len(start) != count:
                raise ValueError(f"start has {len(start)} values, and the model has {count} variables")
            return [float(value) for value in start]
        point = [0.0] * count
        for variable, value in start.items():
            if not self._native.owns(variable):
                raise ValueError(f"{variable!r} belongs to another model")
            point[variable.index] = float(value)
        return point

    def _is_feasible_in_decimals(self, settings: dict[str, Any], spent: float) -> bool:
        """Looks for any point of the model in decimals, for about as long as the solve itself took."""
        if (twin := self._native.with_decimals()) is None:
            return False
        seconds = 1 + 2 * spent
        if settings["time_limit"] is not None:
            seconds = max(0, min(seconds, settings["time_limit"] - spent))
        any_point = {
            "time_limit": seconds,
            "gap_abs": 1e300,
        }
        any_point |= dict.fromkeys(("exact", "all", "explain", "nearby"), False)
        unused = dict.fromkeys(("certificate", "checkpoint", "resume", "progress", "log"))
        return _solve(twin, settings | any_point | unused).solution is not None


def _entry_name(name: str, index: tuple[int, ...]) -> str:
    return f"{name}[{','.join(map(str, index))}]" if name and index else name


def require_nonnegative(**options: float | None) -> None:
    for key, value in options.items():
        if value is not None and not value >= 0:
            raise ValueError(f"{key} must be at least 0, not {value}")


def spell(number: Number, decimals: bool = False) -> str:
    """The number as text with no digit lost, or if `decimals` as Python prints it."""
    if isinstance(number, numbers.Rational | Decimal):
        return str(number)
    if not math.isfinite(number):
        raise ValueError(f"{number} is not a finite number")
    return str(number) if decimals else str(Fraction(float(number)))


def _solve(model: _native.Model, settings: dict[str, Any]) -> Result:
    report, exception = model.solve(settings)
    return unless_interrupted(from_json(json.loads(report), model), exception)


def read(path: str | os.PathLike[str], *, floats: Floats = "exact", infinity: float | None = None) -> Model:
    """Reads an MPS, LP, `.nl` or `.mod` file, gzipped or not. `floats` applies to what is added afterwards.

    `floats="fractions"` applies to the file too, as `--fractions` does: `0.333333333` there is 1/3.
    With `infinity`, such as `1e20`, a bound or side of that size or more is no bound.
    """
    model = Model(floats=floats)
    os.stat(path)  # A missing file raises the usual OSError.
    model._native, messages = _native.Model.read(path, floats, infinity)
    for message in messages:
        warnings.warn(message, FormatWarning, stacklevel=2)
    return model
