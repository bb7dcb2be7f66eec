"""Finite modules down to a depth, and their normalised characters."""

import json
import pickle

import pytest
import sympy

from qchar_sym import (
    A,
    ConjectureWarning,
    QCharError,
    QuantumAffineAlgebra,
    TooLargeError,
    Y,
    latex,
    load,
    save,
    shift,
)
from qchar_sym.cli import main
from qchar_sym.engine.ring.kazhdan_lusztig import KazhdanLusztig
from tests.helpers.seeded import seeded_monomials
from tests.helpers.series import SERIES, by_depth, counts_in, digest
from tests.helpers.support import COUNTEREXAMPLE, ENGINES, conjectural, q, tensor

a = sympy.Symbol("a")
A1, A2, C3 = map(QuantumAffineAlgebra, ["A1", "A2", "C3"])


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("case", SERIES["depths"], ids=lambda case: case["type"])
def test_the_reference_values_need_no_kazhdan_lusztig(case, engine, monkeypatch):
    monkeypatch.setattr(KazhdanLusztig, "simple", None)
    V = QuantumAffineAlgebra(case["type"], engine=engine).simple_module(case["highest"])
    terms = counts_in(V.normalized_q_character(case["depth"]))
    assert (by_depth(terms), digest(terms)) == (case["dimensions"], case["digest"])
    assert V.justify("q_character", depth=case["depth"]).status == "theorem"


def assert_every_depth_is_part_of_the_whole(V):
    """The depth of a monomial is read from its weight."""
    whole, roots = V.q_character(), V.algebra._ring.cartan
    heights = {
        Y: roots.heights[orbit[0]]
        for Y, orbit in zip(V.algebra.gens(), V.algebra._ring.affine.orbits, strict=True)
    }

    def height(term):
        return sum(heights[x.func] * e for x, e in term.as_powers_dict().items() if x.args)

    top = height(V.highest_monomial)
    depths = {term: (top - height(term)) // 2 for term in whole.args}
    for depth in {0, 1, 2, 4, top // 2, top - 1, top, top + 3}:
        expected = sympy.Add(*(term for term, own in depths.items() if own <= depth))
        assert V.q_character(depth=depth) == expected
        assert V.algebra.monomial(V.highest_monomial * V.normalized_q_character(depth)) == expected


@conjectural
@pytest.mark.quick_cases(6)
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("A2", "1_0^2 2_3"),
        ("A1", "1_0^2 1_2 1_4^2*1_2"),
        ("C2", "1_{aq} 2_{q^0}*1_3"),
        ("A2^(2)", "1_{q^0}^2 1_{-q^3}"),
        ("A3^(2)", "1_0 2_6"),
        ("G2", "1_0 1_8"),
        ("C3", COUNTEREXAMPLE),
        ("D4^(3)", "1_0 1_4"),
        ("D4", "2_0 2_4"),
        *((name, m) for name in ("A3", "B2") for m in seeded_monomials(name, 3, 8, 6, 1)),
    ],
)
def test_every_depth_is_part_of_the_whole(name, text):
    assert_every_depth_is_part_of_the_whole(tensor(name, text))


@pytest.mark.parametrize("method", ["construction", "kazhdan-lusztig", "cluster", "traceback"])
def test_every_method_gives_the_same_top(method):
    V = A2.simple_module("1_0^2 2_3")
    assert A2.q_character(V, method, depth=3) == V.q_character(depth=3) != V.q_character()
    assert set(V.q_character(method, depth=1, truncate=3).args) == set(
        V.q_character(truncate=3).args
    ) & set(V.q_character(depth=1).args)


def test_a_small_depth_is_a_theorem_where_the_whole_is_a_conjecture():
    V = QuantumAffineAlgebra("D4^(3)").simple_module("2_0 2_12")
    assert V.justify("normalized_q_character", 3).status == "theorem"
    assert by_depth(counts_in(V.normalized_q_character(1))) == [1, 2]
    with pytest.warns(ConjectureWarning):
        V.normalized_q_character()


def test_many_strings_on_one_node_are_not_multiplied_out():
    V = A1.simple_module([(1, 4 * k) for k in range(40)])
    assert by_depth(counts_in(V.normalized_q_character(2))) == [1, 40, 780]
    V = QuantumAffineAlgebra("E8").simple_module([(4, 4 * k) for k in range(40)])
    assert len(V.q_character(depth=1).args) == 41


