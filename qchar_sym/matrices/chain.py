"""The matrices of a chain at given values: from its modules to an algorithm, and back.

The twist of a basis vector that lies sum c_i alpha_i below the top is prod t_i^(c_i). Exact work
is done in orthogonal bases, and the square roots that make them orthonormal come in at the end.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from math import prod
from operator import sub
from typing import Any, NamedTuple

import sympy

from qchar_sym.engine.chains import exact
from qchar_sym.engine.chains.sectors import Sector, TooManyStatesError, occurs
from qchar_sym.engine.fields.sparse import Matrix, Scalar
from qchar_sym.engine.intertwiners.operators import IsotypicBlocks
from qchar_sym.engine.monomial import Monomial, product_of
from qchar_sym.engine.monomial import weight as weight_of
from qchar_sym.engine.ring import Ring
from qchar_sym.errors import InternalError, QCharError, TooLargeError, excerpt, require
from qchar_sym.interface.framed import written_product
from qchar_sym.limits import as_integer, check_choice
from qchar_sym.matrices import unexpanded
from qchar_sym.matrices.cyclotomic import reduced
from qchar_sym.matrices.intertwiner import Intertwiner, Side
from qchar_sym.matrices.pieces import Piece, pieces_of, ratios_of
from qchar_sym.matrices.point import Point, read_gradation
from qchar_sym.matrices.scalars import Reader
from qchar_sym.matrices.scales import rescaled, scales_of
from qchar_sym.matrices.sites import Basis, basis_of, weights_of
from qchar_sym.matrices.values import PoleError, Values, matrix_of
from qchar_sym.mixins.typeset import marked
from qchar_sym.numeric import chains as in_floats
from qchar_sym.numeric.balls import working_precision
from qchar_sym.numeric.formats import FORMATS, check_dense
from qchar_sym.resources.collector import collector_paused
from qchar_sym.root_system.cartan import Weight
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.vocabulary.weights import read_weight
from qchar_sym.workarounds.evaluation import evaluated

_BYTES_PER_EXPRESSION, _BYTES_PER_SITE = 400, 24
_BITS_OF_A_TWIST = 128
_MOST_SITES_TO_FACTOR = 12
_LARGEST_TWIST = 1e150  # so that the ratio of two is a float


class _Local(NamedTuple):
    """A map on two modules, which is a matrix over a divisor."""

    matrix: Matrix
    divisor: Scalar


class ChainMatrices:
    """The chain on one weight, at a point. `twist` holds those of its variables that are t_i."""

    def __init__(
        self,
        ring: Ring,
        sites: Sequence[Monomial],
        point: Point,
        twist: Sequence[sympy.Expr],
        weight: Any,
        format: str,
        max_terms: int | None,
    ) -> None:
        self._ring, self._engine, self._nodes = ring, ring.engine, Nodes(ring.affine)
        self._sites, self._point, self._twist = sites, point, twist
        self._format, self._max_terms = format, max_terms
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
            self._engine.reserve(_BYTES_PER_SITE * self.sector.size * len(sites))

    @evaluated
    def transfer_matrix(self, factors: Sequence[Monomial], name: str) -> Any:
        """Return the matrix for the auxiliary module of these factors, at the variable u."""
        point, z = self._point, 1 / self._point.variables["u"]
        left = self._side(basis_of(self._ring, point.frame, factors))
        sides = {m: self._side(basis) for m, basis in self._bases.items()}
        reader = self._reader([left.pieces + side.pieces for side in sides.values()], z)
        where = f"at u = {excerpt(point.given['u'])}, the R-matrix of {name} and the site"
        maps, local = {}, {}
        for m, side in sides.items():
            title = f"{where} {self._name(m)}"
            maps[m] = R = Intertwiner(
                self._ring, left, side, point.q, z, point.values, title, reader
            )
            self._check_local(m, R)
            blocks = R.blocks_at(1, partial(_pole_at_u, title))
            local[m] = self._local(R, blocks, " of the R-matrix of the auxiliary module and a site")
        matrices = [local[m].matrix for m in self._sites]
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
            divisor = prod((local[m].divisor for m in self._sites), start=reader.field.one)
            return self._in_sympy(reader, found, divisor, maps)

    @evaluated
    def hamiltonian(self, periodic: bool) -> Any:
        point, ((m, basis),) = self._point, self._bases.items()
        side, z = self._side(basis), sympy.S.One
        reader, title = (
            self._reader([side.pieces], z),
            f"the R-matrix of {self._name(m)} with itself",
        )
        R = Intertwiner(self._ring, side, side, point.q, z, point.values, title, reader)
        h, divisor = Matrix(), reader.field.one
        if m:
            self._check_local(m, R)
            blocks = R.derivative(partial(_pole_at_one, title))
            h, divisor = self._local(R, blocks, " of the term on two sites")
        bonds = len(self._sites) if periodic else len(self._sites) - 1
        self._check_entries(self.sector.entries_of_hamiltonian(h, bonds))
        closing = exact.twisted(h, self._twists(reader, self._weights[m])) if periodic else None
        if not self._is_exact:
            return self._array(in_floats.hamiltonian(self._engine, self.sector, h, closing))
        with self._engine.budget(), collector_paused():
            found = exact.hamiltonian(self._engine, self.sector, h, closing, reader.field.zero)
            return self._in_sympy(reader, found, divisor, {m: R})

    def _read_weight(self, given: Any) -> Weight:
        """Return a weight of the algebra's root system as one of the nodes 1 to n."""
        affine = self._ring.affine
        weight = own = read_weight(affine.classical, given)
        if affine != self._nodes.restriction:  # from C_n to B_n
            own = self._nodes.restriction.of_exponents(weight)
        top = weight_of(self._ring.cartan, product_of(self._sites))
        if not occurs(self._nodes.classical, self._nodes.restriction.fold(top), own):
            raise QCharError(
                f"no state of this chain has the weight {excerpt(weight)}; its highest weight is "
                f"{affine.fold(top)}, in the fundamental weights of {affine.subalgebra}"
            )
        return own

    def _side(self, basis: Basis) -> Side:
        pieces = pieces_of(self._ring.affine, self._point.frame, basis.factors, self._point.q)
        return Side(pieces, basis.is_orthonormal)

    def _name(self, site: Monomial) -> str:
        return written_product([(self._point.frame.monomial(site), 1)])

    def _reader(self, pairs: Iterable[list[Piece]], z: sympy.Expr) -> Reader:
        """Make one field for all sites. An array needs every variable of it to be a number."""
        point = self._point
        values = [*self._twist, z, *(x for pieces in pairs for x in ratios_of(pieces))]
        if not self._is_exact and (symbols := point.values.unknowns(point.q, *values)):
            raise QCharError(
                f"an array holds only numbers, and this matrix depends on {symbols}; give values, "
                "as in V.spin_chain(8, q=1.1), or take format='sympy'"
            )
        return Reader(self._ring.affine, point.q, values)

    def _check_local(self, site: Monomial, R: Intertwiner) -> None:
        R.check_size(self._max_terms, "the Bethe equations and eigenvalues need no matrices")
        if R.pair.source.right.weights != self._weights[site]:
            raise InternalError("a module does not have the weights of its character")

    def _local(self, R: Intertwiner, blocks: IsotypicBlocks, of_what: str) -> _Local:
        if self._is_exact:
            return _Local(*R.cleared(blocks))
        found: Matrix = {}
        homogeneous = read_gradation(None, self._nodes.rank)
        for (i, j), x in R.in_floats(blocks, homogeneous, False, of_what).items():
            found.setdefault(j, {})[i] = x
        return _Local(found, 1)

    def _depths(self, weights: Sequence[Weight]) -> list[Weight]:
        """Return how often each simple root is taken from the first weight to reach each one."""
        below = (tuple(map(sub, weights[0], weight)) for weight in weights)
        return list(map(self._nodes.classical.root_coordinates, below))

    def _unexpanded(
        self,
        reader: Reader,
        local: Mapping[Monomial, _Local],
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
        twists = [sympy.Mul(*map(pow, self._twist, c)) for c in self._depths(weights)]
        return unexpanded.transfer_matrix(
            self._engine, self.sector, self._sites, written, twists, point.values
        )

    def _twists(self, reader: Reader, weights: Sequence[Weight]) -> list[Scalar]:
        values, twist, depths = self._point.values, self._twist, self._depths(weights)
        if self._is_exact:
            elements = list(map(reader.element, twist))
            return [prod(map(pow, elements, counts), start=reader.field.one) for counts in depths]
        with working_precision(_BITS_OF_A_TWIST):
            balls = list(map(Values(values.values).ball, twist))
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
        scaled = {m: scales for m, scales in own.items() if scales and set(scales) != {1}}
        sites = [(n, scaled[m]) for n, m in enumerate(self._sites) if m in scaled]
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
        arrays = ", or format='scipy.sparse' with numbers" if self._is_exact else ""
        limit = "max_terms and the memory budget allow" if self._is_exact else "the budget holds"
        return TooLargeError(
            f"the matrix has {size} entries, and {limit} {self._most:,}; take fewer sites, or one "
            f"weight near the highest{arrays}"
        )


def _pole_at_u(name: str, order: int) -> QCharError:
    fault = f"a pole of order {order}" if order > 0 else "a pole or an entry 0/0"
    return QCharError(f"{name} has {fault}; take another u, or keep u a symbol")


def _pole_at_one(name: str, order: int) -> QCharError:
    return QCharError(
        f"there is no Hamiltonian at this q, since {name} is singular at z = 1; take another "
        "value, or keep q a symbol"
    )
