"""The paper's notation, in LaTeX and in plain text, and the shorthand. All of it reads back."""

import re
from typing import Any

import sympy
from sympy.printing.latex import LatexPrinter

from qchar_sym.engine.laurent import Coefficient, powers
from qchar_sym.engine.monomial import Monomial
from qchar_sym.errors import QCharError
from qchar_sym.limits import digits
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbols.evaluation import evaluated
from qchar_sym.symbols.parameters import split_parameter, without_q
from qchar_sym.symbols.typeset import Typeset, tex_source
from qchar_sym.text.names import tex_name
from qchar_sym.text.ordering import highest_terms, parameter_key, variable_of
from qchar_sym.text.shifting import without_algebra


class _ScalarPrinter(LatexPrinter):  # type: ignore[misc]
    """For all that is not a sum of products of the Y. Names of symbols stay text."""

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
    """Prints expressions in LaTeX; a sum of more than `limit` terms is cut, with its count."""

    def __init__(self, limit: int | None = None) -> None:
        self._limit = limit
        self._variables: dict[sympy.Basic, tuple[tuple[int, str, int], str] | None] = {}

    @evaluated
    def expression(self, expression: sympy.Expr) -> str:
        terms = sympy.Add.make_args(expression)
        count = min(len(terms), self._limit or len(terms))
        shown = highest_terms(terms, count) if len(terms) > 1 else terms
        first, *others = map(self._product, shown)
        text = first + "".join(f" - {x[1:]}" if x[0] == "-" else f" + {x}" for x in others)
        if count < len(terms):
            text += rf" + \cdots\ \text{{({len(terms):,} terms)}}"
        return text

    def _product(self, term: sympy.Expr) -> str:
        number, factors = term.as_coeff_mul()
        scalars, variables, brackets = [], [], []
        for factor in factors:
            base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
            if variable := self._variable(factor):
                variables.append(variable)
            elif base.is_Add:
                brackets.append(rf"\left({self.expression(base)}\right){_superscript(exponent)}")
            elif base.is_Symbol:
                scalars.append(tex_name(base.name) + _superscript(exponent))
            else:
                scalars.append(_ScalarPrinter().parenthesize(factor, 50, strict=True))
        pieces = scalars + [text for _, text in sorted(variables)] + brackets
        if abs(number) != 1 or not pieces:
            joint = r" \cdot" if pieces and pieces[0][0].isdigit() else ""
            size = (
                digits(abs(number)) if number.is_Integer else _ScalarPrinter().doprint(abs(number))
            )
            pieces.insert(0, size + joint)
        return ("-" if number.is_negative else "") + " ".join(pieces)

    def _variable(self, factor: sympy.Expr) -> tuple[tuple[int, str, int], str] | None:
        if factor not in self._variables:
            found = variable_of(factor)
            if found is None:
                return None
            node, parameter, exponent = found
            index = tex_parameter(parameter, as_index=True)
            text = f"Y{_superscript(exponent)}_{{{node},{index}}}"
            self._variables[factor] = (node, *parameter_key(parameter)), text
        return self._variables[factor]


def plain_text(tex: str) -> str:
    """The same notation with less clutter, for a terminal."""
    text = re.sub(r"\\cdots\\ \\text\{(.*?)\}", r"... \1", tex)
    return re.sub(r"\^\{([0-9]+)\}", r"^\1", re.sub(r"\\(left|right)(?=[()])", "", text))


def _superscript(exponent: sympy.Expr) -> str:
    if exponent == 1:
        return ""
    return f"^{{{digits(exponent) if exponent.is_Integer else _ScalarPrinter().doprint(exponent)}}}"


def latex(expr: Any) -> str:
    """LaTeX in the paper's notation, with the highest weight first and no fractions.

    Examples
    --------
    >>> print(latex(Y(1, q**4) / Y(2, q**3) + Y(1, 1)))
    Y_{1,q^{0}} + Y_{1,q^{4}} Y^{-1}_{2,q^{3}}

    It also takes modules, runs, relations, tableaux, decompositions and composition factors.

    >>> print(latex(QuantumAffineAlgebra("C2").simple_module("2_-1 2_1").decompose()))
    V_{2\\omega_{2}} \\oplus V_{2\\omega_{1}} \\oplus V_{0}

    Raises
    ------
    QCharError
        If `expr` is none of these.
    """
    if isinstance(expr, Typeset):
        return tex_source(expr)
    return Notation().expression(without_algebra(expr))


def shorthand(frame: Frame, monomial: Monomial) -> str:
    """Such as ``1_4 2_3^-1``; a parameter outside the powers of q is written out in braces."""
    factors = []
    for i, k, e in sorted(monomial, key=lambda factor: frame.coordinates(*factor[:2])[0]):
        node, constant, exponent = frame.coordinates(i, k)
        index = str(exponent) if constant is sympy.S.One else f"{{{_in_braces(frame, i, k)}}}"
        factors.append(f"{node}_{index}" if e == 1 else f"{node}_{index}^{e}")
    return " ".join(factors) or "1"


def _in_braces(frame: Frame, node: int, position: int) -> str:
    """The parameter, always with its power of q."""
    text = tex_parameter(frame.variable(node, position)[1], as_index=True)
    return text if re.search(r"q(\^\{.*\})?$", text) else text + " q^{0}"


def tex_shorthand(frame: Frame, monomial: Monomial) -> str:
    """The shorthand, typeset."""
    text = re.sub(r"(?<=[0-9}])([_^])(-?[0-9]+)", r"\1{\2}", shorthand(frame, monomial))
    return re.sub(r"\} (?=[0-9]+_)", r"}\\,", text)


def polynomial_in_t(value: Coefficient) -> str:
    """Such as ``t^-1 + 2 t^3``."""
    terms = []
    for power, coefficient in powers(value).items():
        variable = {0: "", 1: "t"}.get(power, f"t^{power}")
        terms.append(
            variable if coefficient == 1 and power else f"{digits(coefficient)} {variable}".strip()
        )
    return " + ".join(terms).replace("+ -", "- ") or "0"


def shorthand_term(frame: Frame, monomial: Monomial, coefficient: Coefficient) -> str:
    scalar = polynomial_in_t(coefficient)
    if len(powers(coefficient)) > 1:
        scalar = f"({scalar})"
    if not monomial:
        return scalar
    return shorthand(frame, monomial) if scalar == "1" else f"{scalar} {shorthand(frame, monomial)}"


def tex_weight(weight: tuple[int, ...]) -> str:
    terms = [rf"{ {1: '', -1: '-'}.get(n, n) }\omega_{{{i}}}" for i, n in enumerate(weight, 1) if n]
    return " + ".join(terms).replace("+ -", "- ") or "0"
