"""The frame of a twisted type, which folds the parent's variables into the user's.

With w = exp(2 pi i / r), the parent's Y_{j,a} is the user's Y_{i, (w^s a)^d}, where j stands at
place s of the orbit i, and d is r for a fixed node and 1 otherwise. So parameters that differ by a
power of w share one class, and the root of unity becomes a change of node. Were it a second class,
the result would be a reducible module that passes every test of membership.
"""

from fractions import Fraction

import sympy

from qchar_sym.engine.monomial import CLASS_STRIDE, Variable, split_position
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.twisted import TwistedType
from qchar_sym.symbolic.frame import Frame, FrameFromZero
from qchar_sym.vocabulary.parameters import (
    are_equal,
    is_plain,
    is_whole_exponent,
    polar,
    root,
    turned,
    without_q,
)
from qchar_sym.workarounds.evaluation import evaluated

_NAMES_OF_ROOTS = {"omega", "zeta"}


class FractionalPowerError(QCharError):
    """A variable at a fixed node whose neighbours would need a fractional power of q."""


class FoldedFrame(Frame):
    """The constant of each class is base*exp(2 pi i turn), with 0 <= turn < 1/r."""

    def __init__(self, twisted: TwistedType) -> None:
        super().__init__()
        self._twisted = twisted
        self._polar = [(sympy.S.One, Fraction(0))]
        self._lifts: dict[tuple[sympy.Expr, int], tuple[int, int]] = {}

    @evaluated
    def lift(self, node: int, parameter: sympy.Expr) -> Variable:
        constant, exponent = self._split(parameter)
        power = self._twisted.power(node)
        if power > 1 and (
            exponent % power or not is_whole_exponent(without_q(constant)[1] / power)
        ):
            raise FractionalPowerError(
                f"node {node + 1} of {self._twisted.name} is fixed by the twist, so its parameter "
                f"{excerpt(parameter)} would bring a fractional power of q to its neighbours; the "
                f"exponent of q at this node must be a multiple of {power}"
            )
        if (constant, power) not in self._lifts:
            self._lifts[constant, power] = self._class_and_place(constant, power)
        number, place = self._lifts[constant, power]
        return self._twisted.orbits[node][place], number * CLASS_STRIDE + exponent // power

    @evaluated
    def at_power(self, node: int, exponent: int) -> Variable:
        return (
            self.lift(node, self.q**exponent)
            if exponent % self._twisted.power(node)
            else (self._twisted.orbits[node][0], exponent // self._twisted.power(node))
        )

    def coordinates(self, node: int, position: int) -> tuple[int, sympy.Expr, int]:
        (number, exponent), (orbit, place) = split_position(position), self._twisted.places[node]
        power = self._twisted.power(orbit)
        return orbit + 1, self._constant(number, place, power), exponent * power

    def constants(self) -> list[sympy.Expr]:
        positions = (number * CLASS_STRIDE for number in range(len(self.classes)))
        found = (self.coordinates(j, k)[1] for k in positions for j in self._twisted.places)
        return list(dict.fromkeys(found))

    @evaluated
    def _constant(self, number: int, place: int, power: int) -> sympy.Expr:
        base, turn = self._polar[number]
        return turned(base**power, (turn + Fraction(place, self._twisted.order)) * power)

    def _class_and_place(self, constant: sympy.Expr, power: int) -> tuple[int, int]:
        order = self._twisted.order
        if constant.has(sympy.RootOf) or _NAMES_OF_ROOTS & set(map(str, constant.free_symbols)):
            raise QCharError(
                f"{excerpt(constant)} seems to hold a root of unity in a form that would be taken "
                "for an unrelated parameter; write it as -1 or exp(2*pi*I/3), or rename the symbol"
            )
        base, turn = polar(constant)
        base = root(base, power)
        place, turn = divmod(turn / power, Fraction(1, order))
        for number, known in enumerate(self._polar):
            if known == (base, turn):
                return number, place
            if known[0] != base and not (is_plain(base) and is_plain(known[0])):
                for other in range(order // power):
                    if are_equal(constant, self._constant(number, other, power)):
                        return number, other
        number = self._new_class(turned(base, turn))
        self._polar.append((base, turn))
        return number, place


def frame_for(affine: AffineType) -> Frame:
    if affine.first == 0:
        return FrameFromZero()
    return FoldedFrame(affine) if isinstance(affine, TwistedType) else Frame()
