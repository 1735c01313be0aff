"""The tools for linear programs, and the checker."""

import math
from fractions import Fraction
from pathlib import Path

import pytest

import surebound

INSTANCES = Path(__file__).parents[2] / "instances"


def test_poor_multipliers_give_a_true_bound() -> None:
    model = surebound.linear_model([-3, -5], [[1, 2], [3, 2]], [14, 18], bounds=(0, 10))
    assert -36 - 1e-9 < surebound.bound(model, [-2.25, Fraction(-1, 4)], form="bounded-simple").lower <= -36
    assert -80 - 1e-9 < surebound.bound(model, [0, 0]).lower <= -80
    for multipliers, cause in (([1], "count"), ([1, math.nan], "finite")):
        with pytest.raises(ValueError, match=cause):
            surebound.bound(model, multipliers)
    model.binary("switch")
    with pytest.raises(ValueError, match="switch is integer"):
        surebound.bound(model)


def test_the_optimum_of_oishi_and_tanabe_is_verified() -> None:
    ball = surebound.verify(surebound.read(INSTANCES / "oishi_tanabe.lp"))
    assert ball.verified and ball.lower <= 9700 <= ball.upper
    assert max(abs(a - b) for a, b in zip(ball.x, (6, 13, 8), strict=True)) <= ball.radius < 1e-9


def test_interval_data_come_from_a_file_or_two_models() -> None:
    spread = surebound.enclose(INSTANCES / "hladik.mod")
    first = next(iter(spread.solution.values()))
    assert 6 < first.lower <= 7.7838 and 10.6923 <= first.upper < 11.1

    low, high = (surebound.linear_model([-1], [[2]], [side]) for side in (4, 6))
    between = surebound.enclose(low, high)
    assert (between.lower, between.upper) == pytest.approx((-3, -2))
    assert between.solution["x0"].lower <= 2 and between.solution["x0"].upper >= 3


def test_a_certificate_of_the_first_release_about_inverse_functions_is_accepted() -> None:
    fixtures = INSTANCES.parent / "tests" / "formats" / "fixtures"
    assert surebound.check(fixtures / "inverses.mod", fixtures / "inverses.v1.cert.gz").status == "optimal"


def test_a_certificate_is_accepted_only_for_its_own_model(tmp_path: Path) -> None:
    model, proof = surebound.read(INSTANCES / "small.lp"), tmp_path / "small.proof"
    model.solve(exact=True, certificate=proof)
    model.write(tmp_path / "copy.lp.gz")
    for source in (model, tmp_path / "copy.lp.gz"):
        checked = surebound.check(source, proof)
        assert (checked.status, checked.exact) == ("optimal", Fraction(26, 3))
    model.set_bounds(model["x"], 0, 6)
    with pytest.raises(surebound.CertificateError):
        surebound.check(model, proof)
