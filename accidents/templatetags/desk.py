from typing import Any

from django import template
from django.utils.translation import gettext as _

from accidents import display
from accidents.casework.desk import selectors
from accidents.casework.models import TOLLS, TollEntry
from accidents.models import Accident

register = template.Library()


@register.inclusion_tag("desk/_not_counted.html")
def not_yet_counted() -> dict[str, Any]:
    return selectors.not_yet_counted()


@register.filter
def toll_line(row: Accident | TollEntry) -> str:
    stated = [name for name in TOLLS if getattr(row, name) is not None]
    figures = [f"{display.label(Accident, name)}: {display.toll(row, name)}" for name in stated]
    return " · ".join(figures) or _("The toll is not known yet.")
