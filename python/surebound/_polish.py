"""A better point than the gap asks for, since those who come from local solvers look at all its digits."""

from dataclasses import replace
from typing import Any

from ._model import Model
from ._result import Result

_LEAST_SECONDS = 0.2


def solve_and_polish(model: Model, **options: Any) -> Result:
    """Solves a minimization, and then once locally from its point. A gap of 1e-6 leaves a point free by about 1e-3."""
    result = model.solve(**options)
    # A certificate and a list are about the first point.
    is_final = result.exact is not None or result.minimizers is not None or options.get("certificate")
    if is_final or result.status != "optimal" or result.solution is None or not options.get("heuristics", True):
        return result
    seconds, limit = max(_LEAST_SECONDS, result.seconds), options.get("time_limit")
    local = model.solve(
        start=[each.value for each in result.solution],
        time_limit=seconds if limit is None else max(0, min(seconds, limit - result.seconds)),
        node_limit=0,
        gap_abs=0,
        gap_rel=0,
        threads=1,
        presolve=False,
        nearby=False,
        tolerance=options.get("tolerance"),
        equality_tolerance=options.get("equality_tolerance"),
    )
    if local.solution is None or local.upper >= result.upper:
        return result
    return replace(result, upper=local.upper, solution=local.solution, violation=local.violation)
