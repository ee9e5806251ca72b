"""The years for which a source can be taken at its word."""

from django.utils import timezone

from accidents.models import Accident, Source


def calendar_years(source: Source) -> range:
    """The stated years. An end left blank is the year of the first or the last record.

    Only the department's own register runs to today without saying so: after an imported file's
    last row, no record means that nobody sent a newer file, not that nothing happened.
    """
    years = Accident.objects.counted().filter(source=source).values_list("year", flat=True)
    this_year = timezone.localdate().year
    first = source.first_year or years.order_by("year").first()
    last = source.last_year or (
        this_year if source.slug == Source.DEPARTMENT else years.order_by("-year").first()
    )
    return range(first, min(last, this_year) + 1) if first and last else range(0)


def fiscal_years(calendar: range, year_in_progress: int) -> range:
    """The July-June years that lie wholly inside the calendar years, as far as they have run."""
    reaches_today = calendar.stop > timezone.localdate().year
    return range(calendar.start, year_in_progress + 1 if reaches_today else calendar.stop - 1)
