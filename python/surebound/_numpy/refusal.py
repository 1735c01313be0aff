"""What a traced function is told when it asks for a value that does not exist yet."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

BRANCH = (
    "the function branches on a value, so it would be traced down one side only. Write np.where(x > 0, a, b) for "
    "`a if x > 0 else b`, np.maximum(a, b) or np.max(array) for max(...), and &, |, ~ for and, or, not. NumPy's own "
    "comparisons lead here too on an array from np.array or np.asarray: use np.stack([a, b]) and np.asanyarray(x)"
)
NUMBER = (
    "the function asks for a plain number where it has an expression. Write np.sin(x) for math.sin(x), np.trunc(x) "
    "for int(x) and np.where(test, 1, 0) for float(test), and leave out float(...) and dtype=float. To fill an array, "
    "make it with np.zeros_like(x, shape=n), or collect the entries in a list"
)
MASK = "which entries a mask picks depends on their values. Write np.where(mask, x, 0) for x[mask]"
BOOLEANS = (
    "the sum of two comparisons is their `or` among NumPy's booleans and a count among numbers, and the trace cannot "
    "tell which is meant. Write a | b or a ^ b, or for numbers 1 * a + b or 1 * a - b"
)

_raised: ContextVar[list[TypeError] | None] = ContextVar("raised", default=None)


def refusal(advice: str) -> TypeError:
    error = TypeError(advice)
    if (raised := _raised.get()) is not None:
        raised.append(error)
    return error


@contextmanager
def refusals() -> Iterator[list[TypeError]]:
    """Lists each refusal meanwhile, since NumPy or the function itself may catch it."""
    raised: list[TypeError] = []
    token = _raised.set(raised)
    try:
        yield raised
    finally:
        _raised.reset(token)
