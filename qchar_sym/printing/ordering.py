"""Put the terms of a SymPy sum highest first, though the sum does not know its algebra.

If the weights are Weyl invariant, their second moments G are proportional to the products of the
coroots, which gives the Cartan matrix and so the heights. Otherwise the order is
lexicographic from the lowest power of q, which also puts every monomial before those below it.

A series in the A is in the order of depth. One in the Psi is lexicographic too, once each Psi_{i,a}
is put at the place of Y_{i,aq_i}. The r_i follow from how the Psi change with the weight.
"""

from collections import Counter
from collections.abc import Sequence
from heapq import nsmallest
from typing import Any

import sympy
from flint import fmpz_mat

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_RANK
from qchar_sym.resources.collector import collector_paused
from qchar_sym.resources.memory import reserve
from qchar_sym.root_system.cartan import of_matrix
from qchar_sym.vocabulary.parameters import split_parameter
from qchar_sym.vocabulary.variables import name_of, node_of_omega
from qchar_sym.workarounds.evaluation import evaluated

_DIGIT = 20  # bits for each exponent or coordinate in a packed integer
_Power = tuple[int, tuple[str, int], int]  # a node, the key of a parameter, and an exponent


def variable_of(factor: sympy.Basic) -> tuple[str, int, sympy.Expr, sympy.Expr] | None:
    """Return the family, node, parameter and exponent of a power of a Y, an A or a Psi."""
    base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
    name = name_of(base)
    return name and (*name, base.args[0], exponent)


def exponent_of(factor: sympy.Basic) -> dict[int, int]:
    """The coordinates of the weight in exp(weight), by node. It is empty for any other factor."""
    if not isinstance(factor, sympy.exp):
        return {}
    terms = factor.exp.as_coefficients_dict().items()
    found = {node_of_omega(symbol): int(n) if n.is_Integer else None for symbol, n in terms}
    weight = {node: n for node, n in found.items() if node and n}
    return weight if len(weight) == len(terms) else {}


def parameter_key(parameter: sympy.Expr) -> tuple[str, int]:
    try:
        constant, exponent, _ = split_parameter(parameter)
    except QCharError:
        return excerpt(parameter, 1_000), 0
    return ("" if constant == 1 else excerpt(constant, 1_000)), exponent


def in_t(term: sympy.Expr) -> tuple[sympy.Rational, sympy.Expr, sympy.Expr]:
    """Return the power of t in a term, the number times that power, and the other factors."""
    number, factors = term.as_coeff_mul()
    powers = list(filter(is_power_of_t, factors))
    rest = sympy.Mul(*(factor for factor in factors if factor not in powers))
    return sum(power.as_base_exp()[1] for power in powers), sympy.Mul(number, *powers), rest


@evaluated
@collector_paused()
def highest_groups(
    terms: Sequence[sympy.Expr], limit: int | None
) -> tuple[list[list[sympy.Expr]], int]:
    """Return the first groups of terms that differ only in t, and the number of all groups."""
    rows = [term.args if term.is_Mul else (term,) for term in terms]
    # A product of SymPy's starts with its number, its symbols, and then their powers.
    leading = {id(factor): factor for row in rows for factor in row[:3]}
    of_t = {key for key, factor in leading.items() if is_power_of_t(factor)}
    if not of_t or len(terms) == 1:
        return [[term] for term in _highest_terms(terms, rows, limit or len(terms))], len(terms)
    groups: dict[tuple[sympy.Expr, ...], list[sympy.Expr]] = {}
    group_of = {}
    for term, row in zip(terms, rows, strict=True):
        key = tuple([factor for factor in row if id(factor) not in of_t and not factor.is_Rational])
        (group := groups.setdefault(key, [])).append(term)
        group_of[id(term)] = group
    enough = (limit or len(terms)) * max(map(len, groups.values()))
    found = (group_of[id(term)] for term in _highest_terms(terms, rows, enough))
    return list({id(group): group for group in found}.values())[:limit], len(groups)


def is_power_of_t(factor: sympy.Expr) -> bool:
    base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
    return bool(base.is_Symbol and base.name == "t" and exponent.is_Rational)


def _highest_terms(
    terms: Sequence[sympy.Expr], rows: list[tuple[sympy.Expr, ...]], count: int
) -> list[sympy.Expr]:
    """The first `count` terms; `rows` holds the factors of each."""
    if len(terms) == 1:
        return list(terms)
    # Factors go by identity: equal ones are nearly always shared, and SymPy's hashing is slow.
    variables: dict[int, list[_Power]] = {}
    packed: dict[int, int] = {}
    value_of, weights = packed.__getitem__, []
    for row in rows:
        try:
            weights.append(sum(map(value_of, map(id, row))))
        except KeyError:
            for factor in (factor for factor in row if id(factor) not in packed):
                if _is_of_series(factor):
                    keys = _keys_of_series(rows).__getitem__
                    return [terms[n] for n in nsmallest(count, range(len(terms)), key=keys)]
                variables[id(factor)] = powers = _powers_in(factor)
                packed[id(factor)] = sum(e << _DIGIT * (node - 1) for node, _, e in powers)
            weights.append(sum(map(value_of, map(id, row))))
    multiplicities: dict[int, int] = Counter()
    for weight, row in zip(weights, rows, strict=True):
        multiplicities[weight] += row[0].p if row[0].is_Integer else 1
    places = sorted(
        {(at, node) for found in variables.values() for node, at, _ in found}, reverse=True
    )
    heights = _heights(multiplicities, max((node for _, node in places), default=0))
    cut = nsmallest(count, [-heights[weight] for weight in weights])[-1]

    digit = {place: _DIGIT * number for number, place in enumerate(places)}
    for key, powers in variables.items():
        packed[key] = sum(e << digit[at, node] for node, at, e in powers)
    candidates = [
        (-heights[weight], -sum(map(value_of, map(id, rows[place]))), place)
        for place, weight in enumerate(weights)
        if -heights[weight] <= cut
    ]
    return [terms[place] for _, _, place in nsmallest(count, candidates)]


