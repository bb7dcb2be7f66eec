"""The quantum Grothendieck ring."""

from itertools import product

import pytest
import sympy

from qchar_sym import (
    ConjectureWarning,
    QCharError,
    QuantumAffineAlgebra,
    TooLargeError,
    Y,
    latex,
    load,
    q,
    save,
    shift,
    t,
)
from qchar_sym.printing.expressions import plain_expression
from tests.helpers.deformed import factors_by_power
from tests.helpers.seeded import seeded_monomials
from tests.helpers.support import (
    COUNTEREXAMPLE,
    IMAGINARY_G2,
    SMALL_TYPES,
    conjectural,
    keyed,
    mono,
    tensor,
)

A1 = QuantumAffineAlgebra("A1")
root = sympy.sqrt(t)


@pytest.mark.parametrize(
    ("text", "halves"),
    [
        (r"t^{1/2}", 1),
        (r"t^{-3/2}", -3),
        (r"t^{- \frac{1}{2}}", -1),
        (r"t^{\frac12}", 1),
        (r"t^{\tfrac{-3}{2}}", -3),
        (r"t^{4/2}", 4),
        ("t**(3/2)", 3),
        ("t^(-1/2)", -1),
        ("sqrt(t)", 1),
        (r"\sqrt t", 1),
        (r"\sqrt{t}^3", 3),
        (r"\frac{1}{\sqrt{t}}", -1),
        ("\u221at", 1),
        ("t^2", 4),
    ],
)
def test_the_square_root_of_t_in_text(text, halves):
    assert A1.monomial(f"2 {text} Y_{{1,0}}") == 2 * root**halves * Y(1, 1)


def test_an_expression_with_halves_reads_back_and_shifts():
    expr = sympy.expand((1 / root + 2 * t) * Y(1, 1) - root**3 / Y(1, q**2) + root)
    assert latex(expr).startswith(r"\left(t^{-1/2} + 2 t\right) Y_{1,q^{0}} + t^{1/2}")
    for spelling in (expr, str(expr), latex(expr), sympy.latex(expr), plain_expression(expr)):
        assert A1.monomial(spelling) == expr
        assert hash(A1.monomial(spelling)) == hash(expr)
    moved = expr.subs({Y(1, 1): Y(1, q), Y(1, q**2): Y(1, q**3)})
    assert A1.shift(expr, q) == shift(expr, q) == shift(latex(expr), q) == moved


def test_other_roots_of_t_are_refused():
    for given in ("t^{1/3}", t ** sympy.Rational(1, 3), sympy.sqrt(1 + t)):
        with pytest.raises(QCharError):
            A1.monomial(given)
    with pytest.raises(QCharError, match="set t = 1"):
        A1.dimension(root)
    with pytest.raises(TooLargeError):
        A1.monomial("t^{999999999/2}")
    assert A1.monomial("t^-10000") == A1.monomial(t**-10_000) == t**-10_000


def test_a_file_has_whole_powers_of_t(tmp_path):
    save(file := tmp_path / "saved", A1, "t^-1 1_0 + t^2")
    with pytest.raises(QCharError, match="only whole powers of t"):
        save(file, A1, root * Y(1, 1))
    assert load(file)[1] == Y(1, 1) / t + t**2


def test_the_powers_of_t_in_an_old_pickle_are_not_taken_for_halves():
    V = A1.simple_module("1_0^3")
    V._framed.frame._factors |= {(-1, 0, e): t**e for e in range(-4, 5)}  # as version 0.4 kept them
    assert V.qt_character().coeff(Y(1, 1) ** 2 / Y(1, q**2)) == t**2 + 1 + t**-2


def halves_at_the_top(U, *monomials):
    return 2 * (U.qt_product(*monomials) / sympy.Mul(*monomials)).as_coeff_exponent(t)[1]


def test_the_products_of_a_separate_program():
    A2, B2 = map(QuantumAffineAlgebra, ["A2", "B2"])
    table = [halves_at_the_top(A2, Y(1, 1), Y(1, q**k)) for k in range(0, 13, 2)]
    assert table == [0, -1, -1, 2, -1, -1, 2]
    found = A1.composition_factors(A1.qt_product("1_0 + 1_2^-1", A1.simple_module("1_2")))
    assert found == keyed({"1_0 1_2": 1 / t, "1": 1})
    both = B2.qt_product(*map(B2.simple_module, ["1_0", "2_5"]))
    expected = keyed({"1_0 2_5": 1 / root, "2_1": root})
    assert B2.composition_factors(both) == B2.composition_factors(latex(both)) == expected
    assert B2.dominant_monomials(both) == expected
    assert latex(B2.composition_factors(both)).endswith(r"+ t^{1/2} [L_t(Y_{2,q})]")


