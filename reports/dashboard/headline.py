"""The figures at the top of every page."""

from django.utils.translation import gettext as _

from accidents.selection import Selection
from analysis import published
from analysis.blocks import Figure, KeyFigures, format_number, local_digits
from analysis.statistics import Counts
from reports.dashboard.links import accidents_link
from reports.figures import key_figures
from reports.wording import fill, local_date


def headline(selection: Selection, total: Counts) -> KeyFigures:
    link = accidents_link(selection) if total.accidents else ""
    return key_figures(total, period(selection), link)


def published_headline() -> KeyFigures:
    deaths = f"{format_number(published.total_deaths())}+"
    return KeyFigures(
        [
            Figure(_("Accidents"), published.total_accidents(), note=_("Only totals are public")),
            Figure(_("Deaths"), deaths, note=_("Printed as “more than”")),
        ]
    )


def period(selection: Selection) -> str:
    since, until = (local_date(day) if day else "" for day in (selection.since, selection.until))
    if not (since or until):
        return _years(selection)
    if since and until:
        days = fill(_("%(first)s to %(last)s"), first=since, last=until)
    else:
        days = fill(_("From %(date)s") if since else _("Up to %(date)s"), date=since or until)
    return f"{_years(selection)}; {days}" if selection.first_year or selection.last_year else days


def _years(selection: Selection) -> str:
    first, last = (
        local_digits(selection.year_label(year)) if year else ""
        for year in (selection.first_year, selection.last_year)
    )
    if first == last:
        return first or _("All years")
    if first and last:
        return fill(_("%(first)s to %(last)s"), first=first, last=last)
    return fill(_("From %(year)s") if first else _("Up to %(year)s"), year=first or last)
