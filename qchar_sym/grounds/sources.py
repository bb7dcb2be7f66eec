"""The papers of sources.bib, from which the grounds and the bibliography are both made."""

import re
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(init=False, unsafe_hash=True)  # so that `asdict` makes plain data of a ground
class Source:
    """One entry. The arXiv number stands in its note, which every style of BibTeX prints."""

    label: str
    reference: str
    bibtex: str = field(repr=False)
    is_second_hand: bool

    def __init__(self, entry: str) -> None:
        self.label = entry[entry.index("{") + 1 : entry.index(",")]
        self.is_second_hand = "second-hand" in entry
        self.bibtex = re.sub(r"  keywords = .*\n", "", entry)
        plain = entry.replace(r"\c{t}", "ț").replace(r"\oe", "œ").replace("--", "-")
        self._fields = dict(re.findall(r"(\w+) = (.*),\n", re.sub(r"[{}$]", "", plain)))
        self.reference = self.full('"{}"')

    def short(self) -> str:
        """Cite it by the surnames and the arXiv number, in ASCII, since records hold this form."""
        return f"{self._authors('{0}')}, {self._fields.get('note')}".replace("ț", "t")

    def full(self, title: str) -> str:
        """Cite it in full, with the title in the given format."""
        get = self._fields.get
        journal = get("journal") and " ".join(
            filter(None, [get("journal"), get("volume"), f"({get('year')})"])
        )
        parts = [title.format(get("title")), journal, get("pages"), get("note")]
        return ", ".join([self._authors("{2} {0}"), *filter(None, parts)])

    def _authors(self, form: str) -> str:
        names = self._fields["author"].split(" and ")
        *others, last = (form.format(*name.partition(", ")).strip() for name in names)
        return f"{', '.join(others)} and {last}" if others else last


_TEXT = Path(__file__).with_suffix(".bib").read_text(encoding="ascii")
SOURCES = {s.label: s for s in map(Source, re.findall(r"^@.*?^}", _TEXT, re.M | re.S))}
