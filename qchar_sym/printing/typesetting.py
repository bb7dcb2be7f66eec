"""LaTeX for every kind of value that the library returns."""

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import islice
from numbers import Integral
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanAtom

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.grounds import Ground, Justification
from qchar_sym.limits import MAX_NESTING, MAX_TERMS, as_integer, check_limit
from qchar_sym.mixins.listing import COMMA, SHOWN_TERMS, with_rest
from qchar_sym.mixins.typeset import Typeset, tex_source
from qchar_sym.printing.denominators import as_denominator
from qchar_sym.printing.expressions import Notation, tex_fraction
from qchar_sym.printing.layout import aligned, broken, lines_of, signed_sum, tex_rows, tex_text
from qchar_sym.printing.ratios import has_ratios, tex_ratios
from qchar_sym.reading.arguments import without_algebra
from qchar_sym.reading.tex_names import tex_name
from qchar_sym.vocabulary.variables import name_of

LARGEST_ARRAY = 12  # rows and columns. A larger sparse matrix is written as a sum
SPARSE = (sympy.SparseMatrix, sympy.ImmutableSparseMatrix)

_RELATIONS = {"==": "=", "!=": r"\neq", "<=": r"\leq", ">=": r"\geq"}


def latex(expr: Any, *, terms_per_line: int | None = None) -> str:
    r"""Return LaTeX in the notation of the literature, with the highest term first.

    A sum in the Y has no fractions, and the coefficients in :math:`t` of each monomial are
    collected. Its LaTeX reads back as the same expression. A sparse matrix with more than 12 rows
    is written as a sum of the matrix units :math:`E_{i,j}`, whose indices count from 1. A
    denominator of an R-matrix has its zeros in order, with conjugate ones joined, and a dictionary
    of denominators by pairs of nodes is a table. In a factored rational function, the brackets
    with the same variables make one fraction. The result needs only the package ``amsmath``.

    Parameters
    ----------
    expr : object
        Anything that the library returns, except a picture or a NetworkX graph; an equation of
        SymPy's; or a list, tuple, set or dictionary of such values. A string is read as a formula.
    terms_per_line : int, optional
        Break a sum, a product of brackets or fractions, a tensor product or a list after so many
        terms, in an ``aligned`` environment. A sparse matrix of any size is then written as a sum.

    Returns
    -------
    str
        The formula, without dollar signs.

    Raises
    ------
    QCharError
        If `expr` is none of these.

    Examples
    --------
    >>> print(latex(Y(1, q**4) / Y(2, q**3) + Y(1, 1)))
    Y_{1,q^{0}} + Y_{1,q^{4}} Y^{-1}_{2,q^{3}}
    >>> V = QuantumAffineAlgebra("C2").simple_module("2_-1 2_1")
    >>> print(latex(V.prime_factors()))
    L(Y_{2,q^{-1}}) \otimes L(Y_{2,q})
    >>> print(latex(V.decompose(), terms_per_line=2))
    \begin{aligned}
    & V_{2\omega_{2}} \oplus V_{2\omega_{1}} \\
    &{} \oplus V_{0}
    \end{aligned}
    """
    is_formula = isinstance(expr, str) and not isinstance(expr, Typeset | Justification)
    value = without_algebra(expr) if is_formula else expr
    if terms_per_line is None:
        return tex_of(value)
    count = as_integer(terms_per_line, "terms_per_line", 1)
    if rows := _rows_of_denominators(value, count):
        return aligned(rows)
    if isinstance(value, list) and isinstance(value, Typeset):  # the Bethe equations
        return aligned(rows_of_equations(value, count))
    return broken(_matrix_units(value) if isinstance(value, SPARSE) else tex_of(value), count)


def tex_of(value: Any, for_notebook: bool = False, depth: int = 0) -> str:
    """Return the LaTeX of any value. For a notebook, long sums and lists are cut short."""
    if isinstance(value, Typeset):
        return tex_source(value, for_notebook=for_notebook)
    if isinstance(value, str | bool | BooleanAtom | Ground | None):
        return tex_text(str(value))
    if isinstance(value, sympy.MatrixBase):
        return tex_matrix(value, for_notebook)
    if isinstance(value, sympy.FunctionClass):
        name = name_of(value(1)) if 1 in value.nargs else None
        return (
            "{}_{{{}}}".format(*name).replace("Psi", r"\Psi") if name else tex_name(value.__name__)
        )
    if isinstance(value, Relational):
        left, right = (tex_of(side, for_notebook) for side in value.args)
        return f"{left} {_RELATIONS.get(value.rel_op, value.rel_op)} {right}"
    if rows := _rows_of_denominators(value):
        shown = with_rest(rows[: SHOWN_TERMS if for_notebook else None], len(rows))
        return aligned(shown, " " if for_notebook or depth else "\n")
    if isinstance(value, Mapping | Set | list | tuple | Iterator | sympy.Tuple):
        check_limit(depth, MAX_NESTING, "the depth of the lists")
        return _collection(value, for_notebook, depth + 1)
    try:
        expression = without_algebra(value)
    except QCharError:
        raise QCharError(
            f"latex takes the library's results, SymPy expressions and lists of them, and not "
            f"{excerpt(value)}"
        ) from None
    limit = SHOWN_TERMS if for_notebook else None
    if has_ratios(expression):
        return tex_ratios(expression, limit)
    return Notation(limit).expression(expression)


