"""Results and models as a person reads them, in a terminal or a notebook."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from html import escape

_DIGITS = 12
MOST_ROWS = 50
_MOST_RANGES = 12


@dataclass(frozen=True)
class Table:
    """A title, and a label with a text on each row."""

    title: str
    rows: Sequence[tuple[str, str]]

    def _shown(self) -> list[tuple[str, str]]:
        more = len(self.rows) - MOST_ROWS
        return [*self.rows[:MOST_ROWS], *([("", f"and {more} more")] if more > 0 else [])]

    def text(self) -> str:
        width = max((len(label) for label, _ in self._shown()), default=0)
        return "\n".join([self.title, *(f"  {label:{width}}  {text}" for label, text in self._shown())])

    def html(self) -> str:
        cell = '<td style="text-align: left">{}</td>'.format
        rows = "".join(f"<tr>{cell(escape(label))}{cell(escape(text))}</tr>" for label, text in self._shown())
        return f"<p><b>{escape(self.title)}</b></p><table>{rows}</table>"


def _rounded(value: float, rounding: str, digits: int) -> str:
    if not math.isfinite(value):
        return str(value)
    # So short a decimal is the shortest text of its float, unless that is subnormal.
    decimal = Context(prec=digits, rounding=rounding).create_decimal(Decimal(value + 0.0))
    text = repr(float(decimal)).removesuffix(".0")
    return text if Decimal(text) == decimal else f"{decimal:e}"


def spell_interval(lower: float, upper: float, digits: int = _DIGITS) -> str:
    """Rounded outward."""
    return f"[{_rounded(lower, ROUND_FLOOR, digits)}, {_rounded(upper, ROUND_CEILING, digits)}]"


def digits_for(ranges: Sequence[tuple[float, float]], others: Iterable[Sequence[tuple[float, float]]]) -> int:
    """Enough that a box, once it is rounded outward, takes in nothing more of the `others`."""
    share = 2 * 10.0 ** (1 - _DIGITS)
    wider = [(a - share * abs(a), b + share * abs(b)) for a, b in ranges]
    meets = any(all(a <= d and c <= b for (a, b), (c, d) in zip(wider, other, strict=True)) for other in others)
    return 17 if meets else _DIGITS


def spell_fraction(value: Fraction | None) -> str | None:
    """`None` if it is too long to tell a person anything."""
    return str(value) if value is not None and max(abs(value.numerator), value.denominator) < 10**10 else None


def spell_box(names: Sequence[str], lower: Iterable[float], upper: Iterable[float], digits: int = _DIGITS) -> str:
    """A box of many variables leaves out those that are 0."""
    ranges = [(name, float(a), float(b)) for name, a, b in zip(names, lower, upper, strict=False)]
    shown = ranges if len(ranges) <= _MOST_RANGES else [each for each in ranges if each[1] or each[2]]
    texts = [
        f"{name} = {a:.0f}" if a == b and a.is_integer() else f"{name} in {spell_interval(a, b, digits)}"
        for name, a, b in shown
    ]
    rest = ["..."] if len(texts) > _MOST_RANGES else ["the others 0"] if len(shown) < len(ranges) else []
    return ", ".join(texts[:_MOST_RANGES] + rest)
