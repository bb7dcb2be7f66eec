"""The normalised R-matrix of two simple modules."""

from collections.abc import Callable, Sequence
from functools import cached_property
from math import prod
from typing import Any

import sympy

from qchar_sym.engine.construction.generators import LOWERING, RAISING
from qchar_sym.engine.fields.factors import Factoring, Substitution
from qchar_sym.engine.fields.sparse import Matrix, entries, mapped, solved
from qchar_sym.engine.intertwiners.operators import IsotypicBlocks
from qchar_sym.engine.intertwiners.r_matrix import Pair
from qchar_sym.engine.intertwiners.whole import commutator, multiplicities
from qchar_sym.engine.monomial import Monomial
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.routes.building import generators_of
from qchar_sym.errors import QCharError, TooLargeError, excerpt
from qchar_sym.limits import MAX_TERMS, as_integer, long_integers
from qchar_sym.printing.expressions import plain_parameter, tex_fraction
from qchar_sym.reading.values import read_q, read_variable_of_matrix, with_q_of
from qchar_sym.representations import Representation, all_vanish
from qchar_sym.resources.collector import collector_paused
from qchar_sym.results import SpectralDecomposition
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbolic.pieces import pieces_of
from qchar_sym.symbolic.scalars import Reader, field_at
from qchar_sym.vocabulary.evaluation import evaluated
from qchar_sym.vocabulary.typeset import Typeset, marked, plain_text, tex_source

_BYTES_PER_ENTRY = 300  # a low estimate


