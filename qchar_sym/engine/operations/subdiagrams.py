"""The characters L_J(m) of a set of nodes J, and an expression as a sum of these.

A monomial m is *J-dominant* if it has no inverse at a node of J. Its factors at these nodes are
the highest monomial of a simple module of the subalgebra. Write the character of that module as its
top times a polynomial in the A^-1, and read the A as those of the whole diagram, and the top as m.
That is L_J(m). For one node it is Nakai and Nakanishi's i-expansion.

The character multiplies over the components of J. If the smallest r_i of a component is r, then its
own q is q^r, and it multiplies over the positions modulo r too.

An expression that the screening operators of J kill is a combination of the L_J(m) in one way
(Frenkel and Mukhin, arXiv:math/9911112). Its J-dominant terms fix it: subtract from the top.

In type C2, the character of Y(2, 0) has three parts at the node 1:

>>> ring = QuantumAffineAlgebra("C2")._ring
>>> terms = dict(Character(ring, [((1, 0, 1),)]).terms())
>>> list(Subdiagram(ring, frozenset([0])).multiples(terms))
[((1, 0, 1),), ((0, 1, 1), (0, 3, 1), (1, 4, -1)), ((1, 6, -1),)]
"""

from collections.abc import Iterator
from typing import NamedTuple

from qchar_sym.engine.cluster.mutation import components
from qchar_sym.engine.monomial import (
    Monomial,
    Terms,
    at_origin,
    blocks,
    counts_below,
    height,
    lowering,
    lowest_position,
    multiply_terms,
    terms_at_one,
)
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.series.families import substituted
from qchar_sym.engine.series.layers import Layers, Limits, by_pass, normalized, product_of_layers


class LocalBlock(NamedTuple):
    """A block of a simple module of one component, in the nodes and the q of that component."""

    ring: Ring
    block: Monomial  # it starts at 0
    nodes: tuple[int, ...]  # those of the whole diagram
    unit: int  # the position k of the block is start + unit * k there
    start: int

    def lifted(self, counts: Monomial) -> Monomial:
        """Rename the factors (i, k, v) of a list of A to those of the whole diagram."""
        return tuple([(self.nodes[i], self.start + self.unit * k, v) for i, k, v in counts])


class Subdiagram:
    """Some of the engine's nodes, with the quantum affine algebra of each component."""

    def __init__(self, ring: Ring, nodes: frozenset[int]) -> None:
        self._ring = ring
        self._nodes = nodes
        near = {i: dict.fromkeys(ring.cartan.neighbours[i], 1) for i in nodes}
        self._components = sorted(tuple(sorted(part)) for part in components(near))

    def is_dominant(self, monomial: Monomial) -> bool:
        return all(e > 0 for i, _, e in monomial if i in self._nodes)

    def pieces(self, monomial: Monomial) -> Iterator[LocalBlock]:
        """Yield the blocks whose characters multiply to L_J of a J-dominant monomial."""
        for nodes in self._components:
            ring = self._ring_on(nodes)
            r = min(self._ring.cartan.symmetrizer[i] for i in nodes)
            own = [(nodes.index(i), k, e) for i, k, e in monomial if i in nodes]
            for residue in range(r):
                part = tuple([(i, k // r, e) for i, k, e in own if k % r == residue])
                for block in blocks(ring.cartan, part):
                    start = r * lowest_position(block) + residue
                    yield LocalBlock(ring, at_origin(block), nodes, r, start)

    def character(self, monomial: Monomial, limits: Limits) -> Terms:
        """Return L_J(monomial), down to a depth."""
        cartan, engine = self._ring.cartan, self._ring.engine
        factors = [_layers_of(piece, limits) for piece in self.pieces(monomial)]
        layers = product_of_layers(engine, factors, limits)
        terms = sorted(term for layer in layers for term in layer.items())
        engine.reserve(terms=2 * len(terms), length=len(monomial) + len(layers))
        images = substituted(
            (counts for counts, _ in terms), lambda i, k: lowering(cartan, [(i, k, 1)]), monomial
        )
        return {tuple(sorted(image)): n for image, (_, n) in zip(images, terms, strict=True)}

    def multiples(self, terms: Terms) -> Terms:
        """Return the coefficient of each L_J(m), in an expression that is a sum of these."""
        dominant = {m: n for m, n in terms.items() if self.is_dominant(m)}
        _, found = self._ring.kazhdan_lusztig.peel(dominant, lambda n: n, self._dominant_part)
        return terms_at_one(found)

    def _dominant_part(self, monomial: Monomial) -> Terms:
        """Return the J-dominant terms of L_J(monomial)."""
        found = {monomial: 1}
        for piece in self.pieces(monomial):
            if len(dominant := piece.ring.simple(piece.block)) > 1:
                ratios = {
                    lowering(self._ring.cartan, piece.lifted(_counts(piece, m))): n
                    for m, n in dominant.items()
                }
                self._ring.engine.reserve(terms=len(found) * len(ratios), length=len(monomial))
                found = multiply_terms(found, ratios)
        return found

    def _ring_on(self, nodes: tuple[int, ...]) -> Ring:
        ring = self._ring
        is_whole = len(nodes) == ring.cartan.rank
        return ring if is_whole else ring.on_nodes(nodes, ring.engine.compiled)


def _counts(piece: LocalBlock, monomial: Monomial) -> Monomial:
    below = counts_below(piece.ring.cartan, piece.block, monomial)
    return tuple([(i, k, v) for (i, k), v in below.items()])


def _layers_of(piece: LocalBlock, limits: Limits) -> Layers:
    """Return the character of a piece, with each monomial as its list of the A of the diagram."""
    ring, top = piece.ring, piece.block
    character = Character(ring, [top])
    if limits.depth >= height(ring.cartan, top):
        character.check_size(limits.max_terms)
    layers = normalized(ring.cartan, top, by_pass(ring.engine, top, character.dominant, limits))
    return [{piece.lifted(counts): n for counts, n in layer.items()} for layer in layers]
