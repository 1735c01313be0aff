"""The boxes of all minimizers, and of all roots."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ._display import MOST_ROWS, Table, digits_for, spell_box
from ._point import Coordinate, coordinate, vector

if TYPE_CHECKING:
    from ._point import Vector


@dataclass(frozen=True, eq=False)
class Minimizer:
    """A box that may hold global minimizers, or maximizers if the objective is maximized."""

    lower: "Vector"
    """The lower end for each variable, in the model's order."""
    upper: "Vector"
    """The upper ends."""
    point: tuple[Coordinate, ...] | None = field(repr=False)
    """A point of the box that is proved feasible, and whose objective is within the gap of the best."""

    @property
    def x(self) -> "Vector | None":
        """That point in floats."""
        return None if self.point is None else vector(each.value for each in self.point)


@dataclass(frozen=True, eq=False)
class Root:
    """A box that holds exactly one root, or of which that is not decided."""

    lower: "Vector"
    """The lower end for each variable."""
    upper: "Vector"
    """The upper ends."""
    unique: bool
    """Whether it is proved to hold exactly one root. If not, it may hold none, one or many."""

    @property
    def x(self) -> "Vector":
        """The middle of the box."""
        return vector(
            min(max(a / 2 + b / 2, a), b) for a, b in zip(self.lower.tolist(), self.upper.tolist(), strict=True)
        )


class Roots(list[Root]):
    """A list of `Root` boxes, in the order of their lower ends. No root lies outside them."""

    complete: bool
    """Whether each box is `unique`, so that there are as many roots as boxes."""
    limit: str | None
    """What stopped the search, if anything did: `"time"`, `"nodes"`, `"memory"` or `"count"`."""
    notes: tuple[str, ...]
    """Why a box is undecided, and what to try."""
    variables: tuple[str, ...]
    """The names, in the order of each box."""

    def _table(self) -> Table:
        unique = sum(root.unique for root in self)
        title = f"Roots: exactly {unique}" if self.complete else f"Roots: {unique} isolated, and undecided boxes"
        boxes = [list(zip(box.lower.tolist(), box.upper.tolist(), strict=True)) for box in self]
        shown = enumerate(boxes[:MOST_ROWS])
        digits = max((digits_for(ranges, boxes[:at] + boxes[at + 1 :]) for at, ranges in shown), default=1)
        rows = [
            ("unique" if box.unique else "undecided", spell_box(self.variables, box.lower, box.upper, digits))
            for box in self
        ]
        return Table(title, [("note", note) for note in self.notes] + rows)

    def __str__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()


def _ends(ends: Iterable[float | None], open_end: float) -> "Vector":
    return vector(open_end if end is None else end for end in ends)


def minimizer(entry: dict[str, Any]) -> Minimizer:
    point = None if entry["point"] is None else tuple(map(coordinate, entry["point"]))
    return Minimizer(_ends(entry["lower"], -math.inf), _ends(entry["upper"], math.inf), point)


def roots_from_json(report: dict[str, Any]) -> Roots:
    found = Roots(
        Root(_ends(box["lower"], -math.inf), _ends(box["upper"], math.inf), box["unique"]) for box in report["roots"]
    )
    found.complete, found.limit = report["complete"], report.get("limit")
    found.notes, found.variables = tuple(report.get("notes", ())), tuple(report["variables"])
    return found
