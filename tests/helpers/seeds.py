"""Modules in their seeds, and the comparison of their values there with their characters."""

import random
from math import prod

from flint import fmpz

from qchar_sym import QuantumAffineAlgebra
from qchar_sym.engine.cluster.exchange import Values
from qchar_sym.engine.cluster.first_f_vector import first_degrees
from qchar_sym.engine.cluster.window import Window
from qchar_sym.engine.monomial import a_exponents
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import table
from qchar_sym.engine.smallest.seed import SmallSeed, smallest_seed
from qchar_sym.engine.smallest.values import Evaluation, dimension


def on_integers(name, *texts):
    U = QuantumAffineAlgebra(name)
    return U._ring, *(U.simple_module(text)._framed.character.top for text in texts)


def first_seed(ring, top, window=None):
    """With the columns of all mutable vertices, so that any of them can be mutated."""
    window = window or Window.around(ring.cartan, top)
    columns = {k: window.column(k) for k in window.vertices() if window.is_mutable(k)}
    return SmallSeed(window, [], columns, [first_degrees(window, top, ring.engine.effort)])


def mutations_of(seed):
    return tuple(k for k, _ in seed.path)


class WithCoefficients(SmallSeed):
    """Its columns have entries at further frozen vertices, which stand for no module."""

    def read(self, powers):
        return super().read({v: n for v, n in powers.items() if self.window.holds(v)})

    def after(self, engine, mutations):
        return WithCoefficients(*super().after(engine, mutations))


def compare_the_values(ring, top, seed=None, *, may_conjecture=False):
    """The dimension and the truncated character, from a seed that is by default a smallest one.

    With principal coefficients, the value is F in the first seed, here at random integers. Returns
    the keys of the grounds.
    """
    seed = seed or smallest_seed(ring, top)
    start, character = first_seed(ring, top, seed.window), Character(ring, [top])
    evaluation, mutations = Evaluation(ring, may_conjecture), mutations_of(seed)
    found = dimension(evaluation, start.after(ring.engine, mutations))
    assert found == table.DIMENSION.answer(character, "kazhdan-lusztig").value
    generator, r, expected = random.Random(0), ring.cartan.symmetrizer, 0
    y = {k: fmpz(generator.randint(2, 1000)) for k in start.columns}
    for term, n in character.terms([seed.window.last] * ring.cartan.rank):
        counts = a_exponents(ring.cartan, top, term).items()
        expected += n * prod(y[i, k + r[i]] ** count for (i, k), count in counts)
    columns = {k: column | {(-1, k): 1} for k, column in start.columns.items()}
    extended = WithCoefficients(*start._replace(columns=columns)).after(ring.engine, mutations)
    values = Values(ring.engine, lambda vertex: y[vertex[1]] if vertex[0] < 0 else fmpz(1))
    values.mutate(extended.path)
    assert evaluation.value(extended, values) == expected
    return {ground.key for ground in evaluation.grounds}
