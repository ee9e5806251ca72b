"""An account of each very serious accident, the worst first."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accidents.choices import Severity
from accidents.models import Accident
from analysis.blocks import Block, Heading, Paragraph
from reports import descriptions
from reports.extent import Extent
from reports.office import passages
from reports.office.models import Passage
from reports.wording import fill, listing, percent
from reports.yearly.scope import FEWEST_FOR_TABLES, Scope, Section

MOST_DESCRIBED, IN_SUMMARY = 60, 3
LETTERS_A_LINE = 95
_SERIOUS = Q(severity=Severity.VERY_SERIOUS) | Q(missing__gt=0)


@dataclass(frozen=True)
class Account:
    accident: Accident
    #: The office's own words, which may be empty.
    passage: Passage

    @property
    def headline(self) -> str:
        return descriptions.headline(self.accident)

    def blocks(self) -> list[Heading | Paragraph]:
        texts = [str(self.passage), descriptions.facts(self.accident)]
        return [Heading(self.headline, 4), *map(Paragraph, filter(None, texts))]


def accounts_of(accidents: QuerySet[Accident]) -> list[Account]:
    """The accidents that the report describes: the serious ones or, if there are few, all."""
    if len(accidents.order_by().values("pk")[:FEWEST_FOR_TABLES]) == FEWEST_FOR_TABLES:
        accidents = accidents.filter(_SERIOUS)
    return with_passages(descriptions.first_of(descriptions.worst_first(accidents), MOST_DESCRIBED))


def with_passages(accidents: list[Accident]) -> list[Account]:
    """An account that was written before its record was merged follows it to the one kept."""
    keys = {accident.pk: [passages.accident_key(accident.pk)] for accident in accidents}
    merged = Accident.objects.filter(merged_into__in=list(keys)).order_by("pk")
    for kept, duplicate in merged.values_list("merged_into", "pk"):
        keys[kept].append(passages.accident_key(duplicate))
    found = passages.latest(key for own in keys.values() for key in own)
    return [
        Account(accident, max(map(found.__getitem__, keys[accident.pk]), key=_was_saved))
        for accident in accidents
    ]


def lines_of(texts: Iterable[str]) -> int:
    """About how many lines of a page the texts take."""
    return sum(math.ceil(len(p) / LETTERS_A_LINE) or 1 for t in texts for p in t.splitlines())


def section(scope: Scope, accounts: list[Account], lines: int) -> Section:
    """The accounts that do not fit in about `lines` lines go to the annex."""
    if not accounts:
        return Section()
    shown: list[Block] = []
    rest: list[Block] = []
    printed = 0
    for account in accounts:
        blocks = account.blocks()
        lines -= lines_of(block.text for block in blocks) + 1
        if lines >= 0 or printed < IN_SUMMARY:
            shown += blocks
            printed += 1
        else:
            rest += blocks
    lead = [] if scope.has_few else [Paragraph(" ".join(_lead(scope, printed, len(accounts))))]
    details = [Heading(_("Further serious accidents"), 2), *rest] if rest else []
    return Section([*lead, *shown], list(_worst(scope, accounts)), details=details)


def _was_saved(passage: Passage) -> bool:
    return passage.version > 0


def _lead(scope: Scope, printed: int, described: int) -> Iterator[str]:
    very_serious = scope.by["severity"][Severity.VERY_SERIOUS].accidents
    count = described if described < MOST_DESCRIBED else scope.accidents.filter(_SERIOUS).count()
    if very_serious:
        sentence = ngettext(
            "%(count)s of the %(total)s accidents was very serious: somebody died, a vessel was "
            "lost or pollution was severe.",
            "%(count)s of the %(total)s accidents were very serious: somebody died, a vessel was "
            "lost or pollution was severe.",
            very_serious,
        )
        yield fill(sentence, count=very_serious, total=scope.total.accidents)
    if count > very_serious:
        yield _("Accidents that left somebody missing are described here too.")
    if printed < count:
        yield fill(_("The %(count)s worst are described below."), count=printed)
    if printed < described:
        sentence = (
            _("The report with annexes describes %(count)s more.")
            if scope.extent == Extent.SHORT
            else _("The annex of full tables describes %(count)s more.")
        )
        yield fill(sentence, count=described - printed)


def _worst(scope: Scope, accounts: list[Account]) -> Iterator[str]:
    for account in accounts[:IN_SUMMARY]:
        accident = account.accident
        vessels = descriptions.vessels_of(accident)
        parts = [account.headline, listing(vessels) if vessels else ""]
        parts.append(descriptions.place_of(accident))
        line = " · ".join(filter(None, parts))
        dead, all_dead = accident.deaths or 0, scope.total.deaths or 0
        if account is accounts[0] and not scope.has_few and 1 < dead < all_dead <= 10 * dead:
            line += " · " + fill(_("%(share)s of all the dead"), share=percent(dead, all_dead))
        yield line
