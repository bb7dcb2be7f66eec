"""A product of simple modules that may be infinite, known by its series."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import chain
from operator import sub
from typing import Any, ClassVar

import sympy

from qchar_sym.engine.monomial import Monomial, Terms, collect, product_of
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import category_o
from qchar_sym.engine.routes.question import Answer
from qchar_sym.engine.series.families import ALPHA, OMEGA, Y, in_psi, part_in, substituted
from qchar_sym.engine.series.layers import Layers, Limits
from qchar_sym.errors import QCharError
from qchar_sym.grounds import Justification
from qchar_sym.interface.framed import FramedCharacter, powers_of, written_product
from qchar_sym.limits import (
    MAX_DEGREE,
    MAX_TERMS,
    as_integer,
    check_limit,
    long_integers,
    read_depth,
    read_max_terms,
)
from qchar_sym.mixins.typeset import Typeset
from qchar_sym.modules.module import Module
from qchar_sym.modules.questions import QUESTION_OF_METHOD, named_arguments
from qchar_sym.printing.expressions import plain_expression
from qchar_sym.resources.collector import collector_paused
from qchar_sym.results import FactorsToDepth, tex_tensor
from qchar_sym.root_system.kac_moody import Affinized
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbolic.parameter_checks import check_unrelated

_NO_THEOREM = "No method gives a theorem."


class CategoryOModule(Typeset):
    r"""A simple module of category :math:`\mathcal O` or of a quantum affinization, or a product.

    Such a module is usually infinite, and its characters are series. The *depth* of a term is its
    number of factors :math:`A^{-1}`, and each method gives the terms down to a depth that you name.
    A finite module needs none. The results are plain SymPy sums, so **nothing in a sum says that it
    was cut.**

    ``V * W`` and ``V ** n`` give the *fusion product*, whose series is the product of the series.
    One factor may be a finite module of the same algebra. As for those, ``==`` compares the simple
    factors in their order.

    Examples
    --------
    >>> U = QuantumAffineAlgebra("A1")
    >>> U.prefundamental_module(1, q, -1) * U.category_o_module(Psi(1, q**3))
    L(1/Psi_1(q)) * L(Psi_1(q**3)) of A1
    """

    _instead_of: ClassVar[dict[str, str]] = {
        "shift": "the function shift(V, a)",
    }

    def __init__(self, ring: Ring, frame: Frame, factors: Sequence[Monomial]) -> None:
        self._ring, self._frame, self._factors = ring, frame, tuple(filter(None, factors))
        self._top, self._is_affinized = product_of(factors), isinstance(ring.affine, Affinized)
        self._known: dict[Limits, Answer[Layers]] = {}

    @property
    def highest_monomial(self) -> sympy.Expr:
        r"""The monomial of the highest vector, in the variables of `q_character`.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").category_o_module(1 / Y(1, q)).highest_monomial
        Psi_1(q**2)*exp(-omega_1)/Psi_1(1)
        """
        return self._frame.monomial(self._top)

    @property
    def justification(self) -> Justification:
        """What the series rests on at any depth, as text with a ``status``."""
        return self.justify("q_character")

    def is_finite(self) -> bool:
        r"""Return whether the module has a finite dimension.

        A simple module of category :math:`\mathcal O` has one exactly if its monomial can be
        written as a product of the :math:`Y` and the :math:`\Psi`, without inverses [Her6]_.

        Returns
        -------
        bool

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A1")
        >>> [U.category_o_module(Psi(1, 1) / Psi(1, q**k)).is_finite() for k in (4, -4)]
        [True, False]
        """
        return all(category_o.is_finite(self._ring.cartan, m) for m in self._factors)

    def dimension(self) -> int:
        """Return the dimension of a finite module.

        Returns
        -------
        int

        Raises
        ------
        QCharError
            If the module is infinite.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").category_o_module(Y(2, 1) * Psi(1, q**2)).dimension()
        2
        """
        return self._dimension().warn_and_get(f"the dimension of {self!r}")

    def normalized_q_character(
        self, depth: int | None = None, *, max_terms: int | None = MAX_TERMS
    ) -> sympy.Expr:
        """Return the q-character over its highest monomial, as a polynomial in the ``1/A(i, a)``.

        Parameters
        ----------
        depth : int, optional
            The most factors :math:`A^{-1}` in a term. An infinite module needs it.
        max_terms : int or None
            The most terms to build, or None for no limit.

        Returns
        -------
        sympy.Expr

        Raises
        ------
        QCharError
            If the module is infinite, and there is no depth.
        TooLargeError
            If there are more than `max_terms` terms.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").prefundamental_module(1, q, -1).normalized_q_character(2)
        1 + 1/A_1(q) + 1/(A_1(1/q)*A_1(q))
        """
        layers, _ = self._layers(depth, max_terms)
        with self._ring.engine.budget():
            return self._frame.expression_in_a(layers)

    def q_character(
        self, depth: int | None = None, *, max_terms: int | None = MAX_TERMS
    ) -> sympy.Expr:
        r"""Return the q-character.

        In category :math:`\mathcal O`, each term is a monomial in the :math:`\Psi` times the
        exponential of its weight. In a quantum affinization, it is a monomial in the :math:`Y`.

        Parameters
        ----------
        depth : int, optional
            The last depth, as in `normalized_q_character`.
        max_terms : int or None
            The most terms to build, or None for no limit.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").prefundamental_module(1, 1, -1).q_character(1)
        1/Psi_1(1) + Psi_1(q**2)*exp(-2*omega_1)/(Psi_1(1)*Psi_1(q**(-2)))
        """
        if depth is None and self._of_finite_type:
            return self._of_finite_type.expression(False, None, read_max_terms(max_terms))
        (layers, _), cartan = self._layers(depth, max_terms), self._ring.cartan
        with self._ring.engine.budget(), collector_paused():
            terms = sorted(term for layer in layers for term in layer.items())
            self._ring.engine.reserve(terms=2 * len(terms), length=len(self._top) + 3 * len(layers))
            images = substituted(
                (m for m, _ in terms), lambda *x: category_o.inverse_of_a(cartan, *x), self._top
            )
            pairs = zip(images, (n for _, n in terms), strict=True)
            return self._frame.expression(pairs)

    def character(
        self, depth: int | None = None, *, max_terms: int | None = MAX_TERMS
    ) -> sympy.Expr:
        r"""Return the ordinary character, which is the sum of the exponentials of the weights.

        In category :math:`\mathcal O`, the weights are written in the symbols ``omega_i``. In a
        quantum affinization those cannot tell all weights apart, so the simple roots that are taken
        from the highest weight are written as ``alpha_i``.

        Parameters
        ----------
        depth : int, optional
            The most simple roots to take from the highest weight. An infinite module needs it.
        max_terms : int or None
            The most terms of the q-character to count, or None for no limit.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").prefundamental_module(1, 1, -1).character(2)
        1 + exp(-2*omega_1) + exp(-4*omega_1)
        """
        (below, _), roots = self._weights(depth, max_terms), self._ring.cartan.simple_roots
        top = [(OMEGA + i, 0, e) for i, _, e in part_in(Y, self._top) + part_in(OMEGA, self._top)]

        def weight(counts: Monomial) -> Monomial:
            if self._is_affinized:
                return collect([*top, *((ALPHA + i, 0, -v) for i, _, v in counts)])
            steps = ((OMEGA + j, 0, -v * c) for i, _, v in counts for j, c in enumerate(roots[i]))
            return collect([*top, *steps])

        return self._frame.expression((weight(m), n) for m, n in below.items())

    def composition_factors(
        self, depth: int | None = None, *, max_terms: int | None = MAX_TERMS
    ) -> FactorsToDepth:
        """Return the simple modules in this one whose highest vectors lie down to a depth.

        **There may be more factors further down.** The result says so when it is printed.

        Parameters
        ----------
        depth : int, optional
            The last depth to search. An infinite module needs it.
        max_terms : int or None
            The most terms of a series, or None for no limit.

        Returns
        -------
        FactorsToDepth
            A dictionary of the multiplicity of each highest monomial, highest first.

        Examples
        --------
        >>> L = QuantumAffineAlgebra("A1").prefundamental_module
        >>> (L(1, 1, -1) * L(1, 1, +1)).composition_factors(4)
        {1: 1, Psi_1(q**2)*exp(-2*omega_1)/Psi_1(q**(-2)): 1} to depth 4; deeper factors may exist
        """
        found, cut = self._composition_factors(depth, max_terms)
        factors = found.warn_and_get(f"the composition factors of {self!r}")
        return FactorsToDepth(self._frame.items(factors.items()), cut)

    def justify(self, question: str, *arguments: Any, **options: Any) -> Justification:
        """Return what the answer of one method rests on. No warning is issued.

        Parameters
        ----------
        question : str
            The name of the method, such as ``"q_character"``.
        arguments, options : optional
            Its arguments. For an infinite module, only ``"composition_factors"`` needs the depth.
            Without one, the grounds of a series cover every depth.

        Returns
        -------
        Justification

        Examples
        --------
        >>> QuantumAffinization("A2^(1)").fundamental_module(0).justify("q_character").status
        'deduction'
        """
        given = named_arguments(self, question, arguments, options)
        depth, max_terms = given.get("depth"), given.get("max_terms", MAX_TERMS)
        if question == "dimension":
            return Justification(self._dimension().grounds, _NO_THEOREM)
        if question == "composition_factors":
            return Justification(
                self._composition_factors(depth, max_terms)[0].grounds, _NO_THEOREM
            )
        if depth is None and self._of_finite_type and question in ("q_character", "character"):
            found = self._of_finite_type.answer(QUESTION_OF_METHOD[question])
            return Justification(found.grounds, _NO_THEOREM)
        if depth is None and not self.is_finite():
            grounds = category_o.grounds_at_any_depth(self._ring, self._factors)
            return Justification(grounds, _NO_THEOREM)
        return Justification(self._series(depth, max_terms)[0].grounds, _NO_THEOREM)

    def __mul__(self, other: object) -> CategoryOModule:
        if (joined := self._beside(other)) is None:
            return NotImplemented
        return _product(self._ring, joined[0], [*self._factors, *joined[1]])

    def __rmul__(self, other: object) -> CategoryOModule:
        if (joined := self._beside(other)) is None:
            return NotImplemented
        return _product(self._ring, joined[0], [*joined[1], *self._factors])

    def __pow__(self, exponent: int) -> CategoryOModule:
        count = check_limit(as_integer(exponent, "a power", 0), MAX_DEGREE, "an exponent")
        return _product(self._ring, self._frame, self._factors * count)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, CategoryOModule):
            return NotImplemented
        return self._ring.affine == other._ring.affine and powers_of(*self._written) == powers_of(
            *other._written
        )

    def __hash__(self) -> int:
        return hash((self._ring.affine, *powers_of(*self._written)))

    def __reduce__(self) -> tuple[Any, ...]:
        return CategoryOModule, (self._ring, self._frame, self._factors)

    def __repr__(self) -> str:
        return self._text(str)

    def _plain(self) -> str:
        return self._text(plain_expression)

    def _tex(self) -> str:
        return (
            tex_tensor(powers_of(*self._written))
            .replace(r" \otimes ", r" \ast ")
            .replace(r"\otimes", r"\ast")
        )

    @long_integers()
    def _text(self, write: Callable[[sympy.Expr], str]) -> str:
        return f"{written_product(powers_of(*self._written), write)} of {self._ring.affine.name}"

    @property
    def _written(self) -> tuple[Frame, tuple[Monomial, ...]]:
        return self._frame, self._factors

    @cached_property
    def _of_finite_type(self) -> FramedCharacter[Character] | None:
        """The same module of a quantum affine algebra, which has quicker ways to whole results."""
        character = category_o.of_finite_type(self._ring, self._factors)
        return None if character is None else FramedCharacter(character, self._frame)

    def _beside(self, other: object) -> tuple[Frame, list[Monomial]] | None:
        """Return a frame for both modules, and the factors of the other one in it."""
        if isinstance(other, CategoryOModule):
            ring, (own, factors) = other._ring, other._written
        elif (framed := getattr(other, "_framed", None)) and isinstance(
            framed.character, Character
        ):
            ring, own = framed.ring, framed.frame
            factors = tuple(in_psi(ring.cartan, m) for m in framed.character.factors)
        else:
            return None
        if ring.affine != self._ring.affine:
            raise QCharError(
                f"{self!r} and {other!r} belong to different algebras; use one for both"
            )
        frame = self._frame.copy()
        theirs = [frame.absorb(own, m) for m in factors]
        check_unrelated(frame, (x for m in (*self._factors, *theirs) for x in m if x[0] < OMEGA))
        return frame, theirs

    def _dimension(self) -> Answer[int]:
        if not self.is_finite():
            raise QCharError(f"{self!r} is infinite, so it has no dimension; see character(depth)")
        return category_o.dimension_of(self._ring, self._factors)

    def _read_depth(self, depth: Any) -> int:
        if (last := read_depth(depth)) is None and not self.is_finite():
            raise QCharError(
                f"{self!r} is infinite, so its series needs a depth, as in q_character(depth=5); "
                "that is the most factors A^-1 in a term"
            )
        return category_o.WHOLE if last is None else last

    def _series(self, depth: Any, max_terms: int | None) -> tuple[Answer[Layers], int | None]:
        """Return the series, and the depth at which it is cut if it is not whole."""
        last, is_finite = self._read_depth(depth), self.is_finite()
        most = read_max_terms(max_terms)
        limits = last + is_finite, most  # one more depth shows whether a finite series has ended
        if limits not in self._known:
            self._known = {limits: category_o.series_of(self._ring, self._factors, limits)}
        layers, grounds = self._known[limits]
        is_whole = is_finite and len(layers) <= last + 1
        return Answer(layers[: last + 1], grounds), None if is_whole else last

    def _layers(self, depth: Any, max_terms: int | None) -> tuple[Layers, int | None]:
        found, cut = self._series(depth, max_terms)
        return found.warn_and_get(f"the character of {self!r}"), cut

    def _weights(self, depth: Any, max_terms: int | None) -> tuple[Terms, int | None]:
        """Count the vectors by their numbers of factors A^-1 at each node, and return the cut."""
        below = Counter[Monomial]()
        if depth is None and (framed := self._of_finite_type):
            V, cartan = Module(framed.ring, self._frame, self._factors), framed.ring.cartan
            highest = V.highest_weight
            for weight, n in V.weight_multiplicities(max_terms=max_terms).items():
                counts = cartan.root_coordinates(tuple(map(sub, highest, weight)))
                below[collect((i, 0, v) for i, v in enumerate(counts))] = n
            return below, None
        layers, cut = self._layers(depth, max_terms)
        for factors, n in chain.from_iterable(layer.items() for layer in layers):
            below[collect((i, 0, v) for i, _, v in factors)] += n
        return below, cut

    def _composition_factors(
        self, depth: Any, max_terms: int | None
    ) -> tuple[Answer[Terms], int | None]:
        if len(self._factors) <= 1:
            self._read_depth(depth)
            return Answer({self._top: 1}, ()), None
        (layers, grounds), cut = self._series(depth, max_terms)
        limits = len(layers) - 1, max_terms
        with self._ring.engine.budget():
            found = category_o.composition_factors(self._ring, self._top, layers, limits)
        return Answer(found.value, grounds + found.grounds), cut


def _product(ring: Ring, frame: Frame, factors: Sequence[Monomial]) -> CategoryOModule:
    check_limit(sum(map(len, factors)), MAX_DEGREE, "the length of the highest monomial")
    return CategoryOModule(ring, frame, factors)
