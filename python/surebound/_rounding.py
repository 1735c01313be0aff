"""What a Python program is told when rounded data leave its model without a point."""

import inspect
import warnings
from dataclasses import replace

from ._result import Result

_DECIMALS_NOTE = (
    "the model is infeasible only through the rounding of its floats, each of which is read as that exact double "
    '(so 0.1 + 0.2 is not 0.3); the option floats="decimal" reads each as its shortest decimal, '
    "and the model is then feasible"
)


class RoundingWarning(UserWarning):
    """A model has no point, but one that differs from it by no more than rounding has."""


def blame_floats(result: Result) -> Result:
    """The `result` of an infeasible model that has a point once its floats are read as decimals."""
    # Without `nearby`, the last note on rounding is a guess that this point overrules.
    notes = [note for note in result.notes if result.nearby is not None or "rounding" not in note]
    return replace(result, rounding="likely", notes=(*notes, _DECIMALS_NOTE))


def warn_of_rounding(result: Result) -> None:
    """Warns at the line that called into this package, if rounding is the likely cause of `result`."""
    if result.rounding != "likely":
        return
    where = [] if result.nearby is None else ["the result's `nearby` holds a solution"]
    warnings.warn("; ".join([*result.notes, *where]), RoundingWarning, stacklevel=caller_level())


def caller_level() -> int:
    """The `stacklevel` with which a warning from its caller points at the line that called into this package."""
    frame, level = inspect.currentframe(), 0
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    return level
