"""Models over a graph of operations. Each constructor keeps the value and the domain of what it is asked for."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from flint import fmpq as Q

from .functions import exact_power, image
from .intervals import Interval, point, total
from .operations import Box, Op, under

# A sum has a weight for each node, and its constant under this key. A node with weight zero must still be defined.
CONSTANT = -1
Sum = dict[int, Q]


def combined(parts: Iterable[tuple[Sum, Q | int]]) -> Sum:
    result: Sum = {}
    for part, factor in parts:
        for node, weight in part.items():
            result[node] = result.get(node, Q(0)) + weight * factor
    return result


def scaled(part: Sum, factor: Q | int) -> Sum:
    return combined([(part, factor)])


def terms_of(part: Sum) -> Sum:
    """Those that add something, without the constant."""
    return {node: weight for node, weight in part.items() if weight and node != CONSTANT}


def constant_of(part: Sum) -> Q:
    return part.get(CONSTANT, Q(0))


def enclose(part: Sum, box: Box) -> Interval:
    return total(box[node] * weight for node, weight in terms_of(part).items()) + constant_of(part)


class Graph:
    """The variables come first, and each node after its arguments."""

    def __init__(self, variables: int) -> None:
        self.variables, self.ops = variables, [Op("variable")] * variables
        self.numbers: dict[Op, int] = {}

    def node(self, op: Op) -> int:
        if op not in self.numbers:
            self.numbers[op] = len(self.ops)
            self.ops.append(op)
        return self.numbers[op]

    def nodes_of(self, part: Sum) -> list[int]:
        return sorted(node for node, weight in part.items() if node >= self.variables or (node >= 0 and weight))

    def value(self, part: Sum) -> Q | None:
        return None if self.nodes_of(part) else constant_of(part)

    def is_linear(self, part: Sum) -> bool:
        return all(node < self.variables for node in part)

    def operand(self, part: Sum) -> int:
        nodes = self.nodes_of(part)
        if len(nodes) == 1 and part[nodes[0]] == 1 and not constant_of(part):
            return nodes[0]
        return self.node(Op("sum", tuple(nodes), tuple(part[node] for node in nodes), constant_of(part)))

    def factored(self, part: Sum) -> tuple[Q, int]:
        """As a factor other than zero, times a node."""
        nodes = self.nodes_of(part)
        if len(nodes) == 1 and part[nodes[0]] and not constant_of(part):
            return part[nodes[0]], nodes[0]
        sign = Q(-1 if nodes and part[nodes[0]] < 0 else 1)
        return sign, self.operand(scaled(part, sign))

    def make(self, op: Op, arguments: Sequence[Sum]) -> Sum:
        """The operation of `op` on other arguments."""
        if op.kind == "sum":
            return combined([*zip(arguments, op.weights, strict=True), ({CONSTANT: op.constant}, 1)])
        values = [self.value(argument) for argument in arguments]
        if op.kind == "product":
            return self.product(*arguments)
        if op.kind == "quotient" and values[1]:
            return scaled(arguments[0], 1 / values[1])
        if op.kind == "quotient":
            (p, a), (q, b) = map(self.factored, arguments)
            is_inverse = values[0] is not None
            node = self.node(Op("apply", (b,), function=Q(-1)) if is_inverse else Op("quotient", (a, b)))
            return {node: (constant_of(arguments[0]) if is_inverse else p) / q}
        if op.kind == "raise" and values[1] is not None:
            if values[1] in (0, 1):
                return combined([(arguments[0], values[1]), ({CONSTANT: 1 - values[1]}, 1)])
            op, arguments, values = Op("apply", function=values[1]), arguments[:1], values[:1]
        known = [value for value in values if value is not None]
        if len(known) == len(values):
            op = op._replace(arguments=tuple(range(len(known))))
            exact = exact_power(known[0], op.function) if isinstance(op.function, Q) else None
            if exact is None and not isinstance(op.function, Q) and op.regularity(box := [point(x) for x in known]):
                exact = (image(op.function, box[0]) if op.kind == "apply" else op.enclose(box)).value()
            if exact is not None:
                return {CONSTANT: exact}
        return {self.node(op._replace(arguments=tuple(map(self.operand, arguments)))): Q(1)}

    def product(self, first: Sum, second: Sum) -> Sum:
        for one, other in ((first, second), (second, first)):
            if (factor := self.value(one)) is not None:
                return scaled(other, factor)
        (p, a), (q, b) = sorted(map(self.factored, (first, second)), key=lambda factor: factor[1])
        if a == b or self.ops[b] == Op("apply", (a,), function="log"):
            return {self.node(Op("apply", (a,), function=Q(2) if a == b else "xlogx")): p * q}
        return {self.node(Op("product", (a, b))): p * q}

    def apply(self, function: str | Q, argument: Sum) -> Sum:
        return self.make(Op("apply", function=function), [argument])


@dataclass
class Model:
    """The objective is to be minimized: it is negated if the file has `maximize`."""

    graph: Graph
    bounds: list[Interval]
    integer: list[bool]
    objective: Sum = field(default_factory=dict)
    constraints: list[tuple[Sum, Interval]] = field(default_factory=list)

    def bodies(self) -> list[Sum]:
        return [self.objective, *(body for body, _ in self.constraints)]

    def used(self) -> list[int]:
        """The nodes that must be defined at a feasible point, and the variables that they read."""
        return under(self.graph.ops, (node for body in self.bodies() for node in self.graph.nodes_of(body)))

    def box(self) -> list[Interval]:
        return [x.integers() if integer else x for x, integer in zip(self.bounds, self.integer, strict=True)]

    def with_images(self, variables: Sequence[Sum], graph: Graph) -> Model:
        """The model with sums over `graph` in the place of its variables. The bounds are left to the caller."""
        images = {CONSTANT: {CONSTANT: Q(1)}, **dict(enumerate(variables))}
        for node in self.used():
            if node >= self.graph.variables:
                op = self.graph.ops[node]
                images[node] = graph.make(op, [images[argument] for argument in op.arguments])
        objective, *bodies = (combined((images[node], w) for node, w in body.items()) for body in self.bodies())
        constraints = [(body, sides) for body, (_, sides) in zip(bodies, self.constraints, strict=True)]
        return Model(graph, list(self.bounds), list(self.integer), objective, constraints)

    def evaluate(self, variables: Box, needed: int) -> list[Interval] | None:
        """An enclosure of each node in use, if each has this regularity on the box."""
        box = [*variables[: self.graph.variables], *[point(0)] * (len(self.graph.ops) - self.graph.variables)]
        for node in self.used():
            if node >= self.graph.variables:
                if self.graph.ops[node].regularity(box) < needed:
                    return None
                box[node] = self.graph.ops[node].enclose(box)
        return box
