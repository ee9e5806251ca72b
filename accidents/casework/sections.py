"""The case file's lists and their fields, in the order in which every door shows them."""

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accidents.casework import models
from accidents.models import Accident, InvolvedVessel, Person, Versioned
from accidents.sections import IN_CASE_FILE, Group, Section


def _list(slug: str, title: StrOrPromise, model: type[Versioned], names: str) -> Section:
    return Section(slug, title, model, "", (Group("", tuple(names.split())),), is_optional=True)


TOLLS = _list(
    "tolls",
    _("Toll log"),
    models.TollEntry,
    "deaths missing injured rescued authority informant given_on given_at standing",
)
SITUATION_REPORTS = _list(
    "situation-reports",
    _("Situation reports"),
    models.SituationReport,
    "number issued_on issued_at wording",
)
INQUIRIES = _list(
    "inquiries",
    _("Inquiries"),
    models.Inquiry,
    "authority appointed_on order_number members days_allowed day_kind reported_on findings "
    "document",
)
EXTENSIONS = _list(
    "extensions", _("Extensions"), models.Extension, "inquiry until granted_on grounds"
)
PROCEEDINGS = _list(
    "proceedings",
    _("Court cases and certificates"),
    models.Proceeding,
    "kind authority case_number against opened_on next_hearing_on decision decided_on fine_tk "
    "details",
)
COMPENSATIONS = _list(
    "compensation",
    _("Compensation"),
    models.Compensation,
    "person authority purpose due_tk due_on paid_tk paid_on paid_to receipt",
)
ANSWERS = _list(
    "answers",
    _("Answers to recommendations"),
    models.Answer,
    "recommendation answered_on text status",
)
CLOSURES = _list("closing", _("Closing"), models.Closure, "closed_on note left_open")

CASE_SECTIONS = (
    *(TOLLS, SITUATION_REPORTS, INQUIRIES, EXTENSIONS),
    *(PROCEEDINGS, COMPENSATIONS, ANSWERS, CLOSURES),
)
#: What the case file adds to a row of the form.
DETAILS = _list(
    "people", _("People"), Person, " ".join(["name outcome gender", *IN_CASE_FILE[Person]])
)
PAPERS = _list(
    "papers", _("Papers on the day"), InvolvedVessel, " ".join(IN_CASE_FILE[InvolvedVessel])
)


def entry_url(accident: Accident, row: Versioned) -> str:
    """Where the case file shows the row for changing."""
    if isinstance(row, models.Closure):
        return reverse("casework:case", args=[accident.pk])
    slug = next(s.slug for s in (*CASE_SECTIONS, DETAILS, PAPERS) if isinstance(row, s.model))
    return reverse("casework:entry", args=[accident.pk, slug, row.pk])
