"""Models whose data were rounded, solved with a tolerance."""

from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pulp
import pyomo.environ as pyo
import pytest
from scipy import optimize

import surebound
import surebound.pyomo
from surebound.pulp import Surebound


def transport(seed: int) -> dict[str, Any]:
    """Supplies and demands that each sum to 1, as far as doubles can."""
    random = np.random.default_rng(seed)
    sources, sinks = (30, 30) if seed == 0 else random.integers(2, 31, size=2)
    supply, demand = random.random(sources), random.random(sinks)
    rows = np.vstack([np.kron(np.eye(sources), np.ones(sinks)), np.kron(np.ones(sources), np.eye(sinks))])
    sides = np.concatenate([supply / supply.sum(), demand / demand.sum()])
    return {"c": random.random(sources * sinks), "A_eq": rows, "b_eq": sides}


@pytest.mark.parametrize("seed", range(50))
def test_a_normalised_transport_lp_has_the_value_that_scipy_finds(seed: int) -> None:
    data = transport(seed)
    ours = surebound.linprog(**data, options={"tolerance": 1e-9})
    assert ours.success and ours.fun == pytest.approx(optimize.linprog(**data).fun, abs=1e-6)
    assert ours.proved.tolerance == Fraction(1e-9) and "may be missed by 1e-9" in ours.message
    point = [coordinate.exact for coordinate in ours.proved.solution]
    totals = [sum(point[column] for column in np.flatnonzero(row)) for row in data["A_eq"]]
    missed = max(abs(total - Fraction(side)) for total, side in zip(totals, data["b_eq"], strict=True))
    assert min(point) >= 0 and missed <= ours.proved.violation <= 1e-9


@pytest.mark.parametrize("seed", range(10))
def test_a_blending_milp_has_the_value_that_scipy_finds(seed: int) -> None:
    """Each ore's shares sum to 1 only after rounding, and an ore that is used has a fixed cost."""
    random, ores = np.random.default_rng(seed), 9
    shares = random.random((4, ores))
    shares /= shares.sum(axis=0)
    recipe = random.random(ores)
    wanted = 100 * shares @ (recipe / recipe.sum())
    balance = np.hstack([np.vstack([shares, np.ones(ores)]), np.zeros((5, ores))])
    sides = np.append(wanted, 100)
    data = {
        "c": np.concatenate([1 + random.random(ores), 20 * random.random(ores)]),
        "integrality": [0] * ores + [1] * ores,
        "bounds": optimize.Bounds(0, [100] * ores + [1] * ores),
        "constraints": [(balance, sides, sides), (np.hstack([np.eye(ores), -100 * np.eye(ores)]), -np.inf, 0)],
    }
    ours, theirs = (
        surebound.milp(**data, options={"tolerance": 1e-9}),
        optimize.milp(**data, options={"mip_rel_gap": 0}),
    )
    assert ours.success and ours.fun == pytest.approx(theirs.fun, rel=1e-6)
    assert ours.proved.violation <= 1e-9


@pytest.mark.parametrize("seed", range(10))
def test_a_nonlinear_balance_has_the_value_that_scipy_finds(seed: int) -> None:
    """A feed is split in two. The balances of its components imply that of the total, but for rounding."""
    random = np.random.default_rng(seed)
    feed = 1 + random.random(3)
    feed /= feed.sum()
    prices, model = random.random(3), surebound.Model()
    top, bottom = model.continuous("top", 1, 9), model.continuous("bottom", 1, 9)
    light, heavy = ([model.continuous(lower=0.05, upper=0.9) for _ in feed] for _ in range(2))
    for share, x, y in zip(feed, light, heavy, strict=True):
        model.constrain(top * x + bottom * y == 10 * float(share))
    for relation in (top + bottom == 10, sum(light) == 1, sum(heavy) == 1):
        model.constrain(relation)
    model.minimize(top * sum(float(price) * x for price, x in zip(prices, light, strict=True)))
    result = model.solve(tolerance=1e-9, threads=1, node_limit=20_000)

    # In the flows of the components, it is an LP.
    least, most = 0.05 - np.eye(3), np.eye(3) - 0.9
    rows = np.vstack([least, most, -least, -most, np.ones(3), -np.ones(3)])
    sides = np.concatenate([np.zeros(6), -least @ (10 * feed), -most @ (10 * feed), [9, -1]])
    assert result.status == "optimal" and result.violation is not None and result.violation <= 1e-9
    assert result.upper == pytest.approx(optimize.linprog(prices, rows, sides).fun, abs=2e-6)


def test_the_option_of_scipy_means_the_same() -> None:
    data = transport(1)
    results = [surebound.linprog(**data, options={key: 1e-9}) for key in ("tolerance", "primal_feasibility_tolerance")]
    assert results[1].success and results[1].fun == results[0].fun
    assert results[1].eqlin.marginals @ data["b_eq"] == pytest.approx(results[1].fun, abs=1e-6)
    with pytest.raises(ValueError, match="tolerance"):
        surebound.linprog(**data, options={"tolerance": -1})


def test_a_checked_certificate_gives_its_tolerance(tmp_path: Path) -> None:
    model = surebound.linear_model(**transport(1))
    result = model.solve(tolerance=Fraction(1, 10**9), certificate=tmp_path / "proof")
    checked = surebound.check(model, tmp_path / "proof")
    assert (checked.status, checked.exact, checked.tolerance) == ("optimal", result.exact, Fraction(1, 10**9))


@pytest.mark.parametrize("name", ["asl:surebound", "surebound"])
def test_pyomo_passes_it_on(name: str) -> None:
    model = pyo.ConcreteModel()
    model.x = pyo.Var()
    model.once, model.again = pyo.Constraint(expr=3 * model.x == 1), pyo.Constraint(expr=model.x == 0.333333333)
    model.size = pyo.Objective(expr=model.x)
    results = pyo.SolverFactory(name).solve(model, options={"tolerance": 1e-9})
    assert pyo.check_optimal_termination(results) and "may be missed by 1e-9" in results.solver.message
    assert model.x.value == 0.333333333


def test_pulp_passes_it_on() -> None:
    problem = pulp.LpProblem("twice")
    x = problem.add_variable("x")
    problem += x
    problem += 3 * x == 1
    problem += x == 0.333333333
    solver = Surebound(tolerance=1e-9)
    assert problem.solve(solver) == pulp.LpStatusOptimal and x.value() == pytest.approx(1 / 3, abs=1e-9)
    assert solver.result is not None and solver.result.violation == 1e-9
