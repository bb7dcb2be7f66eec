"""Multisegments and Plücker coordinates as people write them, and Zelevinsky's involution."""

import json
import random
import warnings
from fractions import Fraction

import numpy
import pytest
import sympy

from qchar_sym import ParameterWarning, QCharError, QuantumAffineAlgebra, Y, q, shift

A1, A2, A3, A12 = map(QuantumAffineAlgebra, ["A1", "A2", "A3", "A12"])
HALF = Fraction(1, 2)


@pytest.mark.parametrize(
    ("written", "highest"),
    [
        ("[4,5]+[2,4]+[3,3]+[1,2]", "2_8 3_5 1_5 2_2"),
        ("[1,2],[2,3,4],[3],[4,5]", "2_8 3_5 1_5 2_2"),
        ("{[1,2], [2,3,4], [3], [4,5]}", "2_8 3_5 1_5 2_2"),
        ([[1, 2], [2, 3, 4], [3], range(4, 6)], "2_8 3_5 1_5 2_2"),
        ("2[1,2]+[3,3]", "2_2^2 1_5"),
        (r"$2\cdot[1,2] + \left[3\right]$.", "2_2^2 1_5"),
        ("(2*[1,2]+[3,3])", "2_2^2 1_5"),
        ("[1,2][3,3] [1,2]", "2_2^2 1_5"),
        ("[(1, 2), (3,),],", "2_2 1_5"),
        ("[1,2]", "2_2"),
        ("[]", "1"),
        ("[-1/2,1/2]+[1/2,3/2]", "2_-1 2_1"),
        ("[\u2212\u00bd, \u00bd] + [0.5, 1.5]", "2_-1 2_1"),
        (r"[-\frac{1}{2},\frac12]+[\tfrac{1}{2},\frac{3}{2}]", "2_-1 2_1"),
        ([(-HALF, HALF), (sympy.S.Half, 1.5)], "2_-1 2_1"),
        (numpy.array([[-0.5, 0.5], [0.5, 1.5]]), "2_-1 2_1"),
    ],
)
def test_spellings_of_multisegments(written, highest):
    V = A3.from_multisegment(written)
    assert V == A3.simple_module(highest) == A3.from_multisegment(V.multisegment())


@pytest.mark.parametrize(
    "written",
    [
        *(
            "<2 3 6 7>",
            "<2,3,6,7>",
            "<2367>",
            "\u27e82 3 6 7\u27e9",
            r"$\langle 2\,3\,6\,7\rangle$",
        ),
        *("ab[2,3,6,7]", "[2, 3, 6, 7]", "{2,3,6,7}", [2, 3, 6, 7], numpy.array([2, 3, 6, 7])),
    ],
)
def test_spellings_of_a_plucker_coordinate(written):
    V = A3.from_grassmannian_tableau(written)
    assert (V.grassmannian_tableau(), V.dimension()) == ([[2], [3], [6], [7]], 20)


