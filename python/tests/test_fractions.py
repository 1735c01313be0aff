"""Rounded numbers that are read as fractions."""

import math
import pickle
from fractions import Fraction
from pathlib import Path

import pytest

import surebound


def test_a_model_reads_floats_as_fractions_and_lists_them() -> None:
    model = surebound.Model(floats="fractions")
    x = model.continuous("x", 0, math.pi)
    model.constrain(1 / 3 * x <= 0.1 + 0.2)
    model.maximize(x)
    result = model.solve(exact=True)
    assert result.exact == Fraction(9, 10)
    changed = {"0.30000000000000004": Fraction(3, 10), "0.3333333333333333": Fraction(1, 3)}
    assert model.fractions == result.fractions == changed
    assert "0.3333333333333333 as 1/3" in result.notes[-1]

    copy = pickle.loads(pickle.dumps(model))
    copy.constrain(copy["x"] <= 1 / 7)
    assert copy.solve(exact=True).exact == Fraction(1, 7)


def test_linprog_and_milp_take_the_option() -> None:
    options = {"floats": "fractions", "exact": True}
    thirds = [[1 / 3] * 3]
    assert surebound.linprog([1, 1, 1], A_eq=thirds, b_eq=[1], bounds=(0, 1), options=options).proved.exact == 3
    assert surebound.milp([1, 1, 1], integrality=1, constraints=(thirds, 1, 1), options=options).proved.exact == 3


def test_a_file_and_its_certificate_are_read_with_the_same_option(tmp_path: Path) -> None:
    path, proof = tmp_path / "third.lp", tmp_path / "proof"
    path.write_text("max\n x\nst\n 0.333333333 x <= 1\nend\n")
    model = surebound.read(path, floats="fractions")
    assert model.fractions == {"0.333333333": Fraction(1, 3)}
    model.solve(exact=True, certificate=proof)
    assert surebound.check(path, proof, floats="fractions").exact == 3
    with pytest.raises(surebound.CertificateError, match='floats="fractions"'):
        surebound.check(path, proof)
