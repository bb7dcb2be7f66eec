"""A module as matrices."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product
from math import prod
from typing import Any, ClassVar

import sympy

from qchar_sym.engine.construction.coproduct import coproduct_term, exponents_of_k
from qchar_sym.engine.construction.generators import LOWERING, RAISING, Generators
from qchar_sym.engine.construction.relations import defects
from qchar_sym.engine.fields.sparse import Matrix, diagonal
from qchar_sym.engine.intertwiners.maps import Tensor, whole_maps
from qchar_sym.engine.intertwiners.tensor_product import TensorFactor
from qchar_sym.engine.monomial import ONE, Monomial, product_of, shifted
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.routes.building import generators_of
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_MODE, as_integer, check_limit
from qchar_sym.matrices.pieces import WIDEST_GAP, Piece, check_orthonormal, pieces_of
from qchar_sym.matrices.point import read_q, read_variable_of_matrix
from qchar_sym.matrices.scalars import Reader, Writer, field_at
from qchar_sym.matrices.scales import Scales, rescaled, scales_of
from qchar_sym.matrices.values import PoleError
from qchar_sym.mixins.by_value import ByValue
from qchar_sym.mixins.typeset import Typeset, marked, tex_source
from qchar_sym.printing.expressions import tex_fraction
from qchar_sym.printing.styles import Style, Written
from qchar_sym.resources.collector import collector_paused
from qchar_sym.resources.progress import Progress
from qchar_sym.root_system.cartan import Weight
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.symbolic.frame import Frame
from qchar_sym.workarounds.evaluation import evaluated


class Representation(ByValue, Written):
    r"""The matrices by which the quantum affine algebra acts on a module.

    ``V.representation()`` makes one. Each matrix is a ``sympy.SparseMatrix`` with factored
    entries, acts on column vectors, and is built when it is first asked for. :ref:`relations`
    states the relations that the matrices obey.

    In type :math:`A_{2n}^{(2)}`, the nodes 1 to :math:`n` always generate :math:`U_q(B_n)`, also
    if the algebra restricts modules to :math:`C_n`, whose nodes are :math:`n - 1, \dots, 0` here.

    Attributes
    ----------
    q : sympy.Expr
        The symbol or the number that stands for :math:`q` in the matrices.

    Examples
    --------
    >>> rho = QuantumAffineAlgebra("A1").simple_module("1_0 1_2").representation()
    >>> rho
    <representation of L(Y_1(1)*Y_1(q**2)) of A1>
    >>> rho.f(1) * rho.e(1)
    Matrix([
    [0,            0,            0],
    [0, (q**2 + 1)/q,            0],
    [0,            0, (q**2 + 1)/q]])
    """

    _instead_of: ClassVar[dict[str, str]] = {
        "dimension": "len(rho.weights), or dimension() on the module",
        "dim": "len(rho.weights), or dimension() on the module",
    }

    def __init__(
        self,
        ring: Ring,
        frame: Frame,
        factors: Sequence[Monomial],
        module: Typeset,
        q: Any,
        orthonormal: bool = False,
    ) -> None:
        self.q = read_q(frame, q)
        self._arguments = ring, frame, factors, module, self.q, orthonormal
        self._ring, self._frame, self._module, self._nodes = ring, frame, module, Nodes(ring.affine)
        self._field = field_at(ring.affine, self.q)
        self._pieces = pieces_of(ring.affine, frame, factors, self.q)
        self._is_orthonormal, tops = orthonormal, [piece.highest for piece in self._pieces]
        if orthonormal:
            check_orthonormal(ring.affine, self._pieces, module)
        self._factors = generators_of(ring, self._field, tops, orthogonal=orthonormal)
        self._writer = Writer(self._field, self.q)
        self._matrices: dict[tuple[object, ...], sympy.SparseMatrix] = {}

    @cached_property
    def basis(self) -> tuple[sympy.Expr, ...]:
        """The monomial of each basis vector, which names its generalised eigenvalues under `phi`.

        The highest monomial comes first, and the others follow by depth. In a tensor product of
        :math:`V` and :math:`W`, the pair :math:`(a, b)` is the vector number ``a * dim W + b``,
        and its monomial is the product of the two. The monomials keep the symbol q.

        An orthonormal basis mixes the monomials of each weight. So there this is an error, unless
        each weight of each factor has one monomial; use `weights`.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").simple_module("1_0").representation().basis
        (Y_1(1), Y_2(q)/Y_1(q**2), 1/Y_2(q**3))
        """
        if self._is_orthonormal and any(
            len(set(factor.basis)) > len(set(factor.exponents)) for factor in self._factors
        ):
            raise QCharError(
                "the vectors of this orthonormal basis have no monomials, since it mixes those of "
                "one weight; the attribute weights has their weights"
            )
        bases = [
            [shifted(monomial, piece.offset) for monomial in factor.basis]
            for piece, factor in zip(self._pieces, self._factors, strict=True)
        ]
        terms = ((product_of(monomials), None) for monomials in product(*bases))
        return tuple(monomial for monomial, _ in self._frame.items(terms))

    @cached_property
    def weights(self) -> tuple[Weight, ...]:
        r"""The weight of each basis vector, in the fundamental weights of the nodes 1 to :math:`n`.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").simple_module("1_0").representation().weights
        ((1, 0), (-1, 1), (0, -1))
        """
        return tuple(TensorFactor(self._factors).weights)

    @property
    def cartan_matrix(self) -> sympy.ImmutableMatrix:
        r"""The affine Cartan matrix of the relations, whose row and column 0 are the affine node.

        Examples
        --------
        >>> QuantumAffineAlgebra("G2").simple_module("1_0").representation().cartan_matrix.tolist()
        [[2, 0, -1], [0, 2, -3], [-1, -1, 2]]
        """
        return sympy.ImmutableMatrix(self._nodes.matrix)

    def e(self, i: int) -> sympy.SparseMatrix:
        r"""Return the Chevalley generator :math:`e_i`, which adds :math:`\alpha_i` to the weight.

        Parameters
        ----------
        i : int
            A node, from the affine node 0 to the rank.

        Returns
        -------
        sympy.SparseMatrix

        Examples
        --------
        >>> rho = QuantumAffineAlgebra("A1").fundamental_module(1, Symbol("a")).representation()
        >>> rho.e(1).tolist(), rho.e(0).tolist()
        ([[0, 1], [0, 0]], [[0, 0], [a, 0]])
        """
        return self._matrix(self._chevalley, RAISING, self._node(i, affine=True))

    def f(self, i: int) -> sympy.SparseMatrix:
        r"""Return the Chevalley generator :math:`f_i`, which takes :math:`\alpha_i` away.

        Parameters
        ----------
        i : int
            A node, from the affine node 0 to the rank.

        Returns
        -------
        sympy.SparseMatrix

        Examples
        --------
        >>> rho = QuantumAffineAlgebra("A1").fundamental_module(1, Symbol("a")).representation()
        >>> rho.f(1).tolist(), rho.f(0).tolist()
        ([[0, 0], [1, 0]], [[0, 1/a], [0, 0]])
        """
        return self._matrix(self._chevalley, LOWERING, self._node(i, affine=True))

    def K(self, i: int) -> sympy.SparseMatrix:
        r"""Return :math:`K_i`, which is :math:`q^{(\alpha_i, \mu)}` on the weight :math:`\mu`.

        Parameters
        ----------
        i : int
            A node, from the affine node 0 to the rank.

        Returns
        -------
        sympy.SparseMatrix

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").simple_module("1_0").representation(q=2).K(0).diagonal()
        Matrix([[1/2, 1, 2]])
        """
        return self._matrix(self._cartan, self._node(i, affine=True))

    def x_plus(self, i: int, r: int) -> sympy.SparseMatrix:
        r"""Return Drinfeld's generator :math:`x^+_{i,r}`. For :math:`r = 0` it is :math:`e_i`.

        Parameters
        ----------
        i : int
            A node, from 1 to the rank.
        r : int
            Any integer up to 1,000 in size.

        Returns
        -------
        sympy.SparseMatrix

        Raises
        ------
        QCharError
            For a tensor product, or a module with unrelated spectral parameters.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").simple_module("1_0").representation().x_plus(1, -2).tolist()
        [[0, q**(-2)], [0, 0]]
        """
        return self._matrix(self._drinfeld, RAISING, self._node(i), _mode(r))

    def x_minus(self, i: int, r: int) -> sympy.SparseMatrix:
        r"""Return Drinfeld's generator :math:`x^-_{i,r}`. For :math:`r = 0` it is :math:`f_i`.

        Parameters
        ----------
        i : int
            A node, from 1 to the rank.
        r : int
            Any integer up to 1,000 in size.

        Returns
        -------
        sympy.SparseMatrix

        Raises
        ------
        QCharError
            For a tensor product, or a module with unrelated spectral parameters.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").simple_module("1_0").representation().x_minus(1, 3).tolist()
        [[0, 0], [q**3, 0]]
        """
        return self._matrix(self._drinfeld, LOWERING, self._node(i), _mode(r))

    def phi(self, i: int, u: Any) -> sympy.SparseMatrix:
        r"""Return the Cartan current :math:`\phi_i(u)`, whose eigenvalues define the q-character.

        Its entries are rational functions. Their expansions at :math:`u = 0` and at
        :math:`u = \infty` are the series :math:`\phi_i^+(u)` and :math:`\phi_i^-(u)`. In the
        default basis the matrix is upper triangular, with one block and one eigenvalue for each
        monomial of `basis`.

        Parameters
        ----------
        i : int
            A node, from 1 to the rank.
        u : sympy.Expr
            A symbol, or an exact value.

        Returns
        -------
        sympy.SparseMatrix

        Raises
        ------
        QCharError
            At a pole; and for a tensor product, or a module with unrelated spectral parameters.

        Examples
        --------
        >>> rho = QuantumAffineAlgebra("A1").simple_module("1_0").representation()
        >>> rho.phi(1, Symbol("u")).diagonal()
        Matrix([[-(q - u)/(q*u - 1), (q**3*u - 1)/(q*(q*u - 1))]])
        """
        node, value = self._node(i), read_variable_of_matrix(self._frame, u, "u", self.q)
        try:
            return self._matrix(self._current, node, value)
        except PoleError:
            raise QCharError(
                f"the current of node {node + 1} has a pole at u = {excerpt(value)}, with q = "
                f"{excerpt(self.q)}; keep u a symbol to see its poles"
            ) from None

    @evaluated
    def homomorphisms(self, other: "Representation") -> list[sympy.SparseMatrix]:
        r"""Return a basis of the maps from this module to another that commute with the algebra.

        A simple module :math:`L` occurs in the head of a module :math:`M` once for each basis map
        from :math:`M` to :math:`L`, and in its socle once for each from :math:`L` to :math:`M`.
        These maps are the projections onto the head and the inclusions of the socle.

        Parameters
        ----------
        other : Representation
            A representation of the same algebra, at the same q.

        Returns
        -------
        list of sympy.SparseMatrix
            Each has a column for each vector of this `basis`, and a row for each of the other. Its
            first entry that is not 0, going down each column in turn, is 1. The list is empty if 0
            is the only map. Symbols in the spectral parameters count as generic.

        Raises
        ------
        QCharError
            If `other` is no representation, or has another algebra or another q.

        Examples
        --------
        >>> L = QuantumAffineAlgebra("A1").simple_module
        >>> rho, trivial = (L("1_0") * L("1_2")).representation(), L("1").representation()
        >>> rho.homomorphisms(trivial), trivial.homomorphisms(rho)
        ([Matrix([[0, 1, -q, 0]])], [])
        """
        modules = [(self._pieces, self._factors), self._pieces_of(other)]
        unit, engine = self._pieces[0].multiplier, self._ring.engine  # only the ratios matter
        ratios = [[piece.multiplier / unit for piece in pieces] for pieces, _ in modules]
        with engine.budget(), collector_paused():
            reader = Reader(self._ring.affine, self.q, [*ratios[0], *ratios[1]])
            source, target = (
                Tensor(factors, reader.field, list(map(reader.element, own)))
                for (_, factors), own in zip(modules, ratios, strict=True)
            )
            shape = target.dimension, source.dimension
            found = [
                reader.writer.matrix(shape, [(sympy.S.One, matrix)], engine.progress)
                for matrix in whole_maps(source, target, reader.is_zero_for_sure)
            ]
        return [_starting_with_one(X, other._scales, self._scales) for X in found]  # noqa: SLF001

    def verify(self) -> bool:
        """Check the Chevalley and Serre relations of all nodes, in exact arithmetic.

        The check starts from the SymPy matrices that `e`, `f` and `K` return, and uses nothing of
        how they were built, but for the square roots of an orthonormal basis, which it takes out.

        Returns
        -------
        bool
            Whether every relation holds.

        Examples
        --------
        >>> QuantumAffineAlgebra("D4^(3)").simple_module("1_0").representation().verify()
        True
        """
        order = [*range(1, self._nodes.rank + 1), 0]
        e, f, K = zip(*(without_roots(self, self._scales, i) for i in order), strict=True)
        if any(k.keys() != {(n, n) for n in range(self._dimension)} for k in K):
            return False
        powers = self._half_powers()
        values = [*powers.values(), *(x for matrix in (*e, *f, *K) for x in matrix.values())]
        reader = Reader(self._ring.affine, self.q, values)
        with self._ring.engine.budget():
            found = defects(
                self._nodes,
                lambda n: reader.element(powers[n % 2]) * reader.element(self.q) ** (n // 2),
                list(map(reader.matrix, e)),
                list(map(reader.matrix, f)),
                [[reader.element(k[n, n]) for n in range(self._dimension)] for k in K],
            )
            return all_vanish(self._ring, reader, found, len(order) ** 2 + 1)

    def __reduce__(self) -> tuple[Any, ...]:
        return Representation, self._arguments

    def _tex(self) -> str:
        value = "" if self.q == self._frame.q else rf" \text{{ at }} q = {tex_fraction(self.q)}"
        kind = r" \text{ (orthonormal)}" if self._is_orthonormal else ""
        return rf"\rho_{{{tex_source(self._module)}}}{value}{kind}"

    def _text(self, style: Style) -> str:
        value = "" if self.q == self._frame.q else f" at q = {self.q}"
        restriction = self._nodes.restriction
        nodes = f", over {restriction.subalgebra}" if self._nodes.has_special_node else ""
        kind = "orthonormal representation" if self._is_orthonormal else "representation"
        return f"<{kind} of {style.result(self._module)}{value}{nodes}>"

    @property
    def _identity(self) -> tuple[object, ...]:
        factors = map(self._frame.monomial, filter(None, self._arguments[2]))
        return self._ring.affine, tuple(factors), self.q, self._is_orthonormal

    @property
    def _dimension(self) -> int:
        return prod(len(factor.basis) for factor in self._factors)

    @cached_property
    def _scales(self) -> Scales:
        return scales_of(self._factors, self.q)

    @evaluated
    def _half_powers(self) -> dict[int, sympy.Expr]:
        return {0: sympy.S.One} | ({1: sympy.sqrt(self.q)} if self._nodes.has_special_node else {})

    def _pieces_of(self, other: object) -> tuple[list[Piece], list[Generators]]:
        """Return the pieces of another representation, if there can be maps between the two."""
        if not isinstance(other, Representation):
            raise QCharError(
                "homomorphisms takes a representation, such as W.representation() of a module W, "
                f"not {excerpt(other)}"
            )
        if self._nodes.restriction != Nodes(other._ring.affine).restriction:
            raise QCharError(
                f"{self!r} and {other!r} belong to different algebras; use one for both"
            )
        frame, pieces, factors = other._frame, other._pieces, other._factors  # noqa: SLF001
        self._frame.copy().absorb(frame, ONE)  # it refuses two symbols of one name
        if self.q != other.q:
            raise QCharError(
                f"the two representations differ in their q, which is {excerpt(self.q)} and "
                f"{excerpt(other.q)}; build the second one with representation(q=rho.q), where rho "
                "is the first"
            )
        return pieces, factors

    def _node(self, i: object, *, affine: bool = False) -> int:
        """Return the index of a user's node, where the affine node is last."""
        number, rank = as_integer(i, "a node"), self._nodes.rank
        if number == 0 and not affine:
            raise QCharError(
                f"Drinfeld's generators and currents have the nodes 1 to {rank}; the affine node 0 "
                "has only e, f and K"
            )
        if not 0 <= number <= rank:
            raise QCharError(
                f"{self._ring.affine.name} has no node {excerpt(number)}; its nodes are 1 to "
                f"{rank}, and the affine node is 0"
            )
        return (number - 1) % (rank + 1)

    @evaluated
    def _matrix(self, build: Callable[..., Any], *arguments: object) -> sympy.SparseMatrix:
        """Return a copy, so that changing it does not change the next answer."""
        if (key := (build.__name__, *arguments)) not in self._matrices:
            with self._ring.engine.budget(), collector_paused():
                self._matrices[key] = build(*arguments)
        return marked(self._matrices[key].copy())

    def _chevalley(self, sign: int, node: int) -> sympy.SparseMatrix:
        power = sign if node == self._nodes.rank else 0
        terms = (
            (piece.multiplier**power, coproduct_term(self._factors, place, sign, node))
            for place, piece in enumerate(self._pieces)
        )
        return self._written(self._writer, terms)

    def _cartan(self, node: int) -> sympy.SparseMatrix:
        matrix = diagonal(map(self._field.power, exponents_of_k(self._factors, node)))
        return self._written(self._writer, [(sympy.S.One, matrix)])

    def _drinfeld(self, sign: int, node: int, r: int) -> sympy.SparseMatrix:
        if r == 0:
            return self._chevalley(sign, node)
        matrix = self._only_factor().drinfeld(sign, node, r)
        return self._written(self._writer, [(self._pieces[0].multiplier ** r, matrix)])

    def _current(self, node: int, u: sympy.Expr) -> sympy.SparseMatrix:
        field = self._field.with_variables(1)
        matrix = self._only_factor().current(node, field)
        writer = Writer(field, self.q, [self._pieces[0].multiplier * u])
        return self._written(writer, [(sympy.S.One, matrix)])

    def _written(
        self, writer: Writer, terms: Iterable[tuple[sympy.Expr, Matrix]]
    ) -> sympy.SparseMatrix:
        matrix = writer.matrix((self._dimension,) * 2, terms, self._ring.engine.progress)
        return rescaled(matrix, self._scales, self._scales)

    def _only_factor(self) -> Generators:
        if len(self._factors) > 1:
            raise QCharError(
                f"the matrices of {self._module!r} come from the coproduct, which gives only e, "
                "f and K; Drinfeld's generators and currents need one simple module whose "
                f"spectral parameters differ by powers of q, with no gap above q**{WIDEST_GAP}"
            )
        return self._factors[0]


def without_roots(
    rho: Representation, scales: Scales, i: int
) -> list[dict[tuple[int, int], sympy.Expr]]:
    """Return the entries of e, f and K at a node, with the scales taken out."""
    return [rescaled(x(i), scales, scales, -1).todok() for x in (rho.e, rho.f, rho.K)]


def _starting_with_one(X: sympy.SparseMatrix, rows: Scales, columns: Scales) -> sympy.SparseMatrix:
    column, row = min((j, i) for i, j in X.todok())
    return rescaled(
        X,
        rows and [s / rows[row] for s in rows],
        columns and [s / columns[column] for s in columns],
    )


def all_vanish(ring: Ring, reader: Reader, groups: Iterator[list[Any]], count: int) -> bool:
    """Return whether every element of so many groups is 0."""
    with Progress("check", " relations", count, ring.engine.progress) as bar:
        for done, group in enumerate(groups):
            if not all(map(reader.is_zero, group)):
                return False
            bar.reach(done)
    return True


def _mode(r: object) -> int:
    return check_limit(as_integer(r, "r"), MAX_MODE, "the index r of a generator")
