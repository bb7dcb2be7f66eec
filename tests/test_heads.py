"""Denominators, heads and socles by mutation, against the reference data and against R-matrices."""

import json
import warnings
from collections import Counter
from functools import reduce
from itertools import pairwise, permutations, product
from operator import mul
from tempfile import TemporaryDirectory

import pytest
import sympy

from qchar_sym import (
    ConjectureWarning,
    QCharError,
    QuantumAffineAlgebra,
    TooLargeError,
    Y,
    load,
    q,
    save,
    shift,
)
from qchar_sym.engine.cluster import heads, proofs
from qchar_sym.engine.intertwiners.r_matrix import Poles
from qchar_sym.engine.monomial import at_origin, interact, kr_monomial, lowest_position, shifted
from qchar_sym.engine.routes import head_by_maps
from qchar_sym.engine.routes import heads as heads_of_products
from qchar_sym.engine.routes.building import generators_of
from qchar_sym.engine.routes.poles import pole
from qchar_sym.engine.routes.table import COMPOSITION_FACTORS
from qchar_sym.grounds import catalogue
from qchar_sym.matrices.scalars import field_at
from qchar_sym.modules import SimpleModule
from tests.helpers.seeded import seeded_monomials, seeded_twisted
from tests.helpers.support import IMAGINARY_G2, cases, conjectural, tensor, warns_of_conjecture
from tests.helpers.twisted import mono

a, b, z = sympy.symbols("a b z")
# The numbers of factors of the two modules, and the last exponent of q.
FAMILIES = {
    **{"A1": (3, 3, 6), "A2": (2, 2, 7), "A3": (2, 1, 7), "B2": (2, 1, 10), "B3": (1, 1, 12)},
    **{"C3": (1, 1, 9), "D4": (1, 1, 7), "G2": (1, 1, 12), "A2^(2)": (2, 1, 7)},
    **{"A3^(2)": (2, 1, 6), "A4^(2)": (1, 1, 7), "D3^(2)": (1, 2, 6), "D4^(3)": (1, 1, 7)},
}


def of(name, *highest):
    return [QuantumAffineAlgebra(name).simple_module(m) for m in highest]


def keys(justification):
    return [ground.key for ground in justification.grounds]


@pytest.mark.quick_cases(10)
@cases("denominators")
def test_the_reference_denominators(case):
    V, W = of(case["type"], case["left"], case["right"])
    assert V.denominator(W, z) == sympy.Mul(*(z - mono(f"1_{k}").args[0] for k in case["zeros"]))


@pytest.mark.quick_cases(11)
@cases("heads")
def test_the_reference_heads(case):
    V, W, head, socle = of(case["type"], *(case[k] for k in ("left", "right", "head", "socle")))
    assert ((V * W).head(), (V * W).socle()) == (head, socle)
    assert ((W * V).head(), (W * V).socle()) == (socle, head)
    assert (V * W).head().qt_character  # a simple module, with all of its methods


def compare_with_the_r_matrix(V, W):
    """At q = 4, which is far faster. Returns whether the product has a pole."""
    ring = V._framed.ring
    frame, (right,) = V._framed.joint_frame(W._framed, [W._framed.character.top])
    left = V._framed.character.top
    field = field_at(ring.affine, sympy.Integer(4))
    poles = Poles(*generators_of(ring, field, [at_origin(left), at_origin(right)], 1))
    offset = lowest_position(right) - lowest_position(left)
    head = shifted(poles.head(offset), lowest_position(left))
    assert (V * W).head().highest_monomial == frame.monomial(head), (V, W)
    zeros = Counter()
    for factor in sympy.Mul.make_args(V.denominator(W, z)):
        base, order = factor.as_base_exp()
        zeros[z - base] += order * base.has(z)
    for k, turn in product(range(-25, 45), range(ring.affine.order)):
        zero = mono(f"1_{k}@{sympy.Rational(turn, ring.affine.order)}").args[0]
        assert poles.order(k + offset, turn) == zeros.pop(zero, 0), (V, W, zero)
    assert not +zeros
    return poles.order(offset) > 0


def seeded_pairs(name, count):
    first, second, last = FAMILIES[name]
    sides = (seeded_twisted(name, n, last, count, seed) for seed, n in enumerate((first, second)))
    pairs = zip(*sides, strict=True)
    # The cube root of unity makes larger pairs slow; two are listed below.
    return [(V, W) for V, W in pairs if name != "D4^(3)" or V.dimension() * W.dimension() < 100]


