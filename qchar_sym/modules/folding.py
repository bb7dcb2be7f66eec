"""Fold an expression or a module of the untwisted parent into a twisted type."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from qchar_sym.engine.monomial import (
    Monomial,
    Terms,
    Variable,
    add_term,
    by_class,
    collect,
    product_of,
    split_position,
)
from qchar_sym.engine.ring import Ring
from qchar_sym.errors import QCharError
from qchar_sym.modules.element import RingElement
from qchar_sym.modules.module import Module
from qchar_sym.modules.simple import SimpleModule
from qchar_sym.modules.sums import VirtualModule
from qchar_sym.reading.arguments import read_terms
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.twisted import TwistedType
from qchar_sym.symbolic.folding import FoldedFrame
from qchar_sym.symbolic.frame import Frame
from qchar_sym.vocabulary.parameters import turned
from qchar_sym.workarounds.evaluation import evaluated


def fold(ring: Ring, expr: Any) -> Any:
    """Return what `QuantumAffineAlgebra.fold` returns."""
    twisted, parent = ring.affine, AffineType(ring.cartan)
    if not isinstance(expr, RingElement):
        old = Frame()
        terms = read_terms(parent, old, expr)
        if not isinstance(twisted, TwistedType):
            return old.expression(terms.items())
        return _Folding(ring, twisted, old).expression(terms)
    if expr._framed.ring.affine != parent:
        raise QCharError(
            f"fold takes a module of the parent {parent.name}, and not {expr!r}; build it from "
            "U.parent"
        )
    if not isinstance(twisted, TwistedType):
        return expr
    folding, character = _Folding(ring, twisted, expr._framed.frame), expr._framed.character
    if isinstance(expr, Module):
        return folding.module(type(expr), character.factors)
    zero = VirtualModule(ring, folding.frame, {}, character.grounds)
    return sum((n * folding.module(Module, [m]) for m, n in character.multiples.items()), zero)


class _Folding:
    """Rewrites the monomials of a frame of the parent in a new, folded frame."""

    def __init__(self, ring: Ring, twisted: TwistedType, old: Frame) -> None:
        self._ring = ring
        self._twisted = twisted
        self._old = old
        self._variable = cache(self._find_variable)
        self.frame = FoldedFrame(twisted)
        for symbol in old.adopted:
            self.frame.adopt(symbol)

    def expression(self, terms: Terms) -> Any:
        folded: Terms = {}
        for monomial, coefficient in terms.items():
            add_term(folded, self._monomial(monomial), coefficient)
        return self.frame.expression(folded.items())

    def module(self, kind: type[Module], factors: Sequence[Monomial]) -> Module:
        folded = [part for highest in factors for part in self._simple_parts(highest)]
        if kind is SimpleModule and len(folded) > 1:
            kind = Module
        return kind(self._ring, self.frame, folded)

    def _simple_parts(self, highest: Monomial) -> list[Monomial]:
        """Return one folded monomial; or one for each class of parameters, if two classes merge."""
        parts = list(map(self._monomial, by_class(highest)))
        classes = {split_position(part[0][1])[0] for part in parts}
        return parts if len(classes) < len(parts) else [product_of(parts)]

    def _monomial(self, monomial: Monomial) -> Monomial:
        return collect((*self._variable(j, k), e) for j, k, e in monomial)

    @evaluated
    def _find_variable(self, node: int, position: int) -> Variable:
        _, constant, exponent = self._old.coordinates(node, position)
        orbit, place = self._twisted.places[node]
        power = self._twisted.power(orbit)
        folded = turned(constant, Fraction(place, self._twisted.order)) ** power
        return self.frame.place(orbit + 1, folded, exponent * power)
