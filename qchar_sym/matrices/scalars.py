"""Elements of the engine's fields as factored SymPy expressions, and the way back."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from math import prod
from typing import Any

import sympy
from flint import fmpq
from sympy.polys.domains import EXRAW, QQ
from sympy.polys.matrices import DomainMatrix

from qchar_sym.engine.fields.factors import Factored, Factoring, Sum
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.fields.sparse import Matrix, Scalar, entries
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.matrices.values import Values, sparse_matrix
from qchar_sym.resources.collector import collector_paused
from qchar_sym.resources.memory import reserve
from qchar_sym.resources.progress import Progress
from qchar_sym.root_system.affine import AffineType
from qchar_sym.workarounds.evaluation import evaluated
from qchar_sym.workarounds.presorted import products, sums
from qchar_sym.workarounds.vanishing import vanishes

_BYTES_PER_ENTRY, _BYTES_PER_EXPRESSION = 400, 1_000
_BATCH = 5_000
_ONE = fmpq(1)
_LARGEST_POWER = 5_000  # a larger one is read as an atom, since FLINT would write it out


def field_at(affine: AffineType, q: sympy.Expr, extra: int = 0) -> Field:
    """A rational q is computed with. Any other stays a variable until the results are written."""
    return Field(affine, fmpq(q.p, q.q) if q.is_Rational else None, extra)


@evaluated
def theta_of(affine: AffineType, q: sympy.Expr) -> sympy.Expr:
    """Return the irrational number of a field that has one."""
    return sympy.exp(2 * sympy.pi * sympy.I / 3) if affine.order == 3 else sympy.sqrt(q)


class Writer:
    """Writes the elements of one field, where q and its other variables are these expressions.

    It writes in distinct `symbols`. Those that stand in for anything else have `values`.
    """

    def __init__(self, field: Field, q: sympy.Expr, others: Sequence[sympy.Expr] = ()) -> None:
        given = {"q": q} if field.value is None else {}
        given |= {f"x{number}": x for number, x in enumerate(others, 1)}
        counts = Counter(given.values())
        self.symbols = [
            x if x.is_Symbol and counts[x] == 1 else sympy.Dummy(name) for name, x in given.items()
        ]
        self.values = Values(
            dict(zip(self.symbols, given.values(), strict=True)), keeps_factors=True
        )
        self._theta = theta_of(field.affine, self.symbols[0] if field.value is None else q)
        self._factoring = Factoring()
        self._sums: dict[Sum, sympy.Expr] = {}
        self._power = cache(self._find_power)
        self._product = cache(self._find_product)

    def expression(self, value: Scalar) -> sympy.Expr:
        return self.values.of(*self.in_symbols([value]))

    @evaluated
    def root(self, value: Scalar) -> sympy.Expr:
        """Return a square root, taken factor by factor."""
        number, powers = self._factoring.of(value)
        roots = (self._power(terms, 1) ** sympy.Rational(n, 2) for terms, n in powers)
        return self.values.of(
            sympy.Mul(sympy.sqrt(sympy.Rational(int(number.p), int(number.q))), *roots)
        )

    @evaluated
    def in_symbols(
        self, values: Iterable[Scalar], multiplier: sympy.Expr = sympy.S.One, divisor: Scalar = _ONE
    ) -> list[sympy.Expr]:
        """Return each value times the multiplier, and over the divisor."""
        below = self._factoring.of(divisor)
        factored = [self._factoring.of(value).over(below) for value in values]
        if multiplier.has(sympy.Add):
            return [self._product(each, multiplier) for each in factored]
        self._write_sums({terms for _, powers in factored for terms, _ in powers})
        # Different irreducible sums do not combine, so SymPy need not look at them.
        rows = []
        for number, powers in factored:
            long = [power for power in powers if len(power[0]) > 1]
            rest = tuple([power for power in powers if len(power[0]) == 1])
            if len(long) < 2:
                rest, long = powers, []
            front = self._product(Factored(number, rest), multiplier)
            row = [self._power(*power) for power in long]
            rows.append(row if front is sympy.S.One else [*sympy.Mul.make_args(front), *row])
        return products(rows, lambda factor: factor)

    @collector_paused()
    def matrix(
        self,
        shape: tuple[int, int],
        terms: Iterable[tuple[sympy.Expr, Matrix]],
        progress: bool = False,
        divisor: Scalar = _ONE,
    ) -> sympy.SparseMatrix:
        """Return a sum of multiples of matrices that have no entry in common, over a divisor."""
        terms = list(terms)
        rows: dict[int, dict[int, Any]] = defaultdict(dict)
        sample = next((x for _, matrix in terms for _, _, x in entries(matrix)), divisor)
        is_rational = isinstance(sample, fmpq) and all(c.is_Rational for c, _ in terms)
        for multiplier, matrix in terms:
            distinct = {id(x): x for _, _, x in entries(matrix)}  # many entries are one object
            reserve(_BYTES_PER_ENTRY * sum(map(len, matrix.values())))
            if is_rational:
                scale = fmpq(multiplier.p, multiplier.q) / divisor
                written = [_as_qq(x * scale) for x in distinct.values()]
            else:
                written = self._in_batches(list(distinct.values()), multiplier, divisor, progress)
            by_id = dict(zip(distinct, written, strict=True))
            for row, column, x in entries(matrix):
                if entry := by_id[id(x)]:
                    rows[row][column] = entry
        return sparse_matrix(DomainMatrix(dict(rows), shape, QQ if is_rational else EXRAW))

    def _in_batches(
        self, values: list[Scalar], multiplier: sympy.Expr, divisor: Scalar, progress: bool
    ) -> list[sympy.Expr]:
        """Write entries, with a bar. The batches start small, since one entry can take long."""
        written: list[sympy.Expr] = []
        with Progress("factoring", " entries", len(values), progress) as bar:
            while batch := values[len(written) : len(written) + min(20 + len(written), _BATCH)]:
                reserve(_BYTES_PER_EXPRESSION * (len(written) + len(batch)))
                written += map(self.values.of, self.in_symbols(batch, multiplier, divisor))
                bar.reach(len(written))
        return written

    def _write_sums(self, wanted: set[Sum]) -> None:
        """Build polynomials in distinct symbols all at once, without SymPy's sorting."""
        new = [s for s in wanted if s not in self._sums and not any(theta for _, theta, _ in s)]
        polynomials = [[([x for x in enumerate(k) if x[1]], c) for c, _, k in s] for s in new]
        written = sums(polynomials, lambda power: self.symbols[power[0]] ** power[1])
        self._sums.update(zip(new, written, strict=True))

    def _find_product(self, factored: Factored, multiplier: sympy.Expr) -> sympy.Expr:
        number = sympy.Rational(int(factored.number.p), int(factored.number.q))
        powers = (self._power(*power) for power in factored.powers)
        return sympy.Mul(number, multiplier, *powers)

    def _find_power(self, terms: Sum, exponent: int) -> sympy.Expr:
        if exponent != 1:
            return self._power(terms, 1) ** exponent
        if terms in self._sums:
            return self._sums[terms]
        return sympy.Add(
            *(
                sympy.Mul(number, self._theta**theta, *map(pow, self.symbols, exponents))
                for number, theta, exponents in terms
            )
        )


