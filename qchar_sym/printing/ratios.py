"""Factored rational functions as papers on the Bethe ansatz print them.

The brackets that hold the same variables, with the same exponent, make one fraction.
"""

import re
from collections import defaultdict

import sympy
from sympy.core.function import AppliedUndef

from qchar_sym.mixins.listing import with_rest
from qchar_sym.printing.expressions import tex_fraction
from qchar_sym.printing.layout import BETWEEN_FRACTIONS, signed_sum
from qchar_sym.printing.ordering import exponent_of
from qchar_sym.vocabulary.parameters import is_q
from qchar_sym.workarounds.evaluation import evaluated

_Power = tuple[sympy.Expr, sympy.Expr]
_Names = dict[sympy.Symbol, sympy.Symbol]  # such as w_1 for w1
_NUMBERED = re.compile(r"([A-Za-z]+)([0-9]+)")


def has_ratios(expression: sympy.Expr) -> bool:
    """Return whether an expression divides by a sum, and is no q-character or character."""
    if expression.has(AppliedUndef) or any(map(exponent_of, expression.atoms(sympy.exp))):
        return False
    powers = expression.atoms(sympy.Pow)
    return expression.is_commutative and any(x.base.is_Add and x.exp.is_negative for x in powers)


@evaluated
def tex_ratios(expression: sympy.Expr, limit: int | None = None) -> str:
    terms = sorted(sympy.Add.make_args(expression), key=lambda x: len(sympy.Mul.make_args(x)))
    names = {symbol.name for symbol in expression.atoms(sympy.Symbol)}
    subscripts = {
        symbol: sympy.Symbol(name)
        for symbol in expression.atoms(sympy.Symbol)
        if (match := _NUMBERED.fullmatch(symbol.name))
        and (name := match.expand(r"\1_\2")) not in names
    }
    shown = [_product(term, subscripts) for term in terms[:limit]]
    return signed_sum(with_rest(shown, len(terms), "terms"))


def _product(term: sympy.Expr, names: _Names) -> str:
    if term.as_coeff_Mul()[0].is_negative:
        return "-" + _product(-term, names)
    groups: dict[tuple[tuple[str, ...], sympy.Expr], list[_Power]] = defaultdict(list)
    front, pieces = [], []
    for factor in sympy.Mul.make_args(term):
        base, n = factor.args if factor.is_Pow else (factor, sympy.S.One)
        if base.is_Add and n.is_Integer:
            variables = sorted(str(x) for x in base.free_symbols if not is_q(x))
            groups[tuple(variables), abs(n)].append((base, n))
        elif base.is_Mul and has_ratios(base):
            pieces.append(_raised(_product(base, names), n, names))
        else:
            front.append(factor)
    single: list[_Power] = []
    for (_, size), powers in sorted(groups.items(), key=lambda x: (len(x[0][0]), x[0][0], x[0][1])):
        if len({n for _, n in powers}) == 1:
            single += powers
        else:
            fraction = _fraction(sympy.S.One, [(base, n / size) for base, n in powers], names)
            pieces.append(_raised(fraction, size, names))
    first = _fraction(sympy.Mul(*front), single, names)
    return BETWEEN_FRACTIONS.join(pieces if first == "1" and pieces else [first, *pieces])


def _fraction(front: sympy.Expr, powers: list[_Power], names: _Names) -> str:
    sides = []
    for sign, start in zip((1, -1), sympy.fraction(front), strict=True):
        own = [(_sum(base, names), sign * n) for base, n in powers if sign * n > 0]
        if start == 1 and [n for _, n in own] == [1] and any(n < 0 for _, n in powers):
            sides.append(own[0][0])
            continue
        brackets = [rf"\left({text}\right)" + (f"^{{{n}}}" if n > 1 else "") for text, n in own]
        starts = [] if start == 1 and own else [tex_fraction(start.xreplace(names))]
        sides.append(" ".join(starts + brackets))
    return sides[0] if sides[1] == "1" else rf"\frac{{{sides[0]}}}{{{sides[1]}}}"


def _sum(base: sympy.Expr, names: _Names) -> str:
    """A difference starts with its positive term."""
    terms = base.as_ordered_terms()
    if len(terms) == 2 and terms[0].as_coeff_Mul()[0].is_negative:
        terms.reverse()
    return signed_sum(tex_fraction(term.xreplace(names)) for term in terms)


def _raised(text: str, n: sympy.Expr, names: _Names) -> str:
    return text if n == 1 else rf"\left({text}\right)^{{{tex_fraction(n.xreplace(names))}}}"
