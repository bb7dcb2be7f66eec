"""The f-vector of a simple module in the first seed of a window, found without its character.

The truncated character of L(m) has the lowest monomial m * prod A(i, k - r_i)^-f(i, k), so it is
enough to find that monomial. Write W(i; s, e) for the Kirillov-Reshetikhin module whose factors at
the node i run from the position s to e. With d = 2 r_i, the T-system (Nakajima; Hernandez) is

    W(i; s, e - d) W(i; s + d, e) = W(i; s, e) W(i; s + d, e - d) + R,

where R is a product of such modules at the neighbours of i. Each of these relations is a mutation,
which moves W(i; s, e - d) one step to the right (Hernandez and Leclerc, arXiv:1303.0744).

1. Start in the mirror seed, whose modules run as far left as the window allows. There the term of
   L(m) with the highest power of each y-hat is m, written in the highest monomials of that seed.
2. Apply the relations by increasing e, until every module runs as far right as it can, which is
   the first seed. The exponents of that term follow the rule for g-vectors with -B in place of B,
   as `mutation` explains. An exponent x of the old module becomes -x of the new one. If x > 0, the
   factors of R gain x too, and if x < 0, the two other modules on the right side do.
3. Read in the first seed, the exponents give the lowest monomial.

This way of finding f is the project's own. The tests compare it with truncated characters.

>>> from qchar_sym.root_system.cartan import of_type
>>> m = ((0, 0, 1), (1, 3, 1))  # Y(1, 0) Y(2, 3), as nodes count from 0 here
>>> f_vector(Window.around(of_type("A", 2), m), m, Effort())
{(0, 2): 1}
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from heapq import heapify, heappop, heappush

from qchar_sym.engine.cluster.mutation import Degrees
from qchar_sym.engine.cluster.window import Exponents, Vertex, Window
from qchar_sym.engine.monomial import Monomial, a_exponents, collect, mirror, power
from qchar_sym.errors import InternalError
from qchar_sym.resources.effort import Effort


def lowest_monomial(window: Window, highest: Monomial, effort: Effort) -> Monomial:
    """Find the lowest monomial of the truncated character, by the three steps above."""
    return Term(window, highest).lowest_up_to(window.last, effort)


def highest_monomial(window: Window, lowest: Monomial, effort: Effort) -> Monomial:
    """Undo `lowest_monomial`. In the mirror, B changes its sign, as if all exponents did."""
    image = window._replace(first=-window.last, last=-window.first)
    return power(mirror(lowest_monomial(image, power(mirror(lowest), -1), effort)), -1)


def f_vector(
    window: Window, highest: Monomial, effort: Effort, term: "Term | None" = None
) -> Exponents:
    """The power of each A(i, k - r_i)^-1 in the lowest monomial of the truncated character.

    The work goes on from `term`, which has served this module in a window that ends no later.
    """
    cartan, term = window.cartan, term or Term(window, highest)
    if (counts := a_exponents(cartan, highest, term.lowest_up_to(window.last, effort))) is None:
        raise InternalError("the lowest monomial of a truncation is not below the highest")
    return {(i, k + cartan.symmetrizer[i]): n for (i, k), n in counts.items()}


def first_degrees(window: Window, highest: Monomial, effort: Effort) -> Degrees:
    return Degrees(window.g_vector(highest), f_vector(window, highest, effort))


class Term:
    """A product of powers of the W(i; s, e). Only the modules that occur are ever visited."""

    def __init__(self, window: Window, highest: Monomial) -> None:
        self._cartan, self._r, self.last = window.cartan, window.cartan.symmetrizer, window.last
        # A row holds the exponents, by s, of the modules with one node i and one next end e + d.
        self._rows: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)
        self._queue: list[tuple[int, int]] = []  # the keys (e + d, i) of the rows, as a heap
        for i, k, e in highest:
            step = 2 * self._r[i]
            start = window.first + (k - window.first) % step
            self.multiply(i, start, k, e)
            self.multiply(i, start, k - step, -e)

    def multiply(self, i: int, start: int, end: int, exponent: int) -> None:
        """Multiply by a power of W(i; start, end), which is 1 if it has no factors."""
        if start <= end:
            if (key := (end + 2 * self._r[i], i)) not in self._rows:
                heappush(self._queue, key)
            row = self._rows[key]
            row[start] = row.get(start, 0) + exponent

    def lowest_up_to(self, last: int, effort: Effort) -> Monomial:
        """Move every module to the right, until one more step would pass the position `last`."""
        while self._queue and self._queue[0][0] <= last:
            end, i = key = heappop(self._queue)
            row = self._rows.pop(key)
            effort.spend(5 * len(row))
            self._move_row(i, end, row)
        self.last = last
        exponents: Counter[Vertex] = Counter()
        for (stop, i), row in self._rows.items():
            for start, exponent in row.items():
                for k in range(start, stop, 2 * self._r[i]) if exponent else ():
                    exponents[i, k] += exponent
        return collect((i, k, e) for (i, k), e in exponents.items())

    def _move_row(self, i: int, end: int, row: dict[int, int]) -> None:
        """Step 2 for the modules W(i; s, end - d), the longest first."""
        r = self._r[i]
        heapify(starts := list(row))
        while starts:
            exponent = row[start := heappop(starts)]
            following = start + 2 * r
            if exponent:
                self.multiply(i, following, end, -exponent)
            if exponent > 0:
                for string in self._remainder(i, start + r, end - r):
                    self.multiply(*string, exponent)
            elif exponent < 0:
                self.multiply(i, start, end, exponent)
                if following < end:  # W(i; s + d, e - d) is in this row, and has yet to move
                    if following not in row:
                        heappush(starts, following)
                    row[following] = row.get(following, 0) + exponent

    def _remainder(self, i: int, left: int, right: int) -> Iterator[tuple[int, int, int]]:
        """The factors (j, s, e) of R: the denominator of A(i, left) ... A(i, right), in strings."""
        r = self._r
        for j in self._cartan.neighbours[i]:
            if r[j] <= r[i]:
                overhang = r[i] - r[j]
                yield j, left - overhang, right + overhang
            else:
                for start in range(left, min(left + 2 * r[j], right + 1), 2):
                    yield j, start, right - (right - start) % (2 * r[j])
