"""How a question is answered: its stages, in order, and the ways in which they share the work.

A *route* is one algorithm for a question about a product of simple modules. It returns an answer,
or None if it does not apply. A *stage* is a route, or one of the two ways below to give routes a
limited number of steps. The first stage that returns an answer settles the question.

How many steps a route takes depends on what the algebra has cached. So the algebra remembers how
each limited stage ended, and a question that is asked again is answered on the same grounds.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from time import monotonic
from typing import Any, Generic, NamedTuple, TypeVar

from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character, Combination
from qchar_sym.engine.routes.coverage import is_covered
from qchar_sym.engine.series.products import Series
from qchar_sym.engine.smallest.values import NeedsConjecture
from qchar_sym.errors import (
    ConjectureWarning,
    InternalError,
    QCharError,
    TooLargeError,
    advise,
    warn_at_caller,
)
from qchar_sym.grounds import Ground
from qchar_sym.grounds.catalogue import OPEN_PROBLEMS
from qchar_sym.limits import check_choice

Value = TypeVar("Value")
Found = TypeVar("Found", covariant=True)

Element = Character | Combination

SHORT_TURN = 30_000  # steps, which take about a tenth of a second at most
LONG_TURN = 600_000  # steps, which suffice for the smallest seed of nearly any module
LONG_WAIT = 2.0  # seconds. They decide only when advice is given, and never a result
_KEPT_OUTCOMES = 100_000
_NOTED: ContextVar[list[Ground] | None] = ContextVar("noted grounds", default=None)


class Answer(NamedTuple, Generic[Found]):
    """A value, and the statements that make it true. It needs none if it holds by definition."""

    value: Found
    grounds: tuple[Ground, ...]

    @property
    def conjectures(self) -> list[Ground]:
        return list(dict.fromkeys(g for g in self.grounds if g.status == "conjecture"))

    @property
    def is_proved(self) -> bool:
        return all(ground.status == "theorem" for ground in self.grounds)

    def warn_and_get(self, subject: str) -> Found:
        """Return the value, after a warning for each conjecture that `subject` rests on."""
        for ground in self.conjectures:
            warn_at_caller(f"{subject} rests on {OPEN_PROBLEMS[ground]}", ConjectureWarning)
        return self.get()

    def get(self) -> Found:
        """Return the value for the user, and note its grounds if `justify` is waiting for them."""
        if (noted := _NOTED.get()) is not None:
            noted.extend(self.grounds)
        return self.value


@contextmanager
def noted_grounds() -> Iterator[list[Ground]]:
    """Collect the grounds of every answer that goes to the user within."""
    grounds: list[Ground] = []
    token = _NOTED.set(grounds)
    try:
        yield grounds
    finally:
        _NOTED.reset(token)


Route = Callable[[Any], Answer[Value] | None]  # of a Character, or of a Series


def grounds_of(answers: Iterable[Answer[object]]) -> tuple[Ground, ...]:
    return tuple(dict.fromkeys(ground for found in answers for ground in found.grounds))


@dataclass(frozen=True, eq=False)
class Briefly(Generic[Value]):
    """Give a route one turn, and yield to the next stage if its steps or the memory run out."""

    route: Route[Value]
    steps: int | None = None  # by default a short turn
    when: Callable[[Character], bool] | None = None

    def __call__(self, part: Character) -> Answer[Value] | None:
        if self.when and not self.when(part):
            return None
        answered, key, found = _outcomes(part.ring), (self, part.factors), None
        if key in answered:
            return self.route(part) if answered[key] else None
        with suppress(TooLargeError), part.ring.engine.effort.allowance(self.steps or SHORT_TURN):
            found = self.route(part)
        answered[key] = found is not None
        return found


@dataclass(frozen=True, eq=False)
class InTurns(Generic[Value]):
    """Let two routes take turns, each four times as long as its last, until one of them finishes.

    If `first` does not apply, the next stage takes over. A route that runs out of memory, or would
    need the conjecture on wild components, leaves the other to go on alone.
    """

    first: Route[Value]
    second: Route[Value]
    steps: int = SHORT_TURN
    when: Callable[[Character], bool] | None = None

    def __call__(self, part: Character) -> Answer[Value] | None:
        if self.when and not self.when(part):
            return None
        winners, key = _outcomes(part.ring), (self, part.factors)
        routes = [winners[key]] if key in winners else [self.first, self.second]
        steps, failure = self.steps, TooLargeError("no algorithm applies")
        with _advice_if_long(part.ring):
            while routes:
                for route in routes.copy():
                    try:
                        with part.ring.engine.effort.allowance(steps if routes[1:] else None):
                            found: Answer[Value] | None = route(part)
                            if found is not None:
                                winners[key] = route
                            return found
                    except (TooLargeError, NeedsConjecture) as error:
                        failure = error if isinstance(error, TooLargeError) else failure
                        routes.remove(route)
                steps *= 4
            raise failure


@dataclass(frozen=True, eq=False, kw_only=True)
class Question(Generic[Value]):
    """One entry of the table.

    By default the product is cut into `parts`, each stage tries the parts that are still open, and
    `combine` joins their answers. A route that the user names gets the whole product instead.
    """

    subject: str  # its name in a warning
    stages: Sequence[Route[Value]]  # the last one always answers, or raises an error
    named: Mapping[str, Route[Value]] = field(default_factory=dict)  # by `method`
    # What turns a deduction into a theorem. The braces stand for `proof`, or for "construction".
    remedy: str = 'With method="{}" the answer is a theorem.'
    proof: str = "character"
    parts: Callable[[Any], Iterable[Any]] = lambda whole: [whole]
    combine: Callable[[Iterator[Answer[Value]]], Answer[Value]] = next
    # The value of a sum, from those of its simple modules in their order.
    add_up: Callable[[Combination, Sequence[Value]], Value] | None = None

    @property
    def methods(self) -> tuple[str, ...]:
        return ("auto", *self.named)

    def answer(self, element: Element | Series, method: str = "auto") -> Answer[Value]:
        """Find the answer. The element keeps it, so that its grounds can be asked for later."""
        check_choice("method", method, self.methods)
        found: Answer[Value] | None = element.answers.get((self, method))
        if found is None or found.value is None:  # a later search may find a certificate
            if isinstance(element, Combination):
                found = self._of_sum(element, method)
            elif method == "auto":
                found = self.combine(self._of_parts(self.parts(element)))
            else:
                found = self.named[method](element)
                assert found is not None
            if method == "construction":  # it may have proved what was left open
                element.answers = {
                    key: old for key, old in element.answers.items() if old.is_proved
                }
            element.answers[self, method] = found
        return found

    def way_to_theorem(self, element: Element, proof: str = "") -> str:
        """Say which method would give a theorem, in a sentence for the user."""
        method = (proof or self.proof) if is_covered(element.ring) else "construction"
        if isinstance(element, Combination) and not Answer(None, element.grounds).is_proved:
            return f'For a theorem, make the sum from composition_factors(method="{method}").'
        return self.remedy.format(method)

    def _of_parts(self, parts: Iterable[Character]) -> Iterator[Answer[Value]]:
        """Yield the quick answers first, since one of them may settle the question."""
        for stage in self.stages:
            still_open = []
            for part in parts:
                if (found := stage(part)) is None:
                    still_open.append(part)
                else:
                    yield found
            if not (parts := still_open):
                return
        raise InternalError(f"no route gives {self.subject}")

    def _of_sum(self, total: Combination, method: str) -> Answer[Value]:
        if self.add_up is None:
            raise QCharError(f"{self.subject} is defined for a module, and not for a sum")
        answers = [self.answer(part, method) for _, part in total.parts]
        grounds = total.grounds + grounds_of(answers)
        return Answer(self.add_up(total, [found.value for found in answers]), grounds)


def _outcomes(ring: Ring) -> dict[tuple[object, ...], Any]:
    return ring.memo("outcomes", _KEPT_OUTCOMES)


@contextmanager
def _advice_if_long(ring: Ring) -> Iterator[None]:
    """Pass on what a route leaves in `Effort.advice`: in an error, or once after a long wait."""
    effort, due, given = ring.engine.effort, monotonic() + LONG_WAIT, ring.memo("advice")

    def tell() -> None:
        if effort.advice and effort.advice not in given and monotonic() >= due:
            given[effort.advice] = True
            advise(f"this may take long: {effort.advice}")

    outer, effort.advice = effort.advice, ""
    try:
        with effort.watched_by(tell):
            yield
    except TooLargeError as error:
        if effort.advice not in str(error):
            raise TooLargeError(f"{error}. Also, {effort.advice}") from None
        raise
    finally:
        effort.advice = effort.advice or outer
