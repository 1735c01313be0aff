"""Tests the statements of a certificate, one line at a time."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from flint import ctx
from flint import fmpq as Q

from . import calculus, changes, points, rows
from .formulation import Formulation
from .functions import PRECISION
from .intervals import ENTIRE, INF, ZERO, Interval, Real, at_most, finite, point
from .model import CONSTANT, Model, Sum, constant_of, scaled, terms_of
from .reader import Reader
from .tails import tails
from .tree import Node, Row, Tree
from .words import Rejected, Words, interval, number, real, require

HEADER = "surebound-certificate"
STEPS = (
    "sum",
    "forward",
    "backward",
    "cases",
    "indivisible",
    "evaluate",
    "convex",
    "linearize",
    "stationary",
    "tail",
    "largest",
)


@dataclass(frozen=True)
class Proved:
    """`lower ≤ optimum ≤ upper` in the model's own sense, where `None` is no bound. The fractions are text."""

    status: str
    lower: float | None
    upper: float | None
    exact: str | None
    tolerance: str | None


@dataclass
class Stage:
    """What is proved of a model: a bound, the spacing of its objective, and the cutoff that the next model assumes."""

    least: Real
    lattice: tuple[Q, Q] | None
    cutoff: Real = INF

    def bound(self, of_next: Real) -> Real:
        least = max(self.least, min(of_next, self.cutoff))
        if self.lattice and isinstance(least, Q):
            offset, step = self.lattice
            return offset + step * ((least - offset) / step).ceil()
        return least


def rounded_down(value: Real) -> float | None:
    if not isinstance(value, Q) or value < -number("1.7e308"):
        return None
    near = float(Fraction(int(value.p), int(value.q))) if value < number("1.7e308") else 1.7e308
    return near if Q(*near.as_integer_ratio()) <= value else math.nextafter(near, -math.inf)


