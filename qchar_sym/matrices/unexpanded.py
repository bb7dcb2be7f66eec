"""The transfer matrix of a long chain, with each entry as a sum of products.

An entry is a sum over the paths of the auxiliary module, and each path gives a product of entries
of R-matrices. Over a common denominator that is a polynomial whose degree grows with the length,
and which takes very long to factor. So here each distinct entry of an R-matrix is a variable of its
own, and only the paths with the same product are collected.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache

import sympy
from flint import fmpz_mpoly_ctx

from qchar_sym.engine.chains import exact
from qchar_sym.engine.chains.sectors import Sector
from qchar_sym.engine.fields.sparse import Matrix, entries
from qchar_sym.engine.monomial import Monomial
from qchar_sym.engine.passes import Engine
from qchar_sym.matrices.values import Summands, Value, Values, matrix_of, powers_in

Entries = Mapping[tuple[int, int], sympy.Expr]

_BYTES_PER_TERM = 1_000


def transfer_matrix(
    engine: Engine,
    sector: Sector,
    sites: Sequence[Monomial],
    matrices: Mapping[Monomial, Entries],
    twists: Sequence[sympy.Expr],
    values: Values,
) -> sympy.SparseMatrix:
    """Take the R-matrix of each site and the twist of each auxiliary spin, before the values."""
    atoms = list(dict.fromkeys([*twists, *(x for R in matrices.values() for x in R.values())]))
    variable = dict(zip(atoms, fmpz_mpoly_ctx.get(("x", len(atoms)), "lex").gens(), strict=True))
    in_variables: dict[Monomial, Matrix] = {m: defaultdict(dict) for m in matrices}
    for m, R in matrices.items():
        for (row, column), entry in R.items():
            in_variables[m][column][row] = variable[entry]
    polynomials = exact.transfer_matrix(
        engine, sector, [in_variables[m] for m in sites], [variable[t] for t in twists]
    )
    factors = list(map(powers_in, atoms))

    @cache
    def term(exponents: tuple[int, ...], count: int) -> Value:
        powers: dict[Summands, sympy.Rational] = defaultdict(int)
        powers[(sympy.Integer(count),)] = sympy.S.One
        for own, exponent in zip(factors, exponents, strict=True):
            for base, n in own if exponent else ():
                powers[base] += n * int(exponent)
        return values.product([power for power in powers.items() if power[1]], "a term")

    found, held = {}, 0
    for row, column, polynomial in entries(polynomials):
        engine.reserve(held := held + _BYTES_PER_TERM * len(polynomial))
        found[row, column] = values.total(term(k, int(c)) for k, c in polynomial.terms())
    return matrix_of((sector.size, sector.size), found)
