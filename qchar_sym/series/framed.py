"""The inside of a module that is known by its series, or of a sum of such modules."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property
from operator import sub
from typing import Any, NamedTuple, TypeVar

import sympy

from qchar_sym.engine.monomial import Monomial, Terms, add_term, collect, power, product_of
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.ring import Product
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.question import Answer, Question, grounds_of
from qchar_sym.engine.routes.series import WHOLE
from qchar_sym.engine.series.families import keeps, substituted
from qchar_sym.engine.series.layers import Layers, Limits, add_layers
from qchar_sym.engine.series.products import Place, Series, series_of
from qchar_sym.errors import QCharError
from qchar_sym.grounds import Ground, Justification
from qchar_sym.interface.framed import (
    Truncation,
    ceilings_above,
    powers_of,
    written_product,
    written_sum,
)
from qchar_sym.interface.justifying import Call
from qchar_sym.limits import long_integers, read_depth, read_max_terms
from qchar_sym.modules import Module
from qchar_sym.resources.collector import collector_paused
from qchar_sym.results import FactorsToDepth
from qchar_sym.symbolic.frame import Frame

Value = TypeVar("Value")


class Summand(NamedTuple):
    multiple: int
    product: Series


class FramedSeries:
    """An integer combination of products, with its frame. `grounds` is what its making rests on."""

    def __init__(
        self,
        ring: Ring,
        frame: Frame,
        multiples: Mapping[Product, int],
        grounds: tuple[Ground, ...],
    ) -> None:
        self.ring, self.frame, self.multiples, self.grounds = ring, frame, multiples, grounds
        self.summands = [Summand(n, series_of(ring, own)) for own, n in multiples.items()]
        self.tops = [summand.product.top for summand in self.summands]
        self.factors, self.top = next(iter(multiples), ()), next(iter(self.tops), ())  # of a module

    @long_integers()
    def name(self, write: Callable[[sympy.Expr], str] = str) -> str:
        terms = (
            (n, written_product(powers_of(self.frame, x.factors), write)) for n, x in self.summands
        )
        return f"{written_sum(terms)} of {self.ring.affine.name}"

    def is_finite(self) -> bool:
        return all(summand.product.is_finite() for summand in self.summands)

    def dimension(self) -> Answer[int]:
        if not self.is_finite():
            raise QCharError(
                f"{self.name()} is infinite, so it has no dimension; see character(depth)"
            )
        answers = [(n, table.DIMENSION_OF_SERIES.answer(x)) for n, x in self.summands]
        grounds = self.grounds + grounds_of(found for _, found in answers)
        return Answer(sum(n * found.value for n, found in answers), grounds)

    def expression_to(self, depth: Any, truncate: Truncation, max_terms: int | None) -> sympy.Expr:
        if whole := self._whole(depth):
            return whole.q_character(truncate=truncate, max_terms=max_terms)
        ceilings = ceilings_above(self.tops, self.ring, truncate)
        found, total = self._ask(table.series_to, depth, max_terms), Terms()
        terms_can_meet = len(found) > 1  # only then must the factors of each be in order
        with self.ring.engine.budget(), collector_paused():
            for (multiple, product), _, layers in found:
                for _, m, n in self._terms(product, layers, ceilings):
                    add_term(total, tuple(sorted(m)) if terms_can_meet else m, multiple * n)
            return self.frame.expression(total.items(), max_terms)

    def normalized_expression(
        self, depth: Any, truncate: Truncation, max_terms: int | None
    ) -> sympy.Expr:
        ceilings = ceilings_above(self.tops, self.ring, truncate)
        (((_, product), _, layers),) = self._ask(table.series_to, depth, max_terms)
        with self.ring.engine.budget():
            if ceilings:
                layers = [{counts: n for counts, _, n in self._terms(product, layers, ceilings)}]
            return self.frame.expression_in_a(layers)

    def character(self, depth: Any, max_terms: int | None) -> sympy.Expr:
        total = Terms()
        for (multiple, product), place, below in self._roots_taken(depth, max_terms):
            root = cache(product.root)
            for counts, n in below.items():
                steps = (power(root(i), -v) for i, _, v in counts)
                add_term(total, product_of([place.weight, *steps]), multiple * n)
        return self.frame.expression(total.items())

    def composition_factors(self, depth: Any, max_terms: int | None) -> FactorsToDepth:
        found, total = self._ask(table.factors_to, depth, max_terms), Layers()
        for summand, place, factors in found:
            add_layers(total, summand.multiple, place.depth, factors.layers)
        are_all = len(found) == len(self.summands) and all(x.are_all for _, _, x in found)
        terms = self.frame.items(term for layer in total for term in layer.items())
        return FactorsToDepth(terms, None if are_all else read_depth(depth))

    def justify_to(self, depth: Any, whole: Question[Any], call: Call) -> Justification:
        if call.name != "normalized_q_character" and (finite := self._whole(depth)):
            return justified(finite._framed.answer(whole))
        if depth is None and not self.is_finite():
            answers = (table.SERIES_AT_ANY_DEPTH.answer(x.product) for x in self.summands)
            return justified(Answer(None, self.grounds + grounds_of(answers)))
        return justified(self.answer(table.series_to, depth, call.max_terms))

    def answer(
        self, question_to: Callable[[Limits], Question[Value]], depth: Any, max_terms: int | None
    ) -> Answer[list[tuple[Summand, Place, Value]]]:
        """Ask a question of each summand that reaches above a depth, as far as it does."""
        if (last := read_depth(depth)) is None and not self.is_finite():
            raise QCharError(
                f"{self.name()} is infinite, so its series needs a depth, as in "
                "q_character(depth=5); that is the most factors A^-1 in a term"
            )
        last, most = WHOLE if last is None else last, read_max_terms(max_terms)
        found, grounds = [], self.grounds
        for summand, place in zip(self.summands, self._places, strict=True):
            if place.depth <= last:
                question = question_to(Limits(last - place.depth, most))
                if (question, "auto") not in summand.product.answers:
                    summand.product.answers.clear()  # a series is large, so only the last is kept
                value, own = question.answer(summand.product)
                found.append((summand, place, value))
                grounds += own
        return Answer(found, grounds)

    def _ask(
        self, question_to: Callable[[Limits], Question[Value]], depth: Any, max_terms: int | None
    ) -> list[tuple[Summand, Place, Value]]:
        found = self.answer(question_to, depth, max_terms)
        if not found.conjectures:  # the name of a long product is slow to write
            return found.get()
        return found.warn_and_get(f"{question_to(Limits(0, None)).subject} of {self.name()}")

    @cached_property
    def _places(self) -> list[Place]:
        return self.summands[0].product.places(self.tops) if self.summands else []

    def _whole(self, depth: Any) -> Module | None:
        """A quantum affine algebra has quicker ways to the whole character of one module."""
        return self._as_one_finite if depth is None else None

    @cached_property
    def _as_one_finite(self) -> Module | None:
        is_module = list(self.multiples.values()) == [1] and not self.grounds
        own = self.summands[0].product.as_one_finite() if is_module else None
        return Module(own.ring, self.frame, own.factors) if own else None

    def _terms(
        self, product: Series, layers: Layers, ceilings: tuple[int, ...] | None
    ) -> Iterator[tuple[Monomial, Monomial, int]]:
        """Yield the factors A^-1, the monomial and the coefficient of each term that is kept."""
        terms = sorted(term for layer in layers for term in layer.items())
        self.ring.engine.reserve(terms=2 * len(terms), length=len(product.top) + 3 * len(layers))
        images = substituted((counts for counts, _ in terms), product.inverse_of_a, product.top)
        for (counts, n), m in zip(terms, images, strict=True):
            if ceilings is None or keeps(self.ring.cartan, ceilings, m):
                yield counts, m, n

    def _roots_taken(
        self, depth: Any, max_terms: int | None
    ) -> Iterator[tuple[Summand, Place, Terms]]:
        """For each summand, count the vectors by their numbers of factors A^-1 at each node."""
        if whole := self._whole(depth):
            cartan, highest, below = whole._framed.ring.cartan, whole.highest_weight, Terms()
            for weight, n in whole.weight_multiplicities(max_terms=max_terms).items():
                counts = cartan.root_coordinates(tuple(map(sub, highest, weight)))
                below[collect((i, 0, v) for i, v in enumerate(counts))] = n
            yield self.summands[0], self._places[0], below
            return
        for summand, place, layers in self._ask(table.series_to, depth, max_terms):
            below = Terms()
            for factors, n in (term for layer in layers for term in layer.items()):
                add_term(below, collect((i, 0, v) for i, _, v in factors), n)
            yield summand, place, below


def justified(found: Answer[object]) -> Justification:
    return Justification(found.grounds, "No method gives a theorem.")
