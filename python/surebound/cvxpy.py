"""A CVXPY solver: `problem.solve(solver=Surebound())`."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

try:
    from cvxpy import settings
    from cvxpy.constraints import SOC, NonNeg, Zero
    from cvxpy.error import SolverError
    from cvxpy.reductions.solution import Solution, failure_solution
    from cvxpy.reductions.solvers import utilities
    from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
except ImportError as error:
    raise ImportError('this solver needs CVXPY: pip install "surebound[cvxpy]"') from error

from . import _native
from ._model import Model
from ._native import Expr
from ._numpy import dot
from ._polish import solve_and_polish
from ._result import Result
from ._types import Floats

__all__ = ["Surebound"]

_STATUS = {"optimal": settings.OPTIMAL, "infeasible": settings.INFEASIBLE, "unbounded": settings.UNBOUNDED}


class Surebound(ConicSolver):  # type: ignore[misc]
    """Solves LPs, QPs and second-order cone programs, with or without integers.

    It takes `floats` and the keywords of `Model.solve`, here or in `problem.solve`. Afterwards `result`, which is also
    `problem.solver_stats.extra_stats`, holds what is proved of the problem as CVXPY passes it on: always a
    minimization, so that a maximum is negated.
    """

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True
    SUPPORTED_CONSTRAINTS = MI_SUPPORTED_CONSTRAINTS = [Zero, NonNeg, SOC]  # noqa: RUF012

    def __init__(self, *, floats: Floats = "exact", **options: Any) -> None:
        super().__init__()
        self._options = {"floats": floats, **options}
        self.result: Result | None = None

    def name(self) -> str:
        return "SUREBOUND"

    def import_solver(self) -> None:
        """It is this package."""

    def supports_quad_obj(self) -> bool:
        return True

    def cite(self, data: Any) -> str:
        return "@misc{surebound, title = {surebound: a global optimizer whose answers are proved}}"

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse = super().apply(problem)
        data[settings.BOOL_IDX] = {int(index[0]) for index in problem.x.boolean_idx}
        data[settings.INT_IDX] = {int(index[0]) for index in problem.x.integer_idx}
        data[settings.OFFSET] = inverse[settings.OFFSET]
        return data, inverse

    def solve_via_data(
        self, data: Mapping[str, Any], warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> tuple[Result, Any]:
        self.result = None
        options: dict[str, Any] = {"progress": verbose} | self._options | dict(solver_opts or {})
        options.pop("use_quad_obj", None)
        model = _translate(data, options.pop("floats"))
        self.result = result = solve_and_polish(model, **options)
        if result.status not in _STATUS and result.x is None:
            raise SolverError("; ".join([f"surebound has no point, and the status is {result.status}", *result.notes]))
        has_duals = result.status == "optimal" and not (data[settings.BOOL_IDX] or data[settings.INT_IDX])
        return result, _duals(data, model, result) if has_duals else None

    def invert(self, solution: tuple[Result, Any], inverse_data: Any) -> Any:
        result, duals = solution
        stats = {settings.SOLVE_TIME: result.seconds, settings.NUM_ITERS: result.nodes, settings.EXTRA_STATS: result}
        status = _STATUS.get(
            result.status, settings.USER_LIMIT if result.status == "limit" else settings.OPTIMAL_INACCURATE
        )
        if status not in settings.SOLUTION_PRESENT:
            return failure_solution(status, stats)
        by_constraint = {}
        if duals is not None:
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            by_constraint = utilities.get_dual_values(duals, utilities.extract_dual_value, constraints)
        return Solution(status, result.objective, {inverse_data[self.VAR_ID]: result.x}, by_constraint, stats)


def _translate(data: Mapping[str, Any], floats: Floats) -> Model:
    """The model of `min x'Px/2 + c'x + offset` with `b - Ax` in the cones."""
    model, costs, cones = Model(floats=floats), data[settings.C], data[ConicSolver.DIMS]
    lower, upper = (data.get(key) for key in (settings.LOWER_BOUNDS, settings.UPPER_BOUNDS))
    x = np.empty(len(costs), dtype=object)
    for index in range(len(costs)):
        below, above = -math.inf if lower is None else lower[index], math.inf if upper is None else upper[index]
        if index in data[settings.BOOL_IDX]:
            x[index] = model.integer("", max(below, 0), min(above, 1))
        else:
            x[index] = (model.integer if index in data[settings.INT_IDX] else model.continuous)("", below, above)

    objective = sum((x[index] * costs[index] for index in np.flatnonzero(costs)), Expr(float(data[settings.OFFSET])))
    if settings.P in data:
        entries = data[settings.P].tocoo()
        products = zip(entries.row, entries.col, entries.data, strict=True)
        objective += sum((x[i] * x[j] * weight for i, j, weight in products if weight), Expr(0)) / 2
    model.minimize(objective)

    sides, linear = data[settings.B], cones.zero + cones.nonneg
    bodies = dot(data[settings.A], x)
    for row in range(linear):
        model.constrain(bodies[row].within(sides[row] if row < cones.zero else None, sides[row]))
    first = linear
    for size in cones.soc:
        top, *others = (float(sides[row]) - bodies[row] for row in range(first, first + size))
        model.constrain(sum((entry**2 for entry in others), Expr(0)).sqrt() <= top)
        first += size
    return model


def _duals(data: Mapping[str, Any], model: Model, result: Result) -> Any:
    """Exact for an LP. Otherwise they are estimates, from the model linearized at the point."""
    assert result.x is not None
    if result.duals is not None:
        rates = [float(dual) for dual in result.duals]
    elif (estimates := _native.multipliers(model._native, result.x.tolist())) is not None:
        rates = estimates[0]
    else:
        return None
    cones, values = data[ConicSolver.DIMS], data[settings.B] - data[settings.A] @ result.x
    first = cones.zero + cones.nonneg
    duals = [-np.array(rates[:first], dtype=float)]
    for size, rate in zip(cones.soc, rates[cones.zero + cones.nonneg :], strict=True):
        direction = values[first + 1 : first + size]
        duals.append(-rate * np.concatenate([[1], -direction / (np.linalg.norm(direction) or 1)]))
        first += size
    return np.concatenate(duals) + 0.0
