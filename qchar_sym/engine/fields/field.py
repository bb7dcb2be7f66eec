"""The field that the matrices of one algebra lie in.

It is Q(q), or Q at a rational q, and it may have more variables, such as a spectral parameter.
Type D4^(3) needs a cube root of unity in it, and A_2n^(2) a square root of q.
"""

from functools import cache
from math import prod
from typing import Any, Protocol

from flint import fmpq, fmpz_mpoly_ctx, fmpz_poly

from qchar_sym.engine.fields.elements import Equation, Polynomial, Quadratic, RationalFunction
from qchar_sym.engine.fields.sparse import Scalar
from qchar_sym.engine.laurent import WORKSPACE
from qchar_sym.resources.memory import bytes_of_integer, reserve
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.chevalley import Nodes


class Scalars(Protocol):
    """A field that holds that of q, or numbers that stand in for one."""

    one: Scalar
    zero: Scalar
    theta: Scalar

    def number(self, value: int | fmpq) -> Scalar: ...
    def power(self, exponent: int) -> Scalar: ...
    def lifted(self, element: Scalar) -> Scalar: ...


class Field:
    """A field with `extra` variables beside q. `value` is a rational q, or None for a variable."""

    def __init__(self, affine: AffineType, value: fmpq | None = None, extra: int = 0) -> None:
        self.affine, self.value = affine, value
        self._generators = _polynomial_generators(extra + (value is None))
        variables = [RationalFunction(x, x**0) for x in self._generators]
        q = variables.pop(0) if value is None else self._of_base(value)
        root = value and _square_root(value)
        self._equation = None
        if affine.order == 3:
            self._equation = Equation(self._of_base(fmpq(-1)), self._of_base(fmpq(1)))
        elif Nodes(affine).has_special_node and not root:
            self._equation = Equation(self._of_base(fmpq(0)), -q)
        self.zero, self.one = self.number(0), self.number(1)
        self.extra = [self._extended(variable) for variable in variables]
        # The irrational number of the field, if it has one.
        self.theta: Scalar = self._equation and Quadratic(self.zero.a, self.one.a, self._equation)
        self.omega: Scalar = (
            self.theta if affine.order == 3 else self.number(-1) ** (affine.order - 1)
        )
        self._q, self._root = self._extended(q), self.theta or self.number(root or 0)
        self.variables = [self._q, *self.extra] if value is None else self.extra
        self._lifted: dict[str, Polynomial] = {}
        self.half_power = cache(self._half_power)

    def number(self, value: int | fmpq) -> Scalar:
        return self._extended(self._of_base(fmpq(value)))

    def power(self, exponent: int) -> Scalar:
        return self.half_power(2 * exponent)

    def q_number(self, n: int, size: int) -> Scalar:
        """[n] = (p^n - p^-n) / (p - 1/p) for p = q^(size / 2)."""
        p = self.half_power
        return (p(n * size) - p(-n * size)) / (p(size) - p(-size))

    def with_variables(self, extra: int) -> "Field":
        return Field(self.affine, self.value, extra)

    def lifted(self, element: Scalar) -> Scalar:
        """An element of the field with the same q and no other variable, as one of this field."""
        if isinstance(element, Quadratic) and self._equation:
            return Quadratic(self.lifted(element.a), self.lifted(element.b), self._equation)
        if isinstance(element, fmpq):
            return self._of_base(element)
        if not self.extra:
            return element
        return RationalFunction(self._in_q(element.numerator), self._in_q(element.denominator))

    def _in_q(self, polynomial: fmpz_poly) -> Polynomial:
        if (key := polynomial.repr()) not in self._lifted:
            others = (0,) * len(self.extra)
            terms = {(k, *others): c for k, c in enumerate(polynomial.coeffs()) if c}
            self._lifted[key] = self._generators[0].context().from_dict(terms)
        return self._lifted[key]

    def at_q(self, element: Scalar) -> Scalar:
        """An element of the field with the same other variables and q a variable, at this q."""
        if self.value is None:
            return element
        if isinstance(element, Quadratic):
            return self.at_q(element.a) + self.at_q(element.b) * self._root
        return self._polynomial(element.numerator) / self._polynomial(element.denominator)

    def _polynomial(self, polynomial: Polynomial) -> Scalar:
        if self.value is not None and isinstance(polynomial, fmpz_poly):
            return self.number(polynomial(self.value))
        values, terms = [self._q, *self.extra], polynomial.terms()
        products = (prod(map(pow, values, map(int, k)), start=self.number(c)) for k, c in terms)
        return sum(products, self.zero)

    def _half_power(self, exponent: int) -> Scalar:
        """q^(exponent / 2). The exponent is odd only in A_2n^(2)."""
        if self.value is not None:
            reserve(
                flint=WORKSPACE * bytes_of_integer(self.value.height_bits() * abs(exponent) // 2)
            )
        whole = self._q ** (exponent // 2)
        return whole * self._root if exponent % 2 else whole

    def _of_base(self, value: fmpq) -> Scalar:
        if not self._generators:
            return value
        one = self._generators[0] ** 0
        return RationalFunction(one * value.p, one * value.q)

    def _extended(self, element: Scalar) -> Scalar:
        return Quadratic(element, element - element, self._equation) if self._equation else element


def _polynomial_generators(count: int) -> list[Any]:
    """Make the variables. For one, FLINT's dense polynomials are faster than its sparse ones."""
    if count <= 1:
        return [fmpz_poly([0, 1])] * count
    return list(fmpz_mpoly_ctx.get(("x", count), "lex").gens())


def _square_root(value: fmpq) -> fmpq:
    root = fmpq(abs(value.p).isqrt(), value.q.isqrt())
    return root if root * root == value else fmpq(0)