@pytest.mark.slow
@conjectural
@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("count", [2, pytest.param(14, marks=pytest.mark.slow)])
def test_mutation_against_the_r_matrix(name, count):
    with_poles = sum(
        compare_with_the_r_matrix(V, W) + compare_with_the_r_matrix(W, V)
        for V, W in seeded_pairs(name, count)
    )
    assert with_poles or count == 2


@pytest.mark.quick_cases(1)
@conjectural
@pytest.mark.parametrize(
    ("name", "left", "right"),
    [
        ("F4", "4_0", "4_8"),
        ("E6", "1_0", "6_12"),
        ("E6^(2)", "1_0", "1_{-q^6}"),
        ("D4^(3)", "1_0", mono("1_4@1/3")),
        ("C3", "2_1 1_4 2_7", "1_10"),
        *(
            pytest.param(*pair, marks=pytest.mark.slow)
            for pair in [
                ("E7", "7_0", "7_10"),
                ("E8", "8_0", "8_12"),
                ("F4", "1_0", "4_14"),
                ("E6^(2)", "4_0", "1_9"),
                ("D4^(3)", mono("1_0 1_4@1/3"), mono("1_6@1/3")),
                ("D4^(3)", "1_0", "2_15"),
                ("D4", "2_0 2_4", "1_7"),
                ("D4", "3_1", "2_0 2_4"),
                ("C3", "1_2", "2_1 1_4 2_7"),
            ]
        ),
    ],
)
def test_exceptional_and_imaginary_pairs_against_the_r_matrix(name, left, right):
    assert compare_with_the_r_matrix(*of(name, left, right))


@pytest.mark.slow
def test_the_two_poles_add_up_to_the_invariant_d():
    for name in ("A3", "B3", "C3", "D4", "F4"):
        drawn = of(name, *seeded_monomials(name, 2, 12, 6))
        for V, W in pairwise(drawn):
            both = (V.denominator(W, z) * W.denominator(V, z)).as_powers_dict()
            assert both.get(z - 1, 0) == V.d_invariant(W)


def test_unrelated_parameters_enter_as_their_ratio():
    V, W = of("A1", Y(1, a) * Y(1, -q), Y(1, b * q**5))
    assert V.denominator(W, z) == (z - a / (b * q**3)) * (z + 1 / (b * q**2))
    V, W = of("A2^(2)", Y(1, a), Y(1, b))
    assert V.denominator(W, z) == (z - a * q**2 / b) * (z + a * q**3 / b)
    assert (V * W).head() == V.algebra.simple_module(Y(1, a) * Y(1, b))


def test_the_denominator_of_d4_with_a_twist_of_order_three():
    (V,) = of("D4^(3)", "1_0")
    expected = (z - q**2) * (z - q**6) * (z**2 + q**4 * z + q**8)
    assert sympy.expand_complex((V.denominator(V, z) - expected).subs({q: 2, z: 3})).expand() == 0


def ends_by_maps(P):
    """The whole head and the whole socle, from the matrices at q = 4."""
    rho, head, socle = P.representation(4), {}, {}
    for m in P.composition_factors("character"):
        simple = P.algebra.simple_module(m).representation(4)
        head[m], socle[m] = len(rho.homomorphisms(simple)), len(simple.homomorphisms(rho))
    return {"head": +Counter(head), "socle": +Counter(socle)}


def compare_with_the_maps(P):
    """Returns how the head was found, and whether it is simple."""
    ends = ends_by_maps(P)
    for name, expected in ends.items():
        found = getattr(P, name)()
        assert found.composition_factors() == expected, (name, P)
        assert isinstance(found, SimpleModule) == (expected.total() == 1)
    routes = {"homomorphisms", "normal-sequence"}.intersection(keys(P.justify("head")))
    return min(routes, default="other"), ends["head"].total() == 1


