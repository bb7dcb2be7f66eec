"""One report of a module in plain JSON values, for the command line and for batches."""

from collections.abc import Iterable, Mapping
from typing import Any

from qchar_sym.engine.laurent import powers
from qchar_sym.engine.monomial import Monomial, highest_first
from qchar_sym.engine.routes.grounds import Answer, of_simples
from qchar_sym.modules.module import Module
from qchar_sym.text.printing import shorthand

DEFAULT_FIELDS = ("dimension", "monomials", "dominant", "decomposition")


class Report:
    """Each field is a method of the same name. The report collects what they rest on."""

    def __init__(self, module: Module, max_terms: int | None = None) -> None:
        self._core = module.core
        self._max_terms = max_terms
        self._grounds: list[str] = []

    def answer(self, fields: Iterable[str]) -> Answer[dict[str, Any]]:
        self._core.character.check_size(self._max_terms)
        # The count goes first, because its pass serves the dimension too.
        found = {f: getattr(self, f)() for f in sorted(fields, key="monomials".__ne__)}
        summary = Answer(None, tuple(self._grounds))
        values = {
            "type": self._core.ring.affine.name,
            "highest": shorthand(self._core.frame, self._core.character.top),
            **{field: found[field] for field in fields if field in DEFAULT_FIELDS},
            "justification": summary.justification,
            "conjectural": bool(summary.conjectures),
        }
        return Answer(values | found, summary.grounds)

    def dimension(self) -> Any:
        return self._ask("dimension")

    def monomials(self) -> Any:
        return self._ask("character").number_of_monomials(self._max_terms)

    def dominant(self) -> dict[str, Any]:
        return self._named(self._ask("character").dominant)

    def decomposition(self) -> dict[str, int]:
        return {" ".join(map(str, w)): n for w, n in self._ask("decomposition").items()}

    def composition_factors(self) -> dict[str, Any]:
        return self._named(self._ask("composition factors"))

    def kazhdan_lusztig(self) -> dict[str, Any]:
        ring, top = self._core.ring, self._core.character.top
        found = highest_first(ring.cartan, ring.kazhdan_lusztig.polynomials(top))
        self._grounds += of_simples(ring, [top, *found])
        return self._named({monomial: powers(value) for monomial, value in found.items()})

    def _ask(self, question: str) -> Any:
        value, grounds = self._core.answer(question)
        self._grounds += grounds
        return value

    def _named(self, table: Mapping[Monomial, Any]) -> dict[str, Any]:
        return {shorthand(self._core.frame, monomial): value for monomial, value in table.items()}
