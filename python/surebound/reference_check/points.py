"""Feasible points, rays and curves. They are tested on the model itself."""

from flint import arb, arb_mat, fmpq_poly
from flint import fmpq as Q

from . import bands, ties
from .algebra import Algebra
from .calculus import gradients
from .functions import DEFINED, PARTIAL, SMOOTH, of_ball
from .intervals import ENTIRE, NONNEGATIVE, ONE, ZERO, Interval, finite, point, total
from .model import CONSTANT, Graph, Model, Sum, combined, constant_of, enclose, scaled, terms_of
from .operations import Op, under
from .words import Rejected, require


def restricted(model: Model, box: list[Interval]) -> Model:
    """The model with the values that `box` fixes put in."""
    images = [{j: Q(1)} if (value := x.value()) is None else {CONSTANT: value} for j, x in enumerate(box)]
    return model.with_images(images, Graph(len(box)))


def objective_at(stated: Model, box: list[Interval], equations: list[tuple[int, Q]]) -> Interval:
    """The objective at a feasible point of `box` that solves the equations "this constraint's body is this value"."""
    require(len(box) == len(stated.bounds) and all(x.is_bounded() for x in box), "it needs a value for each variable")
    require(
        all(x.value() is not None and x.integers() for x, integer in zip(box, stated.integer, strict=True) if integer),
        "an integer is not one",
    )
    model = restricted(stated, box)
    if (values := model.evaluate(box, DEFINED)) is None:
        raise Rejected("an expression may be undefined at the point")
    system = [combined([(model.constraints[row][0], 1), ({CONSTANT: value}, -1)]) for row, value in equations]
    require(has_root(model, box, values, system), "the equations are not proved to have a solution in the box")

    # Each equation, with the earlier ones taken out, by its last node.
    pivots: dict[int, Sum] = {}
    unused, algebra = system[::-1], Algebra(Model(model.graph, box, model.integer))

    def reduced(part: Sum) -> Sum:
        while (node := max((node for node in terms_of(part) if node in pivots), default=None)) is not None:
            part = combined([(part, 1), (pivots[node], -part[node])])
        return part

    def add(zero: Sum) -> None:
        equation = reduced(zero)
        varying = [x for x in terms_of(equation) if under(model.graph.ops, [x])[0] < len(box)]
        pivots.update({max(varying): scaled(equation, 1 / equation[max(varying)])} if varying else {})

    def add_congruences() -> bool:
        """One operation on equal arguments has equal values. Returns whether that is news."""
        before, seen = len(pivots), dict[object, int]()
        for node in model.used():
            if (op := model.graph.ops[node]).kind == "sum":
                add({**dict(zip(op.arguments, op.weights, strict=True)), CONSTANT: op.constant, node: Q(-1)})
            elif op.arguments:
                arguments = tuple(frozenset((x, w) for x, w in reduced({a: Q(1)}).items() if w) for a in op.arguments)
                add(
                    combined(
                        [({node: Q(1)}, 1), ({seen.setdefault((op.kind, op.function, arguments), node): Q(1)}, -1)]
                    )
                )
        return len(pivots) > before

    def holds(part: Sum, sides: Interval) -> bool:
        while not enclose(part, values) <= sides:
            if reduced(part) == part:
                if unused:
                    add(unused.pop())
                elif not add_congruences():
                    return False
            part = reduced(part)
        return True

    def is_at_side(body: Sum, side: Q) -> bool:
        excess = combined([(body, 1), ({CONSTANT: side}, -1)])
        return ties.is_zero(algebra, algebra.of_sum(excess), enclose(excess, values), list(map(algebra.of_sum, system)))

    for j, (x, bounds) in enumerate(zip(box, stated.bounds, strict=True)):
        require(x <= bounds or holds({j: Q(1)}, bounds), f"variable {j} is not proved to be within its bounds")
    solved = dict(equations)
    for row, (body, sides) in enumerate(model.constraints):
        is_met = solved[row] in sides if row in solved else holds(body, sides)
        require(
            is_met or any(is_at_side(body, side) for side in set(sides.ends()) if isinstance(side, Q)),
            f"constraint {row} is not proved to hold",
        )
    return enclose(model.objective, values)


def has_root(model: Model, box: list[Interval], values: list[Interval], system: list[Sum]) -> bool:
    """Krawczyk's test: for any `C`, `c − C·f(c) + (I − C·f′(box))·(box − c)` lies in the interior of the box."""
    unknowns = [j for j, x in enumerate(box) if x.value() is None]
    if len(unknowns) != len(system) or not system:
        return len(unknowns) == len(system)
    ops, size = model.graph.ops, len(system)
    nodes = under(ops, (node for equation in system for node in terms_of(equation)))
    slopes = gradients(ops, nodes, values, unknowns)
    if any(slopes[node] and ops[node].regularity(values) != SMOOTH for node in nodes):
        return False
    jacobian = [[total(slopes[x].get(j, ZERO) * w for x, w in terms_of(f).items()) for j in unknowns] for f in system]
    centre = [point((finite(x.lo) + finite(x.hi)) / 2) for x in box]
    middle = arb_mat([[arb((finite(x.lo) + finite(x.hi)) / 2).mid() for x in row] for row in jacobian])
    inverse = middle.solve(arb_mat([[int(i == k) for k in range(size)] for i in range(size)]), algorithm="approx")
    at_centre = model.evaluate(centre, DEFINED) or [ENTIRE] * len(ops)
    residuals = [enclose(equation, at_centre).short() for equation in system]
    for i, unknown in enumerate(unknowns):
        row = [finite(of_ball(inverse[i, k].mid()).lo) for k in range(size)]
        image = centre[unknown] - total(x * c for x, c in zip(residuals, row, strict=True))
        for k, j in enumerate(unknowns):
            image += (point(int(i == k)) - total(jacobian[e][k] * row[e] for e in range(size))) * (box[j] - centre[j])
        if not (image and box[unknown].lo < image.lo and image.hi < box[unknown].hi):
            return False
    return True