@pytest.mark.parametrize("name", ["C2", "A2^(2)", "D3^(2)", "D4^(3)"])
def test_whatever_reads_a_character_reads_the_normalised_form(name, tmp_path):
    U = QuantumAffineAlgebra(name)
    V = U.kr_module(1, 1, a**6) * U.fundamental_module(1, a**6 * q**6)
    series = V.normalized_q_character()
    given = V.highest_monomial * series
    assert U.dimension(given) == U.dimension(series) == V.dimension()
    assert U.decompose(given) == U.decompose(series) == V.decompose()
    assert U.character(given) == V.character()
    assert U.dominant_monomials(given) == V.dominant_monomials()
    assert U.composition_factors(given) == V.composition_factors()
    assert U.is_q_character(given)
    assert U.factor(given) == U.factor(V)
    assert U.shift(given, q) == U.shift(V, q).q_character()
    assert U.monomial(latex(given)) == V.q_character()
    save(tmp_path / "x.qchar", U, given)
    assert load(tmp_path / "x.qchar")[1] == V.q_character()


def test_the_normalised_form_is_plain_sympy():
    series = A2.fundamental_module(1).normalized_q_character()
    assert series == 1 + 1 / A(1, q) + 1 / (A(1, q) * A(2, q**2))
    assert sympy.sympify(str(series)) == pickle.loads(pickle.dumps(series)) == series
    assert shift(series, a) == A2.fundamental_module(1, a).normalized_q_character()
    assert A2.simple_module("1").normalized_q_character() == 1
    twisted = QuantumAffineAlgebra("A2^(2)")
    assert twisted.fold(Y(1, 1) * series) == twisted.q_character("1_0")


def test_it_is_typeset_in_the_order_of_depth():
    text = latex(C3.simple_module(COUNTEREXAMPLE).normalized_q_character(6))
    depths = [term.count("A^{-1}") + 2 * term.count("A^{-2}") for term in text.split(" + ")]
    assert depths == sorted(depths)
    assert depths[0] == 0
    assert latex(Y(1, 1) * (1 + 1 / A(1, q))) == r"Y_{1,q^{0}} \left(1 + A^{-1}_{1,q}\right)"


def test_a_cut_series_is_only_a_sum(shell):
    """This one equals the normalised character of a shorter string."""
    cut = A1.kr_module(1, 5).normalized_q_character(2)
    whole = A1.kr_module(1, 2, q**6).normalized_q_character(2)
    assert cut == whole
    shell.run_line_magic("load_ext", "qchar_sym")
    for series in (cut, whole, pickle.loads(pickle.dumps(cut)), shift(shift(cut, q), 1 / q)):
        shown, _ = shell.display_formatter.format(series)
        assert shown["text/plain"] == "1 + A_1(q^9)^-1 + A_1(q^7)^-1 A_1(q^9)^-1"
        assert A1.dimension(series) == 3
    with pytest.raises(QCharError, match="not Weyl invariant"):
        A2.dimension(A2.kr_module(1, 2).normalized_q_character(2))


def test_refusals():
    V = A2.simple_module("1_0 2_3")
    for depth, message in [(-1, "at least 0"), (1.5, "an integer"), (10**9, "above the limit")]:
        with pytest.raises(QCharError, match=message):
            V.normalized_q_character(depth)
    huge = QuantumAffineAlgebra("E8").simple_module("4_0 4_4")
    for depth in (None, 100):
        with pytest.raises(TooLargeError, match="max_terms=500"):
            huge.normalized_q_character(depth, max_terms=500)
    with pytest.raises(TooLargeError, match="budget"):
        QuantumAffineAlgebra("E8", memory_limit=10**7).q_character("4_0", depth=100)


def test_the_command(capsys):
    assert main(["E8", "4_0 4_6", "--depth", "1"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert (lines[1], lines[-4:-2]) == (
        "depth: 1; there are deeper terms",
        ["terms:", "  + 4_0 4_6"],
    )
    for depth, is_whole, count in (("1", False, 2), ("2", True, 3)):
        assert main(["A2", "1_0", "--depth", depth, "--terms", "--json"]) == 0
        report = json.loads(capsys.readouterr().out)
        assert (report["depth"], report["whole"], len(report["terms"])) == (
            int(depth),
            is_whole,
            count,
        )
    assert main(["A1", "1_0", "--depth", "0", "--latex"]) == 0
    assert capsys.readouterr().out == "Y_{1,q^{0}} + \\cdots % cut at depth 0\n"
    for flags in (["--save", "x"], ["--qt"], ["--real"]):
        assert main(["A1", "1_0", "--depth", "0", *flags]) != 0
        assert f"leave out {flags[0]} or --depth" in capsys.readouterr().err
