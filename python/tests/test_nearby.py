"""Data that came out of floating-point code, and the conflicts of models with no point."""

import pickle
import warnings
from fractions import Fraction
from typing import Any

import numpy as np
import pulp
import pyomo.environ as pyo
import pytest
import scipy.optimize

import surebound
import surebound.pyomo
from surebound.pulp import Surebound

pytestmark = pytest.mark.filterwarnings("ignore::surebound.RoundingWarning")


def shares(generator: np.random.Generator, count: int) -> Any:
    sizes = generator.uniform(0.1, 1, count)
    return sizes / sizes.sum()


def transport(seed: int) -> dict[str, Any]:
    generator = np.random.default_rng(seed)
    height, width = (30, 30) if seed == 0 else map(int, generator.integers(2, 31, 2))
    return {
        "c": generator.uniform(1, 10, height * width),
        "A_eq": np.vstack([np.kron(np.eye(height), np.ones(width)), np.kron(np.ones(height), np.eye(width))]),
        "b_eq": np.concatenate([shares(generator, height), shares(generator, width)]),
    }


def test_linprog_answers_each_normalised_transport_problem() -> None:
    rounded = 0
    for seed in range(50):
        result = surebound.linprog(**transport(seed))
        answer = result if result.success else result.nearby
        assert isinstance(answer, surebound.OptimizeResult) and answer.success
        assert answer.fun == pytest.approx(scipy.optimize.linprog(**transport(seed)).fun, abs=1e-6)
        assert np.abs(answer.con).max() <= 1.001e-9
        rounded += result.status == 2 and result.x is None and answer.tolerance == 1e-9
    assert rounded >= 40


def test_milp_answers_each_blend_whose_shares_were_normalised() -> None:
    """Whole bags make up a blend whose weight and whose content of each component are all given."""
    rounded = 0
    for seed in range(50):
        generator = np.random.default_rng(seed)
        contents = np.array([shares(generator, 3) for _ in range(7)]).T
        amounts = np.concatenate([generator.integers(0, 6, 4), generator.uniform(0, 5, 3)])
        matrix = np.vstack([contents, np.ones(7)])
        problem: dict[str, Any] = {
            "c": generator.uniform(1, 10, 7),
            "integrality": [1, 1, 1, 1, 0, 0, 0],
            "bounds": scipy.optimize.Bounds(0, 5),
            "constraints": scipy.optimize.LinearConstraint(matrix, matrix @ amounts, matrix @ amounts),
        }
        result, meant = surebound.milp(**problem), scipy.optimize.milp(**problem, options={"mip_rel_gap": 0}).fun
        # The rounding errors may cancel for some numbers of bags, which need not be the best.
        answer = surebound.milp(**problem, options={"tolerance": 1e-9}) if result.success else result.nearby
        assert answer.success and answer.fun == pytest.approx(meant, rel=1e-6)
        assert not result.success or result.fun >= answer.fun - 1e-6
        rounded += not result.success
    assert rounded >= 40


def test_each_nonlinear_balance_with_rounded_shares_is_answered() -> None:
    """A stream of unknown flow is split into components, and the total balance is stated as well."""
    rounded = 0
    for seed in range(50):
        generator = np.random.default_rng(seed)
        feed, model = shares(generator, 3) * 10, surebound.Model()
        flow, parts = model.continuous("flow", 1, 20), [model.continuous(f"part{k}", 0, 1) for k in range(3)]
        for part, amount in zip(parts, feed, strict=True):
            model.constrain(flow * part == amount)
        model.constrain(sum(parts) == 1)
        model.constrain(flow == 10)
        model.minimize(flow * parts[0] ** 2)
        result = model.solve()
        answer = result.nearby or result
        assert answer.status == "optimal" and answer.upper == pytest.approx(feed[0] ** 2 / 10, abs=1e-5)
        assert answer.value(parts[1]) == pytest.approx(feed[1] / 10)
        rounded += result.nearby is not None
    assert rounded >= 25


def thirds() -> surebound.Model:
    model = surebound.Model()
    x = model.continuous("x", 1, 1)
    model.constrain(x * Fraction(1, 3) == Fraction(333333333333, 10**12), "third")
    return model


def test_the_warning_points_at_the_caller_and_says_what_to_pass() -> None:
    for solve in (lambda: thirds().solve(), lambda: surebound.linprog(**transport(0))):
        with pytest.warns(surebound.RoundingWarning, match="tolerance=1e-9") as caught:
            solve()
        assert [warning.filename for warning in caught] == [__file__]
    result = pickle.loads(pickle.dumps(thirds().solve()))
    assert (result.status, result.rounding, result.rows_in_conflict) == ("infeasible", "likely", ("third",))
    assert (result.nearby.tolerance, result.nearby.value("x")) == (Fraction(1, 10**9), 1)


def test_nothing_is_nearby_if_it_is_off_or_the_conflict_is_gross() -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert thirds().solve(nearby=False).nearby is None
        result = surebound.linprog([1], A_ub=[[1]], b_ub=[-1])
    assert result.nearby is None and "rounding is not the cause" in result.message
    assert (result.proved.rounding, result.proved.least_violation) == ("ruled_out", 1)


def test_explain_names_the_conflict_of_an_integer_model() -> None:
    model = surebound.Model()
    n, x = model.integer("n", 0, 9), model.continuous("x", upper=-1)
    model.constrain(n <= 5, "idle")
    model.constrain(n + surebound.log(x) <= 7, "curve")
    result = model.solve(explain=True)
    assert result.irreducible and result.conflict is not None
    assert [(member.kind, member.name) for member in result.conflict] == [("domain", "curve"), ("bound", "x")]


@pytest.mark.parametrize("name", ["asl:surebound", "surebound"])
def test_pyomo_gets_the_message(name: str) -> None:
    model, solver = pyo.ConcreteModel(), pyo.SolverFactory(name)
    model.x = pyo.Var(bounds=(0, 0.3))
    model.need = pyo.Constraint(expr=model.x >= 0.1 + 0.2)
    model.cost = pyo.Objective(expr=model.x)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        answer = solver.solve(model, load_solutions=False, symbolic_solver_labels=True).solver
    assert str(answer.termination_condition) == "infeasible"
    assert "tolerance=1e-9" in answer.message and "need" in answer.message
    assert any(warning.category is surebound.RoundingWarning for warning in caught) == (name == "surebound")
    assert pyo.check_optimal_termination(solver.solve(model, options={"tolerance": 1e-9}))


def test_pulp_gets_the_warning() -> None:
    problem, solver = pulp.LpProblem("test"), Surebound()
    x = problem.add_variable("x", 0, 0.3)
    problem += x
    problem += x >= 0.1 + 0.2, "need"
    with pytest.warns(surebound.RoundingWarning, match="need.*tolerance=1e-9"):
        assert problem.solve(solver) == pulp.LpStatusInfeasible
    assert x.value() is None and solver.result is not None and solver.result.nearby is not None
