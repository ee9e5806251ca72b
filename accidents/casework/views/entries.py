"""Adding, changing and removing one entry of the case file, and the steps that decide."""

from dataclasses import dataclass
from functools import partial
from urllib.parse import urlencode

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from accidents import access
from accidents.casework import sections
from accidents.casework.forms import entries, people, steps
from accidents.casework.forms.base import EntryForm, EntryRemovalForm
from accidents.casework.models import CasePart, TollEntry
from accidents.casework.outstanding import still_open
from accidents.casework.views.common import changing_page, edit_case
from accidents.choices import CaseState, Status
from accidents.filing.views.common import comparing_page, report_page
from accidents.models import Part, Versioned
from accidents.parts import links_of
from accidents.report import Report
from accidents.sections import RECOMMENDATIONS, Section
from noupath.accounts import roles
from noupath.http import UserRequest
from noupath.saving.pages import adding_page, form_page, page_of


@dataclass(frozen=True)
class Kind:
    section: Section
    form: type[EntryForm]
    #: The title of the page that adds one. Empty if they cannot be added here.
    add: StrOrPromise
    #: The name of the page that lists them.
    listed_at: str = "case"

    def list_url(self, report: Report) -> str:
        return reverse(f"casework:{self.listed_at}", args=[report.accident.pk])


KINDS = {
    kind.section.slug: kind
    for kind in (
        Kind(sections.TOLLS, entries.TollForm, gettext_lazy("Add a figure"), "tolls"),
        Kind(sections.INQUIRIES, entries.InquiryForm, gettext_lazy("Add an inquiry")),
        Kind(sections.EXTENSIONS, EntryForm, gettext_lazy("Add an extension")),
        Kind(sections.PROCEEDINGS, entries.ProceedingForm, gettext_lazy("Add a case or an action")),
        Kind(
            sections.COMPENSATIONS,
            entries.CompensationForm,
            gettext_lazy("Add compensation"),
            "compensation",
        ),
        Kind(sections.ANSWERS, EntryForm, gettext_lazy("Add an answer")),
        Kind(RECOMMENDATIONS, EntryForm, gettext_lazy("Add a recommendation")),
        Kind(sections.DETAILS, people.DetailsForm, gettext_lazy("Add a person"), "people"),
        Kind(sections.PAPERS, EntryForm, ""),
    )
}


@adding_page
@changing_page
def add_entry(request: UserRequest, report: Report, slug: str) -> HttpResponseBase:
    if slug not in KINDS or not (kind := KINDS[slug]).add:
        raise Http404
    row = kind.section.model()
    if isinstance(row, TollEntry):
        now = timezone.localtime().replace(second=0, microsecond=0)
        row.given_on, row.given_at = now.date(), now.time()
    for name, model in links_of(type(row)).items():  # as in "Add an answer" beside a recommendation
        for other in report.of(model):
            if name in kind.section.fields and str(other.pk) == request.GET.get("for"):
                setattr(row, name, other)
    return _entry(request, report, kind, row, kind.add)


@comparing_page
@changing_page
def change_entry(request: UserRequest, report: Report, slug: str, key: int) -> HttpResponseBase:
    if row := _row(report, slug, key):
        return _entry(request, report, KINDS[slug], row, str(row))
    if not page_of(request).typing or not KINDS[slug].add:
        raise Http404
    messages.warning(request, _("Somebody removed this entry. Save it to add it again."))
    return page_of(request).move_to(reverse("casework:add", args=[report.accident.pk, slug]))


@form_page
@changing_page
def remove_entry(request: UserRequest, report: Report, slug: str, key: int) -> HttpResponseBase:
    row, kind = _row(report, slug, key), KINDS[slug]
    if not issubclass(kind.section.model, CasePart):
        raise Http404  # the rest are removed in the report's own form
    if not row:
        messages.info(request, _("That entry has already been removed."))
        return redirect(kind.list_url(report))
    return edit_case(
        request,
        report,
        partial(EntryRemovalForm, report, request.user, row=row),
        kind.list_url(report),
        template="remove",
        section=kind.section,
        title=_("Remove “%(entry)s”?") % {"entry": row},
        introduction=kind.section.title,
    )


