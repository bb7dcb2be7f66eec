"""Drinfeld polynomials: P_i(u) is the product of 1 - a*u over the Y_{i,a} of the monomial."""

from typing import Any

import sympy

from qchar_sym.engine.monomial import Factor, Monomial, collect, degree
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_DEGREE, check_degree, check_limit, is_iterable
from qchar_sym.root_system.affine import AffineType
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbolic.parameter_checks import check_signs, check_unrelated
from qchar_sym.vocabulary.variables import as_expression
from qchar_sym.workarounds.evaluation import evaluated, rebuilt


@evaluated
def to_polynomials(
    affine: AffineType, frame: Frame, monomial: Monomial, u: Any
) -> tuple[sympy.Expr, ...]:
    _check_variable(u)
    if any(u.name == symbol.name for c in frame.classes for symbol in c.atoms(sympy.Symbol)):
        raise QCharError(f"{excerpt(u)} occurs in a spectral parameter; choose another variable")
    factors = [(*frame.variable(i, k), e) for i, k, e in monomial]
    return tuple(
        sympy.Mul(*((1 - a * u) ** e for i, a, e in factors if i == node + 1))
        for node in range(affine.classical.rank)
    )


@evaluated
def from_polynomials(affine: AffineType, frame: Frame, polynomials: Any, u: Any) -> Monomial:
    _check_variable(u)
    is_list = is_iterable(polynomials) and not isinstance(polynomials, str | dict | set)
    given = list(polynomials) if is_list else []
    if len(given) != affine.classical.rank:
        raise QCharError(
            f"{affine.name} needs a list of {affine.classical.rank} Drinfeld polynomials, one for "
            "each node; put 1 for a node without roots"
        )
    factors: list[Factor] = []
    for i, polynomial in enumerate(rebuilt(as_expression(p)) for p in given):
        factors += [(*frame.lift(i, a), e) for a, e in _inverse_roots(polynomial, u)]
    monomial = collect(factors)
    check_degree(degree(monomial))
    check_unrelated(frame, monomial)
    check_signs(affine, frame, monomial)
    return monomial


def _check_variable(u: Any) -> None:
    if not isinstance(u, sympy.Symbol) or u.name == "q":
        raise QCharError(f"the variable must be a SymPy symbol other than q, not {excerpt(u)}")


def _inverse_roots(polynomial: sympy.Expr, u: sympy.Symbol) -> list[tuple[sympy.Expr, int]]:
    if polynomial.has(sympy.Float):
        raise QCharError(f"{excerpt(polynomial)} has a floating-point number; use an exact one")
    if not polynomial.is_polynomial(u) or sympy.simplify(polynomial.subs(u, 0)) != 1:
        raise QCharError(
            f"{excerpt(polynomial)} is not a Drinfeld polynomial in {excerpt(u)}; give a "
            "polynomial with the constant term 1, such as (1 - q**2*u)*(1 - u)"
        )
    for power in polynomial.atoms(sympy.Pow):
        if power.base.has(u):
            check_limit(int(power.exp), MAX_DEGREE, "the degree of a Drinfeld polynomial")
    found = []
    for factor in sympy.Mul.make_args(polynomial):
        base, exponent = factor.as_base_exp()
        if base.has(u):
            numerator = sympy.Poly(sympy.together(base).as_numer_denom()[0], u)
            roots = sympy.roots(sympy.Poly(numerator.all_coeffs()[::-1], u))
            if sum(roots.values()) != numerator.degree():
                raise QCharError(
                    f"SymPy cannot find the roots of {excerpt(base)}; give it as a product of "
                    "factors 1 - a*u"
                )
            found += [(_without_root_of_q(a), n * int(exponent)) for a, n in roots.items()]
    return found


def _without_root_of_q(root: sympy.Expr) -> sympy.Expr:
    """Turn sqrt(-q**2) into I*q. Conjugate roots come together, so the branch does not matter."""
    positive = {s: sympy.Dummy(positive=True) for s in root.atoms(sympy.Symbol) if s.name == "q"}
    return sympy.simplify(root.xreplace(positive)).xreplace({d: s for s, d in positive.items()})
