"""Other forms of the R-matrix R(z): V (x) W_z -> W_z (x) V.

Gradation. For integers (s_0, ..., s_n), let W_z have each e_i multiplied by z^(s_i). Write
theta = sum theta_i alpha_i, and N = s_0 + sum theta_i s_i. Let D multiply a vector of W that lies
sum c_i alpha_i below the top by z^(-sum c_i s_i). Conjugating by D moves all powers of z to e_0, so

    R_s(z) = (D (x) 1) R(z^N) (1 (x) D^-1).

Rational limit. Put q = exp(h) and z = exp(2 u h), and let h go to 0. A polynomial sum c q^k z^j
becomes the series of the h^m sum c (k + 2 u j)^m / m!, whose first term is all that counts. The
generator F_{x,n} of `construction.spaces` is a Taylor coefficient in w - q^k, so it is about h^n
times that of the Yangian. Each basis vector is first divided by the h^n of all steps that made it.
"""

from collections.abc import Sequence
from functools import cache
from math import factorial
from operator import add, mul, sub

from flint import fmpq, fmpq_poly, fmpz_poly

from qchar_sym.engine.construction.coproduct import on_product
from qchar_sym.engine.construction.generators import Generators
from qchar_sym.engine.construction.orthogonal import Orthogonal
from qchar_sym.engine.construction.spaces import Space
from qchar_sym.engine.fields.elements import RationalFunction
from qchar_sym.engine.fields.factors import Factored, Factoring, Sum
from qchar_sym.engine.fields.sparse import Matrix, Scalar, entries
from qchar_sym.engine.intertwiners.r_matrix import Pair
from qchar_sym.errors import EntryPoleError
from qchar_sym.root_system.chevalley import Nodes

Gradation = tuple[int, ...]  # s_0 first


def total_degree(nodes: Nodes, gradation: Gradation) -> int:
    """Return N."""
    return gradation[0] + sum(map(mul, nodes.theta, gradation[1:]))


def regraded(pair: Pair, matrix: Matrix, gradation: Gradation, z: Scalar) -> Matrix:
    """Return R_s(z) from R(z^N)."""
    if not any(gradation[1:]):
        return matrix
    weights, size = pair.source.right.weights, len(pair.source.left.weights)
    depths = (
        pair.source.classical.root_coordinates(tuple(map(sub, weights[0], w))) for w in weights
    )
    degrees, power = [sum(map(mul, c, gradation[1:])) for c in depths], cache(lambda n: z**n)
    return {
        j: {i: x * power(degrees[j % len(weights)] - degrees[i // size]) for i, x in column.items()}
        for j, column in matrix.items()
    }


def flipped_rows(pair: Pair) -> list[int]:
    """For each row (b, a) of the R-matrix, return the number of (a, b)."""
    first, second = len(pair.source.left.weights), len(pair.source.right.weights)
    return [a * second + b for b in range(second) for a in range(first)]


class RationalLimit:
    """The variables of the entries are q and z, in this order."""

    def __init__(self) -> None:
        self._factoring, self._of_sum = Factoring(), cache(_first_term)
        self._factoring_of_norms = Factoring()

    def of_matrix(self, pair: Pair, matrix: Matrix, divisor: Scalar) -> Matrix:
        """Return the limit of a matrix over a divisor, with the one variable u."""
        rows, columns = (on_product(map(self._orders, x), add) for x in pair.of_rows_and_columns)
        below, found = self._factoring.of(divisor), Matrix()
        for i, j, x in entries(matrix):
            order, value = self._of(self._factoring.of(x).over(below))
            if (order := order + rows[i] - columns[j]) < 0:
                raise EntryPoleError((i, j))
            if order == 0:
                found.setdefault(j, {})[i] = value
        return found

    def of_norms(self, pieces: Sequence[Generators]) -> list[fmpq]:
        """Return what is left of the norms of a product. Those of a plain basis count as 1."""
        return on_product(map(self._norms, pieces), mul)

    def _norms(self, piece: Generators) -> list[fmpq]:
        norms = piece.norms if isinstance(piece, Orthogonal) else [fmpq(1)] * len(piece.basis)
        limits = (self._of(self._factoring_of_norms.of(norm))[1] for norm in norms)
        return [fmpq(x.numerator[0], x.denominator[0]) for x in limits]

    def _orders(self, piece: Generators) -> list[int]:
        """Return the power of h that each basis vector is divided by."""
        if isinstance(piece, Orthogonal):
            return [self._of(self._factoring_of_norms.of(norm))[0] // 2 for norm in piece.norms]
        return _taylor_orders(piece)

    def _of(self, factored: Factored) -> tuple[int, Scalar]:
        order, value = 0, _function(fmpq_poly([factored.number]))
        for terms, n in factored.powers:
            m, coefficient = self._of_sum(terms)
            order, value = order + n * m, value * coefficient**n
        return order, value


def _first_term(terms: Sum) -> tuple[int, Scalar]:
    """Return the first power of h, and its coefficient."""
    slopes = [fmpz_poly([k[0], 2 * sum(k[1:])]) for _, _, k in terms]
    m, parts = 0, [fmpz_poly([c]) for c, _, _ in terms]
    while not (total := sum(parts, fmpz_poly())):
        m, parts = m + 1, list(map(mul, parts, slopes))
    return m, _function(fmpq_poly(total) / factorial(m))


def _function(polynomial: fmpq_poly) -> Scalar:
    return RationalFunction(polynomial.numer(), fmpz_poly([polynomial.denom()]))


def _taylor_orders(module: Generators) -> list[int]:
    """Return the sum of the n of the F_{x,n} that made each basis vector."""
    found: dict[Space, list[int]] = {}
    for space in sorted(module.starts, key=lambda space: space.depth):
        steps = space.origins if space.depth else []
        found[space] = [n + found[space.above[x].upper][u] for x, n, u, _ in steps] or [0]
    return [order for space in module.starts for order in found[space]]
