"""The other changes of the model. Each feasible point under the cutoff has one in the next model that is as good."""

from dataclasses import replace

from flint import fmpq as Q
from flint import fmpq_mat

from .algebra import Algebra, frozen, leading
from .functions import PARTIAL, image, pi
from .intervals import BINARY, ENTIRE, NONNEGATIVE, ZERO, Interval, point
from .model import CONSTANT, Graph, Model, Sum, combined, constant_of, enclose, scaled, terms_of
from .points import restricted
from .presolve import presolve
from .rows import unit_of
from .tree import Tree
from .words import Words, index, interval, number, require


def loosened(model: Model, tolerance: Q) -> Model:
    """A side stays if its body has only integer variables, and can take no value that it would pass."""

    def moved(body: Sum, side: Q, way: int) -> Q:
        is_spaced = model.graph.is_linear(body) and all(model.integer[j] for j in terms_of(body)) and terms_of(body)
        steps = [((end - constant_of(body)) * way / unit_of(body)).floor() for end in (side, side + way * tolerance)]
        return side if is_spaced and unit_of(body) > tolerance and steps[0] == steps[1] else side + way * tolerance

    def widened(body: Sum, sides: Interval) -> Interval:
        return Interval(
            *(moved(body, x, way) if isinstance(x, Q) else x for x, way in zip(sides.ends(), (-1, 1), strict=True))
        )

    return replace(model, constraints=[(body, widened(body, sides)) for body, sides in model.constraints])


def change(kind: str, model: Model, tree: Tree, words: Words) -> Model:
    if kind == "presolve":
        return presolve(model, words)
    model = replace(model, bounds=list(model.bounds), constraints=list(model.constraints))
    if kind == "within":
        return within(model, tree, words)
    if kind == "multiply":
        for row, factor in words.terms(len(model.constraints)):
            require(factor, "a factor is zero")
            model.constraints[row] = scaled(model.constraints[row][0], factor), model.constraints[row][1] * factor
        return model
    return {"turn": turn, "order": order, "basis": basis, "scale": scale, "eliminate": eliminate}[kind](model, words)


def unchanged(model: Model) -> list[Sum]:
    return [{j: Q(1)} for j in range(len(model.bounds))]


def indices(model: Model, words: Words) -> list[int]:
    return [index(word, len(model.bounds)) for word in words.group()]


def within(model: Model, tree: Tree, words: Words) -> Model:
    tree.go_to(tree.top)
    for j, side in words.ends(len(model.bounds)):
        require(tree.is_void() or tree.box[j] <= side, "an end does not follow")
        model.bounds[j] &= side
    while words.left:
        follower, switch = words.index(len(model.bounds)), words.index(len(model.bounds))
        off, on = words.number(), words.number()
        require(tree.integer[switch] and tree.box[switch] <= BINARY, "the switch is not 0 or 1")
        for up, value in ((False, off), (True, on)):
            with tree.supposing([], tree.side(tree.top, switch, Q(0), up)) as is_void:
                require(is_void or tree.box[follower].value() == value, "the column does not follow the switch")
        model.constraints.append((combined([({follower: Q(1)}, 1), ({switch: off - on}, 1)]), point(off)))
    return model


def turn(model: Model, words: Words) -> Model:
    """Adding 2π to all the variables named changes no body and no domain."""
    allowed, turned = interval(words.word()), indices(model, words)
    gains = [point(int(j in turned)) for j in range(len(model.graph.ops))]
    for node in model.used():
        op = model.graph.ops[node]
        gain = [gains[x].integers() if op.function in ("sin", "cos", "tan") else gains[x] & ZERO for x in op.arguments]
        require(op.kind == "sum" or all(gain), "a turn changes an operation")
        gains[node] = op.enclose(gains) - op.constant if op.kind == "sum" else gains[node]
    require(all(enclose(terms_of(body), gains).value() == 0 for body in model.bodies()), "a turn changes a body")
    require(all(model.bounds[j] >= ENTIRE and not model.integer[j] for j in turned), "a variable is not free")
    require(allowed and allowed.hi >= allowed.lo + (pi() * Q(2)).hi, "the range is less than a turn")
    model.bounds[turned[0]] = allowed
    return model


