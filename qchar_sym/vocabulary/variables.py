"""The SymPy vocabulary: q, t, the Y_i, A_i and Psi_i, and the omega_i."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_RANK, as_integer, check_limit
from qchar_sym.workarounds.presorted import sum_of_products

q = sympy.Symbol("q")
t = sympy.Symbol("t")


_VARIABLE_NAME = re.compile(r"(Y|A|Psi)_(0|[1-9][0-9]{0,8})")
_OMEGA_NAME = re.compile(r"omega_([1-9][0-9]{0,2})")


@cache
def generator(node: int, family: str = "Y") -> sympy.FunctionClass:
    """Y_node: a plain undefined function, the one form that survives `str` and `pickle`."""
    return sympy.Function(f"{family}_{node}")


def Y(i: int, a: Any) -> sympy.Expr:
    """Return the variable :math:`Y_{i,a}`, which is the SymPy expression ``Y_i(a)``.

    Parameters
    ----------
    i : int
        A node. These count from 1, but a toroidal algebra has the node 0 too.
    a : sympy.Expr or number
        The spectral parameter itself, such as ``q**4``, and not an exponent of q. It is checked
        when the variable is used.

    Returns
    -------
    sympy.Expr

    Raises
    ------
    QCharError
        If `i` is negative or not an integer, or `a` is not a SymPy expression or a number.

    Examples
    --------
    >>> Y(1, q**4) / Y(2, 1)
    Y_1(q**4)/Y_2(1)
    """
    return _variable("Y", i, a)


def A(i: int, a: Any) -> sympy.Expr:
    """Return :math:`A_{i,a}` as a variable, which is the SymPy expression ``A_i(a)``.

    A normalised q-character is a polynomial in their inverses. An algebra reads this variable as
    the monomial ``U.A(i, a)`` in the Y.

    Parameters
    ----------
    i : int
        A node, as in `Y`.
    a : sympy.Expr or number
        The spectral parameter itself.

    Returns
    -------
    sympy.Expr

    Examples
    --------
    >>> QuantumAffineAlgebra("A1").monomial(Y(1, 1) * (1 + 1 / A(1, q)))
    Y_1(1) + 1/Y_1(q**2)
    """
    return _variable("A", i, a)


def Psi(i: int, a: Any) -> sympy.Expr:
    r"""Return the variable :math:`\Psi_{i,a}`, which is the SymPy expression ``Psi_i(a)``.

    It stands for the eigenvalue :math:`1 - au` of the Cartan current of the node :math:`i`, and 1
    at the other nodes. Monomials in these name the modules of category :math:`\mathcal O`.

    Parameters
    ----------
    i : int
        A node, as in `Y`.
    a : sympy.Expr or number
        The spectral parameter itself.

    Returns
    -------
    sympy.Expr

    Examples
    --------
    >>> Psi(2, q) / Psi(1, 1)
    Psi_2(q)/Psi_1(1)
    """
    return _variable("Psi", i, a)


def _variable(family: str, i: int, a: Any) -> sympy.Expr:
    node = check_limit(as_integer(i, "a node", 0), MAX_RANK, "the node")
    return generator(node, family)(as_expression(a))


def name_of(factor: sympy.Basic) -> tuple[str, int] | None:
    """Return the family and the node of a Y_i(a), A_i(a) or Psi_i(a), and None for all else."""
    if not isinstance(factor, AppliedUndef) or len(factor.args) != 1:
        return None
    match = _VARIABLE_NAME.fullmatch(factor.func.__name__)
    return (match[1], int(match[2])) if match else None


def is_y(factor: sympy.Basic) -> bool:
    return (name_of(factor) or "?")[0] == "Y"


def omega(node: int) -> sympy.Symbol:
    """Return the symbol of a fundamental weight."""
    return sympy.Symbol(f"omega_{node}")


def node_of_omega(symbol: sympy.Basic) -> int | None:
    """Return the i of the symbol omega_i, and None for any other expression."""
    match = _OMEGA_NAME.fullmatch(symbol.name) if symbol.is_Symbol else None
    return int(match[1]) if match and int(match[1]) <= MAX_RANK else None


def formal_character(multiplicities: Mapping[tuple[int, ...], int]) -> sympy.Expr:
    """The sum of exponentials, in the form that the substitution Y_i -> exp(omega_i) gives."""
    return sum_of_products(
        (
            ([(node, power) for node, power in enumerate(weight, 1) if power], multiplicity)
            for weight, multiplicity in multiplicities.items()
        ),
        lambda factor: sympy.exp(factor[1] * omega(factor[0])),
    )


def as_expression(value: Any) -> sympy.Expr:
    """Convert numbers and foreign symbolic objects; never evaluate text."""
    if isinstance(value, sympy.Poly):
        return value.as_expr()
    if isinstance(value, sympy.Expr):
        return value
    if hasattr(type(value), "__index__") and not hasattr(value, "__len__"):
        try:
            return sympy.Integer(as_integer(value, "the value"))
        except QCharError:
            pass  # SageMath's rationals and expressions have __index__ too
    try:
        converted = sympy.sympify(value, strict=True)
    except (sympy.SympifyError, TypeError):
        converted = None
    if not isinstance(converted, sympy.Expr):
        raise QCharError(f"expected a SymPy expression such as Y_1(q**2), not {excerpt(value)}")
    return converted
