"""Choices, rounding and remainders, with Python's own conventions."""

import math
from fractions import Fraction

import pytest

import surebound

OPERATIONS = [
    math.floor,
    math.ceil,
    math.trunc,
    round,
    lambda x: round(x / 10, 1),
    lambda x: x // 2,
    lambda x: x % 2,
    lambda x: x % -2,
    lambda x: 7 // x,
    lambda x: 7 % x,
]


@pytest.mark.parametrize("operation", OPERATIONS)
def test_an_operation_has_the_value_that_python_gives_it(operation):
    for value in map(Fraction, ["-2.5", "-1.5", "-0.25", "0.5", "2", "2.5", "3.75"]):
        model = surebound.Model()
        model.minimize(operation(model.continuous("x", value, value)))
        result = model.solve()
        assert result.status == "optimal"
        assert result.lower <= operation(value) <= result.upper


def test_where_either_and_piecewise():
    model = surebound.Model()
    x, y = model.continuous("x", 0, 10), model.continuous("y", 0, 10)
    model.constrain(surebound.either(x <= 0, y <= 0))
    gain = surebound.piecewise(x, [0, 4, 10], [0, 8, 5]) + surebound.where(y <= 0, 1, surebound.log(y))
    model.maximize(gain)
    result = model.solve()
    assert (result.status, result.lower, result.value(x), result.value(y)) == ("optimal", 9, 4, 0)
    with pytest.raises(ValueError, match="rising order"):
        model.maximize(surebound.piecewise(x, [4, 0], [0, 8]))


def test_atan2():
    model = surebound.Model()
    model.minimize(surebound.atan2(model.continuous("y", -2, -1), model.continuous("x", -3, 1)))
    assert model.solve().upper == pytest.approx(math.atan2(-1, -3), abs=1e-5)