def order(stated: Model, words: Words) -> Model:
    """Of the images of a point under the symmetries, the lexicographically greatest meets each new inequality."""
    model, algebra = replace(stated, bounds=list(stated.bounds), constraints=list(stated.constraints)), Algebra(stated)

    def outline(own: Model) -> object:
        forms = [(algebra.of_sum(terms_of(body)), sides - constant_of(body)) for body, sides in own.constraints]
        rows = {(frozen(p, leading(p)), (sides * (1 / leading(p))).ends()) for p, sides in forms}
        return algebra.of_sum(own.objective), rows, algebra.conditions_of(own)

    before = outline(stated.with_images(unchanged(stated), stated.graph))
    while words.left:
        sign, named, images = Q({"swap": 1, "flip": -1}[words.word()]), indices(stated, words), unchanged(stated)
        require(len(set(named)) == len(named) or sign < 0, "a variable is named twice")
        for place, j in enumerate(named):
            other = named[place ^ 1] if sign > 0 else j
            images[j] = {other: sign}
            is_alike = (stated.bounds[other] * sign).ends() == stated.bounds[j].ends()
            require(is_alike and stated.integer[other] == stated.integer[j], "the variables are not alike")
        require(outline(stated.with_images(images, stated.graph)) == before, "it is no symmetry")
        if sign < 0:
            model.bounds[min(named)] &= NONNEGATIVE
        else:
            model.constraints.append((combined([({min(named): Q(1)}, 1), (images[min(named)], -1)]), NONNEGATIVE))
    return model


def basis(stated: Model, words: Words) -> Model:
    named, images = indices(stated, words), unchanged(stated)
    matrix, inverse = ([[number(word) for word in words.group()] for _ in named] for _ in range(2))
    is_whole = all(entry.q == 1 for row in matrix + inverse for entry in row) and all(stated.integer[j] for j in named)
    identity = fmpq_mat([[int(i == j) for j in named] for i in named])
    require(
        is_whole and fmpq_mat(matrix) * fmpq_mat(inverse) == identity and len(set(named)) == len(named),
        "it is no basis",
    )
    for j, row in zip(named, matrix, strict=True):
        images[j] = dict(zip(named, row, strict=True))
    model = stated.with_images(images, Graph(len(images)))
    model.constraints += [(images[j], stated.bounds[j]) for j in named if not stated.bounds[j] >= ENTIRE]
    model.bounds = [ENTIRE if j in named else x for j, x in enumerate(stated.bounds)]
    return model


def scale(stated: Model, words: Words) -> Model:
    graph, images, bounds = Graph(len(stated.bounds)), unchanged(stated), list(stated.bounds)
    while words.left:
        j, function, allowed = words.index(len(bounds)), words.word(), interval(words.word())
        images[j], bounds[j] = graph.apply({"log": "exp", "exp": "log"}[function], {j: Q(1)}), allowed
        require(not stated.integer[j] and image(function, stated.bounds[j]) <= allowed, "the new bounds do not follow")
        require(function == "exp" or is_positive(stated, j), "the variable is not proved positive")
    return replace(stated.with_images(images, graph), bounds=bounds)


def is_positive(model: Model, j: int) -> bool:
    least = model.bounds[j].lo
    return least > 0 or (
        least == 0 and is_refuted(restricted(model, [ZERO if x == j else ENTIRE for x in range(len(model.bounds))]))
    )


def is_refuted(model: Model) -> bool:
    """Whether its constants alone leave an operation undefined, or a constraint unmet."""
    ops = model.graph.ops
    values = [point(op.constant) if op.kind == "sum" and not any(op.weights) else ENTIRE for op in ops]
    for op in (ops[node] for node in model.used()):
        tested = op.arguments[-1:] if op.kind == "quotient" else op.arguments
        # At rational arguments only `tan` could be wrongly taken for undefined.
        if (
            op.function != "tan"
            and all(values[x].value() is not None for x in tested)
            and op.regularity(values) == PARTIAL
        ):
            return True
    return any(not terms_of(body) and constant_of(body) not in sides for body, sides in model.constraints)


def eliminate(stated: Model, words: Words) -> Model:
    pairs, graph, images = [index(word) for word in words.group()], Graph(len(stated.bounds)), unchanged(stated)
    for j, row in zip(pairs[::2], pairs[1::2], strict=True):
        body, sides = stated.constraints[row]
        require(j < len(images) and body.get(j) and sides.value() is not None, "it is no equality with that term")
        formula = combined([({j: Q(1)}, 1), (body, -1 / body[j]), ({CONSTANT: sides.nearest(Q(0))}, 1 / body[j])])
        del formula[j]
        images[j] = Model(stated.graph, [], [], formula).with_images(images, graph).objective
    model, bounded = stated.with_images(images, graph), indices(stated, words)
    model.constraints = [constraint for row, constraint in enumerate(model.constraints) if row not in pairs[1::2]]
    model.constraints += [(images[j], stated.bounds[j]) for j in pairs[::2] if j in bounded]
    return model
