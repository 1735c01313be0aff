"""`minimize` and `curve_fit`: what can be traced, what is refused, and what is proved."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest
from scipy import optimize, sparse, special

import surebound

MATRIX = np.array([[1.0, -2, 0], [0.5, 0, 3]])


def filled(x: Any) -> Any:
    out = np.zeros_like(x, dtype=float, shape=4)
    out[1:] = x
    out[out < 0] = 0.25
    return out @ [1, 2, 3, 4]


def masked_rows(x: Any) -> Any:
    table = np.outer(x, [1, 2, 3])
    table[x > 0] = 7
    return np.sum(table * np.arange(9).reshape(3, 3))


def accumulated(x: Any) -> Any:
    total = np.zeros(3)
    total += x
    total *= 2
    return total.prod()


TRACEABLE: list[Callable[[Any], Any]] = [
    lambda x: np.sum(np.sin(x) * np.cos(x) + np.tan(x / 3) + np.exp(x) + np.tanh(x) + np.sinh(x) - np.cosh(x)),
    lambda x: np.sum(np.arcsin(x / 3) + 2 * np.arccos(x / 3) + np.arctan(x) + np.arcsinh(x) + np.arctanh(x / 3)),
    lambda x: np.sum(np.log(x + 3) + np.log2(x + 3) + np.log10(x + 3) + np.log1p(x**2) + np.arccosh(x + 4)),
    lambda x: np.sum(np.expm1(x) + np.exp2(x) + np.cbrt(x) + np.square(x) + np.reciprocal(x + 3) + np.sqrt(abs(x))),
    lambda x: np.sum(np.floor(x) + 3 * np.ceil(x) + 9 * np.trunc(x) + np.round(x, 1) + x % 0.7 + np.fmod(x, 0.7)),
    lambda x: np.sum(np.sign(x) + np.heaviside(x, 0.5) + np.copysign(2, x) + np.deg2rad(x) + special.expit(x)),
    lambda x: np.hypot(x[0], 2) + np.arctan2(x[1], x[2]) + np.logaddexp(1, x[0]) + 2 ** x[1] + np.sinc(x[2]),
    lambda x: np.prod(x) + x.prod() + np.mean(x) + np.var(x) + x.std() + np.cumsum(x)[1] + np.diff(x)[1],
    lambda x: np.dot(x, x) + (MATRIX @ x) @ [1, 2] + (x @ MATRIX.T).sum() + np.outer(x, x).trace() + x.dot([1, 2, 3]),
    lambda x: sum(np.linalg.norm(x, order) for order in (None, 1, 2, 3, np.inf)) + np.linalg.norm(MATRIX * x, 1),
    lambda x: np.linalg.norm(MATRIX * x, axis=1).sum() + np.linalg.norm([x[0], 1.0]) + np.linalg.norm(x[0]),
    lambda x: np.where(x > 0, np.log(x), x**2).sum() + np.where((x[0] < 1) & ~(x[1] >= 0) | (x[2] == 7), 1, 5),
    lambda x: np.sum(x > 0) + 3 * (1 * (x[0] > 0) + (x[1] > 0)) + np.sum((x > 0).astype(float) * x) + 9 * np.any(x > 1),
    lambda x: np.sum((x[0] > 0) & (x > 0)) + 3 * np.sum((x[1] > 0) | np.array([True, False])) + 9 * ((x[0] > 0) ^ True),
    lambda x: np.maximum(x, 0).sum() + np.minimum(x[0], x[1]) + x.max() + np.min(MATRIX * x) + np.maximum(0.5, x[2]),
    lambda x: np.clip(x, -1, np.inf).sum() + np.clip(x[0], None, 0.5) + x.clip(0, 1).sum(),
    lambda x: np.polyval([2, 0, -1], x[0]) + np.polyval(x, 0.5) + np.polyval([1, 2], x).sum(),
    lambda x: np.select([x < -1, x < 1], [-x, x**2], 3).sum() + np.interp(x, [-1, 0, 1], [2, 0.5, 1]).sum(),
    lambda x: np.piecewise(x, [x < 0], [lambda t: -t, np.exp]).sum(),
    lambda x: np.sum((x[0] - [1, 2]) ** 2) + np.sqrt(np.concatenate([x**2, [4.0]])).sum() + np.roll(x, 1)[0],
    lambda x: np.maximum(np.stack([x[0], 1.0]), 0).sum() + np.sin(np.asarray(x)).sum() + optimize.rosen(x),
    lambda x: (
        np.sum(surebound.dot(sparse.csr_array(MATRIX), x)) + surebound.sin(x[0]) + surebound.where(x[1] > 0, 1, 2)
    ),
    lambda x: np.array([x[0] ** 2]),
    lambda x: np.any(x[:1]) + 3.0 * np.all(x[1]) + np.sum(3 * x, dtype=int) + (x > 0) @ [1, 2, 4] + sum(x > 0),
    lambda x: np.sum(np.where(x > 0, x < 1, True) + 2 * np.maximum(x > 1, x < 0) - 4 * np.minimum(x > -1, x < 1)),
    filled,
    masked_rows,
    accumulated,
]


@pytest.mark.parametrize("index", range(len(TRACEABLE)))
def test_a_traced_function_has_the_values_of_numpy(index: int) -> None:
    for point in np.random.default_rng(index).uniform(-2, 2, (4, 3)):
        result = surebound.minimize(TRACEABLE[index], [(value, value) for value in point])
        with np.errstate(all="ignore"):
            expected = np.ravel(TRACEABLE[index](point))[0]
        if isinstance(expected, surebound.Expr):
            expected = (MATRIX @ point).sum() + math.sin(point[0]) + (1 if point[1] > 0 else 2)
        assert result.success and result.upper == pytest.approx(expected, abs=1e-9)


def swallowing(x: Any) -> Any:
    try:
        return x[0] if x[0] > 0 else -x[0]
    except TypeError:
        return 0.0


def assigning(x: Any) -> Any:
    out = np.zeros(2)
    out[0] = x[0]
    return out.sum()


def counting(x: Any) -> Any:
    floats = np.zeros_like(x)
    floats[:] = x > 0.99
    return floats[0] + floats[1]


def scattering(x: Any) -> Any:
    out = np.zeros(2)
    np.add.at(out, [0, 0], np.maximum(x - 0.99, 0))
    return out[0]


def indexing(index: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def function(x: Any) -> Any:
        table = np.outer(x, x)
        table[index(x)] = 0
        return table.sum()

    return function


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (lambda x: x[0] if x[0] > 0 else 1, "np.where"),
        (lambda x: 1 if x[0] == x[1] else 2, "np.where"),
        (lambda x: x[0] or 1, "np.where"),
        (lambda x: 1 if (x > 0).all() else 2, "np.where"),
        (lambda x: max(x[0], x[1]), "np.maximum"),
        (lambda x: np.sort(x)[0], "branches"),
        (lambda x: x[x > 0].sum(), "mask"),
        (lambda x: math.sin(x[0]), "np.sin"),
        (lambda x: int(x[0]), "np.trunc"),
        (lambda x: np.asarray(x, dtype=float).sum(), "dtype=float"),
        (lambda x: special.gamma(x[0]), "gamma"),
        (lambda x: np.linalg.det(np.outer(x, x)), "compiled"),
        (lambda x: None, "real numbers"),
        (swallowing, "caught"),
        (assigning, "zeros_like"),
        (scattering, "zeros_like"),
        (counting, "two comparisons"),
        (lambda x: np.diff(x > 0.99)[0], "two comparisons"),
        (lambda x: (x > 0.99) @ (x > 0.99), "two comparisons"),
        (lambda x: np.max(x > 0.99) + np.where(x[0] > 0.99, True, False), "two comparisons"),
        (indexing(lambda x: (x[0] > 0.99, 1)), "mask"),
        (indexing(lambda x: (x > 0.99).astype(int)), "mask"),
    ],
)
def test_what_cannot_be_traced_is_refused_with_advice(function: Callable[[Any], Any], advice: str) -> None:
    with pytest.raises(TypeError, match=advice):
        surebound.minimize(function, [(-1, 1)] * 2)


def test_a_function_that_differs_from_its_trace_is_refused() -> None:
    with pytest.raises(ValueError, match="traced model gives"):
        surebound.minimize(lambda x: x[0] ** 2 + isinstance(x[0], float), [(-1, 1)])
    with pytest.raises(ValueError, match="traced model gives"):
        surebound.minimize(lambda x: x[0] ** 2 - (isinstance(x[0], float) and abs(x[0]) < 1e-3), [(-1, 1)])
    noise = np.random.default_rng(0)
    with pytest.raises(ValueError, match="random"), pytest.warns(RuntimeWarning, match="each call"):
        surebound.minimize(lambda x: x[0] ** 2 + noise.random(), [(-1, 1)])


def test_the_global_minimum_is_found_among_many() -> None:
    result = surebound.minimize(lambda x, a: np.sum(x**2 - a * np.cos(2 * np.pi * x)), [(-4, 5)] * 3, args=(10,))
    assert result.success and result.status == 0 and result.lower <= result.fun <= result.upper
    assert result.lower <= -30 <= result.upper and result.x == pytest.approx([0, 0, 0], abs=1e-4)


@pytest.mark.parametrize(
    "constraints",
    [
        optimize.LinearConstraint([[1, 2]], 4, 4),
        [optimize.LinearConstraint(sparse.csr_array([[1, 2]]), ub=4)],
        optimize.NonlinearConstraint(lambda x: [x[0] + 2 * x[1], x[0] ** 2], -np.inf, [4, 100]),
        {"type": "ineq", "fun": lambda x, side: side - x[0] - 2 * x[1], "args": (4,)},
        ({"type": "eq", "fun": lambda x: x @ [1, 2] - 4}, optimize.Bounds(0, 9)),
    ],
)
def test_each_kind_of_constraint_holds(constraints: Any) -> None:
    result = surebound.minimize(lambda x: -x[0] * x[1], optimize.Bounds([0, 0], 10), constraints=constraints)
    assert result.lower <= -2 <= result.upper and result.x == pytest.approx([2, 1], abs=1e-2)


def test_the_point_is_far_more_accurate_than_the_gap_asks() -> None:
    circle = optimize.NonlinearConstraint(lambda x: x @ x, 2, 2)
    result = surebound.minimize(lambda x: (x[0] + x[1]).sum(), [(-2, 2)] * 2, constraints=circle)
    assert result.x == pytest.approx([-1, -1], abs=1e-7) and result.lower <= -2 <= result.upper < -2 + 1e-9


def test_integers_open_bounds_and_limits() -> None:
    result = surebound.minimize(lambda x: np.sum((x - 1.4) ** 2), [(None, None)] * 2, integrality=[True, False])
    assert result.x == pytest.approx([1, 1.4], abs=1e-3)
    never = {"type": "ineq", "fun": lambda x: x[0] - 2}
    result = surebound.minimize(np.sum, [(0, 1)], constraints=never)
    assert (result.success, result.status, result.x, result.fun) == (False, 2, None, None)
    result = surebound.minimize(optimize.rosen, [(-2, 2)] * 4, options={"time_limit": 0})
    assert result.status == 1 and result.lower <= 0 <= result.upper


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"bounds": (0, 1)}, "pair"),
        ({"bounds": [(1, 0)]}, "above"),
        ({"bounds": [(math.nan, 0)]}, "NaN"),
        ({"integrality": [1, 1, 1]}, "integrality"),
        ({"constraints": {"type": "less", "fun": np.sum}}, "ineq"),
        ({"fun": lambda x: x}, "one number"),
        ({"fun": lambda x: x[0] * math.nan}, "fun: .*NaN"),
    ],
)
def test_bad_input_is_named(arguments: dict[str, Any], cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        surebound.minimize(**{"fun": np.sum, "bounds": [(0, 1)] * 2} | arguments)


@pytest.mark.parametrize("bounds", [([0, 0], [5, 9]), (0, 9), [(0, 5), (1, 9)], optimize.Bounds([0, 0], [5, 9])])
def test_a_fit_finds_the_frequency_that_a_local_one_misses(bounds: Any) -> None:
    def wave(t: Any, amplitude: Any, frequency: Any) -> Any:
        return amplitude * np.sin(frequency * t)

    t = np.linspace(0, 3, 12)
    y = wave(t, 2, 7) + 0.1 * np.cos(40 * t)
    result = surebound.curve_fit(wave, t, y, bounds=bounds)
    assert result.success and result.x == pytest.approx(optimize.curve_fit(wave, t, y, p0=[2, 7])[0], abs=1e-3)
    assert result.fun == pytest.approx(np.sum((wave(t, *result.x) - y) ** 2))


def test_a_fit_does_not_guess_what_its_bounds_mean() -> None:
    with pytest.raises(ValueError, match="fixed parameter"):
        surebound.curve_fit(lambda x, a, b: a * x + b, [0, 1], [2, 2.5], bounds=([0, 2], [1, 2]))


def test_a_fit_weighs_its_data_and_needs_no_bounds() -> None:
    x, y, sigma = [0, 1, 2, 3], [1, 2.5, 5.5, 7], np.array([1, 2, 1, 0.5])
    result = surebound.curve_fit(lambda x, a, b: a * x + b, x, y, sigma=sigma)
    assert result.x == pytest.approx(np.polyfit(x, y, 1, w=1 / sigma), abs=1e-3)
    with pytest.raises(ValueError, match="how many parameters"):
        surebound.curve_fit(lambda x, *p: np.polyval(p, x), x, y)