@pytest.mark.parametrize("name", ["A1", "A3", "B2", "C3", "D4", "G2"])
def test_the_form_is_read_from_the_inverse_of_the_quantum_cartan_matrix(name):
    """Hernandez's formula, with the power series of that inverse found by Neumann's series."""
    U, z, length = QuantumAffineAlgebra(name), sympy.Symbol("z"), 32
    r, ring = U.root_system.symmetrizer, sympy.ZZ[z]
    D = sympy.diag(*(z**n for n in r))
    step = (sympy.eye(U.rank) - U.root_system.quantum_cartan_matrix(z) * D).expand()
    inverse, term = sympy.zeros(U.rank), D
    for _ in range(length + 6):
        inverse, term = inverse + term, (term.to_DM(ring) * step.to_DM(ring)).to_Matrix()

    def c(i, j, k):
        return inverse[i - 1, j - 1].coeff(z, k) if k > 0 else 0

    for i, j, k in product(U.nodes, U.nodes, range(-3, length)):
        forward = c(j, i, k + r[j - 1]) - c(j, i, k - r[j - 1])
        backward = c(i, j, r[i - 1] - k) - c(i, j, -r[i - 1] - k)
        assert halves_at_the_top(U, Y(i, 1), Y(j, q**k)) == forward - backward


def test_the_product_is_associative_and_unrelated_parameters_commute():
    U, a = QuantumAffineAlgebra("B2"), sympy.Symbol("a")
    x, y, z = U.q_character("2_1") + root, t * mono("1_0^-1") - mono("2_3^2"), U.q_character("1_4")
    left, right = U.qt_product(U.qt_product(x, y), z), U.qt_product(x, U.qt_product(y, z))
    assert left == right == U.qt_product(x, y, z) != U.qt_product(z, y, x)
    assert left.subs(t, 1) == sympy.expand((x * y * z).subs(t, 1))
    assert U.qt_product(x, shift(z, a)) == sympy.expand(x * shift(z, a))
    V, W = U.simple_module(Y(1, a)), U.simple_module(Y(2, 1) * Y(2, a * q**5))
    assert U.qt_product(V, W) == U.qt_product(V.qt_character(), W.qt_character())
    assert (U.qt_product(), U.qt_product(y), U.qt_product(x, 0)) == (1, y, 0)
    assert halves_at_the_top(A1, Y(1, 1), Y(1, q ** (4 * 10**12 + 2))) == -2


