"""`linprog` and `milp`, with the signatures of `scipy.optimize`. SciPy itself is not needed."""

import math
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._display import Table
from ._matrix import Matrix, as_array, as_vector
from ._model import Model
from ._native import Var
from ._options import split_options
from ._result import Result
from ._types import Floats, Number

_STATUS_CODES = {"optimal": 0, "limit": 1, "infeasible": 2, "unbounded": 3, "unresolved": 4}
# SciPy's own tolerance applies to bounds too.
_NOTHING_TO_LOOSEN = (
    "tolerance and primal_feasibility_tolerance have no effect here: there are no constraints, and bounds stay exact"
)


class OptimizeResult(dict[str, Any]):
    """SciPy's fields, and `proved`: the `Result`, whose `lower`, `upper` and `exact` are the theorem.

    If rounded data leave the model with no point, `nearby` is the result of the model with a small `tolerance`.
    """

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]

    def _table(self) -> Table:
        shown = {
            key: value for key, value in self.items() if value is not None and not isinstance(value, Result | dict)
        }
        return Table("OptimizeResult", [(key, " ".join(str(value).split())[:400]) for key, value in shown.items()])

    def __str__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()


def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
) -> OptimizeResult:
    """Minimizes `c @ x` as `scipy.optimize.milp` does. `options` also takes `floats` and those of `Model.solve`."""
    if hasattr(c, "tocoo"):
        raise ValueError("`c` must be a dense array.")
    lower, upper = (0, None) if bounds is None else (bounds.lb, bounds.ub) if hasattr(bounds, "lb") else bounds
    problem = _Problem(c, options)
    problem.declare(lower, upper, integrality)
    for index, (matrix, below, above) in enumerate(_constraint_list(constraints)):
        name = f"constraints[{index}]"
        rows = Matrix.of(f"{name}.A", matrix, problem.width)
        below, above = as_vector(f"{name}.lb", below, rows.height), as_vector(f"{name}.ub", above, rows.height)
        rows.constrain(name, problem.model, *_crossed_if_void(below, above))
    return problem.solve()


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
) -> OptimizeResult:
    """Minimizes `c @ x` as `scipy.optimize.linprog` does. `method` makes no difference."""
    if callback is not None:
        raise NotImplementedError('callback is not supported; options={"progress": ...} reports the proved bounds')
    if hasattr(c, "tocoo"):
        raise TypeError("Invalid input for linprog: c must be a 1-D array of numerical coefficients, and not sparse")
    problem = _Problem(c, options)
    lower, upper = problem.declare(*_bound_columns(bounds, problem.width), integrality)
    inequalities, below = problem.add_block("ub", A_ub, b_ub)
    equalities, sides = problem.add_block("eq", A_eq, b_eq)
    answer = problem.solve(None if x0 is None else as_vector("x0", x0, problem.width, broadcast=False))

    def add_residuals(answer: OptimizeResult) -> None:
        parts = {name: OptimizeResult(residual=None, marginals=None) for name in ("ineqlin", "eqlin", "lower", "upper")}
        if (x := answer.x) is not None:
            parts["ineqlin"]["residual"] = np.array(below, dtype=float) - inequalities.times(x)
            parts["eqlin"]["residual"] = np.array(sides, dtype=float) - equalities.times(x)
            parts["lower"]["residual"] = x - np.array([-math.inf if end is None else end for end in lower], dtype=float)
            parts["upper"]["residual"] = np.array([math.inf if end is None else end for end in upper], dtype=float) - x
        if answer.proved.duals is not None and answer.proved.reduced_costs is not None:
            duals, costs = (
                np.array(answer.proved.duals, dtype=float),
                np.array(answer.proved.reduced_costs, dtype=float),
            )
            parts["ineqlin"]["marginals"], parts["eqlin"]["marginals"] = np.split(duals, [inequalities.height])
            parts["lower"]["marginals"], parts["upper"]["marginals"] = np.maximum(costs, 0), np.minimum(costs, 0)
        answer.update(parts, slack=parts["ineqlin"].residual, con=parts["eqlin"].residual, nit=answer.proved.nodes)

    add_residuals(answer)
    if answer.nearby is not None:
        add_residuals(answer.nearby)
    return answer


def linear_model(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    *,
    integrality: Any = None,
    floats: Floats = "exact",
) -> Model:
    """The model that `linprog` would solve. Its inequalities come first, then its equalities."""
    problem = _Problem(c, {"floats": floats})
    problem.declare(*_bound_columns(bounds, problem.width), integrality)
    problem.add_block("ub", A_ub, b_ub)
    problem.add_block("eq", A_eq, b_eq)
    return problem.model


