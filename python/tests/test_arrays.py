"""Arrays of variables, the functions, and how things print."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

import surebound
from surebound import Model


@pytest.mark.parametrize(
    "product", [np.matmul, lambda a, x: surebound.dot(sparse.csr_array(a), x), lambda a, x: x @ a.T]
)
def test_a_matrix_inequality_is_one_call(product: object) -> None:
    model = Model()
    x = model.continuous("x", 0, [10, 20], shape=2)
    model.constrain(product(np.array([[1, 2], [3, 2], [0, 0]]), x) <= [14, 18, 0], "row")
    model.maximize([3, 5] @ x)
    result = model.solve(exact=True)
    assert (result.objective, result.gap, result.duals) == (36, 0, (Fraction(9, 4), Fraction(1, 4), 0))
    assert result.x.tolist() == result.value(x).tolist() == [2, 6] and result["x[1]"].exact == 6


def test_arrays_take_ufuncs_and_refuse_truth_tests() -> None:
    model = Model()
    x = model.integer("x", -3, 3, shape=(2, 2))
    model.constrain(np.maximum(x, 0).sum(axis=0).within(1, [2, 3]))
    model.constrain(np.array([[-1, -2], [0, 0]]) <= x)
    model.minimize(np.sum(np.where(x >= 1, x, 2 * x)))
    assert model.solve().value(x).tolist() == [[-1, -2], [1, 1]]
    for fault in (lambda: 0 <= x <= 1, lambda: x < 1, lambda: model.constrain(x), lambda: model.constrain("x")):
        with pytest.raises(TypeError):
            fault()


@pytest.mark.parametrize("name", ["asin", "acos", "sinh", "cosh", "asinh", "atanh", "log1p", "log2", "expm1"])
def test_a_function_has_the_value_of_maths(name: str) -> None:
    model = Model()
    x = model.continuous("x", 0.5, 0.5)
    model.maximize(getattr(surebound, name)(x) + surebound.hypot(x, 1, 2) + surebound.acosh(x + 1))
    expected = getattr(math, name)(0.5) + math.hypot(0.5, 1, 2) + math.acosh(1.5)
    assert model.solve().objective == pytest.approx(expected, abs=1e-12)


def test_expressions_models_and_results_print_by_name() -> None:
    model = Model()
    x, y = model.continuous("x", 0, 0.1), model.integer("<y>", 0, 3)
    assert repr(2 * x - (x + y) ** 2 / surebound.sqrt(y) - 0.5) == "2*x - (x + <y>)**2/sqrt(<y>) - 0.5"
    assert repr(x - (y - 1)) == "x - (<y> - 1)" and repr(surebound.exp(-x).within(1, 2)) == "1 <= exp(-x) <= 2"
    assert repr(sum(k * x for k in range(1, 10**5))).endswith(" + ...")
    model.constrain(x + y <= 2.5, "budget")
    model.maximize(x + y)
    assert "2 variables" in str(model) and "budget" in str(model) and "0.1000" not in str(model)
    result = model.solve()
    assert "optimal" in str(result) and "<y>      2" in str(result) and "&lt;y&gt;" in result._repr_html_()


def test_progress_writes_the_log(endless: Model, capsys: pytest.CaptureFixture[str]) -> None:
    result = endless.solve(progress=True, time_limit=0.3, threads=1)
    log = capsys.readouterr().err
    assert result.limit == "time" and "Stopped by the time limit" in log and surebound.__version__ in log
    with pytest.raises(TypeError, match="progress"):
        endless.solve(progress="yes")
