"""The basis of a site, and the two maps on a pair of modules that a chain is made of.

The term of the Hamiltonian is h = (q - 1/q) R'(1), for the R-matrix of a module with itself. Since
R(1) = 1, that is the value of (q - 1/q) (R(z) - 1) / (z - 1) at z = 1. It is taken on the blocks,
before q gets a value, so that q = 1 is no special case.
"""

from collections.abc import Sequence
from functools import cached_property
from operator import add
from typing import NamedTuple

import sympy

from qchar_sym.engine.construction.coproduct import on_product
from qchar_sym.engine.fields.sparse import Scalar, combination, diagonal
from qchar_sym.engine.intertwiners.operators import IsotypicBlocks
from qchar_sym.engine.laurent import at_one
from qchar_sym.engine.monomial import Monomial, is_kr
from qchar_sym.engine.monomial import weight as weight_of
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.building import dimensions_that_fit
from qchar_sym.engine.sl2 import q_strings
from qchar_sym.errors import QCharError
from qchar_sym.interface.framed import FramedCharacter
from qchar_sym.matrices.intertwiner import Intertwiner
from qchar_sym.matrices.pieces import have_one_centre, pieces_of
from qchar_sym.matrices.scalars import Reader
from qchar_sym.root_system.cartan import Weight
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.symbolic.frame import Frame


class Basis(NamedTuple):
    """That of the tensor product of the factors."""

    factors: Sequence[Monomial]
    is_orthonormal: bool


def basis_of(ring: Ring, frame: Frame, factors: Sequence[Monomial]) -> Basis:
    """Choose the basis of a simple module, which is given as a product."""
    if all(is_kr(ring.cartan, x.highest) for x in pieces_of(ring.affine, frame, factors, frame.q)):
        return Basis(factors, True)
    strings = [string for m in factors for string in q_strings(ring.cartan, m)]
    pieces = pieces_of(ring.affine, frame, strings, frame.q)
    is_centred = have_one_centre(ring.affine, pieces, frame.q)
    if is_centred and table.SIMPLE.answer(Character(ring, strings), "auto").value:
        return Basis(strings, True)
    return Basis(factors, False)


def weights_of(ring: Ring, frame: Frame, basis: Basis) -> list[Weight]:
    """The basis follows the order of the character, so the module need not be built for this."""
    fold, found = Nodes(ring.affine).restriction.fold, []
    pieces = pieces_of(ring.affine, frame, basis.factors, frame.q)
    dimensions_that_fit(ring, [[piece.highest for piece in pieces]])
    for piece in pieces:
        terms = FramedCharacter(Character(ring, [piece.highest]), frame).warned_character().terms()
        found.append([fold(weight_of(ring.cartan, m)) for m, n in terms for _ in range(at_one(n))])
    return on_product(found, lambda before, last: tuple(map(add, before, last)))


class Passage(Intertwiner):
    """The R-matrix of the auxiliary module and a site, at z = 1/u."""

    _OF_WHAT = " of the R-matrix of the auxiliary module and a site"

    def _refusal(self, order: int, place: str) -> QCharError:
        fault = f"a pole of order {order}" if order > 0 else "a pole or an entry 0/0"
        return QCharError(f"{self._name} has {fault}; take another u, or keep u a symbol")


class Neighbours(Intertwiner):
    """The term h, for two equal sides and z = 1."""

    _OF_WHAT = " of the term on two sites"

    @cached_property
    def _generic(self) -> tuple[IsotypicBlocks, list[sympy.Expr], sympy.Expr]:
        blocks, atoms, z = super()._generic
        reader, found = Reader(self._affine, self.q, atoms), {}
        one, q = reader.field.one, reader.field.power(1)
        factor = (q - one / q) / (reader.element(z) - one)
        for weight, block in blocks.items():
            identity = diagonal([one] * self.pair.source.sizes[weight])
            found[weight] = combination([(factor, block), (-factor, identity)])
        return found, atoms, z

    def _vanishes(self, element: Scalar) -> bool:
        """Here z becomes 1 before q gets its value."""
        return self._reader.is_zero(element)

    def _refusal(self, order: int, place: str) -> QCharError:
        return QCharError(
            f"there is no Hamiltonian at this q, since {self._name} is singular at z = 1; take "
            "another value, or keep q a symbol"
        )
