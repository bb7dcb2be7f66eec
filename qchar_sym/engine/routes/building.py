"""The way to the matrices of a module.

It refuses at once what cannot fit into the budget, and warns of what would take very long.
"""

from collections.abc import Sequence
from functools import cache
from math import prod

from qchar_sym.engine.construction.generators import Generators
from qchar_sym.engine.construction.orthogonal import Orthogonal
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.laurent import at_one
from qchar_sym.engine.monomial import Monomial, blocks, weight
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes.sizes import expected_dimension
from qchar_sym.errors import TooLargeError, advise
from qchar_sym.root_system.weyl import weyl_dimension

LARGEST_PRODUCT = 1_000  # the dimension up to which a product is built without being asked for
# Low estimates for a basis vector: of a simple module, and of a product.
_BYTES_TO_BUILD, _BYTES_TO_MULTIPLY = 5_000, 1_000
# The dimension of one space from which a module takes a minute: over Q(q), and at a rational q.
_SLOW_SPACE, _SLOW_RATIONAL_SPACE = 30, 100
_STEPS_TO_LOOK = 50_000


def generators_of(
    ring: Ring, field: Field, factors: Sequence[Monomial], split: int = 0, orthogonal: bool = False
) -> list[Generators]:
    """Return the generators of each factor of a product, or of two that meet at `split`.

    Equal factors share them. Only Kirillov-Reshetikhin modules can have `orthogonal` bases.
    """
    if orthogonal:
        generic = field if field.value is None else Field(field.affine)
        in_new_basis = cache(lambda plain: Orthogonal(plain, field))
        return list(map(in_new_basis, generators_of(ring, generic, factors, split)))
    sizes = dimensions_that_fit(ring, [part for part in (factors[:split], factors[split:]) if part])
    for m, size in sizes.items():
        _advise_if_slow(ring, field, m, size)
    built = {m: Generators(ring.engine, field, m, size) for m, size in sizes.items()}
    return [built[m] for m in factors]


def dimensions_that_fit(ring: Ring, products: Sequence[Sequence[Monomial]]) -> dict[Monomial, int]:
    """Return the dimension of each factor, unless the matrices of a product would not fit."""
    distinct = dict.fromkeys(m for factors in products for m in factors)
    _check_room(ring, products, {m: _least_dimension(ring, m) for m in distinct}, "at least ")
    sizes = {m: expected_dimension(ring, m) for m in distinct}
    _check_room(ring, products, sizes, "")
    return sizes


def is_small(ring: Ring, factors: Sequence[Monomial], largest: int = LARGEST_PRODUCT) -> bool:
    """Return whether a product is small enough to be built without being asked for."""
    return all(
        prod(size(ring, m) for m in factors) <= largest
        for size in (_least_dimension, expected_dimension)
    )


def _least_dimension(ring: Ring, highest: Monomial) -> int:
    """Return a bound from Weyl's formula, since the dimension itself may take long to find."""
    cartan = ring.cartan
    return prod(weyl_dimension(cartan, weight(cartan, block)) for block in blocks(cartan, highest))


def _check_room(
    ring: Ring, products: Sequence[Sequence[Monomial]], sizes: dict[Monomial, int], hedge: str
) -> None:
    """Refuse products whose factors have these dimensions, if they would not fit."""
    dimension = max(prod(sizes[m] for m in factors) for factors in products)
    budget = ring.engine.memory_limit
    if _BYTES_TO_BUILD * sum(sizes.values()) + _BYTES_TO_MULTIPLY * dimension > budget:
        written = f"{hedge}{dimension:,}" if dimension < 10**30 else "above 10^30"
        raise TooLargeError(
            f"the module has the dimension {written}, and its matrices would need more memory "
            f"than the budget of {budget:,} bytes; raise memory_limit, or ask what needs no "
            "matrices, such as dimension() or decompose()"
        )


def _advise_if_slow(ring: Ring, field: Field, highest: Monomial, dimension: int) -> None:
    """The time depends far more on the largest coefficient of the character than on its size."""
    slow = _SLOW_SPACE if field.value is None else _SLOW_RATIONAL_SPACE

    def first_large_space() -> int | None:
        spaces = (at_one(coefficient) for _, coefficient in Character(ring, [highest]).terms())
        return next((size for size in spaces if size >= slow), None)

    if dimension <= slow:
        return
    if found := ring.engine.effort.attempt(_STEPS_TO_LOOK, first_large_space):
        advise(
            f"building this module may take from minutes to days: one of its monomials has the "
            f"coefficient {found}, and the time grows very steeply with the largest coefficient. "
            "If the module is not prime, the tensor product of its prime_factors() is the same "
            "module in another basis, and is far quicker"
            + ("; a rational q, such as q=2, helps too" if field.value is None else "")
        )
