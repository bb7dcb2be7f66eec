"""The polynomial F of a simple module z^g F(y), as a product over the components of its support.

That F is such a product, and that each factor depends only on B and g on its component, is a
deduction from Qin's freezing operators (arXiv:2407.02480).

A *Kronecker component* has two vertices j and k, with B[k]_j = -2, g_j = -g_k = n and f = (n, n).
Its polynomial is Chebyshev's of the second kind, which is the same deduction:

    F_0 = 1,    F_1 = 1 + y_k + y_k y_j,    F_(n+1) = F_1 F_n - y_k y_j F_(n-1).

Any other component is *wild*. The coefficient of y^v in its polynomial is taken to be the dimension
of the space V_v in the graded model of its B and g. In the first seed of a window that is true,
since the model is the module. That it stays true under mutation is A CONJECTURE OF THIS PROJECT.
So the model is built one step past f, and must have the degree f and the top coefficient 1.

>>> engine = QuantumAffineAlgebra("A1")._ring.engine
>>> pair = Component({"k": {"j": -2}, "j": {"k": 2}}, {"k": -1, "j": 1}, {"k": 1, "j": 1})
>>> pair.polynomial(engine), by_graded_model(engine, pair)
(y0*y1 + y0 + 1, y0*y1 + y0 + 1)
"""

from typing import NamedTuple

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from qchar_sym.engine.cluster.mutation import Degrees, components
from qchar_sym.engine.cluster.window import Exponents, Vertex
from qchar_sym.engine.construction.graded import GradedModel
from qchar_sym.engine.construction.row_reduction import dimensions
from qchar_sym.engine.construction.spaces import LowerSet, Packing
from qchar_sym.engine.passes import Engine
from qchar_sym.engine.polynomials import ExactArithmetic
from qchar_sym.engine.smallest.seed import Columns
from qchar_sym.errors import QCharError


class Component(NamedTuple):
    """The columns of a component, with g and f on it. Its y are in the order of `columns`."""

    columns: Columns
    g: Exponents
    f: Exponents

    @property
    def is_wild(self) -> bool:
        if len(self.columns) != 2:
            return True
        k, j = sorted(self.columns, key=lambda vertex: self.g.get(vertex, 0))
        n = self.f[k]
        return (self.columns[k][j], self.g, self.f) != (-2, {k: -n, j: n}, {k: n, j: n})

    def inner_column(self, vertex: Vertex) -> Exponents:
        """Return a column without the vertices outside the component."""
        return {j: b for j, b in self.columns[vertex].items() if j in self.columns}

    def polynomial(self, engine: Engine) -> fmpz_mpoly:
        """Return this component's factor of F. For a wild one, that rests on the conjecture."""
        return by_graded_model(engine, self) if self.is_wild else _chebyshev(engine, self)


def components_of(columns: Columns, module: Degrees) -> list[Component]:
    g, f = module
    return [
        Component(
            {k: columns[k] for k in members},
            {k: g[k] for k in members if k in g},
            {k: f[k] for k in members},
        )
        for members in map(sorted, components({k: columns[k] for k in f}))
    ]


def context_of(columns: Columns) -> fmpz_mpoly_ctx:
    return fmpz_mpoly_ctx.get(("y", len(columns)), "lex")


def by_graded_model(engine: Engine, component: Component) -> fmpz_mpoly:
    """Return the dimensions of the spaces of the model, as a polynomial."""
    packing, vertices = Packing(), list(component.columns)
    one_past = packing.packed({k: component.f[k] + 1 for k in vertices})
    model = GradedModel(component.inner_column, component.g)
    built = dimensions(engine, model, packing, LowerSet(packing, [one_past]))
    engine.reserve(flint=len(built) * (200 + 10 * len(vertices)))
    terms = {packing.counts(state): dimension for state, dimension in built.items()}
    polynomial = context_of(component.columns).from_dict(terms)
    degree = tuple(component.f[k] for k in vertices)
    if tuple(polynomial.degrees()) != degree or terms.get(degree) != 1:
        raise refuted("the module does not end in the one term y^f")
    return polynomial


def refuted(fault: str) -> QCharError:
    """Return the error for a result of the conjecture that fails a check."""
    return QCharError(
        f"method='cluster' gives no answer: with the polynomial of a wild component, {fault}. "
        "That is a bug or a counterexample to this project's conjecture, so please report the "
        "input; method='auto' does not use the conjecture"
    )


def _chebyshev(engine: Engine, component: Component) -> fmpz_mpoly:
    context, arithmetic = context_of(component.columns), ExactArithmetic(engine)
    y = dict(zip(component.columns, context.gens(), strict=True))
    k, j = sorted(y, key=component.g.__getitem__)
    older, old = context.constant(0), context.constant(1)
    for _ in range(component.f[k]):
        higher = arithmetic.product([1 + y[k] + y[k] * y[j], old])
        older, old = old, arithmetic.sum(higher, arithmetic.product([y[k] * y[j], older]), -1)
    return old
