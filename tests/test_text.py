"""Reading text, and reading back what is printed."""

import contextlib

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, Y, latex, q, t
from qchar_sym.printing.expressions import PlainNotation
from tests.helpers.support import COUNTEREXAMPLE, mono

A2, C3, A12 = map(QuantumAffineAlgebra, ["A2", "C3", "A12"])
a, b, alpha = sympy.symbols("a b alpha")


@pytest.mark.parametrize(
    "text",
    [
        "1_4 2_1 3_-2",
        "1_{4}2_{1}3_{-2}",
        "Y_{1,4}Y_{2,1}Y_{3,-2}",
        "Y_{1,q^{4}}Y_{2,q}Y_{3,q^{-2}}",
        "Y_1(q**4)*Y_2(q)*Y_3(q**-2)",
        "Y1[4]*Y2[1]*Y3[-2]",
        "Y[1,4] Y[2,1] Y[3,-2]",
        "Y(1, q**4)*Y(2, q)*Y(3, q**(-2))",
        r"$Y_{1,q^4}\cdot Y_{2,q}\,Y_{3,q^{-2}}$.",
        r"\[ Y_{1,q^4}\;Y_{2,q^1}\times Y_{3,\frac{1}{q^2}}, \]",
        r"\left(Y_{1,q^4}Y_{2,q}\right)\big[Y_{3,1/q^2}\big]",
        r"Y_{1}{\left(q^{4} \right)} Y_{2}{\left(q \right)} Y_{3}{\left(\frac{1}{q^{2}} \right)}",
        "Y_1(q^4) Y_2(q) Y_3(1/q^2)",
        "\ufeff1_4\u00a02_1\u20093_\u22122\r\n",
        "\U0001d44c_{1,\U0001d45e\u2074}\u22c5Y_{2,q}\u00b7Y_{3,q\u207b\u00b2}",
        "Y^2_{1,4} Y_{1,4}^{-1} 2^{3}_1 / 2_1^2 * 3_{\u20132}",
        "(1_4 2_1)^2 (1_4 2_1 3_-2^-1)**(-1)",
        "Y_{ 1 , 4 }Y_{2,+1}Y_{3,{-2}}",
        "Y_{1,4} 2_1 Y_{3,-2}",
    ],
)
def test_spellings_of_one_monomial(text):
    assert C3.monomial(text) == mono(COUNTEREXAMPLE) == C3.simple_module(text).highest_monomial


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Y^2_{1,1}Y_{1,q^2}", Y(1, 1) ** 2 * Y(1, q**2)),
        ("Y^2_{1,1}Y_{1,2}", Y(1, q) ** 2 * Y(1, q**2)),
        ("Y_{1,1} Y_{1,1} Y_{2,-1} Y_{2,q}", Y(1, 1) ** 2 * Y(2, -1) * Y(2, q)),
        ("1_1 Y1[1] Y_{2,q}", Y(1, q) ** 2 * Y(2, q)),
        ("Y_1(1)", Y(1, 1)),
        ("Y_{1,aq^2} Y_2(aq^2) 1_{qa}", Y(1, a * q**2) * Y(2, a * q**2) * Y(1, a * q)),
        (r"Y_{1,-\alpha q^{-1}} Y_{2," + "\u03b1q}", Y(1, -alpha / q) * Y(2, alpha * q)),
        (
            "Y_{1,a_1q^2} Y_2(a_1*q)",
            Y(1, sympy.Symbol("a_1") * q**2) * Y(2, sympy.Symbol("a_1") * q),
        ),
        ("2 1_0 - 3*2_1^-1 + 1", 2 * Y(1, 1) - 3 / Y(2, q) + 1),
        ("1_0 -2_1", Y(1, 1) - Y(2, q)),
        ("(t + t^{-1})Y_{1,0}", t * Y(1, 1) + Y(1, 1) / t),
        ("1_0 1_0 1_0 ^2 1_0^2 1_0", Y(1, 1) ** 7),
        ("1", 1),
    ],
)
def test_meanings(text, expected):
    assert A2.monomial(text) == expected


@pytest.mark.parametrize(
    ("text", "cause", "place"),
    [
        ("", "text ends", 1),
        ("1_4 2_", "expected an integer", 7),
        ("1_4 5_1", "no node 5", 5),
        ("1_142_1", "where this number ends", 3),
        ("1_4 2", "number stands among", 5),
        ("1_4.5", "exact", 5),
        ("1_4, 2_1", "lists are not read", 6),
        ("Y_{1,q^4", "expected '}'", 9),
        ("Y_{1,q4}", "power is written", 7),
        ("Y_{1,q-2}", r"not c\*q\*\*k", 9),
        ("Y_{1,ab}", "one symbol or several", 6),
        ("Y_{1,aq_1^2}", "rename", 12),
        ("Y_{1,0} Y_{2,q}", "zero", 7),
        ("Y1,q4Y2,q", "expected a parameter", 4),
        ("1_0/1_2 1_4", "denominator", 9),
        ("1_0^k", "expected an integer", 5),
        ("Y_1(open(q))", "unknown", 9),
        ("__import__('os').getcwd()", "expected a factor", 1),
        ("1_0 + ... (30 terms)", "expected a factor", 7),
    ],
)
def test_errors_show_their_place(text, cause, place):
    with pytest.raises(QCharError, match=f"{cause}.*at character {place}:.*>>>"):
        C3.monomial(text)


