"""Random input that is the same in every run, for tests and benchmarks."""

import random

from qchar_sym import QuantumAffineAlgebra
from qchar_sym.root_system.spelling import cartan_data


def seeded_monomials(name, factors, last, count, seed=0):
    """Highest monomials on one sublattice, with exponents of q from 0 to `last`."""
    generator, parity = random.Random(seed), cartan_data(name).parity
    variables = [f"{i + 1}_{k}" for i, p in enumerate(parity) for k in range(p, last + 1, 2)]
    return [" ".join(generator.choices(variables, k=factors)) for _ in range(count)]


def seeded_tableaux(rows, letters, columns, count):
    """Grassmannian tableaux, each merged from random columns."""
    generator = random.Random(0)
    for _ in range(count):
        drawn = [sorted(generator.sample(range(1, letters + 1), rows)) for _ in range(columns)]
        yield [sorted(row) for row in zip(*drawn, strict=True)]


def seeded_twisted(name, factors, last, count, seed=0):
    """Simple modules of a twisted type, folded from those of its parent."""
    U = QuantumAffineAlgebra(name)
    drawn = seeded_monomials(U.parent.cartan_type, factors, last, count, seed)
    return [U.fold(U.parent.simple_module(m)) for m in drawn]
