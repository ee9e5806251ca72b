from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class FestivalsConfig(AppConfig):
    name = "accidents.festivals"
    verbose_name = _("Festivals")
