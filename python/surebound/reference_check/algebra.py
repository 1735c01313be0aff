"""Normal forms: polynomials in atoms, with rational exponents. An expression equals its normal form at each point
within the model's bounds where it is defined."""

from collections.abc import Hashable, Iterable

from flint import fmpq as Q

from .functions import PARTIAL, exact_power, has_pole
from .intervals import ENTIRE
from .model import CONSTANT, Model, Sum
from .operations import Op, is_natural

Monomial = tuple[tuple[int, Q], ...]
Polynomial = dict[Monomial, Q]
Frozen = frozenset[tuple[Monomial, Q]]
UNITY: Polynomial = {(): Q(1)}
# A larger product is not multiplied out.
MOST_PRODUCTS, HIGHEST_POWER = 50_000, 64


def add(parts: Iterable[tuple[Polynomial, Q | int]]) -> Polynomial:
    result: Polynomial = {}
    for part, factor in parts:
        for monomial, weight in part.items():
            result[monomial] = result.get(monomial, Q(0)) + weight * factor
    return {monomial: weight for monomial, weight in result.items() if weight}


def leading(p: Polynomial) -> Q:
    return p[max(p)] if p else Q(1)


def frozen(p: Polynomial, divisor: Q | int = 1) -> Frozen:
    return frozenset((monomial, weight / divisor) for monomial, weight in p.items())


