"""The basis of a site of a chain, and the weights of its vectors."""

from collections.abc import Sequence
from operator import add
from typing import NamedTuple

from qchar_sym.engine.construction.coproduct import on_product
from qchar_sym.engine.laurent import at_one
from qchar_sym.engine.monomial import Monomial, is_kr
from qchar_sym.engine.monomial import weight as weight_of
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.building import dimensions_that_fit
from qchar_sym.engine.sl2 import q_strings
from qchar_sym.interface.framed import FramedCharacter
from qchar_sym.matrices.pieces import have_one_centre, pieces_of
from qchar_sym.root_system.cartan import Weight
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.symbolic.frame import Frame


class Basis(NamedTuple):
    """The basis of a site, which is the product of the bases of its factors."""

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
    """Return the weight of each vector. They follow the character, so no module is built."""
    fold, found = Nodes(ring.affine).restriction.fold, []
    pieces = pieces_of(ring.affine, frame, basis.factors, frame.q)
    dimensions_that_fit(ring, [[piece.highest for piece in pieces]])
    for piece in pieces:
        terms = FramedCharacter(Character(ring, [piece.highest]), frame).warned_character().terms()
        found.append([fold(weight_of(ring.cartan, m)) for m, n in terms for _ in range(at_one(n))])
    return on_product(found, lambda before, last: tuple(map(add, before, last)))
