"""Whatever the public interface returns goes into LaTeX, a notebook and a terminal alike."""

import inspect
import pickle
import random
import re
import shutil
import subprocess

import pytest
import sympy

from qchar_sym import QCharError, QuantumAffineAlgebra, Y, latex, q
from qchar_sym.mixins.typeset import Typeset, plain_text
from qchar_sym.printing.denominators import as_denominator
from tests.helpers.public import public_members
from tests.helpers.results import A2, C3, PICTURES, TEXT, results, u, z
from tests.helpers.support import COUNTEREXAMPLE

NO_RESULT = {"copy", "get", "latex", "load", "run_batch", "save"}


def test_the_samples_cover_the_interface():
    paths = (path for path, member in public_members() if not inspect.isclass(member))
    wanted = {path.rpartition(".")[2] for path in paths} - PICTURES - TEXT - NO_RESULT
    assert len(wanted) > 90
    assert wanted - {key.rpartition(".")[2] for key in results()} == set()


def test_latex_takes_every_result():
    for key, value in results().items():
        text = latex(value)
        assert text, key
        assert not re.search(r"\*\*|\$|\n|Y_\d\(|mathtt", text), key
        if isinstance(value, Typeset):
            assert sympy.latex(value) == text, key
            assert latex(pickle.loads(pickle.dumps(value))) == text, key


def test_a_notebook_typesets_the_same(shell):
    shell.run_line_magic("load_ext", "qchar_sym")
    compared = 0
    for key, value in results().items():
        text, forms = latex(value), shell.display_formatter.format(value)[0]
        if isinstance(value, Typeset) or re.search(r"Y_\{\d,|Y\^|omega_\{1\}\}|E_\{", text):
            shown = forms["text/latex"].replace(r"\\[-4pt]", r"\\")
            start, cut, _ = shown.removeprefix(r"$\displaystyle ").partition(r"\cdots")
            assert text.startswith(start) if cut else start == f"{text}$", key
            compared += 1
    assert compared > 100


def test_a_terminal_has_one_notation(shell):
    shell.run_line_magic("load_ext", "qchar_sym")

    def shown(value):
        return shell.display_formatter.format(value)[0]["text/plain"]

    for key, value in results().items():
        assert not re.search(r"\)\*Y_|Y_\d\([^)]*\*\*|(?<![\w.])\d_-?\d", shown(value)), key
    seed, V = A2.seed(0, 3), A2.simple_module("1_0 2_3")
    assert shown(V**2) == "L(Y_1(1) Y_2(q^3))**2 of A2"
    assert "(1, q^2): L(Y_1(q^2))\n" in shown(seed)
    assert "Mutate at (1, q^2)." in shown(V.certificate())
    assert shown(seed.frozen) == "[(1, q^0), (2, q)]"
    assert shown(V.certificate().mutations) == "[(1, q^2)]"
    assert shown(sympy.Eq(Y(1, q**2), Y(2, 1) ** 2)) == "Y_1(q^2) = Y_2(1)^2"
    assert shown(A2.character("1_0 + 2_3^-1")) == "exp(omega_1) + exp(-omega_2)"
    assert shown(results()["large"]).startswith("Sparse 24 x 24 matrix with ")
    assert A2.simple_module(shown(V)) == V
    assert (repr(seed.frozen), repr(V)) == ("[(1, 0), (2, 1)]", "L(Y_1(1)*Y_2(q**3)) of A2")


