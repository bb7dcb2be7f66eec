"""What a list of mutations proves about a module, and the invariant d of two modules.

Start from the first seed of the window around a block m, and carry the g-vector of m through the
mutations, by the rules of `mutation`. There are two ends that prove something.

Reachable. No entry of g is negative, and the highest monomials of the last seed give
prod z_j^(g_j) = m. A monomial in the variables of one seed is a real simple module, and the
variables are prime (Kashiwara, Kim, Oh and Park, arXiv:2103.10067). So it is L(m), and the z_j are
its prime factors. This uses the exchange relations alone, and neither f nor the search.

Not real. Two mutable vertices have B[k]_j = -2 and g_j = -g_k > 0. They are a *Kronecker pair*.
That L(m) is then not real is this project's deduction, which doc/kronecker.rst gives step by step.

The invariant d(M, N) is the total order of the poles of the two normalised R-matrices of M and N.
If M is real, their product is simple exactly if d = 0. In a seed in which M = prod z_j^(g_j),

    d(M, N) = sum g_j f_j(N).

Cao (arXiv:2306.11438) proves this where N is reachable too. For other N it is a deduction.

In type D4, Y(2, 0) Y(2, 4) meets a Kronecker pair, and d(L(Y(2, 0)), L(Y(2, 4))) is 2:

>>> ring = QuantumAffineAlgebra("D4")._ring
>>> proof = prove(ring, ((1, 0, 1), (1, 4, 1)))
>>> proof.mutations, proof.kronecker
(((0, 3), (2, 3), (3, 3)), ((1, 4), (1, 2)))
>>> d_invariant(ring, ((1, 0, 1),), ((1, 4, 1),))
2
"""

from collections import Counter
from itertools import islice
from typing import NamedTuple

from qchar_sym.engine.cluster.first_f_vector import Term, f_vector
from qchar_sym.engine.cluster.mutation import Degrees, Variables, mutate_g, walk
from qchar_sym.engine.cluster.search import search
from qchar_sym.engine.cluster.window import Exponents, Vertex, Window
from qchar_sym.engine.monomial import (
    Monomial,
    Terms,
    at_origin,
    blocks,
    highest_position,
    is_kr,
    lowest_position,
    multiply,
    shifted,
    shifted_terms,
)
from qchar_sym.engine.ring import Ring
from qchar_sym.errors import InternalError

_SHORT_RETREAT = 20_000  # mutations
_MOST_ATTEMPTS = 6  # the last of them can take a minute
_KEPT_PROOFS = 2_000  # they are quick to find again, and a long survey should not grow


class Proof(NamedTuple):
    """Mutations from the first seed of the window around a block, and what they lead to."""

    block: Monomial
    mutations: tuple[Vertex, ...]
    kronecker: tuple[Vertex, Vertex] | None  # if the module is not real
    powers: dict[Vertex, int]  # if it is: the g-vector in the last seed
    factors: Terms  # and the variables there, with the same powers

    def shifted(self, offset: int) -> "Proof":
        if not offset:
            return self
        pair = self.kronecker and [(i, k + offset) for i, k in self.kronecker]
        return Proof(
            shifted(self.block, offset),
            tuple([(i, k + offset) for i, k in self.mutations]),
            (pair[0], pair[1]) if pair else None,
            {(i, k + offset): n for (i, k), n in self.powers.items()},
            shifted_terms(self.factors, offset),
        )


def prove(ring: Ring, block: Monomial) -> Proof | None:
    """The proof for a block, or None if the search finds none. Each is replayed before use."""
    known: dict[Monomial, Proof | None] = ring.memo("proofs", _KEPT_PROOFS)
    if (key := at_origin(block)) not in known:
        if is_kr(ring.cartan, key):
            known[key] = Proof(key, (), None, {key[0][:2]: 1}, {key: 1})
        else:
            known[key] = _attempt(ring, key, 0)
    found = known[key]
    return found and found.shifted(lowest_position(block))


def persevere(ring: Ring, block: Monomial) -> Proof | None:
    """Search ever longer for a proof. After an interruption, the last search starts anew."""
    key, failed = at_origin(block), ring.memo("failed searches")
    while (proof := prove(ring, block)) is None and failed.setdefault(key, 1) < _MOST_ATTEMPTS:
        ring.memo("proofs", _KEPT_PROOFS)[key] = _attempt(ring, key, failed[key])
        failed[key] += 1
    return proof


