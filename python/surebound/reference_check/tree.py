"""The nodes and the rows of a proof about one model, and the box of the present node."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from flint import fmpq as Q

from .intervals import ENTIRE, INF, Interval, Real, at_least, at_most
from .model import Model, Sum
from .operations import Op
from .words import End, end, number, require


@dataclass(eq=False)
class Node:
    """The points of its parent that meet `limits`. If it is `void` there are none, and `least` is infinite."""

    parent: Node | None = None
    limits: list[End] = field(default_factory=list)
    # It covers its parent together with this node. A face does so alone.
    sibling: Node | None = None
    learnt: dict[int, Interval] = field(default_factory=dict)
    least: Real = -INF
    splits: dict[tuple[int, Q], tuple[Node, Node]] = field(default_factory=dict)

    def path(self) -> list[Node]:
        nodes = [self]
        while nodes[-1].parent:
            nodes.append(nodes[-1].parent)
        return nodes

    def raise_to(self, least: Real) -> None:
        node: Node | None = self
        while node and least > node.least:
            node.least = least
            if node.sibling and node.sibling.least < least:
                least = node.sibling.least
            node = node.parent


@dataclass
class Row:
    """`terms ∈ sides` at the points under `node` that are within `scope`."""

    terms: Sum
    sides: Interval
    node: Node
    scope: list[End] = field(default_factory=list)


class Tree:
    def __init__(self, model: Model) -> None:
        self.ops, self.integer = [Op("variable")] * len(model.bounds), list(model.integer)
        self.top = Node(learnt=dict(enumerate(model.box())))
        self.rows: dict[int, Row] = {}
        self.go_to(self.top)
        if not all(sides for _, sides in model.constraints):
            self.learn([], INF)

    def add_column(self, op: Op) -> None:
        self.ops.append(op)
        self.integer.append(op.keeps_integers() and all(self.integer[argument] for argument in op.arguments))
        self.box.append(ENTIRE)

    def operation(self, column: int) -> Op:
        require(self.ops[column].kind != "variable", f"column {column} is not defined by an operation")
        return self.ops[column]

    def side(self, parent: Node, column: int, at: Q, up: bool) -> Node:
        if (column, at) not in parent.splits:
            below = Node(parent, [(column, at_most(at))])
            below.sibling = Node(parent, [(column, at_least(Q(at.floor() + 1) if self.integer[column] else at))], below)
            parent.splits[column, at] = below, below.sibling
        return parent.splits[column, at][up]

    def go_to(self, node: Node) -> None:
        path = node.path()
        self.node, self.above = node, set(path)
        self.box = [self.top.learnt.get(column, ENTIRE) for column in range(len(self.ops))]
        for own in path[:-1]:
            for column, allowed in (*own.limits, *own.learnt.items()):
                self.box[column] = self.within(column, allowed)
        if not all(self.box) or any(own.least == INF for own in path):
            node.raise_to(INF)

    @contextmanager
    def supposing(self, scope: Iterable[End], node: Node | None = None) -> Iterator[bool]:
        """Goes to `node` for a while, and cuts the box by `scope`. It gives whether that leaves no point."""
        before = self.node, self.above, self.box
        self.box = list(self.box)
        if node:
            self.go_to(node)
        for column, allowed in scope:
            self.box[column] = self.within(column, allowed)
        yield self.is_void() or not all(self.box)
        self.node, self.above, self.box = before

    def is_void(self) -> bool:
        return self.node.least == INF

    def within(self, column: int, allowed: Interval) -> Interval:
        part = self.box[column] & allowed
        return part.integers() if self.integer[column] else part

    def row(self, name: int) -> tuple[Sum, Interval]:
        row = self.rows[name]
        require(
            row.node in self.above and all(self.box[x] <= side for x, side in row.scope), f"row {name} does not apply"
        )
        return row.terms, row.sides

    def learn(self, ends: Iterable[End], least: Real) -> None:
        for column, allowed in ends:
            self.box[column] = self.node.learnt[column] = self.within(column, allowed)
            least = least if self.box[column] else INF
        self.node.raise_to(least)

    def confirm(self, findings: list[str], ranges: Iterable[End] | None, least: Real = -INF) -> None:
        """Learns `findings`, if they follow from these ranges and this bound. With `None`, no point is left."""
        left: dict[int, Interval] = {}
        for column, allowed in ranges or ():
            left[column] = self.within(column, allowed & left.get(column, ENTIRE))
        is_empty, words = ranges is None or not all(left.values()), iter(findings)
        ends, claimed = [], list[Real]([-INF])
        for word in words:
            if word in ("least", "empty"):
                claimed.append(INF if word == "empty" else number(next(words, "")))
                require(is_empty or claimed[-1] <= least, "the step is too weak")
            else:
                column, side = end(word, len(self.ops))
                require(is_empty or left.get(column, self.box[column]) <= side, f"{word} does not follow")
                ends.append((column, side))
        self.learn(ends, INF if is_empty else max(claimed))