def test_a_vertex_is_found_as_it_is_shown():
    modules = A2.seed(0, 3).modules
    assert modules[1, q**2] == modules[1, 2] == A2.simple_module("1_2")
    assert modules[1, q**0] == modules[1, 0]
    for missing in ((1, 1), (1, q), 5):
        with pytest.raises(KeyError):
            modules[missing]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (sympy.Eq(Y(1, q), 1 / Y(2, q**2)), "Y_{1,q} = Y^{-1}_{2,q^{2}}"),
        ([Y(1, q), (True, None)], r"\left[Y_{1,q},\ \left(\text{True},\ \text{None}\right)\right]"),
        ({Y(1, q): 2}, r"\left\{Y_{1,q} \mapsto 2\right\}"),
        ([r"$\input{x}"], r"\left[\$\backslash{}\text{input}\{\text{x}\}\right]"),
        (sympy.SparseMatrix(13, 13, {(0, 1): -1 / q}), r"- \frac{1}{q} \, E_{1,2}"),
        (sympy.SparseMatrix(13, 13, {}), "0"),
        (("in A_N^(2)",), r"\left(\text{in }A_{N}^{(2)}\right)"),
        (
            A2.seed(0, 2).exchange_relation((1, 2)),
            "[L(Y_{1,q^{2}})] [L(Y_{1,q^{0}})] = [L(Y_{1,q^{0}} Y_{1,q^{2}})] + [L(Y_{2,q})]",
        ),
        (
            A2.simple_module("1_0^2 1_2").drinfeld_polynomials(u),
            r"{P_{1} = (1 - u)^{2} (1 - u q^{2})},\ {P_{2} = 1}",
        ),
    ],
)
def test_some_forms(value, text):
    assert latex(value) == text


def test_what_has_no_latex_is_named():
    with pytest.raises(QCharError, match="and not <object"):
        latex([object()])
    with pytest.raises(QCharError, match="terms_per_line must be at least 1"):
        latex(q, terms_per_line=0)
    loop = []
    loop.append(loop)
    with pytest.raises(QCharError, match="depth"):
        latex(loop)


@pytest.mark.parametrize("name", ["A2", "B3", "C3", "D4", "G2", "A4^(2)"])
def test_a_character_starts_with_its_highest_weight(name):
    V = QuantumAffineAlgebra(name).kr_module(2, 1)
    roots = sympy.Matrix(V.algebra.root_system.simple_roots).T.inv()
    terms = {
        latex(type(V.weight_multiplicities())({w: n})): w
        for w, n in V.weight_multiplicities().items()
    }
    for character in (V.character(), sympy.powsimp(V.character())):
        order = [
            terms[term]
            for term in re.split(r" \+ (?=\d* ?\\mathrm|\d+(?: \+|$))", latex(character))
        ]
        heights = [sum(roots * sympy.Matrix(weight)) for weight in order]
        assert (order[0], len(order)) == (V.highest_weight, len(terms))
        assert heights == sorted(heights, reverse=True)


@pytest.mark.parametrize("count", [1, 3, 13, 14])
def test_broken_lines_read_back(count):
    chi = C3.q_character("2_0")
    text = latex(chi, terms_per_line=count)
    assert (text.count(r"\\") + 1, C3.monomial(text)) == (-(-14 // count), chi)
    factored = A2.factor(A2.q_character("1_0 1_2 2_0"))
    deformed = A2.simple_module("1_0^3").qt_character()
    for expression in (factored, deformed):
        assert A2.monomial(latex(expression, terms_per_line=count)) == expression.expand()


def test_a_matrix_with_broken_lines_is_a_sum():
    text = latex(sympy.SparseMatrix([[0, q + 1], [-1, 0]]), terms_per_line=2)
    assert text == r"\left(q + 1\right) E_{1,2} - E_{2,1}"


def denominator(name, i, j, variable=z):
    U = QuantumAffineAlgebra(name)
    return U.fundamental_module(i).denominator(U.fundamental_module(j), variable)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (("A1", 1, 1), "z - q^2"),
        (("A2^(2)", 1, 1, u), "(u - q^2) (u + q^3)"),
        (("E6", 4, 4), "(z - q^2) (z - q^4)^2 (z - q^6)^3 (z - q^8)^3 (z - q^10)^2 (z - q^12)"),
        (("D4^(3)", 1, 1), "(z - q^2) (z^2 + q^4 z + q^8) (z - q^6)"),
        (("D4^(3)", 2, 2), "(z^3 - q^6) (z^3 - q^12)^2 (z^3 - q^18)"),
        (("E6^(2)", 1, 2), "(z - q^3) (z + q^5) (z^2 - q^14) (z - q^9) (z + q^11)"),
        (("A3^(2)", 1, 2), "z^2 - q^6"),
    ],
)
def test_a_denominator_as_papers_print_it(arguments, text, shell):
    shell.run_line_magic("load_ext", "qchar_sym")
    forms = shell.display_formatter.format(d := denominator(*arguments))[0]
    assert forms["text/plain"] == re.sub(r"\\left|\\right|[{}]", "", latex(d)) == text
    assert latex(d) in forms["text/latex"]


