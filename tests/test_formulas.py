"""Formulas as people write them: read rightly, or refused with the cause."""

import contextlib
import os
import warnings

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from qchar_sym import (
    ParameterWarning,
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
from tests.helpers.support import keyed, mono, total

A1, A2, B2, C3 = map(QuantumAffineAlgebra, ["A1", "A2", "B2", "C3"])
a, b, k, n, u, v = sympy.symbols("a b k n u v")
pytestmark = pytest.mark.filterwarnings("error::qchar_sym.ParameterWarning")


@pytest.mark.parametrize(
    ("U", "m", "dimension"),
    [
        (A1, "Y_{1,r}Y_{1,r+2}", 3),
        (A1, "Y_{1,r-1}Y_{1,1+r}", 3),
        (A1, "Y[1,2k] Y[1,2(k+1)]", 3),
        (A1, "Y_{k+s}Y_{k+s+2}", 3),
        (A1, "Y1[k] Y1[k+2]", 3),
        (A2, "1_{s}2_{s+3}", 8),
        (A2, r"1_\ell 2_{\ell+3}", 8),
        (A2, "Y_{1,a}Y_{2,b}", 9),
        (A2, "Y_{1,1}Y_{2,a}", 9),
        (A1, "Y_{1,2}Y_{1,2q^2}", 3),
        (A1, "Y_{1,aq^k}Y_{1,aq^{k+2}}Y_{1,b}", 6),
        (A1, Y(1, q**k) * Y(1, q ** (k + 2)), 3),
        (A1, Y(1, (q**2) ** k) * Y(1, q ** (2 * (k + 1))), 3),
        (A1, sympy.sympify("Y_1(b*a)*Y_1(b*a*q**2)", evaluate=False), 3),
        (A1, sympy.sympify("Y_1(a*q/q)*Y_1(q*(a+0)*q**(2-1))", evaluate=False), 3),
    ],
    ids=str,
)
def test_the_module_that_was_meant(U, m, dimension):
    assert U.simple_module(m).dimension() == dimension


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Y_{2,1/2}Y_{2,3/2}", "short roots"),
        (r"2_{\frac12}", "short roots"),
        ("Y_{2,0.5}", "short roots"),
        ("Y_{2,k}Y_{2,k+1/2}", "short roots"),
        ("Y_{2,q^{1/2}}", "short roots"),
        ("Y_{1,1}Y_{1,3}Y_{2,a}", "two conventions"),
        ("Y_{1,1}Y_{1,-1}Y_{2,a}", "two conventions"),
        ("Y_{1,2}Y_{1,6}Y_{2,q^3}", "two conventions"),
        ("Y_{1,0}Y_{1,k+2}", "depend on its value"),
        ("Y_{1,k+2}Y_{1,s}", "depend on its value"),
        ("Y_{1,aq^k}Y_{1,aq^{-k}}", "depend on its value"),
        ("L(1_0) of A2", "module of A2"),
        ("L(1_0) * L(1_2) of B2", "whole text"),
        ("E(1_0) of B2", "standard_module"),
        (r"L(1_0) \otimes L(1_2)", "whole text"),
        (r"\chi_q(1_0)", "q_character"),
        ("1_0 1_4 = 2_0", "identity"),
        (r"\chi + 1_0 = 2_0", "q_character"),
        ("m = 1_0 = 2_0", "identity"),
        (r"1_0 \cdots 1_8", "left out"),
        (r"\prod_{s} Y_{1,s}", "write it out"),
        ("1_123_4", "where this number ends"),
        ("Y1,q4", "PDF"),
        ("Y(1,0)", "crystal"),
        ("Z_{1,0}", "twisted"),
        ("1_0 - \\\\ - 1_2", "once or twice"),
        ("[[1,2],[3,4]]", "from_grassmannian_tableau or from_multisegment"),
        ([[1, 0], [2, 3]], "from_grassmannian_tableau or from_multisegment"),
        ((1, 0), "list of pairs"),
        ([(1, 2), (2, q)], "two conventions"),
    ],
    ids=str,
)
def test_refusals_name_their_cause(text, cause):
    with pytest.raises(QCharError, match=cause):
        B2.simple_module(text)


