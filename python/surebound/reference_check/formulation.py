"""The columns that a certificate defines, and the rows that it takes from the model."""

from functools import cached_property

from flint import fmpq as Q

from .algebra import UNITY, Algebra, add
from .functions import IMAGES
from .intervals import NONNEGATIVE, ZERO, Interval
from .model import CONSTANT, Model, Sum, combined, constant_of, scaled, terms_of
from .operations import Op
from .tree import Tree
from .words import Words, require


class Formulation:
    def __init__(self, model: Model, tree: Tree) -> None:
        self.model, self.tree, self.algebra = model, tree, Algebra(model)
        # Each column, as a sum over the model's graph.
        self.images: dict[int, Sum] = {j: {j: Q(1)} for j in (CONSTANT, *range(len(model.bounds)))}

    @cached_property
    def conditions(self) -> set[tuple[object, ...]]:
        return set(self.algebra.conditions_of(self.model))

    def sum(self, words: Words, count: int) -> Sum:
        constant = {CONSTANT: words.number()}
        return combined([(constant, 1), *(({column: weight}, 1) for column, weight in words.terms(count))])

    def define(self, words: Words) -> None:
        column, kind, graph = words.index(len(self.tree.ops) + 1), words.word(), self.model.graph
        if kind == "sum":
            terms = dict(sorted(terms_of(whole := self.sum(words, column)).items()))
            op = Op(kind, tuple(terms), tuple(terms.values()), constant_of(whole))
        elif kind in ("product", "quotient", "raise", "min", "max"):
            op = Op(kind, (words.index(column), words.index(column)))
        else:
            op = Op("apply", (words.index(column),), function=words.number() if kind == "power" else kind)
            require(kind in IMAGES or (kind == "power" and op.function not in (0, 1)), "the operation is unknown")
        if column < len(self.tree.ops):
            return require(self.tree.ops[column] == op, "the column has another definition")
        arguments = [self.images[argument] for argument in op.arguments]
        needed = (
            set()
            if kind == "sum"
            else self.algebra.conditions(op._replace(arguments=tuple(map(graph.operand, arguments))))
        )
        require(not needed or needed <= self.conditions, "the operation may be undefined at a feasible point")
        self.images[column] = graph.make(op, arguments)
        self.tree.add_column(op)

    def image(self, columns: Sum) -> Sum:
        return combined((self.images[column], weight) for column, weight in columns.items())

    def excess(self, columns: Sum, body: Sum) -> Q | None:
        """The constant by which a sum of columns exceeds `body`, if it is one."""
        difference = self.algebra.of_sum(combined([(self.image(columns), 1), (body, -1)]))
        constant = difference.get((), Q(0))
        return None if add([(difference, 1), (UNITY, -constant)]) else constant

    def restated(self, words: Words, body: Sum, sides: Interval) -> tuple[Sum, Interval]:
        """The row that says `body ∈ sides`, with the sum in `words` in the place of the body."""
        columns = body if not words.left and self.model.graph.is_linear(body) else self.sum(words, len(self.tree.ops))
        excess = self.excess(columns, body)
        require(excess is not None, "the sum is not the function that it stands for")
        return terms_of(columns), sides + ((excess or Q(0)) - constant_of(columns))

    def row(self, keyword: str, words: Words) -> tuple[Sum, Interval]:
        if keyword == "constraint":
            return self.restated(words, *self.model.constraints[words.index()])
        if keyword == "identity":
            return self.restated(words, {}, ZERO)
        if keyword == "definition":
            op = self.tree.operation(column := words.index())
            require(op.kind == "sum", "the column is no sum")
            return {**dict(zip(op.arguments, op.weights, strict=True)), column: Q(-1)}, ZERO - op.constant
        factor, side, j, end = (
            self.tree.rows[words.index()],
            words.number(),
            words.index(len(self.model.bounds)),
            words.number(),
        )
        require(factor.node is self.tree.top and not factor.scope, "the factor does not hold everywhere")
        first = combined([(self.image(factor.terms), 1), ({CONSTANT: side}, -1)])
        product = self.model.graph.product(first, {j: Q(1), CONSTANT: -end})
        columns, values = self.sum(words, len(self.tree.ops)), (factor.sides - side) * (self.model.bounds[j] - end)
        signs = [
            sign
            for sign in (1, -1)
            if values * Q(sign) <= NONNEGATIVE and self.excess(columns, scaled(product, sign)) == 0
        ]
        require(signs, "the sum is not a product that has a sign")
        return terms_of(columns), (ZERO if values <= ZERO else NONNEGATIVE) - constant_of(columns)
