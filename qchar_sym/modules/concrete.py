"""What belongs to a module itself, and not only to its class in the Grothendieck ring."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import sympy

from qchar_sym.engine.monomial import Monomial, Terms
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import heads, poles
from qchar_sym.engine.routes.answers import Answer, grounds_of
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.grounds.catalogue import R_MATRIX
from qchar_sym.modules.framed import FramedCharacter
from qchar_sym.modules.sums import Summable, VirtualModule
from qchar_sym.r_matrices import RMatrix
from qchar_sym.reading.values import read_variable_of_matrix, with_q_of
from qchar_sym.representations import Representation
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbolic.zeros import named_zeros, polynomial

if TYPE_CHECKING:
    from qchar_sym.modules.module import Module
    from qchar_sym.modules.simple import SimpleModule


class ConcreteModule(Summable):
    """The methods of `Module` that need its matrices, or the order of its factors."""

    _framed: FramedCharacter[Character]

    def representation(self, q: Any = None) -> Representation:
        """Return the module itself, as the matrices of the generators of the algebra.

        A simple module is built from the defining relations, with no use of the theory of
        characters. A tensor product gets its matrices from the coproduct, in the order in which it
        is written, and so does a simple module with unrelated spectral parameters.

        Parameters
        ----------
        q : number or sympy.Expr, optional
            An exact value for q, which is neither 0 nor a root of unity. By default q is a symbol.
            A rational value is several times as fast.

        Returns
        -------
        Representation

        Raises
        ------
        QCharError
            For a standard module, or a value of q that is not allowed.
        TooLargeError
            If the dimension shows that the matrices would not fit into the memory budget.

        Examples
        --------
        >>> rho = QuantumAffineAlgebra("C2").simple_module("1_0").representation()
        >>> rho.e(2).todok(), rho.verify()
        ({(1, 2): 1}, True)
        """
        framed = self._framed
        return Representation(framed.ring, framed.frame, self._ordered_factors(), self, q)

    def r_matrix(self, W: Module, z: Any, q: Any = None) -> RMatrix:
        r"""Return the normalised R-matrix of this simple module :math:`V` and another.

        It is the map :math:`V \otimes W_z \to W_z \otimes V` that commutes with the algebra and
        exchanges the highest vectors, where :math:`W_z` has the parameters of `W` times `z`.

        Parameters
        ----------
        W : Module
            A simple module of the same algebra.
        z : sympy.Expr or number
            A symbol, or an exact value that is not 0.
        q : number or sympy.Expr, optional
            An exact value for q, as in `representation`.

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
        >>> V.r_matrix(V, Symbol("z")).blocks()[1, 0]
        Matrix([[(q**8*z - 1)/(q**8 - z)]])
        """
        return self._r_matrix(W, z, q).warn_and_get("the simplicity of a factor")

    def denominator(self, W: Module, z: Any) -> sympy.Expr:
        r"""Return the monic polynomial in `z` of least degree that clears the R-matrix.

        It needs no matrices, so the modules may have any dimension. If one of them is real, their
        product is simple exactly if neither this denominator nor that of the other order vanishes
        at :math:`z = 1`.

        Parameters
        ----------
        W : Module
            A simple module of the same algebra, which stands second in `r_matrix`.
        z : sympy.Expr
            The variable.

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
        >>> V.denominator(V, Symbol("z"))
        (-q**2 + z)*(-q**8 + z)*(-q**12 + z)*(-q**18 + z)
        """
        return self._denominator(W, z).warn_and_get(f"the denominator of {self!r} and {W!r}")

    def head(self) -> SimpleModule | VirtualModule:
        """Return the head of this tensor product, which is its largest semisimple quotient.

        The head is simple for two factors of which one is real. It is simple for a longer product
        if its spectral parameters decrease, or more generally if its factors form a
        :ref:`normal sequence <heads>`. Most of these answers are deductions, as ``justify("head")``
        says. Any other head comes from the matrices of the product, if that is small.

        Returns
        -------
        SimpleModule or VirtualModule
            The simple module, or the sum of the simple summands if there are several.

        Raises
        ------
        QCharError
            If no rule applies and the product is large, and for a standard module.

        See Also
        --------
        socle : The submodule at the other end.

        Examples
        --------
        >>> L = QuantumAffineAlgebra("A2").simple_module
        >>> (L("1_2") * L("1_0")).head(), (L("1_0") * L("1_2")).head()
        (L(Y_1(1)*Y_1(q**2)) of A2, L(Y_2(q)) of A2)
        >>> (L("1_2") * L("1_0") * L("1_2")).head()
        L(Y_1(1)*Y_1(q**2)**2) + L(Y_1(q**2)*Y_2(q)) of A2
        """
        return self._semisimple("head")

    def socle(self) -> SimpleModule | VirtualModule:
        """Return the socle of this tensor product, which is its largest semisimple submodule.

        It is the `head` of the product in the opposite order.

        Returns
        -------
        SimpleModule or VirtualModule
            The simple module, or the sum of the simple summands if there are several.

        Raises
        ------
        QCharError
            If no rule applies and the product is large, and for a standard module.

        Examples
        --------
        >>> L = QuantumAffineAlgebra("A2").simple_module
        >>> (L("1_2") * L("1_0")).socle()
        L(Y_2(q)) of A2
        """
        return self._semisimple("socle")

    def _answer(self, name: str, arguments: dict[str, Any]) -> Answer[object]:
        W, q, z = arguments.get("W"), arguments.get("q"), arguments.get("z", sympy.Dummy("z"))
        own: dict[str, Callable[[], Answer[object]]] = {
            "representation": lambda: Answer(self.representation(q), ()),
            "r_matrix": lambda: self._r_matrix(W, z, q),
            "denominator": lambda: self._denominator(W, z),
            "head": lambda: self._end("head"),
            "socle": lambda: self._end("socle"),
        }
        return own[name]() if name in own else super()._answer(name, arguments)

    def _ordered_factors(self) -> tuple[Monomial, ...]:
        """The simple factors, for a question whose answer depends on their order."""
        return self._framed.character.factors

    def _beside(self, W: Any, method: str) -> Answer[tuple[Frame, Monomial, Monomial]]:
        """A frame for this simple module and another, and their highest monomials in it."""
        if not isinstance(W, ConcreteModule):
            raise QCharError(
                f"{method} takes a module, such as U.simple_module(m), not {excerpt(W)}"
            )
        mine, theirs = (module._framed.simple_top(method) for module in (self, W))
        frame, (other,) = self._framed.joint_frame(W._framed, [theirs.value])
        return Answer((frame, mine.value, other), grounds_of([mine, theirs]))

    def _denominator(self, W: object, z: Any) -> Answer[sympy.Expr]:
        ring, ((frame, mine, theirs), grounds) = self._framed.ring, self._beside(W, "denominator")
        frame = with_q_of(frame, z, "z")
        variable = read_variable_of_matrix(frame, z, "z", frame.q)
        found = poles.denominator(ring, mine, theirs)
        zeros = named_zeros(frame, ring.affine.order, found.value)
        return Answer(polynomial(zeros, variable), found.grounds + grounds)

    def _r_matrix(self, W: Any, z: Any, q: Any) -> Answer[RMatrix]:
        (frame, _, _), grounds = self._beside(W, "r_matrix")
        theirs = [frame.absorb(W._framed.frame, m) for m in W._framed.character.factors]
        modules = self._framed.character.factors, theirs
        found = RMatrix(self._framed.ring, frame, modules, (self, W), z, q)
        return Answer(found, (R_MATRIX, *grounds))

    def _end(self, name: str) -> Answer[Terms]:
        """The simple modules in the head or in the socle."""
        return heads.head_or_socle(self._framed.ring, self._ordered_factors(), name)

    def _semisimple(self, name: str) -> SimpleModule | VirtualModule:
        from qchar_sym.modules.simple import SimpleModule  # that file needs this one first

        ring, frame, found = self._framed.ring, self._framed.frame, self._end(name)
        summands = found.warn_and_get(f"the {name} of {self!r}")
        if sum(summands.values()) == 1:
            return SimpleModule(ring, frame, list(summands))
        return VirtualModule(ring, frame, summands, found.grounds)
