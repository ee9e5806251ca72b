"""The years for which a source can be taken at its word."""

from django.utils import timezone

from accidents.models import Accident, Source


def recorded_years(source: Source) -> set[int]:
    accidents = Accident.objects.counted().filter(source=source)
    return set(accidents.order_by().values_list("year", flat=True).distinct())


def calendar_years(source: Source, recorded: set[int]) -> set[int]:
    """The stated years or, where none are stated, those in which the source has a record.

    One late report of an old accident must not turn all the years since into zeros. Likewise only
    the department's own register runs to today: after an imported file's last row, no record means
    that nobody sent a newer file, not that nothing happened.
    """
    this_year = timezone.localdate().year
    if not source.first_year:
        last = source.last_year or this_year
        return {year for year in recorded if year <= last}
    last = source.last_year or (
        this_year if source.slug == Source.DEPARTMENT else max(recorded, default=0)
    )
    return set(range(source.first_year, min(last, this_year) + 1))


def fiscal_years(calendar: set[int], year_in_progress: int) -> set[int]:
    """The July-June years that lie wholly inside the calendar years, as far as they have run."""
    this_year = timezone.localdate().year
    return {y for y in calendar if y + 1 in calendar or y == year_in_progress == this_year}
