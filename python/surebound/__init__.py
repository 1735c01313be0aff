"""A global optimizer for LP, MILP and nonconvex models whose answers are proved."""

from typing import TYPE_CHECKING

from . import _cpu

# The extension module would crash on a processor that lacks its instructions, so this comes first.
_cpu.require_support()

from ._audit import Audit, Quantity, Repaired, Violation, audit
from ._certificate import CertificateError, Checked, check
from ._functions import (
    atan,
    atan2,
    ceil,
    cos,
    either,
    exp,
    floor,
    log,
    log10,
    maximum,
    minimum,
    piecewise,
    sin,
    sqrt,
    tan,
    tanh,
    where,
)
from ._model import FormatWarning, Model, Progress, read
from ._native import Constraint, Expr, Var, __version__
from ._result import Conflicting, Coordinate, Interrupted, Result, Unproved
from ._rounding import RoundingWarning
from ._tools import Bound, Enclosure, Extent, Verification, bound, enclose, verify

if TYPE_CHECKING:
    from ._scipy import OptimizeResult, linear_model, linprog, milp
else:

    def __getattr__(name: str) -> object:
        # These need NumPy, which takes longer to import than most models take to solve.
        if name in ("OptimizeResult", "linear_model", "linprog", "milp"):
            from . import _scipy

            return getattr(_scipy, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__all__ = [
    "Audit",
    "Bound",
    "CertificateError",
    "Checked",
    "Conflicting",
    "Constraint",
    "Coordinate",
    "Enclosure",
    "Expr",
    "Extent",
    "FormatWarning",
    "Interrupted",
    "Model",
    "OptimizeResult",
    "Progress",
    "Quantity",
    "Repaired",
    "Result",
    "RoundingWarning",
    "Unproved",
    "Var",
    "Verification",
    "Violation",
    "__version__",
    "atan",
    "atan2",
    "audit",
    "bound",
    "ceil",
    "check",
    "cos",
    "either",
    "enclose",
    "exp",
    "floor",
    "linear_model",
    "linprog",
    "log",
    "log10",
    "maximum",
    "milp",
    "minimum",
    "piecewise",
    "read",
    "sin",
    "sqrt",
    "tan",
    "tanh",
    "verify",
    "where",
]
