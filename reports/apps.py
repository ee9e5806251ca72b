from collections.abc import Iterator

from django.apps import AppConfig

from analysis.editions import FINDERS, Published


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        FINDERS.append(_editions)


def _editions() -> Iterator[Published]:
    from reports.publishing.models import Edition

    for edition in Edition.objects.all():
        if not edition.filters:
            last_year = edition.selection.last_year or 0
            yield Published(str(edition), edition.get_absolute_url(), last_year, edition.made_at)
