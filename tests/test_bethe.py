"""The Bethe ansatz: against its definition, the reference values, and the matrices."""

import json
import math
import re
from functools import partial

import numpy
import pytest
import sympy
from sympy.parsing.sympy_parser import parse_expr

from qchar_sym import (
    ConjectureWarning,
    ParameterWarning,
    QCharError,
    QuantumAffineAlgebra,
    TooLargeError,
    latex,
    shift,
)
from tests.helpers.chains import (
    U_VALUE,
    Q,
    chain_of,
    distance,
    phi,
    shifted_sites,
    solutions,
    twist_of,
    weight_of,
)
from tests.helpers.support import COUNTEREXAMPLE, DATA, IMAGINARY_G2, q, warns_of_conjecture

pytestmark = pytest.mark.filterwarnings("ignore:the value at these Bethe roots")

L, a, t, u, v, w = sympy.symbols("L a t u v w")
SPIN = QuantumAffineAlgebra("A1").fundamental_module(1)
CASES = json.loads((DATA / "chains.json").read_text())["bethe"]
FAMILIES = ["A3", "B3", "C3", "D4", "E6", "E8", "F4", "G2"]
FAMILIES += ["A2^(2)", "A4^(2)", "A5^(2)", "D4^(2)", "E6^(2)", "D4^(3)"]


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['type']}|{case['auxiliary']}")
def test_the_reference_states(case):
    U, point = QuantumAffineAlgebra(case["type"]), complex(*case["u"])
    sites = map(shift, map(U.simple_module, case["sites"]), map(sympy.Rational, case["shifts"]))
    chain = chain_of(list(sites), q=case["q"], twist=[complex(*x) for x in case["twist"]])
    roots = {int(i): [complex(*x) for x in own] for i, own in case["roots"].items()}
    V, expected = U.simple_module(case["auxiliary"]), complex(*case["eigenvalue"])
    assert max(abs(complex(e.lhs - e.rhs)) for e in chain.bethe_equations(roots)) < 1e-9
    assert abs(complex(chain.eigenvalue(V, point, roots)) - expected) < 1e-9
    assert distance(chain.transfer_matrix(V, point, format="numpy"), expected) < 1e-9
    if "energy" in case:
        assert abs(complex(chain.energy(roots)) - complex(*case["energy"])) < 1e-9
        assert distance(chain.hamiltonian(format="numpy"), complex(*case["energy"])) < 1e-9


def test_the_textbook_equations_of_xxz():
    """With q = exp(eta) and w = exp(2 x), they are those in sinh, as Faddeev writes them."""
    equation = SPIN.spin_chain(L, twist=(t,)).bethe_equations({1: [v, w]})[0]
    assert equation == sympy.Eq(((q * v - 1) / (v - q)) ** L, t * (q**2 * v - w) / (v - q**2 * w))
    eta, x, y, sinh = 0.3, 0.2 + 0.1j, 0.7j, numpy.sinh
    at = {q: math.exp(eta), v: numpy.exp(2 * x), w: numpy.exp(2 * y), L: 5, t: 1}
    left, right = (complex(side.subs(at)) for side in equation.args)
    assert left == pytest.approx((sinh(x + eta / 2) / sinh(x - eta / 2)) ** 5)
    assert right == pytest.approx(sinh(x - y + eta) / sinh(x - y - eta))


@pytest.mark.quick_cases(6)
@pytest.mark.parametrize("name", FAMILIES)
def test_the_equations_against_the_monomials_a(name):
    U = QuantumAffineAlgebra(name)
    P = U.kr_module(1, 2) * shift(U.fundamental_module(U.rank), a)
    roots = {i: sympy.symbols(f"w{i}_:2", positive=True) for i in range(1, U.rank + 1)}
    twist, listed = sympy.symbols(f"t1:{U.rank + 1}"), [(i, x) for i in roots for x in roots[i]]
    symbols = [q, a, *twist, *(x for _, x in listed)]
    at = {x: sympy.Float(1.1 + 0.17 * n, 30) for n, x in enumerate(symbols)}
    equations = P.spin_chain(3, twist=twist).bethe_equations(roots)
    for (i, x), equation in zip(listed, equations, strict=True):
        M = P.highest_monomial**3 / math.prod(U.A(j, y) for j, y in listed if y != x)
        ratio = equation.lhs / equation.rhs * twist[i - 1] / phi(U, i, M, x)
        assert complex(ratio.xreplace(at)) == pytest.approx(1, abs=1e-12)


