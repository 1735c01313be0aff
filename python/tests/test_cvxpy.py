"""Real CVXPY, beside the solver that it comes with."""

from typing import Any

import cvxpy as cp
import numpy as np
import pytest

import surebound


def problems() -> dict[str, Any]:
    random = np.random.default_rng(1)
    a, b, c = random.normal(size=(6, 3)), random.normal(size=6), random.normal(size=3)
    x = cp.Variable(3)
    return {
        "lp": cp.Problem(cp.Maximize(c @ x + 5), [a @ x <= 1, cp.sum(x) == 0.5, x >= -4, x <= 4]),
        "qp": cp.Problem(cp.Minimize(cp.sum_squares(a @ x - b) + 2), [x >= 0, cp.sum(x) == 1]),
        "free qp": cp.Problem(cp.Minimize(cp.quad_form(x, a.T @ a) + c @ x)),
        "least squares": cp.Problem(cp.Minimize(cp.sum_squares(a @ x - b))),
        "lasso": cp.Problem(cp.Minimize(cp.sum_squares(a @ x - b) + cp.norm1(x))),
        "ball": cp.Problem(cp.Minimize(c @ x), [cp.norm(x - 1) <= 2]),
        "norm": cp.Problem(cp.Minimize(cp.norm(a @ x - b)), [x[0] >= 1]),
        "cone": cp.Problem(cp.Minimize(c @ x), [cp.SOC(3 + x[0] / 9, a @ x + b)]),
        "ellipsoid": cp.Problem(cp.Maximize(c @ x), [cp.sum_squares(a @ x) <= 4]),
    }


@pytest.mark.parametrize("name", problems())
def test_the_optimum_the_point_and_the_duals_agree(name: str) -> None:
    def outline(**options: Any) -> list[Any]:
        problem = problems()[name]
        problem.solve(**options)
        assert problem.status == "optimal"
        duals = [
            row.dual_value if isinstance(row.dual_value, list) else [row.dual_value] for row in problem.constraints
        ]
        return [
            problem.value,
            *problem.variables()[0].value,
            *(x for dual in duals for part in dual for x in np.ravel(part)),
        ]

    ours, theirs = outline(solver=surebound.cvxpy.Surebound(), time_limit=30), outline(solver="CLARABEL")
    assert ours[0] == pytest.approx(theirs[0], abs=1e-5) and ours == pytest.approx(theirs, abs=2e-4)


def test_integers_and_the_proved_result() -> None:
    picks, count = cp.Variable(3, boolean=True), cp.Variable(integer=True, nonneg=True)
    problem = cp.Problem(cp.Maximize([3, 4, 5] @ picks + count), [[2, 3, 4] @ picks + 1.5 * count <= 6.5])
    solver = surebound.cvxpy.Surebound(exact=True)
    assert problem.solve(solver=solver) == 8 and solver.result.exact == -8
    assert problem.solver_stats.extra_stats is solver.result

    point = cp.Variable(2, integer=True)
    assert cp.Problem(cp.Maximize(cp.sum(point)), [cp.norm(point) <= 3]).solve(solver=surebound.cvxpy.Surebound()) == 4


def test_there_is_no_optimum() -> None:
    x, solver = cp.Variable(), surebound.cvxpy.Surebound()
    for constraints, status in (([x >= 1, x <= 0], "infeasible"), ([x <= 0], "unbounded")):
        problem = cp.Problem(cp.Minimize(x), constraints)
        problem.solve(solver=solver)
        assert problem.status == status
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(cp.exp(x))).solve(solver=solver)
    with pytest.raises(cp.SolverError, match="limit"):
        cp.Problem(cp.Minimize(x), [2 * x >= 1]).solve(solver=solver, time_limit=0)
