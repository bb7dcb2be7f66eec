"""Work counted in steps, so that giving up does not depend on the speed of the machine."""

import threading
from collections.abc import Callable, Sequence
from itertools import count
from typing import TypeVar

Value = TypeVar("Value")

_FIRST_ROUND = 30_000


class _Exhausted(Exception):
    """Raised by `Effort.spend`, and caught by the `Effort.within` whose allowance ran out."""


class Effort(threading.local):
    """A step is very roughly a microsecond of Python. Each thread counts its own."""

    def __init__(self) -> None:
        self._spent = 0
        self._deadline: int | None = None

    @property
    def is_limited(self) -> bool:
        return self._deadline is not None

    def spend(self, steps: int) -> None:
        """Announce work before doing it. Work that is refused uses up the allowance, no more."""
        self._spent += steps
        if self._deadline is not None and self._spent > self._deadline:
            self._spent = self._deadline + 1
            raise _Exhausted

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

    def quickest(self, ways: Sequence[Callable[[], Value]]) -> Value:
        """Give each way in turn a growing allowance, until one of them finishes."""
        rounds = (self.within(_FIRST_ROUND * 4**n, way) for n in count() for way in ways)
        return next(result for result in rounds if result is not None)
