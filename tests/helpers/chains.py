"""Spin chains by their definitions, with dense arrays, and a solver for the Bethe equations."""

import itertools
import math

import numpy
import sympy

from qchar_sym import QuantumAffineAlgebra, shift
from tests.helpers.support import q

Q, U_VALUE = 1.23, 0.7 + 0.4j
SHIFTS = [sympy.Rational(n, 7) for n in (7, 3, 10, 12)]


def twist_of(U):
    return tuple(0.9 + 0.2 * i + (0.4 - 0.15 * i) * 1j for i in range(U.rank))


def shifted_sites(name, text):
    """The algebra, and the simple modules that stars separate, each with a shift of its own."""
    U = QuantumAffineAlgebra(name)
    return U, list(map(shift, map(U.simple_module, text.split("*")), SHIFTS))


def chain_of(sites, **options):
    return math.prod(sites[1:], start=sites[0]).spin_chain(**options)


def depths(V):
    """For each basis vector, how often each simple root is taken from the highest weight."""
    rho = V.representation(q=2)
    inverse, weights = rho.cartan_matrix[1:, 1:].inv(), list(map(sympy.Matrix, rho.weights))
    return [list(map(int, inverse * (weights[0] - weight))) for weight in weights]


def dense_transfer_matrix(sites, V, u, twist, orthonormal, at=Q):
    size = V.dimension()
    paths = numpy.eye(size).reshape(1, size, size, 1)  # sites out, V out, V in, sites in
    for W in sites:
        R = numpy.array(V.r_matrix(W, 1 / u, at, orthonormal=orthonormal))
        R = R.reshape(W.dimension(), size, size, W.dimension())
        paths = numpy.einsum("pbaq,tcbs->ptcaqs", paths, R)
        paths = paths.reshape(len(paths) * W.dimension(), size, size, -1)
    weights = [math.prod(map(pow, twist, counts)) for counts in depths(V)]
    return numpy.einsum("paaq,a->pq", paths, numpy.array(weights, dtype=complex))


def phi(U, i, monomial, w):
    """The eigenvalue of the Cartan current of the node i on a monomial, at 1/w."""
    (own, *_) = (x for x in U.kr_module(i, 2).highest_monomial.args if x.args[0] != 1)
    q_i, found = q ** (sympy.degree(own.args[0], q) // 2), sympy.S.One
    for variable, e in monomial.as_powers_dict().items():
        if variable.func == U.gens()[i - 1]:
            found *= (q_i * (w - variable.args[0] / q_i) / (w - variable.args[0] * q_i)) ** e
    return found


def weight_of(chain, sites, counts):
    """The weight of a state with so many roots at each node."""
    U = sites[0].algebra
    monomial = math.prod(W.highest_monomial for W in sites) ** (chain.length // len(sites))
    monomial /= math.prod(U.A(i, 1) ** n for i, n in enumerate(counts, 1))
    powers = monomial.as_powers_dict().items()
    return tuple(int(sum(e for x, e in powers if x.func == Y)) for Y in U.gens())


def solutions(chain, counts, starts=1_500):
    """Search for solutions with distinct roots, by Newton's method from many seeded points."""
    roots = {i: sympy.symbols(f"w{i}_:{n}") for i, n in enumerate(counts, 1) if n}
    unknowns = [w for own in roots.values() for w in own]
    equations = chain.bethe_equations(roots)
    sums = {x for e in equations for x in e.atoms(sympy.Add) if x.free_symbols}
    ratios = sympy.lambdify([unknowns], [e.lhs / e.rhs for e in equations])
    brackets = sympy.lambdify([unknowns], list(sums))
    random, size, found = numpy.random.default_rng(1), (starts, len(unknowns)), {}
    # Some roots lie very near a pole of their equation, so the points cluster at all scales there.
    centres = numpy.log(random.choice(numpy.array(SHIFTS[:3], dtype=float), size))
    centres += math.log(chain.q) * random.integers(-1, 4, size)
    x = centres + 10 ** random.uniform(-1.5, 0.5, size) * (
        random.normal(size=(*size, 2)) @ [0.6, 1j]
    )

    def at(logarithms):
        return numpy.array(ratios(numpy.exp(logarithms).T)).T

    with numpy.errstate(all="ignore"):
        for _ in range(60):
            values = at(x)
            slopes = [(at(x + 1e-7 * e) / values - 1) / 1e-7 for e in numpy.eye(len(unknowns))]
            jacobian = numpy.nan_to_num(numpy.stack(slopes, axis=2)) + 1e-9 * numpy.eye(size[1])
            step = numpy.linalg.solve(jacobian, numpy.log(values)[..., None])[..., 0]
            x -= step / numpy.maximum(1, 2 * abs(step).max(axis=1, keepdims=True))
        points = numpy.exp(x[(abs(at(x) - 1) < 1e-11).all(axis=1) & (abs(x.real) < 7).all(axis=1)])
    for point in points:
        values = iter(point)
        solution = {i: [next(values) for _ in own] for i, own in roots.items()}
        gaps = [v - w for own in solution.values() for v, w in itertools.combinations(own, 2)]
        if min(map(abs, gaps + brackets(point))) > 1e-5:  # or an equation holds only as 0/0
            found[tuple(numpy.round(sum(own), 5) for own in solution.values())] = solution
    return list(found.values())


def distance(matrix, value):
    return abs(numpy.linalg.eigvals(matrix) - complex(value)).min()
