from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class CompletingConfig(AppConfig):
    name = "accidents.completing"
    verbose_name = _("Complete the records")