class Reader:
    """Reads expressions into a field that has a variable for each of their atoms.

    Atoms such as sqrt(2) and I are then taken as unrelated. So an element that is 0 here is 0, and
    one that is not may still be, which `vanishes` decides.
    """

    @evaluated
    def __init__(self, affine: AffineType, q: sympy.Expr, values: Iterable[sympy.Expr]) -> None:
        number, theta = theta_of(affine, q).as_coeff_Mul()
        has_theta = field_at(affine, q).theta is not None and (q.is_Rational or q.is_Symbol)
        own = {q} if q.is_Symbol else set()
        own |= {theta, 1 / theta} if has_theta else set()
        self.atoms = atoms = sorted(_atoms({q, *values}) - own, key=sympy.default_sort_key)
        self.field = field = field_at(affine, q, len(atoms))
        self._known: dict[sympy.Expr, Scalar] = dict(zip(atoms, field.extra, strict=True))
        if q.is_Symbol:
            self._known[q] = field.power(1)
        if has_theta:
            self._known[theta] = field.theta / self.element(number)
            self._known[1 / theta] = self._known[theta] ** -1
        self.writer = Writer(field, q, atoms)

    def element(self, value: sympy.Expr) -> Scalar:
        if value not in self._known:
            if value.is_Rational:
                found = self.field.number(fmpq(value.p, value.q))
            elif value.is_Add:
                found = sum(map(self.element, value.args), self.field.zero)
            elif value.is_Mul:
                found = prod(map(self.element, value.args), start=self.field.one)
            else:
                base, exponent = _as_power(value)
                found = self.element(base) ** exponent
            self._known[value] = found
        return self._known[value]

    @evaluated
    def matrix(self, given: Mapping[tuple[int, int], sympy.Expr]) -> Matrix:
        found: Matrix = {}
        for (row, column), value in given.items():
            if element := self.element(value):
                found.setdefault(column, {})[row] = element
        return found

    def is_zero(self, element: Scalar) -> bool:
        """Return whether an element is 0 at the atoms, and False if that cannot be told."""
        return bool(self._vanishes(element))

    def is_zero_for_sure(self, element: Scalar) -> bool:
        """Decide whether a pivot vanishes, which a rank depends on."""
        if (found := self._vanishes(element)) is None:
            raise QCharError(
                f"SymPy cannot decide whether {excerpt(self.writer.expression(element))} is zero; "
                "keep q and the spectral parameters as symbols, or take rational values"
            )
        return found

    def _vanishes(self, element: Scalar) -> bool | None:
        if not element or not self.writer.values.values:
            return not element
        return vanishes(self.writer.expression(element))


def _atoms(values: Iterable[sympy.Expr]) -> set[sympy.Expr]:
    """Return what the expressions are rational functions of."""
    atoms, seen = set(), set(values)
    for value in (queue := list(seen)):
        if value.is_Rational:
            continue
        parts = value.args if value.is_Add or value.is_Mul else _as_power(value)[:1]
        if parts == (value,):
            atoms.add(value)
        queue += set(parts) - seen
        seen.update(parts)
    return atoms


def _as_power(value: sympy.Expr) -> tuple[sympy.Expr, int]:
    """Return a base and a whole exponent, such as sqrt(q) and 3, or the value itself and 1."""
    if value.is_Pow and value.exp.is_Rational and abs(value.exp.p) <= _LARGEST_POWER:
        return value.base ** sympy.Rational(1, value.exp.q), value.exp.p
    return value, 1


def _as_qq(value: fmpq) -> Any:
    return value if QQ.dtype is fmpq else QQ(int(value.p), int(value.q))