SMALL = [
    ("A1", "1_0*1_0 1_2*1_0", "1_0 1_2", (2,)),
    ("A2", "1_0*2_0*1_0", "2_0", (1, 1)),
    ("A2^(2)", "1_0*1_0", "1_0", (2,)),
    ("D3^(2)", "1_0*2_0", "2_0", (1, 1)),
    ("C2", "1_0*2_0", "1_0", (1, 1)),
    ("D4^(3)", "1_0*1_0", "1_0", (1, 1)),
    ("G2", "1_0*1_0", "1_0", (2, 1)),
    ("A3^(2)", "1_0*2_0", "2_0", (1, 1)),
    ("A4^(2)", "1_0*1_0", "1_0", (1, 2)),
    ("B3", "1_0*3_0", "3_0", (1, 1, 1)),
    ("A1", "1_0^2*1_0 1_4", "1_0^2 1_2", (2,)),
    ("A2", "1_0^2 2_3*1_0", "1_0 2_3", (1, 1)),
]


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(("name", "text", "auxiliary", "counts"), SMALL)
def test_the_solutions_give_the_whole_spectrum(name, text, auxiliary, counts):
    U, sites = shifted_sites(name, text)
    chain, V = chain_of(sites, q=2.1, twist=twist_of(U)), U.simple_module(auxiliary)
    T = chain.transfer_matrix(V, U_VALUE, weight_of(chain, sites, counts), "numpy")
    found = [complex(chain.eigenvalue(V, U_VALUE, x)) for x in solutions(chain, counts)]
    assert len(T) > 1
    assert numpy.sort(found) == pytest.approx(numpy.sort(numpy.linalg.eigvals(T)), abs=1e-8)


RINGS = [
    ("A1", "1_0 1_2", 3, (2,)),
    ("C2", "2_0", 2, (1, 1)),
    ("D3^(2)", "1_0", 3, (1, 1)),
    ("A2^(2)", "1_0", 3, (2,)),
    ("A1", "1_0^2", 2, (1,)),
    ("A1", "1_0 1_4", 2, (1,)),
    ("A2", "1_0 2_3", 2, (1, 1)),
    ("A3", "2_0", 3, (1, 2, 1)),
    ("B3", "3_0", 2, (1, 1, 1)),
    ("C3", "1_0", 2, (1, 1, 1)),
    ("D4", "1_0", 2, (1, 1, 1, 1)),
    ("E6", "1_0", 2, (1, 1, 1, 1, 1, 1)),
    ("E7", "7_0", 2, (1, 1, 1, 1, 1, 1, 1)),
    ("F4", "4_0", 2, (1, 1, 1, 1)),
    ("G2", "2_0", 2, (1, 1)),
    ("A4^(2)", "2_0", 2, (1, 2)),
    ("A5^(2)", "1_0", 2, (1, 1, 1)),
    ("D4^(2)", "3_0", 2, (1, 1, 1)),
    ("E6^(2)", "1_0", 2, (1, 1, 1, 1)),
    ("D4^(3)", "1_0", 3, (2, 1)),
]


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize(("name", "site", "length", "counts"), RINGS)
def test_a_solution_gives_one_eigenvector_of_both_matrices(name, site, length, counts):
    U = QuantumAffineAlgebra(name)
    V = U.simple_module(site)
    chain = V.spin_chain(length, q=Q, twist=twist_of(U))
    weight = weight_of(chain, [V], counts)
    T, H = (
        chain.transfer_matrix(V, U_VALUE, weight, "numpy"),
        chain.hamiltonian(weight, format="numpy"),
    )
    found = solutions(chain, counts)[:3]
    assert len(found) >= 2
    for roots in found:
        value, energy = chain.eigenvalue(V, U_VALUE, roots), chain.energy(roots)
        assert distance(T, value) < 1e-8
        assert distance(T + 0.37 * H, value + 0.37 * energy) < 1e-8


