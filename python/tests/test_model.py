"""Models built with operators."""

import math
import pickle
import warnings
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import surebound
from surebound import Model

INSTANCES = Path(__file__).parents[2] / "instances"


@pytest.mark.parametrize(
    ("number", "value"),
    [
        (0.1, Fraction(3602879701896397, 2**55)),
        (Decimal("0.1"), Fraction(1, 10)),
        (Decimal("-25E+3"), -25000),
        (Fraction(-1, 3), Fraction(-1, 3)),
        (2**64 + 1, 2**64 + 1),
        (-(3**200), -(3**200)),
        (np.int64(2**62 + 1), 2**62 + 1),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (np.float64(0.5), Fraction(1, 2)),
        (True, 1),
    ],
)
def test_each_kind_of_number_is_exact(number: Any, value: Fraction) -> None:
    model = Model()
    x = model.continuous("x", 1, 1)
    model.constrain(number <= x * number)
    model.minimize(number * x)
    assert model.solve(exact=True).exact == value


def test_a_fraction_longer_than_python_will_print_goes_both_ways() -> None:
    value = Fraction(7**6000 + 1, 7**6000)
    model = Model()
    x = model.continuous("x", value)
    model.minimize(x)
    assert model.solve(exact=True)[x].exact == value


FORMULAS: list[Callable[[Any, Any], Any]] = [
    lambda x, _: (3 - x) / (x + 1) - 2 / x + (-x) ** 3 + 2**x + x**x + abs(+x - 1),
    lambda x, m: m.exp(x) - 2 * m.log(x) + 3 * m.log10(x) - 5 * m.sqrt(x) + m.sqrt(2),
    lambda x, m: m.sin(x) - 2 * m.cos(x) + 3 * m.tan(x) - 5 * m.atan(x) + 7 * m.tanh(x),
]


@pytest.mark.parametrize("formula", FORMULAS)
def test_operators_and_functions_mean_what_they_do_on_floats(formula: Callable[[Any, Any], Any]) -> None:
    model = Model()
    x = model.continuous("x", 0.75, 0.75)
    model.minimize(formula(x, surebound) + surebound.minimum(x, 2, 0.5) - 3 * surebound.maximum(0, x))
    assert model.solve().upper == pytest.approx(formula(0.75, math) + 0.5 - 3 * 0.75)


def test_numpy_arrays_of_variables() -> None:
    model = Model()
    x: Any = np.array([model.continuous(lower=0) for _ in range(2)])
    for row, side in zip(np.array([[1, 2], [3, 2]]) @ x, np.array([14.0, 18.0]), strict=True):
        model.constrain(side >= row)
    model.maximize(np.array([3, 5]) @ x + (np.zeros(2) * x[0]).sum())
    assert model.solve(exact=True).exact == 36


def test_a_long_sum_is_neither_deep_nor_quadratic() -> None:
    model = Model()
    x = model.continuous("x", 1, 2)
    model.minimize(sum(x for _ in range(200_000)))
    assert model.solve(exact=True).exact == 200_000


def test_faults_raise_and_change_nothing() -> None:
    model = Model()
    x, foreign = model.continuous("x", 0, 1), Model().binary("x")
    before = pickle.dumps(model)
    faults: list[tuple[type[Exception], str, Callable[[], object]]] = [
        (ValueError, "NaN", lambda: model.minimize(math.nan * x)),
        (ValueError, "NaN", lambda: model.continuous("y", Decimal("NaN"))),
        (ValueError, "infinite", lambda: model.constrain(math.inf * x <= 1)),
        (ValueError, "exponent", lambda: model.minimize(Decimal("1e999999999") * x)),
        (ValueError, "another model", lambda: model.constrain(x + foreign <= 1)),
        (ValueError, "another model", lambda: model.solve(start={foreign: 1})),
        (ValueError, "not a variable", lambda: model.solve()[foreign]),
        (ValueError, "by zero", lambda: model.minimize(x / 0)),
        (ValueError, "already", lambda: model.binary("x")),
        (ValueError, "2 values", lambda: model.solve(start=[0, 1])),
        (ValueError, "time_limit", lambda: model.solve(time_limit=math.nan)),
        (ValueError, "threads", lambda: model.solve(threads=-1)),
        (TypeError, "within", lambda: model.constrain(0 <= x <= 1)),
        (TypeError, "not <", lambda: x < 1),  # type: ignore[operator]
        (TypeError, "str", lambda: model.minimize("x")),  # type: ignore[arg-type]
        (KeyError, "y", lambda: model["y"]),
    ]
    for error, cause, fault in faults:
        with pytest.raises(error, match=cause):
            fault()
    assert pickle.dumps(model) == before


