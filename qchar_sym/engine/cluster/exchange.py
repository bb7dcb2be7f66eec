"""Dimensions, restrictions and characters of reachable modules, from the exchange relations.

The relation z_k z_k' = prod z_j^[b_j] + prod z_j^[-b_j] holds in the Grothendieck ring, and so
under any ring homomorphism. Given the values of the KR modules of the first seed, each mutation
gives the value of the new variable by one exact division, and the module is a monomial in the last
seed. Three homomorphisms are used:

- the dimension, with the first values from the Q-system;
- the restriction to U_q(g), as a polynomial in the fundamental modules, likewise;
- the truncated character, whose first values are single monomials. This is the algorithm of
  Hernandez and Leclerc (arXiv:1303.0744).

>>> from qchar_sym.engine.cluster.proofs import prove
>>> ring = QuantumAffineAlgebra("C3")._ring
>>> dimension(ring, prove(ring, ((0, 4, 1), (1, 1, 1), (2, -2, 1))))
896
"""

from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpz, fmpz_mpoly_ctx

from qchar_sym.engine.cluster.mutation import Mutation, Variables, sides, walk
from qchar_sym.engine.cluster.proofs import Proof
from qchar_sym.engine.cluster.window import Exponents, Vertex, Window
from qchar_sym.engine.monomial import Terms, a_exponents, is_dominant, lowering, multiply
from qchar_sym.engine.passes import Engine
from qchar_sym.engine.polynomials import ExactArithmetic, terms_of
from qchar_sym.engine.restriction.q_system import kr_dimension, kr_polynomial, sparse
from qchar_sym.engine.ring import Ring
from qchar_sym.errors import InternalError
from qchar_sym.resources.progress import Progress

_Product = Callable[[Exponents], Any]
_OfKR = Callable[[Ring, int, int], Any]  # by node and length
_Sides = Callable[[Vertex, Exponents, _Product], tuple[Any, Any]]  # the two terms of a relation


def _plain_sides(_: Vertex, column: Exponents, product: _Product) -> tuple[Any, Any]:
    positive, negative = sides(column)
    return product(positive), product(negative)


class Values(dict[Vertex, Any]):
    """The value of each variable of a seed: an integer or a polynomial of FLINT's."""

    def __init__(self, engine: Engine, first: Callable[[Vertex], Any]) -> None:
        self.arithmetic = ExactArithmetic(engine)
        self._engine, self._first = engine, first

    def __missing__(self, vertex: Vertex) -> Any:
        value = self[vertex] = self._first(vertex)
        return value

    def branch(self) -> "Values":
        return Values(self._engine, self.__getitem__)

    def product(self, powers: Exponents) -> Any:
        return self.arithmetic.product(self[v] for v, n in powers.items() for _ in range(n))

    def mutate(self, path: Sequence[Mutation], exchange: _Sides = _plain_sides) -> None:
        with Progress("exchange relations", " mutations", len(path), self._engine.progress) as bar:
            for done, (vertex, column) in enumerate(path):
                right_side = self.arithmetic.sum(*exchange(vertex, column, self.product))
                self[vertex] = self.arithmetic.quotient(right_side, self[vertex])
                bar.reach(done)


def along(
    ring: Ring,
    window: Window,
    path: Sequence[Mutation],
    of_kr: _OfKR,
    exchange: _Sides = _plain_sides,
) -> Values:
    """Return the values after some mutations of a first seed, given those of the KR modules."""
    values = Values(ring.engine, lambda vertex: of_kr(ring, vertex[0], window.length(vertex)))
    values.mutate(path, exchange)
    return values


def exact_dimension(ring: Ring, node: int, length: int) -> fmpz:
    return fmpz(kr_dimension(ring, node, length))


def dimension(ring: Ring, proof: Proof) -> int:
    return int(_evaluate(ring, proof, exact_dimension))


def in_kr_modules(ring: Ring, proof: Proof) -> Terms:
    return sparse(_evaluate(ring, proof, kr_polynomial))


def dominant_monomials(ring: Ring, proof: Proof) -> Terms:
    """Hernandez and Leclerc's algorithm. The truncated character holds all dominant monomials.

    A truncated character is its highest monomial times a polynomial in the A^-1 of the mutated
    vertices, and that polynomial is 1 in the first seed.
    """
    cartan = ring.cartan
    centres = sorted({(i, k - cartan.symmetrizer[i]) for i, k in proof.mutations})
    if not centres:
        return {proof.block: 1}
    context = fmpz_mpoly_ctx.get(("a", len(centres)), "lex")
    variables = Variables(cartan, [Window.around(cartan, proof.block)])

    def exchange(vertex: Vertex, column: Exponents, product: _Product) -> tuple[Any, Any]:
        higher, lower = variables.exchange(column)
        counts = a_exponents(cartan, variables.product(higher), variables.product(lower))
        if counts is None or counts.keys() - set(centres):
            raise InternalError("one side of an exchange relation is not below the other")
        variables.mutate(vertex, column)
        descent = context.from_dict({tuple(counts.get(centre, 0) for centre in centres): 1})
        return product(higher), ExactArithmetic(ring.engine).product([descent, product(lower)])

    polynomial = _evaluate(ring, proof, lambda *_: context.constant(1), exchange)
    found = {}
    for exponents, coefficient in terms_of(polynomial):
        powers = zip(centres, exponents, strict=True)
        monomial = multiply(proof.block, lowering(cartan, [(*c, int(v)) for c, v in powers if v]))
        if is_dominant(monomial):
            found[monomial] = int(coefficient)
            # Their factors are not shared.
            ring.engine.reserve(terms=2 * len(found), length=5 * len(monomial))
    return found


def _evaluate(ring: Ring, proof: Proof, of_kr: _OfKR, exchange: _Sides = _plain_sides) -> Any:
    """The module's value, given that of each KR module and the right side of each relation."""
    window = Window.around(ring.cartan, proof.block)
    path = list(walk(window.column, proof.mutations))
    return along(ring, window, path, of_kr, exchange).product(proof.powers)
