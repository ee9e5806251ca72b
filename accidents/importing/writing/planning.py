"""The first pass over a file: which record each row is, and what number it is to have."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accidents.importing.models import Import
from accidents.importing.problems import Problem
from accidents.importing.reading.entries import Register
from accidents.importing.writing.destinations import Destinations
from accidents.importing.writing.marks import FileRow, Record, records_of, row_of
from accidents.importing.writing.matching import Match, Matcher
from accidents.importing.writing.numbering import renumbered
from noupath.jobs.progress import report_progress


@dataclass
class Plan:
    #: By an accident's place in the file. One that has none is new.
    matches: dict[int, Match] = field(default_factory=dict)
    #: The numbers of the new accidents, by source and place, for the sources that have records.
    numbers: dict[str, dict[int, str]] = field(default_factory=dict)
    #: The records whose number changes.
    moved: dict[Record, str] = field(default_factory=dict)
    warnings: list[Problem] = field(default_factory=list)


def make_plan(register: Register, destinations: Destinations, answers: Mapping[str, str]) -> Plan:
    plan = Plan()
    sources = [source for source in destinations.sources.values() if source.pk]
    stored = {source: records for source in sources if (records := records_of(source))}
    if not stored:
        return plan
    report_progress(message=_("Comparing the file with the register"))
    rows: dict[str, list[FileRow]] = defaultdict(list)
    for index, entry in enumerate(register.entries()):
        rows[destinations.settle(entry).slug].append(row_of(entry, index))
    for source, records in stored.items():
        matcher = Matcher(rows[source.slug], records, answers)
        imports = Import.objects.filter(source_slug=source.slug, status=Import.Status.DONE)
        numbering = renumbered(
            matcher,
            has_event_numbers=imports.filter(has_event_numbers=True).exists(),
            may_change=lambda record: destinations.may_change(record.pk),
        )
        plan.matches |= {row.index: match for row, match in matcher.matches.items()}
        plan.numbers[source.slug] = numbering.new
        plan.moved |= numbering.moved
        if count := matcher.left_out:
            message = ngettext(
                "%(count)d accident of an earlier import is not in this file. It is kept.",
                "%(count)d accidents of an earlier import are not in this file. They are kept.",
                count,
            )
            plan.warnings.append(Problem(message % {"count": count}))
        if numbering.refused:
            message = _(
                "Accidents of an earlier file keep their serial numbers, so some new ones get "
                "none. A table of causes has to name those by date and vessel."
            )
            plan.warnings.append(Problem(message))
    return plan