@pytest.mark.parametrize(
    "text",
    [
        "1_0^1000000000",
        "(" * 100_000,
        "Y_1" + "(" * 100_000,
        "1_0^" + "{" * 100_000,
        "1_" + "9" * 100,
        "9" * 100_000,
        "((9^9999)^9999)^9999",
        "(1_0^9999)^9999",
        "Y_1((9^9999)^9999)",
        "Y_1(" + "a+" * 1000 + "a)",
        "1_0^9999 1_2^9999",
    ],
    ids=lambda text: text[:24],
)
def test_limits(text):
    with pytest.raises(TooLargeError, match="limit"):
        C3.simple_module(text)


def test_latex_is_the_papers_notation():
    assert latex(mono("1_4 2_3^-1")) == "Y_{1,q^{4}} Y^{-1}_{2,q^{3}}"
    assert (
        latex(A2.q_character("1_0")) == "Y_{1,q^{0}} + Y^{-1}_{1,q^{2}} Y_{2,q} + Y^{-1}_{2,q^{3}}"
    )
    assert latex(Y(1, 1)) == "Y_{1,q^{0}}"
    assert latex(-2 * t**-1 * Y(1, a / q)) == "-2 t^{-1} Y_{1,a q^{-1}}"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "highest"), [("C3", COUNTEREXAMPLE), ("G2", "2_0"), ("B3", "3_0 1_0")]
)
@pytest.mark.filterwarnings("ignore:the expression is one monomial")
def test_latex_goes_down_by_weight(name, highest):
    U = QuantumAffineAlgebra(name)
    inverse = U.root_system.cartan_matrix.inv()
    heights = [sum(inverse[:, j]) for j in range(inverse.cols)]
    weights = (
        next(iter(U.weight_multiplicities(term)))
        for term in latex(U.q_character(highest)).split(" + ")
    )
    order = [sum(w * h for w, h in zip(weight, heights, strict=True)) for weight in weights]
    assert order == sorted(order, reverse=True)


def test_latex_of_a_truncated_character_starts_at_the_top():
    assert latex(C3.q_character(COUNTEREXAMPLE, truncate=6)).startswith(
        latex(mono(COUNTEREXAMPLE)) + " + "
    )


def test_names_stay_text():
    name = sympy.Symbol(r"\input{x} $%_^~&#")
    text = latex(Y(1, name * q) * name)
    assert r"\input" not in text
    assert A2.monomial(latex(Y(1, name * q))) == Y(1, name * q)


CONSTANTS = [
    1, 1, -1, a, -a, 2 * a * b, a / b, alpha, sympy.I, sympy.sqrt(2), sympy.Rational(-2, 3),
    sympy.pi,
    *sympy.symbols("a_1 x0 foo e i"), a + 1, sympy.exp(2 * sympy.pi * sympy.I / 5), sympy.log(2),
]  # fmt: skip


@st.composite
def expressions(draw):
    constants = st.sampled_from(draw(st.lists(st.sampled_from(CONSTANTS), min_size=1, max_size=2)))
    small = st.integers(-3, 3)
    factor = st.builds(
        lambda i, c, k, e: Y(i, c * q**k) ** e, st.integers(1, 12), constants, small, small
    )
    term = st.builds(
        lambda n, k, fs: n * t**k * sympy.Mul(*fs), small, small, st.lists(factor, max_size=3)
    )
    return sympy.Add(*draw(st.lists(term, min_size=1, max_size=4)))


@pytest.mark.slow
@settings(max_examples=150)
@given(expressions())
def test_whatever_is_printed_reads_back(expression):
    for text in (str(expression), latex(expression), PlainNotation().expression(expression)):
        assert A12.monomial(text) == expression


@pytest.mark.slow
def test_whole_characters_read_back():
    chi = C3.q_character(COUNTEREXAMPLE)
    assert C3.monomial(latex(chi)) == C3.monomial(str(chi)) == chi
    product = A2.factor(A2.q_character("1_0^2 2_7"))
    for text in (latex(product), str(product), sympy.latex(product)):
        assert A2.monomial(text) == sympy.expand(product)


PIECES = [
    *"Y_{}()[],^*/+-.$ qat0129\\\u2212\u00b2\u03b1", "Y_{1,", "Y_1(", "1_0", "**",
    "sqrt", "exp", "log", "I",
    r"\frac", r"\sqrt", r"\mathit{", r"\mathrm{e}", r"\cdot", "9999", "q^", "/0", "pi",
]  # fmt: skip


@pytest.mark.slow
def test_any_text_gives_a_result_or_a_clear_error():
    results = []

    @settings(max_examples=1500)
    @given(
        st.sampled_from(["{}", "Y_1({})", "Y_{{1,{}}}"]),
        st.text(max_size=12) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join),
    )
    def read(pattern, text):
        with contextlib.suppress(QCharError):
            results.append(C3.monomial(pattern.format(text)))
        with contextlib.suppress(QCharError):
            QuantumAffineAlgebra(text)

    read()
    assert len(results) >= 10
    assert all(isinstance(result, sympy.Expr) for result in results)
