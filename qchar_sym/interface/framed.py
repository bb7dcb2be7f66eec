"""The inside of a module: its character on integers, with the frame that names the variables."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby, islice, takewhile
from typing import Any, Generic, TypeVar, cast

import sympy

from qchar_sym.engine.laurent import Coefficient, bytes_of, number_of_powers
from qchar_sym.engine.monomial import ONE, DeformedTerms, Monomial, height
from qchar_sym.engine.monomial import depth as depth_below
from qchar_sym.engine.operations import quantum
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character, Combination, is_within
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.question import Answer, Question
from qchar_sym.engine.series.families import keeps
from qchar_sym.engine.series.layers import Layers, Limits, normalized
from qchar_sym.errors import FrenkelMukhinError, QCharError, excerpt
from qchar_sym.grounds import Ground, Justification
from qchar_sym.interface.justifying import Call
from qchar_sym.limits import (
    MAX_TERMS,
    check_choice,
    check_terms,
    digits,
    long_integers,
    read_depth,
    read_max_terms,
)
from qchar_sym.printing.layout import signed_sum
from qchar_sym.reading.arguments import read_ceilings
from qchar_sym.resources.collector import collector_paused
from qchar_sym.resources.memory import SYMPY_OVERHEAD, bytes_of_terms
from qchar_sym.runs import start_run
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbolic.parameter_checks import check_signs, check_unrelated

SIMPLICITY = "the simplicity of a product"  # how a warning names the answer of `simple_top`

Truncation = int | Sequence[int] | None

Lazy = TypeVar("Lazy", bound=Character | Combination)
Value = TypeVar("Value")


class FramedCharacter(Generic[Lazy]):
    """A lazy character, the frame that names its variables, and the expressions built so far."""

    def __init__(self, character: Lazy, frame: Frame) -> None:
        self.character: Lazy = character
        self.ring: Ring = character.ring
        self.frame = frame
        self.factors = character.factors if isinstance(character, Character) else ()
        self.top = next(iter(character.tops), ONE)  # in a sum, the highest
        # A standard module has a quicker way to the dominant terms of its (q,t)-character.
        self.deformation: Callable[[Monomial], DeformedTerms] | None = None
        self._checked: set[str] = set()
        self._expressions: dict[tuple[object, ...], sympy.Expr] = {}

    def answer(
        self, question: Question[Value], method: str = "auto", max_terms: int | None = MAX_TERMS
    ) -> Answer[Value]:
        """Find an answer. `max_terms` bounds only a run of the Frenkel-Mukhin algorithm."""
        check_choice("method", method, question.methods)
        if method in table.FRENKEL_MUKHIN and method not in self._checked:
            self._check_frenkel_mukhin(method, max_terms)
            self._checked.add(method)
        return question.answer(self.character, method)

    def ask(
        self, question: Question[Value], method: str = "auto", max_terms: int | None = MAX_TERMS
    ) -> Value:
        """Return the value of an answer, after a warning if it is conjectural."""
        found = self.answer(question, method, max_terms)
        if not found.conjectures:
            return found.get()
        return found.warn_and_get(f"{question.subject} of {self.name()}")

    def justify(
        self,
        question: Question[Any],
        method: str = "auto",
        max_terms: int | None = MAX_TERMS,
        besides: tuple[Ground, ...] = (),
    ) -> Justification:
        grounds = self.answer(question, method, max_terms).grounds + besides
        return Justification(grounds, question.way_to_theorem(self.character))

    def justify_to(self, depth: Any, whole: Question[Any], call: Call) -> Justification:
        question = self.question_to(depth, call.max_terms) or whole
        return self.justify(question, call.method, call.max_terms)

    def warned_character(self, method: str = "auto", max_terms: int | None = MAX_TERMS) -> Lazy:
        return cast("Lazy", self.ask(table.CHARACTER, method, max_terms))

    def _check_frenkel_mukhin(self, method: str, max_terms: int | None) -> None:
        simples = self.character.tops if isinstance(self.character, Combination) else self.factors
        for highest in dict.fromkeys(simples):
            run = start_run(self.ring, self.frame, highest, method == "traceback", max_terms)
            if fault := run._trace.fault(Character(self.ring, [highest])):
                raise FrenkelMukhinError(
                    f"the Frenkel-Mukhin algorithm {fault}; use method='auto', the "
                    "Kazhdan-Lusztig algorithm, instead",
                    run,
                )

    def simple_top(self, method: str) -> Answer[Monomial]:
        """Return the highest monomial, for a method that takes only simple modules."""
        if isinstance(self.character, Combination):
            raise QCharError(f"{method} is for simple modules, and not for sums of modules")
        is_simple = self.answer(table.SIMPLE)
        if not is_simple.value:
            self.ask(table.SIMPLE)  # the refusal may rest on a conjecture
            raise QCharError(
                f"{method} is for simple modules, and {self.name()} is not simple; "
                "composition_factors() gives the simple modules in it"
            )
        return Answer(self.top, is_simple.grounds)

    def joint_frame(
        self, other: "FramedCharacter[Any]", monomials: Iterable[Monomial]
    ) -> tuple[Frame, list[Monomial]]:
        """Return a frame for both elements, and some monomials of the other one rewritten in it."""
        if self.ring.affine != other.ring.affine:
            raise QCharError(
                f"{self.name()} and {other.name()} belong to different algebras; use one for both"
            )
        frame = self.frame.copy()
        theirs = [frame.absorb(other.frame, monomial) for monomial in monomials]
        factors = list(chain(*self.character.tops, *theirs))
        check_unrelated(frame, factors)
        check_signs(self.ring.affine, frame, factors)
        return frame, theirs

    def powers(self) -> list[tuple[sympy.Expr, int]]:
        return powers_of(self.frame, self.factors)

    @long_integers()
    def name(self, write: Callable[[sympy.Expr], str] = str) -> str:
        if isinstance(self.character, Combination):
            return f"a sum of modules of {self.ring.affine.name}"
        return f"{written_product(self.powers(), write)} of {self.ring.affine.name}"

    def named(self, values: Mapping[Monomial, Value]) -> dict[sympy.Expr, Value]:
        return dict(self.frame.items(values.items()))

    def deformed(self) -> DeformedTerms:
        """Return the dominant terms of the (q,t)-character of a product."""
        self.ring.affine.refuse_twist("the (q,t)-character")
        if self.deformation is not None:
            return self.deformation(self.top)
        with self.ring.engine.budget():
            return quantum.dominant_part(self.ring, self.factors)

    def stream(
        self,
        truncate: Truncation,
        max_terms: int | None,
        method: str = "auto",
        *,
        deformed: bool = False,
        depth: int | None = None,
        ordered: bool = True,
    ) -> Iterator[tuple[Monomial, Any]]:
        """Stream the character or the (q,t)-character by depth, from all its dominant terms."""
        ceilings = self.ceilings(truncate)
        if ceilings is None and depth is None:
            self.character.check_size(max_terms)
        terms = self.warned_character(method, max_terms).terms(
            ceilings, max_terms, deformed=self.deformed() if deformed else None, ordered=ordered
        )
        return self.down_to(depth, terms)

    def down_to(
        self, depth: int | None, terms: Iterable[tuple[Monomial, Value]]
    ) -> Iterator[tuple[Monomial, Value]]:
        """Cut terms that come highest first. None stands for all depths."""
        if depth is None:
            return iter(terms)
        cartan = self.ring.cartan
        return takewhile(lambda term: depth_below(cartan, self.top, term[0]) <= depth, terms)

    def expression(
        self,
        truncate: Truncation,
        max_terms: int | None,
        method: str = "auto",
        *,
        deformed: bool = False,
        depth: Any = None,
    ) -> sympy.Expr:
        """Return the sum of the `stream`, which is kept."""
        key = deformed, self.ceilings(truncate), method, (last := read_depth(depth))
        stream = self.stream(
            truncate, max_terms, method, deformed=deformed, depth=last, ordered=False
        )
        if key not in self._expressions:
            terms: list[tuple[Monomial, Coefficient]] = []
            count = factors = size = 0
            with collector_paused(), self.ring.engine.budget():
                # One coefficient in t can be thousands of terms.
                while batch := list(islice(stream, 10 if deformed else 1_000)):
                    terms += batch
                    count += sum(number_of_powers(c) for _, c in batch) if deformed else len(batch)
                    size += sum(bytes_of(c) for _, c in batch) if deformed else 0
                    factors += sum(len(monomial) for monomial, _ in batch)
                    sparse = bytes_of_terms(count, factors // len(terms))
                    self.ring.engine.reserve(SYMPY_OVERHEAD * sparse + 3 * size)
                self._expressions[key] = self.frame.expression(terms, max_terms)
        check_terms(len(sympy.Add.make_args(self._expressions[key])), max_terms)
        return self._expressions[key]

    def question_to(self, depth: Any, max_terms: int | None) -> Question[Layers] | None:
        """Return the question of the terms down to a depth, or None if these are all terms."""
        if (last := read_depth(depth)) is None:
            return None
        limits = Limits(last, read_max_terms(max_terms))
        return table.character_to(limits) if last < height(self.ring.cartan, self.top) else None

    def terms_to(
        self, depth: Any, truncate: Truncation, max_terms: int | None, method: str = "auto"
    ) -> Iterator[tuple[Monomial, int]]:
        """Stream the terms down to a depth, without the dominant terms below it."""
        if (question := self.question_to(depth, max_terms)) is None:
            return self.stream(truncate, max_terms, method)
        ceilings, layers = self.ceilings(truncate), self.ask(question, method, max_terms)
        terms = chain.from_iterable(sorted(layer.items()) for layer in layers)
        return (term for term in terms if ceilings is None or is_within(term[0], ceilings))

    def expression_to(
        self, depth: Any, truncate: Truncation, max_terms: int | None, method: str = "auto"
    ) -> sympy.Expr:
        if self.question_to(depth, max_terms) is None:
            return self.expression(truncate, max_terms, method)
        terms = self.terms_to(depth, truncate, max_terms, method)
        with self.ring.engine.budget():
            return self.frame.expression(terms)

    def normalized_expression(
        self, depth: Any, truncate: Truncation, max_terms: int | None
    ) -> sympy.Expr:
        cartan, terms = self.ring.cartan, self.terms_to(depth, truncate, max_terms)
        layers = (dict(own) for _, own in groupby(terms, lambda term: height(cartan, term[0])))
        with self.ring.engine.budget():
            return self.frame.expression_in_a(normalized(cartan, self.top, layers))

    def ceilings(self, truncate: Any) -> tuple[int, ...] | None:
        return ceilings_above(self.character.tops, self.ring, truncate)


def ceilings_above(tops: Iterable[Monomial], ring: Ring, truncate: Any) -> tuple[int, ...] | None:
    """Read a truncation, which must keep these highest monomials."""
    ceilings = read_ceilings(ring.affine, truncate)
    if ceilings and not all(keeps(ring.cartan, ceilings, top) for top in tops):
        raise QCharError(
            f"truncate={excerpt(truncate)} would cut the highest monomial itself; it must be "
            "at least every exponent of q there"
        )
    return ceilings


def powers_of(frame: Frame, factors: Iterable[Monomial]) -> list[tuple[sympy.Expr, int]]:
    """Return the factors of a product in their order, with equal neighbours counted."""
    runs = groupby([m for m in factors if m] or [()])
    return [(frame.monomial(highest), len(list(run))) for highest, run in runs]


def written_product(
    powers: Iterable[tuple[sympy.Expr, int]], write: Callable[[sympy.Expr], str] = str
) -> str:
    """Write a product of simple modules, such as ``L(m) * L(n)**2``."""
    return " * ".join(f"L({write(m)})**{n}" if n > 1 else f"L({write(m)})" for m, n in powers)


def written_sum(terms: Iterable[tuple[int, str]]) -> str:
    """Write an integer combination of modules, such as ``L(m) - 2*L(n)``."""
    return signed_sum({1: "", -1: "-"}.get(n, f"{digits(n)}*") + module for n, module in terms)
