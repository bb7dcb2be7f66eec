"""Work counted in steps, so that giving up does not depend on the speed of the machine."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

from qchar_sym.errors import TooLargeError

Value = TypeVar("Value")

_FIRST_ROUND = 30_000


class _Exhausted(Exception):
    """Raised by `Effort.spend`, and caught by the `Effort.within` whose allowance ran out."""


class Effort(threading.local):
    """A step is very roughly a microsecond of Python. Each thread counts its own."""

    def __init__(self) -> None:
        self._spent = 0
        self._deadline: int | None = None
        self._watchers: list[Callable[[], None]] = []

    @property
    def left(self) -> int | None:
        """The steps that remain, or None if there is no allowance to keep to."""
        return None if self._deadline is None else self._deadline - self._spent

    @property
    def spent(self) -> int:
        """The steps so far."""
        return self._spent

    def spend(self, steps: int) -> None:
        """Announce work before doing it. Work that is refused uses up the allowance, no more."""
        self._spent += steps
        if self._deadline is not None and self._spent > self._deadline:
            self._spent = self._deadline + 1
            raise _Exhausted
        for watcher in self._watchers:
            watcher()

    @contextmanager
    def watched_by(self, watcher: Callable[[], None]) -> Iterator[None]:
        """Call `watcher` whenever the work within spends steps."""
        self._watchers.append(watcher)
        try:
            yield
        finally:
            self._watchers.pop()

    def within(self, steps: int, work: Callable[[], Value]) -> Value | None:
        """The result of `work`, or None if it takes more than `steps`."""
        outer, own = self._deadline, self._spent + steps
        self._deadline = own if outer is None else min(outer, own)
        try:
            return work()
        except _Exhausted:
            if outer is not None and self._spent > outer:
                raise
            return None
        finally:
            self._deadline = outer

    def attempt(self, steps: int, work: Callable[[], Value]) -> Value | None:
        """The same for work that is optional: it also gives None if the memory does not suffice."""
        try:
            return self.within(steps, work)
        except TooLargeError:
            return None

    def quickest(
        self, ways: Sequence[Callable[[], Value | None]], first: int = _FIRST_ROUND
    ) -> Value:
        """Give each way in turn a growing allowance, until one of them finishes.

        A way that returns None does not apply, and one that runs out of memory drops out too.
        """
        waiting = deque((way, first) for way in ways)
        failure = TooLargeError("no algorithm applies")
        while waiting:
            way, steps = waiting.popleft()
            try:
                found = self.within(steps, partial(_boxed, way)) if waiting else _boxed(way)
            except TooLargeError as error:
                failure = error
                continue
            if found is None:
                waiting.append((way, 4 * steps))
            elif found[0] is not None:
                return found[0]
        raise failure


def _boxed(way: Callable[[], Value]) -> list[Value]:
    return [way()]
