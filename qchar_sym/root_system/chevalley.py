"""The nodes of the Chevalley generators, with the affine one.

A node is an orbit of the engine's nodes under the automorphism sigma, which is trivial in an
untwisted type. The invariant form is

    (alpha_i, alpha_j) = sum r_i C(i, sigma^n j),

over the powers of sigma, and q_i is q to half of (alpha_i, alpha_i). The affine root is
alpha_0 = delta - theta. Here theta is the dominant weight in the Weyl orbit of a long root in an
untwisted type, of a short one in a twisted type, and of twice a short one in A_2n^(2). The nodes
1 to n of that type form B_n, and its last node has (alpha_n, alpha_n) = 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.cartan import Cartan, IntegerMatrix, Weight
from qchar_sym.root_system.twisted import TwistedType


@dataclass(frozen=True)
class Nodes:
    """The nodes of an affine diagram. They count from 0 here, and the affine one is last."""

    affine: AffineType

    @property
    def rank(self) -> int:
        """The number of nodes without the affine one, which is also the index of that one."""
        return len(self.affine.orbits)

    @cached_property
    def has_special_node(self) -> bool:
        """Whether the type is A_2n^(2), whose last orbit is two neighbours."""
        last = self.affine.orbits[-1]
        return bool(self.affine.cartan.matrix[last[0]][last[-1]] < 0)

    @cached_property
    def restriction(self) -> AffineType:
        """The same type, restricting to the Lie algebra that the nodes 1 to n generate."""
        if self.has_special_node:
            return TwistedType(self.affine.cartan, 2, to_b=True)
        return self.affine

    @property
    def classical(self) -> Cartan:
        """The Lie algebra that the nodes without the affine one generate."""
        return self.restriction.classical

    @cached_property
    def start(self) -> int:
        """A node whose root, or twice that in A_2n^(2), lies in the orbit of theta.

        Another choice would change the sign of e_0 and f_0, so it follows Bourbaki's numbers.
        """
        cartan = self.affine.cartan
        if self.affine.order == 1:
            return max(cartan.numbering, key=cartan.symmetrizer.__getitem__)
        if self.has_special_node:
            return self.rank - 1
        return next(i for i, orbit in enumerate(self.affine.orbits) if len(orbit) > 1)

    @cached_property
    def ascent(self) -> tuple[tuple[int, int, int], ...]:
        """The way from there up to theta, by reflections that add a simple root at a time.

        Each step is the node i, its number n in that reflection, and (beta, alpha_i) before it.
        """
        form, steps = self._finite_form, []
        products = [2 * x if self.has_special_node else x for x in form[self.start]]
        while (lowest := min(products)) < 0:
            i = products.index(lowest)
            for n in range(1, -2 * lowest // form[i][i] + 1):
                steps.append((i, n, products[i]))
                products = [value + more for value, more in zip(products, form[i], strict=True)]
        return tuple(steps)

    @cached_property
    def theta(self) -> Weight:
        """The coordinates of theta in the simple roots."""
        added = [self.start] * (2 if self.has_special_node else 1) + [i for i, _, _ in self.ascent]
        return tuple(added.count(i) for i in range(self.rank))

    @cached_property
    def form(self) -> IntegerMatrix:
        """The (alpha_i, alpha_j) of all nodes."""
        last = [-self._with_theta(row) for row in self._finite_form]
        rows = [(*row, value) for row, value in zip(self._finite_form, last, strict=True)]
        return (*rows, (*last, -self._with_theta(last)))

    @property
    def matrix(self) -> IntegerMatrix:
        """The affine Cartan matrix, with the affine node first as users number it."""
        form, order = self.form, range(-1, self.rank)
        return tuple(tuple(2 * form[i][j] // form[i][i] for j in order) for i in order)

    def exponents_of_k(self, weight: Weight) -> Weight:
        """Return the power of q by which each K_i acts on one of the engine's weights."""
        found = self._with_roots(weight)
        return (*found, -self._with_theta(found))

    @cached_property
    def _finite_form(self) -> IntegerMatrix:
        roots = self.affine.cartan.simple_roots
        return tuple(self._with_roots(roots[orbit[0]]) for orbit in self.affine.orbits)

    def _with_roots(self, weight: Weight) -> Weight:
        """Return the (alpha_i, weight) of the nodes 1 to n, for one of the engine's weights."""
        r, order, orbits = self.affine.cartan.symmetrizer, self.affine.order, self.affine.orbits
        return tuple([sum([r[j] * weight[j] for j in o]) * order // len(o) for o in orbits])

    def _with_theta(self, values: Sequence[int]) -> int:
        """Return the value on theta of a linear function, from those on the simple roots."""
        return sum([count * value for count, value in zip(self.theta, values, strict=True)])
