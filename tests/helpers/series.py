"""Series as plain data, and the slow route to them: the Yangian's relations, with any currents."""

import hashlib
import json
from collections import Counter

import sympy

from qchar_sym import A, Psi
from qchar_sym.engine.construction import models
from qchar_sym.engine.construction.row_reduction import dimensions
from qchar_sym.engine.construction.spaces import Packing
from tests.helpers.support import DATA, q

SERIES = json.loads((DATA / "series.json").read_text())


def factors_in(text):
    """The (node, exponent of q, power) of a shorthand."""
    words = (word.replace("^", "_").split("_") for word in text.split() if word != "1")
    return [tuple(map(int, [*word, 1][:3])) for word in words]


def written(letter, text):
    return sympy.Mul(*(letter(i, q**k) ** e for i, k, e in factors_in(text)))


def psi(text):
    return written(Psi, text)


def counts_in(series):
    """A normalised series as {((node, exponent of q, power of 1/A), ...): coefficient}."""
    found = {}
    for term in sympy.Add.make_args(series):
        number, factors = term.as_coeff_mul()
        powers = (factor.as_base_exp() for factor in factors)
        own = [
            (int(x.name[2:]), int(x.args[0].as_coeff_exponent(q)[1]), -int(e)) for x, e in powers
        ]
        assert sympy.Mul(number, *(A(i, q**k) ** -v for i, k, v in own)) == term
        found[tuple(sorted(own))] = int(number)
    return found


def depth_of(counts):
    return sum(v for _, _, v in counts)


def by_depth(terms):
    found = Counter()
    for counts, n in terms.items():
        found[depth_of(counts)] += n
    return [found[depth] for depth in range(max(found) + 1)]


def digest(terms):
    def line(counts, n):
        return f"{n} " + (" ".join(f"{i}_{k}" + f"^{v}" * (v != 1) for i, k, v in counts) or "1")

    lines = sorted(line(*term) for term in terms.items())
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16]


def times(left, right, depth, extra=()):
    found = Counter()
    for first, a in left.items():
        for second, b in right.items():
            if depth_of(factors := first + second + extra) <= depth:
                counts = Counter()
                for i, k, v in factors:
                    counts[i, k] += v
                found[tuple(sorted((*x, v) for x, v in counts.items()))] += a * b
    return found


class ShiftedYangian(models.YangianModel):
    """The highest vector has the currents prod (w - k)^g(i, k). The A come from the form alone."""

    def __init__(self, cartan, g):
        super().__init__(cartan, ())
        self.orders, self.top = g, frozenset(g.items())
        form = [
            [r * c for c in row] for r, row in zip(cartan.symmetrizer, cartan.matrix, strict=True)
        ]
        self.column = lambda y: {
            (j, y[1] + e * b): e for j, b in enumerate(form[y[0]]) if b for e in (1, -1)
        }

    def lowered(self, label, y):
        orders = Counter(dict(label))
        orders.update(self.column(y))
        return frozenset(orders.items())

    def unit(self, label, x, length):
        series = [self.one] + [self.number(0)] * (length - 1)
        for (j, s), order in label:
            for _ in range(abs(order) if j == x[0] and s != x[1] else 0):
                series = (models._times_linear if order > 0 else models._over_linear)(
                    series, x[1] - s
                )
        return series


def by_yangian(algebra, orders, depth, first=1):
    """`orders` lists (node, exponent of q, exponent of Psi), with the nodes from `first`."""
    g, packing = Counter(), Packing()
    for i, k, e in orders:
        g[i - first, k] += e
    model = ShiftedYangian(algebra._ring.cartan, {x: e for x, e in g.items() if e})
    built = dimensions(algebra._ring.engine, model, packing, None, depth)
    rows = ((zip(packing, packing.counts(state), strict=True), n) for state, n in built.items())
    return {tuple(sorted((i + first, k, v) for (i, k), v in row if v)): n for row, n in rows}
