"""The report's sections in order, under the keys by which the office's texts refer to them."""

from django.utils.translation import gettext_lazy as _

OPENING = {"foreword": _("Foreword"), "summary": _("Summary")}
SECTIONS = {
    "serious": _("The most serious accidents"),
    "years": _("Comparison with earlier years"),
    "others": _("Other counts"),
    "types": _("Types of accident and vessel"),
    "seasons": _("Seasons"),
    "routes": _("Routes"),
    "regions": _("Regions and rivers"),
    "causes": _("Causes"),
    "action-taken": _("Action taken"),
    "actions": _("What is to be done"),
}
ANNEXES = {
    "trees": _("Fault trees"),
    "tables": _("Full tables"),
    "baseline": _("The 1981–2018 baseline"),
    "completeness": _("Completeness of the records"),
    "method": _("Sources and method"),
}
TITLES = OPENING | SECTIONS | ANNEXES
