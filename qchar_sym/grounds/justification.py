"""Some grounds as one text, with the status of the weakest."""

from collections.abc import Iterable
from typing import Any, Self, get_args

from qchar_sym.grounds.catalogue import DEFINITION, Ground, Status
from qchar_sym.mixins.guesses import Guessable

_WEAKEST_FIRST: tuple[Status, ...] = get_args(Status)


class Justification(str, Guessable):
    """Text that says what a result rests on.

    Each ground has a line, with its references: first the conjectures, then the deductions, and
    then the theorems. If there is a conjecture, the theorems are left out. Below the status of a
    theorem, a last line says how to get one. A program should read the attributes, since a later
    release may improve the wording.

    Attributes
    ----------
    status : str
        The weakest status among the grounds: ``"conjecture"``, ``"deduction"`` or ``"theorem"``.
    grounds : tuple
        Each `Ground` that the text names.

    Examples
    --------
    >>> V = QuantumAffineAlgebra("D4").simple_module("2_0 2_4")
    >>> reason = V.certificate().justification
    >>> reason.status, [ground.key for ground in reason.grounds]
    ('deduction', ['kronecker', 'kazhdan-lusztig-ade'])
    """

    status: Status
    grounds: tuple[Ground, ...]
    _remedy: str

    def __new__(cls, grounds: Iterable[Ground], remedy: str = "") -> Self:
        named = _named(grounds)
        lines = [
            " ".join(
                [f"{g.status}: {g.statement}", *(f"[{paper.reference}]" for paper in g.papers)]
            )
            for g in named
        ]
        remedy = "" if named[0].status == "theorem" else remedy
        text = super().__new__(cls, "\n".join([*lines, *remedy.splitlines()]))
        text.status, text.grounds, text._remedy = named[0].status, tuple(named), remedy
        return text

    def bibtex(self) -> str:
        """Return a BibTeX entry for each paper that the grounds cite.

        Returns
        -------
        str
            The entries, whose keys are the labels of the manual's bibliography. It is empty for a
            direct computation.

        Examples
        --------
        >>> print(QuantumAffineAlgebra("D4").simple_module("2_0 2_4").justification.bibtex())
        @article{Nak,
          author = {Nakajima, H.},
          title = {{Quiver varieties and $t$-analogs of $q$-characters of quantum affine algebras}},
          journal = {Ann. of Math.},
          ...
        }
        """
        papers = dict.fromkeys(paper for ground in self.grounds for paper in ground.papers)
        return "\n\n".join(paper.bibtex for paper in papers)

    def __repr__(self) -> str:
        return str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Justification, (self.grounds, self._remedy)


def in_one_line(grounds: Iterable[Ground]) -> str:
    """Write the same grounds with short references, as JSON and the records of a survey do."""
    return "; ".join(map(str, _named(grounds)))


def _named(grounds: Iterable[Ground]) -> list[Ground]:
    named = [ground for ground in dict.fromkeys(grounds) if ground != DEFINITION]
    named = sorted(named or [DEFINITION], key=lambda g: _WEAKEST_FIRST.index(g.status))
    if named[0].status == "conjecture":
        return [ground for ground in named if ground.status != "theorem"]
    return named


def is_stronger(one: Justification, other: Justification) -> bool:
    return _WEAKEST_FIRST.index(one.status) > _WEAKEST_FIRST.index(other.status)
