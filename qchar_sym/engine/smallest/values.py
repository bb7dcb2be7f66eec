"""The value of z^g F(y) under a ring homomorphism, such as the dimension.

The exchange relations give the value of each variable z of the smallest seed, as in
`cluster.exchange`, and y_k is z^B[k]. The polynomial of a Kronecker component is known. A wild
component is cut in two, and each part goes on to a smallest seed of its own. If the conjecture is
allowed, the graded model takes a wild component instead, where that is small or cannot be cut.

Every division must be exact, and is checked. So a dimension is an integer.

>>> from qchar_sym.engine.smallest.seed import smallest_seed
>>> ring = QuantumAffineAlgebra("D4")._ring
>>> dimension(Evaluation(ring, False), smallest_seed(ring, ((1, 0, 1), (1, 4, 1))))
707
"""

from collections import Counter
from typing import Any

from qchar_sym.engine.cluster.exchange import Values, along, exact_dimension
from qchar_sym.engine.cluster.mutation import Degrees, exponents, sides
from qchar_sym.engine.cluster.window import Exponents, Vertex
from qchar_sym.engine.monomial import Terms
from qchar_sym.engine.polynomials import terms_of
from qchar_sym.engine.restriction.q_system import kr_polynomial, sparse
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.smallest.cutting import two_factors, vertex_to_cut
from qchar_sym.engine.smallest.polynomials import Component, components_of, refuted
from qchar_sym.engine.smallest.seed import SmallSeed
from qchar_sym.errors import InternalError, QCharError, TooLargeError
from qchar_sym.grounds import Ground, catalogue
from qchar_sym.resources.progress import Progress

LARGEST_MODEL = 14  # the sum of f up to which the graded model takes a component whole
_MOST_VERTICES = 100  # of the wild components. It bounds the depth of the cuts
_TRY_CLUSTER = (
    "a module here has a wild component, so method='cluster' (for the command, --method cluster) "
    "may be quicker; its answer rests on a conjecture of this project"
)


class NeedsConjecture(Exception):
    """A wild component cannot be cut, and the conjecture was not allowed."""


class Evaluation:
    """Finds values, and notes in `grounds` the deductions and the conjecture that it has used."""

    def __init__(self, ring: Ring, may_conjecture: bool) -> None:
        self.ring, self.may_conjecture = ring, may_conjecture
        self.grounds: dict[Ground, None] = {}
        self._leaves = 0

    def value(self, seed: SmallSeed, values: Values) -> Any:
        """Evaluate the one module of a seed, given the values of its variables."""
        with Progress("smallest seeds", " modules", None, self.ring.engine.progress) as progress:
            return self._value(seed, values, progress)

    def fault(self, cause: str) -> QCharError:
        """Return the error for a check that fails. It blames the conjecture, if that was used."""
        return refuted(cause) if catalogue.WILD_COMPONENT in self.grounds else InternalError(cause)

    def vertex_to_cut(self, seed: SmallSeed) -> Vertex | None:
        """Say where to cut the one module of a seed, or None if its polynomials are known."""
        wild = [part for part in components_of(seed.columns, seed.modules[0]) if part.is_wild]
        if wild and not self.may_conjecture:
            self.ring.engine.effort.advice = _TRY_CLUSTER
        if (size := sum(len(part.f) for part in wild)) > _MOST_VERTICES:
            raise TooLargeError(
                f"in the smallest seed that was found, the wild components have {size} vertices, "
                f"and the limit is {_MOST_VERTICES}"
            )
        for part in wild:
            if self.may_conjecture and sum(part.f.values()) <= LARGEST_MODEL:
                continue
            if (k := vertex_to_cut(part)) is not None:
                self.grounds[catalogue.TWO_FACTORS] = None
                return k
            if not self.may_conjecture:
                raise NeedsConjecture
        return None

    def terms_of(self, part: Component) -> list[tuple[Exponents, int]]:
        """List the exponents and the coefficients of the polynomial of one component."""
        kind = catalogue.WILD_COMPONENT if part.is_wild else catalogue.KRONECKER_COMPONENT
        self.grounds |= {catalogue.COMPONENTS: None, kind: None}
        terms = terms_of(part.polynomial(self.ring.engine))
        return [(dict(zip(part.columns, map(int, v), strict=True)), int(n)) for v, n in terms]

    def _value(self, seed: SmallSeed, values: Values, progress: Progress) -> Any:
        if (k := self.vertex_to_cut(seed)) is None:
            self._leaves += 1
            progress.reach(self._leaves)
            parts = components_of(seed.columns, seed.modules[0])
            return self._of_polynomials(seed.modules[0].g, parts, values)
        upper, lower = (
            self._value(*self._descended(seed, module, values), progress)
            for module in two_factors(self.ring.engine, seed, k)
        )
        return self._quotient(values, values.arithmetic.sum(upper, lower), values[k])

    def _descended(
        self, seed: SmallSeed, module: Degrees, values: Values
    ) -> tuple[SmallSeed, Values]:
        own, moved = seed.descended(self.ring.engine, module), values.branch()
        moved.mutate(own.path[len(seed.path) :])
        return own, moved

    def _of_polynomials(self, g: Exponents, parts: list[Component], values: Values) -> Any:
        """Each component is a module by itself, so each is divided out by itself."""
        powers, factors = Counter(g), []
        for part in parts:
            numerator, denominator = self._over_one_denominator(part, values)
            powers.subtract(denominator)
            above, below = sides({k: powers.pop(k, 0) for k in part.columns})
            numerator = values.arithmetic.product([numerator, values.product(above)])
            factors.append(self._quotient(values, numerator, values.product(below)))
        if min(powers.values(), default=0) < 0:
            raise self.fault("a variable that commutes with the module has a negative power in it")
        return values.arithmetic.product([*factors, values.product(powers)])

    def _over_one_denominator(self, part: Component, values: Values) -> tuple[Any, Exponents]:
        """Return the value of the numerator of F(y), and the powers of the z in its denominator."""
        terms = [(exponents(part.columns, v), n) for v, n in self.terms_of(part)]
        denominator: Counter[Vertex] = Counter()
        for powers, _ in terms:
            denominator |= Counter(sides(powers)[1])
        numerator: Any = 0
        for powers, coefficient in terms:
            self.ring.engine.effort.spend(5 * len(powers))
            term = values.product(denominator + Counter(powers))
            numerator = values.arithmetic.sum(numerator, term * coefficient)
        return numerator, denominator

    def _quotient(self, values: Values, dividend: Any, divisor: Any) -> Any:
        try:
            return values.arithmetic.quotient(dividend, divisor)
        except InternalError:
            raise self.fault("a division that must be exact has a remainder") from None


def dimension(evaluation: Evaluation, seed: SmallSeed) -> int:
    values = along(evaluation.ring, seed.window, seed.path, exact_dimension)
    return int(evaluation.value(seed, values))


def in_kr_modules(evaluation: Evaluation, seed: SmallSeed) -> Terms:
    values = along(evaluation.ring, seed.window, seed.path, kr_polynomial)
    return sparse(evaluation.value(seed, values))
