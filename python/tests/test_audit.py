"""The audit of another solver's answer."""

import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import surebound

ANSWERS = Path(__file__).parents[2] / "tests/interface/answers"


def test_a_file_is_audited() -> None:
    report = surebound.audit(ANSWERS / "lots.lp", ANSWERS / "lots.highs.sol", time_limit=math.inf, exact=True)
    assert report.status == "infeasible"
    assert [(each.kind, each.name) for each in report.violations] == [("integrality", "on3"), ("integrality", "on2")]
    assert report.repaired and report.repaired.solution["make1"].exact == 90
    assert report.optimum and report.optimum.exact == 1120
    assert report.gap and report.gap.exact == Fraction("-409.99965")
    with pytest.warns(surebound.FormatWarning, match="six digits"):
        surebound.audit(ANSWERS / "blend.lp", str(ANSWERS / "blend.highs-pretty.sol"))


def test_values_are_exact_and_may_be_given_in_any_form() -> None:
    model = surebound.Model()
    x, y = model.continuous("x", 0), model.continuous("y", 0)
    model.constrain(10 * x + y <= 1, "cap")
    model.maximize(x)
    for report in [surebound.audit(model, values) for values in ([0.1, 0], np.array([0.1, 0]), {x: 0.1}, {"x": 0.1})]:
        (violation,) = report.violations
        assert violation.amount and violation.amount.exact == 10 * Fraction(0.1) - 1
        assert report.repaired and report.repaired.objective.exact == Fraction(1, 10)
        assert report.gap is None
    assert surebound.audit(model, [Fraction(1, 10), 0]).status == "feasible"


def test_bad_values_are_refused() -> None:
    model = surebound.Model()
    model.continuous("x")
    stranger = surebound.Model().continuous("x")
    for values, cause in [
        ([1, 2], "2 values"),
        ({"y": 1}, "no variable"),
        ({stranger: 1}, "no variable"),
        ([math.nan], "finite"),
    ]:
        with pytest.raises(ValueError, match=cause):
            surebound.audit(model, values)  # type: ignore[arg-type]
    with pytest.raises(FileNotFoundError):
        surebound.audit(model, "missing.sol")
