"""The quantum Grothendieck ring."""

import pytest
import sympy

from qchar_sym import (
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
