"""The certificate checker."""

import json
import os
from dataclasses import dataclass
from fractions import Fraction

from . import _native
from ._model import Model, read
from ._point import ends, fraction
from ._result import stated_tolerance
from ._types import Floats, Status

_FRACTIONS_HINT = '; if it was made with floats="fractions" or --fractions, give floats="fractions" here too'


class CertificateError(ValueError):
    """A certificate does not prove its claim about this model."""


@dataclass(frozen=True)
class Checked:
    """What a certificate proves: `lower <= optimum <= upper`. `optimal` means within the gaps given here."""

    status: Status
    lower: float
    upper: float
    exact: Fraction | None
    gap_abs: float
    gap_rel: float
    tolerance: Fraction | None = None
    """If it is not `None`, all this is about the model in which each constraint may be missed by that much."""


def check(
    model: Model | str | os.PathLike[str],
    certificate: str | os.PathLike[str],
    *,
    floats: Floats = "exact",
    infinity: float | None = None,
) -> Checked:
    """Verifies a file that `solve(certificate=...)` wrote, or raises `CertificateError`.

    A model file is read with `floats` and `infinity`, as by `read`.
    """
    subject = model if isinstance(model, Model) else read(model, floats=floats, infinity=infinity)
    os.stat(certificate)  # A missing file raises the usual OSError.
    try:
        report = json.loads(_native.check(subject._native, certificate))
    except ValueError as error:
        hint = "" if subject._floats == "fractions" else _FRACTIONS_HINT
        raise CertificateError(f"{error}{hint}") from None
    exact = None if report["exact"] is None else fraction(report["exact"])
    return Checked(
        report["status"], *ends(report), exact, report["gap_abs"], report["gap_rel"], stated_tolerance(report)
    )