@pytest.mark.parametrize(
    "text",
    [
        r"\mathbb{1}_{0}\mathrm{2}_3",
        r"\mathsf{Y}_{1,0}\mathit{Y}_{2,3}",
        r"{\bf 1}_0 \mathbf 2_3",
        r"\mathbf{1_0 2_3}",
        r"\mathrm{Y}_{1,\mathrm{q}^0}\mathcal{Y}_{2,q^3}",
        "L(Y_{1,0}Y_{2,3})",
        r"[L\left(1_0 2_3\right)].",
        "L(Y_1(1)*Y_2(q**3)) of A2",
        "m_+ := 1_0 2_3;",
        r"\chi_q(L(Y_{1,a})) = 1_0 2_3",
        "M = L(1_0 2_3)",
        "\\begin{align*} m &= 1_0 \\times \\nonumber \\\\[2mm] % a = b\n"
        " &\\times\\hspace{1mm} 2_3 \\label{eq:1} \\end{align*}",
        r"\left\{ 1_0{}2_3 \right\}",
        "1_02_3",
        "1_0^22_31_0^{-1}",
        r"\frac{1_0^2 2_3}{1_0}",
        r"2_3\frac1{1_0^{-1}}",
        "Y1,0Y2,3",
        "Y 2 1,0 Y \u22121 1,0 Y2,3",
        "Subscript[Y, 1, 0] Subscript[Y, 2, 3]",
        "Subscript[Y, 1, 1]*Subscript[Y, 2, q^3]",
        "Y_1^2(1) Y_1^{-1}(1) Y_2(q^3)",
        "[(1, 0), (2, 3)]",
        "{(1, 0): 1, (2, 3): 1,}",
        [(1, 0), (2, 3)],
        {(1, 0): 1, (2, 3): 1},
        ((1, q**0), (2, q**3)),
        "A_{1,1} 1_2^-1 2_1 2_3",
    ],
    ids=str,
)
def test_ordinary_spellings(text):
    assert A2.simple_module(text).highest_monomial == mono("1_0 2_3")


def test_ordinary_sums():
    expected = total("1_0", "1_2^-1 2_1")
    for text in (
        "Y_{1,0}(1+A_{1,1}^{-1})",
        "Y_{1,1}(1+A^{-1}_{1,q})",
        "1_0 {}+{} 1_2^-12_1",
        "1_0 + \\\\ & + 1_2^-1 2_1",
    ):
        assert A2.monomial(text) == expected
    assert (
        A1.monomial("Y_a+Y_{aq^2}^{-1}")
        == A1.monomial("Y_a(1+A_{aq}^{-1})")
        == A1.q_character(Y(1, a))
    )
    assert A1.monomial("Y_1(1+A_2^{-1})") == A1.monomial("Y_1 + Y^{-1}_3") == A1.q_character("1_1")
    assert A1.is_q_character("Y_{1,k}+Y_{1,k+2}^{-1}")
    with pytest.raises(QCharError, match="depends on the type"):
        latex("A_{1,1}")
    with pytest.raises(QCharError, match="no node 2"):
        A1.monomial("Y_2(1)")


def test_each_displayed_term_reads_back_alone():
    for m in (mono("1_0"), Y(1, -1), Y(1, a + 1), Y(1, q**k), Y(1, a)):
        V = A2.simple_module(m)
        assert V.coefficient(latex(V.q_character()).split(" + Y")[0]) == 1


@pytest.mark.parametrize("k", [k, sympy.Symbol("k", positive=True), 2 * k - n, k * n], ids=str)
def test_a_symbolic_exponent(k, tmp_path):
    chi = A2.q_character(Y(1, q ** (k + 2)))
    assert sympy.expand(chi) == chi == shift(A2.q_character("1_2"), q**k)
    assert chi.subs(dict.fromkeys(k.free_symbols, 1)) == A2.q_character(
        Y(1, q ** (k + 2)).subs(dict.fromkeys(k.free_symbols, 1))
    )
    assert A2.A(1, q ** (k + 1)) == shift(A2.A(1, q), q**k) == A2.root_system.A(1, q ** (k + 1))
    assert str(A2.monomial(latex(chi))) == str(A2.monomial(str(chi))) == str(chi)
    save(tmp_path / "saved", A2, chi)
    assert load(tmp_path / "saved")[1] == chi
    V = A2.simple_module(Y(1, q**k))
    for action in (
        lambda: V * A2.simple_module("1_0"),
        lambda: V.coefficient("1_0"),
        lambda: A2.is_q_character(chi * Y(1, 1)),
    ):
        with pytest.raises(QCharError, match="depend on its value"):
            action()


