"""`minimize`, `curve_fit` and `roots`, for ordinary NumPy functions."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from ._boxes import Roots
from ._matrix import Matrix, as_array, as_vector
from ._model import Model
from ._options import split_options
from ._polish import solve_and_polish
from ._result import Result
from ._scipy import OptimizeResult, summary
from ._trace import Function, Tracer

# How many boxes of a list are compared with the function, besides the best point.
_MOST_COMPARED = 20


def minimize(
    fun: Callable[..., Any],
    bounds: Any,
    args: Any = (),
    constraints: Any = (),
    integrality: Any = None,
    options: Mapping[str, Any] | None = None,
) -> OptimizeResult:
    """Proves the global minimum of `fun(x, *args)`, which is written with NumPy.

    `bounds` is a `Bounds`, or a pair for each variable, in which `None` is no bound. `constraints` are SciPy's
    `LinearConstraint`, `NonlinearConstraint` or dicts, alone or in a sequence. `integrality` is true for each integer
    variable. `options` takes `floats`, `disp` and the keywords of `Model.solve`.

    The result has `x`, `fun`, `success`, `status` and `message`, with `lower <= minimum <= upper`. `proved` is the
    whole `Result`. With `options={"all": True}` it has `minimizers` and `complete` too.

    A function that cannot be traced raises `TypeError`. One that disagrees with its trace raises `ValueError`.
    """
    floats, keywords = split_options(options, Model.solve)
    tracer = Tracer(bounds, integrality, floats)
    objective = tracer.trace("fun", _with_arguments(fun, args))
    if len(objective.values) != 1:
        raise ValueError(f"fun must return one number, not {len(objective.values)}")
    tracer.model.minimize(objective.values[0])
    several = isinstance(constraints, Iterable) and not isinstance(constraints, Mapping)
    for index, constraint in enumerate(() if constraints is None else constraints if several else [constraints]):
        _add_constraint(tracer, f"constraints[{index}]", constraint)
    return _answer(solve_and_polish(tracer.model, **keywords), tracer, objective)


def _with_arguments(fun: Callable[..., Any], args: Any) -> Callable[[Any], Any]:
    if not callable(fun):
        raise TypeError(f"a function is needed, not {fun!r:.80}")
    return lambda x: fun(x, *(args if isinstance(args, tuple) else (args,)))


def _add_constraint(tracer: Tracer, name: str, constraint: Any) -> None:
    if isinstance(constraint, Mapping):
        kind = str(constraint.get("type")).lower()
        if kind not in ("eq", "ineq") or "fun" not in constraint:
            raise ValueError(f'{name} needs a "fun", and a "type" of "eq" or "ineq"')
        function = _with_arguments(constraint["fun"], tuple(constraint.get("args", ())))
        bodies, lower, upper = tracer.trace(name, function).values, 0, 0 if kind == "eq" else None
    elif not (hasattr(constraint, "lb") and hasattr(constraint, "ub")):
        raise TypeError(f"{name} must be a LinearConstraint, a NonlinearConstraint, a Bounds or a dict")
    elif hasattr(constraint, "A"):
        rows = Matrix.of(f"{name}.A", constraint.A, len(tracer.variables))
        sides = as_vector(f"{name}.lb", constraint.lb, rows.height), as_vector(f"{name}.ub", constraint.ub, rows.height)
        rows.constrain(name, tracer.model, *sides)
        return
    else:
        bodies = tracer.trace(name, getattr(constraint, "fun", lambda x: x)).values
        lower, upper = constraint.lb, constraint.ub
    sides = as_vector(f"{name}.lb", lower, len(bodies)), as_vector(f"{name}.ub", upper, len(bodies))
    for place, (body, below, above) in enumerate(zip(bodies, *sides, strict=True)):
        try:
            tracer.model.constrain(body.within(below, above), name if len(bodies) == 1 else f"{name}[{place}]")
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None


def _answer(result: Result, tracer: Tracer, objective: Function) -> OptimizeResult:
    answer = summary(result, lambda nearby: _answer(nearby, tracer, objective))
    answer.update(lower=result.lower, upper=result.upper, nit=result.nodes)
    if result.minimizers is not None:
        answer.update(minimizers=result.minimizers, complete=result.complete)
    others = [box.x for box in (result.minimizers or ())[:_MOST_COMPARED]]
    for point in (answer.x, *others):
        if point is not None and np.isfinite(point).all():
            tracer.compare(point)
    if answer.x is not None and np.isfinite(answer.x).all():
        value = tracer.value(objective, answer.x)
        if math.isfinite(value):
            answer["fun"] = min(max(value, result.lower), result.upper)
        if not math.isclose(value, answer.fun, rel_tol=1e-6, abs_tol=1e-6):
            answer["message"] += (
                f"; x is the proved point rounded to floats, and fun is so steep there that it gives {value!r}; "
                "proved.solution has the point itself"
            )
    return answer


def curve_fit(
    f: Callable[..., Any],
    x: Any,
    y: Any,
    bounds: Any = None,
    *,
    p0: Any = None,
    sigma: Any = None,
    options: Mapping[str, Any] | None = None,
) -> OptimizeResult:
    """Proves the least sum of squares of `(f(x, *parameters) - y) / sigma`.

    `bounds` is `(lower, upper)` as in SciPy's `curve_fit`, a `Bounds`, or a list of a tuple for each parameter. `p0` is
    a guess, which is not needed. The result is that of `minimize`: its `x` holds the parameters, and its `fun`, `lower`
    and `upper` are about the sum of squares.
    """
    x, y = np.asarray(x, dtype=float) if isinstance(x, list | tuple) else x, np.asarray(y, dtype=float)
    x = np.asarray(x) if hasattr(x, "__array__") else x
    sigma = np.asarray(1.0 if sigma is None else sigma, dtype=float)
    if y.size == 0 or not np.isfinite(y).all():
        raise ValueError("y must hold at least one number, and no NaN or infinity")
    if sigma.shape not in ((), y.shape) or not (np.isfinite(sigma) & (sigma > 0)).all():
        raise ValueError("sigma must be a positive number, or one for each entry of y")

    def sum_of_squares(parameters: Any) -> Any:
        fitted = f(x, *parameters)
        if np.shape(fitted) not in ((), y.shape):
            raise ValueError(f"f returns shape {np.shape(fitted)}, and y has shape {y.shape}")
        return np.sum(((fitted - y) / sigma) ** 2)

    start = {} if p0 is None else {"start": np.atleast_1d(p0).tolist()}
    pairs = _parameter_bounds(bounds, _parameter_count(f) if p0 is None else len(start["start"]))
    return minimize(sum_of_squares, pairs, options={**start, **(options or {})})


def _parameter_count(f: Callable[..., Any]) -> int | None:
    """`None` if the signature does not tell."""
    try:
        kinds = [parameter.kind for parameter in inspect.signature(f).parameters.values()]
    except ValueError:
        return None
    positional = kinds.count(inspect.Parameter.POSITIONAL_ONLY) + kinds.count(inspect.Parameter.POSITIONAL_OR_KEYWORD)
    return None if inspect.Parameter.VAR_POSITIONAL in kinds or positional < 2 else positional - 1


def _parameter_bounds(bounds: Any, count: int | None) -> list[tuple[Any, Any]]:
    ends: Any = (None, None) if bounds is None else (bounds.lb, bounds.ub) if hasattr(bounds, "lb") else bounds
    if not hasattr(bounds, "lb") and all(np.shape(end) == (2,) for end in ends):
        # With two parameters both forms have the same shape. SciPy's needs each lower end below its upper one.
        columns = [pair for pair in zip(*ends, strict=True) if None not in pair] if len(ends) == 2 else None
        is_scipy = columns is not None and all(a < b for a, b in columns)
        are_tuples = all(isinstance(end, tuple) for end in ends)
        are_pairs = all(a is None or b is None or a <= b for a, b in ends)
        if not (is_scipy or are_tuples) and columns is not None and all(a <= b for a, b in columns):
            raise ValueError(
                "bounds may be (lower, upper) with a fixed parameter, or a pair for each parameter; "
                "give a Bounds, or a list of a tuple for each parameter"
            )
        if not is_scipy or (isinstance(ends, list) and are_tuples and are_pairs):
            return [(lower, upper) for lower, upper in ends]
    if len(ends) != 2:
        raise ValueError("bounds must be (lower, upper), a Bounds, or a list of a tuple for each parameter")
    longest = max(as_array(end).size for end in ends)
    if count is None and all(np.ndim(end) == 0 for end in ends):
        raise ValueError("the signature of f does not tell how many parameters it has; give p0, or bounds for each")
    lower, upper = (as_vector("bounds", end, longest if longest > 1 or count is None else count) for end in ends)
    return list(zip(lower, upper, strict=True))


def roots(fun: Callable[..., Any], bounds: Any, args: Any = (), options: Mapping[str, Any] | None = None) -> Roots:
    """Encloses every `x` within `bounds` at which each value of `fun(x, *args)` is zero.

    `fun` and `bounds` are as for `minimize`, but `fun` returns a sequence. The result is a list of `Root` boxes, and no
    root lies outside them. `options` takes `floats` and the keywords of `Model.roots`.
    """
    floats, keywords = split_options(options, Model.roots)
    tracer = Tracer(bounds, floats=floats)
    equations = tracer.trace("fun", _with_arguments(fun, args)).values
    if not equations:
        raise ValueError("fun must return at least one number")
    for equation in equations:
        tracer.model.constrain(equation == 0)
    found = tracer.model.roots(**keywords)
    for root in [root for root in found if root.unique][:_MOST_COMPARED]:
        tracer.compare(root.x)
    return found
