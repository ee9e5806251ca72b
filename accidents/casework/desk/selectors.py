from django.db.models import Count, QuerySet, Sum

from accidents.choices import Status
from accidents.models import Accident, Source


def with_status(accidents: QuerySet[Accident], *statuses: Status) -> QuerySet[Accident]:
    # Naming the sources lets the database use the index that begins with source and status.
    listed = Accident.objects.filter(source__in=Source.objects.all(), status__in=statuses)
    return accidents.filter(pk__in=listed.values("pk"), merged_into=None)


def not_yet_counted() -> dict[str, int | None]:
    """The real reports of every office that await acceptance, and the sums of their known tolls."""
    real = Accident.objects.filter(source__is_synthetic=False)
    waiting = with_status(real, Status.DRAFT, Status.SUBMITTED, Status.RETURNED)
    return waiting.aggregate(reports=Count("pk"), dead=Sum("deaths"), lost=Sum("missing"))
