"""One R-matrix at given values, from the engine's blocks to SymPy and to floats.

The algebra is exact. Its q is a symbol or a number that is no root of unity, and its z has no
float. Any other value is among the `Values`, which are put in last.
"""

from collections.abc import Sequence
from functools import cache, cached_property
from math import prod
from operator import mul

import sympy
from flint import acb, arb, fmpq

from qchar_sym.engine.construction.coproduct import on_product
from qchar_sym.engine.construction.generators import Generators
from qchar_sym.engine.construction.orthogonal import Orthogonal
from qchar_sym.engine.fields.factors import Factoring, Substitution
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.fields.sparse import Matrix, Scalar, entries, mapped, solved
from qchar_sym.engine.intertwiners import forms
from qchar_sym.engine.intertwiners.forms import Gradation
from qchar_sym.engine.intertwiners.operators import IsotypicBlocks
from qchar_sym.engine.intertwiners.r_matrix import Pair
from qchar_sym.engine.intertwiners.whole import multiplicities
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.routes.building import generators_of
from qchar_sym.errors import EntryPoleError, QCharError, TooLargeError, excerpt
from qchar_sym.limits import as_integer
from qchar_sym.matrices.pieces import Piece, at_value, have_one_centre, ratios_of
from qchar_sym.matrices.scalars import Reader, Writer, field_at, matrix_of
from qchar_sym.matrices.scales import Scales, rescaled, scales_of
from qchar_sym.matrices.values import Values, ball_of
from qchar_sym.numeric.balls import Balls, Numbers, numbers_of, square_root
from qchar_sym.resources.collector import collector_paused
from qchar_sym.root_system.cartan import Weight
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.workarounds.evaluation import evaluated

_BYTES_PER_ENTRY = 300  # a low estimate


