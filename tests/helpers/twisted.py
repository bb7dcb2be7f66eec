"""The twisted types, their reference values, and monomials with roots of unity."""

import json
import re

import sympy

from qchar_sym import Y, q
from tests.helpers.support import DATA

CASES = json.loads((DATA / "twisted.json").read_text())["cases"]
OMEGA = sympy.exp(2 * sympy.pi * sympy.I / 3)
# The order, the d_i, and whether the last node is special. The diagram is a chain.
TYPES = {
    "A2^(2)": (2, [1], True),
    "A4^(2)": (2, [1, 1], True),
    "A3^(2)": (2, [1, 2], False),
    "A5^(2)": (2, [1, 1, 2], False),
    "D3^(2)": (2, [2, 1], False),
    "D4^(2)": (2, [2, 2, 1], False),
    "E6^(2)": (2, [1, 1, 2, 2], False),
    "D4^(3)": (3, [1, 3], False),
}


def parameter(k, sixths):
    return sympy.exp(sympy.I * sympy.pi * sympy.Rational((sixths + 2) % 6 - 2, 3)) * q**k


def mono(text):
    factors = re.findall(r"(\d+)_(-?\d+)(?:@([\d/]+))?(?:\^(-?\d+))?", text)
    return sympy.Mul(
        *(
            Y(int(i), parameter(int(k), 6 * sympy.Rational(p or 0))) ** int(e or 1)
            for i, k, p, e in factors
        )
    )
