"""The monthly return: a month and its year so far, against the years before."""

import calendar
import datetime
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from django.core.exceptions import ValidationError
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.dates import PartialDate
from accidents.dimensions import FISCAL_START_MONTH
from accidents.selection import Selection, parse_year
from accidents.text import ascii_digits
from analysis import statistics
from analysis.blocks import Block, Cell, Column, Document, Note, Paragraph, Table, local_digits
from analysis.inference import Timeline, Year
from analysis.statistics import Counts
from noupath.letterhead.models import letterhead
from noupath.snapshot import snapshot
from reports import descriptions
from reports.casework import action
from reports.figures import key_figures
from reports.measures import MEASURES, value_of
from reports.wording import dates_in_words, fill, filters_in_words, local_date, local_moment
from reports.yearly.document import warning_mark
from reports.yearly.summary import basis_note, opening

YEARS_BEFORE = 5
MOST_LISTED = 500
#: Filters that would empty the other months or years, which must not then pass for zeros.
OF_TIME = ("year", "fiscal-year", "month", "season")


def parse_month(text: str) -> datetime.date:
    """The first day of a month such as "2021-12" or "12/2021"."""
    typed = ascii_digits(text.strip())
    match = re.fullmatch(r"(?P<year>[0-9]{4})-(?P<month>0?[1-9]|1[0-2])", typed)
    match = match or re.fullmatch(r"(?P<month>0?[1-9]|1[0-2])[-/](?P<year>[0-9]{4})", typed)
    if not match:
        raise ValidationError(_("“%(text)s” is not a month such as 2021-12.") % {"text": text})
    return datetime.date(parse_year(match["year"]), int(match["month"]), 1)


@dataclass(frozen=True)
class _Year:
    """One year's counts for the month and up to its end. None where no source covers the year."""

    whole: Year
    month: Counts | None
    to_date: Counts | None
    #: Its accidents that are dated only by the year, and so are in neither count.
    undated: int


def write_return(selection: Selection, month: datetime.date) -> Document:
    """In the active language. The selection gives the sources, the filters and the kind of year."""
    _check(selection, month)
    last_day = month.replace(day=calendar.monthrange(month.year, month.month)[1])
    of_month = replace(selection, since=month, until=last_day)
    with snapshot():
        years, timeline = _years(selection, month)
        provenance = statistics.provenance(of_month)
        accidents = of_month.accidents(timeline.basis).order_by("date_key", "time", "pk")
        listed = descriptions.first_of(accidents, MOST_LISTED)
        shown = replace(selection, first_year=years[-1].whole.year, last_year=years[0].whole.year)
        doubtful = [
            source
            for source, records in statistics.provenance(shown).sources
            if source.is_synthetic or (records and not source.is_verified)
        ]
        taken = _action_taken(selection, month, years, timeline)
        office, filters = letterhead(), filters_in_words(selection)
    name, total = (
        local_digits(str(PartialDate(month.year, month.month))),
        years[0].month or Counts(),
    )
    to_date = dates_in_words(timeline.months_of(years[0].whole.year)[0], last_day)
    blocks: list[Block] = [key_figures(total, name)] if total.accidents else []
    blocks += [
        Paragraph(opening(total, dates_in_words(month, last_day))),
        basis_note(provenance, is_over=last_day < provenance.read_at.date()),
        _against(fill(_("The month: %(dates)s"), dates=name), years, [y.month for y in years]),
        _against(
            fill(_("The year to date: %(dates)s"), dates=to_date), years, [y.to_date for y in years]
        ),
    ]
    if cautions := " ".join(_cautions(years)):
        blocks.append(Note(cautions))
    if listed:
        note = fill(_("Only the first %(count)s are listed."), count=MOST_LISTED)
        is_cut = total.accidents > MOST_LISTED
        blocks.append(descriptions.table(_("The month's accidents"), listed, note * is_cut))
    blocks.append(taken)
    details = [(_("Register read"), local_moment(provenance.read_at)), (_("Limited to"), filters)]
    return Document(
        _("Monthly return of inland waterway accidents"),
        blocks,
        subtitle=name,
        publisher=str(office),
        details=[(label, value) for label, value in details if value],
        mark=warning_mark(doubtful),
        footer=fill(
            _("Noupath accident register, as read on %(date)s"), date=local_date(provenance.read_at)
        ),
        emblem=bytes(office.emblem),
    )


