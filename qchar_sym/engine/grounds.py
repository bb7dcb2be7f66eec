"""What an answer rests on. Warnings, justifications and `conjectural` all come from here."""

from collections.abc import Iterable
from typing import Generic, NamedTuple, TypeVar

from qchar_sym.engine.monomial import Monomial, blocks, is_kr
from qchar_sym.engine.ring import Ring
from qchar_sym.errors import ConjectureWarning, warn_at_caller
from qchar_sym.root_system.affine import AffineType

_BY_FRENKEL_MUKHIN = "the Frenkel-Mukhin algorithm is proved for special modules"
_KIRILLOV_RESHETIKHIN = (
    "theorem: Kirillov-Reshetikhin modules are special (Nakajima; Hernandez), "
    f"and {_BY_FRENKEL_MUKHIN}"
)
_SPECIAL_PRODUCT = (
    "theorem: a product of Kirillov-Reshetikhin characters has this highest monomial and no other "
    f"dominant one, so the module is special, and {_BY_FRENKEL_MUKHIN}"
)
_SIMPLY_LACED = (
    "theorem: the Kazhdan-Lusztig algorithm is proved in types A, D and E "
    "(Nakajima, arXiv:math/0105173)"
)
_CLASSICAL = (
    "theorem: the Kazhdan-Lusztig algorithm is proved in types B and C "
    "(Fujita and Qin, arXiv:2601.00687, a preprint)"
)
_CONJECTURE = (
    "conjecture: in types F4 and G2 the Kazhdan-Lusztig algorithm rests on Hernandez's "
    "conjecture, which is known for reachable modules (Fujita, Hernandez, Oh and Oya, "
    "arXiv:2304.02562) and open in general"
)


OPEN_PROBLEMS = {_CONJECTURE: "Hernandez's conjecture, which is open in types F4 and G2"}

Value = TypeVar("Value")


class Answer(NamedTuple, Generic[Value]):
    """A value, and the statements that make it true."""

    value: Value
    grounds: tuple[str, ...]

    @property
    def conjectures(self) -> list[str]:
        return [ground for ground in dict.fromkeys(self.grounds) if ground in OPEN_PROBLEMS]

    @property
    def justification(self) -> str:
        """All grounds, or the conjectures alone if there are any."""
        return "; ".join(self.conjectures or dict.fromkeys(self.grounds))

    def told(self, subject: object) -> Value:
        """The value, after a warning for each conjecture under it."""
        for ground in self.conjectures:
            warn_at_caller(f"{subject} rests on {OPEN_PROBLEMS[ground]}", ConjectureWarning)
        return self.value


def of_simples(ring: Ring, simples: Iterable[Monomial]) -> tuple[str, ...]:
    """Why the Kazhdan-Lusztig algorithm gives the characters of these simple modules."""
    return tuple(dict.fromkeys(_of_simple(ring, m) for m in dict.fromkeys(simples) or [()]))


def _of_simple(ring: Ring, highest: Monomial) -> str:
    cartan = ring.cartan
    parts = [block for block in blocks(cartan, highest) if not is_kr(cartan, block)]
    if not parts:
        return _KIRILLOV_RESHETIKHIN
    if cartan.letter in "ADE":
        return _SIMPLY_LACED
    if cartan.letter in "BC":
        return _CLASSICAL
    return _SPECIAL_PRODUCT if all(map(ring.is_special_product, parts)) else _CONJECTURE


def conjecture_of(affine: AffineType) -> str:
    """The one conjecture that characters of this type can rest on."""
    return _CONJECTURE
