"""The one read-only rendering of a report."""

from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from django import template
from django.template.defaultfilters import floatformat
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from accidents import access, display, sections
from accidents.models import Accident, AccidentCause, Attachment, InvolvedVessel, Versioned
from accidents.report import Report
from accidents.sections import Group, Section
from noupath import privacy

register = template.Library()
register.filter("answer", display.answer)

#: Lists that may run to hundreds of short rows.
_TABLES = (sections.PEOPLE, sections.CAUSES, sections.ATTACHMENTS, sections.RECOMMENDATIONS)
_AS_RECORDED = Section(
    "as-recorded",
    gettext_lazy("In the source's own words"),
    Accident,
    "",
    (
        Group("", ("source_ref", "type_as_recorded", "route_as_recorded", "cause_as_recorded")),
        Group("", ("notes", "source_urls")),
    ),
)
_BEYOND_THE_PAPER_FORM = {
    sections.PLACE.slug: ["upazila", "named_river", "service_route"],
    sections.VESSELS.slug: ["type_as_recorded", "particulars_as_recorded"],
}


@dataclass(frozen=True)
class Answer:
    label: str
    text: str
    url: str = ""
    #: Text that somebody typed keeps its own digits.
    is_typed: bool = False


@dataclass(frozen=True)
class ShownSection:
    slug: str
    title: StrOrPromise
    #: A heading, which may be empty, and the answers under it, for each row.
    rows: list[tuple[str, list[Answer]]]
    is_table: bool
    change_url: str


@register.inclusion_tag("accidents/_report.html", takes_context=True)
def report_sections(
    context: template.Context,
    report: Report,
    editable: bool = False,
    past_of: Accident | None = None,
) -> dict[str, Any]:
    """Show what the user may see of a report.

    `editable` adds the empty sections and a "Change" link to each. `past_of` is today's accident
    where the report is an earlier version: it decides who sees what, and files are not linked.
    """
    personal = access.sees_personal_details(context["user"], past_of or report.accident)
    shown, empty = [], []
    for section in (*sections.SECTIONS, _AS_RECORDED):
        fields = dict.fromkeys(section.fields + _BEYOND_THE_PAPER_FORM.get(section.slug, []))
        names = display.readable(section.model, fields, personal=personal)
        if not names:
            continue
        rows = _rows(section, report, names, with_links=not past_of)
        in_form = section is not _AS_RECORDED
        change_url = ""
        if editable and in_form:
            where = [report.accident.pk, section.slug]
            change_url = reverse("filing:section", args=where, query={"then": "check"})
        if rows or change_url:
            is_table = section in _TABLES
            shown.append(ShownSection(section.slug, section.title, rows, is_table, change_url))
        elif in_form:
            empty.append(section.title)
    return {"sections": shown, "empty": empty, "personal": personal}


def _rows(
    section: Section, report: Report, names: list[str], *, with_links: bool
) -> list[tuple[str, list[Answer]]]:
    rows = section.rows(report)
    if section is sections.CAUSES:
        return [("", _cause(entry)) for entry in report.causes]
    label = cache(partial(display.label, section.model))
    typed = {field.name for field in section.model._meta.fields if privacy.declaration_of(field)}
    typed.discard("followed_by")

    def answers(row: Versioned, among: list[Versioned]) -> list[Answer]:
        return [
            Answer(
                label(name),
                _text(row, name),
                _url(row, name) if with_links else "",
                is_typed=name in typed,
            )
            for name in _answered(names, among)
        ]

    if section in _TABLES:
        names = _answered(names, rows) or names[:1]
        return [("", answers(row, [])) for row in rows]
    if section.is_list:
        return [(f"{n}. {row}", answers(row, [row])) for n, row in enumerate(rows, start=1)]
    return [("", found)] if (found := answers(report.accident, rows)) else []


def _text(row: Versioned, name: str) -> str:
    text = display.answer(row, name)
    is_derived = isinstance(row, Accident) and name in row.derived_fields
    return _("%(answer)s (derived)") % {"answer": text} if is_derived else text


def _answered(names: list[str], rows: list[Versioned]) -> list[str]:
    """The fields that at least one of the rows answers; all of them if there is no row to ask."""
    return [n for n in names if not rows or any(sections.is_answered(row, n) for row in rows)]


def _cause(entry: AccidentCause) -> list[Answer]:
    share = f"{floatformat(entry.weight * 100, '-1u')}%"
    return [Answer(_("Cause"), display.answer(entry, "cause")), Answer(_("Share"), share)]


def _url(row: Versioned, name: str) -> str:
    if isinstance(row, Attachment) and name == "file":
        return reverse("filing:attachment", args=[row.accident_id, row.pk])
    if isinstance(row, InvolvedVessel) and row.vessel_id and name == "name":
        return reverse("accidents:vessel", args=[row.vessel_id])
    return ""
