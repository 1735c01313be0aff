"""The `options` of the functions that follow SciPy."""

import inspect
import sys
import warnings
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from ._rounding import caller_level
from ._types import Floats

_SCIPY_NAMES = {"mip_rel_gap": "gap_rel", "mip_max_nodes": "node_limit", "primal_feasibility_tolerance": "tolerance"}


@cache
def _category(base: type[Warning]) -> type[Warning]:
    # SciPy's `linprog` gives its own class, and its `milp` a RuntimeWarning.
    return type("OptimizeWarning", (base, RuntimeWarning), {})


def split_options(options: Mapping[str, Any] | None, method: Callable[..., Any]) -> tuple[Floats, dict[str, Any]]:
    """How to read floats, and the keywords for `method`. Any other option is ignored with a warning."""
    known = set(inspect.signature(method).parameters) - {"self"}
    given = {_SCIPY_NAMES.get(key, key): value for key, value in (options or {}).items()}
    floats = given.pop("floats", "exact")
    if given.pop("disp", False) and "progress" in known:
        given.setdefault("progress", True)
    if unknown := {key: value for key, value in given.items() if key not in known}:
        category = _category(getattr(sys.modules.get("scipy.optimize"), "OptimizeWarning", UserWarning))
        message = f"Unrecognized options detected: {unknown}. They have no meaning here, and are ignored."
        warnings.warn(message, category, stacklevel=caller_level())
    return floats, {key: value for key, value in given.items() if key in known and value is not None}
