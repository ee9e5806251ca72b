from django.apps import AppConfig
from django.core import checks
from django.utils.translation import gettext_lazy as _


class AccidentsConfig(AppConfig):
    name = "accidents"
    verbose_name = _("Register")

    def ready(self) -> None:
        from accidents.checks import check_report_fields

        checks.register(check_report_fields, checks.Tags.models)