def test_joining_zeros_keeps_the_polynomial():
    generator, sixth = random.Random(0), [sympy.exp(sympy.I * sympy.pi * k / 3) for k in range(6)]
    for _ in range(40):
        zeros = [c * generator.choice([q, u / q**2]) for c in generator.choices(sixth, k=9)]
        d = sympy.prod(z - zero for zero in zeros)
        joined = sympy.prod(sum(terms) ** n for terms, n in as_denominator(d).factors)
        assert complex((joined / d).subs({z: 3, q: 2, u: 5})) == pytest.approx(1)


def test_other_products_are_no_denominators(shell):
    shell.run_line_magic("load_ext", "qchar_sym")
    for value in (u - q, (z - 1) * (z - 2), (z - q) / (z + q), z - z**2 * q, 2 * z * (z - q)):
        assert shell.display_formatter.format(value)[0]["text/plain"] == str(value)


def test_products_and_tables_have_broken_lines():
    first, last = r"\left(z - q^{2}\right) \left(z - q^{8}\right)", r"\left(z - q^{12}\right)"
    table = {(1, 1): denominator("G2", 1, 1), (1, 2): sympy.S.One}
    assert latex(table[1, 1], terms_per_line=2).splitlines()[1:-1] == [
        rf"& {first} \\",
        rf"&{{}} \times {last}",
    ]
    assert latex(table, terms_per_line=2).splitlines()[1:-1] == [
        rf"d_{{1,1}}(z) &= {first} \\",
        rf"&\quad \times {last} \\",
        "d_{1,2}(z) &= 1",
    ]
    assert latex(table).splitlines()[1] == rf"d_{{1,1}}(z) &= {first} {last} \\"
    assert r"\mapsto" in latex({(1, 1): z - q, (1, 2): q + 1})


def article(values):
    formulas = (rf"\[ {latex(value, terms_per_line=count)} \]" for value, count in values)
    start = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    return "\n\n".join([start, *formulas, r"\end{document}"])


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_every_result_compiles_and_fits_the_page(tmp_path):
    V = C3.simple_module(COUNTEREXAMPLE)
    more = [
        C3.q_character("2_0"),
        V.certificate(),
        V.decompose(),
        C3.factor(C3.q_character("1_0 1_1")),
        denominator("E8", 4, 4),
        {(i, j): denominator("D4^(3)", i, j) for i, j in [(1, 1), (1, 2), (2, 2)]},
    ]
    (tmp_path / "all.tex").write_text(
        article([*((value, 3) for value in more), *((value, 1) for value in results().values())])
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "all.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert r"Overfull \hbox" not in (tmp_path / "all.log").read_text(errors="replace")


def test_an_integer_that_python_refuses_to_print():
    big = 10**5000
    V, W = A2.fundamental_module(1, big * q), A2.simple_module(Y(1, big * q) * Y(2, big * q**4))
    values = [V, V * V, V + V, A2.standard_module(V.highest_monomial), V.graph(), W.certificate()]
    values += [W.certificate().seed, A2.t_system(1, 1, big * q), A2.diagram((2, 1), a=big * q)]
    V = A2.fundamental_module(1)
    values += [V.representation(big), V.r_matrix(V, big), R := V.r_matrix(V, z, big), R.blocks()]
    for value in values:
        for write in (repr, latex, plain_text):
            assert write(value)
    assert repr(V.representation(big)).endswith(f"at q = 1{'0' * 5000}>")
