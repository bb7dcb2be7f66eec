"""One R-matrix at given values, from the engine's blocks to SymPy and to floats.

The blocks are solved for with z a variable. An exact z is put in only then, which is how a pole
gets its order. Any number that is not rational is among the `Values`, which are put in last.
"""

from collections.abc import Callable
from functools import cache, cached_property, partial
from math import prod
from operator import mul
from typing import NamedTuple

import sympy
from flint import fmpq

from qchar_sym.engine.construction.coproduct import on_product
from qchar_sym.engine.fields.factors import Factoring, Specialization
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.fields.sparse import (
    Matrix,
    Scalar,
    ZeroTest,
    combination,
    diagonal,
    entries,
    mapped,
    solved,
)
from qchar_sym.engine.intertwiners import forms
from qchar_sym.engine.intertwiners.forms import Gradation
from qchar_sym.engine.intertwiners.operators import IsotypicBlocks
from qchar_sym.engine.intertwiners.r_matrix import Pair
from qchar_sym.engine.intertwiners.whole import multiplicities
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.routes.building import generators_of
from qchar_sym.errors import EntryPoleError, QCharError, TooLargeError, excerpt
from qchar_sym.limits import as_integer
from qchar_sym.matrices.pieces import Piece, at_value, ratios_of
from qchar_sym.matrices.scalars import Reader, Writer, field_at
from qchar_sym.matrices.scales import Scales, rescaled, scales_of
from qchar_sym.matrices.values import Values, matrix_of
from qchar_sym.numeric.balls import Balls, Numbers, numbers_of
from qchar_sym.resources.collector import collector_paused
from qchar_sym.root_system.cartan import Weight
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.workarounds.evaluation import evaluated

_BYTES_PER_ENTRY = 300  # a low estimate

Refusal = Callable[[int], QCharError]  # for a pole of some order, which is at most 0 for 0/0


class _Generic(NamedTuple):
    """The blocks with a variable of their own for z, the reader of their field, and that z."""

    blocks: IsotypicBlocks
    reader: Reader
    z: sympy.Expr


class Side(NamedTuple):
    """One of the two modules of an R-matrix, with the kind of its basis."""

    pieces: list[Piece]
    is_orthonormal: bool


