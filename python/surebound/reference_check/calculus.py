"""The steps that rest on derivatives."""

import re
from collections.abc import Sequence
from itertools import accumulate

from flint import fmpq as Q

from .functions import HALF, SMOOTH, derivatives, image, least_tilted, power, square
from .intervals import EMPTY, ENTIRE, INF, ONE, ZERO, Interval, Real, at_least, at_most, point, total
from .model import CONSTANT, Model, Sum, constant_of, enclose, terms_of
from .operations import Box, Op, under
from .tree import Tree
from .words import End, Rejected, Words, index, number, require

# Slopes by variable, and the lower triangle of a Hessian. What is left out is zero.
Slopes = dict[int, Interval]
Hessian = dict[tuple[int, int], Interval]


def add_slopes(parts: Sequence[tuple[Slopes, Interval | Q]]) -> Slopes:
    result: Slopes = {}
    for slopes, factor in parts:
        for j, slope in slopes.items():
            result[j] = result.get(j, ZERO) + slope * factor
    return {j: slope.short() for j, slope in result.items()}


def gradients(ops: Sequence[Op], nodes: list[int], values: Box, variables: Sequence[int]) -> dict[int, Slopes]:
    found: dict[int, Slopes] = {}
    for x in nodes:
        found[x] = {x: ONE} if x in variables else add_slopes([(found[a], d) for a, d in ops[x].partials(values)])
    return found


def adjoints(ops: Sequence[Op], function: Sum, values: Box) -> Slopes:
    """The slope of `function` by each column that it reads."""
    found = {x: point(weight) for x, weight in terms_of(function).items()}
    for x in under(ops, list(found))[::-1]:
        for argument, partial in ops[x].partials(values):
            found[argument] = (found.get(argument, ZERO) + found[x] * partial).short()
    return found


class Smooth:
    """A function of the variables that `ranges` has, on a box where it is smooth."""

    def __init__(self, ops: Sequence[Op], function: Sum, ranges: Slopes) -> None:
        self.ops, self.function, self.nodes = ops, function, under(ops, terms_of(function))
        self.values = [ENTIRE] * len(ops)
        for x in self.nodes:
            is_variable = ops[x].kind == "variable"
            require(x in ranges if is_variable else ops[x].regularity(self.values) == SMOOTH, "it is not proved smooth")
            self.values[x] = ranges[x] if is_variable else ops[x].enclose(self.values)
        require(all(ops[x].kind == "variable" for x in ranges), "a column is no variable")
        self.slopes = gradients(ops, self.nodes, self.values, list(ranges))
        self.value = enclose(function, self.values)
        self.gradient = add_slopes([(self.slopes[x], weight) for x, weight in terms_of(function).items()])

    def hessian(self) -> Hessian | None:
        """Each operation's own, times the function's slope by its column. A general power gives none."""
        found: Hessian = {}
        x, weights = self.values, adjoints(self.ops, self.function, self.values)

        def add(factor: Interval, a: int, b: int, is_square: bool = False) -> None:
            for i, p in self.slopes[a].items():
                for j, q in ((j, q) for j, q in self.slopes[b].items() if j <= i):
                    term = factor * square(p) if is_square and i == j else factor * p * q
                    found[i, j] = (found.get((i, j), ZERO) + term).short()

        for op, weight in ((self.ops[node], weights[node]) for node in self.nodes):
            a, b = (op.arguments or (0,))[0], (op.arguments or (0,))[-1]
            if op.kind == "raise":
                return None
            if op.kind == "apply":
                add(weight * derivatives(op.function, x[a])[1], a, a, True)
            if op.kind == "quotient":
                add(weight * x[a] / power(x[b], Q(3)) * Q(2), b, b, True)
            for first, second in ((a, b), (b, a)) if op.kind in ("product", "quotient") else ():
                add(weight if op.kind == "product" else -weight / square(x[b]), first, second)
        return found


