"""The matrices of `engine.chains.exact` in floats, as SciPy's sparse arrays.

Both are built a site at a time. Among the pairs of a prefix and a spin, in Kronecker's order, the
*live* ones are the longer prefixes of the sector.

Transfer matrix. Let X take a prefix to a prefix and an auxiliary spin. One more site makes it
(1 (x) R) (X (x) 1), of which only the live rows and columns are kept.

Hamiltonian. A term h is a small matrix on the prefixes that end with its two sites. All states
with one prefix are consecutive, so each of its entries becomes a run along a diagonal. The term
that closes the ring is the first one, with the last site moved to the front.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from qchar_sym.engine.chains.sectors import Sector
from qchar_sym.engine.fields.sparse import Matrix, entries
from qchar_sym.engine.passes import Engine
from qchar_sym.errors import require, warn_at_caller
from qchar_sym.numeric.formats import check_finite, with_short_indices
from qchar_sym.resources.progress import Progress

Array = Any  # of NumPy or of SciPy, which are an extra

BYTES_PER_ENTRY = 80  # at the peak, if the entries are complex
_ROUNDING = 1e-14
_LARGEST_CANCELLATION = 1e6


class _Layer(NamedTuple):
    """The prefixes that end with one site."""

    live: Array  # their numbers among all pairs of a shorter prefix and a spin
    pairs: int
    completions: Array


def transfer_matrix(
    engine: Engine, sector: Sector, matrices: Sequence[Matrix], twists: Sequence[complex]
) -> Array:
    numpy, sparse = _libraries()
    size, count = len(twists), sector.size
    total, moduli = sparse.csr_array((count, count)), numpy.zeros(count)
    steps = list(_steps(engine, sector, matrices, size))
    with Progress("transfer matrix", " steps", size * len(steps), engine.progress) as bar:
        for spin, twist in enumerate(_real_if_possible(numpy.array(twists))):
            X = sparse.csr_array(([twist], ([spin], [0])), shape=(size, 1))
            sizes = abs(X).toarray().ravel()  # the row sums, if no two products cancelled
            for site, (step, live) in enumerate(steps):
                dimension = sector.dimensions[site]
                engine.reserve(BYTES_PER_ENTRY * (total.nnz + dimension * X.nnz))
                X = step @ (sparse.kron(X, sparse.identity(dimension), format="csr")[:, live])
                sizes = abs(step) @ numpy.repeat(sizes, dimension)
                bar.reach(spin * len(steps) + site + 1)
            total, moduli = total + X[spin::size], moduli + sizes[spin::size]
    total = _finished(total)
    if moduli.max() > _LARGEST_CANCELLATION * max(1, abs(total).sum(axis=1).max()):
        warn_at_caller(
            "large terms cancel in the entries of this transfer matrix, so that rounding may have "
            "spoiled them; format='sympy' puts the floats in last, and does not have this fault",
            UserWarning,
        )
    return total


def _steps(
    engine: Engine, sector: Sector, matrices: Sequence[Matrix], size: int
) -> Iterator[tuple[Array, Array]]:
    """For each site, yield the live rows of 1 (x) R, and the live prefixes."""
    (numpy, sparse), held = _libraries(), 0
    for layer, R, dimension in zip(_layers(sector), matrices, sector.dimensions, strict=True):
        local, prefixes = _array_of(R, size * dimension), layer.pairs // dimension
        engine.reserve(BYTES_PER_ENTRY * (held + prefixes * local.nnz))
        rows = (layer.live[:, None] * size + numpy.arange(size)).ravel()
        step = sparse.kron(sparse.identity(prefixes), local, format="csr")[rows]
        held += step.nnz
        yield step, layer.live


def hamiltonian(engine: Engine, sector: Sector, h: Matrix, closing: Matrix | None) -> Array:
    """Return the sum of the terms h. That on the last site and the first is `closing`, if any."""
    (numpy, sparse), size, count = _libraries(), sector.dimensions[0], sector.size
    bonds = len(sector.dimensions) - (closing is None)
    local, last = _array_of(h, size**2), _array_of(closing or {}, size**2)
    total = sector.entries_of_hamiltonian(h, bonds)
    values = numpy.zeros(total, dtype=numpy.result_type(local.dtype, last.dtype))
    rows, columns = numpy.empty((2, total), dtype="int32" if total < 2**31 else "int64")
    rows[:count] = columns[:count] = numpy.arange(count)
    end = count
    with Progress("Hamiltonian", " terms", bonds, engine.progress) as bar:
        for bond, (diagonal, *others) in enumerate(_terms(sector, local, last)):
            values[:count] += diagonal
            place = slice(end, end := end + len(others[0]))
            values[place], rows[place], columns[place] = others
            bar.reach(bond + 1)
    values = _real_if_possible(values[:end], _ROUNDING)  # those of q and 1/q may cancel on a ring
    return _finished(sparse.csr_array((values, (rows[:end], columns[:end])), shape=(count, count)))


def _terms(sector: Sector, local: Array, closing: Array) -> Iterator[tuple[Array, ...]]:
    """Yield the diagonal of each term, and the values, rows and columns of its other entries."""
    (numpy, _), size, first = _libraries(), sector.dimensions[0], None
    for layers in pairwise(_layers(sector)):
        first = first or layers
        yield _term(local, size, *layers)
    if first and closing.nnz:
        diagonal, values, rows, columns = _term(closing, size, *first)
        # The states in the order that they would have with their last spin in front.
        rotated = numpy.argsort(layers[1].live % size, kind="stable")
        diagonal[rotated] = diagonal.copy()
        yield diagonal, values, rotated[rows], rotated[columns]


def _term(local: Array, size: int, left: _Layer, right: _Layer) -> tuple[Array, ...]:
    (numpy, sparse), counts = _libraries(), right.completions
    parents, spins = numpy.divmod(right.live, size)
    live = left.live[parents] * size + spins  # among the shorter prefixes with two more spins
    pairs, starts = live % size**2, numpy.cumsum(counts) - counts
    small = (local - sparse.diags(local.diagonal())).tocsr()[pairs].tocoo()
    sources = numpy.searchsorted(live, (live - pairs)[small.row] + small.col)
    runs = counts[small.row]
    rows = numpy.repeat(starts[small.row] - (numpy.cumsum(runs) - runs), runs)
    rows += numpy.arange(len(rows))
    columns = rows + numpy.repeat(starts[sources] - starts[small.row], runs)
    diagonal = numpy.repeat(local.diagonal()[pairs], counts)
    return diagonal, numpy.repeat(small.data, runs), rows, columns


def _layers(sector: Sector) -> Iterator[_Layer]:
    numpy, _ = _libraries()
    rests = numpy.zeros(1, dtype=int)  # for each prefix, the number of the weight that is left
    for site, dimension in enumerate(sector.dimensions):
        before, after = sector.completions[site : site + 2]
        numbers = {rest: number for number, rest in enumerate(after)}
        table = numpy.full((len(before), dimension), -1)
        for row, rest in zip(table, before, strict=True):
            branches = sector.branches[site][rest]
            row[list(branches)] = [numbers[branch.rest] for branch in branches.values()]
        pairs = table[rests].ravel()
        rests = pairs[live := numpy.flatnonzero(pairs >= 0)]
        yield _Layer(live, len(pairs), numpy.array(list(after.values()))[rests])


def _array_of(matrix: Matrix, size: int) -> Array:
    numpy, sparse = _libraries()
    rows, columns, values = [*zip(*entries(matrix), strict=True)] or [(), (), ()]
    values = _real_if_possible(numpy.array(values, dtype=complex))
    return sparse.csr_array((values, (rows, columns)), shape=(size, size))


def _finished(matrix: Array) -> Array:
    _, sparse = _libraries()
    check_finite(matrix.data)
    matrix = sparse.csr_array(matrix)
    matrix.data = _real_if_possible(matrix.data)
    matrix.eliminate_zeros()
    matrix.sum_duplicates()  # which also sorts each row
    return with_short_indices(matrix)


def _real_if_possible(values: Array, tolerance: float = 0) -> Array:
    """Drop the imaginary parts if none is above the tolerance, beside the largest real part."""
    if values.dtype != complex:
        return values
    is_real = abs(values.imag).max(initial=0) <= tolerance * abs(values.real).max(initial=0)
    return values.real.copy() if is_real else values


def _libraries() -> tuple[Any, Any]:
    return require("numpy", "numeric"), require("scipy.sparse", "numeric")
