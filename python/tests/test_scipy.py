"""`linprog` and `milp`, beside SciPy's own."""

import inspect
import math
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
from scipy import optimize, sparse

import surebound


@pytest.mark.parametrize("name", ["linprog", "milp"])
def test_the_signatures_are_those_of_scipy(name: str) -> None:
    def outline(module: object) -> list[object]:
        return [(p.name, p.kind, p.default) for p in inspect.signature(getattr(module, name)).parameters.values()]

    assert outline(surebound) == outline(optimize)


@pytest.mark.parametrize("seed", range(8))
def test_linprog_agrees_with_scipy(seed: int) -> None:
    random = np.random.default_rng(seed)
    inside, upper_rows, equal_rows = random.random(6), random.normal(size=(4, 6)), random.normal(size=(2, 6))
    shape = [np.array, sparse.csr_array, sparse.csc_matrix, np.ndarray.tolist][seed % 4]
    data = random.normal(size=6), shape(upper_rows), upper_rows @ inside + 0.5, shape(equal_rows), equal_rows @ inside
    bounds = [(0, 2)] * 5 + [(-1, None)]
    ours, theirs = surebound.linprog(*data, bounds, options={"exact": True}), optimize.linprog(*data, bounds)
    assert (ours.status, ours.success) == (0, True)
    for key in ("fun", "x", "slack", "con"):
        assert ours[key] == pytest.approx(theirs[key], abs=1e-7)
    for key in ("ineqlin", "eqlin", "lower", "upper"):
        assert ours[key].marginals == pytest.approx(theirs[key].marginals, abs=1e-7)
        assert ours[key].residual == pytest.approx(theirs[key].residual, abs=1e-7)


@pytest.mark.parametrize("seed", range(8))
def test_milp_agrees_with_scipy(seed: int) -> None:
    random = np.random.default_rng(seed)
    rows, costs = random.integers(1, 9, size=(3, 6)), -random.integers(1, 9, size=6)
    one = optimize.LinearConstraint(sparse.coo_array(rows), 5, 90)
    forms = [one, (rows, 5, 90), [one, (rows[0], 0, 70)], (one, one, one)]
    data = {"integrality": [0, 1, 1, 2, 3, 3], "bounds": optimize.Bounds([0, 0, 0, 3, 2, 4], 6)}
    ours = surebound.milp(costs, constraints=forms[seed % 4], options={"mip_rel_gap": 0}, **data)
    assert ours.fun == pytest.approx(optimize.milp(costs, constraints=forms[seed % 4], **data).fun, abs=1e-5)
    assert ours.mip_dual_bound <= ours.fun


def test_statuses_have_the_codes_of_scipy() -> None:
    infeasible = surebound.linprog([1], [[1]], [-1])
    assert (infeasible.status, infeasible.success, infeasible.x) == (2, False, None)
    assert surebound.linprog([-1], options={"time_limit": 20}).status == 3


@pytest.mark.parametrize("ends", [(math.inf, math.inf), (-math.inf, -math.inf), (math.nan, 3), (1, math.nan)])
def test_odd_bounds_have_the_status_of_scipy(ends: tuple[float, float]) -> None:
    for call in (
        lambda module: module.linprog([1], bounds=ends),
        lambda module: module.milp([1], bounds=ends),
        lambda module: module.milp([1], constraints=([[1]], *ends)),
    ):
        assert call(surebound).status == call(optimize).status


def test_sparse_costs_and_unknown_options_are_met_as_in_scipy() -> None:
    for function, error in ((surebound.linprog, TypeError), (surebound.milp, ValueError)):
        with pytest.raises(error, match="array"):
            function(sparse.csr_array([[1, 2]]))
    for function, category in ((surebound.linprog, optimize.OptimizeWarning), (surebound.milp, RuntimeWarning)):
        with pytest.warns(category, match="Unrecognized options detected") as caught:
            function([1], options={"speed": 1})
        assert caught[0].filename == __file__


def test_no_input_is_rounded() -> None:
    large = 2**60 + 1
    result = surebound.milp(
        [Fraction(1, 3), 0.5], constraints=([[1, 0], [0, 1.0]], [large, 0.0], None), options={"exact": True}
    )
    assert result.proved.exact == Fraction(large, 3)
    repeated = sparse.coo_array(([0.1, 0.2], ([0, 0], [0, 0])))
    result = surebound.linprog([1], A_eq=repeated, b_eq=[0.3], options={"exact": True, "floats": "decimal"})
    assert result.proved.exact == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"c": [[1, 2], [3, 4]]}, "c has shape"),
        ({"c": [1, math.inf]}, "c: .*infinite"),
        ({"A_ub": [[1, 2, 3]], "b_ub": [1]}, "A_ub has shape"),
        ({"A_ub": [[1, 2], [3, 4]], "b_ub": [1]}, "b_ub has shape"),
        ({"A_eq": [[1, 2]]}, "b_eq has shape"),
        ({"A_eq": np.array([[1, 1], [1, math.nan]]), "b_eq": [1, 1]}, "A_eq, row 1: .*NaN"),
        ({"bounds": [(0, 1)] * 3}, "bounds has shape"),
        ({"integrality": [0, 7]}, "integrality"),
    ],
)
def test_bad_arrays_are_named(arguments: dict[str, Any], cause: str) -> None:
    arguments.setdefault("c", [1, 1])
    with pytest.raises(ValueError, match=cause):
        surebound.linprog(**arguments)


def test_an_unknown_option_is_not_ignored_in_silence() -> None:
    with pytest.warns(UserWarning, match="dual_feasibility_tolerance"):
        surebound.linprog([1], options={"dual_feasibility_tolerance": 1e-3})


def test_a_tolerance_with_no_constraint_to_loosen_is_not_ignored_in_silence() -> None:
    with pytest.warns(UserWarning, match="primal_feasibility_tolerance"):
        surebound.linprog([1], options={"primal_feasibility_tolerance": 1e-3})
