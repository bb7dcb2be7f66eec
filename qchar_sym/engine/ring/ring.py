"""The Grothendieck ring, computed on dominant monomials alone.

An element of the ring is fixed by its dominant terms (Frenkel and Mukhin, arXiv:math/9911112). A
tuple of highest monomials stands for the tensor product of their simple modules.

- The dominant terms of a product come from the few terms of each factor that lie above a dominant
  monomial of the product; `passes.bounds` finds the bound. Far fewer of them have only inverses
  that the other factor can cancel.
- For composition factors, take the highest dominant term, subtract that multiple of the dominant
  part of its simple module, and repeat.
- A product is simple exactly if it has the dominant terms of the simple module at its top.
- A simple module is prime unless it is such a product for some split of its q-strings.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import combinations, combinations_with_replacement
from typing import Any

from qchar_sym.engine.monomial import (
    ONE,
    AnyTerms,
    Monomial,
    Terms,
    Variable,
    add_term,
    blocks,
    divide,
    highest_position,
    is_dominant,
    lowest_position,
    multiply,
    multiply_terms,
    product_of,
    shifted,
    terms_at_one,
)
from qchar_sym.engine.passes import Engine
from qchar_sym.engine.passes.bounds import (
    UNBOUNDED,
    Tally,
    above_dominant_monomials,
    above_dominant_weights,
)
from qchar_sym.engine.ring.kazhdan_lusztig import KazhdanLusztig
from qchar_sym.engine.sl2 import q_strings
from qchar_sym.errors import InternalError
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.cartan import of_matrix
from qchar_sym.root_system.weyl import orbit_size

Product = tuple[Monomial, ...]
Simple = Callable[[Monomial], Terms]  # the dominant part of a simple character

_MEMO_SIZE = 10_000
_FEW_PAIRS = 1_000


class Ring:
    """Products, composition factors and tallies for one algebra."""

    owner: object = None  # the algebra that users hold, which its modules find here

    def __init__(self, engine: Engine, affine: AffineType | None = None) -> None:
        self.affine = affine or AffineType(engine.cartan)
        self.engine = engine
        self.cartan = engine.cartan
        self.kazhdan_lusztig = KazhdanLusztig(engine)
        self.constructed: dict[Monomial, Terms] = {}  # dominant terms, of blocks at the origin
        self._memos: dict[str, dict[Any, Any]] = defaultdict(dict)
        self._dominant_of_part = lru_cache(maxsize=256)(
            partial(self._multiply_out, simple=self.simple)
        )

    def __reduce__(self) -> tuple[type, tuple[Engine, AffineType]]:
        return Ring, (self.engine, self.affine)  # without the caches

    def memo(self, name: str, size: int = _MEMO_SIZE) -> dict[Any, Any]:
        """A table for an algorithm to keep its results in. A full one is replaced, not emptied."""
        if len(self._memos[name]) >= size:
            self._memos[name] = {}
        return self._memos[name]

    def on_nodes(self, nodes: tuple[int, ...], compiled: bool) -> "Ring":
        """Return the ring of the quantum affine algebra of some connected nodes of finite type."""
        rings: dict[tuple[int, ...], Ring] = self.memo("rings of subdiagrams")
        if nodes not in rings:
            own = of_matrix(tuple(tuple(self.cartan.matrix[i][j] for j in nodes) for i in nodes))
            _, memory_limit, progress = self.engine.choices
            rings[nodes] = Ring(Engine(own, compiled, memory_limit, progress))
        return rings[nodes]

    def simple(self, highest: Monomial) -> Terms:
        return terms_at_one(self.kazhdan_lusztig.simple(highest))

    def split(self, product: Sequence[Monomial]) -> list[Product]:
        """Products whose characters share no variable, and multiply to the given one."""
        parts = blocks(self.cartan, product_of(product))
        number = {(i, k): place for place, block in enumerate(parts) for i, k, _ in block}
        pieces: list[list[Monomial]] = [[] for _ in parts]
        for highest in product:
            by_block = defaultdict(list)
            for factor in highest:
                by_block[number[factor[:2]]].append(factor)
            for place, factors in by_block.items():
                pieces[place].append(tuple(factors))
        return [tuple(piece) for piece in pieces]

    def dominant(self, product: Sequence[Monomial], simple: Simple | None = None) -> Terms:
        """The dominant part of a product. `simple` may give those of its factors another way."""
        result = {ONE: 1}
        for part in self.split(product):
            terms = self._multiply_out(part, simple) if simple else self._dominant_of_part(part)
            self.engine.effort.spend(3 * len(result) * len(terms))
            self.engine.reserve(terms=len(result) * len(terms), length=sum(map(len, product)))
            result = multiply_terms(result, terms)
        return result

    def composition_factors(self, dominant: Terms) -> Terms:
        """The coefficients, on the simple modules, of the element with this dominant part."""
        _, multiples = self.kazhdan_lusztig.peel(dominant, lambda value: value, self.simple)
        return terms_at_one(multiples)

    def is_simple(self, product: Sequence[Monomial]) -> bool:
        """Return whether a product has the dominant part of the simple module at its top."""
        return all(
            self._dominant_of_part(part) == self.simple(product_of(part))
            for part in self.split(product)
        )

    def prime_factors(self, highest: Monomial, used: list[Monomial]) -> list[Monomial]:
        """Prime modules whose tensor product is the given simple one.

        `used` gets the simple modules whose characters have decided a split.
        """
        primes = []
        for rest in blocks(self.cartan, highest):
            while rest:
                # The divisor with the fewest strings is prime.
                splits = (m for m in self._divisors(rest) if self._splits_off(m, rest, used))
                prime = next(splits, rest)
                primes.append(prime)
                rest = divide(rest, prime)
        return primes

    def tally(self, part: Product, *, whole: bool, max_terms: int | None = None) -> Tally:
        """Count a product; unless `whole`, only its dominant weights can be relied on."""
        top = product_of(part)
        offset = lowest_position(top)
        key = tuple(sorted(shifted(highest, -offset) for highest in part))
        tallies: dict[tuple[Product, bool], Tally] = self.memo("tallies")
        tally = tallies.get((key, True)) or tallies.get((key, whole))
        if tally is None:
            bounds = UNBOUNDED if whole else above_dominant_weights(self.cartan, top)
            tally = self.engine.tally(top, self.dominant(part), bounds, max_terms)
            if whole and tally.total != self.dimension(tally):
                raise InternalError("a character is not Weyl invariant")
            tallies[key, whole] = tally
        return tally

    def dimension(self, tally: Tally) -> int:
        """The dimension that the dominant weights of a tally give, with their Weyl orbits."""
        return sum(n * orbit_size(self.cartan, w) for w, n in tally.dominant_weights.items())

    def is_special_product(self, block: Monomial) -> bool:
        """Apply the argument of the paper's Example 2 to the KR modules of the q-strings."""
        strings = q_strings(self.cartan, block)
        # A second dominant monomial of a pair gives one of the whole, and is far quicker to find.
        products = [*dict.fromkeys(combinations(strings, 2)), strings]
        return all(len(self.dominant(product)) == 1 for product in products)

    def terms_above(
        self,
        product: Monomial,
        top: Monomial,
        dominant: AnyTerms,
        cofactor: Monomial | None,
        *,
        deformed: bool = False,
    ) -> dict[Monomial, Any]:
        """Return the terms of one factor that can lie above a dominant monomial of a product.

        Their coefficients are integers, unless they are `deformed`.
        """
        bounds = above_dominant_monomials(self.cartan, product, cofactor)
        layers = self.engine.layers(top, dominant, bounds, deformed=deformed)
        return {monomial: value for _, layer in layers for monomial, value in layer}

    def _splits_off(self, divisor: Monomial, block: Monomial, used: list[Monomial]) -> bool:
        """Whether L(block) is L(divisor) times the rest, trying the factors on the right first.

        The terms of a simple character whose A^-1 all start from some position on are the simple
        character of the factors from there on. So a simple product stays simple on them.
        """
        pair = divisor, divide(block, divisor)
        for start in sorted({k for _, k, _ in block}, reverse=True):
            right = [tuple(factor for factor in m if factor[1] >= start) for m in pair]
            if not self.is_simple(right):
                used += [*right, product_of(right)]
                return False
        used += pair
        return True

    def _divisors(self, block: Monomial) -> Iterator[Monomial]:
        """Products of at most half of the q-strings, the shortest first.

        A simple tensor product is simple for each sl2, so it cannot cut a string.
        """
        strings = Counter(q_strings(self.cartan, block))
        for size in range(1, strings.total() // 2 + 1):
            for chosen in combinations_with_replacement(strings, size):
                if Counter(chosen) <= strings:
                    yield product_of(chosen)

    def _multiply_out(self, part: Product, simple: Simple) -> Terms:
        """Return the dominant part of a product that does not `split`, one factor at a time."""
        top, *others = sorted(part, key=highest_position)
        dominant = simple(top)
        for highest in others:
            both = multiply(top, highest)
            right = self.terms_above(both, highest, simple(highest), None)
            left = self.terms_above(both, top, dominant, cover(right))
            left, right = _cancellable(left, right)
            self.engine.effort.spend(len(left) * len(right) // 100)
            top, dominant = both, {}
            for first, second, product in dominant_pairs(left, right):
                add_term(dominant, product, left[first] * right[second])
        return dominant


def cover(terms: AnyTerms) -> Monomial:
    """Return the highest positive power of each variable in any term."""
    powers = {(i, k): e for i, k, e in sorted(set().union(*terms)) if e > 0}
    return tuple([(i, k, e) for (i, k), e in powers.items()])


def _cancellable(left: Terms, right: Terms) -> tuple[Terms, Terms]:
    """Drop each term with an inverse that the other sum never cancels, while that drops many."""
    while len(left) * len(right) > _FEW_PAIRS:
        pairs = len(left) * len(right)
        right = _covered_by(cover(left), right)
        left = _covered_by(cover(right), left)
        if 2 * len(left) * len(right) > pairs:
            break
    return left, right


def _covered_by(cofactor: Monomial, terms: Terms) -> Terms:
    powers = {(i, k): e for i, k, e in cofactor}
    too_low = {(i, k, e) for i, k, e in set().union(*terms) if e + powers.get((i, k), 0) < 0}
    return {monomial: n for monomial, n in terms.items() if too_low.isdisjoint(monomial)}


def dominant_pairs(left: AnyTerms, right: AnyTerms) -> Iterator[tuple[Monomial, ...]]:
    """Yield each pair of monomials with its product, if that is dominant. Few pairs are tried."""
    partners = list(right)
    holders: dict[Variable, int] = defaultdict(int)  # bit sets of partners, by positive variable
    needers: dict[Variable, int] = defaultdict(int)  # and by negative variable
    for place, monomial in enumerate(partners):
        for i, k, e in monomial:
            (holders if e > 0 else needers)[i, k] |= 1 << place
    for monomial in left:
        candidates = (1 << len(partners)) - 1
        for i, k, e in monomial:
            if e < 0:
                candidates &= holders.get((i, k), 0)
        if candidates:
            for variable in needers.keys() - {(i, k) for i, k, e in monomial if e > 0}:
                candidates &= ~needers[variable]
        while candidates:
            place = candidates.bit_length() - 1
            candidates ^= 1 << place
            if is_dominant(product := multiply(monomial, partners[place])):
                yield monomial, partners[place], product
