"""The fast build against SymPy's ordinary one: a wrong order would print the same."""

import itertools

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qchar_sym import Y, q, t
from qchar_sym.workarounds import presorted
from qchar_sym.workarounds.presorted import short_sum

a = sympy.Symbol("a")
PARAMETERS = [1, -1, q, q**2, q**10, 1 / q, q**-12, -q, a, a * q**2, (a + 1) * q, sympy.I, q / 2]
BASES = [t, *(Y(i, parameter) for i in (1, 2, 10, 11) for parameter in PARAMETERS)]

monomials = st.dictionaries(
    st.integers(0, len(BASES) - 1) | st.just(0),
    st.sampled_from([-11, -2, -1, 1, 2, 10]),
    max_size=4,
).map(lambda exponents: tuple(sorted(exponents.items())))
sums = st.dictionaries(monomials, st.sampled_from([1, 1, -1, 0, 2, 3, -5, 10, 2**80]), max_size=12)


def factor(key):
    return BASES[key[0]] ** key[1]


def test_the_fast_build_is_in_use():
    assert presorted._order_is_as_expected()


@pytest.mark.slow
@given(sums)
def test_equal_to_the_ordinary_build(terms):
    ordinary = [sympy.Mul(*map(factor, keys)) for keys in terms]
    expected = sympy.Add(
        *(n * product for n, product in zip(terms.values(), ordinary, strict=True))
    )
    built = presorted.sum_of_products(terms.items(), factor)
    assert built == expected
    assert hash(built) == hash(expected)
    assert presorted.products(terms, factor) == ordinary


def test_another_sympy_gets_the_ordinary_build(monkeypatch):
    monkeypatch.setattr(presorted, "_order_is_as_expected", lambda: False)
    monkeypatch.delattr(presorted, "_rank")
    assert (
        presorted.sum_of_products([([(0, 2), (1, 1)], 3), ([], 1)], factor)
        == 3 * t**2 * Y(1, 1) + 1
    )
    assert presorted.products([[(0, 2), (1, 1)]], factor) == [t**2 * Y(1, 1)]


def test_a_short_sum_is_the_ordinary_one():
    x, y = sympy.symbols("x y")
    pool = [0, 1, -3, 2.5, x, -x, 2 * x, 1.0 * y, x**2 * y, 1 / y, x + 1, 2.5 * (x + y), sympy.I]
    pool += [sympy.exp(sympy.I) * x, (0.5 + sympy.I) * y, sympy.sqrt(2), sympy.Dummy("x")]
    for count in range(4):
        for terms in itertools.permutations(map(sympy.sympify, pool), count):
            found, expected = short_sum(terms), sympy.Add(*terms)
            assert (found, hash(found)) == (expected, hash(expected)), terms
