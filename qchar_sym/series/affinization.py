"""The quantum affinization of any symmetrizable Cartan matrix."""

from typing import Any, ClassVar, cast

import sympy

from qchar_sym.engine.monomial import lowering
from qchar_sym.engine.passes import Engine
from qchar_sym.engine.ring import Ring
from qchar_sym.limits import read_flag, read_memory_limit
from qchar_sym.mixins.typeset import Typeset
from qchar_sym.printing.typesetting import tex_matrix
from qchar_sym.reading.arguments import (
    read_deformed,
    read_highest,
    read_string,
    read_variable,
)
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.kac_moody import Affinized, affinized
from qchar_sym.series.module import CategoryOModule
from qchar_sym.symbolic.folding import frame_for
from qchar_sym.vocabulary.variables import generator


class QuantumAffinization(Typeset):
    r"""The algebra that Drinfeld's relations give for any symmetrizable Cartan matrix.

    For an affine matrix it is the *quantum toroidal algebra*, here with the one parameter q. Its
    simple integrable modules are named by dominant monomials, and are usually infinite.

    Parameters
    ----------
    cartan_type : str, list or matrix
        The name of an affine type, such as ``"A2^(1)"``, whose nodes then count from 0. Or a
        matrix :math:`C_{ij} = 2(\alpha_i, \alpha_j)/(\alpha_i, \alpha_i)`, whose nodes count from
        1. A name without a twist, such as ``"A2"``, stands for its matrix of finite type.
    memory_limit : int, optional
        The budget of one computation in bytes, as for `QuantumAffineAlgebra`.
    progress : bool
        Whether long work shows a progress bar, in a terminal or a notebook.

    Raises
    ------
    QCharError
        If the matrix is not a symmetrizable Cartan matrix, or if the matrix of the
        :math:`q^b - q^{-b}` for :math:`b = r_i C_{ij}` is not invertible, as for ``"A1^(1)"``.

    Examples
    --------
    >>> QuantumAffinization("A2^(1)").fundamental_module(0).q_character(depth=1)
    Y_0(1) + Y_1(q)*Y_2(q)/Y_0(q**2)
    """

    _instead_of: ClassVar[dict[str, str]] = {"kirillov_reshetikhin": "kr_module"}

    def __init__(
        self, cartan_type: Any, *, memory_limit: int | None = None, progress: bool = True
    ) -> None:
        affine: AffineType = affinized(cartan_type)
        self._affine = cast("Affinized", affine)
        memory_limit, progress = read_memory_limit(memory_limit), read_flag("progress", progress)
        self._ring = Ring(Engine(affine.cartan, False, memory_limit, progress), affine)

    @property
    def nodes(self) -> tuple[int, ...]:
        """The nodes, in the order of the rows of `cartan_matrix`."""
        return tuple(self._affine.first + i for i in range(self._ring.cartan.rank))

    @property
    def cartan_matrix(self) -> sympy.ImmutableMatrix:
        """The Cartan matrix. For a name, it is the ``cartan_matrix`` of a representation."""
        return sympy.ImmutableMatrix(self._ring.cartan.matrix)

    @property
    def symmetrizer(self) -> tuple[int, ...]:
        """The least positive integers :math:`r_i` for which :math:`r_i C_{ij}` is symmetric."""
        return self._ring.cartan.symmetrizer

    def gens(self) -> tuple[sympy.FunctionClass, ...]:
        """Return the SymPy functions ``Y_i``, one for each node.

        Returns
        -------
        tuple of sympy.Function

        Examples
        --------
        >>> QuantumAffinization("A2^(1)").gens()
        (Y_0, Y_1, Y_2)
        """
        return tuple(map(generator, self.nodes))

    def A(self, i: int, a: Any) -> sympy.Expr:
        """Return the monomial :math:`A_{i,a}`, written in the Y.

        Parameters
        ----------
        i : int
            A node.
        a : sympy.Expr or str
            A spectral parameter.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> QuantumAffinization("A2^(1)").A(0, q)
        Y_0(1)*Y_0(q**2)/(Y_1(q)*Y_2(q))
        """
        frame = frame_for(self._affine)
        variable = read_variable(self._affine, frame, i, a)
        return frame.monomial(lowering(self._ring.cartan, [(*variable, -1)]))

    def monomial(self, text: Any) -> sympy.Expr:
        """Read a monomial or a sum, and write each A in it in the Y.

        Parameters
        ----------
        text : str, sympy.Expr, list or dict
            A Laurent polynomial, in any of the notations of `QuantumAffineAlgebra.monomial`.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> QuantumAffinization("A2^(1)").monomial("0_0 A_{0,1}^{-1}")
        Y_1(q)*Y_2(q)/Y_0(q**2)
        """
        frame = frame_for(self._affine)
        with self._ring.engine.budget():
            return frame.expression(read_deformed(self._affine, frame, text).items())

    def simple_module(self, m: Any) -> CategoryOModule:
        """Return the simple module :math:`L(m)`. Nothing is computed until it is asked for.

        Parameters
        ----------
        m : sympy.Expr or str
            The highest monomial, which has no inverses.

        Returns
        -------
        CategoryOModule

        Examples
        --------
        >>> QuantumAffinization("A2^(1)").simple_module("0_0 1_3")
        L(Y_0(1)*Y_1(q**3)) of the affinization of A2^(1)
        """
        frame = frame_for(self._affine)
        with self._ring.engine.budget():
            return CategoryOModule(self._ring, frame, [read_highest(self._affine, frame, m)])

    def fundamental_module(self, i: int, a: Any = 1) -> CategoryOModule:
        """Return the fundamental module :math:`L(Y_{i,a})`.

        Parameters
        ----------
        i : int
            A node.
        a : sympy.Expr or str
            The spectral parameter.

        Returns
        -------
        CategoryOModule

        Examples
        --------
        >>> QuantumAffinization("G2^(1)").fundamental_module(0, q).highest_monomial
        Y_0(q)
        """
        return self.kr_module(i, 1, a)

    def kr_module(self, i: int, k: int, a: Any = 1) -> CategoryOModule:
        r"""Return the module of the monomial :math:`Y_{i,a} Y_{i,aq_i^2} \cdots Y_{i,aq_i^{2k-2}}`.

        Parameters
        ----------
        i : int
            A node.
        k : int
            The number of factors.
        a : sympy.Expr or str
            The spectral parameter of the first factor.

        Returns
        -------
        CategoryOModule

        Examples
        --------
        >>> QuantumAffinization("G2^(1)").kr_module(0, 2).highest_monomial
        Y_0(1)*Y_0(q**6)
        """
        frame = frame_for(self._affine)
        return CategoryOModule(self._ring, frame, [read_string(self._affine, frame, i, k, a)])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, QuantumAffinization) and self._ring.affine == other._ring.affine

    def __hash__(self) -> int:
        return hash(self._affine)

    def __repr__(self) -> str:
        return f"QuantumAffinization({self._affine.spelling!r})"

    def _tex(self) -> str:
        title = self._affine.title
        rank, _, twist = title[1:].partition("^")
        name = f"{title[:1]}_{{{rank}}}" + f"^{{{twist}}}" * bool(twist)
        return (
            rf"U_q(\widehat{{{name}}})"
            if title
            else rf"\widehat U_q{tex_matrix(self.cartan_matrix)}"
        )
