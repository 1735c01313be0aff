"""A global optimizer for LP, MILP and nonconvex models whose answers are proved."""

import importlib
from typing import TYPE_CHECKING

from . import _cpu

# The extension module would crash on a processor that lacks its instructions, so this comes first.
_cpu.require_support()

from ._audit import Audit, Quantity, Repaired, Violation, audit
from ._boxes import Minimizer, Root, Roots
from ._certificate import CertificateError, Checked, check
from ._functions import (
    acos,
    acosh,
    asin,
    asinh,
    atan,
    atan2,
    atanh,
    ceil,
    cos,
    cosh,
    either,
    exp,
    expm1,
    floor,
    hypot,
    log,
    log1p,
    log2,
    log10,
    maximum,
    minimum,
    piecewise,
    sin,
    sinh,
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

# These need NumPy or a modeler, which take longer to import than most models take to solve.
_LATE_NAMES = {
    **dict.fromkeys(("OptimizeResult", "linear_model", "linprog", "milp"), "._scipy"),
    **dict.fromkeys(("curve_fit", "minimize", "roots"), "._minimize"),
    **dict.fromkeys(("ExprArray", "dot"), "._numpy"),
}
_LATE_MODULES = ("cvxpy", "distributed", "pulp", "pyomo")

if TYPE_CHECKING:
    from ._minimize import curve_fit, minimize, roots
    from ._numpy import ExprArray, dot
    from ._scipy import OptimizeResult, linear_model, linprog, milp
else:

    def __getattr__(name: str) -> object:
        if name in _LATE_NAMES:
            return getattr(importlib.import_module(_LATE_NAMES[name], __name__), name)
        if name in _LATE_MODULES:
            return importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *_LATE_NAMES})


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
    "ExprArray",
    "Extent",
    "FormatWarning",
    "Interrupted",
    "Minimizer",
    "Model",
    "OptimizeResult",
    "Progress",
    "Quantity",
    "Repaired",
    "Result",
    "Root",
    "Roots",
    "RoundingWarning",
    "Unproved",
    "Var",
    "Verification",
    "Violation",
    "__version__",
    "acos",
    "acosh",
    "asin",
    "asinh",
    "atan",
    "atan2",
    "atanh",
    "audit",
    "bound",
    "ceil",
    "check",
    "cos",
    "cosh",
    "curve_fit",
    "dot",
    "either",
    "enclose",
    "exp",
    "expm1",
    "floor",
    "hypot",
    "linear_model",
    "linprog",
    "log",
    "log1p",
    "log2",
    "log10",
    "maximum",
    "milp",
    "minimize",
    "minimum",
    "piecewise",
    "read",
    "roots",
    "sin",
    "sinh",
    "sqrt",
    "tan",
    "tanh",
    "verify",
    "where",
]