@pytest.mark.parametrize(
    ("name", "site"), [("G2", "2_0"), ("A3^(2)", "1_0 2_6"), ("A2", "1_0^2 2_3")]
)
def test_the_energy_is_the_logarithmic_derivative_of_the_whole_eigenvalue(name, site):
    V, roots = QuantumAffineAlgebra(name).simple_module(site), {1: [5, 7], 2: [11]}
    chain, step = V.spin_chain(2, q=2, twist=(3, 13)), sympy.Rational(1, 10**20)
    before, after = (chain.eigenvalue(V, 1 + x, roots) for x in (-step, step))
    slope = (after - before) / (after + before) / step
    assert complex(chain.energy(roots)) == pytest.approx(complex(-1.5 * slope), abs=1e-12)


@pytest.mark.parametrize(("subalgebra", "right", "wrong"), [("C", 2, 1), ("B", 4, 2)])
def test_a_root_of_a2_twisted_takes_half_a_root_of_c1(subalgebra, right, wrong):
    U = QuantumAffineAlgebra("A2^(2)", subalgebra=subalgebra)
    V = U.fundamental_module(1)
    chain, found = V.spin_chain(3, q=Q, twist=twist_of(U)), 0
    assert U.root_system.simple_roots == ((2,),)
    for roots in solutions(chain, (1,), starts=100):
        value, found = chain.eigenvalue(V, U_VALUE, roots), found + 1
        assert distance(chain.transfer_matrix(V, U_VALUE, (right,), "numpy"), value) < 1e-9
        assert distance(chain.transfer_matrix(V, U_VALUE, (wrong,), "numpy"), value) > 1e-3
    assert found == len(chain.states((right,))) == 3


def test_a_spin_wave_is_exact():
    chain, root = SPIN.spin_chain(4), {1: [-1]}
    (equation,) = chain.bethe_equations(root)
    wave, T = sympy.Matrix([1, 1, 1, 1]), chain.transfer_matrix(SPIN, u, (2,))
    assert sympy.simplify(equation.lhs) == equation.rhs == 1
    assert (
        (T * wave - chain.eigenvalue(SPIN, u, root) * wave).applyfunc(sympy.cancel).is_zero_matrix
    )
    defect = chain.hamiltonian((2,)) * wave - chain.energy(root) * wave
    assert defect.applyfunc(sympy.cancel).is_zero_matrix


def test_a_symbolic_length_and_values_agree_with_substitution():
    V, roots = QuantumAffineAlgebra("C2").kr_module(1, 2), {1: [v], 2: [w]}
    generic = V.spin_chain(L, twist=(t, a)).eigenvalue(V, u, roots)
    at = {L: 3, q: sympy.I + 1, t: q**2, a: 2, u: sympy.sqrt(3), v: 5 * q, w: 7}
    expected = complex(generic.xreplace(at).xreplace(at))
    for value in (at[q], 1 + 1j):
        chain = V.spin_chain(3, q=value, twist=(q**2, 2))
        assert complex(chain.eigenvalue(V, at[u], {1: [5 * q], 2: [7]})) == pytest.approx(expected)


def test_at_u_equal_to_one_only_the_momentum_is_left():
    assert sympy.cancel(SPIN.spin_chain(4).eigenvalue(SPIN, 1, {1: [w]}) * (w - q)) == q * w - 1


def test_no_matrices_are_needed():
    huge = QuantumAffineAlgebra("E8").simple_module("4_0 4_6").spin_chain(L)
    (equation,) = huge.bethe_equations({4: [w]})
    assert equation.lhs == ((q * w - 1) * (w - q**5) * q / ((w - q) * (w - q**7))) ** L
    V = QuantumAffineAlgebra("C3").simple_module(COUNTEREXAMPLE)
    with pytest.warns(ParameterWarning, match="no state"):
        V.spin_chain(1).eigenvalue(V.algebra.fundamental_module(1), u, {1: [1.5, 2.5, 3.5, 4.5]})
    trivial = V.algebra.simple_module("1").spin_chain(2)
    assert trivial.eigenvalue(V, u, {}) == 896


