"""Expressions in the paper's notation, in LaTeX and in plain text. Both read back."""

from collections import Counter

import sympy
from sympy.printing.latex import LatexPrinter

from qchar_sym.errors import QCharError
from qchar_sym.limits import digits, long_integers
from qchar_sym.mixins.listing import tex_rest
from qchar_sym.printing.denominators import Denominator, as_denominator
from qchar_sym.printing.layout import signed_sum
from qchar_sym.printing.ordering import (
    exponent_of,
    highest_groups,
    in_t,
    is_power_of_t,
    parameter_key,
    variable_of,
)
from qchar_sym.reading.tex_names import tex_name
from qchar_sym.vocabulary.parameters import split_parameter, without_q
from qchar_sym.vocabulary.weights import tex_weight
from qchar_sym.workarounds.evaluation import evaluated

_FAMILIES = "Y", "Psi", "A"  # in their order within a product


class _ScalarPrinter(LatexPrinter):  # type: ignore[misc]
    """The printer of all that is not a sum of products of the Y. Names of symbols stay text."""

    def __init__(self) -> None:
        super().__init__({"imaginary_unit": "ri"})

    def _print_Symbol(self, symbol: sympy.Symbol, style: str = "plain") -> str:
        return tex_name(symbol.name)

    _print_Dummy = _print_Symbol

    def _print_Indexed(self, entry: sympy.Indexed) -> str:
        indices = ", ".join(map(self._print, entry.indices))
        return rf"{self._print(entry.base.label)}\left[{indices}\right]"

    def _print_Rational(self, number: sympy.Rational) -> str:
        if number.q == 1:
            return digits(number.p)
        return (
            "- " if number.p < 0 else ""
        ) + rf"\frac{{{digits(abs(number.p))}}}{{{digits(number.q)}}}"

    def _print_Exp1(self, _: sympy.Expr) -> str:
        return r"\mathrm{e}"

    def _print_ExpBase(self, expr: sympy.Expr, exp: str | None = None) -> str:
        return str(self._do_exponent(rf"\mathrm{{e}}^{{{self._print(expr.args[0])}}}", exp))

    def _print_AppliedUndef(self, expr: sympy.Expr, exp: str | None = None) -> str:
        if variable_of(expr):
            text = Notation().expression(expr)
        else:
            arguments = ", ".join(map(self._print, expr.args))
            text = rf"\operatorname{{{tex_name(expr.func.__name__)}}}\left({arguments}\right)"
        return text if exp is None else f"{{{text}}}^{{{exp}}}"


@evaluated
def tex_fraction(value: sympy.Expr) -> str:
    """Return a rational function of q and of spectral parameters, with its fraction bar."""
    return str(_ScalarPrinter().doprint(value))


@evaluated
def tex_parameter(parameter: sympy.Expr, *, as_index: bool = False) -> str:
    """c*q**k without a fraction for k < 0.

    `as_index` writes q^{0} out after a number or a sum, which would else read as an exponent.
    """
    try:
        constant, number, _ = split_parameter(parameter)
    except QCharError:
        return str(_ScalarPrinter().doprint(parameter))
    constant, symbolic = without_q(constant)
    scalar = _ScalarPrinter().doprint(constant) if not constant.is_Integer else digits(constant)
    if number == symbolic == 0 and not (as_index and (constant.is_Rational or constant.is_Add)):
        return scalar
    if constant.is_Add:
        scalar = rf"\left({scalar}\right)"
    prefix = {"1": "", "-1": "-"}.get(scalar, scalar + " ")
    return prefix + "q" + _superscript(symbolic + number)