def small_pairs(name, count):
    U, drawn = QuantumAffineAlgebra(name), seeded_monomials(name, 1, 8, 12)
    modules = map(U.simple_module, dict.fromkeys(drawn + seeded_monomials(name, 2, 8, 5)))
    pairs = [(V, W) for V, W in product(modules, repeat=2) if V.dimension() * W.dimension() < 1200]
    return pairs[:: 1 + len(pairs) // count]


@conjectural
@pytest.mark.parametrize("count", [6, pytest.param(60, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", SMALL_TYPES)
def test_a_product_of_simple_characters_is_a_positive_sum_of_such(name, count):
    pairs = small_pairs(name, count)
    assert len(pairs) > 3
    for V, W in pairs:
        U = V.algebra
        scale = root ** halves_at_the_top(U, V.highest_monomial, W.highest_monomial)
        both = U.qt_product(V, W)
        assert U.monomial(scale * (V * W).qt_character()) == both
        found = U.composition_factors(t**40 * both)  # so that t occurs
        assert {m: P.subs(t, 1) for m, P in found.items()} == (V * W).composition_factors()
        # The rule of the manual for two highest monomials, in a separate implementation.
        expected = factors_by_power(U._ring, V._framed.top, W._framed.top)
        assert min(n for factors in expected.values() for n in factors.values()) > 0
        assert set(found.items()) == {
            (
                V._framed.frame.monomial(m),
                sum(scale * t ** (k + 40) * own.get(m, 0) for k, own in expected.items()),
            )
            for m in set().union(*expected.values())
        }


@pytest.mark.parametrize(
    ("name", "highest"), [("A1", "1_0^2 1_2 1_4"), ("B2", "1_0 2_1 2_5"), ("C3", COUNTEREXAMPLE)]
)
def test_a_standard_module_is_the_product_in_increasing_order(name, highest):
    U = QuantumAffineAlgebra(name)
    E, polynomials = U.standard_module(highest), U.kazhdan_lusztig(highest)
    factors = sorted(U.exponents(highest).items(), key=lambda item: item[0][1])
    text = "*".join(f"{i}_{k}" for (i, k), e in factors for _ in range(e))
    assert tensor(name, text).qt_character() == E.qt_character()
    assert U.composition_factors(E.qt_character()) == {mono(highest): 1, **polynomials}
    backwards = tensor(name, "*".join(text.split("*")[::-1]))
    assert backwards.qt_character() == E.qt_character().subs(t, 1 / t)


def test_the_top_of_a_product_that_is_too_large_to_write():
    V = tensor("E8", "4_2 * 4_0")
    top = V.qt_character(truncate=2)
    assert V.algebra.composition_factors(top, truncate=2) == keyed(
        {"4_0 4_2": 1, "2_1 3_1 5_1": 1 / t}
    )
    assert V.qt_character(depth=0) == V.highest_monomial


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize(
    ("name", "i", "k"),
    [
        *[("A1", 1, 2), ("B2", 1, 1), ("C2", 1, 2), ("G2", 1, 1), ("G2", 2, 1), ("G2", 1, 2)],
        *[("A3", 2, 2), ("B2", 2, 3), ("C3", 3, 1), ("C3", 2, 1), ("D4", 2, 1), ("F4", 4, 1)],
    ],
)
def test_the_quantum_t_system(name, i, k):
    """Each side of the T-system is one simple character, and their powers of t differ by 1."""
    U = QuantumAffineAlgebra(name)
    step = q ** (2 * U.root_system.symmetrizer[i - 1])
    V, W = U.kr_module(i, k), U.kr_module(i, k, step)
    relation = U.t_system(i, k)
    higher, lower = relation.right, relation.remainder
    scale = root ** halves_at_the_top(U, V.highest_monomial, W.highest_monomial)
    for order, sign in [((V, W), 1), ((W, V), -1)]:
        sides = scale**sign * (higher.qt_character() + t**sign * lower.qt_character())
        assert U.qt_product(*order) == U.monomial(sides)


@pytest.mark.usefixtures("unproved")
def test_the_status_of_a_product():
    U = QuantumAffineAlgebra("G2")
    assert [g.key for g in U.justify("qt_product", "1_0", "2_1").grounds] == ["quantum-ring"]
    assert U.justify("qt_product", U.simple_module(IMAGINARY_G2), 1).status == "conjecture"
    with pytest.warns(ConjectureWarning):
        U.qt_product(U.simple_module(IMAGINARY_G2))


TWISTED = QuantumAffineAlgebra("A2^(2)")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: A1.composition_factors(A1.qt_product("1_0 + 1_2^-1", "1_2")), "quantum Groth"),
        (
            lambda: A1.composition_factors(t * A1.q_character("1_0^2")),
            r"Y_1\(1\)/Y_1\(q\*\*2\) should have the coefficient t\*\*2 \+ 1, not 2\*t",
        ),
        (lambda: QuantumAffineAlgebra("E8").composition_factors("t 4_0"), "coefficient t, not 0"),
        (lambda: A1.composition_factors("t 1_0"), "which truncate=0 says"),
        (lambda: A1.qt_product(2 * A1.simple_module("1_0")), "a sum of modules has no"),
        (lambda: A1.qt_product("1_0", "2_0"), "no node 2"),
        (lambda: A1.qt_product("1_0", Y(1, q ** sympy.Symbol("k"))), "would depend on its value"),
        (lambda: A1.qt_product("1_0 + 1", "1_2 + 1", max_terms=3), "max_terms=3"),
        (lambda: A1.qt_product("1_0^1000", "1_2^1000"), "an exponent of t"),
        (
            lambda: TWISTED.qt_product("1_0", "1_2"),
            "product with t is not available in the twisted",
        ),
        (lambda: TWISTED.composition_factors("t"), "with t is not available in the twisted"),
        (lambda: TWISTED.dominant_monomials(root), "with t is not available in the twisted"),
        (lambda: tensor("A2^(2)", "1_0 * 1_2").qt_character(), "not available in the twisted"),
    ],
)
def test_what_is_refused(call, cause):
    with pytest.raises(QCharError, match=cause):
        call()
