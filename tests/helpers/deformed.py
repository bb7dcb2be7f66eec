"""A product of simple modules in the ring of (q,t)-characters, with no use of mutation.

In the product that is twisted by t, each composition factor has a polynomial in t for its
multiplicity, and that of the highest one is 1. Take two modules, of which one is real. The head
has the highest power of t, which is the order of the pole of the R-matrix. The socle has the
lowest, and the two differ by the invariant d. `test_deductions.py` holds this against R-matrices,
and then uses it on modules that are too large for those.
"""

from collections import defaultdict

from qchar_sym.engine.laurent import powers, t_power
from qchar_sym.engine.monomial import a_exponents, highest_position, is_dominant, multiply
from qchar_sym.engine.ring.character import Character


def truncated_terms(ring, top, last):
    ceilings, dominant = (last,) * ring.cartan.rank, ring.kazhdan_lusztig.simple(top)
    return dict(Character(ring, [top]).terms(ceilings, deformed=dominant))


def twisted_product(cartan, left, right, *, dominant_only):
    """Of two pairs of a highest monomial and its terms, by the formula of `kazhdan_lusztig.py`."""
    (top, first), (other, second), r = left, right, cartan.symmetrizer

    def beta(v, m):
        return sum(u * (v.get((i, k - r[i]), 0) - v.get((i, k + r[i]), 0)) for i, k, u in m)

    found = defaultdict(int)
    partners = [
        (m, {(i, k): e for i, k, e in m}, c * t_power(-beta(a_exponents(cartan, other, m), top)))
        for m, c in second.items()
    ]
    for m, c in first.items():
        v, inverses = a_exponents(cartan, top, m), [((i, k), -e) for i, k, e in m if e < 0]
        for partner, u, coefficient in partners:
            if not dominant_only or all(u.get(y, 0) >= e for y, e in inverses):
                found[multiply(m, partner)] += c * coefficient * t_power(beta(v, partner))
    return multiply(top, other), found


def factors_by_power(ring, *modules):
    """For each power of t, the composition factors that have it, with their multiplicities."""
    last = max(map(highest_position, modules))
    total, *others = [(m, truncated_terms(ring, m, last)) for m in modules]
    for count, factor in enumerate(others, 1):
        total = twisted_product(ring.cartan, total, factor, dominant_only=count == len(others))
    dominant = {m: coefficient for m, coefficient in total[1].items() if is_dominant(m)}
    found = defaultdict(dict)
    for m, multiplicity in ring.kazhdan_lusztig.peel(dominant, lambda value: value)[1].items():
        for power, n in powers(multiplicity).items():
            found[power][m] = n
    return dict(found)