# The type, the modules, and the number of factors. Every product of these is tried, in every order.
SWEEPS = [
    ("A1", ["1_0", "1_2", "1_4"], 3),
    ("A1", ["1_0", "1_2", "1_4"], 4),
    ("A1", ["1_2", "1_4", "1_0 1_2", "1_2 1_4", "1_2^2", "1_0 1_6"], 3),
    ("A2", ["1_0", "1_2", "2_1", "2_3", "1_4"], 3),
    ("A2", ["1_0", "1_2", "2_3"], 4),
    ("A2", ["1_2", "2_3", "1_0 2_3"], 3),
    ("A3", ["1_0", "2_3", "3_4"], 3),
    ("B2", ["2_0", "2_2", "1_5", "2_6"], 3),
    ("C2", ["1_0", "1_2", "2_5", "2_1"], 3),
    ("C3", ["1_0", "1_2"], 3),
    ("D4", ["1_0", "3_4"], 3),
    ("G2", ["1_0", "1_8"], 3),
    ("A2^(2)", ["1_0", "1_2", "1_{-q}", "1_{-q^3}"], 3),
    ("A3^(2)", ["1_0", "1_2", "1_{-q^4}"], 3),
    ("A4^(2)", ["1_0", "1_{-q^5}"], 3),
    ("D3^(2)", ["2_0", "2_2", "2_{-q^4}"], 3),
]


@pytest.mark.quick_cases(1)
@conjectural
@pytest.mark.parametrize(("name", "modules", "length"), SWEEPS)
def test_every_small_product_against_its_whole_head_and_socle(name, modules, length):
    factors = of(name, *modules)
    outcomes = {compare_with_the_maps(reduce(mul, P)) for P in product(factors, repeat=length)}
    assert {("normal-sequence", True), ("homomorphisms", False)} <= outcomes


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("A1", ["1_0", "1_2"], ["Y_{1,a}", "Y_{1,aq^2}"]),
        ("A1", ["1_0", "1_2", "1_2"], ["1_1", "1_3"]),
        ("A1", ["1_0", "1_2", "1_2"], ["1_6", "1_8", "1_6"]),
        ("A2", ["1_0", "2_3"], ["1_1", "1_3"]),
        ("B2", ["2_0", "2_2"], ["2_1", "2_7"]),
        ("A2^(2)", ["1_0", "1_{-q^3}"], ["1_1", "1_3"]),
    ],
)
def test_parts_that_share_no_variable_against_the_whole_head_and_socle(name, first, second):
    """In every order, but for a sample where there are more than sixty."""
    orders = sorted(set(permutations(first + second)))
    deduced = 0
    for order in orders[:: 1 + len(orders) // 61]:
        P = reduce(mul, of(name, *order))
        compare_with_the_maps(P)
        deduced += "heads-apart" in keys(P.justify("head"))
    assert deduced > len(orders[:60]) / 3


@pytest.mark.slow
@conjectural
@pytest.mark.parametrize("text", ["1_0*1_2*1_4", "1_0*1_0*1_6"])
def test_three_factors_with_a_twist_of_order_three(text):
    compare_with_the_maps(tensor("D4^(3)", text))


@pytest.mark.parametrize(
    ("text", "head"),
    [
        ("1_2*1_0*1_2", {"1_0 1_2^2": 1, "1_2": 1}),
        ("1_0*1_2*1_0*1_2", {"1_0 1_2": 1, "1": 1}),
        ("1_2*1_0*1_4*1_2", {"1": 1}),
        ("1_2*1_0*1_2*1_2", {"1_0 1_2^3": 1, "1_2^2": 1}),
        ("1_2*1_0*1_2*Y_{1,a}", {"1_0 1_2^2 Y_{1,a}": 1, "1_2 Y_{1,a}": 1}),
    ],
)
def test_heads_that_no_rule_gives(text, head):
    P = tensor("A1", text)
    assert P.head() + 0 == sum(n * of("A1", m)[0] for m, n in head.items())
    is_in_parts = "Y_{1,a}" in text
    assert P.justify("head").status == ("deduction" if is_in_parts else "theorem")
    assert "homomorphisms" in keys(P.justify("head"))


@pytest.mark.slow
def test_a_summand_can_occur_twice():
    P = tensor("A1", "1_0*1_2") ** 3
    compare_with_the_maps(P)
    assert max(P.head().composition_factors().values()) == 2


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "text", "head"),
    [
        ("C3", "1_3*1_1*1_5*1_3", {"2_2 2_4": 1}),
        ("D4", "1_2*1_0*1_2*1_2", {"1_0 1_2^3": 1, "1_2^2 2_1": 1}),
    ],
)
def test_a_larger_head_comes_from_a_rational_q(name, text, head):
    P, mirrored = tensor(name, text), tensor(name, "*".join(text.split("*")[::-1]))
    expected = {mono(m): n for m, n in head.items()}
    assert P.dimension() > 1_000
    assert P.head().composition_factors() == mirrored.socle().composition_factors() == expected
    assert P.justify("head").status == "deduction"
    assert keys(P.justify("head"))[0] == "homomorphisms-at-a-value"


