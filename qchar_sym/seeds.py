"""Seeds of the cluster algebra, as users hold them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from copy import copy
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy

from qchar_sym.engine.cluster.mutation import Variables, mutate_matrix
from qchar_sym.engine.cluster.window import Exponents, Vertex, Window
from qchar_sym.engine.monomial import split_position
from qchar_sym.engine.ring import Ring
from qchar_sym.errors import QCharError, excerpt, require
from qchar_sym.limits import MAX_Q_EXPONENT, as_integer, check_limit, is_iterable
from qchar_sym.mixins.by_value import ByValue
from qchar_sym.mixins.listing import SHOWN_TERMS, tex_rest
from qchar_sym.mixins.typeset import marked, tex_source
from qchar_sym.modules import Module, SimpleModule
from qchar_sym.plotting.quivers import draw_quiver
from qchar_sym.printing.expressions import plain_vertex, tex_vertex
from qchar_sym.printing.layout import tex_rows
from qchar_sym.printing.shorthand import tex_shorthand
from qchar_sym.printing.styles import REPR, Style, Written
from qchar_sym.results import ShownVertex
from qchar_sym.root_system.cartan import Cartan
from qchar_sym.symbolic.frame import Frame

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_VERTICES = 2_000


class _Relation(NamedTuple):
    old: SimpleModule
    new: SimpleModule
    higher: Module
    lower: Module


class ExchangeRelation(Written, _Relation):
    """The relation ``old * new == higher + lower`` in the Grothendieck ring.

    Attributes
    ----------
    old : SimpleModule
        The module at a vertex before the mutation.
    new : SimpleModule
        The module there after it.
    higher : Module
        A simple tensor product of modules at neighbouring vertices. It has the highest monomial
        of ``old * new``.
    lower : Module
        The simple tensor product of the modules at the other neighbours.

    Examples
    --------
    >>> old, new, higher, lower = QuantumAffineAlgebra("A2").seed(0, 2).exchange_relation((1, 2))
    >>> old * new == higher + lower
    True
    """

    __slots__ = ()

    def _tex(self) -> str:
        return "[{}] [{}] = [{}] + [{}]".format(*map(tex_source, self))

    def _text(self, style: Style) -> str:
        return "{} * {} = {} + {}".format(*(style.result(V).rpartition(" of ")[0] for V in self))


class _AtVertices(dict[Any, SimpleModule]):
    """A key (i, k) can also be given as it is shown, as (i, q**k)."""

    def __missing__(self, vertex: Any) -> SimpleModule:
        # Python's 1 is an exponent, and SymPy's is the parameter.
        if isinstance(vertex, tuple) and len(vertex) == 2 and isinstance(vertex[1], sympy.Expr):
            for key, module in self.items():
                if key.with_parameter() == vertex:
                    return module
        raise KeyError(vertex)

    def copy(self) -> _AtVertices:
        return _AtVertices(self)


class Seed(ByValue, Written):
    """A seed of Hernandez and Leclerc's cluster algebra: a quiver with a module at each vertex.

    A vertex is a pair ``(i, k)``. In the first seed it holds the Kirillov-Reshetikhin module that
    starts at :math:`Y_{i,q^k}` and runs as far to the right as the window allows. The modules of
    any seed are real and prime, and all their tensor products are simple. Pictures, LaTeX and the
    extension for IPython show the vertex as :math:`(i, q^k)`, and ``(i, q**k)`` names it too.

    The seed of a certificate has one window for each block of its module. If its spectral
    parameters are not all powers of q, or its type is twisted, then each of its vertices is a pair
    ``(i, a)``, with the spectral parameter itself.

    Two seeds are equal if they have the same quiver, and the same module at each vertex. To ignore
    which vertex holds which module, compare ``frozenset(seed.modules.values())``.

    Attributes
    ----------
    modules : dict
        The simple module at each vertex.
    frozen : list of tuple
        The vertices at which there is no mutation.

    Examples
    --------
    >>> QuantumAffineAlgebra("A2").seed(0, 3)
    Seed of A2 on the window from 0 to 3
      (1, 0): L(1_0 1_2), frozen
      (2, 1): L(2_1 2_3), frozen
      (1, 2): L(1_2)
      (2, 3): L(2_3)
    """

    def __init__(
        self, ring: Ring, frame: Frame, variables: Variables, columns: dict[Vertex, Exponents]
    ) -> None:
        self._ring = ring
        self._frame = frame
        self._variables = variables
        self._columns = columns
        names = self._names()
        self.modules = _AtVertices(
            (name, SimpleModule(ring, frame, [variables[v]])) for v, name in names.items()
        )
        self.frozen = [name for vertex, name in names.items() if vertex not in columns]

    def mutate(self, vertex: Any = None, *others: Any) -> Seed:
        """Return the seed in which one module is replaced through its exchange relation.

        Parameters
        ----------
        vertex, others : tuple
            A vertex ``(i, k)`` that is not frozen. It may also be ``(i, q**k)``, as a certificate
            gives it. Several vertices are mutated from left to right, and none changes nothing.

        Returns
        -------
        Seed
            A new seed. This one stays as it is.

        Raises
        ------
        QCharError
            If the vertex is frozen, or not in the seed.

        Examples
        --------
        >>> seed = QuantumAffineAlgebra("A2").seed(0, 3)
        >>> seed.mutate((1, 2)).modules[1, 2]
        L(Y_1(1)*Y_2(q**3)) of A2
        >>> seed.mutate((1, 2), (2, 3), (2, 3), (1, 2)) == seed
        True
        """
        variables, columns = copy(self._variables), self._columns.copy()
        for key in map(self._mutable, () if vertex is None and not others else (vertex, *others)):
            variables.mutate(key, columns[key])
            mutate_matrix(columns, key)
        return Seed(self._ring, self._frame, variables, columns)

    def exchange_relation(self, vertex: Any) -> ExchangeRelation:
        """Return the relation between the module at a vertex and the one that would replace it.

        Parameters
        ----------
        vertex : tuple
            A vertex that is not frozen, as in `mutate`.

        Returns
        -------
        ExchangeRelation

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").seed(0, 2).exchange_relation((1, 2))
        L(Y_1(q**2)) * L(Y_1(1)) = L(Y_1(1)*Y_1(q**2)) + L(1)
        """
        key = self._mutable(vertex)
        sides = (
            Module(self._ring, self._frame, [self._variables[v] for v in Counter(side).elements()])
            for side in self._variables.exchange(self._columns[key])
        )
        old, new = (seed.modules[self._names()[key]] for seed in (self, self.mutate(vertex)))
        return ExchangeRelation(old, new, *sides)

    def exchange_matrix(self) -> sympy.ImmutableSparseMatrix:
        """Return the exchange matrix, which holds the same data as the quiver.

        It has a row for each vertex, in the order of ``modules``, and a column for each of them
        that is not frozen, in the same order. The entry in the row :math:`j` and the column
        :math:`k` is the number of arrows from :math:`k` to :math:`j`, minus the number of arrows
        back. So the positive entries of a column give one side of its exchange relation, and the
        negative entries give the other.

        Returns
        -------
        sympy.ImmutableSparseMatrix

        Examples
        --------
        >>> seed = QuantumAffineAlgebra("A1").seed(0, 4)
        >>> list(seed.modules), seed.frozen
        ([(1, 0), (1, 2), (1, 4)], [(1, 0)])
        >>> seed.exchange_matrix().tolist()
        [[-1, 0], [0, -1], [1, 0]]
        """
        row = {vertex: place for place, vertex in enumerate(self._names())}
        columns = [self._columns[vertex] for vertex in row if vertex in self._columns]
        entries = {(row[j], k): b for k, column in enumerate(columns) for j, b in column.items()}
        return marked(sympy.ImmutableSparseMatrix(len(row), len(columns), entries))

    def to_networkx(self) -> Any:
        """Return the quiver. Arrows between two frozen vertices are left out.

        Returns
        -------
        networkx.DiGraph
            Each vertex has the attributes ``module`` and ``frozen``, and each arrow has its
            multiplicity as its ``weight``. For GraphML, turn the modules into text, as the manual's
            recipes show.

        Raises
        ------
        QCharError
            Without the extra ``plot``.

        Examples
        --------
        >>> sorted(QuantumAffineAlgebra("A1").seed(0, 4).to_networkx().edges(data="weight"))
        [((1, 0), (1, 2), 1), ((1, 2), (1, 4), 1)]
        """
        graph = require("networkx").DiGraph()
        for vertex, module in self.modules.items():
            graph.add_node(vertex, module=module, frozen=vertex in self.frozen)
        names = self._names()
        graph.add_weighted_edges_from(
            (names[source], names[target], n) for (source, target), n in self._arrows().items()
        )
        return graph

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the quiver, with the highest monomial at each vertex and the frozen ones shaded.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure gets the size that the labels need.

        Returns
        -------
        matplotlib.axes.Axes

        Raises
        ------
        TooLargeError
            If there are more than 100 vertices.

        Examples
        --------
        >>> ax = QuantumAffineAlgebra("A3").seed(0, 5).plot()
        """
        check_limit(len(self.modules), 100, "the number of vertices in a picture")
        if not self.modules:
            raise QCharError("this seed has no vertices, so there is nothing to draw")
        places: dict[Vertex, tuple[int, int]] = {}
        start = 0
        for window in self._variables.windows:  # side by side
            places |= {(i, k): (i + 1, start + k - window.first) for i, k in window.vertices()}
            start += window.last - window.first + 3
        labels = {
            places[vertex]: (
                tex_shorthand(self._frame, self._variables[vertex]),
                self._shown(vertex),
            )
            for vertex in places
        }
        frozen = [place for vertex, place in places.items() if vertex not in self._columns]
        arrows = {(places[j], places[k]): n for (j, k), n in self._arrows().items()}
        return draw_quiver(labels, frozen, arrows, ax)

    def _tex(self, limit: int | None = None) -> str:
        rows = [
            f"{tex_vertex(*self._frame.variable(*vertex))} & {tex_source(self.modules[name])}"
            + ("" if vertex in self._columns else r" & \text{frozen}")
            for vertex, name in islice(self._names().items(), limit)
        ]
        if len(rows) < len(self.modules):
            rows.append(f"& {tex_rest(len(self.modules), 'vertices')}")
        return tex_rows(rows, "lll") if rows else r"\emptyset"

    def _notebook_tex(self) -> str:
        return self._tex(SHOWN_TERMS)

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        name = {vertex: self._frame.variable(*vertex) for vertex in self._names()}
        modules = {(name[v], self._frame.monomial(self._variables[v])) for v in name}
        columns = self._columns.items()
        matrix = {(name[j], name[k], b) for k, column in columns for j, b in column.items() if b}
        return self._ring.affine, frozenset(modules), frozenset(matrix)

    def _shown(self, vertex: Vertex) -> str:
        return plain_vertex(*self._frame.variable(*vertex))

    def _text(self, style: Style) -> str:
        windows = self._variables.windows
        if len(windows) == 1 and self._has_exponents():
            where = f"the window from {windows[0].first} to {windows[0].last}"
        else:
            where = "one window" if len(windows) == 1 else f"{len(windows)} windows"
        lines = [f"Seed of {self._ring.affine.name} on {where}"]
        for vertex, name in self._names().items():
            shown = name if style is REPR else self._shown(vertex)
            line = f"  {shown}: L({style.monomial(self._frame, self._variables[vertex])})"
            lines.append(line if vertex in self._columns else f"{line}, frozen")
        return "\n".join(lines)

    def _has_exponents(self) -> bool:
        """Return whether an exponent of q is enough to name each vertex."""
        classes = {split_position(window.first)[0] for window in self._variables.windows}
        return self._ring.affine.order == 1 and classes <= {0}

    def _names(self) -> dict[Vertex, tuple[int, Any]]:
        """Return the user's name for each vertex."""
        vertices = [vertex for window in self._variables.windows for vertex in window.vertices()]
        if self._has_exponents():
            return {(i, k): ShownVertex((i + 1, k)) for i, k in vertices}
        return {vertex: ShownVertex(self._frame.variable(*vertex)) for vertex in vertices}

    def _arrows(self) -> dict[tuple[Vertex, Vertex], int]:
        """The entry b > 0 at j in the column of k stands for b arrows from k to j."""
        return {
            (k, j) if b > 0 else (j, k): abs(b)
            for k, column in self._columns.items()
            for j, b in column.items()
        }

    def _mutable(self, given: Any) -> Vertex:
        pair = tuple(given) if is_iterable(given) else ()
        if len(pair) != 2 or any(map(is_iterable, pair)):
            raise QCharError(
                f"{excerpt(given)} is not a vertex, which is a pair such as (1, 2); for a list of "
                "mutations, write mutate(*vertices)"
            )
        # SymPy's 1 is the parameter q**0, and Python's 1 is the exponent.
        is_parameter = pair[1] is sympy.S.One or not hasattr(pair[1], "__index__")
        for vertex, name in self._names().items():
            if pair == (self._frame.variable(*vertex) if is_parameter else name):
                if vertex not in self._columns:
                    raise QCharError(f"the vertex {name} is frozen, so there is no mutation at it")
                return vertex
        raise QCharError(
            f"{excerpt(given)} is not a vertex of this seed; see seed.modules. The argument node "
            "of U.seed chooses the sublattice, and a certificate starts from its own seed"
        )


def window_from(cartan: Cartan, first: Any, last: Any, node: Any) -> Window:
    """Return the window that the arguments of `QuantumAffineAlgebra.seed` describe."""
    start = check_limit(as_integer(first, "first"), MAX_Q_EXPONENT, "an exponent of q")
    end = as_integer(last, "last", start)
    return Window(cartan, start, end, (start + cartan.parity[cartan.index(node)]) % 2)


def first_seed(ring: Ring, frame: Frame, windows: Sequence[Window]) -> Seed:
    """Return the seed of Kirillov-Reshetikhin modules on windows that share no vertex."""
    size = sum((window.last - window.first + 1) * ring.cartan.rank // 2 for window in windows)
    check_limit(size, MAX_VERTICES, "the number of vertices of a seed")
    vertices = [(window, vertex) for window in windows for vertex in window.vertices()]
    ring.engine.reserve(terms=sum(window.length(vertex) for window, vertex in vertices) // 2)
    columns = {v: window.column(v) for window, v in vertices if window.is_mutable(v)}
    return Seed(ring, frame, Variables(ring.cartan, windows), columns)