@pytest.mark.parametrize(
    ("read", "written", "cause"),
    [
        (A3.from_multisegment, "[1,2]+", "is no segment"),
        (A3.from_multisegment, "[1,2]-[3,4]", "is no segment"),
        (A3.from_multisegment, "[1,2]\u00b2[3,4]", "is no segment"),
        (A3.from_multisegment, r"[0,\frac{20}{20}]", "is no segment"),
        (A3.from_multisegment, "[1,2,4]", "all of its points"),
        (A3.from_multisegment, "[3,2,1]", "increasing order"),
        (A3.from_multisegment, "[1/2,1]", r"b - a is an integer, unlike \[1/2, 1\]"),
        (A3.from_multisegment, "[1/3,4/3]", "half-integers"),
        (A3.from_multisegment, "[1,,2]", "half-integers"),
        (A3.from_multisegment, "[1 2]", "half-integers"),
        (A3.from_multisegment, "[\u00bd,1\u00bd]", "one fraction"),
        (A3.from_multisegment, [(True, 2)], "half-integers"),
        (A3.from_multisegment, [1, 2], "list of segments"),
        (A3.from_multisegment, "999999999999[1,2]", "limit"),
        (A3.from_multisegment, "__import__('os')", "is no segment"),
        (A3.from_grassmannian_tableau, "<2 3 6>", "has 4 entries"),
        (A3.from_grassmannian_tableau, "<23610>", "has 4 entries"),
        (A3.from_grassmannian_tableau, "<3 2 6 7>", "strictly increase"),
        (A3.from_grassmannian_tableau, "<1 2 3 5><2 3 6 7>", "tensor product or one tableau"),
        (A3.simple_module, "[4,5]+[2,4]", "from_multisegment"),
        (A3.simple_module, "<2 3 6 7>", "from_grassmannian_tableau"),
        (A3.simple_module, "ab[2,3,6,7]", "from_grassmannian_tableau"),
    ],
)
def test_what_could_be_misread_is_refused(read, written, cause):
    with pytest.raises(QCharError, match=cause):
        read(written)


@pytest.mark.parametrize(
    ("written", "segments", "warning"),
    [
        ("[1,2]+[2,3]    (3)", [], None),
        ("[1,2]+[2,3],\t(3)", [], None),
        ("[1,2]+[2,3].  (2.5a)", [], None),
        (r"$[1,2]+[2,3] \qquad (3)$", [], None),
        ("(1)  [1,2]+[2,3]", [], None),
        ("(1)   {[1,2], [2,3]}   (A.2)", [], None),
        ("(1,2)+(2,3)    (3)", [], None),
        ("[1,2]+[2,3] (3)", [], "dropped as the number of an equation"),
        ("(1) [1,2]+[2,3]", [], "dropped as the number of an equation"),
        ("[1,2]+[2,3](3)", [(3, 3)], "read as a segment"),
        ("[1,2], [2,3], (3)", [(3, 3)], "read as a segment"),
        ("(1,2)  (2,3)  (3)", [(3, 3)], "read as a segment"),
        ("[1,2]+[2,3] +  (3)", [(3, 3)], None),
        ("(1)+[1,2]+[2,3]", [(1, 1)], None),
        ("(1) (1,2) (2,3) (3)", [(1, 1), (3, 3)], None),
        ("(1,2),(2,3),(3)", [(3, 3)], None),
        ("([1,2],[2,3],(3))", [(3, 3)], None),
        ("[1,2]+[2,3)", [], r"'\[2,3\)' do not match.*both of these ends"),
        (r"\left(1,2\right]+[2,3]", [], "do not match"),
    ],
)
def test_what_stands_beside_a_multisegment(written, segments, warning):
    with (
        pytest.warns(ParameterWarning, match=warning)
        if warning
        else warnings.catch_warnings(action="error")
    ):
        V = A3.from_multisegment(written)
    assert V.multisegment() == sorted([(1, 2), (2, 3), *segments])


def test_a_survey_corrects_a_line_whose_number_was_taken_for_a_segment(survey):
    line = "[1,2]+[2,3]    (3)"
    old = {"line": 1, "input": line, "type": "A3", "notation": "multisegment"}
    survey.path.write_text(json.dumps(old | {"highest": "1_5 2_2 2_4", "dimension": 60}) + "\n")
    with pytest.warns(UserWarning, match="dimension was 60 and is now 20"):
        survey([line], A3, notation="multisegment", fields="dimension")


@pytest.mark.parametrize(("written", "rank"), [("[0,1]+[2,2]", 2), ("[0,1]+[2]+[3]+[4]", 4)])
def test_a_segment_of_full_length_is_not_dropped_in_silence(written, rank):
    with pytest.warns(ParameterWarning, match=f"length 2 .* is dropped.*the type A{rank} or"):
        V = A1.from_multisegment(written)
    assert (0, 1) not in V.multisegment()
    with warnings.catch_warnings(action="error"):
        dual = QuantumAffineAlgebra(f"A{rank}").from_multisegment(written).zelevinsky_dual()
    assert dual.multisegment() == [(0, 0), (1, rank)]


