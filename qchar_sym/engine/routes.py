"""Which algorithm answers a question about a product of simple modules.

A route takes the lazy character, and gives an answer, or None where it does not apply.
"""

from collections import Counter
from collections.abc import Callable
from typing import Any

from qchar_sym.engine.grounds import Answer, of_simples
from qchar_sym.engine.monomial import Monomial
from qchar_sym.engine.ring.character import Character

Route = Callable[[Character], Answer[Any] | None]


def _given_factors(character: Character, value: Any, *others: Monomial) -> Answer[Any]:
    return Answer(value, of_simples(character.ring, (*character.factors, *others)))


def _composition_factors(character: Character) -> Answer[Any]:
    factors = character.composition_factors
    return (
        _given_factors(character, factors, *factors)
        if character.factors[1:]
        else Answer(factors, ())
    )


def _is_simple(character: Character) -> Answer[bool]:
    if len(character.factors) <= 1:
        return Answer(True, ())
    return _given_factors(character, character.ring.is_simple(character.factors), character.top)


def _prime_factors(character: Character) -> Answer[Counter[Monomial]]:
    primes = Counter(p for m in character.factors for p in character.ring.prime_factors(m))
    return _given_factors(character, primes)


# For each question, its routes by name, in the order in which they are tried.
ROUTES: dict[str, dict[str, Route]] = {
    "character": {"character": lambda c: _given_factors(c, c)},
    "dimension": {"character": lambda c: _given_factors(c, c.dimension())},
    "decomposition": {"character": lambda c: _given_factors(c, c.decomposition)},
    "composition factors": {"character": _composition_factors},
    "simple": {"character": _is_simple},
    "real": {"character": lambda c: _is_simple(Character(c.ring, [m for m in c.factors if m] * 2))},
    "prime": {"character": _prime_factors},
}


def answer(question: str, character: Character) -> Answer[Any]:
    return next(filter(None, (route(character) for route in ROUTES[question].values())))
