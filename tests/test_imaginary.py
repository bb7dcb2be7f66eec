"""Imaginary modules are rare among small random ones, so here they are drawn on purpose."""

from functools import cache
from itertools import islice

import pytest
import sympy
from flint import fmpq_mat

from qchar_sym import QuantumAffineAlgebra, q
from tests.helpers.seeded import seeded_monomials
from tests.helpers.support import conjectural

pytestmark = [conjectural, pytest.mark.usefixtures("unproved")]

# For each type, the number of factors and the last exponent of q.
DRAWS = {
    "A2": (9, 11),
    "A3": (7, 10),
    "A5": (5, 9),
    "B2": (7, 16),
    "B3": (5, 16),
    "C2": (7, 14),
    "C3": (5, 12),
    "D4": (4, 9),
    "D5": (3, 9),
    "E6": (2, 12),
    "F4": (2, 18),
    "G2": (5, 18),
}


@cache
def imaginary(name, count):
    """Distinct modules that the search declares imaginary."""
    drawn = map(
        QuantumAffineAlgebra(name).simple_module, seeded_monomials(name, *DRAWS[name], 2000)
    )
    return list(islice((V for V in dict.fromkeys(drawn) if not V.is_real()), count))


@pytest.mark.slow
@pytest.mark.parametrize("name", DRAWS)
def test_imaginary_modules_against_characters(name):
    assert imaginary(name, 2)
    for V in imaginary(name, 2):
        assert not V.is_real("character")
        assert V.certificate().verify()
        assert V.justify("is_real").status == ("conjecture" if name[0] in "FG" else "deduction")
        assert V.prime_factors() == V.prime_factors("character")
        for W in islice(V.certificate().seed.modules.values(), 0, None, 5):
            assert (V * W).is_simple() == (V * W).is_simple("character") == (V.d_invariant(W) == 0)


@pytest.mark.slow
def test_a_hundred_imaginary_modules():
    modules = [V for name in DRAWS for V in imaginary(name, 15)]
    assert len(modules) >= 100
    assert not any(V.is_real("character") for V in modules)


def in_first_seed(V, seed, last):
    """The truncated character as {exponents of the z: coefficient}, by Y = z / (the next z)."""
    r, vertices = V.algebra.root_system.symmetrizer, list(seed.modules)
    terms = {}
    for monomial, coefficient in V.terms(truncate=last):
        powers = {
            (int(y.func.__name__[2:]), y.args[0].as_coeff_exponent(q)[1]): int(e)
            for y, e in monomial.as_powers_dict().items()
            if y != 1
        }
        exponents = (
            powers.get((i, k), 0) - powers.get((i, k - 2 * r[i - 1]), 0) for i, k in vertices
        )
        terms[tuple(exponents)] = coefficient
    return terms


def column(seed, vertex):
    mutable = [v for v in seed.modules if v not in seed.frozen]
    return [int(b) for b in seed.exchange_matrix()[:, mutable.index(vertex)]]


def exchanged(terms, place, b):
    """Put (the two sides of the exchange relation) / z for the variable z at this place."""
    ring = sympy.ring(f"z:{len(b)}", sympy.ZZ)[0]
    sides = ring({tuple(max(sign * x, 0) for x in b): 1 for sign in (1, -1)})
    low = [min(exponents) for exponents in zip(*terms, strict=True)]
    found = {}
    for power in {exponents[place] for exponents in terms}:
        part = ring(
            {
                tuple(e - least for e, least in zip(exponents, low, strict=True)): n
                for exponents, n in terms.items()
                if exponents[place] == power
            }
        )
        part = part * sides**power if power >= 0 else part.exquo(sides**-power)
        for shifted, n in part.terms():
            exponents = [e + least for e, least in zip(shifted, low, strict=True)]
            exponents[place] = -power
            found[tuple(exponents)] = int(n)
    return found


def pointed(terms, B):
    """The g and the F, by its exponents, for which the terms are z^g F(z^B)."""
    B = fmpq_mat([list(map(int, row)) for row in B.tolist()])
    exponents = fmpq_mat(list(terms)).transpose()
    solved = (B.transpose() * B).solve(B.transpose() * exponents).transpose().tolist()
    least = [min(values) for values in zip(*solved, strict=True)]
    g = list(terms)[solved.index(least)]
    powers = [tuple(int(x - low) for x, low in zip(v, least, strict=True)) for v in solved]
    assert B * fmpq_mat(powers).transpose() + fmpq_mat([g] * len(terms)).transpose() == exponents
    return g, dict(zip(powers, terms.values(), strict=True))


def chebyshev(n, y_j, y_k):
    older, old = 0, 1
    for _ in range(n):
        older, old = old, sympy.expand((1 + y_k + y_k * y_j) * old - y_k * y_j * older)
    return old


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "highest", "last"),
    [
        ("A3", "1_4 2_1 2_7 3_4", 7),
        ("B3", "2_0 2_8 3_3 3_5", 8),
        ("C3", "2_1 2_3 2_7 2_9", 9),
        ("C3", "1_4^2 2_1 2_7", 7),
        ("D4", "2_0 2_4", 4),
        ("D4", "2_0^2 2_4^2", 4),
        ("D4", "2_0 2_4 2_6^2", 6),
        ("F4", "2_10 2_18", 18),
        ("G2", "1_0 1_2 1_8 1_10", 10),
    ],
)
def test_freezing_leaves_a_chebyshev_polynomial(name, highest, last):
    """Steps 1 to 4 of the Kronecker deduction, from the characters and the exchange relations."""
    U = QuantumAffineAlgebra(name)
    certificate = U.simple_module(highest).certificate()
    vertices = list(certificate.seed.modules)
    *mutations, j, k = (
        (i, a.as_coeff_exponent(q)[1])
        for i, a in [*certificate.mutations, *certificate.kronecker_pair]
    )
    sizes = []
    for m in (certificate.highest_monomial, certificate.highest_monomial**2):
        seed = certificate.seed
        terms = in_first_seed(U.simple_module(m), seed, last)
        for vertex in mutations:
            terms = exchanged(terms, vertices.index(vertex), column(seed, vertex))
            seed = seed.mutate(vertex)
        g, polynomial = pointed(terms, seed.exchange_matrix())
        sizes.append(n := g[vertices.index(j)])
        assert g[vertices.index(k)] == -n
        mutable = [vertex for vertex in vertices if vertex not in seed.frozen]
        (y_j, y_k), at_j, at_k = sympy.symbols("y_j y_k"), mutable.index(j), mutable.index(k)
        frozen = sum(
            coefficient * y_j ** v[at_j] * y_k ** v[at_k]
            for v, coefficient in polynomial.items()
            if sum(v) == v[at_j] + v[at_k]
        )
        assert frozen == chebyshev(n, y_j, y_k)
    assert sizes[1] == 2 * sizes[0] > 0
