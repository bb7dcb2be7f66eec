"""Attempts to break the conjecture that the graded model commutes with mutation.

This is all the evidence for it: single mutations in the seeds of wild modules and on random
quivers, the Kazhdan-Lusztig algorithm on the modules of wild.json, and cutting on larger ones.
"""

import random
from fractions import Fraction
from itertools import combinations
from math import prod

import pytest

from qchar_sym import QCharError, QuantumAffineAlgebra
from qchar_sym.engine.cluster.mutation import mutate_g, mutate_matrix, sides
from qchar_sym.engine.construction.graded import GradedModel
from qchar_sym.engine.construction.row_reduction import dimensions
from qchar_sym.engine.construction.spaces import LowerSet, Packing
from qchar_sym.engine.monomial import power
from qchar_sym.engine.smallest import polynomials, values
from qchar_sym.engine.smallest.seed import smallest_seed
from tests.helpers.seeded import seeded_monomials
from tests.helpers.seeds import compare_the_values, on_integers
from tests.helpers.support import WILD, conjectural

pytestmark = [conjectural, pytest.mark.usefixtures("unproved")]

ENGINE = QuantumAffineAlgebra("A1")._ring.engine
HIGHEST_POWER = 7


def model(columns, g, steps):
    """The spaces of the model by their states, or None if they are too many to be sure of."""
    packing = Packing()
    bound = LowerSet(packing, [packing.packed(dict.fromkeys(columns, HIGHEST_POWER))])
    inner = {k: {j: b for j, b in column.items() if j in columns} for k, column in columns.items()}
    graded = GradedModel(inner.get, {k: n for k, n in g.items() if k in columns})
    built = ENGINE.effort.attempt(steps, lambda: dimensions(ENGINE, graded, packing, bound)) or {}
    spaces = {packing.counts(state): n for state, n in built.items()}
    return spaces if spaces and not any(HIGHEST_POWER in v for v in spaces) else None


def monomial(z, powers):
    return prod(z[j] ** n for j, n in powers.items())


def value(z, columns, g, spaces):
    y = [monomial(z, column) for column in columns.values()]
    return monomial(z, g) * sum(n * prod(map(pow, y, v)) for v, n in spaces.items())


def commuting_mutations(columns, g, generator, steps):
    """Mutate at each vertex, compare z^g F(y) at random numbers, and count the comparisons."""
    if (spaces := model(columns, g, steps)) is None or len(spaces) < 3:
        return 0
    vertices = {*columns, *g}.union(*columns.values())
    z, count = {j: Fraction(generator.randint(2, 10**6)) for j in sorted(vertices)}, 0
    expected = value(z, columns, g, spaces)
    for k, column in columns.items():
        new_columns, new_g = dict(columns), dict(g)
        mutate_g(new_g, k, column)
        mutate_matrix(new_columns, k)
        if new_spaces := model(new_columns, new_g, steps):
            new_z = z | {k: sum(monomial(z, side) for side in sides(column)) / z[k]}
            assert value(new_z, new_columns, new_g, new_spaces) == expected
            count += 1
    return count


def seed_of(name, highest, exponent=1):
    framed = QuantumAffineAlgebra(name).simple_module(highest)._framed
    return framed.ring, smallest_seed(framed.ring, power(framed.character.top, exponent))


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", WILD)
def test_it_commutes_in_the_seeds_of_wild_modules(name):
    generator = random.Random(0)
    ring, seed = seed_of(name, WILD[name][0])
    compared = 0
    for _ in range(3):
        compared += commuting_mutations(seed.columns, seed.modules[0].g, generator, 30_000)
        seed = seed.after(ring.engine, [generator.choice(list(seed.columns))])
    assert compared >= 5


@pytest.mark.slow
@pytest.mark.parametrize("name", ["A4", "B3", "C3", "D5", "E6", "F4", "G2"])
def test_it_commutes_where_no_cut_is_possible(name):
    _, seed = seed_of(name, WILD[name][0], exponent=2)
    assert min(seed.modules[0].f.values()) > 1
    assert commuting_mutations(seed.columns, seed.modules[0].g, random.Random(0), 2 * 10**6)


@pytest.mark.parametrize("count", [30, pytest.param(1500, marks=pytest.mark.slow)])
def test_it_commutes_on_random_quivers(count):
    """These need not come from any quantum affine algebra."""
    generator, compared = random.Random(count), 0
    for _ in range(count):
        size = generator.randint(2, 6)
        columns = {k: {size + k: 1} for k in range(size)}
        for j, k in combinations(range(size), 2):
            if b := generator.choice([0, 0, 0, 0, 1, 1, 1, 2, 3]) * generator.choice([1, -1]):
                columns[k][j], columns[j][k] = b, -b
        g = {k: n for k in range(size) if (n := generator.choice([-2, -1, -1, 0, 0, 1, 1, 2]))}
        compared += commuting_mutations(columns, g, generator, 8_000)
    assert compared > count // 2


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", ["A2", "A3", "A4", "B2", "B3", "C3", "D4", "D5", "E6", "G2"])
def test_it_gives_the_truncated_character(name):
    ring, top = on_integers(name, WILD[name][0])
    assert "wild-component" in compare_the_values(ring, top, may_conjecture=True)


@pytest.mark.slow
@pytest.mark.parametrize("name", WILD)
def test_wild_modules_against_the_kazhdan_lusztig_algorithm(name, monkeypatch):
    assert sum(len(set(modules)) for modules in WILD.values()) >= 500
    monkeypatch.setattr(values, "LARGEST_MODEL", 100)
    for V in map(QuantumAffineAlgebra(name).simple_module, WILD[name]):
        assert V.dimension("cluster") == V.dimension("kazhdan-lusztig")
        assert "wild-component" in {g.key for g in V.justify("dimension", "cluster").grounds}


@pytest.mark.slow
def test_large_wild_modules_against_cutting(monkeypatch):
    """These are far too large for characters."""
    monkeypatch.setattr(values, "LARGEST_MODEL", 100)
    sizes = []
    for highest in seeded_monomials("A8", 16, 20, 100):
        ring, seed = seed_of("A8", highest)
        if 8 <= (size := sum(seed.modules[0].f.values())) <= 25:
            by_model, by_cuts = (values.Evaluation(ring, allowed) for allowed in (True, False))
            assert values.dimension(by_model, seed) == values.dimension(by_cuts, seed)
            sizes.append(size)
    assert len(sizes) >= 15
    assert max(sizes) > 20


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda spaces: spaces | {max(spaces): 2}, "one term y"),
        (lambda spaces: spaces | {max(spaces) + 1: 1}, "one term y"),
        (lambda spaces: spaces | {sorted(spaces)[3]: 5}, "has a remainder"),
    ],
)
def test_a_wrong_polynomial_gives_no_answer(monkeypatch, spoil, fault):
    monkeypatch.setattr(polynomials, "dimensions", lambda *given: spoil(dimensions(*given)))
    with pytest.raises(QCharError, match=f"{fault}.*counterexample to this project's conjecture"):
        QuantumAffineAlgebra("E6").simple_module("1_6 4_6 4_12").dimension("cluster")