@adding_page
@changing_page
def add_people(request: UserRequest, report: Report) -> HttpResponseBase:
    made: list[people.PeopleListForm] = []

    def make_form(**options: object) -> people.PeopleListForm:
        made.append(people.PeopleListForm(report, request.user, **options))
        return made[-1]

    response = edit_case(
        request,
        report,
        make_form,
        KINDS["people"].list_url(report),
        section=sections.DETAILS,
        title=_("Add a list of people"),
        introduction=_("Somebody who is listed already is filled in, and not added twice."),
    )
    if made[-1].is_bound and not made[-1].errors:
        joined = made[-1].joined
        told = _("People added: %(added)d. Changed: %(updated)d. Listed already: %(same)d.")
        counts = {"added": len(joined.added), "updated": len(joined.updated)}
        messages.info(request, told % (counts | {"same": joined.unchanged}))
    return response


@adding_page
@changing_page
def award(request: UserRequest, report: Report) -> HttpResponseBase:
    return edit_case(
        request,
        report,
        partial(entries.AwardForm, report, request.user),
        KINDS["compensation"].list_url(report),
        section=sections.COMPENSATIONS,
        title=_("Record what is due to every victim"),
        introduction=_(
            "It adds an entry for each of the dead, or of the injured, on the list of people "
            "who has none from this body."
        ),
    )


@form_page
@changing_page
def adopt(request: UserRequest, report: Report, key: int) -> HttpResponseBase:
    if not access.can_edit(request.user, report.accident):
        raise PermissionDenied(_("Only a reviewer can do that."))
    if not (entry := _row(report, "tolls", key)):
        raise Http404
    return edit_case(
        request,
        report,
        partial(steps.AdoptionForm, report, request.user, row=entry),
        KINDS["tolls"].list_url(report),
        template="casework/adopt.html",
        section=sections.TOLLS,
        title=_("Take these figures as official?"),
        introduction=str(entry),
        entry=entry,
    )


@form_page
@report_page
def close(request: UserRequest, report: Report) -> HttpResponseBase:
    accident = report.accident
    refusal = ""
    if accident.case_state == CaseState.CLOSED:
        refusal = _("This case is closed already.")
    elif accident.status != Status.ACCEPTED:
        refusal = _("A case can be closed once its report is accepted.")
    title, left = _("Close the case"), still_open(report)
    lead = _("These things are still open:") if left else _("Nothing is still open.")
    return _step(request, report, steps.ClosingForm, title, lead, refusal, left)


@form_page
@report_page
def reopen(request: UserRequest, report: Report) -> HttpResponseBase:
    is_closed = report.accident.case_state == CaseState.CLOSED
    refusal = "" if is_closed else _("This case is not closed.")
    title, lead = _("Open the case again"), _("Its closing stays in the report's history.")
    return _step(request, report, steps.ReopeningForm, title, lead, refusal, [])


def _step(
    request: UserRequest,
    report: Report,
    form: type[steps.DecisionForm],
    title: str,
    introduction: str,
    refusal: str,
    lines: list[str],
) -> HttpResponseBase:
    if not request.user.has_perm(roles.REVIEW_REPORTS):
        raise PermissionDenied(_("Only a reviewer can do that."))
    return edit_case(
        request,
        report,
        partial(form, report, request.user),
        reverse("casework:case", args=[report.accident.pk]),
        template="casework/step.html",
        section={"title": _("Case file")},
        title=title,
        introduction=introduction,
        too_late=refusal,
        lines=lines,
    )


def _entry(
    request: UserRequest, report: Report, kind: Kind, row: Versioned, title: StrOrPromise
) -> HttpResponseBase:
    page, back = page_of(request), kind.list_url(report)
    if number := request.GET.get("page", ""):
        back += f"?{urlencode({'page': number})}"
    return edit_case(
        request,
        report,
        partial(kind.form, report, request.user, section=kind.section, row=row),
        back,
        then=page.fresh_address if "another" in (page.answers or ()) else back,
        section=kind.section,
        title=title,
        can_add_another=row.pk is None,
    )


def _row(report: Report, slug: str, key: int) -> Part | None:
    if slug not in KINDS:
        raise Http404
    model = KINDS[slug].section.model
    return next((row for row in report.parts if isinstance(row, model) and row.pk == key), None)
