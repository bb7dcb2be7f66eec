"""A run of the Frenkel-Mukhin algorithm, as users hold it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy

from qchar_sym.diagrams import Diagram
from qchar_sym.engine import frenkel_mukhin, graph
from qchar_sym.engine.frenkel_mukhin import MAX_TRACE_BACKS, ColoredPolynomial
from qchar_sym.engine.monomial import Monomial, highest_first, weight
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.errors import QCharError
from qchar_sym.graphs import MonomialGraph
from qchar_sym.limits import as_integer
from qchar_sym.mixins.by_value import ByValue
from qchar_sym.mixins.renaming import released_as
from qchar_sym.printing.expressions import tex_expression
from qchar_sym.printing.layout import tex_rows
from qchar_sym.printing.shorthand import Spelling, shorthand, shorthand_term
from qchar_sym.printing.styles import Style, Written
from qchar_sym.reading.arguments import read_monomial
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.cartan import Cartan, Weight
from qchar_sym.symbolic.frame import Frame

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ECHOED_STEPS = 12


class Failure(NamedTuple):
    """A monomial at which the Frenkel-Mukhin algorithm cannot go on.

    Attributes
    ----------
    monomial : sympy.Expr
        The monomial. It would have to be expanded at a node where it has an inverse.
    node : int
        That node.
    weight : tuple of int
        The weight of the monomial.
    ancestors : list of sympy.Expr
        The monomials whose expansions at that node could account for it.

    Examples
    --------
    >>> QuantumAffineAlgebra("A2").frenkel_mukhin("1_0^2 2_3").failures
    [Failure(monomial=Y_2(q)/Y_1(q**2), node=1, weight=(-1, 1), ancestors=[Y_1(1)])]
    """

    monomial: sympy.Expr
    node: int
    weight: Weight
    ancestors: list[sympy.Expr]


class Trace(NamedTuple):
    """The record of a run, with what is needed to name its monomials."""

    cartan: Cartan
    frame: Frame
    record: frenkel_mukhin.Run

    def ordered(self, monomials: dict[Monomial, Any]) -> list[Monomial]:
        return list(highest_first(self.cartan, monomials))

    def fault(self, simple: Character) -> str | None:
        """Return what is wrong, unless the run gave the simple character."""
        if self.record.failures:
            return self.outcome()
        found, right = self.record.terms, dict(simple.terms())
        for m in self.ordered({**found, **right}):
            if found.get(m) != right.get(m):
                return (
                    f"completes, but not with the simple character: {shorthand(self.frame, m)} "
                    f"gets the coefficient {found.get(m, 0)} instead of {right.get(m, 0)}"
                )
        return None

    def outcome(self, write: Spelling = shorthand) -> str:
        record = self.record
        added = f", after trace-back added {len(record.additions)}" if record.additions else ""
        if len(record.additions) == MAX_TRACE_BACKS:
            added += ", which is its bound"
        if not record.failures:
            return (
                f"completes with {len(record.chi):,} monomials, whose coefficients add up to "
                f"{sum(record.terms.values()):,}{added}"
            )
        monomial, node, ancestors = record.failures[0]
        candidates = " or ".join(write(self.frame, m) for m in ancestors) or "none"
        return (
            f"fails at {write(self.frame, monomial)}, of weight "
            f"{weight(self.cartan, monomial)}, which is not admissible at node {node + 1} "
            f"(possible ancestors: {candidates}){added}"
        )

    def step(self, number: int, write: Spelling) -> str:
        monomial, node, mu, changed = self.record.expansions[number]
        terms = {shorthand_term(self.frame, m, mu[m], write): changed[m] for m in self.ordered(mu)}
        width = max(map(len, terms))
        lines = [
            f"{node + 1}-expansion of {write(self.frame, monomial)}, "
            f"of weight {weight(self.cartan, monomial)}"
        ]
        for place, (term, (coefficient, coloring)) in enumerate(terms.items()):
            lead = "   +" if place else "mu ="
            lines.append(f"    {lead} {term:{width}}   s = {coefficient}, colouring {coloring}")
        return "\n".join(lines)


def start_run(
    ring: Ring, frame: Frame, highest: Monomial, trace_back: bool, max_terms: int | None
) -> Run:
    ring.affine.refuse_twist("the Frenkel-Mukhin algorithm")
    Character(ring, [highest]).check_size(max_terms)
    record = frenkel_mukhin.frenkel_mukhin(
        ring.cartan, highest, trace_back=trace_back, max_terms=max_terms
    )
    return Run(ring.cartan, frame, record)


class Step(ByValue, Written):
    r"""One step of the algorithm: it adds the :math:`\mathfrak{sl}_2` character of a monomial.

    Examples
    --------
    >>> step = QuantumAffineAlgebra("A2").frenkel_mukhin("1_0").steps[0]
    >>> step.node, step.monomial, step.mu
    (1, Y_1(1), Y_1(1) + Y_2(q)/Y_1(q**2))
    >>> step.colorings
    {Y_1(1): (1, 0), Y_2(q)/Y_1(q**2): (1, 0)}
    """

    def __init__(self, run: Run, number: int) -> None:
        self._run = run
        self._number = number
        self._expansion = run._trace.record.expansions[number]

    @property
    def _identity(self) -> tuple[object, ...]:
        return self._run, self._number

    @property
    def node(self) -> int:
        """The node at which the monomial is expanded."""
        return self._expansion.node + 1

    @property
    def monomial(self) -> sympy.Expr:
        """The monomial that is expanded."""
        return self._run._trace.frame.monomial(self._expansion.monomial)

    @property
    def mu(self) -> sympy.Expr:
        r"""The :math:`\mathfrak{sl}_2` character that the step adds, the :math:`\mu` of [NN]_."""
        return self._run._trace.frame.expression(self._expansion.mu.items())

    @property
    def colorings(self) -> dict[sympy.Expr, tuple[int, ...]]:
        """The colouring of every monomial after this step, as `Run.coloring` defines it.

        It is a dictionary with one tuple for each monomial, highest first.
        """
        run = self._run._trace
        chi: ColoredPolynomial = {}
        for number, expansion in enumerate(run.record.expansions[: self._number + 1]):
            chi.update((a.monomial, a.colored) for a in run.record.additions if a.before == number)
            chi.update(expansion.changed)
        return dict(run.frame.items((m, chi[m].coloring) for m in run.ordered(chi)))

    def _text(self, style: Style) -> str:
        return self._run._trace.step(self._number, style.monomial)

    def _tex(self) -> str:
        run, (_, _, mu, changed) = self._run._trace, self._expansion
        rows = [rf"& \text{{{self.node}-expansion of }} {tex_expression(self.monomial)}"]
        for place, m in enumerate(run.ordered(mu)):
            term, (s, coloring) = tex_expression(mu[m] * run.frame.monomial(m)), changed[m]
            lead = "+" if place else r"\mu ="
            rows.append(rf"{lead} & {term} & s = {s}, \text{{ colouring }} {coloring}")
        return tex_rows(rows, "rll")


class Run(ByValue, Written):
    """The record of a run of the Frenkel-Mukhin algorithm.

    ``print(run)`` shows every step, and an echo shows the first ones.

    Examples
    --------
    >>> print(QuantumAffineAlgebra("A1").frenkel_mukhin("1_0"))
    Frenkel-Mukhin algorithm for 1_0 in A1
    1-expansion of 1_0, of weight (1,)
        mu = 1_0      s = 1, colouring (1,)
           + 1_2^-1   s = 1, colouring (1,)
    The algorithm completes with 2 monomials, whose coefficients add up to 2.
    """

    def __init__(self, cartan: Cartan, frame: Frame, record: frenkel_mukhin.Run) -> None:
        self._cartan = cartan
        self._frame = frame
        self._record = record

    @property
    def _identity(self) -> tuple[object, ...]:
        """The algorithm is deterministic, and trace-back shows in what it has added."""
        return self._cartan, self._frame.monomial(self._record.top), len(self._record.additions)

    @property
    def _trace(self) -> Trace:
        return Trace(self._cartan, self._frame, self._record)

    @property
    def completed(self) -> bool:
        """Whether the algorithm stopped without failing. That is no proof that it is right."""
        return not self._record.failures

    @cached_property
    def failures(self) -> list[Failure]:
        """The monomials at which the algorithm failed. They all have the same weight.

        It is a list with one `Failure` for each, and is empty if the run completed.
        """
        name = self._frame.monomial
        return [
            Failure(name(m), i + 1, weight(self._cartan, m), list(map(name, ancestors)))
            for m, i, ancestors in self._record.failures
        ]

    @cached_property
    def steps(self) -> list[Step]:
        """The expansions that added something, in order, each as a `Step`."""
        return [Step(self, number) for number in range(len(self._record.expansions))]

    @cached_property
    def polynomial(self) -> sympy.Expr:
        """The polynomial as it stood at the end. After a failure it is not a q-character."""
        return self._frame.expression(self._record.terms.items())

    @property
    def added(self) -> list[sympy.Expr]:
        """The missing ancestors that trace-back added, in order and with repeats.

        Examples
        --------
        >>> QuantumAffineAlgebra("C3").frenkel_mukhin("1_4 2_1 3_-2", trace_back=True).added
        [Y_2(1/q)*Y_2(q)]
        """
        return [self._frame.monomial(addition.monomial) for addition in self._record.additions]

    def coloring(self, m: Any) -> tuple[int, ...]:
        """Return the last colouring of a monomial.

        Its *colour* at a node is the part of its coefficient that the expansions at that node
        account for.

        Parameters
        ----------
        m : sympy.Expr or str
            A monomial of the run.

        Returns
        -------
        tuple of int
            The colour at each node.

        Raises
        ------
        QCharError
            If the run never met the monomial.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").frenkel_mukhin("1_0^2 2_3").coloring("1_2^-1 2_1")
        (0, 1)
        """
        frame = self._frame.copy()
        monomial = read_monomial(AffineType(self._cartan), frame, m)
        if monomial not in self._record.chi:
            raise QCharError(
                f"{shorthand(frame, monomial)} does not occur in this run's polynomial"
            )
        return self._record.chi[monomial].coloring

    @released_as(max_depth="depth")
    def graph(self, *, depth: int | None = None, diagram: Diagram | None = None) -> MonomialGraph:
        """Return the flow of the run as a graph.

        After a failure, it keeps only the monomials that lie above the failing ones.

        Parameters
        ----------
        depth : int, optional
            Keep only the monomials that are at most this many arrows below the highest one.
        diagram : Diagram, optional
            A diagram with the same highest monomial, whose tableaux then label the monomials.

        Returns
        -------
        MonomialGraph

        Raises
        ------
        QCharError
            If `diagram` has another highest monomial.

        Examples
        --------
        >>> QuantumAffineAlgebra("C3").frenkel_mukhin("1_4 2_1 3_-2").graph().missing
        [Y_2(1/q)*Y_2(q)]
        """
        last = None if depth is None else as_integer(depth, "depth", 0)
        flow = graph.of_run(self._cartan, self._record, last)
        return MonomialGraph(self._cartan, self._frame, flow, diagram)

    @released_as(max_depth="depth")
    def plot(
        self,
        ax: Axes | None = None,
        *,
        depth: int | None = None,
        diagram: Diagram | None = None,
        labels: str = "latex",
    ) -> Axes:
        """Draw the flow of the run. An arrow that the algorithm does not take is dotted.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure gets the size that the labels need.
        depth : int, optional
            Keep only the monomials that are at most this many arrows below the highest one.
        diagram : Diagram, optional
            A diagram with the same highest monomial, whose tableaux then label the monomials.
        labels : {"latex", "shorthand"}
            Whether a variable is written :math:`Y_{1,q^4}`, or :math:`1_4` to save room.

        Returns
        -------
        matplotlib.axes.Axes

        Raises
        ------
        TooLargeError
            If there are more than 100 monomials. The message gives a depth that can be read.

        Examples
        --------
        >>> ax = QuantumAffineAlgebra("C3").frenkel_mukhin("1_4 2_1 3_-2").plot()
        """
        return self.graph(depth=depth, diagram=diagram).plot(ax, labels=labels)

    def __str__(self) -> str:
        return "\n".join(self._lines(len(self.steps)))

    def _text(self, style: Style) -> str:
        return "\n".join(self._lines(_ECHOED_STEPS, style.monomial))

    def _tex(self) -> str:
        top = tex_expression(self._frame.monomial(self._record.top))
        end = rf"\text{{completes in {len(self.steps):,} steps}}"
        if not self.completed:
            monomial, node, _, _ = self.failures[0]
            end = rf"\text{{fails at }} {tex_expression(monomial)} \text{{, node {node}}}"
        return tex_rows([rf"\text{{The Frenkel-Mukhin algorithm for }} {top}", end])

    def _lines(self, shown: int, write: Spelling = shorthand) -> Iterator[str]:
        record, frame = self._record, self._frame
        yield f"Frenkel-Mukhin algorithm for {write(frame, record.top)} in {self._cartan.name}"
        for number in range(min(shown, len(self.steps))):
            for addition in record.additions:
                if addition.before == number:
                    yield f"trace-back adds {write(frame, addition.monomial)}"
            yield self._trace.step(number, write)
        if shown < len(self.steps):
            yield f"... ({len(self.steps):,} steps; print(run) gives them all)"
        yield f"The algorithm {self._trace.outcome(write)}."
