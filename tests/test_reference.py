"""Every case of the reference data, which a separate program computed."""

import pytest
import sympy

from qchar_sym import QuantumAffineAlgebra, t
from tests.helpers.support import ENGINES, cases, conjectural, digest, keyed, mono, polynomial

pytestmark = conjectural


@pytest.mark.quick_cases(19)
@pytest.mark.parametrize("engine", ENGINES)
@cases("simple")
def test_simple(case, engine):
    U = QuantumAffineAlgebra(case["type"], engine=engine)
    V = U.simple_module(case["highest"])
    decomposition = {tuple(map(int, w.split())): n for w, n in case["decomposition"].items()}
    assert V.dimension() == case["dimension"]
    assert V.decompose() == decomposition
    assert V.number_of_monomials() == case["terms"]
    assert V.dominant_monomials() == keyed(case["dominant"])
    assert V.is_special() == (len(case["dominant"]) == 1)
    assert V.is_thin() == (case["terms"] == case["dimension"])
    chi = V.q_character()
    assert digest(chi) == case["digest"]
    if "character" in case:
        assert chi == sympy.Add(*(n * m for m, n in keyed(case["character"]).items()))
        assert dict(V.terms()) == keyed(case["character"])
        assert all(V.coefficient(m) == n for m, n in case["character"].items())
    if case["terms"] < 1000 and engine == "python":
        assert U.decompose(chi) == decomposition
        assert U.dominant_monomials(chi) == keyed(case["dominant"])
        assert U.composition_factors(chi) == {mono(case["highest"]): 1}


@pytest.mark.quick_cases(17)
@cases("simple")
def test_plain_frenkel_mukhin(case):
    run = QuantumAffineAlgebra(case["type"]).frenkel_mukhin(case["highest"])
    if case["plain_fm"] == "completes":
        assert run.completed
        assert digest(run.polynomial) == case["digest"]
    else:
        expected = [(mono(text), node) for text, node in case["plain_fm"]["fails_at"]]
        assert [(failure.monomial, failure.node) for failure in run.failures] == expected


@pytest.mark.quick_cases(10)
@pytest.mark.parametrize("engine", ENGINES)
@cases("qt")
def test_qt(case, engine):
    U = QuantumAffineAlgebra(case["type"], engine=engine)
    expected = {m: polynomial(p) for m, p in keyed(case["kazhdan_lusztig"]).items()}
    assert U.kazhdan_lusztig(case["highest"]) == expected
    V = U.simple_module(case["highest"])
    if "coefficients_other_than_1" in case:
        special = keyed(case["coefficients_other_than_1"])
        terms = (m * polynomial(special.get(m, {0: 1})) for m, _ in V.terms())
        assert V.qt_character() == sympy.expand(sympy.Add(*terms))
    assert V.qt_character().xreplace({t: 1}) == V.q_character()


@pytest.mark.quick_cases(10)
@pytest.mark.parametrize("engine", ENGINES)
@cases("products")
def test_products(case, engine):
    U = QuantumAffineAlgebra(case["type"], engine=engine)
    V, W = U.simple_module(case["left"]), U.simple_module(case["right"])
    expected = keyed(case["factors"])
    assert (V * W).composition_factors() == expected == (W * V).composition_factors()
    assert (V * W).is_simple() == (len(expected) == 1)
    if V == W:
        assert V.is_real() == (len(expected) == 1)


@pytest.mark.quick_cases(6)
@cases("diagrams")
def test_diagrams(case):
    diagram = QuantumAffineAlgebra(case["type"]).diagram(case["outer"], case["inner"])
    assert sum(1 for _ in diagram.tableaux()) == case["tableaux"]
    assert digest(diagram.jacobi_trudi()) == case["digest"] == digest(diagram.tableaux_sum())


@pytest.mark.slow
@pytest.mark.skipif("compiled" not in ENGINES, reason="minutes in Python")
@pytest.mark.parametrize(
    ("name", "node", "dimension", "monomials"),
    [  # The dimensions are from Chul-hee Lee's Q-system tables.
        ("E7", 4, 640_871, 365_750),
        ("E8", 2, 185_877, 147_250),
        ("E8", 6, 3_658_621, 2_450_240),
        ("E8", 3, 11_315_621, 6_696_000),
        ("E8", 5, 328_909_133, 146_325_270),
    ],
)
def test_largest_fundamental_modules(name, node, dimension, monomials):
    V = QuantumAffineAlgebra(name).fundamental_module(node)
    assert V.dimension() == dimension
    assert V.number_of_monomials() == monomials
