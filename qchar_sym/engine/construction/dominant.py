"""The dominant monomials of a simple module, as the dimensions of spaces that are built.

L(m) is a composition factor of the product of the Kirillov-Reshetikhin modules of the q-strings of
m. So its dominant monomials are among those of that product, which are the *targets*. Only the
states below a target are built, and all arithmetic is exact: in the Yangian model in an untwisted
type, and over Q(q) in a twisted one. So folding is not assumed to keep a module simple; the targets
need only that it keeps Kirillov-Reshetikhin modules.

To check a given answer takes fewer spaces. The dominant terms of a character down to some depth fix
all of its terms down to that depth (Frenkel and Mukhin, arXiv:math/9911112). So expand the given
ones, and suppose that they are right above some depth. Then the expansion lists every space above
that depth, and a target there depends only on its ancestors in that list. If each target has the
given dimension, the answer is right by induction on the depth. This check takes the graded model,
which is quicker, and rests on an argument of this project.
"""

from collections.abc import Iterable

from qchar_sym.engine.construction.graded import graded_model
from qchar_sym.engine.construction.models import QuantumModel, YangianModel
from qchar_sym.engine.construction.row_reduction import dimensions
from qchar_sym.engine.construction.spaces import LowerSet, Model, Packing
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.laurent import at_one
from qchar_sym.engine.monomial import Monomial, Terms, Variable, counts_below, lowering
from qchar_sym.engine.passes import Engine
from qchar_sym.engine.passes.bounds import within_counts
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.sl2 import q_strings
from qchar_sym.errors import InternalError

States = dict[Monomial, dict[Variable, int]]

# A space of dimension d takes 22 to 32 times d (d + 3) steps, on average over a module of F4 or G2.
_LEAST_STEPS = 20


def dominant_monomials(ring: Ring, block: Monomial) -> Terms:
    """Return the dominant terms of L(block), with no use of the Kazhdan-Lusztig algorithm."""
    return coefficients_of(ring.engine, exact_model(ring, block), block, targets_of(ring, block))


def coefficients_of(
    engine: Engine, model: Model, top: Monomial, targets: Iterable[Monomial]
) -> Terms:
    """Return the coefficients that are not 0, from the spaces above these monomials alone."""
    packing = Packing()
    states = {m: packing.packed(counts_below(engine.cartan, top, m)) for m in targets}
    built = dimensions(engine, model, packing, LowerSet(packing, states.values()))
    return {m: built[state] for m, state in states.items() if state in built}


def exact_model(ring: Ring, block: Monomial) -> Model:
    if ring.affine.order > 1:
        return QuantumModel(Field(ring.affine), block)
    return YangianModel(ring.cartan, block)


def confirms(ring: Ring, block: Monomial, dominant: Terms) -> bool:
    targets = targets_of(ring, block)
    if any(not 0 < n <= targets.get(monomial, 0) for monomial, n in dominant.items()):
        return False
    packing = Packing()
    try:
        states = {m: counts_below(ring.cartan, block, m) for m in targets}
        expected = _ancestors(ring, block, dominant, states, packing)
    except InternalError:  # the pass finds that they are the dominant terms of no module
        return False
    ring.engine.effort.expect(_LEAST_STEPS * sum(d * (d + 3) for d in expected.values()))
    built = dimensions(ring.engine, graded_model(ring.cartan, block), packing, expected)
    return built == {state: count for state, count in expected.items() if count}


def targets_of(ring: Ring, block: Monomial) -> Terms:
    """Return the dominant terms of the product of the modules of the q-strings."""
    return ring.dominant(q_strings(ring.cartan, block))


def _ancestors(
    ring: Ring, block: Monomial, dominant: Terms, targets: States, packing: Packing
) -> dict[int, int]:
    """The coefficients that `dominant` implies, for the targets and their ancestors by state."""
    limits: dict[Variable, int] = {}
    for state in targets.values():
        limits |= {x: count for x, count in state.items() if count > limits.get(x, 0)}
    variables, coefficients = Packing(), {}

    def code(monomial: Monomial) -> int:
        return sum([e * variables[i, k] for i, k, e in monomial])

    bounds = within_counts(ring.cartan, limits)
    for _, layer in ring.engine.layers(block, dominant, bounds):
        ring.engine.effort.spend(3 * len(layer))
        coefficients.update({code(monomial): at_one(value) for monomial, value in layer})
        ring.engine.reserve(terms=len(coefficients), length=len(variables))
    steps = [(code(lowering(ring.cartan, [(*x, 1)])), packing[x]) for x in limits]
    states = {code(monomial): packing.packed(state) for monomial, state in targets.items()}
    for below in (queue := list(states)):
        ring.engine.effort.spend(len(steps) // 4)
        for factor, digit in steps:
            if (above := below - factor) in coefficients and above not in states:
                states[above] = states[below] - digit
                queue.append(above)
    return {state: coefficients.get(key, 0) for key, state in states.items()}
