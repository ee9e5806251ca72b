from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ExposureConfig(AppConfig):
    name = "analysis.exposure"
    verbose_name = _("Fleet, traffic and criteria")
