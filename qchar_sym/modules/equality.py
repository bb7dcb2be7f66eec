"""What ``==`` and ``hash`` need to know of modules and sums."""

from collections import Counter
from collections.abc import Sequence

from qchar_sym.engine.cluster.proofs import prime_factors, reach
from qchar_sym.engine.monomial import (
    ONE,
    Monomial,
    Terms,
    height,
    product_of,
    split_position,
    weight,
)
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.errors import EqualityWarning, QCharError, warn_at_caller
from qchar_sym.interface.framed import FramedCharacter

_STEPS_TO_COMPARE = 200_000  # a fraction of a second, since dicts and sets compare too
_REMEDY = "to ask whether two modules have the same composition factors, write V - W == 0"


def fingerprint(ring: Ring, multiples: Terms) -> int:
    """Return a hash that equal elements share: it sees the highest terms only, and no frame."""
    if not any(multiples):
        return hash(multiples.get(ONE, 0))
    top = max(height(ring.cartan, m) for m in multiples)
    return hash(
        frozenset(
            (
                ring.affine.fold(weight(ring.cartan, m)),
                *sorted(split_position(k)[1] for _, k, _ in m),
            )
            for m in multiples
            if height(ring.cartan, m) == top
        )
    )


def warn_if_misleading(left: FramedCharacter[Character], right: FramedCharacter[Character]) -> None:
    """Warn if two modules of one algebra that are written differently may have one class."""
    ring, frame = left.ring, left.frame.copy()
    try:
        theirs = [frame.absorb(right.frame, highest) for highest in right.character.factors]
    except QCharError:  # such as two different symbols with one name
        return
    if product_of(theirs) != left.character.top:
        return
    same = ring.engine.effort.attempt(
        _STEPS_TO_COMPARE, lambda: _have_one_class(ring, left.character.factors, theirs)
    )
    if same:
        finding = "== is False here only because it compares how modules are written"
    elif same is None:
        finding = "the highest monomials agree, and == compares only how modules are written"
    else:
        return
    warn_at_caller(f"{finding}; {_REMEDY}", EqualityWarning)


def _have_one_class(ring: Ring, left: Sequence[Monomial], right: Sequence[Monomial]) -> bool:
    """Return whether two products of simple modules are equal in the Grothendieck ring.

    That is a polynomial ring, so common factors cancel. Cluster variables are irreducible in it,
    so two products of them are equal only if their factors are. Only a warning rests on this.
    """
    mine, theirs = Counter(left) - Counter(right), Counter(right) - Counter(left)
    mine, theirs = _factored(ring, mine), _factored(ring, theirs)
    mine, theirs = mine - theirs, theirs - mine
    if all(reach(ring, piece) for piece in mine + theirs):
        return mine == theirs
    return ring.dominant(list(mine.elements())) == ring.dominant(list(theirs.elements()))


def _factored(ring: Ring, simples: Counter[Monomial]) -> Counter[Monomial]:
    pieces: Counter[Monomial] = Counter()
    for highest, count in simples.items():
        pieces.update({piece: count * n for piece, n in prime_factors(ring, highest).items()})
    return pieces