def _is_of_series(factor: sympy.Expr) -> bool:
    """Return whether a factor holds an A, a Psi, a Y of the node 0, or a simple root."""
    if (found := variable_of(factor)) and found[3].is_Integer:
        return found[0] != "Y" or found[1] == 0
    return _depth_of(factor) != 0


def _keys_of_series(rows: list[tuple[sympy.Expr, ...]]) -> list[tuple[int, int]]:
    """Return the depth of each term, and a number for the lexicographic order."""
    factors = {id(factor): factor for row in rows for factor in row}
    found = {key: x for key, f in factors.items() if (x := variable_of(f)) and x[3].is_Integer}
    depths = {key: _depth_of(factor) for key, factor in factors.items()}
    r, places = _lengths(rows, found) if any(x[0] == "Psi" for x in found.values()) else {}, {}
    for key, (family, node, parameter, _) in found.items():
        constant, k = parameter_key(parameter)
        places[key] = constant, k + (r.get(node, 1) if family == "Psi" else 0), node, family
    digit = {place: _DIGIT * n for n, place in enumerate(sorted({*places.values()}, reverse=True))}
    packed = dict.fromkeys(factors, 0)
    for key, (family, _, _, e) in found.items():
        packed[key] = int(e if family == "A" else -e) << digit[places[key]]
    ids = ([*map(id, row)] for row in rows)
    return [(sum(map(depths.__getitem__, x)), sum(map(packed.__getitem__, x))) for x in ids]


def _depth_of(factor: sympy.Expr) -> int:
    """Count the inverses of the A, or the simple roots alpha_i in an exponential."""
    if isinstance(factor, sympy.exp):
        n, symbol = factor.exp.as_coeff_Mul()
        return -int(n) if n.is_Integer and symbol.is_Symbol and symbol.name[:6] == "alpha_" else 0
    found = variable_of(factor)
    return -int(found[3]) if found and found[0] == "A" and found[3].is_Integer else 0


def _lengths(rows: list[tuple[sympy.Expr, ...]], variables: dict[int, Any]) -> dict[int, int]:
    """A Y_i adds 1 to the weight at i, and -2 r_i to the sum of the positions of the Psi_i."""
    moments = {key: {x[1]: int(x[3]) * parameter_key(x[2])[1]} for key, x in variables.items()}
    weights = {id(f): exponent_of(f) for row in rows for f in row if isinstance(f, sympy.exp)}

    def total(row: tuple[sympy.Expr, ...], table: dict[int, dict[int, int]], i: int) -> int:
        return sum(table.get(id(factor), {}).get(i, 0) for factor in row)

    found = {}
    for i in {i for weight in weights.values() for i in weight}:
        start = total(rows[0], weights, i)
        if other := next((row for row in rows if total(row, weights, i) != start), None):
            change = total(rows[0], moments, i) - total(other, moments, i)
            found[i] = change // (2 * (total(other, weights, i) - start))
    return found


def _powers_in(factor: sympy.Expr) -> list[_Power]:
    """The exponential of a fundamental weight counts as a Y with the parameter 1."""
    if (found := variable_of(factor)) and found[3].is_Integer and found[1] <= MAX_RANK:
        return [(found[1], parameter_key(found[2]), int(found[3]))]
    return [(node, ("", 0), n) for node, n in exponent_of(factor).items()]


def _heights(multiplicities: dict[int, int], rank: int) -> dict[int, int]:
    """Return the height of each packed weight, or 0 for all if no Cartan matrix fits them."""
    half, mask = 1 << _DIGIT - 1, (1 << _DIGIT) - 1
    bias = sum(half << _DIGIT * i for i in range(rank))
    columns = [
        [((w + bias) >> _DIGIT * i & mask) - half for w in multiplicities] for i in range(rank)
    ]
    reserve(flint=4 * 8 * rank * len(multiplicities))
    weights = fmpz_mat(rank, len(multiplicities), [value for column in columns for value in column])
    counted = [
        v * n for column in columns for v, n in zip(column, multiplicities.values(), strict=True)
    ]
    moments = (fmpz_mat(rank, len(multiplicities), counted) * weights.transpose()).tolist()
    try:
        matrix = tuple(tuple(int(2 * g // row[i]) for g in row) for i, row in enumerate(moments))
        exact = all(2 * g % row[i] == 0 for i, row in enumerate(moments) for g in row)
        # C_ij = 2 (coroot i, coroot j)/(coroot j, coroot j) is the transpose.
        fundamental = of_matrix(tuple(zip(*matrix, strict=True))).heights if exact and rank else ()
    except (QCharError, ZeroDivisionError):
        fundamental = ()
    if not fundamental:
        return dict.fromkeys(multiplicities, 0)
    heights = (fmpz_mat(1, rank, fundamental) * weights).entries()
    return dict(zip(multiplicities, map(int, heights), strict=True))