@pytest.mark.parametrize("name", ["in.txt", "in.csv"])
def test_a_survey_takes_these_spellings(survey, name):
    lines = "[1,2],[2,3,4],[3],[4,5]\n[-1/2,1/2],[1/2,3/2]\n2[1,2]+[3,3]\n"
    found = survey(lines, A3, name, notation="multisegment", fields="real")
    assert [record["highest"] for record in found] == ["1_5 2_2 2_8 3_5", "2_-1 2_1", "1_5 2_2^2"]
    survey.path.unlink()
    lines = "ab[2,3,6,7]\n<2,3,6,7>\n<2,3,6,7>\n<2 3 6 7>\n"
    found = survey(lines, A3, name, notation="tableau", fields="dimension")
    assert [record["dimension"] for record in found] == [20] * 4


def drawn(generator, segments):
    starts = [generator.randint(0, 3) for _ in range(segments)]
    return A12.from_multisegment([(a, a + generator.randint(0, 2)) for a in starts])


def test_the_dual_of_the_example_and_of_a_segment():
    V = A3.from_multisegment("[1,3]+[2,4]")
    assert V.zelevinsky_dual() == A3.from_multisegment("[1,2]+[2,3]+[3,4]") != V.dual()
    assert A3.simple_module("3_0").zelevinsky_dual() == A3.kr_module(1, 3, q**-2)
    assert A3.simple_module("1").zelevinsky_dual() == A3.simple_module("1")


@pytest.mark.slow
def test_the_dual_is_an_involution():
    generator, a = random.Random(0), sympy.Symbol("a")
    for _ in range(200):
        V, W = drawn(generator, 7), drawn(generator, 2)
        assert V.zelevinsky_dual().zelevinsky_dual() == V
        # On other lines, it acts apart.
        for c in (q, a):
            whole = A12.simple_module(V.highest_monomial * shift(W, c).highest_monomial)
            parts = V.zelevinsky_dual() * shift(W.zelevinsky_dual(), c)
            assert whole.zelevinsky_dual().highest_monomial == parts.highest_monomial


def test_the_dual_commutes_with_composition_factors_and_heads():
    generator, lengths = random.Random(1), set()
    for _ in range(25):
        P = drawn(generator, 2) * drawn(generator, 2)
        factors = P.composition_factors()
        images = {
            A12.simple_module(m).zelevinsky_dual().highest_monomial: n for m, n in factors.items()
        }
        assert P.zelevinsky_dual().composition_factors() == images
        assert (P + 1).zelevinsky_dual() == P.zelevinsky_dual() + 1
        assert P.zelevinsky_dual().head() == P.head().zelevinsky_dual()
        lengths.add(len(factors))
    assert max(lengths) > 2


def test_the_dual_of_a_standard_module_is_a_product_of_kr_modules():
    dual = A2.standard_module("2_0 1_5").zelevinsky_dual()
    assert dual == A2.simple_module(Y(1, q**5)) * A2.kr_module(1, 2, 1 / q)


@pytest.mark.parametrize(
    ("V", "cause"),
    [
        (A1.simple_module("1_0 1_2"), "needs the rank 2"),  # the segment would stand for 1
        (A2.kr_module(1, 5) + A2.kr_module(1, 3), "in the type A5 or higher"),
        (QuantumAffineAlgebra("C2").simple_module("1_0"), "type A"),
        (QuantumAffineAlgebra("A2^(2)").simple_module("1_0"), "type"),
    ],
)
def test_the_dual_says_what_it_needs(V, cause):
    with pytest.raises(QCharError, match=cause):
        V.zelevinsky_dual()
