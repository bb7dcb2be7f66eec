"""The dictionary between spectral parameters and integer positions."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from itertools import islice
from typing import Self, TypeVar

import sympy

from qchar_sym.engine.laurent import Coefficient, bytes_of, powers
from qchar_sym.engine.monomial import (
    CLASS_STRIDE,
    AnyTerms,
    Factor,
    Monomial,
    Terms,
    Variable,
    collect,
    split_position,
)
from qchar_sym.engine.series import families
from qchar_sym.engine.series.families import STRIDE
from qchar_sym.limits import MAX_CLASSES, check_limit, check_terms
from qchar_sym.resources.memory import SYMPY_OVERHEAD, bytes_of_terms, reserve
from qchar_sym.vocabulary.parameters import are_equal, is_plain, mixture_error, split_parameter
from qchar_sym.vocabulary.variables import generator
from qchar_sym.workarounds.evaluation import evaluated
from qchar_sym.workarounds.presorted import products, sum_of_products

Value = TypeVar("Value")

_BATCH = 5_000  # monomials that share one ranking of their factors
_T = -1  # the factor (_T, h, e) is t^(h e/2). Old pickles hold some with h = 0, which go unused
_FAMILIES = {families.Y: "Y", families.PSI: "Psi", families.A: "A"}
_WEIGHTS = {families.OMEGA: "omega", families.ALPHA: "alpha"}


class Frame:
    """The classes c*q^Z met so far, and the user's own q and t. It only ever grows."""

    def __init__(self) -> None:
        self.classes: list[sympy.Expr] = [sympy.S.One]
        self._numbers = {sympy.S.One: 0}
        self._symbols: dict[str, sympy.Symbol] = {}
        self._factors: dict[Factor, sympy.Expr] = {}

    def copy(self) -> Self:
        frame = copy(self)
        vars(frame).update({name: copy(table) for name, table in vars(self).items()})
        return frame

    def take_over(self, grown: Self) -> None:
        """Become a copy of this frame that has grown since."""
        vars(self).update(vars(grown))

    @property
    def q(self) -> sympy.Symbol:
        return self.symbol("q")

    @property
    def t(self) -> sympy.Symbol:
        return self.symbol("t")

    @property
    def adopted(self) -> list[sympy.Symbol]:
        return list(self._symbols.values())

    def symbol(self, name: str) -> sympy.Symbol:
        """Return what a name means: the user's symbol, or else the plain one."""
        return self._symbols.get(name) or sympy.Symbol(name)

    def adopt(self, symbol: sympy.Symbol) -> None:
        if symbol != self.symbol(symbol.name):
            self._factors.clear()  # they hold the plain symbol
        if self._symbols.setdefault(symbol.name, symbol) != symbol:
            raise mixture_error(symbol.name)

    def position(self, parameter: sympy.Expr) -> int:
        constant, exponent = self._split(parameter)
        if constant not in self._numbers:
            self._numbers[constant] = self._class_of(constant)
        return self._numbers[constant] * CLASS_STRIDE + exponent

    def lift(self, node: int, parameter: sympy.Expr) -> Variable:
        """Return the engine's variable for the user's, whose node counts from 0 here."""
        return node, self.position(parameter)

    @evaluated
    def variable(self, node: int, position: int) -> tuple[int, sympy.Expr]:
        """The user's node, which counts from 1, and parameter for a variable of the engine."""
        node, constant, exponent = self.coordinates(node, position)
        return node, constant * self.q**exponent

    def at_power(self, node: int, exponent: int) -> Variable:
        """Return the engine's variable for a node and the parameter q**exponent."""
        return node, exponent

    def absorb(self, other: "Frame", monomial: Monomial) -> Monomial:
        """Rewrite a monomial of another frame in this one."""
        for symbol in other.adopted:
            self.adopt(symbol)
        return collect((*self.place(*other.coordinates(i, k)), e) for i, k, e in monomial)

    def place(self, node: int, constant: sympy.Expr, exponent: int) -> Variable:
        """Return the inverse of `coordinates`. It commits the frame to no particular symbol q."""
        i, position = self.lift(node - 1, constant)
        return i, position + self.at_power(node - 1, exponent)[1]

    def coordinates(self, node: int, position: int) -> tuple[int, sympy.Expr, int]:
        """Return the user's node, from 1, and the c and k of the parameter c*q**k."""
        number, exponent = split_position(position)
        return node + 1, self.classes[number], exponent

    def constants(self) -> list[sympy.Expr]:
        """Every c that `coordinates` can give, with 1 first."""
        return self.classes

    @evaluated
    def parameter(self, position: int) -> sympy.Expr:
        number, exponent = split_position(position)
        return self.classes[number] * self.q**exponent

    @evaluated
    def monomial(self, monomial: Monomial) -> sympy.Expr:
        return sympy.Mul(*map(self._factor, monomial))

    def items(self, terms: Iterable[tuple[Monomial, Value]]) -> Iterator[tuple[sympy.Expr, Value]]:
        """Yield the same pairs with SymPy monomials, lazily."""
        stream = iter(terms)
        while batch := list(islice(stream, _BATCH)):
            monomials, values = zip(*batch, strict=True)
            yield from zip(products(monomials, self._factor), values, strict=True)

    def expression(
        self, terms: Iterable[tuple[Monomial, Coefficient]], max_terms: int | None = None
    ) -> sympy.Expr:
        """Return the expanded sum of distinct monomials."""
        return self._sum(terms, 2, max_terms)

    def expression_in_halves(self, terms: AnyTerms, max_terms: int | None = None) -> sympy.Expr:
        """Return a sum whose coefficients are polynomials in the square root of t."""
        return self._sum(terms.items(), 1, max_terms)

    def _sum(
        self, terms: Iterable[tuple[Monomial, Coefficient]], halves: int, max_terms: int | None
    ) -> sympy.Expr:
        """Return a sum whose coefficients have the variable t^(halves/2)."""
        summands: list[tuple[Monomial, int]] = []
        in_t = 0  # the bytes of the integers in the polynomials in t
        for monomial, coefficient in terms:
            if isinstance(coefficient, int):
                summands.append((monomial, coefficient))
            else:
                in_t += 2 * bytes_of(coefficient)
                reserve(bytes_of_terms(len(summands), len(monomial)) + in_t)
                summands += [
                    ((*monomial, (_T, halves, power)) if power else monomial, value)
                    for power, value in powers(coefficient).items()
                ]
        check_terms(len(summands), max_terms)
        if summands:
            length = len(summands[len(summands) // 2][0])
            reserve(SYMPY_OVERHEAD * bytes_of_terms(len(summands), length) + in_t)
        return sum_of_products(summands, self._factor)

    def expression_in_a(self, layers: Sequence[Terms]) -> sympy.Expr:
        """Return a normalised series, in which (i, k, v) stands for A(i, k)^-v."""
        terms = [term for layer in layers for term in layer.items()]
        reserve(SYMPY_OVERHEAD * bytes_of_terms(len(terms), len(layers)))
        return sum_of_products(terms, lambda x: self._factor((families.A + x[0], x[1], -x[2])))

    @evaluated
    def _factor(self, factor: Factor) -> sympy.Expr:
        if factor not in self._factors:
            self._factors[factor] = self._new_factor(*factor)
        return self._factors[factor]

    def _new_factor(self, i: int, k: int, e: int) -> sympy.Expr:
        if i == _T:
            return self.t ** sympy.Rational(k * e, 2)
        family = i - i % STRIDE
        node, parameter = self.variable(i - family, k)
        if family in _WEIGHTS:
            return sympy.exp(e * sympy.Symbol(f"{_WEIGHTS[family]}_{node}"))
        return generator(node, _FAMILIES[family])(parameter) ** e

    def _split(self, parameter: sympy.Expr) -> tuple[sympy.Expr, int]:
        constant, exponent, own_q = split_parameter(parameter)
        if own_q is not None:
            self.adopt(own_q)
        if constant not in self._numbers:
            for symbol in constant.atoms(sympy.Symbol):
                self.adopt(symbol)
        return constant, exponent

    def _class_of(self, constant: sympy.Expr) -> int:
        plain = is_plain(constant)
        for number, known in enumerate(self.classes):
            if not (plain and is_plain(known)) and are_equal(constant, known):
                return number
        return self._new_class(constant)

    def _new_class(self, constant: sympy.Expr) -> int:
        check_limit(len(self.classes), MAX_CLASSES, "the number of unrelated spectral parameters")
        self.classes.append(constant)
        return len(self.classes) - 1


class FrameFromZero(Frame):
    """The frame of a toroidal algebra, whose nodes count from 0."""

    def place(self, node: int, constant: sympy.Expr, exponent: int) -> Variable:
        return super().place(node + 1, constant, exponent)

    def coordinates(self, node: int, position: int) -> tuple[int, sympy.Expr, int]:
        return super().coordinates(node - 1, position)
