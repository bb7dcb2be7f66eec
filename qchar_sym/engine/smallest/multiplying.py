"""The composition factors of a product, in the seed where its factors are smallest together.

There the product is z^g F(y), where g is the sum of the g-vectors and F the product of the
polynomials. Take a term n y^v of F that no other divides. The simple module with the g-vector
g + B v occurs n times, so subtract n y^v times its polynomial, and repeat until nothing is left.
The components of the quiver on the support are taken apart, and their sums multiply.

The polynomial of a simple module is found in a smallest seed of its own, as in `values`, and is
carried back one mutation at a time. With b = B[k] and g before the mutation at k, the exchange
relation z_k z_k' = z^[-b] (1 + y_k) turns a term y^v of the later seed into

    y^v y_k^([g_k] + N - 2 v_k) (1 + y_k)^(P - N - g_k),    P = sum [b_j] v_j,  N = sum [-b_j] v_j.

The terms that differ only in v_k form a *slice*. A negative power of 1 + y_k divides its slice
exactly, which is checked. For a reachable module this starts from F = 1, and needs no deduction.

>>> from qchar_sym.engine.smallest.seed import smallest_seed
>>> ring = QuantumAffineAlgebra("A1")._ring
>>> seed = smallest_seed(ring, ((0, 0, 1),), ((0, 2, 1),))
>>> composition_factors(Evaluation(ring, False), seed, [1, 1])
{((0, 0, 1), (0, 2, 1)): 1, (): 1}
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import product
from math import prod

from flint import fmpz_mpoly, fmpz_poly

from qchar_sym.engine.cluster.mutation import (
    Degrees,
    Mutation,
    components,
    exponents,
    g_before,
    sides,
    sum_of,
)
from qchar_sym.engine.cluster.window import Exponents
from qchar_sym.engine.construction.spaces import Packing
from qchar_sym.engine.monomial import Terms, is_dominant
from qchar_sym.engine.polynomials import ExactArithmetic
from qchar_sym.engine.smallest.cutting import two_factors
from qchar_sym.engine.smallest.polynomials import components_of, context_of
from qchar_sym.engine.smallest.seed import SmallSeed
from qchar_sym.engine.smallest.values import Evaluation
from qchar_sym.resources.collector import collector_paused
from qchar_sym.resources.memory import bytes_of_terms
from qchar_sym.resources.progress import Progress

Polynomial = dict[int, int]  # by packed exponents

_MISFIT = "the polynomials of a product and of its factors do not fit together"


def composition_factors(evaluation: Evaluation, seed: SmallSeed, powers: Sequence[int]) -> Terms:
    engine, sums = evaluation.ring.engine, []
    for members in components(seed.columns):
        others = seed.columns.keys() - members
        modules = [
            Degrees(*({k: n for k, n in vector.items() if k not in others} for vector in module))
            for module in seed.modules
        ]
        part = seed._replace(columns={k: seed.columns[k] for k in members}, modules=modules)
        sums.append(_peel(evaluation, part, powers))
    g = total(seed, powers).g
    engine.reserve(terms=prod(map(len, sums)), length=len(g))
    return {
        seed.monomial(engine, sum_of(g, *(shift for shift, _ in terms))): prod(n for _, n in terms)
        for terms in product(*sums)
    }


def total(seed: SmallSeed, powers: Sequence[int]) -> Degrees:
    """Return the g and the f of a product of powers of the modules of a seed."""
    multiples = [
        [{k: n * entry for k, entry in vector.items()} for vector in module]
        for module, n in zip(seed.modules, powers, strict=True)
    ]
    return Degrees(*(sum_of(*vectors) for vectors in zip(*multiples, strict=True)))


def polynomial(evaluation: Evaluation, seed: SmallSeed, module: Degrees) -> fmpz_mpoly:
    """Return the F of a module whose support lies in that of a seed, in its order of columns."""
    packing = Packing(seed.columns)
    terms = _terms(evaluation, seed, module, packing)
    evaluation.ring.engine.reserve(flint=bytes_of_terms(len(terms), len(packing)))
    F = context_of(seed.columns).from_dict({packing.counts(v): n for v, n in terms.items()})
    if list(F.degrees()) != [module.f.get(k, 0) for k in seed.columns]:
        raise evaluation.fault(_MISFIT)
    return F


def _terms(
    evaluation: Evaluation, seed: SmallSeed, module: Degrees, packing: Packing
) -> Polynomial:
    """Find the terms of F in a smallest seed of the module, and carry them back to this seed."""
    engine, terms = evaluation.ring.engine, {0: 1}
    own = seed.descended(engine, module)
    g, f = own.modules[0]
    if (k := evaluation.vertex_to_cut(own)) is None:
        for part in components_of(own.columns, own.modules[0]):
            factor = [(packing.packed(v), n) for v, n in evaluation.terms_of(part)]
            engine.reserve(terms=len(terms) * len(factor))
            terms = {u + v: m * n for u, m in terms.items() for v, n in factor}
    else:
        upper, lower = two_factors(engine, own, k)
        start = packing.packed(f) - packing.packed(lower.f)
        terms = _terms(evaluation, own, upper, packing)
        terms |= {start + v: n for v, n in _terms(evaluation, own, lower, packing).items()}
    for mutation in reversed(own.path[len(seed.path) :]):
        engine.effort.spend(10 + len(terms))
        engine.reserve(terms=10 * len(terms))
        g = g_before(g, [mutation])
        try:
            terms = _carried_back(terms, mutation, g.get(mutation[0], 0), packing)
        except ArithmeticError:
            raise evaluation.fault(_MISFIT) from None
    return terms


def _carried_back(terms: Polynomial, mutation: Mutation, g_k: int, packing: Packing) -> Polynomial:
    """Rewrite a polynomial in the seed before one mutation. Most slices repeat an earlier one."""
    k, column = mutation
    both = sides(neighbours := {j: b for j, b in column.items() if j in packing})
    own, others, around = map(packing.mask, ([k], packing.keys() - {k}, neighbours))

    @cache
    def image(v: int, *slice_: tuple[int, int]) -> list[tuple[int, int]]:
        P, N = (sum(b * packing.count(v, j) for j, b in side.items()) for side in both)
        coefficients = {packing.count(u, k): n for u, n in slice_}
        last, power = max(coefficients), P - N - g_k
        row = fmpz_poly([coefficients.get(d, 0) for d in range(last, -1, -1)])
        factor = fmpz_poly([1, 1]) ** abs(power)
        row, remainder = (row * factor, 0) if power >= 0 else divmod(row, factor)
        if remainder or (first := max(g_k, 0) + N - last) < 0:
            raise ArithmeticError
        return [(d * packing[k], int(n)) for d, n in enumerate(row.coeffs(), first) if n]

    slices = defaultdict(list)
    for v, n in terms.items():
        slices[v & others].append((v & own, n))
    return {v + u: n for v, slice_ in slices.items() for u, n in image(v & around, *slice_)}


def _peel(
    evaluation: Evaluation, seed: SmallSeed, powers: Sequence[int]
) -> list[tuple[Exponents, int]]:
    """Return each B v with its multiplicity, where the support is one component."""
    engine, g, found = evaluation.ring.engine, total(seed, powers).g, []
    arithmetic = ExactArithmetic(engine)
    factors = zip([polynomial(evaluation, seed, m) for m in seed.modules], powers, strict=True)
    left = arithmetic.product(F for F, n in factors for _ in range(n))
    progress = Progress("composition factors", " modules", None, engine.progress)
    with progress, collector_paused():
        while left:
            # The terms are in lexicographic order, so no other divides the last one.
            v, n = left.monomial(len(left) - 1), int(left.coefficient(len(left) - 1))
            shift = exponents(seed.columns, dict(zip(seed.columns, map(int, v), strict=True)))
            highest = seed.monomial(engine, sum_of(g, shift))
            module = seed.degrees(engine, highest) if n > 0 and is_dominant(highest) else None
            if module is None or module.f.keys() - seed.columns.keys():
                raise evaluation.fault(_MISFIT)
            engine.effort.spend(len(left) // 20)
            term = left.context().term(n, v)
            left = arithmetic.sum(left, term * polynomial(evaluation, seed, module), -1)
            found.append((shift, n))
            progress.reach(len(found))
    return found
