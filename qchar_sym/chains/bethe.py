"""The Bethe ansatz in every affine type, after Frenkel and Reshetikhin (arXiv:math/9810055).

Let M be the product of the highest monomials of the sites. For a monomial m, let phi_i(m, w) be the
product of (q_i (w - a / q_i) / (w - a q_i))^e over its factors Y_{i,a}^e. A *root* (i, w) stands
for A_{i,w}^-1.

Equations. For each root (i, w), phi_i(M, w) = t_i prod phi_i(A_{j,v}, w), over all other roots
(j, v). Put S_k(x, y) = (q^k x - y) / (x - q^k y), and q_i = q^(r_i). Then phi_i(A_{j,v}, w) is

    S_(2 r_i)(w, v)                      for j = i, and times S_-1(w, -v) at the end of A_2n^(2);
    S_(-max(r_i, r_j))(w^(d/d_i), v^(d/d_j))    for a neighbour j, where d = max(d_i, d_j).

Here d_i is 1, but at a fixed node of a twisted type it is the order of the twist.

Eigenvalue. Each term c m of the q-character of the auxiliary module, shifted by u, contributes

    c prod t_i / phi_i(M, a) prod phi_j(m, w),

over the A_{i,a}^-1 by which m lies below the top, and over the roots (j, w).

Energy. If all sites are one real module, and there are two or more, then all terms but the top one
have a double zero at u = 1. So -(q - 1/q) d/du log of the eigenvalue comes from the top term alone.
A string Y_{i,a} ... Y_{i,b} in it and a root (i, w) give, with x = a / q_i and y = b q_i,

    (q - 1/q) d_i (x - y) w / ((w - x) (w - y)).
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache

import sympy

from qchar_sym.engine.laurent import Coefficient, at_one
from qchar_sym.engine.monomial import Monomial, counts_below
from qchar_sym.engine.sl2 import q_strings
from qchar_sym.matrices.pieces import at_value
from qchar_sym.matrices.point import Point
from qchar_sym.matrices.values import Power, Value, powers_in
from qchar_sym.resources.collector import collector_paused
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.workarounds.evaluation import evaluated

BetheRoot = tuple[int, sympy.Expr]  # the node counts from 0


class _Ratio:
    """A power of q times powers of differences x - y q^k. Equal differences cancel."""

    def __init__(self) -> None:
        self.power = 0
        self.exponents = Counter[tuple[sympy.Expr, sympy.Expr, int]]()

    def multiply(self, x: sympy.Expr, y: sympy.Expr, k: int, r: int, e: int) -> None:
        """Multiply by S_r(x, y q^k)^e."""
        self.power += r * e
        self.exponents[x, y, k - r] += e
        self.exponents[x, y, k + r] -= e


class BetheAnsatz:
    """The formulas of a chain whose M is `period` to the power `length`, at a point."""

    def __init__(
        self,
        affine: AffineType,
        point: Point,
        period: Monomial,
        length: sympy.Expr,
        twist: Sequence[sympy.Expr],
        roots: Sequence[BetheRoot],
    ) -> None:
        self._affine, self._nodes, self._point = affine, Nodes(affine), point
        self._period, self._length, self._roots = period, length, roots
        self._twist, self._sizes = twist, exponents_of_q(affine)
        self._coordinates = cache(self._find_coordinates)
        self._scaled = cache(self._find_scaled)

    @evaluated
    @collector_paused()
    def equations(self) -> list[sympy.Eq]:
        found = []
        for number, (i, w) in enumerate(self._roots):
            left, right = _Ratio(), _Ratio()
            self._phi(left, self._period, (i, w), sympy.S.One)
            for j, v in (*self._roots[:number], *self._roots[number + 1 :]):
                self._scatter(right, (i, w), (j, v))
            name = f"the equation number {number + 1}"
            sides = (
                self._term(left, _Ratio(), sympy.S.One, name),
                self._term(None, right, self._twist[i], name),
            )
            found.append(sympy.Eq(*(self._point.values.total([x]) for x in sides), evaluate=False))
        return found

    @evaluated
    def eigenvalue_term(self, top: Monomial, m: Monomial, c: Coefficient, u: sympy.Expr) -> Value:
        vacuum, dressing, front = _Ratio(), _Ratio(), sympy.Integer(at_one(c))
        sites = self._factors(self._period)
        for variable, count in counts_below(self._affine.cartan, top, m).items():
            i, a, k = self._coordinates(*variable)
            front *= self._twist[i] ** count
            for j, b, own, e in sites:
                if j == i:
                    x = u ** self._affine.power(i)
                    vacuum.multiply(x, b / a, own - k, self._sizes[i], -e * count)
        for root in self._roots:
            self._phi(dressing, m, root, u)
        return self._term(vacuum, dressing, front, "a term of the eigenvalue")

    @evaluated
    def energy(self, site: Monomial) -> sympy.Expr:
        q, terms = self._point.q, []
        for string in q_strings(self._affine.cartan, site):
            (i, a, first, _), *_ = factors = self._factors(string)
            low, high = first - self._sizes[i], factors[-1][2] + self._sizes[i]
            for w in (w for j, w in self._roots if j == i):
                poles = _Ratio()
                poles.power = low - 1
                poles.exponents.update({(w, a, low): -1, (w, a, high): -1})
                front = [-self._affine.power(i), a, w, q**2 - 1, q ** (high - low) - 1]
                terms.append(self._term(None, poles, sympy.Mul(*front), "the energy"))
        return self._point.values.total(terms)

    def _phi(self, ratio: _Ratio, m: Monomial, root: BetheRoot, u: sympy.Expr) -> None:
        """Multiply by phi_i(m, w), with m shifted by u."""
        i, w = root
        for j, a, k, e in self._factors(m):
            if j == i:
                ratio.multiply(w, a * u ** self._affine.power(i), k, self._sizes[i], e)

    def _scatter(self, ratio: _Ratio, root: BetheRoot, other: BetheRoot) -> None:
        """Multiply by phi_i(A_{j,v}, w)."""
        (i, w), (j, v), sizes = root, other, self._sizes
        if i == j:
            ratio.multiply(w, v, 0, 2 * sizes[i], 1)
            if self._nodes.has_special_node and i == self._nodes.rank - 1:
                ratio.multiply(w, -v, 0, 1, -1)
        elif self._nodes.form[i][j]:
            own, others = self._affine.power(i), self._affine.power(j)
            d = max(own, others)
            ratio.multiply(w ** (d // own), v ** (d // others), 0, max(sizes[i], sizes[j]), -1)

    def _factors(self, m: Monomial) -> list[tuple[int, sympy.Expr, int, int]]:
        """Return (i, c, k, e) for each Y_{i, c q^k}^e, as users see it."""
        return [(*self._coordinates(j, position), e) for j, position, e in m]

    def _find_coordinates(self, node: int, position: int) -> tuple[int, sympy.Expr, int]:
        i, constant, k = self._point.frame.coordinates(node, position)
        at_value(self._point.q, self._point.q**k, self._point.given_q)  # it refuses a huge power
        return i - 1, constant, k

    def _term(self, local: _Ratio | None, rest: _Ratio, front: sympy.Expr, name: str) -> Value:
        """Return front * rest * local^length."""
        values, length = self._point.values, self._length
        once, others = self._written(local or _Ratio()), [*powers_in(front), *self._written(rest)]
        if length.is_Integer:
            return values.product([*((base, n * length) for base, n in once), *others], name)
        number, symbols = values.product(others, name)
        return Value(number, values.total([values.product(once, name)]) ** length * symbols)

    def _written(self, ratio: _Ratio) -> list[Power]:
        """Return the factors, with no negative power of q inside a bracket."""
        powers = [(key, n) for key, n in ratio.exponents.items() if n]
        power = ratio.power + sum(n * min(k, 0) for (_, _, k), n in powers)
        differences = [
            ((self._scaled(1, max(-k, 0), x), self._scaled(-1, max(k, 0), y)), sympy.Integer(n))
            for (x, y, k), n in powers
        ]
        return [*powers_in(self._point.q**power), *differences]

    def _find_scaled(self, sign: int, k: int, x: sympy.Expr) -> sympy.Expr:
        """Return sign * q^k * x, which many of the n^2 differences of n roots share."""
        return sign * self._point.q**k * x


def exponents_of_q(affine: AffineType) -> list[int]:
    """Return the r_i of the Cartan currents."""
    orbits = enumerate(affine.orbits)
    return [affine.cartan.symmetrizer[orbit[0]] * affine.power(i) for i, orbit in orbits]
