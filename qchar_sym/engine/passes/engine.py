"""Run a pass on the compiled kernel where it can, and in Python otherwise."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from qchar_sym.engine.monomial import AnyTerms, Monomial, height
from qchar_sym.engine.passes.bounds import UNBOUNDED, Bounds, Layer, Pass, Tally
from qchar_sym.engine.passes.python_pass import PythonPass
from qchar_sym.engine.sl2 import q_strings
from qchar_sym.errors import TooLargeError
from qchar_sym.limits import MAX_DEGREE, check_terms
from qchar_sym.resources.effort import Effort
from qchar_sym.resources.machine import free_memory_limit, memory_ceiling
from qchar_sym.resources.memory import IN_FORCE, bytes_of_terms, reserve
from qchar_sym.resources.progress import Progress
from qchar_sym.root_system.cartan import Cartan
from qchar_sym.root_system.weyl import Watcher

try:
    from qchar_sym.engine.passes._kernel import CompiledPass
except ImportError:
    HAS_KERNEL = False
else:
    HAS_KERNEL = True

_BYTES_TO_START, _BYTES_PER_STEP = 4_000_000, 50
_FEW_STRINGS = 3
_LONGEST_TOP = 8_188  # two longer monomials overflow a record of the kernel, after a gigabyte


class Engine:
    """The Cartan data together with the user's choices on how to compute."""

    def __init__(
        self, cartan: Cartan, compiled: bool, memory_limit: int | None, progress: bool
    ) -> None:
        self.choices = compiled, memory_limit, progress
        self.cartan = cartan
        self.compiled = compiled and HAS_KERNEL
        self.memory_limit = memory_limit or free_memory_limit()
        self._remedy = "raise memory_limit"
        if (ceiling := memory_ceiling()) and ceiling.size <= self.memory_limit:
            self.memory_limit = ceiling.size
            self._remedy = f"that is all that {ceiling.cause} leaves, so raise that limit"
        self.progress = progress
        self.effort = Effort()

    def __reduce__(self) -> tuple[Any, ...]:
        """The kernel and the free memory belong to a machine, so only the choices travel."""
        return Engine, (self.cartan, *self.choices)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of the first release does not say whether the user chose its budget."""
        vars(self).update(vars(Engine(state["cartan"], state["compiled"], None, state["progress"])))

    def layers(
        self,
        top: Monomial,
        dominant: AnyTerms,
        bounds: Bounds = UNBOUNDED,
        *,
        deformed: bool = False,
        start: int = 0,
        max_terms: int | None = None,
    ) -> Iterator[tuple[int, Layer]]:
        count = 0
        try:  # a block `with self.budget()` would stay in force between the depths
            for depth, walk in self._depths(top, dominant, bounds, deformed):
                if depth >= start:
                    self.reserve(terms=walk.size(), length=2 * len(top))
                    layer = walk.terms()
                    count += len(layer)
                    check_terms(count, max_terms)
                    yield depth, layer
        except MemoryError:
            raise self._out_of_memory() from None

    def tally(
        self,
        top: Monomial,
        dominant: AnyTerms,
        bounds: Bounds = UNBOUNDED,
        max_terms: int | None = None,
    ) -> Tally:
        tally = Tally()
        with self.budget():
            for _, walk in self._depths(top, dominant, bounds, False):
                walk.add_to(tally)
                check_terms(tally.monomials, max_terms)
        return tally

    def is_thin(self, top: Monomial, dominant: AnyTerms) -> bool:
        """Whether every coefficient is 1. The pass stops at the first depth with a larger one."""
        tally = Tally()
        with self.budget():
            for _, walk in self._depths(top, dominant, UNBOUNDED, False):
                walk.add_to(tally)
                if tally.total > tally.monomials:
                    return False
        return True

    def reserve(self, size: int = 0, *, terms: int = 0, length: int = 0, flint: int = 0) -> None:
        """Refuse to hold `size` bytes and `terms` of `length` factors, with `flint` bytes more."""
        if size + bytes_of_terms(terms, length) + flint > self.memory_limit:
            raise self._out_of_memory()
        if flint:
            reserve(flint=flint)

    @contextmanager
    def budget(self, check: Callable[[int], None] | None = None) -> Iterator[None]:
        """Keep all code within to this budget. `check` may add what its caller holds already."""
        token = IN_FORCE.set(check or self.reserve)
        try:
            yield
        except MemoryError:
            raise self._out_of_memory() from None
        finally:
            IN_FORCE.reset(token)

    @contextmanager
    def watched(self, description: str) -> Iterator[Watcher]:
        """A watcher that keeps work on weights to the memory budget, and shows its progress."""
        steps = 0

        def watch(held: int) -> None:
            nonlocal steps
            steps += 1
            self.reserve(terms=held)
            progress.reach(steps)

        with self.budget(), Progress(description, " steps", None, self.progress) as progress:
            yield watch

    def _out_of_memory(self) -> TooLargeError:
        return TooLargeError(
            f"the computation needs more memory than its budget of {self.memory_limit:,} bytes; "
            f"{self._remedy}, or ask for less: dimension() and decompose() need the least"
        )

    def _depths(
        self, top: Monomial, dominant: AnyTerms, bounds: Bounds, deformed: bool
    ) -> Iterator[tuple[int, Pass]]:
        last = self._last_depth(top, bounds)
        # One depth alone can be huge and cannot be stopped, so an allowance bounds its memory too.
        memory, left = self.memory_limit, self.effort.left
        if left is not None:
            memory = min(memory, _BYTES_TO_START + _BYTES_PER_STEP * left)
        arguments = (self.cartan, top, dominant, bounds, memory, deformed)
        done = -1
        with Progress("q-character", " depths", last, self.progress) as progress:

            def follow(walk: Pass) -> Iterator[tuple[int, Pass]]:
                nonlocal done
                while done != bounds.depth and (depth := walk.advance()) is not None:
                    if bounds.depth is not None and depth > bounds.depth:
                        return
                    if depth > done:
                        progress.reach(depth)
                        if self.effort.left is not None:
                            self.effort.spend(20 + walk.work())
                        done = depth
                        yield depth, walk

            try:
                if self.compiled and (bounds.depth is None or self._has_short_expansions(top)):
                    # After an overflow the depths done are exact, and Python gives the rest.
                    with suppress(OverflowError):
                        yield from follow(CompiledPass(*arguments))
                        return
                yield from follow(PythonPass(*arguments))
            except MemoryError:
                if left is not None and memory < self.memory_limit:
                    self.effort.spend(left + 1)
                raise

    def _last_depth(self, top: Monomial, bounds: Bounds) -> int | None:
        """Return the end of the progress bar. A whole series has a depth beyond every limit."""
        if bounds.depth is not None:
            return bounds.depth if bounds.depth <= MAX_DEGREE else None
        return sum(bounds.per_node) if bounds.per_node else height(self.cartan, top)

    def _has_short_expansions(self, top: Monomial) -> bool:
        """The kernel heeds no depth within an expansion, which doubles with each string."""
        return len(top) <= _LONGEST_TOP and len(q_strings(self.cartan, top)) <= _FEW_STRINGS
