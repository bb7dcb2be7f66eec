"""The question that each method of a module asks of the engine, so that `justify` can ask too."""

from collections.abc import Mapping
from inspect import signature
from typing import Any

from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.question import Question
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.mixins.guesses import nearest

QUESTION_OF_METHOD: Mapping[str, Question[Any]] = {
    "q_character": table.CHARACTER,
    "normalized_q_character": table.CHARACTER,
    "qt_character": table.CHARACTER,
    "terms": table.CHARACTER,
    "coefficient": table.CHARACTER,
    "number_of_monomials": table.CHARACTER,
    "dominant_monomials": table.CHARACTER,
    "is_special": table.CHARACTER,
    "is_thin": table.CHARACTER,
    "graph": table.CHARACTER,
    "plot_graph": table.CHARACTER,
    "dimension": table.DIMENSION,
    "decompose": table.DECOMPOSITION,
    "weight_multiplicity": table.DECOMPOSITION,
    "weight_multiplicities": table.DOMINANT_WEIGHTS,
    "character": table.DOMINANT_WEIGHTS,
    "plot_weights": table.DOMINANT_WEIGHTS,
    "graded_decomposition": table.GRADED_DECOMPOSITION,
    "composition_factors": table.COMPOSITION_FACTORS,
    "standard_expansion": table.STANDARD_EXPANSION,
    "is_simple": table.SIMPLE,
    "is_real": table.REAL,
    "is_prime": table.PRIME,
    "prime_factors": table.PRIME_FACTORS,
    "certificate": table.CERTIFICATE,
    "d_invariant": table.D_INVARIANT,
    "denominator": table.DENOMINATOR,
    "head": table.HEAD,
    "socle": table.SOCLE,
    "representation": table.REPRESENTATION,
    "r_matrix": table.R_MATRIX,
}


def named_arguments(
    element: object, name: object, arguments: tuple[Any, ...], options: Mapping[str, Any]
) -> dict[str, Any]:
    """The arguments of a call by their names, after checking that the element can answer it."""
    names = [n for n in QUESTION_OF_METHOD if hasattr(element, n)]
    if not isinstance(name, str) or name not in names:
        # An attribute such as `dual` is spelt rightly, and only computes nothing.
        is_misspelt = isinstance(name, str) and name not in dir(element)
        near = " or ".join(map(repr, nearest(str(name), tuple(names)))) if is_misspelt else ""
        advice = f"try {near}" if near else f"here these are {', '.join(map(repr, names))}"
        raise QCharError(
            f"justify takes the name of a method that computes something, and {excerpt(name)} is "
            f"none; {advice}"
        )
    try:
        return dict(signature(getattr(element, name)).bind_partial(*arguments, **options).arguments)
    except TypeError as error:
        raise QCharError(f"justify takes the arguments of {name}: {error}") from None