def narrowed(ranges: Slopes, centres: Sum, value: Interval, slopes: Slopes, most: Real) -> Slopes:
    """What is left of `ranges` where `value + Σ slope·(x − centre)` can be at most `most`."""
    if not (isinstance(most, Q) and value and all(slopes.values()) and all(ranges.values())):
        return ranges
    terms = [slopes.get(j, ZERO) * (x - centres[j]) for j, x in ranges.items()]
    earlier, later = list(accumulate(terms, initial=value - most)), list(accumulate(terms[::-1], initial=ZERO))[::-1]
    if earlier[-1].lo > 0:
        return {CONSTANT: EMPTY}
    rooms = (at_most(-(a + b).lo) for a, b in zip(earlier, later[1:], strict=False))
    return {
        j: ((x - centres[j]).solving(slopes.get(j, ZERO), room) + centres[j]).short() & x
        for (j, x), room in zip(ranges.items(), rooms, strict=True)
    }


def left_of(ranges: Slopes) -> list[End] | None:
    return list(ranges.items()) if all(ranges.values()) else None


def expansion(tree: Tree, ops: Sequence[Op], objective: Sum, words: Words) -> tuple[Sum, Slopes, Smooth, Smooth]:
    """The centres, their ranges in the box, and the objective at the centre and on the hull of the two."""
    centres = dict(words.terms(min(len(ops), len(tree.ops))))
    ranges = {j: tree.box[j] for j in centres}
    hull = {j: x | point(centres[j]) for j, x in ranges.items()}
    return (
        centres,
        ranges,
        Smooth(ops, objective, {j: point(c) for j, c in centres.items()}),
        Smooth(ops, objective, hull),
    )


def convex(tree: Tree, objective: Sum, cutoff: Real, words: Words) -> None:
    centres, ranges, at_centre, on_hull = expansion(tree, tree.ops, objective, words)
    matrix, order = on_hull.hessian() or {}, sorted(centres)
    # Each symmetric matrix within the intervals is positive definite if all these pivots are positive.
    for place, k in enumerate(order):
        pivot = matrix.get((k, k), ZERO)
        require(pivot and pivot.lo > 0, "the objective is not proved convex")
        for i, j in ((i, j) for i in order[place + 1 :] for j in order[place + 1 :] if j <= i):
            p, q = matrix.get((i, k), ZERO), matrix.get((j, k), ZERO)
            matrix[i, j] = (matrix.get((i, j), ZERO) - (square(p) if i == j else p * q) / pivot).short()
    tree.confirm(words.group(), left_of(narrowed(ranges, centres, at_centre.value, at_centre.gradient, cutoff)))


def free_moves(model: Model, box: Box, rows: list[tuple[Sum, Interval]], is_strict: bool) -> set[tuple[int, int]]:
    """The continuous variables, each with a way ±1 in which it can move and take no row out of its sides: within the
    box, or if `is_strict` some distance from any point of it."""
    if (values := model.evaluate(box, SMOOTH)) is None:
        raise Rejected("the model is not proved smooth")
    moves = {(j, way) for j, integer in enumerate(model.integer) for way in (1, -1) if not integer}
    for body, sides in rows:
        value = enclose(body, values)
        harms = [1] * (sides.hi != INF and value.hi >= sides.hi) + [-1] * (sides.lo != -INF and value.lo <= sides.lo)
        for j, slope in adjoints(model.graph.ops, body, values).items() if harms else ():
            rises = {way: [(slope * Q(way * harm)).hi for harm in harms] for way in (1, -1)}
            moves -= {
                (j, way) for way, own in rises.items() if not slope or (max(own) >= 0 if is_strict else max(own) > 0)
            }
    return moves


def is_face(tree: Tree, model: Model, ends: list[End]) -> bool:
    """Whether each point of the node can move to meet `ends`, and stay in the node, feasible and no worse."""
    limits = [limit for node in tree.above for limit in node.limits]
    box, moves = tree.box[: len(model.bounds)], set()
    if len(dict(ends)) < len(ends) or any(column >= len(box) for column, _ in ends + limits):
        return False
    for column, side in ends:
        value, way = (side.hi, -1) if side.lo == -INF else (side.lo, 1)
        if not box[column] <= side:
            if not all(value in allowed for own, allowed in [*limits, (column, model.bounds[column])] if own == column):
                return False
            box[column] |= Interval(value, value)
            moves.add((column, way))
    # Any rise of the objective does harm.
    rising = model.objective, Interval(-INF, -INF)
    return not moves or moves <= free_moves(model, box, [*model.constraints, rising], False)


