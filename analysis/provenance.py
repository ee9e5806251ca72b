"""What a result counts and what it leaves out, by source."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Count
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.basis import Basis
from accidents.models import Source
from accidents.selection import Selection
from analysis.blocks import format_number


@dataclass(frozen=True)
class Provenance:
    """What a result rests on: each source with its number of records, and the time of reading."""

    sources: list[tuple[Source, int]]
    read_at: datetime.datetime
    #: The sources that gave way to a complete one, each with its accidents that are not counted.
    left_out: Sequence[tuple[Source, int]] = ()

    @property
    def sentence(self) -> str:
        """The one line that says what is counted and what is left out."""
        return " ".join(filter(None, [self.counted_sentence, self.left_out_sentence]))

    @property
    def counted_sentence(self) -> str:
        if not (counted := [(source, records) for source, records in self.sources if records]):
            return _("No accepted report of the chosen sources fits this selection.")
        return _("Counted: accepted reports from %(sources)s.") % {"sources": _named(counted)}

    @property
    def left_out_sentence(self) -> str:
        if not self.left_out:
            return ""
        return _(
            "Left out, because a complete source covers those years: "
            "accidents known only from %(sources)s."
        ) % {"sources": _named(self.left_out)}

    @property
    def is_synthetic(self) -> bool:
        return any(source.is_synthetic for source, records in self.sources if records)

    @property
    def is_unverified(self) -> bool:
        return any(not source.is_verified for source, records in self.sources if records)

    def as_json(self) -> dict[str, Any]:
        sources = [
            {
                "key": source.slug,
                "label": str(source),
                "records": records,
                "verified": source.is_verified,
                "synthetic": source.is_synthetic,
            }
            for source, records in self.sources
        ]
        return {
            "sources": sources,
            "left_out": [{"key": s.slug, "label": str(s), "records": n} for s, n in self.left_out],
            "basis": self.sentence,
            "read_at": self.read_at.isoformat(timespec="seconds"),
        }


def _named(sources: Iterable[tuple[Source, int]]) -> str:
    return ", ".join(f"{source} ({format_number(records)})" for source, records in sources)


def provenance_of(selection: Selection, basis: Basis, records: dict[int, int]) -> Provenance:
    """`records` is the number of counted accidents, by the key of their source."""
    others = selection.left_out(basis).order_by().values_list("source").annotate(n=Count("*"))
    left_out = dict(others)
    return Provenance(
        [(source, records.get(source.pk, 0)) for source in basis.sources],
        timezone.localtime(),
        [(source, left_out[source.pk]) for source in basis.sources if source.pk in left_out],
    )
