"""What finite modules, those of category O and those of affinizations share, with their sums."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Generic, TypeVar

import sympy

from qchar_sym.engine.monomial import Monomial, weight
from qchar_sym.engine.routes import table
from qchar_sym.engine.series.families import OMEGA, Y, part_in
from qchar_sym.grounds import Justification
from qchar_sym.interface.algebra import algebra_of
from qchar_sym.interface.framed import Truncation
from qchar_sym.interface.justifying import Justifiable, asks, to_its_depth
from qchar_sym.limits import MAX_DEGREE, MAX_TERMS, as_integer, check_degree, check_limit
from qchar_sym.printing.styles import Style, Written
from qchar_sym.resources.progress import Progress
from qchar_sym.root_system.cartan import Weight
from qchar_sym.symbolic.frame import Frame

Sum = TypeVar("Sum", bound="ModuleOrSum[Any]")


class ModuleOrSum(Justifiable, Written, Generic[Sum]):
    """A module, or an integer combination of modules. An integer is a multiple of L(1)."""

    _framed: Any  # a FramedCharacter or a FramedSeries

    _instead_of: ClassVar[dict[str, str]] = {
        "shift": "the function shift(V, a)",
        "latex": "the function latex(V)",
        "tensor": "V * W",
        "tensor_product": "V * W",
        "is_irreducible": "is_simple",
        "weights": "weight_multiplicities",
    }

    @property
    def algebra(self) -> Any:
        """The very algebra that made this. A product or a sum has that of one of its modules."""
        return algebra_of(self._framed.ring)

    @property
    def justification(self) -> Justification:
        """What the q-character rests on, as text with a ``status``.

        It covers the character alone. Another answer, such as that of ``is_real``, can rest on
        more, and `justify` gives its own grounds.

        Examples
        --------
        >>> QuantumAffineAlgebra("G2").simple_module("1_0 1_8").justification
        theorem: the module is reachable by cluster mutation, and ...
        """
        return self.justify("q_character")

    def __add__(self, other: object) -> Sum:
        return self._plus(1, other, 1)

    def __radd__(self, other: object) -> Sum:
        return self._plus(1, other, 1)

    def __sub__(self, other: object) -> Sum:
        return self._plus(1, other, -1)

    def __rsub__(self, other: object) -> Sum:
        return self._plus(-1, other, 1)

    def __neg__(self) -> Sum:
        return self._plus(-1, 0, 1)

    def __rmul__(self, other: object) -> Sum:
        return self._times(other)

    def __mul__(self, other: object) -> Any:
        return self._times(other)

    def __pow__(self, exponent: int) -> Any:
        count, power = _read_exponent(exponent), self._times(0) + 1
        with Progress("power", " factors", count, self._framed.ring.engine.progress) as bar:
            for done in range(1, count + 1):
                power *= self
                bar.reach(done)
        return power

    def _text(self, style: Style) -> str:
        return str(self._framed.name(style.expression))

    def _plus(self, sign: int, other: object, other_sign: int) -> Sum:
        raise NotImplementedError

    def _times(self, other: object) -> Sum:
        raise NotImplementedError

    def _moved(self, frame: Frame, moved: Callable[[Monomial], Monomial]) -> Any:
        """Return the same in another frame, with a map applied to each highest monomial."""
        raise NotImplementedError


class HighestWeightModule(ModuleOrSum[Sum]):
    """A product of simple modules, finite or not."""

    @property
    def highest_monomial(self) -> sympy.Expr:
        """The monomial of the highest weight vector. It names a simple module.

        Examples
        --------
        >>> QuantumAffineAlgebra("C2").kr_module(2, 2, q).highest_monomial
        Y_2(q)*Y_2(q**5)
        >>> QuantumAffineAlgebra("A1").category_o_module(1 / Y(1, q)).highest_monomial
        Psi_1(q**2)*exp(-omega_1)/Psi_1(1)
        """
        return self._framed.frame.monomial(self._framed.top)

    @property
    def highest_weight(self) -> Weight:
        """The weight of the highest monomial, with a coordinate for each of the algebra's nodes."""
        ring, top = self._framed.ring, self._framed.top
        found: Weight = ring.affine.fold(weight(ring.cartan, part_in(Y, top) + part_in(OMEGA, top)))
        return found

    @asks(table.CHARACTER, to_its_depth)
    def normalized_q_character(
        self,
        depth: int | None = None,
        *,
        truncate: Truncation = None,
        max_terms: int | None = MAX_TERMS,
    ) -> sympy.Expr:
        """Return the q-character over its highest monomial, as a polynomial in the ``1/A(i, a)``.

        Times ``highest_monomial``, it is read as the q-character by every method of the algebra.

        Parameters
        ----------
        depth : int, optional
            Keep only the terms with at most so many factors, as in ``q_character``. An infinite
            module needs it.
        truncate : int or sequence of int, optional
            The last exponent of q to keep, as in ``q_character``.
        max_terms : int or None
            The most terms to build, or None for no limit.

        Returns
        -------
        sympy.Expr
            A plain SymPy sum. `~qchar_sym.latex` writes it in the order of depth.

        Raises
        ------
        TooLargeError
            If there are more than `max_terms` terms.

        Examples
        --------
        >>> print(latex(QuantumAffineAlgebra("A2").fundamental_module(1).normalized_q_character()))
        1 + A^{-1}_{1,q} + A^{-1}_{1,q} A^{-1}_{2,q^{2}}
        >>> QuantumAffineAlgebra("A1").prefundamental_module(1, q, -1).normalized_q_character(2)
        1 + 1/A_1(q) + 1/(A_1(1/q)*A_1(q))
        """
        return self._framed.normalized_expression(depth, truncate, max_terms)

    def __pow__(self, exponent: int) -> Any:
        count, factors = _read_exponent(exponent), [m for m in self._framed.factors if m]
        check_degree(count * len(factors))  # before so long a list is made
        return self._product(self._framed.frame, factors * count)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._framed.ring, self._framed.frame, self._framed.factors)

    def _moved(self, frame: Frame, moved: Callable[[Monomial], Monomial]) -> Any:
        kind: Any = type(self)
        return kind(self._framed.ring, frame, list(map(moved, self._framed.factors)))

    def _product(self, frame: Frame, factors: Sequence[Monomial]) -> Any:
        """Return the product of these simple modules, unless it is above the limits."""
        raise NotImplementedError


def _read_exponent(exponent: Any) -> int:
    return check_limit(as_integer(exponent, "a power", 0), MAX_DEGREE, "an exponent")
