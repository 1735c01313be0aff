"""Weighted sums of rows, and the rows that a certificate derives."""

import math
from itertools import combinations, pairwise

from flint import fmpq as Q

from .calculus import least_of_function
from .functions import HALF, least_tilted
from .intervals import BINARY, ENTIRE, INF, NONNEGATIVE, ZERO, Interval, Real, at_least, at_most, point, total
from .model import Sum, combined, constant_of, enclose, scaled, terms_of
from .tree import Row, Tree
from .words import End, Rejected, Words, number, require

Premises = list[tuple[Sum, Interval, Q]]


def premises(tree: Tree, words: Words) -> Premises:
    return [(*tree.row(name), multiplier) for name, multiplier in words.terms()]


def reduce(target: Sum, given: Premises) -> tuple[Real, Sum]:
    """`base` and `r`, for which each point has `target ≥ base + rᵀx`."""
    base = total(sides * multiplier for _, sides, multiplier in given) + constant_of(target)
    return base.lo, terms_of(combined([(target, 1), *((terms, -multiplier) for terms, _, multiplier in given)]))


def sum_step(tree: Tree, objective: Sum, cutoff: Real, words: Words) -> None:
    weight = words.number()
    require(weight >= 0, "the weight is negative")
    base, reduced = reduce(scaled(objective, weight), premises(tree, words))
    least = {column: (tree.box[column] * cost).lo for column, cost in reduced.items()}
    unbounded = [column for column, term in least.items() if term == -INF]
    rest, limit = base + sum((term for term in least.values() if isinstance(term, Q)), Q(0)), cutoff * weight
    ranges: list[End] | None = []
    if not unbounded and rest > limit:
        ranges = None
    elif len(unbounded) <= 1 and isinstance(rest, Q) and isinstance(limit, Q):
        room = {x: limit - rest + (term if isinstance(term := least[x], Q) else 0) for x in unbounded or reduced}
        ranges = [(column, at_most(most) * (1 / reduced[column])) for column, most in room.items()]
    tree.confirm(words.group(), ranges, rest * (1 / weight) if weight and not unbounded else -INF)


def indivisible(tree: Tree, words: Words) -> None:
    given = premises(tree, words)
    terms = combined((terms, multiplier) for terms, _, multiplier in given)
    others = {column: weight for column, weight in terms.items() if not (tree.integer[column] and weight.q == 1)}
    whole = total(sides * multiplier for _, sides, multiplier in given) - enclose(others, tree.box)
    require(not whole.integers(), "the sum can be an integer")
    tree.learn([], INF)


def is_whole(tree: Tree, terms: Sum) -> bool:
    return all(tree.integer[column] and weight.q == 1 for column, weight in terms.items())


def by_sum(tree: Tree, terms: Sum, side: Q, given: Premises) -> bool:
    base, reduced = reduce(terms, given)
    least = base + enclose(reduced, tree.box).lo
    return least > side.ceil() - Q(1) if is_whole(tree, terms) else least >= side


def derive(tree: Tree, words: Words) -> Row:
    """`row`, after its name."""
    side, terms = words.number(), terms_of(combined(({x: w}, 1) for x, w in words.terms(len(tree.ops))))
    scope, reason = words.ends(len(tree.ops)), words.word()
    if reason in ("envelope", "function"):
        box = [ENTIRE] * len(tree.ops)
        for column, allowed in scope:
            box[column] &= allowed
        column, hints = words.index(len(box)), [number(word) for word in words.group()]
        if reason == "function":
            require(len(hints) % 2, "a piece has no centre")
            cuts: list[Real] = [-INF, *hints[1::2], INF]
            pieces = [Interval(lo, hi) for lo, hi in pairwise(cuts)]
            follows = all(
                least_of_function(tree.ops, column, terms, box[column] & x, c) >= side
                for x, c in zip(pieces, hints[::2], strict=True)
            )
        else:
            follows = is_under_norm(tree, column, terms, side) or envelope(tree, column, terms, box, hints[0]) >= side
        require(follows, "the row does not follow")
        return Row(terms, at_least(side), tree.top, scope)
    with tree.supposing(scope) as is_void:
        require(
            is_void or by_reason(tree, reason, Row(terms, at_least(side), tree.node, scope), side, words),
            "the row does not follow",
        )
    words.left.clear()
    return Row(terms, at_least(side), tree.node, scope)


