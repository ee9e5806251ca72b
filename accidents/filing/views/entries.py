"""Adding, changing and removing one entry of a list: a vessel, a person, a file."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpResponseBase, QueryDict
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from accidents import rules, sections
from accidents.filing import progress, wording
from accidents.filing.forms.people import FoundForm, ManyPeopleForm, PersonForm
from accidents.filing.forms.sections import AttachmentForm, RemovalForm, SectionForm
from accidents.filing.forms.vessels import VesselForm
from accidents.filing.views.common import comparing_page, edit, editing_page, is_search, show
from accidents.filing.views.sections import section_named, summary
from accidents.models import Part, Person, Versioned
from accidents.report import Report
from accidents.sections import Section
from noupath.http import UserRequest
from noupath.saving.pages import adding_page, form_page, page_of

MOST_MATCHES = 6
FORMS: dict[str, type[SectionForm]] = {
    "vessels": VesselForm,
    "people": PersonForm,
    "attachments": AttachmentForm,
}


@adding_page
@editing_page
def add_entry(request: UserRequest, report: Report, slug: str) -> HttpResponseBase:
    section = _list_named(slug)
    page = page_of(request)
    if not (page.typing or page.earlier) and (refusal := rules.no_room_for(report, section.model)):
        messages.error(request, refusal)
        return redirect(_list_url(request, report, section))
    return _entry(request, report, section, section.model(), title=wording.ADD[slug])


@comparing_page
@editing_page
def change_entry(request: UserRequest, report: Report, slug: str, key: int) -> HttpResponseBase:
    section = _list_named(slug)
    if row := _row(report, section, key):
        return _entry(request, report, section, row, title=str(row))
    if not page_of(request).typing:
        raise Http404
    messages.warning(request, _("Somebody removed this entry. Save it to add it again."))
    return page_of(request).move_to(reverse("filing:add", args=[report.accident.pk, slug]))


@form_page
@editing_page
def remove_entry(request: UserRequest, report: Report, slug: str, key: int) -> HttpResponseBase:
    section = _list_named(slug)
    back = _list_url(request, report, section)
    row = _row(report, section, key)
    if not isinstance(row, Part):
        messages.info(request, _("That entry has already been removed."))
        return redirect(back)
    make_form = partial(RemovalForm, report, request.user, row=row)
    context = {
        "title": _("Remove “%(entry)s”?") % {"entry": row},
        "introduction": summary(section, row),
    }
    return edit(request, make_form, "remove", back, section=section, back=back, **context)


@adding_page
@editing_page
def add_people(request: UserRequest, report: Report) -> HttpResponseBase:
    back = _list_url(request, report, sections.PEOPLE)
    make_form = partial(ManyPeopleForm, report, request.user)
    title = _("Add a list of names")
    return edit(
        request, make_form, "section", back, section=sections.PEOPLE, back=back, title=title
    )


@comparing_page
@editing_page
def person_found(request: UserRequest, report: Report, key: int) -> HttpResponseBase:
    person = _row(report, sections.PEOPLE, key)
    if not isinstance(person, Person):
        raise Http404
    back = _list_url(request, report, sections.PEOPLE)
    make_form = partial(FoundForm, report, request.user, row=person)
    title = _("%(name)s has been found") % {"name": person}
    return edit(
        request, make_form, "section", back, section=sections.PEOPLE, back=back, title=title
    )


def _entry(
    request: UserRequest, report: Report, section: Section, row: Versioned, **context: Any
) -> HttpResponseBase:
    page, back = page_of(request), _list_url(request, report, section)
    answers = page.answers or QueryDict()
    form_class = FORMS.get(section.slug, SectionForm)
    make_form = partial(form_class, report, request.user, section=section, row=row)
    context |= {"section": section, "back": back, "can_add_another": row.pk is None}
    if section is not sections.VESSELS:
        template = "section"
    elif is_search(request) or "known" in answers:
        form = VesselForm(report, request.user, section=section, row=row, earlier=page.earlier)
        return _known_vessels(request, form, answers, context)
    else:
        template = "vessel"
    then = page.fresh_address if "another" in answers else back
    return edit(request, make_form, template, then, **context)


def _known_vessels(
    request: UserRequest, form: VesselForm, answers: QueryDict, context: dict[str, Any]
) -> HttpResponseBase:
    if hull := form.hull_with(answers.get("known", "")):
        form.fill_from(hull, answers)
        context["filled_from"] = hull
    else:
        form.refill(answers)
        query = answers.get("q", "")
        matches = form.matches(query, MOST_MATCHES + 1)
        context |= {"query": query, "matches": matches[:MOST_MATCHES], "has_searched": True}
        context["has_more"] = len(matches) > MOST_MATCHES
    return show(request, "vessel", form, **context)


def _list_named(slug: str) -> Section:
    if slug not in wording.ADD:
        raise Http404
    return section_named(slug)


def _row(report: Report, section: Section, key: int) -> Versioned | None:
    return next((row for row in section.rows(report) if row.pk == key), None)


def _list_url(request: UserRequest, report: Report, section: Section) -> str:
    """The list as the user left it: its page, its search and where it leads."""
    query = urlencode([item for item in request.GET.items() if item[0] in ("page", "q", "then")])
    return progress.section_url(report.accident, section) + (f"?{query}" if query else "")