@pytest.mark.quick_cases(1)
@conjectural
@pytest.mark.parametrize(("name", "modules", "length"), SWEEPS)
def test_a_rational_q_and_the_brackets_against_the_maps_over_q(name, modules, length):
    """On every small product, also where a rule would answer first."""
    outcomes = Counter()
    for factors in product(of(name, *modules), repeat=length):
        whole = reduce(mul, factors)._framed.character
        if len(heads_of_products.parts_of_head(whole)) > 1:
            continue
        if (generic := head_by_maps.if_small(COMPOSITION_FACTORS, whole)) is None:
            continue
        found = head_by_maps.at_rational_q(COMPOSITION_FACTORS, whole)
        lower = head_by_maps.simple_quotients(whole.ring, whole.factors)
        assert found.value == generic.value, factors
        assert lower
        assert lower.keys() <= generic.value.keys(), factors
        is_simple = sum(generic.value.values()) == 1
        is_sure = is_simple or len(lower) == sum(generic.value.values())
        assert (catalogue.GENERIC_VALUE not in found.grounds) == is_sure, factors
        outcomes[is_simple, is_sure] += 1
    assert outcomes[True, True]
    assert outcomes[False, True]


def test_a_summand_that_only_the_rational_q_shows_is_a_conjecture(monkeypatch):
    """No brackets can show that a summand occurs twice."""
    expected = (tensor("A1", "1_0*1_2") ** 3).head()
    monkeypatch.setattr(head_by_maps, "_MOST_OVER_Q", 0)
    P = tensor("A1", "1_0*1_2") ** 3
    assert P.justify("head").status == "conjecture"
    with pytest.warns(ConjectureWarning, match="a rational q gives the same maps"):
        head = P.head()
    assert head.justification.status == "conjecture"
    assert head._framed.character.multiples == expected._framed.character.multiples
    with TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        save(f"{folder}/head", P.algebra, head)
        with pytest.warns(ConjectureWarning, match="a conjecture of this project$"):
            load(f"{folder}/head")


@pytest.mark.parametrize(("name", "text"), [("E8", "8_2*8_0*8_2"), ("A1", "1_2*1_0*" * 5 + "1_2")])
def test_a_large_product_that_is_no_normal_sequence_is_refused(name, text):
    for end in (tensor(name, text).head, tensor(name, text).socle):
        with pytest.raises(QCharError, match=r"not known.*normal sequence.*homomorphisms"):
            end()


@pytest.mark.parametrize(
    ("name", "text", "head", "grounds"),
    [
        ("A2", "1_0 2_3", "1_0 2_3", ["definition"]),
        ("A2", "1*1", "1", ["definition"]),
        ("E8", "4_12*4_6*1_6*8_0", "4_12 4_6 1_6 8_0", ["cyclic"]),
        ("D4", "2_4 2_8*2_0 2_4", "2_0 2_4^2 2_8", ["cyclic"]),
        ("A1", "1_0*1_101*1_2", "1_101", ["head-by-mutation", "heads-apart"]),
        ("A1", "1_0*1_101*1_200", "1_0 1_101 1_200", ["apart"]),
        ("A1", "1_102*1_100*1_2*1_0", "1_0 1_2 1_100 1_102", ["cyclic"]),
        ("A1", "1_2*1_0*1_102*1_100", "1_0 1_2 1_100 1_102", ["heads-apart", "cyclic"]),
        ("G2", f"{IMAGINARY_G2}*1_22", "1_0 1_2 1_8", ["head-by-mutation"]),
        ("A2^(2)", "1_0*1_{-q^3}", "1", ["head-by-mutation", "folding-poles", "folding-kr"]),
    ],
)
def test_the_grounds_of_a_head(name, text, head, grounds):
    P = tensor(name, text)
    assert P.head() == of(name, head)[0]
    assert keys(P.justify("head")) == grounds