def is_ray(model: Model, direction: list[Q]) -> bool:
    """Whether whole steps along it keep any feasible point feasible, and lower the objective."""
    if len(direction) != len(model.bounds) or not all(map(model.graph.is_linear, model.bodies())):
        return False
    steps = [point(step) for step in direction]
    parts = [*(({j: Q(1)}, x) for j, x in enumerate(model.bounds)), *model.constraints]
    return (
        all(sides + enclose(terms_of(body), steps) * NONNEGATIVE <= sides for body, sides in parts)
        and all(step.q == 1 for step, integer in zip(direction, model.integer, strict=True) if integer)
        and enclose(terms_of(model.objective), steps).hi < 0
    )


# A rational function of `s`, as a numerator and a denominator. `None` is an unknown one.
Germ = tuple[fmpq_poly, fmpq_poly] | None


def sign_of(germ: tuple[fmpq_poly, fmpq_poly]) -> int:
    """For all large `s`."""
    lead = germ[0].leading_coefficient() * germ[1].leading_coefficient()
    return (lead > 0) - (lead < 0)


def germ_of(op: Op, germs: list[Germ]) -> Germ:
    known = [germ for argument in op.arguments if (germ := germs[argument]) is not None]
    if op.kind == "product" and 0 in map(sign_of, known):
        return fmpq_poly(0), fmpq_poly(1)
    if len(known) < len(op.arguments) or any(max(map(len, germ)) > 500 for germ in known):
        return None
    if op.kind == "sum":
        top, bottom = fmpq_poly(op.constant), fmpq_poly(1)
        for (a, b), weight in zip(known, op.weights, strict=True):
            top, bottom = top * b + a * bottom * weight, bottom * b
            top, bottom = top // top.gcd(bottom), bottom // top.gcd(bottom)
        return top, bottom
    (a, b), (c, d), n = known[0], known[-1], op.function
    if isinstance(n, Q) and n.q == 1 and abs(n) <= 64:
        return (a ** int(n.p), b ** int(n.p)) if n > 0 else (b ** int(-n.p), a ** int(-n.p))
    if op.kind in ("min", "max"):
        return known[(sign_of((a * d - c * b, b * d)) > 0) == (op.kind == "min")]
    return {"product": (a * c, b * d), "quotient": (a * d, b * c), "abs": (a * sign_of((a, b)), b)}.get(
        n if isinstance(n, str) and n else op.kind
    )


def is_endless(model: Model, paths: list[tuple[Q, Q, int]]) -> bool:
    """Whether `base + step·s^power` is feasible for each large integer `s`, and the objective tends to −∞ along it."""
    s, graph = fmpq_poly([0, 1]), model.graph
    germs: list[Germ] = []
    traces: list[bands.Band] = []
    for (base, step, n), integer in zip(paths, model.integer, strict=True):
        if abs(n) > 128 or (integer and not (base.q == step.q == 1 and (n >= 0 or not step))):
            return False
        germs.append((s ** max(-n, 0) * base + s ** max(n, 0) * step, s ** max(-n, 0)))
        traces.append(bands.plus(bands.exponential(step * Q(2) ** (20 * n), Q(n)), bands.of_range(point(base))))
    ranges = [*zip(range(len(paths)), model.bounds, strict=True)]
    ranges += [(graph.operand(terms_of(body)), sides - constant_of(body)) for body, sides in model.constraints]
    objective, used = graph.operand(terms_of(model.objective)), model.used()
    germs += [None] * (len(graph.ops) - len(germs))
    traces += [bands.of_range(ENTIRE)] * (len(graph.ops) - len(traces))
    for node in sorted({*used, objective, *(node for node, _ in ranges)} - {*range(len(paths))}):
        op, hulls = graph.ops[node], [band.hull for band in traces]
        signs = list(hulls)
        # Some number with the sign that it has in the end decides whether these are defined.
        if op.kind in ("quotient", "raise") or isinstance(op.function, Q) or op.pole() is not None:
            tested = op.arguments[0 if op.kind == "raise" else -1]
            germ, band = germs[tested], traces[tested]
            if germ is not None or (bands.is_nonzero(band) and not band.hull.lo < 0 < band.hull.hi):
                signs[tested] = point(sign_of(germ)) if germ else ONE if band.hull.lo >= 0 else -ONE
            if op.kind == "raise" and (tested == op.arguments[1] and signs[tested].lo <= 0):
                signs = hulls
        if max(op.regularity(signs), op.regularity(hulls)) == PARTIAL:
            return False
        traces[node] = bands.meet(bands.of_operation(op, traces), bands.of_range(op.enclose(hulls))) or traces[node]
        germs[node] = germ_of(op, germs)

    def stays_in(node: int, sides: Interval) -> bool:
        if (germ := germs[node]) is None:
            return traces[node].hull <= sides
        ends = [(end, way) for end, way in zip(sides.ends(), (1, -1), strict=True) if isinstance(end, Q)]
        return bool(sides) and all(way * sign_of((germ[0] - germ[1] * end, germ[1])) >= 0 for end, way in ends)

    germ = germs[objective]
    falls = sign_of(germ) < 0 and germ[0].degree() > germ[1].degree() if germ else bands.falls(traces[objective].above)
    return falls and all(stays_in(node, sides) for node, sides in ranges)
