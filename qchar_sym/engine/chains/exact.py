"""The matrices of a chain on one sector, over a field.

Transfer matrix. The auxiliary module V passes the sites from the first to the last, each by its
R-matrix V (x) W -> W (x) V. The spin a of V has a *twist* d_a, and

    T[s', s] = sum over a_0 = a_L, a_1, ... of d_(a_0) prod_l R_l[(s'_l, a_l), (a_(l-1), s_l)].

Hamiltonian. It is the sum of one map h on all pairs of neighbours. On the pair of the last site and
the first, an entry that takes the first site from s to s' is multiplied by d_s' / d_s.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from qchar_sym.engine.chains.sectors import Sector, Stage
from qchar_sym.engine.fields.elements import bytes_of_scalar
from qchar_sym.engine.fields.sparse import Matrix, Scalar, Vector
from qchar_sym.engine.passes import Engine
from qchar_sym.resources.progress import Progress

_BYTES_PER_PLACE = 150
_Entries = dict[tuple[int, int], Scalar]  # by the first row and column with these two prefixes


def transfer_matrix(
    engine: Engine, sector: Sector, matrices: Sequence[Matrix], twists: Sequence[Scalar]
) -> Matrix:
    found: Matrix = defaultdict(dict)
    with Progress("transfer matrix", " steps", len(twists) * len(matrices), engine.progress) as bar:
        for spin, twist in enumerate(twists):
            parts = {Stage(sector.weight, sector.weight, spin): {(0, 0): twist}}
            for site, R in enumerate(matrices):
                parts = _passed(engine, sector, site, R, len(twists), parts)
                bar.reach(spin * len(matrices) + site + 1)
            for part in (part for stage, part in parts.items() if stage.spin == spin):
                for (row, column), x in part.items():
                    own = found[column]
                    own[row] = own[row] + x if row in own else x
    return {j: {i: x for i, x in column.items() if x} for j, column in found.items()}


def _passed(
    engine: Engine, sector: Sector, site: int, R: Matrix, size: int, parts: dict[Stage, _Entries]
) -> dict[Stage, _Entries]:
    """Return the entries after an auxiliary module of this size has passed one more site."""
    passed: dict[Stage, _Entries] = defaultdict(dict)
    held = 0
    for stage, part in parts.items():
        for after, down, right, entry in sector.moves(site, R, size, stage):
            own, count = passed[after], len(passed[after])
            for (row, column), x in part.items():
                place, value = (row + down, column + right), x * entry
                own[place] = own[place] + value if place in own else value
            held += (len(own) - count) * (_BYTES_PER_PLACE + bytes_of_scalar(value))
            engine.reserve(2 * held)
    return passed


def hamiltonian(
    engine: Engine, sector: Sector, h: Matrix, closing: Matrix | None, zero: Scalar
) -> Matrix:
    """Return the sum of the terms h. That on the last site and the first is `closing`, if any."""
    states, size, found = sector.states(), sector.dimensions[0], Matrix()
    rows, last = {state: row for row, state in enumerate(states)}, len(sector.dimensions) - 1
    bonds = [(site, site + 1, h) for site in range(last)]
    bonds += [] if closing is None else [(last, 0, closing)]
    own: list[Scalar] = [h.get(pair, {}).get(pair, zero) for pair in range(size**2)]
    total = cache(lambda pairs: sum(map(own.__getitem__, pairs), zero))
    with Progress("Hamiltonian", " columns", len(states), engine.progress) as bar:
        for column, state in enumerate(states):
            image: Vector = {}
            pairs = [state[left] * size + state[right] for left, right, _ in bonds]
            image[column] = total(tuple(sorted(pairs)))
            for (left, right, term), pair in zip(bonds, pairs, strict=True):
                for other, x in term.get(pair, {}).items():
                    if other != pair:
                        moved = list(state)
                        moved[left], moved[right] = divmod(other, size)
                        row = rows[tuple(moved)]
                        image[row] = image[row] + x if row in image else x
            found[column] = {row: x for row, x in image.items() if x}
            bar.reach(column + 1)
    return found


def twisted(h: Matrix, twists: Sequence[Scalar]) -> Matrix:
    """Return the term that closes the ring. This serves for floats too."""
    size = len(twists)
    return {
        j: {i: x if i == j else x * twists[i % size] / twists[j % size] for i, x in column.items()}
        for j, column in h.items()
    }
