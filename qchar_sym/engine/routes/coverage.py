"""Which theorem, if any, covers the character that the engine gives for a simple module.

The engine runs the Kazhdan-Lusztig algorithm, in a twisted type on the parent. That its result is
the character of L(m) is known for every m in types A to E. In types F4 and G2 it is known if each
block of m is of Kirillov-Reshetikhin (KR) type, is reachable by mutation, or is special by the
argument of Nakai and Nakanishi's Example 2. For any other block, `proving` tries to build the
module. Folding has grounds of its own. The catalogue of grounds has the sources.
"""

from collections.abc import Iterable
from contextlib import suppress

from qchar_sym.engine.cluster.proofs import reach
from qchar_sym.engine.monomial import Monomial, blocks, is_kr
from qchar_sym.engine.operations.subdiagrams import Subdiagram
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.routes import proving
from qchar_sym.errors import TooLargeError
from qchar_sym.grounds import Ground, catalogue


def of_simples(
    ring: Ring, simples: Iterable[Monomial], may_build: bool = True
) -> tuple[Ground, ...]:
    """Say why the engine gives the characters of these simple modules."""
    distinct = list(dict.fromkeys(simples)) or [()]
    if proving.IS_REQUESTED.get():
        proving.is_constructed(ring, (b for m in distinct for b in blocks(ring.cartan, m)))
        return of_construction(ring)
    uncovered: list[Monomial] = []
    found = dict.fromkeys([_of_simple(ring, m, uncovered) for m in distinct])
    built = uncovered and proving.of_blocks(ring, uncovered, proving.ALLOWANCE if may_build else 0)
    untwisted = (built if built and g.status == "conjecture" else g for g in found)
    return (*untwisted, *of_folding(ring, distinct))


def of_construction(ring: Ring) -> tuple[Ground, ...]:
    """Say what a built character rests on. All but its dominant terms are found on the parent."""
    is_twisted = ring.affine.order > 1
    return (catalogue.CONSTRUCTED, catalogue.FOLDED_KR) if is_twisted else (catalogue.CONSTRUCTED,)


def of_folding(ring: Ring, simples: Iterable[Monomial]) -> tuple[Ground, ...]:
    """Say why, in a twisted type, these simple modules are their parents folded."""
    cartan = ring.cartan
    if ring.affine.order == 1:
        return ()
    parts = [block for m in simples for block in blocks(cartan, m) if not is_kr(cartan, block)]
    if not parts:
        return (catalogue.FOLDED_KR,)
    if is_covered(ring):
        return (catalogue.FOLDED_CLASSICAL,)
    unbuilt = [block for block in parts if not proving.is_constructed(ring, [block])]
    if not all(reach(ring, block) for block in unbuilt):
        return (catalogue.FOLDING_CONJECTURE,)
    built = of_construction(ring) if len(unbuilt) < len(parts) else ()
    return (catalogue.FOLDED_REACHABLE, *built) if unbuilt else built


def of_twist(ring: Ring, *modules: Monomial) -> tuple[Ground, ...]:
    """Say what it takes, in a twisted type, to read a pole or a head from the parents."""
    return (catalogue.FOLDED_POLES, *of_folding(ring, modules)) if ring.affine.order > 1 else ()


def of_nodes(ring: Ring) -> tuple[Ground, ...]:
    """Say what it takes, in a twisted type, to let a node act through its orbit."""
    return (catalogue.FOLDED_NODES,) if ring.affine.order > 1 else ()


def of_subdiagram(ring: Ring, nodes: Subdiagram, tops: Iterable[Monomial]) -> tuple[Ground, ...]:
    """Say why the engine gives the characters L_J(m) of these monomials."""
    by_ring: dict[Ring, list[Monomial]] = {}
    for piece in (piece for top in tops for piece in nodes.pieces(top)):
        by_ring.setdefault(piece.ring, []).append(piece.block)
    grounds = [ground for own, simples in by_ring.items() for ground in of_simples(own, simples)]
    if ring.affine.order > 1 and ring not in by_ring:
        grounds += [catalogue.FOLDED_NODES, catalogue.FOLDED_CLASSICAL]
    return tuple(grounds)


def of_bethe_ansatz(ring: Ring) -> tuple[Ground, ...]:
    """Say what it rests on that a solution of the Bethe equations gives an eigenvalue."""
    if ring.affine.order == 1 and ring.cartan.letter == "A":
        return catalogue.BETHE_VECTORS, catalogue.BAXTER
    return (catalogue.BETHE_ANSATZ,)


def of_type(ring: Ring) -> Ground:
    """Say what is known of all simple characters of the untwisted type at once."""
    if ring.cartan.letter in "ADE":
        return catalogue.SIMPLY_LACED
    classical = {"B": catalogue.TYPE_B, "C": catalogue.CLASSICAL}
    return classical.get(ring.cartan.letter, catalogue.HERNANDEZ_CONJECTURE)


def is_covered(ring: Ring) -> bool:
    """Return whether a theorem gives every simple character of the type, twisted or not."""
    is_exceptional = ring.affine.order == 3 or (ring.affine.order, ring.cartan.letter) == (2, "E")
    return of_type(ring).status == "theorem" and not is_exceptional


def _of_simple(ring: Ring, highest: Monomial, uncovered: list[Monomial]) -> Ground:
    """Give the ground of the least well known block, and add the open ones to `uncovered`."""
    cartan = ring.cartan
    parts = [block for block in blocks(cartan, highest) if not is_kr(cartan, block)]
    if not parts:
        return catalogue.KR_SPECIAL
    if (general := of_type(ring)).status == "theorem":
        return general
    unreached = [block for block in parts if not reach(ring, block)]
    if not unreached:
        return catalogue.REACHABLE
    still_open = unreached
    with suppress(TooLargeError):  # the answer stands without this proof
        still_open = [block for block in unreached if not ring.is_special_product(block)]
    uncovered += still_open
    return general if still_open else catalogue.SPECIAL_PRODUCT
