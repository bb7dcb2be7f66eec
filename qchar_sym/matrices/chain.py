"""The matrices of a chain at given values: from its modules to an algorithm, and back.

The twist of a basis vector that lies sum c_i alpha_i below the top is prod t_i^(c_i). Exact work
is done in orthogonal bases, and the square roots that make them orthonormal come in at the end.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from math import prod
from operator import sub
from typing import Any

import sympy

from qchar_sym.engine.chains import exact
from qchar_sym.engine.chains.sectors import Sector, TooManyStatesError, occurs
from qchar_sym.engine.fields.sparse import Matrix, Scalar
from qchar_sym.engine.monomial import Monomial, product_of
from qchar_sym.engine.monomial import weight as weight_of
from qchar_sym.engine.ring import Ring
from qchar_sym.errors import InternalError, QCharError, TooLargeError, excerpt, require
from qchar_sym.interface.framed import written_product
from qchar_sym.limits import as_integer, check_choice
from qchar_sym.matrices import unexpanded
from qchar_sym.matrices.cyclotomic import reduced
from qchar_sym.matrices.intertwiner import Intertwiner
from qchar_sym.matrices.pieces import Piece, pieces_of, ratios_of
from qchar_sym.matrices.point import Point, read_gradation
from qchar_sym.matrices.scalars import PoleError, Reader, matrix_of
from qchar_sym.matrices.scales import rescaled, scales_of
from qchar_sym.matrices.sites import Basis, Neighbours, Passage, basis_of, weights_of
from qchar_sym.matrices.values import ball_of
from qchar_sym.mixins.typeset import marked
from qchar_sym.numeric import chains as in_floats
from qchar_sym.numeric.balls import working_precision
from qchar_sym.numeric.formats import FORMATS, check_dense
from qchar_sym.resources.collector import collector_paused
from qchar_sym.root_system.cartan import Weight
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.workarounds.evaluation import evaluated

_BYTES_PER_EXPRESSION, _BYTES_PER_LETTER = 400, 24
_BITS_OF_A_TWIST = 128
_MOST_SITES_TO_FACTOR = 12
_LARGEST_TWIST = 1e150  # so that the ratio of two is a float


class ChainMatrices:
    """The chain on one weight, at a point whose first variables are the twist."""

    def __init__(
        self,
        ring: Ring,
        sites: Sequence[Monomial],
        point: Point,
        weight: Any,
        form: tuple[str, int | None],
    ) -> None:
        self._ring, self._engine, self._sites, self._point = ring, ring.engine, sites, point
        self._nodes, (self._format, self._max_terms) = Nodes(ring.affine), form
        check_choice("format", self._format, FORMATS)
        self._is_exact = self._format == "sympy"
        if not self._is_exact:
            require("scipy.sparse", "numeric")
        self._most = self._most_entries()
        wanted = None if weight is None else self._read_weight(weight)
        self._bases = {m: basis_of(ring, point.frame, [m]) for m in dict.fromkeys(sites)}
        self._weights = {m: weights_of(ring, point.frame, x) for m, x in self._bases.items()}
        try:
            weights = [self._weights[m] for m in sites]
            self.sector = Sector(self._nodes.classical, weights, wanted, self._most)
        except TooManyStatesError as error:
            raise self._too_large(f"at least {error.args[0]:,} rows, and as many") from None
        if self._format == "numpy":
            check_dense(self.sector.size, self._engine.memory_limit)
        if self._is_exact:
            self._engine.reserve(_BYTES_PER_LETTER * self.sector.size * len(sites))

    @evaluated
    def transfer_matrix(self, factors: Sequence[Monomial], name: str) -> Any:
        """The last variable of the point is u."""
        point, auxiliary = self._point, basis_of(self._ring, self._point.frame, factors)
        left, z = self._pieces(auxiliary), 1 / point.variables[-1]
        sides = {m: (left, self._pieces(basis)) for m, basis in self._bases.items()}
        reader = self._reader(sides.values(), z)
        where = f"at u = {excerpt(point.given[-1])}, the R-matrix of {name} and the site"
        maps = {
            m: Passage(
                self._ring,
                sides[m],
                (point.q, z, point.values),
                (auxiliary.is_orthonormal, basis.is_orthonormal),
                f"{where} {self._name(m)}",
                reader,
            )
            for m, basis in self._bases.items()
        }
        local = {m: self._local(m, R) for m, R in maps.items()}
        matrices = [local[m][0] for m in self._sites]
        weights = next(iter(maps.values())).pair.source.left.weights
        twists = self._twists(reader, weights)
        if self.sector.size**2 > self._most:
            self._check_entries(self.sector.paths(matrices, len(twists)))
        if not self._is_exact:
            return self._array(
                in_floats.transfer_matrix(self._engine, self.sector, matrices, twists)
            )
        with self._engine.budget(), collector_paused():
            if len(self._sites) > _MOST_SITES_TO_FACTOR and reader.field.variables:
                with suppress(PoleError):  # of one term, which may cancel in the sum
                    return self._unexpanded(reader, local, maps, weights)
            found = exact.transfer_matrix(self._engine, self.sector, matrices, twists)
            divisor = prod((local[m][1] for m in self._sites), start=reader.field.one)
            return self._in_sympy(reader, found, divisor, maps)

    @evaluated
    def hamiltonian(self, periodic: bool) -> Any:
        point, ((m, basis),) = self._point, self._bases.items()
        sides, bases = (self._pieces(basis),) * 2, (basis.is_orthonormal,) * 2
        reader, name = (
            self._reader([sides], sympy.S.One),
            f"the R-matrix of {self._name(m)} with itself",
        )
        term = Neighbours(
            self._ring, sides, (point.q, sympy.S.One, point.values), bases, name, reader
        )
        h, divisor = self._local(m, term) if m else ({}, reader.field.one)
        self._check_entries(self.sector.entries_of_hamiltonian(h, len(self._sites) - 1 + periodic))
        closing = exact.twisted(h, self._twists(reader, self._weights[m])) if periodic else None
        if not self._is_exact:
            return self._array(in_floats.hamiltonian(self._engine, self.sector, h, closing))
        with self._engine.budget(), collector_paused():
            found = exact.hamiltonian(self._engine, self.sector, h, closing, reader.field.zero)
            return self._in_sympy(reader, found, divisor, {m: term})

    def _read_weight(self, given: Any) -> Weight:
        """Return a weight of the algebra's root system as one of the nodes 1 to n."""
        affine = self._ring.affine
        weight = own = affine.classical.weight(given)
        if affine != self._nodes.restriction:  # from C_n to B_n
            own = self._nodes.restriction.of_exponents(weight)
        top = weight_of(self._ring.cartan, product_of(self._sites))
        if not occurs(self._nodes.classical, self._nodes.restriction.fold(top), own):
            raise QCharError(
                f"no state of this chain has the weight {excerpt(weight)}; its highest weight is "
                f"{affine.fold(top)}, in the fundamental weights of {affine.subalgebra}"
            )
        return own

    def _pieces(self, basis: Basis) -> list[Piece]:
        return pieces_of(self._ring.affine, self._point.frame, basis.factors, self._point.q)

    def _name(self, site: Monomial) -> str:
        return written_product([(self._point.frame.monomial(site), 1)])

    def _reader(self, pairs: Iterable[tuple[list[Piece], list[Piece]]], z: sympy.Expr) -> Reader:
        """Make one field for all sites. An array needs every variable of it to be a number."""
        point = self._point
        ratios = (x for left, right in pairs for x in ratios_of(left + right))
        values = [*point.variables[: self._nodes.rank], z, *ratios]
        symbols = point.values.exactly(sympy.Tuple(point.q, *values)).free_symbols
        if symbols and not self._is_exact:
            raise QCharError(
                "an array holds only numbers, and this matrix depends on "
                f"{', '.join(sorted(map(excerpt, symbols)))}; give values, as in "
                "V.spin_chain(8, q=1.1), or take format='sympy'"
            )
        return Reader(self._ring.affine, point.q, values)

    def _local(self, site: Monomial, R: Intertwiner) -> tuple[Matrix, Scalar]:
        """Return a multiple of a map on two modules, and its factor."""
        R.check_size(self._max_terms, "the Bethe equations and eigenvalues need no matrices")
        if R.pair.source.right.weights != self._weights[site]:
            raise InternalError("a module does not have the weights of its character")
        if self._is_exact:
            return R.cleared()
        found: Matrix = {}
        for (i, j), x in R.numbers(read_gradation(None, self._nodes.rank), False).items():
            found.setdefault(j, {})[i] = x
        return found, 1

    def _depths(self, weights: Sequence[Weight]) -> list[Weight]:
        """Return how often each simple root is taken from the first weight to reach each one."""
        below = (tuple(map(sub, weights[0], weight)) for weight in weights)
        return list(map(self._nodes.classical.root_coordinates, below))

    def _unexpanded(
        self,
        reader: Reader,
        local: Mapping[Monomial, tuple[Matrix, Scalar]],
        maps: Mapping[Monomial, Intertwiner],
        weights: Sequence[Weight],
    ) -> sympy.SparseMatrix:
        """Return the transfer matrix for an auxiliary module with these weights."""
        point, written = self._point, {}
        for m, (matrix, divisor) in local.items():
            shape = maps[m].size, maps[m].size
            R = reader.writer.matrix(shape, [(sympy.S.One, matrix)], divisor=divisor)
            if scales := scales_of(maps[m].pair.pieces[1], point.q):
                R = rescaled(R, [x for x in scales for _ in weights], scales * len(weights))
            written[m] = R.todok()
        twists = [sympy.Mul(*map(pow, point.variables, c)) for c in self._depths(weights)]
        return unexpanded.transfer_matrix(
            self._engine, self.sector, self._sites, written, twists, point.values
        )

    def _twists(self, reader: Reader, weights: Sequence[Weight]) -> list[Scalar]:
        values, twist = self._point.values, self._point.variables[: self._nodes.rank]
        depths = self._depths(weights)
        if self._is_exact:
            elements = list(map(reader.element, twist))
            return [prod(map(pow, elements, counts), start=reader.field.one) for counts in depths]
        with working_precision(_BITS_OF_A_TWIST):
            balls = [ball_of(values.exactly(t)) for t in twist]
            found = [complex(prod(map(pow, balls, counts))) for counts in depths]
        if not all(1 / _LARGEST_TWIST < abs(x) < _LARGEST_TWIST for x in found):
            raise QCharError("a power of the twist is too large for a float; take format='sympy'")
        return found

    def _in_sympy(
        self, reader: Reader, found: Matrix, divisor: Scalar, maps: Mapping[Monomial, Intertwiner]
    ) -> sympy.SparseMatrix:
        shape, progress = (self.sector.size, self.sector.size), self._engine.progress
        matrix = reader.writer.matrix(shape, [(sympy.S.One, found)], progress, divisor)
        own = {m: scales_of(R.pair.pieces[1], self._point.q) for m, R in maps.items()}
        sites = [
            (n, scales) for n, m in enumerate(self._sites) if {*(scales := own[m] or ())} - {1}
        ]
        if sites:
            states = self.sector.states()
            products = [sympy.Mul(*(scales[state[n]] for n, scales in sites)) for state in states]
            matrix = rescaled(matrix, products, products)
        if not self._point.values.values and any(x.is_number for x in reader.atoms):
            matrix = matrix_of(shape, {place: reduced(x) for place, x in matrix.todok().items()})
        return marked(self._point.values.matrix(matrix, progress))

    def _array(self, matrix: in_floats.Array) -> in_floats.Array:
        return matrix.toarray() if self._format == "numpy" else matrix

    def _most_entries(self) -> int:
        size = _BYTES_PER_EXPRESSION if self._is_exact else in_floats.BYTES_PER_ENTRY
        most = self._engine.memory_limit // size
        if self._max_terms is None:
            return most
        limit = as_integer(self._max_terms, "max_terms", 0)
        return min(most, limit) if self._is_exact else most

    def _check_entries(self, count: int) -> None:
        if (count := min(count, self.sector.size**2)) > self._most:
            raise self._too_large(f"{self.sector.size:,} rows, and up to {count:,}")

    def _too_large(self, size: str) -> TooLargeError:
        limit = "max_terms and the memory budget allow" if self._is_exact else "the budget holds"
        return TooLargeError(
            f"the matrix has {size} entries, and {limit} {self._most:,}; take fewer sites, or one "
            "weight near the highest" + ", or format='scipy.sparse' with numbers" * self._is_exact
        )