def stationary(tree: Tree, model: Model, cutoff: Real, words: Words) -> None:
    require(all(tree.box[j].is_bounded() for j in model.used() if j < len(model.bounds)), "the box is not bounded")
    moves = free_moves(model, tree.box, model.constraints, True)
    centres, ranges, at_centre, on_hull = expansion(tree, model.graph.ops, model.objective, words)
    ranges, hessian = narrowed(ranges, centres, at_centre.value, on_hull.gradient, cutoff), on_hull.hessian()
    bounds = {
        (j, way): Interval(x, x) if isinstance(x, Q) else EMPTY
        for j in centres
        for way, x in zip((-1, 1), model.bounds[j].ends(), strict=True)
    }
    for j in ranges if all(ranges.values()) else ():
        for way in (-1, 1):
            if (j, way) in moves and (on_hull.gradient.get(j, ZERO) * Q(way) or ENTIRE).hi < 0:
                ranges[j] &= bounds[j, way]
        if hessian and {(j, -1), (j, 1)} <= moves and (hessian.get((j, j), ZERO) or ENTIRE).hi < 0:
            ranges[j] = (ranges[j] & bounds[j, -1]) | (ranges[j] & bounds[j, 1])
    findings = words.group()
    while words.left:
        given = words.terms()
        for weights in (given, [(j, -weight) for j, weight in given]):
            # A variable that can go down has a slope of at most zero at a minimizer.
            ways = [(j, -1 if weight > 0 else 1) for j, weight in weights]
            if (
                hessian is not None
                and all(ranges.values())
                and all(w in moves and not ranges[w[0]] & bounds[w] for w in ways)
            ):
                value = total(at_centre.gradient.get(j, ZERO) * weight for j, weight in weights)
                slopes = {k: total(hessian.get((max(j, k), min(j, k)), ZERO) * w for j, w in weights) for k in ranges}
                ranges = narrowed(ranges, centres, value, slopes, Q(0))
    tree.confirm(findings, left_of(ranges))


def linearize(tree: Tree, objective: Sum, cutoff: Real, words: Words) -> None:
    """Each column lies in its range, and in `value + Σ slope·(x − centre)`."""
    centres, x = dict(words.terms(len(tree.ops))), list(tree.box)
    models: dict[int, tuple[Interval, Slopes]] = {j: (point(centre), {j: ONE}) for j, centre in centres.items()}

    def combine(terms: Sequence[tuple[int, Q]], rest: Interval) -> tuple[Interval, Slopes]:
        parts = [(models.get(column, (tree.box[column], {})), weight) for column, weight in terms]
        return (total(own[0] * w for own, w in parts) + rest).short(), add_slopes([(own[1], w) for own, w in parts])

    is_empty = False
    for word in words.group():
        if not (step := re.fullmatch(r"(\d+)(?:=(\d+))?(?:@([^,]+),([^!]+))?(!?)", word)):
            raise Rejected(f"{word[:40]} is no step of a linearization")
        if is_empty:
            continue
        column = index(step[1], len(x))
        if step[2]:
            terms, sides = tree.row(index(step[2]))
            value, slopes = combine(
                [(j, -w / terms[column]) for j, w in terms.items() if j != column], sides * (1 / terms[column])
            )
        else:
            op = tree.operation(column)
            value, slopes = combine(*first_order(op, x, (number(step[3]), number(step[4])) if step[3] else None))
            x[column] &= op.enclose(x)
        if value:
            x[column] &= (value + total(slope * (tree.box[j] - centres[j]) for j, slope in slopes.items())).short()
        models[column], is_empty = (x[column], {}) if step[5] or not value else (value, slopes), not x[column]
    findings, ranges = words.group(), {CONSTANT: EMPTY} if is_empty else {j: tree.box[j] for j in centres}
    while words.left:
        touches, parts, rest = dict(words.terms()), [], constant_of(objective)
        for column, cost in terms_of(objective).items():
            # r² ≥ 2·λ·r − λ²
            is_square, touch = tree.ops[column].function == Q(2) and cost > 0, touches.get(column, Q(0))
            parts.append((tree.ops[column].arguments[0], 2 * cost * touch) if is_square else (column, cost))
            rest -= cost * touch * touch if is_square else 0
        ranges = narrowed(ranges, centres, *combine([part for part in parts if part[1]], point(rest)), cutoff)
    tree.confirm(findings, left_of(ranges))