class Notation:
    """Prints expressions in LaTeX; a sum of more than `limit` terms is cut, with its count.

    The terms that differ only in t are collected.
    """

    def __init__(self, limit: int | None = None) -> None:
        self._limit = limit
        self._variables: dict[sympy.Basic, tuple[tuple[int, int, str, int], str] | None] = {}

    def expression(self, expression: sympy.Expr) -> str:
        if denominator := as_denominator(expression):
            return self.denominator(denominator)
        return self.groups(*highest_groups(sympy.Add.make_args(expression), self._limit))

    @evaluated
    def groups(self, shown: list[list[sympy.Expr]], count: int) -> str:
        """Return a sum that `highest_groups` has put in order."""
        text = signed_sum(map(self._group, shown))
        return text + self._rest(count) if len(shown) < count else text

    @evaluated
    def denominator(self, denominator: Denominator) -> str:
        def with_z_last(term: sympy.Expr) -> str:
            parts = term.as_independent(denominator.z, as_Add=False)
            return " ".join(map(self._product, [term] if {1, -1} & {*parts} else parts))

        sums = [(signed_sum(map(with_z_last, terms)), n) for terms, n in denominator.factors]
        if len(sums) == 1 == sums[0][1]:
            return sums[0][0]
        return " ".join(self._bracket(text) + self._power(sympy.Integer(n)) for text, n in sums)

    def _group(self, terms: list[sympy.Expr]) -> str:
        if len(terms) == 1:
            return self._product(terms[0])
        parts = sorted((in_t(term) for term in terms), key=lambda part: part[0])
        polynomial = signed_sum(self._product(scalar) for _, scalar, _ in parts)
        rest = parts[0][2]
        return polynomial if rest == 1 else f"{self._bracket(polynomial)} {self._product(rest)}"

    def _product(self, term: sympy.Expr) -> str:
        number, factors = term.as_coeff_mul()
        scalars, variables, brackets, in_order = [], [], [], []
        weight = Counter[int]()
        for factor in factors:
            if not factor.is_commutative:
                in_order.append(self._factor(factor))
            elif variable := self._variable(factor):
                variables.append(variable)
            elif coordinates := exponent_of(factor):
                weight.update(coordinates)
            elif (factor.base if factor.is_Pow else factor).is_Add:
                brackets.append(self._factor(factor))
            else:
                scalars.append(self._factor(factor))
        if any(weight.values()):
            scalars.append(self._exponential(tuple(weight[i + 1] for i in range(max(weight)))))
        pieces = scalars + [text for _, text in sorted(variables)] + brackets + in_order
        if abs(number) != 1 or not pieces:
            size = digits(abs(number)) if number.is_Integer else self._scalar(abs(number))
            pieces.insert(0, size)
        others = (f"{self._TIMES} {p}" if p[0].isdigit() else f" {p}" for p in pieces[1:])
        return ("-" if number.is_negative else "") + pieces[0] + "".join(others)

    def _factor(self, factor: sympy.Expr) -> str:
        base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
        if variable := self._variable(factor):
            return variable[1]
        if is_power_of_t(factor) and not exponent.is_Integer:
            return self._scalar(base) + self._fractional_power(exponent)
        if base.is_Add:
            return self._bracket(self.expression(base)) + self._power(exponent)
        return (
            self._scalar(base) + self._power(exponent) if base.is_Symbol else self._scalar(factor)
        )

    def _variable(self, factor: sympy.Expr) -> tuple[tuple[int, int, str, int], str] | None:
        if factor not in self._variables:
            found = variable_of(factor)
            if found is None:
                return None
            place = _FAMILIES.index(found[0]), found[1], *parameter_key(found[2])
            self._variables[factor] = place, self._y(*found)
        return self._variables[factor]

    # How each piece is written.

    _TIMES = r" \cdot"

    def _y(self, family: str, node: int, parameter: sympy.Expr, exponent: sympy.Expr) -> str:
        name = r"\Psi" if family == "Psi" else family
        return (
            f"{name}{_superscript(exponent)}_{{{node},{tex_parameter(parameter, as_index=True)}}}"
        )

    def _exponential(self, weight: tuple[int, ...]) -> str:
        return rf"\mathrm{{e}}^{{{tex_weight(weight)}}}"

    def _scalar(self, value: sympy.Expr) -> str:
        printer = _ScalarPrinter()
        return str(
            printer.doprint(value)
            if value.is_Atom
            else printer.parenthesize(value, 50, strict=True)
        )

    def _power(self, exponent: sympy.Expr) -> str:
        return _superscript(exponent)

    def _fractional_power(self, exponent: sympy.Rational) -> str:
        return f"^{{{digits(exponent.p)}/{digits(exponent.q)}}}"

    def _bracket(self, text: str) -> str:
        return rf"\left({text}\right)"

    def _rest(self, count: int) -> str:
        return f" + {tex_rest(count, 'terms')}"


class PlainNotation(Notation):
    """Writes expressions for a terminal, as in ``Y_1(q^4) Y_2(q^3)^-1``."""

    _TIMES = " *"

    def _y(self, family: str, node: int, parameter: sympy.Expr, exponent: sympy.Expr) -> str:
        return f"{family}_{node}({plain_parameter(parameter)}){_plain_power(exponent)}"

    def _exponential(self, weight: tuple[int, ...]) -> str:
        terms = (
            f"{ {1: '', -1: '-'}.get(n, f'{n}*') }omega_{i}" for i, n in enumerate(weight, 1) if n
        )
        return f"exp({signed_sum(terms)})"

    def _scalar(self, value: sympy.Expr) -> str:
        return _plain(value) if value.is_Symbol or value.is_Function else f"({_plain(value)})"

    def _power(self, exponent: sympy.Expr) -> str:
        return _plain_power(exponent)

    _fractional_power = _power

    def _bracket(self, text: str) -> str:
        return f"({text})"

    def _rest(self, count: int) -> str:
        return f" + ... ({count:,} terms)"


def _plain(value: sympy.Expr) -> str:
    with long_integers():
        return str(value).replace("**", "^")


def _plain_power(exponent: sympy.Expr) -> str:
    if (text := _plain(exponent)) == "1":
        return ""
    return f"^{text}" if exponent.is_Integer or exponent.is_Symbol else f"^({text})"


def _superscript(exponent: sympy.Expr) -> str:
    if exponent == 1:
        return ""
    return f"^{{{digits(exponent) if exponent.is_Integer else _ScalarPrinter().doprint(exponent)}}}"


def tex_expression(expression: sympy.Expr) -> str:
    return Notation().expression(expression)


def plain_expression(expression: sympy.Expr) -> str:
    return PlainNotation().expression(expression)


def tex_vertex(node: int, parameter: sympy.Expr) -> str:
    return f"({node}, {tex_parameter(parameter, as_index=True)})"


def plain_vertex(node: int, parameter: sympy.Expr) -> str:
    """A bare 1 would read as the exponent of q."""
    return f"({node}, {'q^0' if parameter == 1 else plain_parameter(parameter)})"


def plain_parameter(parameter: sympy.Expr) -> str:
    """c*q^k, without a fraction for k < 0."""
    try:
        constant, number, _ = split_parameter(parameter)
    except QCharError:
        return _plain(parameter)
    constant, symbolic = without_q(constant)
    text = _plain(constant)
    if not number and symbolic == 0:
        return text
    factor = {"1": "", "-1": "-"}.get(text, f"({text})*" if constant.is_Add else f"{text}*")
    return f"{factor}q{_plain_power(symbolic + number)}"
