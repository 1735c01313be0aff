"""Real Pyomo and real PuLP."""

from fractions import Fraction
from typing import Any

import pulp
import pyomo.environ as pyo
import pytest

import surebound.pyomo  # noqa: F401
from surebound.pulp import Surebound

SOLVERS = ["asl:surebound", "surebound"]


def pyomo_lp() -> Any:
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(bounds=(0, None)), pyo.Var(bounds=(0, None))
    model.first = pyo.Constraint(expr=model.x + 2 * model.y <= 14)
    model.second = pyo.Constraint(expr=3 * model.x + 2 * model.y <= 18)
    model.profit = pyo.Objective(expr=3 * model.x + 5 * model.y + 1, sense=pyo.maximize)
    return model


@pytest.mark.parametrize("name", SOLVERS)
def test_pyomo_gets_the_point_and_the_duals(name: str) -> None:
    model, solver = pyomo_lp(), pyo.SolverFactory(name)
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    assert solver.available()
    results = solver.solve(model, options={"exact": True, "threads": 1})
    assert pyo.check_optimal_termination(results) and "[37, 37]" in results.solver.message
    assert (model.x.value, model.y.value) == (2, 6)
    assert (model.dual[model.first], model.dual[model.second]) == (2.25, 0.25)


@pytest.mark.parametrize("name", SOLVERS)
def test_pyomo_is_told_why_there_is_no_optimum(name: str) -> None:
    def ending(model: Any, seconds: float = 20) -> str:
        results = pyo.SolverFactory(name).solve(model, load_solutions=False, options={"time_limit": seconds})
        return str(results.solver.termination_condition)

    model = pyomo_lp()
    assert ending(model, 0) == ("maxTimeLimit" if name == "surebound" else "maxIterations")
    model.x.setlb(7)
    assert ending(model) == "infeasible"
    model.x.setlb(None)
    model.first.deactivate()
    assert ending(model) == "unbounded"


def test_pyomo_gets_the_proved_bounds_of_a_nonconvex_model() -> None:
    model = pyo.ConcreteModel()
    model.p, model.q = pyo.Var(domain=pyo.Integers, bounds=(2, 99)), pyo.Var(bounds=(2, 99))
    model.product = pyo.Constraint(expr=model.p * model.q >= 10)
    model.total = pyo.Objective(expr=model.p + model.q)
    solver = pyo.SolverFactory("surebound")
    problem = solver.solve(model, symbolic_solver_labels=True, timelimit=60).problem
    assert problem.lower_bound <= Fraction(19, 3) <= problem.upper_bound <= problem.lower_bound + 1e-5
    assert solver.result["p"].exact == model.p.value == 3


def test_pyomo_gets_reduced_costs_that_are_all_zero() -> None:
    model = pyomo_lp()
    model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    pyo.SolverFactory("surebound").solve(model)
    assert (model.rc[model.x], model.rc[model.y]) == (0, 0)


@pytest.mark.parametrize("sign", [1, -1])
def test_pyomo_gets_the_multipliers_of_a_nonlinear_model(sign: int) -> None:
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(bounds=(0, 9), initialize=1), pyo.Var(bounds=(2, 9), initialize=3)
    model.area = pyo.Constraint(expr=model.x * model.y >= 2)
    model.cost = pyo.Objective(expr=sign * (model.x + 3 * model.y), sense=pyo.minimize if sign > 0 else pyo.maximize)
    model.dual, model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    solver = pyo.SolverFactory("surebound")
    assert pyo.check_optimal_termination(solver.solve(model, warmstart=True))
    rates = [model.dual[model.area], model.rc[model.x], model.rc[model.y], solver.result.objective]
    assert rates == pytest.approx([sign * rate for rate in (0.5, 0, 2.5, 7)], abs=1e-5)


def test_pulp_finds_the_solver_by_name_and_allows_repeated_names() -> None:
    problem = pulp.LpProblem("twins", pulp.LpMaximize)
    first, second = problem.add_variable("x", 0, 1), problem.add_variable("x", 0, 2)
    problem += first + second
    assert problem.solve(pulp.getSolverFromDict(pulp.getSolver("SUREBOUND", timeLimit=9).toDict())) == 1
    assert (first.value(), second.value()) == (1, 2)


def pulp_problem(category: str) -> tuple[Any, Any, Any]:
    problem = pulp.LpProblem("test", pulp.LpMaximize)
    x, y = problem.add_variable("x", 0, cat=category), problem.add_variable("y", 0, cat=category)
    problem += 3 * x + 5 * y + 1
    problem += x + 2 * y <= 14, "first"
    problem += -3 * x - 2 * y >= -19, "second"
    return problem, x, y


def test_pulp_gets_the_point_and_the_duals() -> None:
    problem, x, y = pulp_problem("Integer")
    solver = Surebound(timeLimit=60, gapRel=0, warmStart=True)
    assert problem.solve(solver) == pulp.LpStatusOptimal
    assert (x.value(), y.value(), problem.get_constraint_by_name("second").slack) == (2, 6, -1)
    assert solver.result is not None and solver.result.lower == 37

    assert problem.solve(Surebound(mip=False, exact=True).copy()) == pulp.LpStatusOptimal
    assert (x.value(), y.value()) == (2.5, 5.75)
    assert [row.pi for row in problem.constraints()] == [2.25, -0.25]


def test_pulp_is_told_why_there_is_no_optimum() -> None:
    problem, x, y = pulp_problem("Continuous")
    assert problem.solve(Surebound(timeLimit=0)) == pulp.LpStatusNotSolved
    x.lowBound = 7
    assert problem.solve(Surebound()) == pulp.LpStatusInfeasible and x.value() is None
    x.lowBound = None
    problem.setObjective(1 * y)
    assert problem.solve(Surebound(timeLimit=20)) == pulp.LpStatusUnbounded