class Replay:
    def __init__(self, text: str, tolerance: Q) -> None:
        reader = Reader(text)
        self.stated = self.scaled = changes.loosened(reader.model, tolerance) if tolerance else reader.model
        self.sign, self.tolerance, self.in_part = -1 if reader.maximizes else 1, tolerance, False
        self.cutoff: Real = INF
        self.settled: Real = -INF
        # The objective at the best point.
        self.best = Interval(INF, INF)
        self.has_ray = self.has_curve = False
        self.claimed = "limit", Q(0), Q(0)
        self.stages: list[Stage] = []
        self.begin(self.stated)

    def begin(self, model: Model, unordered: Model | None = None) -> None:
        self.model, self.unordered, self.tree = model, unordered or model, Tree(model)
        self.formulation, self.nodes = Formulation(model, self.tree), {0: self.tree.top}
        self.objective: Sum | None = None

    def statement(self, words: Words) -> None:
        keyword, tree, count = words.word(), self.tree, len(self.tree.ops)
        require(self.in_part != (keyword == HEADER), "a part must run from its header to `end`")
        if keyword in STEPS and tree.is_void():
            return
        if keyword in STEPS:
            self.step(keyword, words)
        elif keyword == "at":
            tree.go_to(self.nodes[words.index()])
        elif keyword in ("node", "face"):
            name, parent = words.index(), self.nodes[words.index()]
            require(name not in self.nodes, "the name of the node is taken")
            if keyword == "node":
                self.nodes[name] = tree.side(
                    parent, words.index(count), words.number(), {"down": False, "up": True}[words.word()]
                )
            else:
                tree.go_to(parent)
                self.nodes[name] = Node(parent, words.ends(count))
                require(
                    tree.is_void() or calculus.is_face(tree, self.model, self.nodes[name].limits), "a move may do harm"
                )
                tree.go_to(self.nodes[name])
        elif keyword in ("row", "constraint", "identity", "definition", "product"):
            name = words.index()
            require(name and name not in tree.rows, "the name of the row is taken")
            tree.rows[name] = (
                rows.derive(tree, words) if keyword == "row" else Row(*self.formulation.row(keyword, words), tree.top)
            )
        elif keyword == "forget":
            kind = words.word()
            require(kind in ("nodes", "rows"), "only nodes and rows are forgotten")
            for name in map(int, words.group()):
                require(name and (self.nodes if kind == "nodes" else tree.rows).pop(name), "it has no such name")
        elif keyword in ("objective", "cutoff"):
            self.assume(keyword, words)
        elif keyword == "column":
            self.formulation.define(words)
        elif keyword == "change":
            self.change(words)
        else:
            self.frame(keyword, words)
        require(not words.left, "the line has words left over")

    def step(self, keyword: str, words: Words) -> None:
        tree, count = self.tree, len(self.tree.ops)
        if keyword in ("forward", "backward"):
            op = tree.operation(column := words.index(count))
            require(words.word() == ":", "a colon is missing")
            tree.confirm(
                words.group(),
                [(column, op.enclose(tree.box))] if keyword == "forward" else op.reverse(tree.box, tree.box[column]),
            )
        elif keyword == "cases":
            column, at, boxes = words.index(count), words.number(), []
            require(words.word() == ":", "a colon is missing")
            for up in (False, True):
                with tree.supposing([], tree.side(tree.node, column, at, up)) as is_void:
                    boxes += [] if is_void else [tree.box]
            tree.confirm(words.group(), [(j, boxes[0][j] | boxes[-1][j]) for j in range(count)] if boxes else None)
        elif keyword == "evaluate":
            box = tree.box[: len(self.model.bounds)]
            require(all(x.value() is not None for x in box), "the box is no single point")
            fixed = points.restricted(self.model, box)
            value = -INF if terms_of(fixed.objective) else constant_of(fixed.objective)
            tree.learn([], INF if changes.is_refuted(fixed) else value)
        elif keyword == "indivisible":
            rows.indivisible(tree, words)
        elif keyword == "stationary":
            calculus.stationary(tree, self.unordered, self.cutoff, words)
        elif keyword in ("tail", "largest"):
            tails(tree, keyword, words)
        elif self.objective is None:
            raise Rejected("the objective is not stated")
        else:
            {"sum": rows.sum_step, "convex": calculus.convex, "linearize": calculus.linearize}[keyword](
                tree, self.objective, self.cutoff, words
            )

    def assume(self, keyword: str, words: Words) -> None:
        if keyword == "cutoff":
            self.cutoff = min(self.cutoff, words.number())
        else:
            # The terms equal the objective, in the file's sense, plus the one point of these sides.
            terms, sides = self.formulation.restated(words, scaled(self.model.objective, self.sign), ZERO)
            self.objective = scaled({**terms, CONSTANT: -finite(sides.lo)}, self.sign)
        if self.objective is not None:
            self.tree.rows[0] = Row(
                terms_of(self.objective), at_most(self.cutoff) - constant_of(self.objective), self.tree.top
            )

    def stage(self) -> Stage:
        objective, least = self.objective, min(self.tree.top.least, self.cutoff)
        is_spaced = objective is not None and all(self.tree.integer[column] for column in terms_of(objective))
        return Stage(least, (constant_of(objective), rows.unit_of(objective)) if objective and is_spaced else None)

    def least(self) -> Real:
        least: Real = -INF
        for stage in [*self.stages, self.stage()][::-1]:
            least = stage.bound(least)
        return max(least, self.settled)

    def change(self, words: Words) -> None:
        kind, stage = words.word(), self.stage()
        model = changes.change(kind, self.model, self.tree, words)
        stage.cutoff = self.cutoff if kind == "within" else INF
        self.scaled = model if kind == "multiply" and not self.stages else self.scaled
        self.stages.append(stage)
        self.begin(model, self.model if kind == "order" else None)

    def frame(self, keyword: str, words: Words) -> None:
        """The statements that begin and end a part."""
        if keyword == HEADER:
            require(tolerance_of(words) == self.tolerance, "this part has another tolerance than the first")
            if self.stages:
                self.settled, self.stages, self.scaled = self.least(), [], self.stated
                self.begin(self.stated)
            self.nodes, self.tree.rows = {0: self.tree.top}, {0: self.tree.rows[0]} if 0 in self.tree.rows else {}
            self.tree.go_to(self.tree.top)
        elif keyword == "model":
            require(
                (words.index(), words.index()) == (len(self.model.bounds), len(self.model.constraints)),
                "the certificate is for a model of another size",
            )
        elif keyword in ("point", "root"):
            scale = words.number() if keyword == "point" else Q(1)
            box = [interval(word) if "," in word else point(number(word) / scale) for word in words.group()]
            value = points.objective_at(self.scaled, box, words.terms(len(self.scaled.constraints))) or ENTIRE
            self.best = value if value.hi < self.best.hi else self.best
        elif keyword == "ray":
            self.has_ray = True
            require(points.is_ray(self.scaled, [number(word) for word in words.group()]), "it is no ray that improves")
        elif keyword == "curve":
            self.has_curve = True
            paths = [(words.number(), words.number(), int(words.word())) for _ in self.scaled.bounds]
            require(points.is_endless(self.scaled, paths), "the curve is not proved endless")
        elif keyword == "claim":
            status, claimed = words.word(), (real(words.word()), real(words.word()))
            self.claimed = "unresolved" if status == "unresolved" else "limit", words.number(), words.number()
            shown, lower, upper = self.result()
            has_bounds = shown == "infeasible" or (claimed[0] <= lower and upper <= claimed[1])
            require(has_bounds and status in (shown, self.claimed[0]), f"it claims more than {self.proved()}")
        else:
            require(keyword == "end", f"{keyword[:40]} is no statement")
        self.in_part = keyword != "end"

    def result(self) -> tuple[str, Real, Real]:
        least, most, (status, absolute, relative) = self.least(), self.best.hi, self.claimed
        if least == INF:
            status, least = "infeasible", -INF
        elif self.has_curve or (self.has_ray and most != INF):
            status, most = "unbounded", -INF
        elif isinstance(least, Q) and isinstance(most, Q):
            status = "optimal" if most - least <= max(absolute, relative * max(abs(least), abs(most))) else status
        return (status, least, most) if self.sign > 0 else (status, -most, -least)

    def proved(self) -> Proved:
        status, lower, upper = self.result()
        above = rounded_down(-upper)
        exact = str(lower) if isinstance(lower, Q) and lower == upper else None
        return Proved(
            status,
            rounded_down(lower),
            None if above is None else 0.0 - above,
            exact,
            str(self.tolerance) if self.tolerance else None,
        )


def tolerance_of(words: Words) -> Q:
    require(words.word() in ("1", "2"), "the version of the format is unknown")
    tolerance = words.number() if words.left and words.word() == "tolerance" else Q(0)
    require(tolerance >= 0, "the tolerance is negative")
    return tolerance


def check(model: str, lines: Iterable[str]) -> Proved:
    """What the lines of a certificate prove of the model in this `.mod` text. A line that fails raises `Rejected`."""
    replay, count = None, 0
    with ctx.workprec(PRECISION):
        try:
            for line in lines:
                count += 1
                if line.strip():
                    replay = replay or Replay(model, tolerance_of(Words(line.strip().removeprefix(HEADER))))
                    replay.statement(Words(line))
            if replay is None or replay.in_part:
                raise Rejected("the certificate is cut short")
            return replay.proved()
        # A word that is no number, a name that stands for nothing, and the like.
        except (Rejected, ArithmeticError, LookupError, ValueError, RecursionError) as cause:
            reason = cause if isinstance(cause, Rejected) else f"it is malformed: {cause!r}"
            raise Rejected(f"line {count}: {reason}") from cause