class RMatrix(Typeset):
    r"""The normalised R-matrix :math:`\check R(z): V \otimes W_z \to W_z \otimes V`.

    Here :math:`W_z` is :math:`W` with its spectral parameters multiplied by :math:`z`. The map
    commutes with the quantum affine algebra, and it exchanges the two highest vectors. These two
    conditions fix it. ``V.r_matrix(W, z)`` makes one.

    Attributes
    ----------
    q : sympy.Expr
        The symbol or the number that stands for :math:`q`.
    z : sympy.Expr
        The symbol or the number that stands for :math:`z`.

    Examples
    --------
    >>> V = QuantumAffineAlgebra("A1").fundamental_module(1)
    >>> V.r_matrix(V, Symbol("z"))
    <R-matrix of L(Y_1(1)) of A1 and L(Y_1(1)) of A1 at z>
    """

    @evaluated
    def __init__(
        self,
        ring: Ring,
        frame: Frame,
        modules: tuple[Sequence[Monomial], Sequence[Monomial]],
        named: tuple[Typeset, Typeset],
        z: Any,
        q: Any,
    ) -> None:
        self._arguments = ring, frame, modules, named, z, q
        frame = with_q_of(frame, z, "z") if q is None else frame
        self._ring, self._frame, self._modules, self._named = ring, frame, modules, named
        self.q = read_q(frame, q)
        self.z = read_variable_of_matrix(frame, z, "z", self.q)
        left, right = (pieces_of(ring.affine, frame, factors, self.q) for factors in modules)
        field = field_at(ring.affine, self.q)
        built = generators_of(ring, field, [piece.highest for piece in left + right], len(left))
        self._pair = Pair(built[: len(left)], built[len(left) :])
        self._rows = prod(piece.estimate for piece in built)
        unit = left[0].multiplier  # only the ratios matter
        self._ratios = [[piece.multiplier / unit for piece in side] for side in (left, right)]
        ratios = self._ratios[0] + self._ratios[1]
        self._reader = Reader(ring.affine, self.q, [self.z, *ratios])
        with ring.engine.budget():
            is_zero = self._reader.is_zero(self._reader.element(self.z))
        if is_zero:
            raise QCharError(
                "z = 0 is not allowed, since z multiplies spectral parameters; keep z a symbol and "
                "substitute 0 to get the braiding"
            )
        if self.z.free_symbols <= sympy.Tuple(self.q, *ratios).free_symbols:
            self._blocks  # noqa: B018 (without a free symbol, z may be a pole)

    def blocks(self) -> SpectralDecomposition:
        r"""Return the spectral decomposition, which needs no whole matrix.

        The R-matrix commutes with :math:`U_q(\mathfrak g)`. So for each highest weight in the
        product it maps the highest vectors of that weight to such vectors, and these small maps are
        its *blocks*. If :math:`W` is :math:`V` up to a shift, both sides have the same basis, and
        the eigenvalues of the blocks are those of the R-matrix. Otherwise the bases are matched so
        that each block is the identity at :math:`z = 0`. Either way, a block of size 1 is
        canonical, and a larger one is so up to conjugation.

        Returns
        -------
        SpectralDecomposition
            A dictionary of the block of each weight, highest first. In type :math:`A_{2n}^{(2)}`
            the weights are always those of :math:`B_n`.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("A2").fundamental_module(1)
        >>> V.r_matrix(V, Symbol("z")).blocks()
        {(2, 0): Matrix([[1]]), (0, 1): Matrix([[(q**2*z - 1)/(q**2 - z)]])}
        """
        with self._ring.engine.budget(), collector_paused():
            blocks = self._blocks
            if not self._pair.is_square:
                field, at_zero = self._reader.field, self._at(sympy.S.Zero)
                blocks = {w: solved(at_zero[w], block, field.one) for w, block in blocks.items()}
            found = {
                w: self._written(self._pair.source.sizes[w], block) for w, block in blocks.items()
            }
        return SpectralDecomposition(found, Nodes(self._ring.affine).restriction)

    def matrix(self, *, max_terms: int | None = MAX_TERMS) -> sympy.SparseMatrix:
        r"""Return the whole matrix :math:`\check R`, with factored entries.

        The bases are those of ``V.representation()`` and ``W.representation()``. The column of the
        pair :math:`(a, b)` is ``a * dim W + b``, and the row of :math:`(b, a)` is
        ``b * dim V + a``.

        Parameters
        ----------
        max_terms : int or None
            The most entries that may be non-zero by their weights, or None for no limit.

        Returns
        -------
        sympy.SparseMatrix

        Raises
        ------
        TooLargeError
            If there could be more entries than `max_terms`, or than the memory budget holds.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("A1").fundamental_module(1)
        >>> V.r_matrix(V, 3, q=2).matrix()
        Matrix([
        [1,  0,  0, 0],
        [0,  3, -4, 0],
        [0, -4,  9, 0],
        [0,  0,  0, 1]])
        """
        most = self._ring.engine.memory_limit // _BYTES_PER_ENTRY
        if max_terms is not None:
            most = min(most, as_integer(max_terms, "max_terms", 0))
        count = self._rows
        if count <= most:
            count = sum(n * n for n in multiplicities(self._pair.source).values())
        if count > most:
            raise TooLargeError(
                f"the R-matrix has {self._rows:,} rows and about {count:,} entries or more, and "
                f"max_terms and the memory budget allow {most:,}; blocks() gives the same map in "
                "far less room"
            )
        return marked(self._whole.copy())

    def verify(self) -> bool:
        """Check that the matrix commutes with every generator, and fixes the highest vector.

        The check starts from the SymPy matrices that `matrix` and the two representations return.

        Returns
        -------
        bool

        Raises
        ------
        TooLargeError
            If `matrix` does.

        Examples
        --------
        >>> L = QuantumAffineAlgebra("C2").simple_module
        >>> L("1_0").r_matrix(L("2_0"), Symbol("z")).verify()
        True
        """
        given, ring = self.matrix().todok(), self._ring
        pairs = zip(self._modules, self._named, strict=True)
        modules = [Representation(ring, self._frame, *pair, self.q) for pair in pairs]
        nodes = range(ring.affine.classical.rank + 1)
        tables = [[[x(i).todok() for x in (M.e, M.f, M.K)] for M in modules] for i in nodes]
        matrices = [given, *(x for node in tables for module in node for x in module)]
        reader = Reader(ring.affine, self.q, [self.z, *(x for m in matrices for x in m.values())])
        with ring.engine.budget():
            R, one = reader.matrix(given), reader.field.one
            read = [[list(map(reader.matrix, module)) for module in node] for node in tables]
            defects = (
                commutator(R, first, second, sign, one if i else reader.element(self.z))
                for i, (first, second) in enumerate(read)
                for sign in (RAISING, LOWERING, 0)
            )
            return given.get((0, 0)) == 1 and all_vanish(ring, reader, defects, 3 * len(nodes))

    def __reduce__(self) -> tuple[Any, ...]:
        return RMatrix, self._arguments

    def __repr__(self) -> str:
        return self._text(repr, str)

    def _plain(self) -> str:
        return self._text(plain_text, plain_parameter)

    def _tex(self) -> str:
        value = "" if self.q == self._frame.q else rf" \text{{ at }} q = {tex_fraction(self.q)}"
        pair = r",\, ".join(map(tex_source, self._named))
        return rf"\check R_{{{pair}}}\left({tex_fraction(self.z)}\right){value}"

    @long_integers()
    def _text(self, write: Callable[[Typeset], str], scalar: Callable[[sympy.Expr], str]) -> str:
        value = "" if self.q == self._frame.q else f", with q = {self.q}"
        return f"<R-matrix of {' and '.join(map(write, self._named))} at {scalar(self.z)}{value}>"

    @cached_property
    def _generic(self) -> tuple[IsotypicBlocks, list[sympy.Expr], sympy.Expr]:
        """The blocks with a variable of their own for z; all of their variables; and that one."""
        z = sympy.Dummy("z")
        reader = Reader(self._ring.affine, self.q, [z, *self._ratios[0], *self._ratios[1]])
        with self._ring.engine.budget(), collector_paused():
            left, right = ([reader.element(ratio) for ratio in side] for side in self._ratios)
            blocks = self._pair.blocks(reader.field, left, [c * reader.element(z) for c in right])
        return blocks, reader.atoms, z

    @cached_property
    def _blocks(self) -> IsotypicBlocks:
        with self._ring.engine.budget():
            return self._at(self.z)

    @cached_property
    def _whole(self) -> sympy.SparseMatrix:
        with self._ring.engine.budget(), collector_paused():
            found, factor = self._pair.cleared_matrix(self._reader.field, self._blocks)
            shape = (sum(multiplicities(self._pair.source).values()),) * 2
            terms = [(sympy.S.One, found)]
            return self._reader.writer.matrix(shape, terms, self._ring.engine.progress, factor)

    def _at(self, point: sympy.Expr) -> IsotypicBlocks:
        """Return the blocks at a value of z."""
        (blocks, atoms, z), reader = self._generic, self._reader
        values = reader.field.variables[: reader.field.value is None]
        values += [reader.element(point if atom == z else atom) for atom in atoms]
        at = Substitution(Factoring(), reader.field, values, reader.is_zero)
        order = max(
            -sum(at.zeros(x, atoms.index(z) - len(atoms)))
            for block in blocks.values()
            for _, _, x in entries(block)
        )
        if order > 0:
            raise QCharError(
                f"the R-matrix of {self._named[0]!r} and {self._named[1]!r} has a pole of order "
                f"{order} at z = "
                f"{excerpt(point)}; keep z a symbol to see it, or ask for the head and the socle "
                "of the product there"
            )
        try:
            return {weight: mapped(at.value, block) for weight, block in blocks.items()}
        except ZeroDivisionError:
            raise QCharError(
                f"an entry of the R-matrix is 0/0 at z = {excerpt(point)}, which is no pole; "
                "keep z a symbol, and take the limit"
            ) from None

    def _written(self, size: int, matrix: Matrix) -> sympy.SparseMatrix:
        return self._reader.writer.matrix(
            (size, size), [(sympy.S.One, matrix)], self._ring.engine.progress
        )
