"""The pass in plain Python: all monomials of a ring element from its dominant ones.

For each node i, an element of the ring is a combination of the i-expansions of i-dominant monomials
(Frenkel and Mukhin, arXiv:math/9911112). The *colour* of a monomial at i is what the expansions of
higher monomials give it. So, by increasing depth: a dominant monomial takes its given coefficient.
Any other takes its colour at a node where it is not dominant, and all such nodes must agree. At
each node where it is dominant, it is then expanded as often as its coefficient exceeds its colour.

Coefficients are integers of any size, or Laurent polynomials in t. For speed, a monomial is held
as one interned `_Part` for each node.

The bounds are packed into one integer that each monomial carries, which is its *room*.
Each limit has a counter under a guard bit, so one subtraction tests them all.
"""

from collections import defaultdict
from functools import cache
from typing import Any

from qchar_sym.engine.laurent import Coefficient, bytes_of
from qchar_sym.engine.monomial import (
    ONE,
    AnyTerms,
    Factor,
    Monomial,
    counts_below,
    degree,
    is_dominant,
    lowering,
    multiply,
    projection,
    split_position,
)
from qchar_sym.engine.passes.bounds import Bounds, Layer, Tally
from qchar_sym.engine.sl2 import sl2_terms
from qchar_sym.errors import InternalError
from qchar_sym.resources.collector import collector_paused
from qchar_sym.root_system.cartan import Cartan

# A record maps each node to the colour there, and holds two more things under these keys.
_ROOM, _GIVEN = -1, -2
_Record = dict[int, Any]
_BYTES_PER_RECORD = 600
_BYTES_PER_NEW_FACTOR = 100  # a tuple that nothing shares, with its integers
_CHECK_MEMORY_EVERY = 20_000