def _attempt(ring: Ring, block: Monomial, number: int) -> Proof | None:
    window = Window.around(ring.cartan, block)
    if (outcome := search(window, block, ring.engine, number)) is None:
        return None
    ring.engine.effort.spend(30 * len(outcome.mutations))
    if (proof := replay(window, block, *outcome)) is None:
        raise InternalError("the mutations that were found do not lead to the module")
    return proof


def reach(ring: Ring, block: Monomial) -> Proof | None:
    """Return the proof for a block if it shows the block to be reachable, and otherwise None."""
    proof = prove(ring, block)
    return proof if proof and not proof.kronecker else None


def is_reachable(ring: Ring, highest: Monomial) -> bool:
    return all(reach(ring, block) for block in blocks(ring.cartan, highest))


def replay(
    window: Window,
    block: Monomial,
    mutations: tuple[Vertex, ...],
    kronecker: tuple[Vertex, Vertex] | None,
) -> Proof | None:
    """Follow the mutations without the f-vector or the search. None if they prove nothing."""
    if not all(window.holds(v) and window.is_mutable(v) for v in {*mutations, *(kronecker or ())}):
        return None
    g, variables = window.g_vector(block), Variables(window.cartan, [window])
    columns = {vertex: window.column(vertex) for vertex in kronecker or ()}
    for vertex, column in walk(window.column, mutations, columns):
        mutate_g(g, vertex, column)
        if not kronecker:
            variables.mutate(vertex, column)
    if kronecker:
        j, k = kronecker
        holds = columns[k].get(j) == -2 and g.get(j, 0) == -g.get(k, 0) > 0
        return Proof(block, mutations, kronecker, {}, {}) if holds else None
    if min(g.values()) < 0 or variables.product(g) != block:
        return None
    return Proof(block, mutations, None, g, {variables[vertex]: n for vertex, n in g.items()})


def prime_factors(ring: Ring, highest: Monomial) -> Counter[Monomial]:
    """Return the prime factors of the reachable blocks, and the other blocks as they are."""
    found: Counter[Monomial] = Counter()
    for block in blocks(ring.cartan, highest):
        proof = reach(ring, block)
        found.update(proof.factors if proof else [block])
    return found


def d_invariant(ring: Ring, left: Monomial, right: Monomial) -> int | None:
    """Find d of two blocks that interact, or None if neither is found to be reachable."""
    offset = lowest_position(multiply(left, right))
    pair = shifted(left, -offset), shifted(right, -offset)
    known: dict[tuple[Monomial, ...], int | None] = ring.memo("d-invariants")
    if pair not in known:
        # The block that ends further right needs no retreat of the window.
        first, second = sorted(pair, key=lambda block: -highest_position(block))
        value = _d_from(ring, first, second)
        known[pair] = _d_from(ring, second, first) if value is None else value
    return known[pair]


def way_to(ring: Ring, block: Monomial, window: Window) -> list[Vertex] | None:
    """Mutations that reach a block from the first seed of a wider window, if any are found.

    The proof for the block starts from its own window, and this one may reach further right.
    `Window.retreat` leads from the one seed to the other. Where that takes many mutations, a new
    search in the wider window is tried first.
    """
    if (proof := reach(ring, block)) is None:
        return None
    end = highest_position(block)
    is_long = any(islice(window.retreat(end), _SHORT_RETREAT, None))
    if is_long and (outcome := search(window, block, ring.engine)):
        return list(outcome.mutations)
    return [*window.retreat(end), *(window.moved(v, end) for v in proof.mutations)]


def _d_from(ring: Ring, reached: Monomial, other: Monomial) -> int | None:
    """The sum of g_j(reached) f_j(other), in a seed whose variables multiply to `reached`."""
    window = Window.around(ring.cartan, multiply(reached, other))
    if (mutations := way_to(ring, reached, window)) is None:
        return None
    path, powers = list(walk(window.column, mutations)), window.g_vector(reached)
    for vertex, column in path:
        mutate_g(powers, vertex, column)
    if min(powers.values()) < 0:
        raise InternalError("a module is not a monomial in the seed that was found for it")
    f = Degrees(window.g_vector(other), _first_f_vector(ring, window, other)).after(path).f
    return sum(n * f.get(vertex, 0) for vertex, n in powers.items())


def _first_f_vector(ring: Ring, window: Window, block: Monomial) -> Exponents:
    """A denominator asks for one block in ever wider windows, so the last work is taken up."""
    known: dict[Monomial, Term] = ring.memo("lowest terms", 2)
    term = known.pop(block, None)  # so that an interruption leaves nothing half done
    if term is None or term.last > window.last:
        term = Term(window, block)
    f = f_vector(window, block, ring.engine.effort, term)
    known[block] = term
    return f
