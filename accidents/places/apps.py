from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class PlacesConfig(AppConfig):
    name = "accidents.places"
    verbose_name = _("Gazetteer")