def test_the_roots_may_come_as_solvers_return_them():
    chain, roots = SPIN.spin_chain(4, q=1.5), [0.5 + 1j, 2.0]
    for given in (numpy.array(roots), sympy.Matrix(roots), iter(roots), tuple(roots)):
        assert chain.energy({1: given}) == chain.energy({1: roots})
    assert chain.energy({}) == chain.energy({1: []}) == 0
    assert chain.bethe_equations({}) == []


def test_the_answer_is_in_the_users_q():
    own = sympy.Symbol("q", positive=True)
    assert SPIN.spin_chain(4).energy({1: [own**2]}).free_symbols == {own}
    assert SPIN.spin_chain(4, q=own).energy({1: [w]}).free_symbols == {own, w}
    with sympy.evaluate(False):
        found = SPIN.spin_chain(4).eigenvalue(SPIN, u, {1: [w]})
    assert found == SPIN.spin_chain(4).eigenvalue(SPIN, u, {1: [w]})


@pytest.mark.parametrize("roots", [[w, w], [0.3 + 1j, 0.3 + 1.00000001j], [2, 2.0]])
def test_equal_roots_are_warned_of(roots):
    with pytest.warns(ParameterWarning, match="belong to no state"):
        SPIN.spin_chain(4).energy({1: roots})


def test_a_conjectural_character_is_warned_of():
    U = QuantumAffineAlgebra("D4^(3)")
    with pytest.warns(ConjectureWarning):
        U.fundamental_module(1).spin_chain(2).eigenvalue(U.simple_module("2_0 2_12"), u, {})


@pytest.mark.parametrize(
    ("options", "call", "message"),
    [
        ({}, lambda c: c.bethe_equations({2: [w]}), "A1 has no node 2"),
        ({}, lambda c: c.energy({0: [w]}), "A1 has no node 0"),
        ({}, lambda c: c.bethe_equations([w]), "a dictionary with a list"),
        ({}, lambda c: c.bethe_equations({1: w}), "a dictionary with a list"),
        ({}, lambda c: c.energy({1: [sympy.oo]}), r"roots\[1\]\[0\] must be"),
        ({}, lambda c: c.energy({1: [q]}), "the energy has a pole"),
        ({"q": 1.1}, lambda c: c.bethe_equations({1: [1, 1.21]}), "equation number 2 has a pole"),
        ({}, lambda c: c.eigenvalue(SPIN, q**-2, {}), r"has a pole at u = q\*\*\(-2\)"),
        ({"q": 1.1}, lambda c: c.eigenvalue(SPIN, 1 / 1.21, {}), "has a pole at"),
        ({}, lambda c: c.eigenvalue(SPIN, u, {1: [q * u]}), "has a pole at"),
        ({}, lambda c: c.eigenvalue(shift(SPIN, a / q), 1, {1: [a]}), "has a pole at"),
        ({}, lambda c: c.eigenvalue(SPIN, 0, {}), "u must have an inverse"),
        ({}, lambda c: c.eigenvalue(u, SPIN, {}), "takes an auxiliary module first"),
        ({"q": 1}, lambda c: c.energy({1: [w]}), "take the limit"),
        ({"q": -1.0}, lambda c: c.bethe_equations({1: [w]}), "take the limit"),
    ],
)
def test_refusals(options, call, message):
    with pytest.raises(QCharError, match=message):
        call(SPIN.spin_chain(4, **options))


def test_only_a_ring_of_equal_real_sites_has_energies():
    imaginary = QuantumAffineAlgebra("D4").simple_module("2_0 2_4").spin_chain(2)
    unequal, single = (SPIN * shift(SPIN, a)).spin_chain(), SPIN.spin_chain()
    for chain, message in [(imaginary, "not real"), (unequal, "equal"), (single, "two sites")]:
        for call in (chain.hamiltonian, lambda chain=chain: chain.energy({})):
            with pytest.raises(QCharError, match=message):
                call()


def test_a_large_character_is_refused():
    V = QuantumAffineAlgebra("E8").fundamental_module(4)
    with pytest.raises(TooLargeError, match="max_terms"):
        V.spin_chain(L).eigenvalue(V, u, {})