class Intertwiner:
    """Each side has an `orthonormal` basis or not, and `name` is what messages call the map.

    A `reader` of q, z and all ratios of multipliers lets several maps share one field.
    """

    _OF_WHAT = ""  # for a message, if this is not the matrix that the user asked for

    @evaluated
    def __init__(
        self,
        ring: Ring,
        pieces: tuple[list[Piece], list[Piece]],
        point: tuple[sympy.Expr, sympy.Expr, Values],
        orthonormal: tuple[bool, bool],
        name: str,
        reader: Reader | None = None,
    ) -> None:
        (left, right), (self.q, self.z, self.values) = pieces, point
        self._left = left
        self._affine, self._engine, self._name = ring.affine, ring.engine, name
        self.pair = _pair_of(ring, pieces, field_at(ring.affine, self.q), orthonormal)
        self._ratios = ratios_of([*left, *right])
        for ratio in self._ratios:  # this refuses a power of q that is too large for its value
            at_value(self.q, ratio, self.values.values.get(self.q, self.q))
        self._reader = reader or Reader(ring.affine, self.q, [self.z, *self._ratios])
        self._factoring, self._blocks = Factoring(), cache(self._blocks_at_power)
        self.whole, self.numbers = cache(self._whole), cache(self._numbers)
        own, others = self.z.free_symbols, sympy.Tuple(self.q, *self._ratios).free_symbols
        self.z_is_variable = self.z.is_Symbol and not own & others

    def check_point(self) -> None:
        """Without a free symbol of its own, z may be a pole."""
        others = self.values.exactly(sympy.Tuple(self.q, *self._ratios)).free_symbols
        if self.values.exactly(self.z).free_symbols <= others:
            self._blocks(1)

    @cached_property
    def symbols(self) -> set[sympy.Symbol]:
        return set(self.values.exactly(sympy.Tuple(self.q, self.z, *self._ratios)).free_symbols)

    @cached_property
    def size(self) -> int:
        return len(self.pair.source.left.weights) * len(self.pair.source.right.weights)

    @cached_property
    def scales(self) -> tuple[Scales, Scales]:
        """Those of the rows and of the columns."""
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

    def has_one_centre(self) -> bool:
        return have_one_centre(self._affine, self._left, self.q)

    def blocks(self) -> dict[Weight, sympy.SparseMatrix]:
        field, blocks, found = self._reader.field, self._blocks(1), {}
        with self._engine.budget(), collector_paused():
            if not self.pair.is_square:
                at_zero = self._at(field.zero)
                blocks = {w: solved(at_zero[w], block, field.one) for w, block in blocks.items()}
            for weight, block in blocks.items():
                shape, terms = (self.pair.source.sizes[weight],) * 2, [(sympy.S.One, block)]
                written = self._reader.writer.matrix(shape, terms, self._engine.progress)
                try:
                    found[weight] = self.values.matrix(written)
                except QCharError as error:
                    raise QCharError(f"in the block of the weight {weight}, {error}") from None
        return found

    def cleared(self, power: int = 1) -> tuple[Matrix, Scalar]:
        """Return a multiple of the matrix at z^power, without its `scales`, and the factor."""
        blocks = self._blocks(power)
        with self._engine.budget(), collector_paused():
            return self.pair.cleared_matrix(self._reader.field, blocks)

    def flipped(self, matrix: sympy.SparseMatrix) -> sympy.SparseMatrix:
        rows = forms.flipped_rows(self.pair)
        return matrix_of(matrix.shape, {(rows[i], j): x for (i, j), x in matrix.todok().items()})

    @evaluated
    def rational(self, u: sympy.Expr) -> sympy.SparseMatrix:
        """Here q and z must be symbols."""
        bases = {ratio.as_base_exp()[0] for ratio in self._ratios}
        if self._reader.atoms != [self.z] or not bases <= {self.q, 1}:
            raise QCharError(
                "the rational limit needs spectral parameters whose ratios are whole powers of q, "
                f"up to q**5000, and here they are {', '.join(map(excerpt, self._ratios[1:]))}"
            )
        limit = forms.RationalLimit()
        with self._engine.budget(), collector_paused():
            try:
                found = limit.of_matrix(self.pair, *self.cleared())
            except EntryPoleError as error:
                raise QCharError(f"the entry {error.args[0]} has no rational limit") from None
            writer = Writer(Field(self._affine, fmpq(1), 1), sympy.S.One, [u])
            matrix = writer.matrix((self.size,) * 2, [(sympy.S.One, found)], self._engine.progress)
        norms = map(limit.of_norms, self.pair.of_rows_and_columns)
        rows, columns = ([sympy.sqrt(sympy.Rational(x.p, x.q)) for x in own] for own in norms)
        return rescaled(matrix, rows, columns) if {*rows} != {1} else matrix

    def _whole(self, gradation: Gradation) -> sympy.SparseMatrix:
        """Return the matrix before the `values` are put in."""
        reader = self._reader
        found, divisor = self.cleared(forms.total_degree(Nodes(self._affine), gradation))
        with self._engine.budget(), collector_paused():
            terms = [
                (sympy.S.One, forms.regraded(self.pair, found, gradation, reader.element(self.z)))
            ]
            matrix = reader.writer.matrix((self.size,) * 2, terms, self._engine.progress, divisor)
            return rescaled(matrix, *self.scales)

    def _numbers(self, gradation: Gradation, flip: bool) -> Numbers:
        """Return the matrix as floats, by a way that writes no entry in SymPy."""
        reader = self._reader
        blocks = self._blocks(forms.total_degree(Nodes(self._affine), gradation))
        places = forms.flipped_rows(self.pair) if flip else range(self.size)

        def matrix_at(move: arb) -> Matrix:
            q, *atoms = (ball_of(self.values.exactly(x)) for x in (self.q, *reader.atoms))
            is_variable = reader.field.value is None
            balls = Balls(self._affine, q * move if is_variable else q)
            at = Substitution(Factoring(), balls, [balls.q] * is_variable + atoms)
            found = self.pair.matrix(balls, {w: mapped(at.value, B) for w, B in blocks.items()})
            found = forms.regraded(self.pair, found, gradation, at.value(reader.element(self.z)))
            rows, columns = (self._roots(balls, x) for x in self.pair.of_rows_and_columns)
            return {
                j: {places[i]: x * rows[i] / columns[j] for i, x in column.items()}
                for j, column in found.items()
            }

        try:
            with self._engine.budget(), collector_paused():
                return numbers_of(matrix_at, self.values.least_bits(self.q))
        except EntryPoleError as error:
            q = excerpt(self.values.values.get(self.q, self.q))
            raise QCharError(
                f"the entry {error.args[0]}{self._OF_WHAT} has a pole at q = {q}, or very near it; "
                "keep q a symbol to see it"
            ) from None

    def _roots(self, balls: Balls, pieces: Sequence[Generators]) -> list[acb]:
        """Return what `scales_of` does, as balls."""
        at, found = Substitution(Factoring(), balls, [balls.q]), []
        for piece in pieces:
            own = [balls.one] * len(piece.basis)
            if isinstance(piece, Orthogonal):
                own = [at.value(norm, square_root) for norm in piece.norms]
            found.append(own)
        return on_product(found, mul)

    @cached_property
    def _generic(self) -> tuple[IsotypicBlocks, list[sympy.Expr], sympy.Expr]:
        """The blocks with a variable of their own for z; all of their variables; and that one."""
        z = self.z if self.z_is_variable else sympy.Dummy("z")
        reader, split = Reader(self._affine, self.q, [z, *self._ratios]), len(self.pair.pieces[0])
        with self._engine.budget(), collector_paused():
            ratios = list(map(reader.element, self._ratios))
            right = [c * reader.element(z) for c in ratios[split:]]
            return self.pair.blocks(reader.field, ratios[:split], right), reader.atoms, z

    def _blocks_at_power(self, n: int) -> IsotypicBlocks:
        is_free = self.z_is_variable and self.z not in self.values.values
        if is_free and n == 1 and self._generic[1] == self._reader.atoms:
            return self._generic[0]
        z = self.values.values.get(self.z, self.z)
        place = f"z = {excerpt(z)}" if n == 1 else f"z**{n} for z = {excerpt(z)}"
        with self._engine.budget():
            return self._at(self._reader.element(self.z) ** n, place)

    def _at(self, point: Scalar, place: str = "z = 0") -> IsotypicBlocks:
        """Return the blocks at a value of z, after looking at each factor that holds z."""
        (blocks, atoms, z), reader = self._generic, self._reader
        values = reader.field.variables[: reader.field.value is None]
        values += [point if atom == z else reader.element(atom) for atom in atoms]
        at = Substitution(self._factoring, reader.field, values, self._vanishes)
        variable = atoms.index(z) - len(atoms)
        zeros = [at.zeros(x, variable) for block in blocks.values() for _, _, x in entries(block)]
        if self.q in self.values.values:
            place += f" and q = {excerpt(self.values.values[self.q])}"
        if any(n < 0 for own in zeros for n in own):
            raise self._refusal(-min(map(sum, zeros)), place)
        return {weight: mapped(at.value, block) for weight, block in blocks.items()}

    def _refusal(self, order: int, place: str) -> QCharError:
        if order <= 0:
            return QCharError(
                f"{self._name} has a pole or an entry 0/0 at {place}; keep z a symbol, and take "
                "the limit"
            )
        heads = ", or ask for the head and the socle of the product there"
        return QCharError(
            f"{self._name} has a pole of order {order} at {place}; keep z a symbol to see it"
            + ("" if self.values.values else heads)
        )

    def _vanishes(self, element: Scalar) -> bool:
        if self._reader.is_zero(element):
            return True
        values = self.values
        return bool(values.values) and values.vanishes(self._reader.writer.expression(element))


def _pair_of(
    ring: Ring, pieces: Sequence[list[Piece]], field: Field, orthonormal: tuple[bool, bool]
) -> Pair:
    left, right = ([piece.highest for piece in side] for side in pieces)
    if orthonormal[0] != orthonormal[1]:
        sides = zip((left, right), orthonormal, strict=True)
        return Pair(*(generators_of(ring, field, tops, orthogonal=x) for tops, x in sides))
    built = generators_of(ring, field, left + right, len(left), orthonormal[0])
    return Pair(built[: len(left)], built[len(left) :])
