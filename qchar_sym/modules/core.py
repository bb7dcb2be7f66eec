"""The inside of a module: what the package's other parts may know of it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import sympy

from qchar_sym.engine import routes
from qchar_sym.engine.grounds import Answer
from qchar_sym.engine.laurent import Coefficient
from qchar_sym.engine.monomial import DeformedTerms, Monomial
from qchar_sym.engine.ring.character import Character, is_within
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import as_integer, check_terms
from qchar_sym.resources.collector import collector_paused
from qchar_sym.symbolic.frame import Frame

Truncation = int | Sequence[int] | None

_SYMPY_OVERHEAD = 5  # a term of a SymPy sum, while it is built, against a sparse one


class Core:
    """A lazy character, the frame that names its variables, and the answers found so far."""

    def __init__(self, character: Character, frame: Frame, name: Callable[[], str]) -> None:
        self.character = character
        self.ring = character.ring
        self.frame = frame
        self.name = name
        self.deformation: Callable[[Monomial], DeformedTerms] | None = None
        self._answers: dict[str, Answer[Any]] = {}
        self._expressions: dict[tuple[bool, tuple[int, ...] | None], sympy.Expr] = {}

    def answer(self, question: str) -> Answer[Any]:
        if question not in self._answers:
            self._answers[question] = routes.answer(question, self.character)
        return self._answers[question]

    def ask(self, question: str, subject: str = "the character") -> Any:
        """The answer's value, after a warning if it is conjectural."""
        found = self.answer(question)
        return found.told(f"{subject} of {self.name()}") if found.conjectures else found.value

    def checked(self) -> Character:
        character: Character = self.ask("character")
        return character

    def deformed(self) -> DeformedTerms:
        if self.deformation is None:
            raise QCharError(
                "only simple and standard modules have a (q,t)-character here; take those of the "
                "factors, or use standard_module"
            )
        return self.deformation(self.character.top)

    def stream(
        self,
        deformed: bool,
        ceilings: tuple[int, ...] | None,
        max_terms: int | None,
        *,
        ordered: bool = True,
    ) -> Iterator[tuple[Monomial, Coefficient]]:
        if ceilings is None:
            self.character.check_size(max_terms)
        return self.checked().terms(
            ceilings, self.deformed() if deformed else None, max_terms, ordered=ordered
        )

    def expression(self, deformed: bool, truncate: Truncation, max_terms: int | None) -> sympy.Expr:
        key = deformed, self.ceilings(truncate)
        stream = self.stream(*key, max_terms, ordered=False)
        if key not in self._expressions:
            terms: list[tuple[Monomial, Coefficient]] = []
            with collector_paused():
                while batch := list(islice(stream, 1_000)):
                    terms += batch
                    self.ring.engine.reserve(_SYMPY_OVERHEAD * len(terms))
                self._expressions[key] = self.frame.expression(terms, max_terms)
        check_terms(len(sympy.Add.make_args(self._expressions[key])), max_terms)
        return self._expressions[key]

    def ceilings(self, truncate: Any) -> tuple[int, ...] | None:
        if truncate is None:
            return None
        rank = self.ring.cartan.rank
        is_list = hasattr(truncate, "__len__") and not isinstance(truncate, str | Mapping | set)
        given = list(truncate) if is_list else [truncate] * rank
        if len(given) != rank:
            raise QCharError(f"truncate needs one integer, or {rank}: one for each node")
        ceilings = tuple(as_integer(k, "truncate, an exponent of q,") for k in given)
        if not is_within(self.character.top, ceilings):
            raise QCharError(
                f"truncate={excerpt(truncate)} would cut the highest monomial itself; it must be "
                "at least every exponent of q there"
            )
        return ceilings
