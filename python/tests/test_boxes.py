"""All minimizers and all roots, from Python."""

import math
import pickle

import numpy as np
import pytest

import surebound


def holds(box: surebound.Root | surebound.Minimizer, point: object, slack: float = 0.0) -> bool:
    return bool(np.all(box.lower - slack <= point) and np.all(point <= box.upper + slack))


def test_shuberts_function_has_eighteen_minimizers() -> None:
    k = np.arange(1, 6)[:, None]
    result = surebound.minimize(
        lambda x: np.prod(np.sum(k * np.cos((k + 1) * x + k), axis=0)), [(-10, 10)] * 2, options={"all": True}
    )
    assert result.complete and len(result.minimizers) == 18
    assert all(holds(box, box.x) and np.all(box.upper - box.lower < 1e-3) for box in result.minimizers)


def test_eight_queens_have_ninety_two_places() -> None:
    model = surebound.Model()
    queens = model.binary("queen", shape=(8, 8))
    model.constrain([queens.sum(axis=0) == 1, queens.sum(axis=1) == 1])
    model.constrain(board.trace(offset) <= 1 for board in (queens, queens[::-1]) for offset in range(-6, 7))
    result = pickle.loads(pickle.dumps(model.solve(all=True)))
    assert result.complete and len({tuple(box.x) for box in result.minimizers}) == 92

    result = model.solve(all=True, all_limit=10)
    assert (result.complete, len(result.minimizers)) == (False, 10) and result.unlisted is not None
    assert "10 listed; not complete" in str(result)


def test_himmelblaus_function_has_nine_stationary_points() -> None:
    def gradient(x: np.ndarray) -> list[object]:
        a, b = x[0] ** 2 + x[1] - 11, x[0] + x[1] ** 2 - 7
        return [4 * x[0] * a + 2 * b, 2 * a + 4 * x[1] * b]

    found = surebound.roots(gradient, [(-5, 5)] * 2)
    assert isinstance(found, list) and [box.unique for box in found] == [True] * 9 and found.complete
    assert holds(found[7], [3, 2]) or holds(found[6], [3, 2])
    assert "exactly 9" in str(found) and "<table>" in found._repr_html_()


@pytest.mark.parametrize("bounds", [(0, 21), (1, 20), (-100, 100), (None, None)])
def test_wilkinsons_polynomial_has_twenty_roots(bounds: tuple[float, float]) -> None:
    coefficients = [1]
    for k in range(1, 21):
        coefficients = [a - k * b for a, b in zip([*coefficients, 0], [0, *coefficients], strict=True)]
    horner = lambda x: [np.polyval(np.array(coefficients, dtype=object), x[0])]  # noqa: E731
    powers = lambda x: [sum(weight * x[0] ** (20 - k) for k, weight in enumerate(coefficients))]  # noqa: E731
    for polynomial in (horner, powers):
        found = surebound.roots(polynomial, [bounds], options={"time_limit": 60})
        assert len(found) == 20 and all(box.unique and holds(box, k) for k, box in enumerate(found, 1))


def test_close_roots_are_printed_apart() -> None:
    found = surebound.roots(lambda x: [(x[0] - 1 - 1e-12) * (x[0] - 1 - 2e-12)], [(0, 2)])
    first, second = (line.split("in [")[1].rstrip("]").split(", ") for line in str(found).splitlines()[1:])
    assert float(first[1]) < float(second[0])


def test_rounded_coefficients_move_wilkinsons_roots() -> None:
    found = surebound.roots(lambda x: np.polyval(np.poly(np.arange(1.0, 21)), x), [(0, 21)])
    assert len(found) == 20 and all(box.unique and holds(box, k, 0.1) for k, box in enumerate(found, 1))
    assert not holds(found[14], 15)


def test_what_is_not_isolated_is_undecided_and_explained() -> None:
    found = surebound.roots(lambda x, a: [(x[0] ** 2 - a) ** 2 * (x[0] - 3)], [(0, 4)], args=(2,))
    assert [box.unique for box in found] == [False, True] and holds(found[0], math.sqrt(2), 1e-15)
    assert not found.complete and "multiple root" in found.notes[0]
    assert surebound.roots(lambda x: [x[0] ** 2 + 1], [(-9, 9)]) == []
    stopped = surebound.roots(np.sin, [(1, 1e4)], options={"node_limit": 5})
    assert stopped.limit == "nodes" and all(any(holds(box, k * math.pi, 1e-9) for box in stopped) for k in range(1, 99))
