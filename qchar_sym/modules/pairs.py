"""What is asked of two simple modules: their R-matrix, and the invariants of its poles."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import sympy

from qchar_sym.engine.monomial import Monomial
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.question import Answer, Question, grounds_of
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.grounds import Justification
from qchar_sym.interface.framed import SIMPLICITY, FramedCharacter
from qchar_sym.interface.justifying import Call, asks
from qchar_sym.interface.module import HighestWeightModule
from qchar_sym.limits import read_flag
from qchar_sym.matrices.point import read_variable_of_matrix, with_q_of
from qchar_sym.matrices.r_matrix import RMatrix
from qchar_sym.matrices.zeros import named_zeros, polynomial
from qchar_sym.modules.sums import Summable, VirtualModule

if TYPE_CHECKING:
    from qchar_sym.modules.module import Module

_Z = sympy.Symbol("z")


def _of_pair(question: Question[Any], V: InPairs, call: Call) -> Justification:
    W = call.arguments.get("W")
    is_itself = W is None and question in (table.R_MATRIX, table.DENOMINATOR)
    pair, grounds = V._beside(V if is_itself else W, call.name)  # noqa: SLF001
    return pair.justify(question, besides=grounds)


class InPairs(HighestWeightModule[VirtualModule], Summable):
    """The methods of a module that take a second module."""

    _framed: FramedCharacter[Character]

    @asks(table.D_INVARIANT, _of_pair)
    def d_invariant(self, W: Module) -> int:
        r"""Return the invariant :math:`\mathfrak d(V, W)` of this simple module and another.

        It is the total order of the poles of the two normalised R-matrices between :math:`V` and
        :math:`W`. If one of them is real, :math:`V \otimes W` is simple exactly when it is 0, and
        has two composition factors when it is 1.

        Parameters
        ----------
        W : Module
            A simple module of the same algebra.

        Returns
        -------
        int

        Raises
        ------
        QCharError
            If a module is not simple, or neither is found to be reachable by mutation.

        References
        ----------
        The invariant is that of [KKOP]_. The formula that computes it is proved in [Cao]_ where
        both modules are reachable. Where only one is, it is a deduction, and
        ``V.justify("d_invariant", W)`` says so.

        Examples
        --------
        >>> L = QuantumAffineAlgebra("D4").simple_module
        >>> [L("2_0").d_invariant(L(f"2_{k}")) for k in (0, 2, 4, 6, 8)]
        [0, 1, 2, 1, 0]
        """
        return self._beside(W, "d_invariant").warn_and_get(SIMPLICITY).ask(table.D_INVARIANT)

    @asks(table.LAMBDA, _of_pair)
    def lambda_invariant(self, W: Module) -> int:
        r"""Return the invariant :math:`\Lambda(V, W)` of this simple module and another.

        It is the degree of their R-matrix, and :math:`\Lambda(V, W) + \Lambda(W, V)` is
        :math:`2\,\mathfrak d(V, W)`. With :math:`D` the right dual, it is the sum of the
        :math:`(-1)^k\, \mathfrak d(V, D^k W)` over :math:`k \ge 0`, minus that over :math:`k < 0`.
        If one of the modules is real, then in all our tests the head of :math:`V \otimes W` has the
        coefficient :math:`t^{\Lambda/2}` in their ``qt_product``.

        Parameters
        ----------
        W : Module
            A simple module of the same algebra.

        Returns
        -------
        int

        Raises
        ------
        QCharError
            If a module is not simple, or neither is found to be reachable by mutation.

        References
        ----------
        The invariant is that of [KKOP1]_. The result has the status of `d_invariant`.

        Examples
        --------
        >>> V, W = map(QuantumAffineAlgebra("B2").simple_module, ["1_0", "2_5"])
        >>> V.lambda_invariant(W), W.lambda_invariant(V), V.d_invariant(W)
        (1, 1, 1)
        """
        return self._beside(W, "lambda_invariant").warn_and_get(SIMPLICITY).ask(table.LAMBDA)

    @asks(table.LAMBDA_INFINITY, _of_pair)
    def lambda_infinity(self, W: Module) -> int:
        r"""Return the invariant :math:`\Lambda^\infty(V, W)` of this simple module and another.

        It is the sum of the :math:`(-1)^k\, \mathfrak d(V, D^k W)` over all :math:`k`, where
        :math:`D` is the right dual. It is symmetric, and additive in each highest monomial, so
        neither module needs to be reachable.

        Parameters
        ----------
        W : Module
            A simple module of the same algebra.

        Returns
        -------
        int

        Raises
        ------
        QCharError
            If a module is not simple.

        References
        ----------
        The invariant is that of [KKOP1]_.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("E8").fundamental_module(4)
        >>> V.lambda_infinity(V)
        -2
        """
        pair = self._beside(W, "lambda_infinity").warn_and_get(SIMPLICITY)
        return pair.ask(table.LAMBDA_INFINITY)

    @asks(table.R_MATRIX, _of_pair)
    def r_matrix(
        self, W: Module | None = None, z: Any = None, q: Any = None, *, orthonormal: bool = False
    ) -> RMatrix:
        r"""Return the normalised R-matrix of this simple module :math:`V` and another.

        It is the map :math:`V \otimes W_z \to W_z \otimes V` that commutes with the algebra and
        exchanges the highest vectors, where :math:`W_z` has the parameters of `W` times `z`.

        Parameters
        ----------
        W : Module, optional
            A simple module of the same algebra. By default it is this module.
        z : sympy.Expr or number, optional
            Any expression or number, by default ``Symbol("z")``. At 0 the map is the braiding of
            :math:`U_q(\mathfrak g)`, up to a scalar.
        q : number or sympy.Expr, optional
            Any value but 0, by default the symbol. At a float or a root of unity, the result is the
            value of the generic matrix. A rational value is several times as fast as any other.
        orthonormal : bool
            Whether to use the :ref:`orthonormal bases <orthonormal>` of Kirillov-Reshetikhin
            modules and of their products. The R-matrix of a Kirillov-Reshetikhin module with
            itself is then symmetric, and it is real for :math:`q > 0` and real :math:`z`.

        Returns
        -------
        RMatrix

        Raises
        ------
        QCharError
            If a module is not simple, or `z` is a pole. The message then gives the order.
        TooLargeError
            If the matrices of a module would not fit into the memory budget.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("G2").fundamental_module(1)
        >>> V.r_matrix().blocks()[1, 0]
        Matrix([[(q**8*z - 1)/(q**8 - z)]])
        """
        other, z = self if W is None else W, _Z if z is None else z
        frame = self._beside(other, "r_matrix").warn_and_get(SIMPLICITY).frame
        theirs = [frame.absorb(other._framed.frame, m) for m in other._framed.factors]
        modules = self._framed.factors, theirs
        orthonormal = read_flag("orthonormal", orthonormal)
        return RMatrix(self._framed.ring, frame, modules, (self, other), z, q, orthonormal)

    @asks(table.DENOMINATOR, _of_pair)
    def denominator(self, W: Module | None = None, z: Any = None) -> sympy.Expr:
        r"""Return the monic polynomial in `z` of least degree that clears the R-matrix.

        It needs no matrices, so the modules may have any dimension. If one of them is real, their
        product is simple exactly if neither this denominator nor that of the other order vanishes
        at :math:`z = 1`.

        Parameters
        ----------
        W : Module, optional
            A simple module of the same algebra, which stands second in `r_matrix`. By default it
            is this module.
        z : sympy.Expr, optional
            The variable, by default ``Symbol("z")``.

        Returns
        -------
        sympy.Expr
            A product of linear factors. Unrelated spectral parameters enter as their ratio.

        Raises
        ------
        QCharError
            If a module is not simple.
        TooLargeError
            If mutation reaches neither module, and their R-matrix is too large to fall back on.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("F4").fundamental_module(4)
        >>> V.denominator()
        (-q**2 + z)*(-q**8 + z)*(-q**12 + z)*(-q**18 + z)
        """
        other, z = self if W is None else W, _Z if z is None else z
        pair = self._beside(other, "denominator").warn_and_get(SIMPLICITY)
        frame = with_q_of(pair.frame, z, "z")
        variable = read_variable_of_matrix(frame, z, "z", frame.q)
        zeros = named_zeros(frame, pair.ring.affine.order, pair.ask(table.DENOMINATOR))
        return polynomial(zeros, variable)

    def _beside(self, W: object, name: str) -> Answer[FramedCharacter[Character]]:
        """Put this simple module and another side by side, in one frame."""
        if not isinstance(W, InPairs):
            raise QCharError(f"{name} takes a module, such as U.simple_module(m), not {excerpt(W)}")
        mine, theirs = (module._framed.simple_top(name) for module in (self, W))
        frame, (other,) = self._framed.joint_frame(W._framed, [theirs.value])
        pair = FramedCharacter(Character(self._framed.ring, [mine.value, other]), frame)
        return Answer(pair, grounds_of([mine, theirs]))

    def _simple_top(self, name: str) -> Monomial:
        return self._framed.simple_top(name).warn_and_get(SIMPLICITY)