def test_sympys_switch_does_not_reach_the_results():
    m, root, twisted = (
        Y(1, a * b * q**5) * Y(2, a * b * q**8),
        (1 - q**2 * u) * (1 - u),
        Y(1, a) * Y(1, -a * q**3),
    )

    def results(U, T):
        V = U.simple_module(m)
        chi = V.q_character()
        found = [
            chi,
            V.qt_character(),
            V.character(),
            list(V.terms()),
            V.dominant_monomials(),
            V.drinfeld_polynomials(u),
        ]
        found += [
            U.A(1, "aq"),
            U.monomial("Y_{1,k+2}/Y_{2,k-1}"),
            shift(chi, "q^2"),
            shift(V, a),
            latex(chi),
            U.factor(chi),
        ]
        found += [
            U.from_drinfeld_polynomials([root, 1], u),
            V.certificate().mutations,
            repr(U.t_system(1, 1, "b")),
        ]
        return V, [
            *found,
            T.q_character(twisted),
            U.frenkel_mukhin(m).polynomial,
            U.root_system.A(1, a),
        ]

    with sympy.evaluate(False):
        V, inside = results(QuantumAffineAlgebra("A2"), QuantumAffineAlgebra("A2^(2)"))
    _, outside = results(QuantumAffineAlgebra("A2"), QuantumAffineAlgebra("A2^(2)"))
    assert inside == outside
    assert V.q_character() == sympy.sympify(str(outside[0]))


def test_a_sum_in_a_denominator_is_refused():
    for method in (A1.dimension, A1.character, A1.decompose, A1.weight_multiplicities):
        with pytest.raises(QCharError, match="Laurent polynomial"):
            method(Y(1, 1) + 1 / (2 * Y(1, q) - Y(1, q**5)))


@pytest.mark.parametrize(
    ("action", "result", "advice"),
    [
        (lambda: A1.simple_module(Y(1, u) * Y(1, u + 1)).dimension(), 4, r"a\*q\*\*k"),
        (
            lambda: (
                A1.fundamental_module(1, u) * A1.fundamental_module(1, u - sympy.I / 2)
            ).dimension(),
            4,
            "Yangian",
        ),
        (lambda: A1.simple_module("Y_{1,a}Y_{1,av^2}").dimension(), 4, "write q"),
        (lambda: A1.simple_module("Y_{1,v^k}Y_{1,v^{k+2}}").dimension(), 4, "write q"),
        (lambda: A1.is_q_character("Y_{1,v} + Y_{1,v^3}^{-1}"), False, "write q"),
        (lambda: shift(Y(1, q), 2), Y(1, 2 * q), r"q\*\*2"),
    ],
)
def test_slips_keep_their_result_and_warn(action, result, advice):
    with pytest.warns(ParameterWarning, match=advice) as caught:
        assert action() == result
    assert caught[0].filename == __file__


def test_ordinary_parameters_stay_quiet():
    with warnings.catch_warnings(action="error"):
        for other in (b, -a, 1, a * b, 2 * a, a + b, a * b**2 * q):
            assert A1.simple_module(Y(1, a) * Y(1, other)).dimension() == 4
        assert shift(Y(1, q), -1) == Y(1, -q)


def test_a_wrong_formula_is_corrected():
    chi = C3.q_character("1_0 1_4")
    for m, coefficient in list(C3.simple_module("1_0 1_4").terms())[3::6]:
        with pytest.raises(QCharError) as caught:
            C3.composition_factors(chi + 5 * m)
        assert f"{m} should have the coefficient {coefficient}, not {coefficient + 5}" in str(
            caught.value
        )
        assert "truncate" not in str(caught.value)


def test_truncated_formulas():
    text = "1_-3 + 1_-1^-1 2_-2"
    with pytest.raises(QCharError, match="truncate=-1"):
        A2.composition_factors(text)
    assert A2.composition_factors(text, truncate=-1) == keyed({"1_-3": 1})
    assert [A2.is_q_character(text, truncate=K) for K in (None, -2, -1, 0)] == [
        False,
        False,
        True,
        False,
    ]
    product = C3.simple_module("1_4 2_1") * C3.simple_module("3_-2")
    for truncate in (4, 7, (4, 7, 2)):
        chi = product.q_character(truncate=truncate)
        assert C3.composition_factors(chi, truncate=truncate) == product.composition_factors()
    with pytest.raises(QCharError, match="should have the coefficient 1, not 0"):
        A2.composition_factors("1_-3", truncate=-1)


def test_large_numbers(tmp_path):
    chi, huge = A1.q_character("1_0"), 10**5000
    assert A1.factor(sympy.expand((chi + 3 * 10**9) * (chi + 7))) == (chi + 3 * 10**9) * (chi + 7)
    with pytest.raises(TooLargeError, match="max_terms=3,"):
        A2.q_character("1_0 2_3", max_terms=sympy.Integer(3))
    for expression in (huge * chi + huge, huge * t * Y(1, q) + Y(1, q)):
        assert "1" + "0" * 5000 in latex(expression)
        save(tmp_path / "saved", A1, expression)
        assert load(tmp_path / "saved")[1] == expression
    for value in (
        Y(1, huge * a) / huge + 1,
        huge * A1.simple_module("1_0"),
        A1.decompose(huge * chi),
    ):
        assert "1" + "0" * 5000 in latex(value)
    with pytest.raises(TooLargeError, match="in a file"):
        save(tmp_path / "saved", A1, Y(1, huge * a))


