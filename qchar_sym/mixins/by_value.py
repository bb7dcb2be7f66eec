"""Results that are equal if they say the same, so that a copy equals its original."""


class ByValue:
    """A subclass gives its `_identity`, in terms that do not depend on a frame or a cache."""

    __slots__ = ()

    @property
    def _identity(self) -> tuple[object, ...]:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ByValue) or type(other) is not type(self):
            return NotImplemented
        return self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)
