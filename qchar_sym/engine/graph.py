"""Monomials joined by the A^-1 that act within i-expansions."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from qchar_sym.engine.frenkel_mukhin import Run, unsaturated_nodes
from qchar_sym.engine.monomial import (
    Monomial,
    Terms,
    a_exponents,
    depth,
    highest_first,
    lowering,
    multiply,
)
from qchar_sym.engine.ring.membership import sl2_components
from qchar_sym.engine.sl2 import sl2_expansion
from qchar_sym.root_system.cartan import Cartan


class Arrow(NamedTuple):
    """target = source * A(node, position)^-1."""

    source: Monomial
    target: Monomial
    node: int
    position: int


@dataclass
class Graph:
    """The last four fields belong to a run of the Frenkel-Mukhin algorithm."""

    top: Monomial
    terms: Terms  # highest first; a missing ancestor has the coefficient 0
    arrows: list[Arrow]
    pending: dict[Monomial, list[int]] = field(default_factory=dict)  # the i with s_i < s
    failing: list[Monomial] = field(default_factory=list)
    missing: list[Monomial] = field(default_factory=list)
    blocked: list[Arrow] = field(default_factory=list)  # that no expansion takes


def of_character(cartan: Cartan, top: Monomial, terms: Terms) -> Graph:
    arrows = {
        arrow
        for node in range(cartan.rank)
        for expansion in sl2_components(cartan, terms, node)
        if isinstance(expansion, dict)
        for arrow in _arrows(cartan, terms.keys() & expansion, node)
    }
    return Graph(top, highest_first(cartan, terms), sorted(arrows))


def of_run(cartan: Cartan, run: Run, last: int | None) -> Graph:
    """The flow of a run. For a failure, only the monomials between the top and the failure."""
    terms = run.terms
    failing = list(dict.fromkeys(failure.monomial for failure in run.failures))
    expansions = [(step.mu, step.node) for step in run.expansions]
    if failing:
        terms = {
            monomial: coefficient
            for monomial, coefficient in terms.items()
            if any(a_exponents(cartan, monomial, low) is not None for low in failing)
        }
    missing = []
    for failure in run.failures:
        for ancestor in failure.ancestors:
            if ancestor not in terms:
                terms[ancestor] = 0
                missing.append(ancestor)
                expansions.append((sl2_expansion(cartan, ancestor, failure.node), failure.node))
    if last is not None:
        terms = {m: c for m, c in terms.items() if depth(cartan, run.top, m) <= last}
        missing = [monomial for monomial in missing if monomial in terms]
    arrows = {a for mu, node in expansions for a in _arrows(cartan, terms.keys() & mu, node)}
    pending = {monomial: set[int]() for monomial in terms}
    for step in run.expansions:
        if step.monomial in terms:
            pending[step.monomial].add(step.node)
    for monomial in terms.keys() & run.chi:
        pending[monomial].update(unsaturated_nodes(run.chi[monomial]))
    possible = {a for i in range(cartan.rank) for a in _arrows(cartan, terms, i)} if failing else ()
    return Graph(
        run.top,
        highest_first(cartan, terms),
        sorted(arrows),
        {monomial: sorted(nodes) for monomial, nodes in pending.items()},
        failing,
        missing,
        sorted(set(possible) - arrows),
    )


def _arrows(cartan: Cartan, monomials: Collection[Monomial], node: int) -> Iterator[Arrow]:
    r = cartan.symmetrizer[node]
    # A(node, k)^-1 changes the exponent at k - r, so one of its ends has a factor there.
    positions = {k + r for monomial in monomials for i, k, _ in monomial if i == node}
    for position in positions:
        step = lowering(cartan, [(node, position, 1)])
        for source in monomials:
            if (target := multiply(source, step)) in monomials:
                yield Arrow(source, target, node, position)