class Counters:
    """The bounds on the A^-1 as one integer. Each takes its cost from the `room` of the top."""

    def __init__(self, cartan: Cartan, bounds: Bounds) -> None:
        self._cartan = cartan
        self._bounds = bounds
        limits: dict[Any, int] = dict(bounds.per_variable or enumerate(bounds.per_node or ()))
        width = max(limits.values(), default=0).bit_length() + 1
        self._digit = (1 << width - 1) - 1
        self._unit = {key: 1 << width * place for place, key in enumerate(limits)}
        self._guards = sum(self._unit.values()) << width - 1
        self._unit_for = cache(self._find_unit)
        self.room = self._guards + sum(self._unit[key] * n for key, n in limits.items())

    def counters_for(self, part: Monomial) -> int:
        """Return the bits of the room that an expansion of `part` depends on."""
        r = self._cartan.symmetrizer
        return self._digit * sum({self._unit_for(i, k + r[i]) or 0 for i, k, _ in part})

    def limits_for(self, part: Monomial, room: int) -> tuple[int, ...]:
        """Return how often each factor of `part` may still be lowered."""
        limits = []
        for i, k, exponent in part:
            unit = self._unit_for(i, k + self._cartan.symmetrizer[i])
            limits.append(0 if unit is None else room // unit & self._digit if unit else exponent)
        return tuple(limits)

    def cost(self, counts: list[Factor]) -> int | None:
        """Return what these A(i, k)^-v take from the room, or None if they never fit."""
        total = 0
        for i, k, v in counts:
            unit = self._unit_for(i, k)
            if unit is None or (unit and v > self._digit):
                return None
            total += v * unit
            if not self.fits(total, self.room):
                return None
        return total

    def fits(self, cost: int | None, room: int) -> bool:
        """Return whether no counter of the room would turn negative at this cost."""
        return cost is not None and (room - cost) & self._guards == self._guards

    def _find_unit(self, i: int, k: int) -> int | None:
        """Return the cost of one A(i, k)^-1: 0 if it is free, and None if it is forbidden."""
        bounds = self._bounds
        _, end = split_position(k + self._cartan.symmetrizer[i])
        if bounds.ceiling is not None and end > bounds.ceiling:
            return None
        if bounds.per_variable is not None:
            return self._unit.get((i, k))
        return self._unit.get(i, 0)


class _Part:
    """The factors of a monomial on one node."""

    __slots__ = ("counters", "covered", "expandable", "factors", "negative", "steps", "weight")

    def __init__(self, factors: Monomial) -> None:
        exponents = [e for _, _, e in factors]
        self.factors = factors
        self.weight = sum(exponents)
        self.negative = min(exponents, default=0) < 0
        self.expandable = bool(factors) and not self.negative
        self.covered: bool | None = None  # whether the cofactor makes it dominant, once asked
        # Its expansion, for each state of the counters that it can draw on.
        self.counters = 0
        self.steps: dict[int, list[_Step]] = {}


class _Parts(dict[Monomial, _Part]):
    def __missing__(self, factors: Monomial) -> _Part:
        part = self[factors] = _Part(factors)
        return part


class _Multiplier(dict[_Part, _Part]):
    """The multiplication of parts by a fixed monomial, remembered."""

    def __init__(self, parts: _Parts, factors: Monomial) -> None:
        self.parts = parts
        self.factors = factors

    def __missing__(self, part: _Part) -> _Part:
        product = self[part] = self.parts[multiply(part.factors, self.factors)]
        return product


_Changes = list[tuple[int, _Multiplier]]
_Step = tuple[int, Coefficient, int, _Changes]  # depth, coefficient, cost, changes


class PythonPass:
    """A `bounds.Pass` that raises `MemoryError` when its estimated size passes `memory` bytes."""

    def __init__(
        self,
        cartan: Cartan,
        top: Monomial,
        dominant: AnyTerms,
        bounds: Bounds,
        memory: int,
        deformed: bool,
    ) -> None:
        self._cartan = cartan
        self._deformed = deformed
        self._cofactor, self._last = bounds.cofactor, bounds.depth
        self._counters = Counters(cartan, bounds)
        self._memory = memory
        self._record_size = _BYTES_PER_RECORD + 8 * cartan.rank
        self._coefficient_size = 0  # in bytes, of the largest polynomial in t so far
        self._step_bytes = 0  # of the factors and the polynomials in all remembered steps
        self._part_size = 2 + len(top) // 8  # in records; long strings make long parts
        self._parts = _Parts()
        self._multipliers: dict[Monomial, _Multiplier] = {}
        self._lowerings: dict[tuple[Factor, ...], tuple[int, int | None, _Changes]] = {}
        self._cached_steps = 0
        self._waiting: dict[int, dict[tuple[_Part, ...], _Record]] = defaultdict(dict)
        self._live: list[tuple[tuple[_Part, ...], _Record, Any]] = []
        self._depth = 0
        for monomial, coefficient in dominant.items():
            counts = counts_below(cartan, top, monomial)
            cost = self._counters.cost([(i, k, v) for (i, k), v in counts.items()])
            if cost is not None:
                parts = tuple(self._parts[projection(monomial, i)] for i in range(cartan.rank))
                record = {_ROOM: self._counters.room - cost, _GIVEN: coefficient}
                self._waiting[sum(counts.values())][parts] = record

    @collector_paused()
    def advance(self) -> int | None:
        """Expand this depth, and settle the coefficients of the next from its colours."""
        self._expand()
        self._live = []
        if not self._waiting:
            return None
        self._depth = min(self._waiting)
        for parts, record in self._waiting.pop(self._depth).items():
            colours = [record.get(i, 0) for i, part in enumerate(parts) if part.negative]
            if colours and colours.count(colours[0]) != len(colours):
                raise InternalError("the colours of a monomial disagree")
            self._live.append((parts, record, colours[0] if colours else record.get(_GIVEN, 0)))
        if self._deformed:
            sizes = (bytes_of(coefficient) for _, _, coefficient in self._live)
            self._coefficient_size = max([self._coefficient_size, *sizes])
        return self._depth

    def work(self) -> int:
        return 10 * self.size()

    def size(self) -> int:
        return sum(1 for _, _, coefficient in self._live if coefficient)

    def terms(self) -> Layer:
        """Return the terms at this depth that the cofactor, if there is one, makes dominant."""
        return [
            (tuple([factor for part in parts for factor in part.factors]), coefficient)
            for parts, _, coefficient in self._live
            if coefficient and (self._cofactor is None or all(map(self._is_covered, parts)))
        ]

    def add_to(self, tally: Tally) -> None:
        weights = tally.dominant_weights
        for parts, _, coefficient in self._live:
            if coefficient:
                tally.monomials += 1
                tally.total += coefficient
                weight = tuple([part.weight for part in parts])
                if min(weight) >= 0:
                    weights[weight] = weights.get(weight, 0) + coefficient

    def _is_covered(self, part: _Part) -> bool:
        if part.covered is None:
            part.covered = is_dominant(multiply(part.factors, self._cofactor or ONE))
        return part.covered

    def _expand(self) -> None:
        """Add to the lower monomials the i-expansions that the colours here still lack."""
        waiting, here = self._waiting, self._depth
        until_check = 0
        for parts, record, coefficient in self._live:
            if until_check <= 0:
                self._check_memory()
                until_check = _CHECK_MEMORY_EVERY
            room = record[_ROOM]
            for i, part in enumerate(parts):
                if not part.expandable:
                    continue
                steps = part.steps.get(room & part.counters)
                if steps is None:
                    steps = self._learn_steps(part, room)
                if not steps or not (missing := coefficient - record.get(i, 0)):
                    continue
                until_check -= len(steps)
                for descent, multiplicity, cost, changes in steps:
                    child = list(parts)
                    for j, multiplier in changes:
                        child[j] = multiplier[child[j]]
                    key = tuple(child)
                    layer = waiting[here + descent]
                    found = layer.get(key)
                    if found is None:
                        layer[key] = {_ROOM: room - cost, i: multiplicity * missing}
                    else:
                        found[i] = found.get(i, 0) + multiplicity * missing

    def _learn_steps(self, part: _Part, room: int) -> list[_Step]:
        """The terms of the sl2 character of a part that fit in the room, but for the first."""
        counters = self._counters
        part.counters = counters.counters_for(part.factors)
        steps = part.steps[room & part.counters] = []
        limits = counters.limits_for(part.factors, room)
        if any(limits):
            # Later depths have less room, so these steps serve them too.
            depth = None if self._last is None else self._last - self._depth
            terms = sl2_terms(
                self._cartan,
                part.factors,
                limits,
                deformed=self._deformed,
                memory=self._left(),
                depth=depth,
            )
            for counts, value in terms:
                if counts:
                    descent, cost, changes = self._lowering(counts)
                    if counters.fits(cost, room):
                        steps.append((descent, value, cost or 0, changes))
                        self._step_bytes += bytes_of(value) if self._deformed else 0
        self._cached_steps += 1 + len(steps)
        return steps

    def _lowering(self, counts: list[Factor]) -> tuple[int, int | None, _Changes]:
        """Some A^-1 on one node: their number, their cost, and how they act on each part."""
        key = tuple(counts)
        if key not in self._lowerings:
            ratio, node = lowering(self._cartan, counts), counts[0][0]
            changes = []
            for j in (node, *self._cartan.neighbours[node]):
                factors = projection(ratio, j)
                if factors not in self._multipliers:
                    self._multipliers[factors] = _Multiplier(self._parts, factors)
                changes.append((j, self._multipliers[factors]))
            self._step_bytes += _BYTES_PER_NEW_FACTOR * (len(key) + len(ratio))
            if len(key) > 50 or len(self._lowerings) % 1_000 == 0:  # one expansion can be huge
                self._check_memory()
            self._lowerings[key] = degree(key), self._counters.cost(counts), changes
        return self._lowerings[key]

    def _left(self) -> int:
        """Return the bytes of the budget that the records and the tables leave, by an estimate."""
        records = len(self._live) + sum(map(len, self._waiting.values()))
        tables = self._part_size * (len(self._parts) + len(self._lowerings) // 2)
        tables += self._cached_steps // 4
        size = (records + tables) * self._record_size + records * self._coefficient_size
        return self._memory - size - self._step_bytes

    def _check_memory(self) -> None:
        if self._left() < 0:
            raise MemoryError
