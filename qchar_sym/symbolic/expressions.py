"""Read SymPy expressions in the Y, and multiply out what comes from users within the limits.

The coefficients are polynomials in the square root of t, so the powers of t count in halves.
"""

from collections.abc import Iterable

import sympy

from qchar_sym.engine.laurent import Coefficient, bytes_of, powers, t_power
from qchar_sym.engine.monomial import (
    ONE,
    DeformedTerms,
    Factor,
    Monomial,
    Variable,
    add_term,
    collect,
    lowering,
    multiply,
    power,
)
from qchar_sym.engine.series.families import OMEGA, PSI
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_DEGREE, MAX_NESTING, MAX_PRODUCT_PAIRS, check_limit
from qchar_sym.resources.memory import bytes_of_terms, reserve
from qchar_sym.root_system.affine import AffineType
from qchar_sym.symbolic.frame import Frame
from qchar_sym.vocabulary.variables import name_of, node_of_omega
from qchar_sym.vocabulary.weights import coordinates_of
from qchar_sym.workarounds.evaluation import evaluated, rebuilt

ONLY_CATEGORY_O = (
    "a monomial in the Psi belongs to category O, and is no part of the character of a finite "
    "module; category_o_module takes it, in an untwisted type"
)

_MAX_BITS = 1_000_000


def product(factors: Iterable[DeformedTerms]) -> DeformedTerms:
    """Lone monomials are gathered first, so that a long monomial takes linear time."""
    gathered: list[Factor] = []
    scalar: Coefficient = 1
    sums = []
    for terms in factors:
        if len(terms) == 1:
            for monomial, coefficient in terms.items():
                gathered += monomial
                if coefficient != 1:
                    scalar = _within_limits(scalar * coefficient)
        else:
            sums.append(terms)
    result: DeformedTerms = {collect(gathered): scalar}
    for terms in sums:
        result = _times(result, terms)
    return result