def rows_of_equations(equations: Iterable[sympy.Eq], terms_per_line: int = MAX_TERMS) -> list[str]:
    """Return the rows of a table that is aligned at the equality signs."""
    sides = (map(tex_ratios, equation.args) for equation in equations)
    return [row for left, right in sides for row in _rows_of_equation(left, right, terms_per_line)]


def _rows_of_equation(left: str, right: str, terms_per_line: int) -> list[str]:
    first, *others = lines_of(right, terms_per_line)
    return [f"{left} &= {first}", *(rf"&\quad{line}" for line in others)]


def tex_matrix(matrix: sympy.MatrixBase, for_notebook: bool = False) -> str:
    """Return an array as SymPy would bracket it, or a sum of matrix units."""
    if is_written_as_sum(matrix):
        return _matrix_units(matrix, SHOWN_TERMS if for_notebook else None)
    rows = (" & ".join(map(_entry, row)) for row in matrix.tolist())
    return rf"\left[{tex_rows(rows, 'c' * max(matrix.cols, 1))}\right]"


def is_written_as_sum(matrix: sympy.MatrixBase) -> bool:
    return isinstance(matrix, SPARSE) and max(matrix.shape) > LARGEST_ARRAY


def _matrix_units(matrix: sympy.MatrixBase, limit: int | None = None) -> str:
    entries = sorted(matrix.todok().items())
    terms = [
        rf"{tex_coefficient(_entry(value), value.is_Add)}E_{{{i + 1},{j + 1}}}"
        for (i, j), value in entries[:limit]
    ]
    return signed_sum(with_rest(terms, len(entries), "entries"))


def _entry(value: sympy.Expr) -> str:
    """A fraction keeps its bar, unless it holds a Y."""
    return tex_of(value) if value.atoms(AppliedUndef) else tex_fraction(value)


def tex_coefficient(tex: str, is_sum: bool) -> str:
    """Return a scalar, ready to stand before a symbol."""
    return rf"\left({tex}\right) " if is_sum else {"1": "", "-1": "-"}.get(tex, rf"{tex} \, ")


def _rows_of_denominators(value: Any, terms_per_line: int | None = None) -> list[str]:
    """Return the rows of a table, if the value is a dict of denominators by pairs of nodes."""
    if (
        not isinstance(value, Mapping)
        or isinstance(value, Typeset)
        or not all(map(_is_pair, value))
    ):
        return []
    found = {pair: as_denominator(d) for pair, d in value.items() if d is not sympy.S.One}
    if len(variables := {d and d.z for d in found.values()}) != 1 or None in variables:
        return []
    z, rows = tex_of(variables.pop()), []
    for (i, j), d in value.items():
        rows += _rows_of_equation(f"d_{{{i},{j}}}({z})", tex_of(d), terms_per_line or MAX_TERMS)
    return rows


def _is_pair(key: object) -> bool:
    return isinstance(key, tuple) and len(key) == 2 and all(isinstance(i, Integral) for i in key)


def _collection(values: Any, for_notebook: bool, depth: int) -> str:
    def tex(value: Any) -> str:
        return tex_of(value, for_notebook, depth)

    is_table = isinstance(values, Mapping)
    if for_notebook and isinstance(values, Iterator):
        raise QCharError("showing an iterator would use it up")
    items = list(islice(values.items() if is_table else values, MAX_TERMS + 1))
    check_limit(len(items), MAX_TERMS, "the number of items")
    shown = items[: SHOWN_TERMS if for_notebook else None]
    texts = [rf"{tex(k)} \mapsto {tex(v)}" for k, v in shown] if is_table else [*map(tex, shown)]
    if isinstance(values, Set):
        texts.sort()
    body = COMMA.join(with_rest(texts, len(items)))
    if isinstance(values, Mapping | Set):
        return rf"\left\{{{body}\right\}}"
    return (
        rf"\left({body}\right)"
        if isinstance(values, tuple | sympy.Tuple)
        else rf"\left[{body}\right]"
    )
