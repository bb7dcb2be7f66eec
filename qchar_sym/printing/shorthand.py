"""Monomials and terms in the shorthand ``1_4 2_3^-1``, which reads back."""

import re
from collections.abc import Callable

import sympy

from qchar_sym.engine.laurent import Coefficient, powers
from qchar_sym.engine.monomial import Monomial
from qchar_sym.limits import digits
from qchar_sym.printing.expressions import plain_expression, tex_parameter
from qchar_sym.symbolic.frame import Frame

Spelling = Callable[[Frame, Monomial], str]


def shorthand(frame: Frame, monomial: Monomial) -> str:
    """Write a monomial as in ``1_4 2_3^-1``. A parameter that is no power of q is in braces."""
    factors = []
    for i, k, e in sorted(monomial, key=lambda factor: frame.coordinates(*factor[:2])[0]):
        node, constant, exponent = frame.coordinates(i, k)
        index = str(exponent) if constant is sympy.S.One else f"{{{_in_braces(frame, i, k)}}}"
        factors.append(f"{node}_{index}" if e == 1 else f"{node}_{index}^{e}")
    return " ".join(factors) or "1"


def longhand(frame: Frame, monomial: Monomial) -> str:
    """Write a monomial as the extension shows it, as in ``Y_1(q^4) Y_2(q^3)^-1``."""
    return plain_expression(frame.monomial(monomial))


def _in_braces(frame: Frame, node: int, position: int) -> str:
    """Return the parameter, always with its power of q."""
    text = tex_parameter(frame.variable(node, position)[1], as_index=True)
    return text if re.search(r"q(\^\{.*\})?$", text) else text + " q^{0}"


def tex_shorthand(frame: Frame, monomial: Monomial) -> str:
    """Return the shorthand, typeset."""
    text = re.sub(r"(?<=[0-9}])([_^])(-?[0-9]+)", r"\1{\2}", shorthand(frame, monomial))
    return re.sub(r"\} (?=[0-9]+_)", r"}\\,", text)


def polynomial_in_t(value: Coefficient) -> str:
    """Write a coefficient as in ``t^-1 + 2 t^3``."""
    terms = []
    for power, coefficient in powers(value).items():
        variable = {0: "", 1: "t"}.get(power, f"t^{power}")
        terms.append(
            variable if coefficient == 1 and power else f"{digits(coefficient)} {variable}".strip()
        )
    return " + ".join(terms).replace("+ -", "- ") or "0"


def shorthand_term(
    frame: Frame, monomial: Monomial, coefficient: Coefficient, write: Spelling = shorthand
) -> str:
    scalar = polynomial_in_t(coefficient)
    if len(powers(coefficient)) > 1:
        scalar = f"({scalar})"
    if not monomial:
        return scalar
    return write(frame, monomial) if scalar == "1" else f"{scalar} {write(frame, monomial)}"