def raised(terms: DeformedTerms, exponent: int) -> DeformedTerms:
    check_limit(exponent, MAX_DEGREE, "an exponent")
    if len(terms) == 1:
        ((monomial, coefficient),) = terms.items()
        (shift, value), *others = powers(coefficient).items()
        if not others and (exponent >= 0 or abs(value) == 1):
            check_limit(value.bit_length() * exponent, _MAX_BITS, "the size of a number, in bits,")
            for inner in (shift * exponent // 2, *(e * exponent for _, _, e in monomial)):
                check_limit(inner, MAX_DEGREE, "an exponent")
            return {power(monomial, exponent): value ** abs(exponent) * t_power(shift * exponent)}
    if exponent < 0:
        raise QCharError(
            "only a monomial can stand in a denominator, since a character is a Laurent polynomial "
            "with integer coefficients; clear other denominators first, as sympy.cancel does"
        )
    result: DeformedTerms = {ONE: 1}
    for bit in f"{exponent:b}":
        result = _times(result, result)
        if bit == "1":
            result = _times(result, terms)
    return result


def _times(left: DeformedTerms, right: DeformedTerms) -> DeformedTerms:
    if min(len(left), len(right)) > 1:
        check_limit(
            len(left) * len(right), MAX_PRODUCT_PAIRS, "the number of terms to multiply out"
        )
    if not left or not right:
        return {}
    per_term = bytes_of_terms(1, sum(max(map(len, terms)) for terms in (left, right)))
    per_term += 2 * sum(max(map(bytes_of, terms.values())) for terms in (left, right))
    shorter, longer = sorted((left, right), key=len)
    found: DeformedTerms = {}
    for first, a in shorter.items():
        reserve((len(found) + len(longer)) * per_term)
        for second, b in longer.items():
            add_term(found, multiply(first, second), a * b)
    for value in found.values():
        _within_limits(value)
    return found


def _within_limits(value: Coefficient) -> Coefficient:
    if isinstance(value, int):
        bits = value.bit_length()
    else:
        check_limit(value.low // 2, MAX_DEGREE, "an exponent of t")
        check_limit(value.polynomial.degree() // 2, 2 * MAX_DEGREE, "an exponent of t")
        bits = value.polynomial.height_bits()
    check_limit(bits, _MAX_BITS, "the size of a number, in bits,")
    return value


class ExpressionReader:
    """Reads SymPy as terms. With `forget_parameters` each Y_{i,a} is Y_{i,1}, which keeps few.

    An A is written out in the Y. The Psi are read only `with_psi`, and the exponentials of weights
    then or `with_weights`.
    """

    def __init__(
        self,
        affine: AffineType,
        frame: Frame,
        forget_parameters: bool = False,
        with_psi: bool = False,
        with_weights: bool = False,
    ) -> None:
        self._with_psi = with_psi
        self._with_weights = with_psi or with_weights
        self._affine = affine
        self._frame = frame
        self._forget_parameters = forget_parameters
        self._known: dict[sympy.Basic, DeformedTerms] = {}

    def read(self, expression: sympy.Basic, nesting: int = 0) -> DeformedTerms:
        check_limit(nesting, 3 * MAX_NESTING, "the depth of the expression")
        if expression.is_Add:
            return self._sum(expression.args, nesting)
        if expression.is_Mul:
            known = self._known
            return product([known.get(f) or self.read(f, nesting + 1) for f in expression.args])
        if expression not in self._known:
            self._known[expression] = self._factor(expression, nesting)
        return self._known[expression]

    def _sum(self, summands: Iterable[sympy.Basic], nesting: int) -> DeformedTerms:
        total: DeformedTerms = {}
        # A character's terms share their factors, and these are found quickest by identity.
        plain: dict[int, Monomial] = {}
        for summand in summands:
            parts = summand.args if summand.is_Mul else (summand,)
            number, parts = (parts[0].p, parts[1:]) if parts[0].is_Integer else (1, parts)
            try:
                factors = [factor for part in parts for factor in plain[id(part)]]
            except KeyError:
                for monomial, coefficient in self.read(summand, nesting + 1).items():
                    add_term(total, monomial, coefficient)
                for part in parts:
                    if [*(known := self._known.get(part, {})).values()] == [1]:
                        plain[id(part)] = next(iter(known))
            else:
                add_term(total, collect(factors), _within_limits(number))
        return total

    @evaluated
    def _factor(self, factor: sympy.Basic, nesting: int) -> DeformedTerms:
        if factor.is_Integer:
            return {ONE: int(factor)} if factor else {}
        if factor.is_Pow:
            return self._power(factor, nesting)
        if _is_t(factor):
            self._frame.adopt(factor)
            return power_of_t(2)
        if name := name_of(factor):
            return {self._variable(*name, factor.args[0]): 1}
        if self._with_weights and isinstance(factor, sympy.exp):
            return {weight_in(self._affine, factor.exp): 1}
        if isinstance(factor, sympy.exp) and any(map(node_of_omega, factor.free_symbols)):
            raise QCharError(
                f"{excerpt(factor)} belongs to an ordinary character, which has lost its spectral "
                "parameters, and the variables Y are needed here; decompose, dimension, "
                "weight_multiplicities and factor take such a character"
            )
        raise QCharError(
            f"{excerpt(factor)} is neither an integer nor a variable Y_i(a); give a Laurent "
            "polynomial in the Y with integer coefficients, such as Y_1(q**4)*Y_2(q)"
        )

    def _power(self, factor: sympy.Pow, nesting: int) -> DeformedTerms:
        exponent = rebuilt(factor.exp)
        if _is_t(factor.base) and (2 * exponent).is_Integer:
            self._frame.adopt(factor.base)
            return power_of_t(int(2 * exponent))
        if not exponent.is_Integer:
            raise QCharError(
                f"{excerpt(factor.base)} has the exponent {excerpt(factor.exp)}, which is "
                "symbolic or not an integer; put an explicit integer in its place"
            )
        if exponent < 0 and self._forget_parameters and not name_of(factor.base):
            # Without its parameters, a sum in a denominator could pass for a monomial.
            reader = ExpressionReader(self._affine, self._frame, with_weights=True)
            exact = reader.read(factor, nesting + 1)
            return {collect((i, 0, e) for i, _, e in m): value for m, value in exact.items()}
        return raised(self.read(factor.base, nesting + 1), int(exponent))

    def _variable(self, family: str, node: int, parameter: sympy.Expr) -> Monomial:
        affine, index = self._affine, self._affine.index(node)
        variable = self._frame.lift(index, parameter)
        if family == "Psi" and not self._with_psi:
            raise QCharError(f"the expression has a Psi; {ONLY_CATEGORY_O}")
        if not self._forget_parameters:
            return of_family(affine, family, variable)
        factors = affine.cartan.a_factors[affine.orbits[index][0]]
        if family == "A":
            return collect((affine.places[j][0], 0, e) for j, _, e in factors)
        return ((index, 0, 1),)


def _is_t(factor: sympy.Basic) -> bool:
    return bool(factor.is_Symbol and factor.name == "t")


def power_of_t(halves: int) -> DeformedTerms:
    check_limit(halves // 2, MAX_DEGREE, "an exponent")
    return {ONE: t_power(halves)}


def of_family(affine: AffineType, family: str, variable: Variable) -> Monomial:
    if family == "A":
        return lowering(affine.cartan, [(*variable, -1)])
    i, k = variable
    return ((PSI + i if family == "Psi" else i, k, 1),)


def weight_in(affine: AffineType, exponent: sympy.Expr) -> Monomial:
    """Read the exponent of exp(weight), in the fundamental weights and the simple roots."""
    coordinates = coordinates_of(exponent, affine.classical.rank, affine.classical.simple_roots)
    return tuple([(OMEGA + i, 0, n) for i, n in enumerate(coordinates) if n])
