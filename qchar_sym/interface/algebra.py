"""What a quantum affine algebra and a quantum affinization share."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, Generic, TypeVar, cast

import sympy

from qchar_sym.engine.monomial import Monomial, lowering
from qchar_sym.engine.passes import Engine
from qchar_sym.engine.ring import Ring
from qchar_sym.limits import read_flag, read_memory_limit
from qchar_sym.mixins.typeset import Typeset
from qchar_sym.reading.arguments import read_deformed, read_highest, read_string, read_variable
from qchar_sym.root_system.affine import AffineType
from qchar_sym.symbolic.folding import frame_for
from qchar_sym.symbolic.frame import Frame
from qchar_sym.vocabulary.variables import generator

Method = TypeVar("Method", bound=Callable[..., Any])
Simple = TypeVar("Simple")

_CLASS_OF: dict[type[AffineType], type["Algebra[Any]"]] = {}


def within_budget(method: Method) -> Method:
    """Keep a method to the memory budget, since the brackets of an expression can hold much."""

    @wraps(method)
    def wrapper(algebra: "Algebra[Any]", *arguments: Any, **options: Any) -> Any:
        with algebra._ring.engine.budget():
            return method(algebra, *arguments, **options)

    return cast("Method", wrapper)


class Algebra(Typeset, Generic[Simple]):
    """A subclass names the `types` that it is the algebra of, and makes their simple modules."""

    def __init_subclass__(cls, types: Iterable[type[AffineType]] = ()) -> None:
        super().__init_subclass__()
        _CLASS_OF.update(dict.fromkeys(types, cls))

    def __init__(
        self, affine: AffineType, compiled: bool, memory_limit: int | None, progress: bool
    ) -> None:
        choices = compiled, read_memory_limit(memory_limit), read_flag("progress", progress)
        self._ring = Ring(Engine(affine.cartan, *choices), affine)
        self._ring.owner = self

    @property
    def rank(self) -> int:
        """The number of `nodes`."""
        return self._ring.affine.classical.rank

    @property
    def nodes(self) -> tuple[int, ...]:
        """The nodes of the variables Y. They count from 1, but in a toroidal algebra from 0."""
        return tuple(self._ring.affine.first + i for i in range(self.rank))

    @property
    def cartan_matrix(self) -> sympy.ImmutableMatrix:
        r"""The matrix :math:`C_{ij} = 2(\alpha_i, \alpha_j)/(\alpha_i, \alpha_i)` of the `nodes`.

        That of a quantum affine algebra leaves out the affine node.
        """
        return sympy.ImmutableMatrix(self._ring.affine.classical.matrix)

    def gens(self) -> tuple[sympy.FunctionClass, ...]:
        """Return the SymPy functions ``Y_i``, of which ``Y_i(a)`` is the variable :math:`Y_{i,a}`.

        Returns
        -------
        tuple of sympy.Function

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").gens()
        (Y_1, Y_2)
        >>> QuantumAffinization("A2^(1)").gens()
        (Y_0, Y_1, Y_2)
        """
        return tuple(map(generator, self.nodes))

    def A(self, i: int, a: Any) -> sympy.Expr:
        r"""Return the monomial :math:`A_{i,a}`, the analogue of :math:`e^{\alpha_i}`.

        Every monomial of a simple q-character is the highest one times some :math:`A_{i,a}^{-1}`.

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
        >>> QuantumAffineAlgebra("A2").A(1, q)
        Y_1(1)*Y_1(q**2)/Y_2(q)
        """
        frame = self._frame()
        variable = read_variable(self._ring.affine, frame, i, a)
        return frame.monomial(lowering(self._ring.cartan, [(*variable, -1)]))

    @within_budget
    def monomial(self, text: Any) -> sympy.Expr:
        """Read a monomial, or a whole character, in any of the notations that the manual lists.

        Parameters
        ----------
        text : str, sympy.Expr, list or dict
            Shorthand such as ``"1_4 2_1"``, LaTeX, or pairs (node, exponent of q). Text is parsed,
            and never evaluated.

        Returns
        -------
        sympy.Expr
            The expression, multiplied out.

        Raises
        ------
        QCharError
            If the text is malformed or ambiguous. The message marks the place.

        Examples
        --------
        >>> QuantumAffineAlgebra("C3").monomial("$Y_{1,q^{4}}Y^{-1}_{2,q^3}$")
        Y_1(q**4)/Y_2(q**3)
        """
        frame, affine = self._frame(), self._ring.affine
        return frame.expression_in_halves(read_deformed(affine, frame, text, affine.has_category_o))

    def simple_module(self, m: Any) -> Simple:
        """Return the simple module :math:`L(m)`. Nothing is computed until it is asked for.

        Parameters
        ----------
        m : sympy.Expr or str
            The highest monomial. It must be *dominant*, which means that it has no inverses.

        Returns
        -------
        SimpleModule or CategoryOModule

        Raises
        ------
        QCharError
            If `m` is not a dominant monomial, or its module would depend on a symbolic exponent.

        Examples
        --------
        >>> QuantumAffineAlgebra("C3").simple_module("1_4 2_1 3_-2").dimension()
        896
        """
        return self._module_of(*self._highest(m))

    def fundamental_module(self, i: int, a: Any = 1) -> Simple:
        """Return the fundamental module :math:`L(Y_{i,a})`.

        Parameters
        ----------
        i : int
            A node.
        a : sympy.Expr or str
            The spectral parameter.

        Returns
        -------
        SimpleModule or CategoryOModule

        Examples
        --------
        >>> QuantumAffineAlgebra("B3").fundamental_module(3, q**2)
        L(Y_3(q**2)) of B3
        """
        return self.kr_module(i, 1, a)

    def kr_module(self, i: int, k: int, a: Any = 1) -> Simple:
        r"""Return the Kirillov-Reshetikhin module :math:`W(i, k, a)`.

        Its highest monomial is :math:`Y_{i,a} Y_{i,aq_i^2} \cdots Y_{i,aq_i^{2k-2}}`.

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
        SimpleModule or CategoryOModule

        Examples
        --------
        >>> QuantumAffineAlgebra("G2").kr_module(2, 3)
        L(Y_2(1)*Y_2(q**6)*Y_2(q**12)) of G2
        """
        frame = self._frame()
        return self._module_of(frame, read_string(self._ring.affine, frame, i, k, a))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Algebra) and self._ring.affine == other._ring.affine

    def __hash__(self) -> int:
        return hash(self._ring.affine)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if self._ring.owner is not None:  # a shallow copy, whose modules must be its own
            self._ring = Ring(self._ring.engine, self._ring.affine)
        self._ring.owner = self

    def _module_of(self, frame: Frame, highest: Monomial) -> Simple:
        raise NotImplementedError

    def _frame(self) -> Frame:
        return frame_for(self._ring.affine)

    @within_budget
    def _highest(self, m: Any) -> tuple[Frame, Monomial]:
        frame = self._frame()
        return frame, read_highest(self._ring.affine, frame, m)


def algebra_of(ring: Ring) -> Any:
    """Return the algebra that made a ring. One from the pickle of a module gets a new algebra."""
    if ring.owner is None:
        object.__new__(_CLASS_OF[type(ring.affine)]).__setstate__({"_ring": ring})
    return ring.owner
