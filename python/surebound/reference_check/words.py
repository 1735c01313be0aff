"""The words of one line of a certificate."""

import math
import re

from flint import fmpq as Q
from flint import fmpz

from .intervals import INF, Interval, Real, at_least, at_most, finite

End = tuple[int, Interval]


class Rejected(Exception):
    """The certificate does not prove its claim, or the model cannot be read."""


def require(holds: object, complaint: str) -> None:
    if not holds:
        raise Rejected(complaint)


def real(word: str) -> Real:
    """`p/q` is that rational, and a decimal is the nearest double."""
    if fraction := re.fullmatch(r"(-?\d+)/(\d+)", word):
        return Q(fmpz(fraction[1]), fmpz(fraction[2]))
    value = float(word)
    return Q(*value.as_integer_ratio()) if not math.isinf(value) else INF if value > 0 else -INF


def number(word: str) -> Q:
    return finite(real(word))


def index(word: str, count: float = math.inf) -> int:
    require(word.isdigit() and int(word) < count, f"{word[:40]} is no index in range")
    return int(word)


def interval(word: str) -> Interval:
    lo, hi = word.split(",")
    return between(real(lo), real(hi))


def between(lo: Real, hi: Real) -> Interval:
    return Interval(lo, hi) if lo != INF and hi != -INF else Interval(INF, -INF)


def end(word: str, count: int) -> End:
    left, value = word.split("=")
    return index(left[:-1], count), {"<": at_most, ">": at_least}[left[-1]](number(value))


class Words:
    def __init__(self, line: str) -> None:
        self.left = line.split()[::-1]

    def word(self) -> str:
        require(self.left, "the line ends too soon")
        return self.left.pop()

    def index(self, count: float = math.inf) -> int:
        return index(self.word(), count)

    def number(self) -> Q:
        return number(self.word())

    def range(self) -> Interval:
        return between(real(self.word()), real(self.word()))

    def more(self) -> bool:
        """Whether the present group has another word. If not, its colon is passed."""
        is_over = not self.left or self.left[-1] == ":"
        del self.left[len(self.left) - (is_over and bool(self.left)) :]
        return not is_over

    def group(self) -> list[str]:
        words = []
        while self.more():
            words.append(self.word())
        return words

    def terms(self, count: float = math.inf) -> list[tuple[int, Q]]:
        return [(index(name, count), number(weight)) for name, weight in (word.split("*") for word in self.group())]

    def ends(self, count: int) -> list[End]:
        return [end(word, count) for word in self.group()]