def first_order(op: Op, x: Box, about: tuple[Q, Q] | None) -> tuple[list[tuple[int, Q]], Interval]:
    """Weights for the arguments of `op`, and what its value on the box can be past their sum."""
    if op.kind == "sum":
        return list(zip(op.arguments, op.weights, strict=True)), point(op.constant)
    a, b, (p, q) = op.arguments[0], op.arguments[-1], about or (Q(0), Q(0))
    if about and op.kind == "product":
        return [(a, q), (b, p)], (x[a] - p) * (x[b] - q) - p * q
    if q and op.kind == "quotient":
        return [(a, 1 / q), (b, -p / q)], (x[a] / x[b] - p) * (-x[b] + q) * (1 / q) + p
    if about and op.kind == "apply":
        below, above = (least_tilted(op.function, Q(sign), sign * p, x[a], q) for sign in (1, -1))
        return [(a, p)], Interval(below, -above) if below != INF and above != INF else EMPTY
    return [], ENTIRE


def least_of_function(ops: Sequence[Op], argument: int, terms: Sum, piece: Interval, centre: Q) -> Real:
    """At most `terms`, which read no variable but by way of `argument`, wherever they are defined on `piece`."""
    nodes = [node for node in under(ops, terms, argument) if node != argument]
    require(all(ops[node].kind != "variable" for node in nodes), "the terms depend on another column")

    def jets(part: Interval) -> list[Interval]:
        """The value and, if it is smooth, the first two derivatives."""
        x, first, second, is_smooth = [ZERO] * len(ops), [ZERO] * len(ops), [ZERO] * len(ops), True
        x[argument], first[argument] = part, ONE
        for node, op in ((node, ops[node]) for node in nodes):
            is_smooth, x[node] = is_smooth and op.regularity(x) == SMOOTH, op.enclose(x)
            if not x[node]:
                return [EMPTY]
            if is_smooth:
                partials, a, b = op.partials(x), (op.arguments or (0,))[0], (op.arguments or (0,))[-1]
                first[node], bend = (total(d * order[own] for own, d in partials) for order in (first, second))
                if op.kind == "apply":
                    bend += derivatives(op.function, x[a])[1] * square(first[a])
                elif op.kind in ("product", "quotient"):
                    bend += (first[a] if op.kind == "product" else -first[node] / x[b]) * first[b] * Q(2)
                elif op.kind == "raise":
                    growth = first[a] / x[a]
                    rise = first[b] * image("log", x[a]) + x[b] * growth
                    bend += x[node] * (square(rise) + first[b] * growth * Q(2) - x[b] * square(growth))
                first[node], second[node] = first[node].short(), bend.short()
        return [enclose(terms, order) for order in ((x, first, second) if is_smooth else (x,))]

    whole = jets(piece) if piece else [EMPTY]
    if len(whole) < 3 or len(near := jets(point(centre := piece.nearest(centre)))) < 3 or not all(whole + near):
        return whole[0].lo

    def fall(way: Q) -> Real:
        """At most `slope·d + bend·d²/2` on one side of the centre."""
        steps, slope, bend = ((piece - centre) * way) & at_least(Q(0)), near[1] * way, at_least(whole[2].lo)
        at_vertex = (-square(slope & at_most(Q(0)) or ZERO) / bend * HALF).lo if bend.lo > 0 else -INF
        return max((steps * (slope + bend * steps * HALF)).lo, at_vertex)

    return max(whole[0].lo, (near[0] + whole[1] * (piece - centre)).lo, near[0].lo + min(fall(Q(1)), fall(Q(-1))))