def _check(selection: Selection, month: datetime.date) -> None:
    if month > timezone.localdate():
        raise ValidationError(_("That month has not begun."))
    period = [selection.first_year, selection.last_year, selection.since, selection.until]
    if any(period) or set(OF_TIME) & set(selection.filters):
        raise ValidationError(_("A monthly return takes its period from the month alone."))


def _years(selection: Selection, month: datetime.date) -> tuple[list[_Year], Timeline]:
    """The month's own year, then each of those before it."""
    timeline = Timeline(selection)
    own = month.year - (selection.fiscal and month.month < FISCAL_START_MONTH)
    recent = selection.accidents(timeline.basis).filter(
        year__range=(own - YEARS_BEFORE, month.year)
    )
    groups = statistics.count_groups(recent, y=F("year"), m=F("month"))

    def counts(months: Iterable[datetime.date]) -> Counts:
        wanted = {(first.year, first.month) for first in months}
        return Counts.of(group for group in groups if (group["y"], group["m"]) in wanted)

    years = []
    for year in range(own, own - YEARS_BEFORE - 1, -1):
        whole, months = timeline.year(year), timeline.months_of(year)
        months = months[: [first.month for first in months].index(month.month) + 1]
        undated = sum(g["n"] for g in groups if not g["m"] and g["y"] in {m.year for m in months})
        is_dated = counts(timeline.months_of(year)).accidents or not undated
        if year == own or (whole.recorded and is_dated):
            years.append(_Year(whole, counts(months[-1:]), counts(months), undated))
        else:
            years.append(_Year(whole, None, None, 0))
    return years, timeline


def _against(title: str, years: Sequence[_Year], counts: Sequence[Counts | None]) -> Table:
    now, last, *_earlier = counts
    measures = {**MEASURES, "deaths_unknown": _("Accidents whose death toll is not known")}

    def value(of: Counts | None, measure: str) -> int | Cell | None:
        return value_of(of, measure) if of else None

    def mean(measure: str) -> Cell:
        known = [n for of in counts[1:] if of and (n := getattr(of, measure)) is not None]
        return Cell(sum(known) / len(known) if known else None)

    return Table(
        title,
        [
            Column(_("Measure")),
            *(Column(year.whole.label, ",d") for year in years[:2]),
            Column(_("Mean of the five years before"), ",.1f"),
        ],
        [
            [str(label), value(now, key), value(last, key), mean(key)]
            for key, label in measures.items()
        ],
    )


def _action_taken(
    selection: Selection, month: datetime.date, years: Sequence[_Year], timeline: Timeline
) -> Block:
    """After the accidents of the month, of its year so far, and of the whole year before."""
    now, last = (year.whole for year in years[:2])
    recent = selection.accidents(timeline.basis).filter(year__range=(last.year, month.year))
    done = action.by_month(recent)

    def of(months: Iterable[datetime.date]) -> action.Action:
        wanted = {(first.year, first.month) for first in months if first <= month}
        return action.total(counts for key, counts in done.items() if key in wanted)

    return action.table(
        {
            local_digits(str(PartialDate(month.year, month.month))): of([month]),
            _("The year to date"): of(timeline.months_of(now.year)),
            last.label: of(timeline.months_of(last.year)),
        }
    )


def _cautions(years: Sequence[_Year]) -> Iterator[str]:
    counted = [year for year in reversed(years) if year.month]
    if gaps := [year.whole.label for year in reversed(years) if not year.month]:
        sentence = _("No source gives the months of %(years)s. The mean leaves those years out.")
        yield fill(sentence, years=", ".join(gaps))
    if partial := [year.whole.label for year in counted if not year.whole.sources]:
        sentence = _(
            "The sources are not known to be complete for %(years)s, so a difference may show "
            "only that more or fewer accidents were recorded."
        )
        yield fill(sentence, years=", ".join(partial))
    earlier = [of for year in years[1:] for of in (year.month, year.to_date) if of]
    if any(getattr(of, measure) is None for of in earlier for measure in MEASURES):
        yield _("A mean leaves out each year for which that figure is not known.")
    if any(year.undated for year in counted):
        yield _("Accidents that are dated only by their year are in none of these figures.")
