"""The exact fields and their factored expressions, against SymPy's own arithmetic."""

import operator
import random

import pytest
import sympy

from qchar_sym import q
from qchar_sym.engine.fields.elements import LinearMap
from qchar_sym.engine.fields.sparse import Span, apply
from qchar_sym.matrices.scalars import Reader, Writer, field_at, theta_of
from qchar_sym.root_system.spelling import affine_type

z = sympy.Symbol("z")
OPERATIONS = [operator.add, operator.sub, operator.mul, operator.mul, operator.truediv]


def value_of(expression):
    return complex(expression.evalf(40, subs={q: sympy.Rational(13, 7), z: sympy.Rational(-5, 3)}))


@pytest.mark.quick_cases(6)
@pytest.mark.parametrize("name", ["A1", "A2^(2)", "D4^(3)"])
@pytest.mark.parametrize("value", [q, sympy.Integer(2), sympy.Rational(9, 4)])
@pytest.mark.parametrize("others", [[], [z]])
def test_random_arithmetic(name, value, others):
    affine, generator = affine_type(name, None), random.Random(0)
    field = field_at(affine, value, len(others))
    pool = [
        (field.number(-3), sympy.Integer(-3)),
        (field.power(1), value),
        (field.one, sympy.S.One),
    ]
    pool += zip(field.extra, others, strict=True)
    pool += [(field.theta, theta_of(affine, value))] * (field.theta is not None)
    for _ in range(25):
        operation, (x, left), (y, right) = generator.choice(OPERATIONS), *generator.sample(pool, 2)
        if found := operation(x, y):
            pool.append((found, operation(left, right)))
        assert (x * y) ** -2 * x * x * y == field.one / y
    written = Writer(field, value, others).in_symbols(x for x, _ in pool)
    reader = Reader(affine, value, [*written, *others])
    for (x, expected), found in zip(pool, written, strict=True):
        assert value_of(found) == pytest.approx(value_of(expected), rel=1e-12)
        assert reader.element(found) == x


@pytest.mark.parametrize("name", ["A2^(2)", "D4^(3)"])
@pytest.mark.parametrize("value", [q, sympy.Integer(2)])
def test_one_plus_the_irrational_number(name, value):
    affine = affine_type(name, None)
    field = field_at(affine, value, 1)
    x = (field.one + field.theta) * field.extra[0]
    expected = (1 + theta_of(affine, value)) * z
    found = Writer(field, value, [z]).in_symbols([x, x**-1])
    assert list(map(value_of, found)) == pytest.approx([value_of(expected), value_of(1 / expected)])


def test_factors_with_a_cube_root_of_unity_cancel():
    affine = affine_type("D4^(3)", None)
    field, omega = field_at(affine, q, 1), theta_of(affine, q)
    (x,), p = field.extra, field.power(2)
    found = Writer(field, q, [z]).expression((x + field.omega) ** 2 / (p - field.omega * x))
    assert found == (z + omega) ** 2 / (q**2 - omega * z)


def test_factors_in_one_variable_are_sympys():
    affine = affine_type("A1", None)
    field = field_at(affine, q)
    for expression in [(q**60 - 1) ** 2 * (2 * q - 22) / q**3, (q**2 - 3) * (1 - q**7) / (q + 11)]:
        found = Writer(field, q).expression(Reader(affine, q, []).element(expression))
        assert found == sympy.factor(expression)


def degrees(product):
    powers = (x.as_base_exp() for x in sympy.Mul.make_args(product) if not x.is_number)
    return sorted((sympy.total_degree(base), n) for base, n in powers)


def test_factors_in_two_variables_are_sympys():
    """The later polynomials are divided by the factors of the earlier ones first."""
    affine, generator = affine_type("A1", None), random.Random(0)
    pool = [q, z, -2, q - 1, q**2 - z, q * z - 1, 10**30 * q - z, 1331 - q, z**3 + q * z + 5]
    reader = Reader(affine, q, [z])
    for _ in range(30):
        above, below = (sympy.Mul(*generator.choices(pool, k=4)) for _ in range(2))
        x, y = (reader.element(sympy.expand(part)) for part in (above, below))
        (found,) = reader.writer.in_symbols([x], divisor=y)
        assert sympy.cancel(found * below / above) == 1
        assert degrees(found) == degrees(sympy.factor(above / below))


def test_a_linear_map_is_its_matrix():
    field, generator = field_at(affine_type("A1", None), q, 1), random.Random(0)
    (x,), p = field.extra, field.power(1)
    pool = [field.one, -field.one, x / p, (x - p) ** -1, (p - x) ** -1, p / (x * x - p * p)]
    for _ in range(30):
        vector, *columns = (dict(enumerate(generator.choices(pool, k=3))) for _ in range(3))
        matrix = dict(enumerate(columns))
        assert LinearMap(matrix)(vector) == apply(matrix, vector)


def test_a_span_gives_coordinates_in_the_independent_vectors():
    field, generator = field_at(affine_type("A1", None), sympy.Integer(2)), random.Random(1)
    left, right = (
        [[generator.randint(-2, 2) for _ in range(n)] for _ in range(m)]
        for m, n in [(7, 3), (3, 9)]
    )
    matrix = sympy.Matrix(left) * sympy.Matrix(right)
    span, basis = Span(field.one), {}
    for column in matrix.T.tolist():
        vector = {row: field.number(int(x)) for row, x in enumerate(column) if x}
        coordinates = span.coordinates(vector)
        if len(span) > len(basis):
            basis[len(basis)] = vector
        assert apply(basis, coordinates) == vector
    assert len(span) == matrix.rank()
