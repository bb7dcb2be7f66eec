"""Sums and differences of modules in the Grothendieck ring."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import product
from operator import index
from typing import TYPE_CHECKING, Any

from qchar_sym.engine.monomial import ONE, Monomial, Terms, add_term, degree, dual
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character, Combination
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.question import Answer
from qchar_sym.engine.type_a import zelevinsky_duals
from qchar_sym.errors import QCharError
from qchar_sym.grounds import Ground, saved
from qchar_sym.interface.framed import FramedCharacter, written_sum
from qchar_sym.limits import check_degree
from qchar_sym.mixins.typeset import tex_source
from qchar_sym.modules.element import RingElement
from qchar_sym.modules.equality import fingerprint
from qchar_sym.printing.styles import Style
from qchar_sym.reading.arguments import read_duals
from qchar_sym.resources.progress import Progress
from qchar_sym.results import CompositionFactors
from qchar_sym.symbolic.frame import Frame


class _OnlyForModules(QCharError, AttributeError):
    """A sum was asked what only a module knows. As an AttributeError, it keeps `hasattr` right."""


class Summable(RingElement):
    """Sums and products in the Grothendieck ring, which are written in simple modules."""

    def _plus(self, sign: int, other: object, other_sign: int) -> VirtualModule:
        if (operands := self._operands(other)) is None:
            return NotImplemented  # type: ignore[no-any-return]
        frame, mine, theirs, grounds = operands
        total = {m: sign * n for m, n in mine.items()}
        for m, n in theirs.items():
            add_term(total, m, other_sign * n)
        return self._result(frame, total, grounds)

    def _times(self, other: object) -> VirtualModule:
        if (operands := self._operands(other)) is None:
            return NotImplemented  # type: ignore[no-any-return]
        frame, mine, theirs, grounds = operands
        total: Terms = {}
        ring, pairs = self._framed.ring, product(mine.items(), theirs.items())
        with Progress("product", " pairs", len(mine) * len(theirs), ring.engine.progress) as bar:
            for done, ((left, a), (right, b)) in enumerate(pairs, 1):
                check_degree(degree(left) + degree(right))
                pair = Character(ring, [m for m in (left, right) if m] or [ONE])
                found = table.COMPOSITION_FACTORS.answer(pair)
                grounds += found.grounds
                for m, n in found.value.items():
                    add_term(total, m, a * b * n)
                bar.reach(done)
        return self._result(frame, total, grounds)

    def _operands(self, other: Any) -> tuple[Frame, Terms, Terms, tuple[Ground, ...]] | None:
        """Write both operands in simple modules and in one frame, and say what that rests on."""
        if isinstance(other, RingElement):
            found, grounds = other._framed.answer(table.COMPOSITION_FACTORS)
            frame, monomials = self._framed.joint_frame(other._framed, found)
            theirs = dict(zip(monomials, found.values(), strict=True))
        else:
            try:
                number = index(other)
            except TypeError:
                return None
            frame, theirs, grounds = self._framed.frame, {ONE: number} if number else {}, ()
        mine, own_grounds = self._framed.answer(table.COMPOSITION_FACTORS)
        return frame, mine, theirs, own_grounds + grounds

    def _result(self, frame: Frame, total: Terms, grounds: tuple[Ground, ...]) -> VirtualModule:
        Answer(total, grounds).warn_and_get("the expansion of this sum in simple modules")
        return VirtualModule(self._framed.ring, frame, total, tuple(dict.fromkeys(grounds)))


class VirtualModule(Summable):
    """An integer combination of simple modules, as ``V + W``, ``V - W`` and ``n * V`` give it.

    It has the methods of `RingElement`. It equals any module, sum or integer that has the same
    composition factors, and it is true unless it is 0.

    Examples
    --------
    >>> L = QuantumAffineAlgebra("A2").simple_module
    >>> L("1_0") * L("1_2") - 2 * L("2_1")
    L(Y_1(1)*Y_1(q**2)) - L(Y_2(q)) of A2
    >>> L("1_0") * L("1_2") == L("1_0 1_2") + L("2_1")
    True
    """

    _framed: FramedCharacter[Combination]

    def __init__(
        self, ring: Ring, frame: Frame, multiples: Terms, grounds: Iterable[Ground | str]
    ) -> None:
        # A pickle of version 0.2 gives each ground as its sentence.
        known = tuple(saved.ground_of(g) if isinstance(g, str) else g for g in grounds)
        self._framed = FramedCharacter(Combination(ring, multiples, known), frame)

    def dual(self, side: str = "right", times: int = 1) -> VirtualModule:
        """Return the same combination of the right or the left duals.

        Parameters
        ----------
        side : {"right", "left"}
            Which of the two duals to take.
        times : int
            How often to take it. A negative number takes the other dual.

        Returns
        -------
        VirtualModule

        Examples
        --------
        >>> (2 * QuantumAffineAlgebra("A2").simple_module("1_0")).dual()
        2*L(Y_2(q**3)) of A2
        """
        ring = self._framed.ring
        count = read_duals(ring.affine, side, times, self._framed.character.tops)
        return self._moved(self._framed.frame, lambda m: dual(ring.cartan, m, count))

    def zelevinsky_dual(self) -> VirtualModule:
        """Return the same combination of the images under Zelevinsky's involution, in type A.

        Returns
        -------
        VirtualModule

        Raises
        ------
        QCharError
            In another type, or if the rank is too small, as in `Module.zelevinsky_dual`.

        Examples
        --------
        >>> (2 * QuantumAffineAlgebra("A2").simple_module("2_2")).zelevinsky_dual()
        2*L(Y_1(q)*Y_1(q**3)) of A2
        """
        ring, sum_ = self._framed.ring, self._framed.character
        duals = zelevinsky_duals(ring.affine.of_type_a("the Zelevinsky dual"), sum_.tops)
        multiples = dict(zip(duals, sum_.multiples.values(), strict=True))
        return VirtualModule(ring, self._framed.frame, multiples, sum_.grounds)

    if not TYPE_CHECKING:  # or a type checker would let every name pass

        def __getattr__(self, name: str) -> object:
            if name.startswith("_") or name not in dir(self.algebra.simple_module("1")):
                return super().__getattr__(name)
            raise _OnlyForModules(
                f"{name} is for a module, and a sum is only a class in the Grothendieck ring; "
                "composition_factors() gives the highest monomials of the simple modules in it"
            )

    def __bool__(self) -> bool:
        return bool(self._framed.character.multiples)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, RingElement) and other._framed.ring.affine != self._framed.ring.affine:
            return False
        difference = self._plus(1, other, -1)
        return NotImplemented if difference is NotImplemented else not difference

    def __hash__(self) -> int:
        return fingerprint(self._framed.ring, self._framed.character.multiples)

    def __reduce__(self) -> tuple[Any, ...]:
        sum_ = self._framed.character
        return VirtualModule, (self._framed.ring, self._framed.frame, sum_.multiples, sum_.grounds)

    def _tex(self) -> str:
        return tex_source(self._factors())

    def _notebook_tex(self) -> str:
        return tex_source(self._factors(), for_notebook=True)

    def _moved(self, frame: Frame, moved: Callable[[Monomial], Monomial]) -> VirtualModule:
        own = self._framed.character
        multiples = {moved(m): n for m, n in own.multiples.items()}
        return VirtualModule(self._framed.ring, frame, multiples, own.grounds)

    def _factors(self) -> CompositionFactors:
        return CompositionFactors(self._framed.named(self._framed.character.multiples))

    def _text(self, style: Style) -> str:
        terms = ((n, f"L({style.expression(m)})") for m, n in self._factors().items())
        return f"{written_sum(terms)} of {self._framed.ring.affine.name}"