class _Problem:
    """What `linprog` and `milp` have in common."""

    def __init__(self, c: Any, options: Mapping[str, Any] | None) -> None:
        costs = np.atleast_1d(as_array(c).squeeze())
        if costs.ndim != 1 or costs.size == 0:
            raise ValueError(f"c has shape {costs.shape}, where a vector with at least one entry is needed")
        self.costs: list[Number] = costs.tolist()
        self.width = len(self.costs)
        floats, self.options = split_options(options, Model.solve)
        self.model = Model(floats=floats)

    def declare(self, lower: Any, upper: Any, integrality: Any) -> tuple[list[Any], list[Any]]:
        """Adds the variables and the objective, and returns the bounds in full."""
        lower, upper = as_vector("bounds", lower, self.width), as_vector("bounds", upper, self.width)
        kinds = as_vector("integrality", 0 if integrality is None else integrality, self.width)
        if not set(kinds) <= {0, 1, 2, 3}:
            raise ValueError("integrality must hold only 0, 1, 2 and 3")
        variables = [self._variable(*column) for column in zip(*_crossed_if_void(lower, upper), kinds, strict=True)]
        try:
            self.model.minimize(sum(x * cost for cost, x in zip(self.costs, variables, strict=True) if cost != 0))
        except ValueError as error:
            raise ValueError(f"c: {error}") from None
        return lower, upper

    def _variable(self, lower: Number | None, upper: Number | None, kind: int) -> Var:
        variable = self.model._native.declare("", lower, upper, kind in (1, 3))
        if kind >= 2:
            self.model.allow_zero(variable)
        return variable

    def add_block(self, kind: str, matrix: Any, sides: Any) -> tuple[Matrix, list[Any]]:
        rows = Matrix.of(f"A_{kind}", [] if matrix is None else matrix, self.width)
        upper = as_vector(f"b_{kind}", [] if sides is None else sides, rows.height, broadcast=False)
        if None in upper:
            raise ValueError(f"b_{kind} holds None")
        rows.constrain(f"A_{kind}", self.model, upper if kind == "eq" else [None] * rows.height, upper)
        return rows, upper

    def solve(self, start: list[float] | None = None) -> OptimizeResult:
        self.options.setdefault("start", start)
        if self.options.get("tolerance") and self.model._native.size()[1] == 0:
            warnings.warn(_NOTHING_TO_LOOSEN, stacklevel=3)
        return _answer(self.model.solve(**self.options))


def _crossed_if_void(lower: list[Any], upper: list[Any]) -> tuple[list[Any], list[Any]]:
    """No number meets a NaN, a lower end of +inf or an upper end of -inf. As in SciPy, the model is then infeasible."""
    void = [a != a or b != b or a == math.inf or b == -math.inf for a, b in zip(lower, upper, strict=True)]
    return [1 if is_void else a for a, is_void in zip(lower, void, strict=True)], [
        0 if is_void else b for b, is_void in zip(upper, void, strict=True)
    ]


def summary(result: Result, of_nearby: Callable[[Result], OptimizeResult]) -> OptimizeResult:
    """The fields that every function gives."""
    return OptimizeResult(
        message="; ".join([result.status, *result.notes]),
        success=result.status == "optimal",
        status=_STATUS_CODES[result.status],
        fun=result.objective,
        x=result.x,
        tolerance=None if result.tolerance is None else float(result.tolerance),
        nearby=None if result.nearby is None else of_nearby(result.nearby),
        proved=result,
    )


def _answer(result: Result) -> OptimizeResult:
    answer = summary(result, _answer)
    answer.update(mip_node_count=result.nodes, mip_dual_bound=result.lower, mip_gap=result.relative_gap)
    return answer


def _bound_columns(bounds: Any, width: int) -> tuple[Any, Any]:
    """The lower and the upper ends, from one pair, a pair for each variable, or a `Bounds`."""
    if hasattr(bounds, "lb"):
        return bounds.lb, bounds.ub
    pairs = np.atleast_2d(as_array([] if bounds is None else bounds))
    if pairs.size == 0:
        return 0, None
    if pairs.shape not in ((1, 2), (width, 2)):
        raise ValueError(f"bounds has shape {pairs.shape}, where one pair or {width} pairs are needed")
    # SciPy reads None as NaN, so that NaN is no bound either.
    pairs = np.where(pairs != pairs, np.array(None), pairs)
    return pairs[:, 0], pairs[:, 1]


def _constraint_list(constraints: Any) -> list[tuple[Any, Any, Any]]:
    """Each as `(A, lb, ub)`, from a `LinearConstraint`, a tuple of its arguments, or a sequence of either."""

    def is_one(candidate: Any) -> bool:
        return hasattr(candidate, "lb") or isinstance(candidate, tuple)

    def parts(one: Any) -> tuple[Any, Any, Any]:
        if hasattr(one, "lb"):
            return one.A, one.lb, one.ub
        if not 1 <= len(one) <= 3:
            raise ValueError("a constraint is a LinearConstraint or a tuple (A, lb, ub)")
        matrix, lower, upper = [*one, None, None][:3]
        return matrix, lower, upper

    if constraints is None:
        return []
    several = not hasattr(constraints, "lb") and all(map(is_one, constraints))
    return [parts(one) for one in (constraints if several else [constraints])]