def test_the_formulas_are_typeset_in_fractions():
    w1, w2, w3 = sympy.symbols("w1:4")
    equations = SPIN.spin_chain(L, twist=(t,)).bethe_equations({1: [w1, w2, w3]})
    left, first = r"\left(\frac{q w_{1} - 1}{w_{1} - q}\right)^{L}", r"\frac{q^{2} w_{1} - w_{2}}"
    assert latex(equations).startswith(rf"\begin{{aligned}} {left} &= t \, {first}")
    assert latex(equations[0]).startswith(rf"{left} = t \, {first}")
    assert latex(equations, terms_per_line=2).count(r"&\quad \times \frac") == 3
    assert "w1" in latex(1 / (w1 - sympy.Symbol("w_1")))


@pytest.mark.parametrize("name", ["A1", "G2", "A2^(2)", "D3^(2)"])
def test_the_typeset_formulas_read_back(name):
    U = QuantumAffineAlgebra(name)
    V, roots = U.fundamental_module(1), {U.rank: [a], 1: [v, w]}
    chain = V.spin_chain(3, twist=(sympy.Rational(-2, 3),) * U.rank)
    formulas = [chain.eigenvalue(V, u, roots), chain.energy(roots), 2 / (1 - u) ** 2 - 1 / (a + w)]
    at = dict(zip([q, u, v, w, a], map(sympy.Integer, [2, 3, 5, 7, 11]), strict=True))
    for formula in [*formulas, *(side for e in chain.bethe_equations(roots) for side in e.args)]:
        text = re.sub(r"\^\{(\d+)\}", r"**(\1)", re.sub(r"\\left|\\right|\\,", "", latex(formula)))
        text = text.replace(r"\frac{", "((").replace("}{", ")/(").replace("}", "))")
        assert parse_expr(text, transformations="all").xreplace(at) == formula.xreplace(at)


def test_singular_roots_have_an_eigenvalue_and_no_equations():
    V, half = QuantumAffineAlgebra("A1").fundamental_module(1), sympy.Rational(1, 2)
    chain, roots = V.spin_chain(4, q=2), {1: [2, half]}
    assert chain.eigenvalue(V, 3, roots) in chain.transfer_matrix(V, 3, weight=(0,)).eigenvals()
    with pytest.raises(QCharError, match="has a pole"):
        chain.bethe_equations(roots)


@pytest.mark.parametrize(
    ("name", "status"),
    [("A1", "theorem"), ("A3", "theorem"), ("C2", "conjecture"), ("A2^(2)", "conjecture")],
)
def test_the_ansatz_is_a_theorem_in_type_a(name, status):
    V, (u, w) = QuantumAffineAlgebra(name).fundamental_module(1), sympy.symbols("u w")
    chain = V.spin_chain(3, q=2)
    assert chain.justify("bethe_equations").status == status
    assert (
        chain.justify("eigenvalue", V, u, {}).status == chain.justify("eigenvalue").status == status
    )
    assert chain.justify("energy").status == min(status, "deduction")
    for question in ("states", "hamiltonian", "transfer_matrix"):
        assert chain.justify(question).status == "theorem"
    for value in (partial(chain.eigenvalue, V, u), chain.energy):
        assert warns_of_conjecture(partial(value, {1: [3]})) == (status == "conjecture")
        assert not warns_of_conjecture(partial(value, {1: [w]}))
        assert not warns_of_conjecture(partial(value, {}))
    assert not warns_of_conjecture(partial(chain.bethe_equations, {1: [3]}))


@pytest.mark.usefixtures("unproved")
def test_a_chain_has_the_grounds_of_its_modules():
    L = QuantumAffineAlgebra("G2").simple_module
    chain = L("1_0").spin_chain(2)
    found = chain.justify("eigenvalue", L(IMAGINARY_G2))
    assert {ground.key for ground in found.grounds} == {"bethe-ansatz", "kazhdan-lusztig-fg"}
    assert L(IMAGINARY_G2).spin_chain(2).justify("states").status == "conjecture"
    with pytest.raises(QCharError, match="is not simple"):
        chain.justify("transfer_matrix", L("1_0") * L("1_2"))
    with pytest.raises(QCharError, match="need equal sites"):
        (L("1_0") * L("2_0")).spin_chain().justify("energy")
