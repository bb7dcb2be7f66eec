"""One report of a module in plain JSON values, for the command line and for batches."""

from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from qchar_sym.engine.laurent import powers
from qchar_sym.engine.monomial import ONE, Monomial, Terms, highest_first, product_of, weight
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.coverage import of_simples
from qchar_sym.engine.routes.question import Answer, Question
from qchar_sym.grounds import Ground, Justification, catalogue
from qchar_sym.grounds.justification import in_one_line
from qchar_sym.limits import check_choice, is_iterable
from qchar_sym.matrices.zeros import named_zeros
from qchar_sym.modules.module import Module
from qchar_sym.printing.shorthand import shorthand
from qchar_sym.root_system.weyl import weyl_dimension

Value = TypeVar("Value")

DEFAULT_FIELDS = ("dimension", "monomials", "dominant", "decomposition")
SURVEY_FIELDS = (*DEFAULT_FIELDS, "real", "prime", "prime_factors", "graded")
_OF_PRODUCTS = ("composition_factors", "head", "socle", "denominator")
ALL_FIELDS = (*SURVEY_FIELDS, *_OF_PRODUCTS, "kazhdan_lusztig")
METHODS = table.CHARACTER.methods

_MONOMIALS_TO_COUNT = 20_000_000  # in one block: a few seconds on the compiled engine
_CHEAP_STEPS = 1_000_000
# Theorems in every type. Which of them a route uses depends on the engine and on what is cached,
# and a record must be the same whichever worker made it.
_LEFT_TO_JUSTIFY = {catalogue.EXCHANGE, catalogue.FERMIONIC, catalogue.PAIRWISE, catalogue.Q_SYSTEM}
_SMALLEST_SEED = {catalogue.COMPONENTS, catalogue.TWO_FACTORS}


