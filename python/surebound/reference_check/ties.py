"""Proves that a polynomial is exactly zero at a point, from others that are."""

import math
from typing import Any, cast

from flint import fmpq as Q
from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mat, fmpz_mpoly_ctx, fmpz_mpoly_vec

from .algebra import UNITY, Algebra, Monomial, Polynomial, add, leading
from .intervals import ZERO, Interval

# The limits of Buchberger's algorithm: on polynomials, their terms and their bits. What it has by then is zero too.
LIMITS = (300, 3000, 20_000)
HIGHEST_DEGREE = 64


def relations(algebra: Algebra) -> list[Polynomial]:
    """What the atoms stand for, where that is a polynomial equation."""
    found = []
    for atom, (kind, *arguments) in enumerate(algebra.atoms[:]):
        own: Polynomial = {((atom, Q(1)),): Q(1)}
        if kind == "base":
            found.append(add([(own, 1), (algebra.argument(atom), -1)]))
        elif kind == "abs":
            found.append(add([(algebra.power(own, Q(2)), 1), (algebra.power(algebra.argument(atom), Q(2)), -1)]))
        elif kind == "exp" and algebra.exp(algebra.argument(atom)) != own:
            found.append(add([(own, 1), (algebra.exp(algebra.argument(atom)), -1)]))
        elif kind == "sin":
            squares = [(algebra.power(part, Q(2)), 1) for part in (own, algebra.atom("cos", *arguments))]
            found.append(add([*squares, (UNITY, -1)]))
    return found


def numerator(algebra: Algebra, p: Polynomial) -> Polynomial:
    """`p` times the atoms that it divides by, multiplied out. It is zero just where `p` is."""
    divisors: dict[int, Q] = {}
    for atom, n in (factor for monomial in p for factor in monomial if factor[1] < 0):
        divisors[atom] = max(divisors.get(atom, Q(0)), -n)

    def expanded(monomial: Monomial) -> Polynomial:
        result = UNITY
        for atom, n in monomial:
            is_sum = algebra.atoms[atom][0] == "base" and n.q == 1
            result = algebra.times(result, algebra.power(algebra.argument(atom), n) if is_sum else {((atom, n),): Q(1)})
        return result

    return add((expanded(m), weight) for m, weight in algebra.times(p, {tuple(sorted(divisors.items())): Q(1)}).items())


def is_weighted_sum(claim: Polynomial, premises: list[Polynomial]) -> bool:
    left = [*premises, claim]
    while len(left) > 1:
        if pivot := left.pop(0):
            left = [add([(p, 1), (pivot, -p.get(max(pivot), Q(0)) / leading(pivot))]) for p in left]
    return not left[0]


def is_zero(algebra: Algebra, claim: Polynomial, enclosure: Interval, premises: list[Polynomial]) -> bool:
    """True only if `claim` is zero wherever the `premises` are, given that it lies in `enclosure`."""
    if not claim or 0 not in enclosure:
        return not claim
    if is_weighted_sum(numerator(algebra, claim), [numerator(algebra, p) for p in premises]):
        return True
    known, left, chosen = {atom for m in claim for atom, _ in m}, premises + relations(algebra), [claim]
    while linked := [p for p in left if any(atom in known for m in p for atom, _ in m)]:
        known |= {atom for p in linked for m in p for atom, _ in m}
        chosen, left = chosen + linked, [p for p in left if p not in linked]

    # Each atom gets a symbol for its finest root, and one for the inverse of that.
    factors = [factor for p in chosen for m in p for factor in m]
    roots = {atom: math.lcm(*(int(n.q) for own, n in factors if own == atom)) for atom in known}
    symbols = sorted({(atom, n < 0) for atom, n in factors} | {(atom, False) for atom in known})
    if not symbols or any(abs(n) * roots[atom] > HIGHEST_DEGREE for atom, n in factors):
        return False
    ring, whole = (kind.get(("x", len(symbols)), "degrevlex") for kind in (fmpq_mpoly_ctx, fmpz_mpoly_ctx))
    assert isinstance(ring, fmpq_mpoly_ctx) and isinstance(whole, fmpz_mpoly_ctx)
    symbol = dict(zip(symbols, ring.gens(), strict=True))

    def converted(p: Polynomial) -> fmpq_mpoly:
        result = ring.constant(0)
        for monomial, weight in p.items():
            powers = (symbol[atom, n < 0] ** int((abs(n) * roots[atom]).p) for atom, n in monomial)
            result += math.prod(powers, start=ring.constant(weight))
        return result

    g, *zeros = map(converted, chosen)
    zeros += [symbol[atom, True] * symbol[atom, False] - 1 for atom, is_inverse in symbols if is_inverse]
    scaled = [(p * math.lcm(*(int(w.q) for w in p.coeffs()))).to_dict() for p in zeros if p]
    given = fmpz_mpoly_vec([whole.from_dict({m: w.p for m, w in p.items()}) for p in scaled], whole)
    # With limits it returns a pair, which its stubs do not say.
    grown: Any = cast(Any, given.buchberger_naive(limits=LIMITS))[0] if scaled else given
    basis = zeros + [ring.from_dict(dict(grown[k].to_dict())) for k in range(len(grown))]

    # If w₁·g + w₂·g² + … is zero, then so is g, unless the cofactor of its lowest power can be.
    powers = [ring.constant(1)]
    for _ in range(9):
        power, before = powers[-1] * g, None
        while power != before:
            before = power
            for divisor in filter(None, basis):
                power %= divisor
        powers.append(power)
        tables = [p.to_dict() for p in powers[1:]]
        scale = math.lcm(*(int(w.q) for table in tables for w in table.values()))
        rows = [[(table.get(m, Q(0)) * scale).p for table in tables] for m in {m for table in tables for m in table}]
        kernel, nullity = fmpz_mat(rows or [[Q(0).p] * len(tables)]).nullspace()
        if nullity:
            weights, cofactor = [kernel[k, 0] for k in range(len(tables))], ZERO
            for weight in reversed(weights[next(k for k, w in enumerate(weights) if w) :]):
                cofactor = cofactor * enclosure + Q(weight)
            return 0 not in cofactor
    return False