def test_variables_serve_as_keys() -> None:
    model = Model()
    x, y = model.binary("x"), model.binary("y")
    assert {x: 1, y: 2}[model["y"]] == 2
    assert model.variables.index(y) == 1
    assert y in [x, y] and x not in {y} and x != y and [x, y] == model.variables


def test_a_truth_test_cannot_build_another_model() -> None:
    model = Model()
    x, y, z = (model.continuous(name) for name in "xyz")
    faults: list[tuple[str, Callable[[], object]]] = [
        ("neither true nor false", lambda: x if x else y),
        ("neither true nor false", lambda: (x - y) and z),
        ("neither true nor false", lambda: any([x, y])),
        ("neither true nor false", lambda: not 2 * x),
        ("neither true nor false", lambda: np.where(np.array([x, y]), 1, 2)),
        ("drops a part", lambda: model.constrain(x == y == z)),
        ("drops a part", lambda: model.constrain(x == y and y <= z)),
        ("not <, > or !=", lambda: model.constrain(x != y)),
    ]
    for message, fault in faults:
        with pytest.raises(TypeError, match=message):
            fault()
    assert repr(model) == "<Model with 3 variables and 0 constraints>"


def test_a_huge_bound_in_a_file_is_infinite_only_on_request(tmp_path: Path) -> None:
    path = tmp_path / "model.lp"
    path.write_text("Maximize\n x\nBounds\n x <= 1e20\nEnd\n")
    with pytest.warns(surebound.FormatWarning, match="read as finite"):
        assert surebound.read(path).solve().upper == 1e20
    with pytest.warns(surebound.FormatWarning, match="read as infinite"):
        assert surebound.read(path, infinity=1e20).solve().status == "unbounded"
    with pytest.raises(ValueError, match="positive"):
        surebound.read(path, infinity=0)


@pytest.mark.filterwarnings("ignore::surebound.FormatWarning")
def test_a_certificate_is_checked_on_the_file_as_it_was_read(tmp_path: Path) -> None:
    path, proof = tmp_path / "model.lp", tmp_path / "proof"
    path.write_text("Maximize\n x\nBounds\n x <= 1e20\nEnd\n")
    surebound.read(path, infinity=1e20).solve(certificate=proof)
    assert surebound.check(path, proof, infinity=1e20).status == "unbounded"
    with pytest.raises(surebound.CertificateError):
        surebound.check(path, proof)


def test_infeasibility_is_blamed_on_rounding_only_when_that_is_its_cause() -> None:
    def solve(total: float) -> surebound.Result:
        model = Model()
        model.constrain(model.continuous("x", 0.1, 0.1) + model.continuous("y", 0.2, 0.2) == total)
        return model.solve()

    with pytest.warns(surebound.RoundingWarning, match='floats="decimal"'):
        result = solve(0.3)
    assert result.status == "infeasible" and "rounding" in result.notes[-1]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert solve(0.4).status == "infeasible"
    with pytest.raises(ValueError, match="no point"):
        result.value("x")


def test_a_file_is_read_extended_and_pickled(tmp_path: Path) -> None:
    model = surebound.read(INSTANCES / "small.lp")
    model.constrain(model["n"] <= 1)
    result = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(model)).solve(exact=True)))
    assert (result.exact, result["x"].exact) == (7, 2)

    with pytest.raises(FileNotFoundError):
        surebound.read(tmp_path / "absent.lp")
    path = tmp_path / "model.lp"
    path.write_text("Minimize\n x\nSubject To\n x >=\nEnd\n")
    with pytest.raises(ValueError, match=r"model\.lp:\d"):
        surebound.read(path)
    path.write_text("Minimize\n x\nSubject To\n x >= 1\nBounds\n x <= 1e30\nEnd\n")
    with pytest.warns(surebound.FormatWarning):
        surebound.read(path)