def names_in(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def read_fields(fields: Any, known: tuple[str, ...]) -> tuple[str, ...]:
    if fields is None:
        return DEFAULT_FIELDS
    names = names_in(fields) if isinstance(fields, str) else fields
    names = list(names) if is_iterable(names) else [names]
    for name in names or [""]:
        check_choice("each of fields", name, known)
    return tuple(name for name in known if name in names)


def may_deduce(fields: Collection[str]) -> bool:
    """Whether a report on a simple module can take one of these fields from the smallest seed."""
    has_character = "monomials" in fields or "dominant" in fields
    sizes = () if has_character else ("dimension", "decomposition")
    return any(field in fields for field in ("prime", "prime_factors", *sizes))


class Report:
    """Each field is a method of the same name. The report collects what they rest on.

    A field takes `method` if that applies to it. The character may have a method of its own.
    """

    def __init__(
        self, module: Module, max_terms: int | None, method: str, of_character: str
    ) -> None:
        self._framed = module._framed
        self._max_terms = max_terms
        self._method, self._of_character = method, of_character
        self._has_character = False
        self._grounds: list[Ground] = []
        self._remedies: dict[str, None] = {}

    def answer(
        self, fields: Collection[str], optional: Collection[str] = ()
    ) -> Answer[dict[str, Any]]:
        """An `optional` field is None unless it is cheap, or the monomials have been counted."""
        found: dict[str, Any] = {}
        effort = self._framed.ring.engine.effort
        # The count goes first, because its pass serves the dimension too.
        if "monomials" in optional:
            found["monomials"] = None
            if self._estimate() <= _MONOMIALS_TO_COUNT:
                with effort.allowance(2 * _MONOMIALS_TO_COUNT):
                    found["monomials"] = self.monomials()
        elif "monomials" in fields:
            found["monomials"] = self.monomials()
        for field in sorted(fields, key=lambda field: field != "dominant"):
            if field != "monomials":
                work = getattr(self, field)
                is_limited = field in optional and found.get("monomials") is None
                found[field] = effort.attempt(_CHEAP_STEPS, work) if is_limited else work()
        summary = Answer(None, tuple(self._grounds))
        values = {
            "type": self._framed.ring.affine.name,
            "highest": shorthand(self._framed.frame, self._framed.top),
            **{field: found[field] for field in DEFAULT_FIELDS if field in found},
            "justification": in_one_line(self._grounds),
            "conjectural": bool(summary.conjectures),
        }
        if self._framed.ring.affine.order > 1 and "decomposition" in found:
            values["subalgebra"] = self._framed.ring.affine.subalgebra
        return Answer(values | found, summary.grounds)

    def justification(self) -> Justification:
        """Give the grounds of all the fields so far, with their full references."""
        return Justification(self._grounds, "\n".join(self._remedies))

    def dimension(self) -> int:
        return self._size(table.DIMENSION)

    def monomials(self) -> int:
        self._framed.character.check_size(self._max_terms)
        count = self._ask(table.CHARACTER).number_of_monomials(self._max_terms)
        self._has_character = True
        return count

    def dominant(self) -> dict[str, int]:
        dominant = self._ask(table.CHARACTER).dominant
        self._has_character = True
        return self._named(dominant)

    def decomposition(self) -> dict[str, int]:
        return {" ".join(map(str, w)): n for w, n in self._size(table.DECOMPOSITION).items()}

    def graded(self) -> dict[str, dict[int, int]]:
        return {
            " ".join(map(str, w)): powers(p)
            for w, p in self._ask(table.GRADED_DECOMPOSITION).items()
        }

    def real(self) -> bool:
        return self._ask(table.REAL)

    def prime(self) -> bool:
        return self._ask(table.PRIME)

    def prime_factors(self) -> dict[str, int]:
        primes = self._ask(table.PRIME_FACTORS)
        return self._named(highest_first(self._framed.ring.cartan, primes))

    def composition_factors(self) -> dict[str, int]:
        return self._named(self._ask(table.COMPOSITION_FACTORS))

    def head(self) -> str | dict[str, int]:
        return self._end(table.HEAD)

    def socle(self) -> str | dict[str, int]:
        return self._end(table.SOCLE)

    def denominator(self) -> dict[str, int]:
        """The order of each zero, for a product of at most two modules that are not trivial."""
        ring, pair = self._framed.ring, (*self._framed.factors, ONE, ONE)[:2]
        zeros = self._noted(table.DENOMINATOR, table.DENOMINATOR.answer(Character(ring, pair)))
        named = named_zeros(self._framed.frame, ring.affine.order, zeros)
        return {str(zero): order for zero, order in named.items()}

    def kazhdan_lusztig(self) -> dict[str, Any]:
        ring, top = self._framed.ring, self._framed.top
        ring.affine.refuse_twist("a Kazhdan-Lusztig polynomial in t")
        found = highest_first(ring.cartan, ring.kazhdan_lusztig.polynomials(top))
        self._grounds += of_simples(ring, [top, *found])
        return self._named({monomial: powers(value) for monomial, value in found.items()})

    def _end(self, question: Question[Terms]) -> str | dict[str, int]:
        """Return the highest monomial of a simple module, or the multiplicities in a direct sum."""
        summands = self._named(highest_first(self._framed.ring.cartan, self._ask(question)))
        return next(iter(summands)) if sum(summands.values()) == 1 else summands

    def _estimate(self) -> int:
        """Return the monomials of the largest block, by its Weyl dimension."""
        ring = self._framed.ring
        tops = (product_of(part) for part in ring.split(self._framed.factors))
        return max(
            (weyl_dimension(ring.cartan, weight(ring.cartan, top)) for top in tops), default=1
        )

    def _size(self, question: Question[Value]) -> Value:
        """Answer a question on size, by a theorem if a known character makes that quick."""
        found = self._framed.answer(question, self._method)
        if self._has_character and self._method == "auto" and _SMALLEST_SEED & set(found.grounds):
            found = self._framed.answer(question, "kazhdan-lusztig")
        return self._noted(question, found)

    def _ask(self, question: Question[Value]) -> Value:
        method = self._of_character if question is table.CHARACTER else self._method
        found = self._framed.answer(question, method if method in question.named else "auto")
        return self._noted(question, found)

    def _noted(self, question: Question[Value], found: Answer[Value]) -> Value:
        if not found.is_proved:
            # One method serves all fields, and "character" would count the monomials.
            remedy = question.way_to_theorem(self._framed.character, "kazhdan-lusztig")
            self._remedies[remedy] = None
        value, grounds = found
        self._grounds += [ground for ground in grounds if ground not in _LEFT_TO_JUSTIFY]
        return value

    def _named(self, values: Mapping[Monomial, Value]) -> dict[str, Value]:
        return {shorthand(self._framed.frame, m): value for m, value in values.items()}
