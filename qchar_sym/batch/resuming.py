"""What a line's earlier record still lacks, and the record that takes its place."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from qchar_sym.batch.formats import added_keys
from qchar_sym.batch.jobs import Job, Record, Settings
from qchar_sym.batch.report import SURVEY_FIELDS
from qchar_sym.errors import QCharError, collected_warnings, excerpt
from qchar_sym.grounds import catalogue, saved
from qchar_sym.grounds.justification import in_one_line
from qchar_sym.printing.shorthand import shorthand

_OF_THE_LINE = ("line", "input", "type", "notation", "cells", "error", "error_type")
_RESULTS = ("highest", *SURVEY_FIELDS)
_OF_VERDICTS = {catalogue.CLUSTER_MONOMIALS, catalogue.KRONECKER, catalogue.APART}
# Only such input could be misread by an earlier release.
_DOUBTFUL = re.compile(r"[a-pr-z/(]|q.*,\s*-?\d|,\s*-?\d.*q")


class Entry(NamedTuple):
    """A line with its earlier record, which is empty and has no number if there is none."""

    job: Job
    number: int | None
    old: Record
    kept: Record  # the part of the old record that still holds
    missing: tuple[str, ...]

    @classmethod
    def of(
        cls, settings: Settings, fields: tuple[str, ...], job: Job, number: int | None, old: Record
    ) -> "Entry":
        """What can no longer be trusted is computed again, whether or not it is asked for."""
        if "highest" not in old or _was_misread(settings, old, job):
            kept = {key: old[key] for key in added_keys(old)}
        else:
            # A float is an integer that a spreadsheet may have rounded.
            kept = {
                key: value
                for key, value in old.items()
                if key not in _OF_THE_LINE and not (key in _RESULTS and isinstance(value, float))
            }
        wanted = (field for field in SURVEY_FIELDS if field in fields or field in old)
        return cls(job, number, old, kept, tuple(field for field in wanted if field not in kept))

    @property
    def typed_in(self) -> list[object]:
        """What no batch writes in its own columns: results without a module, or a bare error."""
        strays = [] if "highest" in self.old else list(SURVEY_FIELDS)
        strays += [] if "error_type" in self.old else ["error"]
        return [self.old[key] for key in strays if key in self.old]

    def merged(self, settings: Settings, values: Record) -> Record:
        """The record, with the values that were missing or the error that came in their place."""
        kept = self.kept
        record = {**settings.head(self.job), **kept, **values}
        if "justification" in kept and "justification" in values:
            record["justification"] = _joined(kept["justification"], values["justification"])
            record["conjectural"] = kept.get("conjectural") or values["conjectural"]
        return {**record, "cells": self.job.cells} if self.job.cells else record

    def changes(self, record: Record) -> str | None:
        """Return how the results of the new record differ from those of the old one, if they do."""
        old = self.old
        changed = [key for key in _RESULTS if key in old and record.get(key) != old[key]]
        if not changed:
            return None
        if "error" in record:
            lost = ", ".join(f"{key} {excerpt(old[key], 40)}" for key in changed)
            return f"it had {lost}, and it is now an error: {record['error']}"
        return "; ".join(
            f"{key} was {excerpt(old[key], 40)} and is now {excerpt(record.get(key), 40)}"
            for key in changed
        )


def may_hold_verdict(records: Iterable[Record]) -> bool:
    """Return whether `real` may be our field: no record has it, or one has a verdict's grounds."""
    is_empty = True
    for record in (record for record in records if "real" in record):
        known, is_empty = saved.from_text(record.get("justification", "")), False
        # Beside a conjecture, no theorem is named.
        if known is None or known.status == "conjecture" or _OF_VERDICTS & set(known.grounds):
            return True
    return is_empty


def _joined(*texts: str) -> str:
    """Join the grounds of two texts. One that this release cannot read stays as it is."""
    old, new = map(saved.from_text, texts)
    return in_one_line(old.grounds + new.grounds) if old and new else "; ".join(texts)


def _was_misread(settings: Settings, record: Record, job: Job) -> bool:
    if not (job.fault or _DOUBTFUL.search(job.text[:1_000])):
        return False
    try:
        with collected_warnings():
            framed = settings.module(job)._framed
    except QCharError:
        return True
    return bool(shorthand(framed.frame, framed.top) != record["highest"])