class Algebra:
    def __init__(self, model: Model) -> None:
        self.graph, self.ranges = model.graph, [x or ENTIRE for x in model.box()]
        # An atom is a kind and its arguments: a `variable`, the `base` of a power, the `exp` of a monomial, and so on.
        self.atoms: list[tuple[Hashable, ...]] = []
        self.numbers: dict[Hashable, int] = {}
        self.nonnegative: set[int] = set()
        self.forms: dict[int, Polynomial] = {CONSTANT: UNITY}

    def atom(self, *key: Hashable, nonnegative: bool = False) -> Polynomial:
        if key not in self.numbers:
            self.numbers[key] = len(self.atoms)
            self.atoms.append(key)
        self.nonnegative |= {self.numbers[key]} if nonnegative else set()
        return {((self.numbers[key], Q(1)),): Q(1)}

    def argument(self, atom: int) -> Polynomial:
        """The first argument of an atom that has one."""
        terms = self.atoms[atom][1]
        assert isinstance(terms, frozenset)
        return dict(terms)

    def update_ranges(self) -> None:
        for op in self.graph.ops[len(self.ranges) :]:
            self.ranges.append(op.enclose(self.ranges) or ENTIRE)

    def of_sum(self, part: Sum) -> Polynomial:
        return add((self.of(node), weight) for node, weight in part.items() if weight)

    def of(self, top: int) -> Polynomial:
        self.update_ranges()
        waiting = [top]
        while waiting:
            missing = (
                []
                if waiting[-1] in self.forms
                else [x for x in self.graph.ops[waiting[-1]].arguments if x not in self.forms]
            )
            if missing:
                waiting += missing
            elif (node := waiting.pop()) not in self.forms:
                self.forms[node] = self.work_out(node, self.graph.ops[node])
        return self.forms[top]

    def work_out(self, node: int, op: Op) -> Polynomial:
        x = [self.forms[argument] for argument in op.arguments]
        if op.kind == "variable":
            return self.atom("variable", node, nonnegative=self.ranges[node].lo >= 0)
        if op.kind == "sum":
            return add([*zip(x, op.weights, strict=True), (UNITY, op.constant)])
        if op.kind in ("product", "quotient"):
            return self.times(x[0], x[1] if op.kind == "product" else self.power(x[1], Q(-1)))
        if isinstance(op.function, Q):
            return self.power(x[0], op.function)
        if op.function == "exp":
            return self.exp(x[0])
        if op.function in ("log", "log10", "xlogx"):
            scale, factors = self.positive_factors(op.arguments[0])
            log = add([(self.log({(): scale}), 1), *((self.log(self.forms[own]), n) for own, n in factors)])
            unit = self.power(self.log({(): Q(10)}), Q(-1)) if op.function == "log10" else UNITY
            return self.times(log, x[0] if op.function == "xlogx" else unit)
        return self.atom(op.function or op.kind, *map(frozen, x), nonnegative=op.function == "abs")

    def times(self, p: Polynomial, q: Polynomial) -> Polynomial:
        def merged(first: Monomial, second: Monomial) -> Monomial:
            exponents = dict(first)
            exponents.update((atom, exponents.get(atom, 0) + n) for atom, n in second)
            return tuple(sorted((atom, n) for atom, n in exponents.items() if n))

        if len(p) * len(q) > MOST_PRODUCTS:
            return self.atom("product", frozen(p), frozen(q))
        return add(({merged(first, second): b for second, b in q.items()}, a) for first, a in p.items())

    def power(self, p: Polynomial, n: Q) -> Polynomial:
        if is_natural(n) and n <= HIGHEST_POWER and max((w.height_bits() for w in p.values()), default=0) < 1 << 16:
            return p if n == 1 else self.times(self.power(p, n - 1), p)
        # With a fractional exponent, only what is not negative may be raised by itself.
        scale = leading(p) if n.q == 1 else abs(leading(p))
        rest = add([(p, 1 / scale)])
        monomial = max(rest, default=())
        is_apart = n.q == 1 or all(atom in self.nonnegative for atom, _ in monomial) or [e for _, e in monomial] == [1]
        if rest != {monomial: 1} or not is_apart:
            (monomial,) = self.atom("base", frozen(rest))
        exact = exact_power(scale, n)
        if exact is None and scale < 0:
            return self.atom("power", frozen(p), n)
        factor: Polynomial = {(): exact} if exact is not None else self.exp(add([(self.log({(): scale}), n)]))
        return self.times(factor, {tuple((atom, e * n) for atom, e in monomial): Q(1)})

    def exp(self, p: Polynomial) -> Polynomial:
        result = UNITY
        for monomial, weight in p.items():
            is_log = len(monomial) == 1 and self.atoms[monomial[0][0]][0] == "log" and monomial[0][1] == 1
            base = self.argument(monomial[0][0]) if is_log else None
            if base is not None and (list(base) != [()] or exact_power(base[()], weight) is not None):
                result = self.times(result, self.power(base, weight))
            else:
                (((atom, _),),) = self.atom("exp", frozen({monomial: Q(1)}), nonnegative=True)
                result = self.times(result, {((atom, weight),): Q(1)})
        return result

    def log(self, p: Polynomial) -> Polynomial:
        scale = abs(leading(p))
        rest, parts = add([(p, 1 / scale)]), []
        for integer, sign in ((scale.p, 1), (scale.q, -1)):
            factors = integer.factor_smooth(8) if 1 < integer.bit_length() <= 2048 else [(integer, int(integer > 1))]
            parts += [(self.atom("log", frozen({(): Q(factor)})), sign * times) for factor, times in factors]
        monomial = max(rest, default=())
        if rest != {monomial: 1} or not all(atom in self.nonnegative for atom, _ in monomial):
            return add([*parts, (self.atom("log", frozen(rest)), 1)])
        logs = [
            (
                self.argument(atom)
                if self.atoms[atom][0] == "exp"
                else self.atom("log", frozen({((atom, Q(1)),): Q(1)})),
                n,
            )
            for atom, n in monomial
        ]
        return add([*parts, *logs])

    def positive_factors(self, node: int) -> tuple[Q, list[tuple[int, int]]]:
        """`node` as a positive number times nodes to the power ±1, which are all positive exactly where it is."""
        op = self.graph.ops[node]
        if op.kind == "sum" and len(op.weights) == 1 and op.weights[0] > 0 and not op.constant:
            scale, factors = self.positive_factors(op.arguments[0])
            return scale * op.weights[0], factors
        if op.kind in ("product", "quotient") and any(self.ranges[argument].lo >= 0 for argument in op.arguments):
            (p, first), (q, second) = map(self.positive_factors, op.arguments)
            n = 1 if op.kind == "product" else -1
            return p * q**n, first + [(own, n * e) for own, e in second]
        return Q(1), [(node, 1)]

    def conditions(self, op: Op) -> set[tuple[Hashable, ...]]:
        """What it takes, within the model's bounds, for `op` to be defined where its arguments are."""
        self.update_ranges()
        if op.kind == "variable" or op.regularity(self.ranges) != PARTIAL:
            return set()
        last, function = op.arguments[-1], op.function
        if not (op.kind == "quotient" or isinstance(function, Q) or has_pole(function)):
            return {(function or op.kind, *(frozen(self.of(argument)) for argument in op.arguments))}
        needs_sign = function.q > 1 if isinstance(function, Q) else bool(function)
        needs_nonzero, found = op.pole() is not None, set[tuple[Hashable, ...]]()
        for node, _ in self.positive_factors(last)[1] if needs_sign and needs_nonzero else [(last, 1)]:
            p = self.of(node)
            if needs_sign and self.ranges[node].lo < 0:
                found.add(("not negative", frozen(p, abs(leading(p)))))
            if needs_nonzero and 0 in self.ranges[node]:
                atoms = [atom for atom, _ in max(p) if self.atoms[atom][0] != "exp"] if len(p) == 1 else None
                parts: list[Polynomial] = [p] if atoms is None else [{((atom, Q(1)),): Q(1)} for atom in atoms]
                found |= {("not zero", frozen(part, leading(part))) for part in parts}
        return found

    def conditions_of(self, model: Model) -> set[tuple[Hashable, ...]]:
        return {condition for node in model.used() for condition in self.conditions(self.graph.ops[node])}
