"""The normalised R-matrix of two simple modules."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import sympy

from qchar_sym.engine.construction.generators import LOWERING, RAISING
from qchar_sym.engine.intertwiners.forms import Gradation
from qchar_sym.engine.intertwiners.whole import commutator
from qchar_sym.engine.monomial import Monomial
from qchar_sym.engine.ring import Ring
from qchar_sym.errors import QCharError, excerpt, require, warn_at_caller
from qchar_sym.limits import MAX_TERMS, check_choice, read_flag
from qchar_sym.matrices.floats import DOUBLE, without_floats
from qchar_sym.matrices.intertwiner import Intertwiner, Side
from qchar_sym.matrices.pieces import check_orthonormal, have_one_centre, pieces_of
from qchar_sym.matrices.point import Point, read_gradation, read_value, refuse_parameter
from qchar_sym.matrices.representation import Representation, all_vanish, without_roots
from qchar_sym.matrices.scalars import Reader
from qchar_sym.matrices.scales import rescaled, scales_of
from qchar_sym.matrices.values import Values, matrix_of
from qchar_sym.mixins.by_value import ByValue
from qchar_sym.mixins.typeset import Typeset, marked, tex_source
from qchar_sym.numeric.balls import Numbers
from qchar_sym.numeric.formats import FORMATS, as_array, check_dense
from qchar_sym.printing.expressions import tex_fraction
from qchar_sym.printing.styles import Style, Written
from qchar_sym.results import SpectralDecomposition
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.symbolic.frame import Frame
from qchar_sym.workarounds.evaluation import evaluated
from qchar_sym.workarounds.vanishing import vanishes


class RMatrix(ByValue, Written):
    r"""The normalised R-matrix :math:`\check R(z): V \otimes W_z \to W_z \otimes V`.

    Here :math:`W_z` is :math:`W` with its spectral parameters multiplied by :math:`z`. The map
    commutes with the quantum affine algebra, and it exchanges the two highest vectors. These two
    conditions fix it. ``V.r_matrix(W, z)`` makes one.

    If :math:`q` is a float or a root of unity, or :math:`z` is a float, the object is the value of
    the generic matrix there. That says nothing about the modules at such a :math:`q`.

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
        orthonormal: bool = False,
    ) -> None:
        point = Point(frame, q, {"z": z})
        # A copy needs them as they were read, since the user's own objects may change.
        z, q = read_value(point.frame, z, "z", floats=True), None if q is None else point.given_q
        self._arguments = ring, frame, modules, named, z, q, orthonormal
        refuse_parameter(point.frame, z, "z")
        self._ring, self._frame, self._modules, self._named = ring, point.frame, modules, named
        self._is_orthonormal, self.q, self.z = orthonormal, point.given_q, point.given["z"]
        self._solved = self._intertwiner(point.q, point.variables["z"], point.values)
        self._solved.check_point()
        is_square, pieces = self._solved.pair.is_square, self._solved.left.pieces
        if orthonormal and is_square and not have_one_centre(ring.affine, pieces, point.q):
            warn_at_caller(
                f"the factors of {named[0]!r} are not centred on one spectral parameter, so its "
                "R-matrix with itself is not symmetric, although the basis is orthonormal",
                UserWarning,
            )

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns of `matrix`.

        Examples
        --------
        >>> QuantumAffineAlgebra("G2").fundamental_module(1).r_matrix().shape
        (49, 49)
        """
        return self._solved.size, self._solved.size

    def blocks(self) -> SpectralDecomposition:
        r"""Return the spectral decomposition, which needs no whole matrix.

        The R-matrix commutes with :math:`U_q(\mathfrak g)`. So for each highest weight in the
        product it maps the highest vectors of that weight to such vectors, and these small maps are
        its *blocks*. If :math:`W` is :math:`V` up to a shift, both sides have the same basis, and
        the eigenvalues of the blocks are those of the R-matrix. Otherwise the bases are matched so
        that each block is the identity at :math:`z = 0`. Either way, a block of size 1 is
        canonical, and a larger one is so up to conjugation. It need not be symmetric, even if the
        whole matrix is.

        Returns
        -------
        SpectralDecomposition
            A dictionary of the block of each weight, highest first. In type :math:`A_{2n}^{(2)}`
            the weights are always those of :math:`B_n`, whereas ``decompose`` gives those of
            :math:`C_n` unless the algebra was made with ``subalgebra="B"``.

        Raises
        ------
        QCharError
            If an entry has a pole at the value of :math:`q`. At a root of unity, a block can have
            one where the whole matrix has none.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("A2").fundamental_module(1)
        >>> V.r_matrix(V, Symbol("z")).blocks()
        {(2, 0): Matrix([[1]]), (0, 1): Matrix([[(q**2*z - 1)/(q**2 - z)]])}
        """
        return SpectralDecomposition(self._solved.blocks(), self._ring.affine)

    @evaluated
    def matrix(
        self,
        flip: bool = False,
        gradation: str | Sequence[int] | None = None,
        format: str = "sympy",
        *,
        max_terms: int | None = MAX_TERMS,
    ) -> Any:
        r"""Return the whole matrix, with factored entries or as an array.

        The bases are those of ``V.representation()`` and ``W.representation()``, with the same
        ``orthonormal``. The column of the pair :math:`(a, b)` is ``a * dim W + b``, and the row of
        :math:`(b, a)` is ``b * dim V + a``.

        Parameters
        ----------
        flip : bool
            Whether to return :math:`R = P \check R`, where :math:`P` exchanges the two factors. It
            maps :math:`V \otimes W` to itself, and its rows are numbered as its columns are.
        gradation : "principal", "homogeneous" or sequence of int, optional
            The integers :math:`(s_0, \dots, s_n)` for which :math:`W_z` has each :math:`e_i`
            multiplied by :math:`z^{s_i}`. The default is the *homogeneous* gradation
            :math:`(1, 0, \dots, 0)`, and the *principal* one has every :math:`s_i = 1`. The
            poles are those of the homogeneous matrix at :math:`z^N`, where :math:`N = s_0 + \sum
            \theta_i s_i` and :math:`\theta = \sum \theta_i \alpha_i`. A number :math:`z` must also
            be no pole of the homogeneous matrix, since ``r_matrix`` checks that first.
        format : {"sympy", "numpy", "scipy.sparse"}
            The type of the result. An array needs numbers for :math:`q` and :math:`z`, and the
            extra ``numeric``. It is real if all entries are, and each is accurate to 1e-10 of the
            largest.
        max_terms : int or None
            The most entries that may be non-zero by their weights, or None for no limit.

        Returns
        -------
        sympy.SparseMatrix or numpy.ndarray or scipy.sparse.csr_array

        Raises
        ------
        QCharError
            If an entry has a pole at the values of :math:`q` and :math:`z`. The message names it.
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
        >>> V.r_matrix(V, 3, q=2).matrix(flip=True, gradation="principal", format="numpy")[1]
        array([ 0. ,  3.2, -1.8,  0. ])
        """
        check_choice("format", format, FORMATS)
        if flip not in (True, False):
            raise QCharError(f"flip is True or False, not {excerpt(flip)}")
        grades, solved = read_gradation(gradation, Nodes(self._ring.affine).rank), self._solved
        if format != "sympy":
            require(format, "numeric")
            if symbols := solved.unknowns:
                raise QCharError(
                    f"an array holds only numbers, and this R-matrix depends on {symbols}; give "
                    "values, as in V.r_matrix(V, z=0.3, q=1.1), or take format='sympy'"
                )
        self._check_size(max_terms, is_dense=format == "numpy")
        if (grades[0] < 0 or any(grades[1:])) and vanishes(without_floats(self.z)):
            return self._at_zero(bool(flip), grades, format)
        in_doubles = solved.values.is_inexact and solved.values.bits == DOUBLE
        if format != "sympy" or (in_doubles and not solved.unknowns):
            return _in_format(solved.size, solved.numbers(grades, bool(flip)), format)
        return self._in_sympy(solved, bool(flip), grades)

    @evaluated
    def rational(self, u: Any, flip: bool = False) -> sympy.SparseMatrix:
        r"""Return the R-matrix of the Yangian, in an untwisted type.

        It is the limit of the generic :math:`\check R(q^{2u})` as :math:`q \to 1`, whatever values
        this object has for :math:`q` and :math:`z`. If a monomial of a module has a coefficient
        above 1, the default basis vectors are first divided by the powers of :math:`q - 1` that
        make the limit finite. The orthonormal basis needs no such change.

        Parameters
        ----------
        u : sympy.Expr or number
            The additive spectral parameter.
        flip : bool
            Whether to return :math:`R = P \check R`, as in `matrix`.

        Returns
        -------
        sympy.SparseMatrix

        Raises
        ------
        QCharError
            In a twisted type; unless the spectral parameters differ by powers of :math:`q`; and if
            `u` is a pole.
        TooLargeError
            If `matrix` does.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").fundamental_module(1).r_matrix().rational(Symbol("u"))[1, :]
        Matrix([[0, -1/(u - 1), u/(u - 1), 0]])
        """
        self._ring.affine.refuse_twist("the rational limit")
        value = read_value(self._frame, u, "u", floats=True)
        symbol = value if value.is_Symbol else sympy.Dummy("u")
        self._check_size(MAX_TERMS)
        matrix = self._generic.rational(symbol)
        matrix = self._generic.flipped(matrix) if read_flag("flip", flip) else matrix
        return Values({symbol: value}).matrix(matrix, self._ring.engine.progress)

    @evaluated
    def verify(self) -> bool:
        """Check that the matrix commutes with every generator, and fixes the highest vector.

        The check starts from the SymPy matrices that `matrix` and the two representations return.
        At a float or a root of unity, it checks the generic matrix, and that `matrix` is its value.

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
        solved, given = self._solved, self.matrix()
        if not solved.values.values:
            return self._commutes(given)
        generic = solved.whole(read_gradation(None, Nodes(self._ring.affine).rank))
        return self._commutes(generic) and _are_close(given, solved.values.matrix(generic))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        array = self.matrix(format="numpy")
        return array if dtype is None else array.astype(dtype)

    def __reduce__(self) -> tuple[Any, ...]:
        return RMatrix, self._arguments

    def _tex(self) -> str:
        value = "" if self.q == self._frame.q else rf" \text{{ at }} q = {tex_fraction(self.q)}"
        value += r" \text{ (orthonormal)}" if self._is_orthonormal else ""
        pair = r",\, ".join(map(tex_source, self._named))
        return rf"\check R_{{{pair}}}\left({tex_fraction(self.z)}\right){value}"

    def _text(self, style: Style) -> str:
        value = "" if self.q == self._frame.q else f", with q = {self.q}"
        kind = "orthonormal R-matrix" if self._is_orthonormal else "R-matrix"
        pair = " and ".join(map(style.result, self._named))
        return f"<{kind} of {pair} at {style.parameter(self.z)}{value}>"

    @property
    def _identity(self) -> tuple[object, ...]:
        sides = (tuple(map(self._frame.monomial, filter(None, side))) for side in self._modules)
        return self._ring.affine, *sides, self.z, self.q, self._is_orthonormal

    def _intertwiner(self, q: sympy.Expr, z: sympy.Expr, values: Values) -> Intertwiner:
        affine, (V, W) = self._ring.affine, self._named
        left, right = (pieces_of(affine, self._frame, factors, q) for factors in self._modules)
        for pieces, module in ((left, V), (right, W)) if self._is_orthonormal else ():
            check_orthonormal(affine, pieces, module)
        first, second = Side(left, self._is_orthonormal), Side(right, self._is_orthonormal)
        name = f"the R-matrix of {V!r} and {W!r}"
        return Intertwiner(self._ring, first, second, q, z, values, name)

    @cached_property
    def _generic(self) -> Intertwiner:
        if self._solved.q == self._frame.q and self._solved.z_is_variable:
            return self._solved
        return self._intertwiner(self._frame.q, sympy.Dummy("z"), Values({}))

    def _in_sympy(self, solved: Intertwiner, flip: bool, grades: Gradation) -> sympy.SparseMatrix:
        matrix = solved.flipped(solved.whole(grades)) if flip else solved.whole(grades).copy()
        return marked(solved.values.matrix(matrix, self._ring.engine.progress))

    def _at_zero(self, flip: bool, grades: Gradation, format: str) -> Any:
        """Return the matrix at z = 0. A gradation brings powers of 1/z, which must cancel first."""
        q, z = self._solved.q, sympy.Dummy("z")
        values = Values({q: self.q, z: sympy.S.Zero})
        solved = self._intertwiner(q, z, Values({}))
        matrix = values.matrix(self._in_sympy(solved, flip, grades))
        if format == "sympy":
            return matrix
        return _in_format(solved.size, {k: complex(x) for k, x in matrix.todok().items()}, format)

    def _check_size(self, max_terms: int | None, is_dense: bool = False) -> None:
        self._solved.check_size(max_terms, "blocks() gives the same map in far less room")
        if is_dense:
            check_dense(self._solved.size, self._ring.engine.memory_limit)

    def _commutes(self, matrix: sympy.SparseMatrix) -> bool:
        ring, q, z = self._ring, self._solved.q, self._solved.z
        (left, right), nodes = self._solved.pair.pieces, range(Nodes(ring.affine).rank + 1)
        rows, columns = self._solved.scales
        given = rescaled(matrix, rows, columns, -1).todok()
        modules = [
            (Representation(ring, self._frame, m, name, q, self._is_orthonormal), scales_of(own, q))
            for m, name, own in zip(self._modules, self._named, (left, right), strict=True)
        ]
        tables = [[without_roots(*module, i) for module in modules] for i in nodes]
        matrices = [given, *(x for node in tables for module in node for x in module)]
        reader = Reader(ring.affine, q, [z, *(x for m in matrices for x in m.values())])
        with ring.engine.budget():
            R, one = reader.matrix(given), reader.field.one
            read = [[list(map(reader.matrix, module)) for module in node] for node in tables]
            defects = (
                commutator(R, first, second, sign, one if i else reader.element(z))
                for i, (first, second) in enumerate(read)
                for sign in (RAISING, LOWERING, 0)
            )
            return given.get((0, 0)) == 1 and all_vanish(ring, reader, defects, 3 * len(nodes))


def _in_format(size: int, numbers: Numbers, format: str) -> Any:
    if format != "sympy":
        return as_array(size, numbers, format)
    return matrix_of((size, size), {place: _in_sympy(x) for place, x in numbers.items()})


def _in_sympy(x: complex) -> sympy.Expr:
    real = sympy.Float(x.real) if x.real else sympy.S.Zero
    return real + sympy.Float(x.imag) * sympy.I if x.imag else real


def _are_close(found: sympy.SparseMatrix, expected: sympy.SparseMatrix) -> bool:
    first, second = found.todok(), expected.todok()
    errors = [first.get(place, 0) - second.get(place, 0) for place in {*first, *second}]
    if not all(error.is_number for error in errors):
        return False
    sizes = [abs(complex(x)) for x in second.values() if x.is_number]
    return max(abs(complex(error)) for error in errors) <= 1e-10 * max(sizes)