def test_the_grounds_of_a_denominator():
    V, W = of("A2", "1_0", "1_0 2_3")
    assert V.justify("denominator", V, z).status == "theorem"
    assert keys(V.justify("denominator", W))[0] == "pole-by-mutation"
    assert keys(V.justify("r_matrix", W, z)) == ["r-matrix"]
    V, W = of("D4^(3)", "1_0", "2_0 2_12")
    assert warns_of_conjecture(lambda: V.denominator(W, z))


def test_two_imaginary_modules():
    V, W = of("D4", "2_0 2_4", "2_2 2_6")
    for call in ((V * W).head, (V * V).socle):
        with pytest.raises(QCharError, match="two imaginary modules need not be simple"):
            call()
    with pytest.raises(TooLargeError, match=r"reaches neither.*blocks\(\)"):
        V.denominator(W, z)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "left", "right"),
    [("A2", "1_0 2_3", "1_2 2_5"), ("A1", "1_0^2 1_2", "1_2^2"), ("A2^(2)", "1_0^2", "1_2^2")],
)
def test_the_r_matrix_answers_where_the_search_finds_nothing(name, left, right, monkeypatch):
    def answers():
        V, W = of(name, left, right)
        found = V.denominator(W, z), (V * W).head(), (V * W).socle()
        return found, keys(V.justify("denominator", W)) + keys((V * W).justify("head"))

    expected, _ = answers()
    monkeypatch.setattr(proofs, "search", lambda *_: None)
    found, grounds = answers()
    assert found == expected
    assert {"r-matrix", "leading-term"} <= set(grounds)
    assert not any("mutation" in key for key in grounds)


def test_a_standard_module_has_no_order():
    with pytest.raises(QCharError, match="write the product"):
        QuantumAffineAlgebra("A1").standard_module("1_0 1_2").head()


def test_a_shift_moves_the_head():
    P = tensor("B2", "1_2 1_8*2_7")
    assert shift(P, a * q).head() == shift(P.head(), a * q)


@pytest.mark.slow
def test_the_command(qchar):
    out = qchar("A2", "1_0", "1_2", "--head", "--socle", "--denominator").out
    assert "\nhead: L(2_1)\nsocle: L(1_0 1_2)\nzeros of the denominator:\n  1 x 1\n" in out
    assert "justification: deduction: in a seed" in out
    found = json.loads(qchar("F4", "4_0", "4_0", "--denominator", "--head", "--json").out)
    assert found["denominator"] == {"q**2": 1, "q**8": 1, "q**12": 1, "q**18": 1}
    assert found["head"] == "4_0^2"
    assert "\nhead: L(2_5 5_5 7_5)\n" in qchar("E8", "4_0", "4_10", "--head").out
    assert "zeros of the denominator: none" in qchar("A1", "1", "1_0", "--denominator").out


def test_the_command_lists_the_summands_of_a_head(qchar):
    arguments = "A1", "1_2", "1_0", "1_2", "--head"
    assert "\nhead:\n  1 x L(1_0 1_2^2)\n  1 x L(1_2)\n" in qchar(*arguments).out
    assert json.loads(qchar(*arguments, "--json").out)["head"] == {"1_0 1_2^2": 1, "1_2": 1}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["1_0", "--denominator"], "is for two modules"),
        (["1_0 1_2", "--standard", "--head"], "keeps no order"),
        (["1_0", "1_2", "--socle", "--latex"], "leave out --socle"),
    ],
)
def test_the_command_ignores_no_option(qchar, arguments, message):
    assert message in qchar("A1", *arguments, status=2).err


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("name", ["A2", "B2", "G2", "B3", "C3", "D4", "F4"])
def test_the_poles_of_kr_modules_are_those_along_the_mutations(name):
    ring, orders = QuantumAffineAlgebra(name)._ring, set()
    strings = [kr_monomial(ring.cartan, i, n, 0) for i in range(ring.cartan.rank) for n in (1, 4)]
    for left, right in product(strings, repeat=2):
        for k in [*range(-12, 24), 5, 6]:  # at last, the window narrows again
            if interact(ring.cartan, left, moved := shifted(right, k)):
                orders.add(order := pole(ring, left, moved).value)
                assert order == heads.head_and_pole(ring, left, moved)[1]
    assert orders >= {0, 1}


def test_the_denominator_of_long_kr_modules():
    """Two strings of one length interact unless they are equal or have a gap between them."""
    V = QuantumAffineAlgebra("A1").kr_module(1, 100)
    assert V.denominator(V, z) == sympy.prod(z - q ** (2 * k) for k in range(1, 101))