class Intertwiner:
    """The R-matrix of two modules, which messages call `name`.

    A `reader` of q, z and all ratios of multipliers lets several maps share one field.
    """

    @evaluated
    def __init__(
        self,
        ring: Ring,
        left: Side,
        right: Side,
        q: sympy.Expr,
        z: sympy.Expr,
        values: Values,
        name: str,
        reader: Reader | None = None,
    ) -> None:
        self.left, self.q, self.z, self.values, self.name = left, q, z, values, name
        self._affine, self._engine = ring.affine, ring.engine
        self.pair = _pair_of(ring, left, right, field_at(ring.affine, q))
        self._ratios = ratios_of(left.pieces + right.pieces)
        for ratio in self._ratios:  # this refuses a power of q that is too large for its value
            at_value(q, ratio, values.values.get(q, q))
        self._reader = reader or Reader(ring.affine, q, [z, *self._ratios])
        self._factoring, self.blocks_at = Factoring(), cache(self._blocks_at_power)
        self.whole, self.numbers = cache(self._whole), cache(self._numbers)
        self.z_is_variable = z.is_Symbol and not sympy.Tuple(q, *self._ratios).has(z)

    def check_point(self) -> None:
        """Refuse a pole, which z can be only if it has no free symbol of its own."""
        others = self.values.exactly(sympy.Tuple(self.q, *self._ratios)).free_symbols
        if self.values.exactly(self.z).free_symbols <= others:
            self.blocks_at(1)

    @cached_property
    def unknowns(self) -> str:
        return self.values.unknowns(self.q, self.z, *self._ratios)

    @cached_property
    def size(self) -> int:
        return len(self.pair.source.left.weights) * len(self.pair.source.right.weights)

    @cached_property
    def scales(self) -> tuple[Scales, Scales]:
        """The scales of the rows, and those of the columns."""
        rows, columns = self.pair.of_rows_and_columns
        return scales_of(rows, self.q), scales_of(columns, self.q)

    def check_size(self, max_terms: int | None, advice: str) -> None:
        most = self._engine.memory_limit // _BYTES_PER_ENTRY
        if max_terms is not None:
            most = min(most, as_integer(max_terms, "max_terms", 0))
        count = rows = prod(piece.estimate for side in self.pair.pieces for piece in side)
        if count <= most:
            count = sum(n * n for n in multiplicities(self.pair.source).values())
        if count > most:
            raise TooLargeError(
                f"the R-matrix has {rows:,} rows and about {count:,} entries or more, and "
                f"max_terms and the memory budget allow {most:,}; {advice}"
            )

    def blocks(self) -> dict[Weight, sympy.SparseMatrix]:
        field, blocks, found = self._reader.field, self.blocks_at(1), {}
        with self._engine.budget(), collector_paused():
            if not self.pair.is_square:
                at_zero = self._at(
                    self._generic.blocks,
                    field.zero,
                    self._vanishes,
                    partial(self._refusal, "z = 0"),
                )
                blocks = {w: solved(at_zero[w], block, field.one) for w, block in blocks.items()}
            for weight, block in blocks.items():
                shape, terms = (self.pair.source.sizes[weight],) * 2, [(sympy.S.One, block)]
                written = self._reader.writer.matrix(shape, terms, self._engine.progress)
                try:
                    found[weight] = self.values.matrix(written)
                except QCharError as error:
                    raise QCharError(f"in the block of the weight {weight}, {error}") from None
        return found

    def derivative(self, refusal: Refusal) -> IsotypicBlocks:
        """Return the blocks of h = (q - 1/q) R'(1), for a module with itself and z = 1.

        Since R(1) = 1, that is the value of (q - 1/q) (R(z) - 1) / (z - 1) at z = 1. It is taken
        before q gets a value, so that q = 1 is no special case.
        """
        (blocks, reader, z), quotients = self._generic, {}
        one, q = reader.field.one, reader.field.power(1)
        factor = (q - one / q) / (reader.element(z) - one)
        with self._engine.budget():
            for weight, block in blocks.items():
                identity = diagonal([one] * self.pair.source.sizes[weight])
                quotients[weight] = combination([(factor, block), (-factor, identity)])
            return self._at(quotients, self._reader.field.one, self._reader.is_zero, refusal)

    def cleared(self, blocks: IsotypicBlocks) -> tuple[Matrix, Scalar]:
        """Return a multiple of the matrix of some blocks, without its `scales`, and the factor."""
        with self._engine.budget(), collector_paused():
            return self.pair.cleared_matrix(self._reader.field, blocks)

    def flipped(self, matrix: sympy.SparseMatrix) -> sympy.SparseMatrix:
        rows = forms.flipped_rows(self.pair)
        return matrix_of(matrix.shape, {(rows[i], j): x for (i, j), x in matrix.todok().items()})

    @evaluated
    def rational(self, u: sympy.Expr) -> sympy.SparseMatrix:
        """Return the R-matrix of the Yangian. Here q and z must be symbols."""
        bases = {ratio.as_base_exp()[0] for ratio in self._ratios}
        if self._reader.atoms != [self.z] or not bases <= {self.q, 1}:
            raise QCharError(
                "the rational limit needs spectral parameters whose ratios are whole powers of q, "
                f"up to q**5000, and here they are {', '.join(map(excerpt, self._ratios[1:]))}"
            )
        limit = forms.RationalLimit()
        with self._engine.budget(), collector_paused():
            try:
                found = limit.of_matrix(self.pair, *self.cleared(self.blocks_at(1)))
            except EntryPoleError as error:
                raise QCharError(f"the entry {error.args[0]} has no rational limit") from None
            writer = Writer(Field(self._affine, fmpq(1), 1), sympy.S.One, [u])
            matrix = writer.matrix((self.size,) * 2, [(sympy.S.One, found)], self._engine.progress)
        norms = map(limit.of_norms, self.pair.of_rows_and_columns)
        rows, columns = ([sympy.sqrt(sympy.Rational(x.p, x.q)) for x in own] for own in norms)
        return rescaled(matrix, rows, columns) if {*rows} != {1} else matrix

    @evaluated
    def in_floats(
        self, blocks: IsotypicBlocks, gradation: Gradation, flip: bool, of_what: str = ""
    ) -> Numbers:
        """Return the matrix of some blocks as floats. Only the blocks are written in SymPy.

        An error at a pole calls an entry that of `of_what`.
        """
        reader, writer = self._reader, self._reader.writer
        places = forms.flipped_rows(self.pair) if flip else range(self.size)
        q = writer.symbols[0] if reader.field.value is None else sympy.Dummy("q")
        given = self.values.values | writer.values.values | {q: self.q}
        exact = {symbol: self.values.exactly(value) for symbol, value in given.items()}
        scales = [
            [scales_of([piece], q) or [sympy.S.One] * len(piece.basis) for piece in side]
            for side in self.pair.of_rows_and_columns
        ]

        def matrix_at(move: float) -> Matrix:
            factor = 1 + sympy.Rational(move) if reader.field.value is None else 1
            ball = Values(exact | {q: exact[q] * factor}).ball

            def of_element(element: Scalar) -> Scalar:
                return ball(*writer.in_symbols([element]))

            balls = {weight: mapped(of_element, block) for weight, block in blocks.items()}
            found = self.pair.matrix(Balls(self._affine, ball(q)), balls)
            found = forms.regraded(self.pair, found, gradation, of_element(reader.element(self.z)))
            rows, columns = (on_product([list(map(ball, x)) for x in side], mul) for side in scales)
            return {
                j: {places[i]: x * rows[i] / columns[j] for i, x in column.items()}
                for j, column in found.items()
            }

        try:
            with self._engine.budget(), collector_paused():
                return numbers_of(matrix_at, self.values.least_bits(self.q))
        except EntryPoleError as error:
            value = excerpt(self.values.values.get(self.q, self.q))
            raise QCharError(
                f"the entry {error.args[0]}{of_what} has a pole at q = {value}, or very near it; "
                "keep q a symbol to see it"
            ) from None

    def _whole(self, gradation: Gradation) -> sympy.SparseMatrix:
        """Return the matrix before the `values` are put in."""
        reader, degree = self._reader, forms.total_degree(Nodes(self._affine), gradation)
        found, divisor = self.cleared(self.blocks_at(degree))
        with self._engine.budget(), collector_paused():
            terms = [
                (sympy.S.One, forms.regraded(self.pair, found, gradation, reader.element(self.z)))
            ]
            matrix = reader.writer.matrix((self.size,) * 2, terms, self._engine.progress, divisor)
            return rescaled(matrix, *self.scales)

    def _numbers(self, gradation: Gradation, flip: bool) -> Numbers:
        blocks = self.blocks_at(forms.total_degree(Nodes(self._affine), gradation))
        return self.in_floats(blocks, gradation, flip)

    @cached_property
    def _generic(self) -> _Generic:
        z = self.z if self.z_is_variable else sympy.Dummy("z")
        reader, split = Reader(self._affine, self.q, [z, *self._ratios]), len(self.left.pieces)
        with self._engine.budget(), collector_paused():
            ratios = list(map(reader.element, self._ratios))
            right = [c * reader.element(z) for c in ratios[split:]]
            return _Generic(self.pair.blocks(reader.field, ratios[:split], right), reader, z)

    def _blocks_at_power(self, n: int, refusal: Refusal | None = None) -> IsotypicBlocks:
        """Return the blocks at z^n."""
        generic, z = self._generic, self.values.values.get(self.z, self.z)
        if n == 1 and generic.z == z and generic.reader.atoms == self._reader.atoms:
            return generic.blocks
        place = f"z = {excerpt(z)}" if n == 1 else f"z**{n} for z = {excerpt(z)}"
        refusal = refusal or partial(self._refusal, place)
        with self._engine.budget():
            point = self._reader.element(self.z) ** n
            return self._at(generic.blocks, point, self._vanishes, refusal)

    def _at(
        self, blocks: IsotypicBlocks, point: Scalar, is_zero: ZeroTest, refusal: Refusal
    ) -> IsotypicBlocks:
        """Return generic blocks at a value of z, after looking at each factor that holds z."""
        atoms, z, reader = self._generic.reader.atoms, self._generic.z, self._reader
        images = [reader.field.power(1)] if reader.field.value is None else []
        images += [point if atom == z else reader.element(atom) for atom in atoms]
        at = Specialization(self._factoring, reader.field, images, is_zero)
        variable = atoms.index(z) - len(atoms)
        zeros = [at.zeros(x, variable) for block in blocks.values() for _, _, x in entries(block)]
        if any(n < 0 for own in zeros for n in own):
            raise refusal(-min(map(sum, zeros)))
        return {weight: mapped(at.value, block) for weight, block in blocks.items()}

    def _refusal(self, place: str, order: int) -> QCharError:
        if self.q in self.values.values:
            place += f" and q = {excerpt(self.values.values[self.q])}"
        if order <= 0:
            return QCharError(
                f"{self.name} has a pole or an entry 0/0 at {place}; keep z a symbol, and take "
                "the limit"
            )
        heads = ", or ask for the head and the socle of the product there"
        return QCharError(
            f"{self.name} has a pole of order {order} at {place}; keep z a symbol to see it"
            + ("" if self.values.values else heads)
        )

    def _vanishes(self, element: Scalar) -> bool:
        if self._reader.is_zero(element):
            return True
        values = self.values
        return bool(values.values) and values.vanishes(self._reader.writer.expression(element))


def _pair_of(ring: Ring, left: Side, right: Side, field: Field) -> Pair:
    first, second = ([piece.highest for piece in side.pieces] for side in (left, right))
    if left.is_orthonormal != right.is_orthonormal:
        return Pair(
            generators_of(ring, field, first, orthogonal=left.is_orthonormal),
            generators_of(ring, field, second, orthogonal=right.is_orthonormal),
        )
    built = generators_of(ring, field, first + second, len(first), left.is_orthonormal)
    return Pair(built[: len(first)], built[len(first) :])
