"""What an e-mail says: numbers, dates and names from fixed lists, but nothing that was typed."""

import datetime

from django.conf import settings
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from accidents import display
from accidents.casework.alerts.models import Alert
from accidents.casework.models import TOLLS
from accidents.models import Accident
from noupath.digits import in_local_digits


def subject_and_body(alert: Alert) -> tuple[str, str]:
    accident = alert.accident
    number = {"number": accident.number or f"#{accident.pk}"}
    facts = ["type", "date", "district"]
    if alert.kind == Alert.Kind.NOTICE:
        opening = _("Report %(number)s tells of deaths or missing people. It is not checked yet.")
        facts += TOLLS
    elif alert.kind == Alert.Kind.RETURNED:
        opening = _("A reviewer has returned report %(number)s. The reason is in the report.")
    else:
        opening = _("A deadline in the case of report %(number)s passed on %(date)s.")
        number["date"] = date_format(datetime.date.fromisoformat(alert.occasion))
    lines = [
        f"{display.label(Accident, name)}: {display.answer(accident, name) or _('not known')}"
        for name in facts
    ]
    subject = f"{_('Noupath')} {number['number']}: {alert.get_kind_display()}"
    body = in_local_digits("\n".join([opening % number, "", *lines]))
    return subject, f"{body}\n\n{_link(accident) or _('Sign in to Noupath to read more.')}\n"


def _link(accident: Accident) -> str:
    """Only behind TLS is the address known: otherwise its port is not."""
    host = settings.ALLOWED_HOSTS[0]
    is_known = settings.BEHIND_TLS and not host.startswith(("*", ".", "127."))
    return f"https://{host}{accident.get_absolute_url()}" if is_known else ""