def test_foreign_functions_print():
    assert "x" in latex(sympy.Function("Y_0")(sympy.Symbol("x")) + 1)


def test_odd_file_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("~draft.qchar", A1, "1_0")
    assert load("~draft.qchar") == (A1, Y(1, 1))
    os.symlink("loop", "loop")
    for action in (
        lambda: save("loop", A1, "1_0"),
        lambda: save("loop/x", A1, "1_0"),
        lambda: load("loop"),
    ):
        with pytest.raises(QCharError, match="symbolic links"):
            action()


def test_functions_and_entries_as_parameters():
    f, z = sympy.Function("f"), sympy.IndexedBase("z")
    for c, same, other in [
        (f(a), f(a), f(b)),
        (z[1], z[1], z[2]),
        (f((a + 1) ** 2), f(a**2 + 2 * a + 1), f(2)),
    ]:
        assert [A1.simple_module(Y(1, c) * Y(1, d * q**2)).dimension() for d in (same, other)] == [
            3,
            4,
        ]
        assert A1.q_character(Y(1, c)) == Y(1, c) + 1 / Y(1, c * q**2)
        with pytest.raises(QCharError):  # rather than being read as a product
            A1.monomial(latex(Y(1, c)))


PIECES = [
    *"YAZL_{}()[],^+-=:;%& \nqk0129",
    "Y_{1,",
    "A_{1,",
    "1_0",
    "L(",
    " of A1",
    "(1, 0)",
    "Subscript[Y,",
    "Y1,",
    r"\frac",
    r"\mathbb{",
    r"\chi",
    r"\\",
    r"\\[2mm]",
    r"\label{",
    r"\begin{align}",
    r"\{",
    "k+2",
    "1/2",
    "q^",
    r"\mathit{",
]


@pytest.mark.slow
def test_any_formula_gives_a_result_that_reads_back_or_a_clear_error():
    results = []

    @settings(max_examples=1500)
    @given(
        st.sampled_from(["A1", "A2", "A3^(2)"]),
        st.lists(st.sampled_from(PIECES), max_size=12).map("".join),
    )
    def read(name, text):
        U = QuantumAffineAlgebra(name)
        with contextlib.suppress(QCharError):
            results.append((U, U.monomial(text)))

    read()
    assert len(results) >= 10
    for U, result in results:
        assert U.monomial(latex(result)) == result


CLUTTER = [
    "",
    " ",
    r"\,",
    r" \\[1ex] & ",
    "% a = (\n",
    r"\label{e:1}",
    "{}",
    r"\hspace*{-2pt}",
    r"\nonumber ",
]
FORMS = [
    "{i}_{{{k}}}",
    r"\mathbb{{{i}}}_{{{k}}}",
    "Y_{{{i},{k}}}",
    r"\mathsf{{Y}}_{{{i},{k}}}",
    "Y{i},{k} ",
    "Subscript[Y, {i}, {k}]",
]


@pytest.mark.slow
@settings(max_examples=200)
@given(
    st.lists(
        st.tuples(
            st.integers(1, 3),
            st.integers(-12, 12),
            st.sampled_from(FORMS),
            st.sampled_from(CLUTTER),
        ),
        min_size=1,
        max_size=5,
    ),
    st.sampled_from(["{}", "L({})", "m = {};", "L({}) of C3"]),
)
def test_any_mixture_of_forms_equals_the_plain_spelling(factors, wrapper):
    text = "".join(form.format(i=i, k=k) + clutter for i, k, form, clutter in factors)
    assert C3.monomial(wrapper.format(text)) == sympy.Mul(*(Y(i, q**k) for i, k, _, _ in factors))


@pytest.mark.slow
def test_long_text_does_not_make_the_grammar_backtrack():
    """Each would take hours in a grammar that is not linear."""
    gap = " " * 2_000_000
    sums = "".join(
        f"({x}+{y})" for x, y in zip("abcdfghijklmnoprs", "uvwxyzBCDFGHJKMNO", strict=True)
    )
    for text in (
        f"Y_{gap}1{gap}x",
        f"Y_{{1{gap}}}{gap}x",
        r"\label{" * 100_000,
        f"Y_{{1,{sums}+1}}",
    ):
        with pytest.raises(QCharError):
            A1.monomial(text)


def test_numbers_side_by_side_do_not_merge():
    assert A1.monomial(latex(sympy.sympify("2*3*Y_1(q)", evaluate=False))) == 6 * Y(1, q)
