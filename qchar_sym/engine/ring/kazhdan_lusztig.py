"""The dominant monomials of simple (q,t)-characters, after Nakajima and Hernandez.

The sources are arXiv:math/0105173 and Hernandez's *Algebraic approach to q,t-characters*.
With m1 = top1 * A^-v1 and m2 = top2 * A^-v2, the twisted product is

    m1 * m2 = t^(beta(v1, m2) - beta(v2, top1)) m1 m2,
    beta(v, m) = sum v(i, k) (u(i, k + r_i; m) - u(i, k - r_i; m)),

where u is the exponent of a Y. The simple character L_t(m) is the one element that is invariant
under t -> 1/t and differs from the standard character E_t(m) by a sum of P(t) L_t(m') with
P in tZ[t]. A ring element is fixed by its dominant monomials, so only those are kept.

In type A1, E_t(Y(1, 0) Y(1, 2)) = L_t(Y(1, 0) Y(1, 2)) + t:

>>> QuantumAffineAlgebra("A1")._ring.kazhdan_lusztig.polynomials(((0, 0, 1), (0, 2, 1)))
{(): Laurent({1: 1})}
"""

from collections.abc import Callable
from heapq import heapify, heappop, heappush
from itertools import groupby

from qchar_sym.engine.laurent import Coefficient, excess, t_power
from qchar_sym.engine.monomial import (
    ONE,
    AnyTerms,
    DeformedTerms,
    Monomial,
    Terms,
    blocks,
    divide,
    is_kr,
    lowest_position,
    multiply,
    multiply_terms,
    order_key,
    shifted,
    shifted_terms,
    terms_at_one,
)
from qchar_sym.engine.passes import Engine
from qchar_sym.engine.passes.bounds import above_dominant_monomials
from qchar_sym.resources.progress import Progress

_CACHE_SHARE = 2_000  # bytes of the memory budget for each cached term