def by_reason(tree: Tree, reason: str, row: Row, side: Q, words: Words) -> bool:
    if reason == "sum":
        return by_sum(tree, row.terms, side, premises(tree, words))
    if reason == "split":
        at, form = words.number(), combined(({x: w}, 1) for x, w in words.terms(len(tree.ops)))
        require(at.q == 1 and is_whole(tree, form), "the split leaves a gap")
        cases = [
            [(form, half, way * words.number()), *premises(tree, words)]
            for half, way in ((at_most(at), -1), (at_least(at + 1), 1))
        ]
        return all(by_sum(tree, row.terms, side, case) for case in cases)
    if reason == "cases":
        column, at, held = words.index(len(tree.ops)), words.number(), []
        for up in (False, True):
            with tree.supposing(row.scope, tree.side(tree.node, column, at, up)) as is_void:
                held.append(is_void or by_sum(tree, row.terms, side, []))
        return all(held)
    # A literal is `x` for a negative weight and `1 − x` for a positive one. The row says that they earn at most this.
    most = (sum((max(weight, Q(0)) for weight in row.terms.values()), Q(0)) - side).floor()
    require(is_whole(tree, row.terms) and all(tree.box[x] <= BINARY for x in row.terms), "a column is not 0 or 1")
    if reason == "knapsack":
        terms, sides = tree.row(words.index())
        return any(is_too_heavy(tree, row.terms, int(most), scaled(terms, way), (sides * Q(way)).hi) for way in (1, -1))
    require(reason == "clique" and most >= 1 and all(abs(w) == 1 for w in row.terms.values()), "it is no clique")
    excluded = set()
    for column, weight in row.terms.items():
        with tree.supposing(row.scope, tree.side(tree.node, column, Q(0), weight < 0)) as is_void:
            excluded |= {
                frozenset((column, x)) for x, w in row.terms.items() if is_void or int(w < 0) not in tree.box[x]
            }
    return all(frozenset(pair) in excluded for pair in combinations(row.terms, 2))


def is_too_heavy(tree: Tree, literals: Sum, most: int, terms: Sum, capacity: Real) -> bool:
    """Whether each choice of literals that earns more than `most` takes `terms` past the capacity."""
    rest = enclose({x: w for x, w in terms.items() if x not in literals}, tree.box).lo
    lightest = {min(0, most + 1): Q(0)}
    for column, weight in literals.items():
        own = terms.get(column, Q(0))
        rest += own if weight > 0 else Q(0)
        for profit, load in list(lightest.items()):
            more, load = min(profit + abs(int(weight.p)), most + 1), load + (own if weight < 0 else -own)
            lightest[more] = min(lightest.get(more, load), load)
    return most + 1 not in lightest or rest + lightest[most + 1] > capacity


def envelope(tree: Tree, column: int, terms: Sum, box: list[Interval], touch: Q) -> Real:
    """At most `terms`, wherever the operation of `column` is defined on the box."""
    op = tree.operation(column)
    # A quotient is read as the product that gives its numerator.
    named = (*op.arguments, column) if op.kind == "quotient" else (column, *op.arguments)
    rest = dict(terms)
    sign, a, b = (rest.pop(own, Q(0)) for own in (*named, -1)[:3])
    if rest or abs(sign) != 1 or op.kind in ("sum", "raise"):
        raise Rejected("the terms do not suit the operation")
    x, y = box[named[1]], box[named[-1]]
    if op.kind == "apply":
        gap = Q(touch.floor())
        parts = [x & at_most(gap), x & at_least(gap + 1)] if tree.integer[named[1]] else [x]
        return min(least_tilted(op.function, sign, -a, part, touch) for part in parts)
    if op.kind in ("product", "quotient"):
        return ((x + sign * b) * (y + sign * a) * sign - sign * a * b).lo
    first = NONNEGATIVE if op.kind == "max" else -NONNEGATIVE
    return (((x - y) & first) * -b | ((x - y) & -first) * a).lo if sign + a + b == 0 else -INF


def is_under_norm(tree: Tree, column: int, terms: Sum, side: Q) -> bool:
    """Cauchy and Schwarz, for a column that is `√(constant + Σ weight·x²)`."""
    op, rest = tree.operation(column), dict(terms)
    radicand = tree.ops[op.arguments[0]] if op.function == HALF else op
    if op.function != HALF or radicand.kind != "sum" or any(tree.ops[x].function != Q(2) for x in radicand.arguments):
        return False
    length = rest.pop(column, Q(0))
    slopes = [*(rest.pop(tree.ops[x].arguments[0], Q(0)) for x in radicand.arguments), max(side, Q(0))]
    weights = [*radicand.weights, radicand.constant]
    shares = total(point(a * a) / point(w) if a else ZERO for a, w in zip(slopes, weights, strict=True))
    return not rest and length >= 0 and min(weights) >= 0 and bool(shares) and shares.hi <= length * length


def unit_of(terms: Sum) -> Q:
    """The greatest number of which each weight is a whole multiple."""
    weights = terms_of(terms).values()
    return Q(math.gcd(*(int(w.p) for w in weights)) or 1, math.lcm(*(int(w.q) for w in weights)))