class KazhdanLusztig:
    """Solves for simple characters, and remembers them up to a shift."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.cartan = engine.cartan
        self._solved: dict[Monomial, DeformedTerms] = {}
        self._multiples: dict[Monomial, Terms] = {}
        self._cached_terms = 0
        self._steps = 0
        self._progress: Progress | None = None

    def simple(self, highest: Monomial) -> DeformedTerms:
        """Return the dominant part of L_t(highest)."""
        return self._by_blocks(highest, self._simple_block)

    def standard(self, highest: Monomial) -> DeformedTerms:
        """Return the dominant part of E_t(highest)."""
        return self._by_blocks(highest, self._standard_block)

    def polynomials(self, highest: Monomial) -> DeformedTerms:
        """Return the non-zero P(t) of the monomials below `highest`."""

        def of_block(block: Monomial) -> DeformedTerms:
            return {block: 1, **self.peel(self._standard_block(block), excess)[1]}

        found = self._by_blocks(highest, of_block)
        del found[highest]
        return found

    def relation(self, block: Monomial) -> tuple[Monomial, Monomial, Terms]:
        """Return the parts of [L(lower)] [L(last)] = [L(block)] + sum P(1) [L(m')].

        `last` holds the rightmost factors. The block starts at 0, and has two positions or more.
        """
        last = _levels(block)[-1]
        lower = divide(block, last)
        if block not in self._multiples:
            product = self._times_last(lower, self.simple(lower), last)
            self._remember(block, *self.peel(product, excess))
        return lower, last, self._multiples[block]

    def peel(
        self,
        terms: AnyTerms,
        share: Callable[[Coefficient], Coefficient],
        simple: Callable[[Monomial], AnyTerms] | None = None,
    ) -> tuple[DeformedTerms, DeformedTerms]:
        """From the highest term down, subtract `share` of its coefficient times its simple.

        Returns what is left, and the multiples that were subtracted.
        """
        left, multiples = dict(terms), {}
        queue = [order_key(self.cartan, monomial) for monomial in left]
        heapify(queue)
        while queue:
            _, monomial = heappop(queue)
            if multiple := share(left[monomial]):
                multiples[monomial] = multiple
                character = (simple or self.simple)(monomial)
                self.engine.effort.spend(30 + 5 * len(character))
                for lower, coefficient in character.items():
                    if lower not in left:
                        heappush(queue, order_key(self.cartan, lower))
                    left[lower] = left.get(lower, 0) - multiple * coefficient
        return {monomial: value for monomial, value in left.items() if value}, multiples

    def _by_blocks(
        self, highest: Monomial, of_block: Callable[[Monomial], DeformedTerms]
    ) -> DeformedTerms:
        """Return the product of the results of the blocks, each of which is found at the origin."""
        if self._progress is None:
            try:
                bar = Progress("Kazhdan-Lusztig", " modules", None, self.engine.progress)
                with bar as self._progress:
                    self._steps = 0
                    return self._by_blocks(highest, of_block)
            finally:
                self._progress = None
        result: DeformedTerms = {ONE: 1}
        for place, block in enumerate(blocks(self.cartan, highest)):
            offset = lowest_position(block)
            terms = shifted_terms(of_block(shifted(block, -offset)), offset)
            self.engine.reserve(terms=len(result) * len(terms), length=len(highest))
            result = multiply_terms(result, terms) if place else terms
        return result

    def _simple_block(self, block: Monomial) -> DeformedTerms:
        """Take in one position at a time, and solve after each."""
        missing, lower = [], block
        while (terms := self._known(lower)) is None:
            last = _levels(lower)[-1]
            missing.append(last)
            lower = tuple(factor for factor in lower if factor[1] != last[0][1])
        for last in reversed(missing):
            terms, multiples = self.peel(self._times_last(lower, terms, last), excess)
            lower = multiply(lower, last)
            self._remember(lower, terms, multiples)
        return terms

    def _known(self, block: Monomial) -> DeformedTerms | None:
        """The dominant part of L_t(block), if it is remembered or the module is plainly special."""
        if block in self._solved:
            return self._solved[block]
        if is_kr(self.cartan, block) or len({k for _, k, _ in block}) == 1:
            return {block: 1}
        return None

    def _standard_block(self, block: Monomial) -> DeformedTerms:
        lower, *levels = _levels(block)
        terms: DeformedTerms = {lower: 1}
        for last in levels:
            terms = self._times_last(lower, terms, last)
            lower = multiply(lower, last)
        return terms

    def _times_last(self, lower: Monomial, dominant: AnyTerms, last: Monomial) -> DeformedTerms:
        """Return the dominant part of a ring element times L_t(last), which lies to its right.

        Truncated, L_t(last) is `last` alone. And beta(v, last) counts the A^-1 that end on
        a factor of `last`, which are the negative exponents that it has to cancel.
        """
        self.engine.effort.spend(300)
        bounds = above_dominant_monomials(self.cartan, multiply(lower, last), last)
        cover = {(i, k): e for i, k, e in last}
        product = {}
        for _, layer in self.engine.layers(lower, dominant, bounds, deformed=True):
            for monomial, coefficient in layer:
                twist = sum(-e * cover[i, k] for i, k, e in monomial if e < 0)
                product[multiply(monomial, last)] = coefficient * t_power(twist)
        self._steps += 1
        if self._progress is not None:
            self._progress.reach(self._steps)
        return product

    def _remember(self, block: Monomial, terms: DeformedTerms, multiples: AnyTerms) -> None:
        """Keep a solved block with the P(1) of its `relation`. A full cache starts anew."""
        if self._cached_terms * _CACHE_SHARE > self.engine.memory_limit:
            self._solved.clear()
            self._multiples.clear()
            self._cached_terms = 0
        self._cached_terms += len(terms) + len(multiples)
        self._multiples[block] = terms_at_one(multiples)
        self._solved[block] = terms


def _levels(monomial: Monomial) -> list[Monomial]:
    """Return the factors at each position, from left to right."""
    by_position = sorted(monomial, key=lambda factor: factor[1])
    return [tuple(level) for _, level in groupby(by_position, key=lambda factor: factor[1])]
