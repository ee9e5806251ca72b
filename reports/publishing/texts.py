"""The pages on which the office writes its foreword, comments and accounts of accidents.

A report's query stands in the path, since unsaved typing is kept by path and must not pass from
one year's foreword to another's.
"""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from accidents.selection import Selection
from noupath.accounts import roles
from noupath.http import UserRequest
from noupath.saving.conflicts import Conflict, Typed, find_conflict
from noupath.saving.pages import form_page, page_of
from reports import descriptions
from reports.office import passages
from reports.office.models import Passage
from reports.publishing.forms import PassageForm
from reports.wording import filters_in_words, period_name
from reports.yearly import outline, serious
from reports.yearly.document import office_texts

LONGEST_FOREWORD, LONGEST_COMMENT, LONGEST_ACCOUNT = 3000, 1000, 800
#: Reviewers, analysts and administrators. Only the last can publish what has been written.
for_writers = permission_required(
    [roles.VIEW_STATISTICS, roles.VIEW_REGISTER], raise_exception=True
)


@for_writers
@require_safe
def overview(request: UserRequest, query: str) -> HttpResponse:
    selection = _selection(query)
    context = {
        "query": query,
        "period": period_name(selection),
        "filters": filters_in_words(selection),
        "sections": [(k, outline.TITLES[k], text) for k, text in office_texts(selection).items()],
        "accounts": serious.accounts_of(selection.accidents()),
    }
    return render(request, "publishing/texts.html", context)


@form_page
@for_writers
@require_http_methods(["GET", "HEAD", "POST"])
def section_page(request: UserRequest, query: str, section: str) -> HttpResponse:
    selection = _selection(query)
    if section not in outline.TITLES:
        raise Http404
    is_foreword = section == "foreword"
    hint = _("Your comment is printed at the end of this section, under a heading of its own.")
    return _edit(
        request,
        query,
        office_texts(selection)[section],
        {
            "title": f"{outline.TITLES[section]}, {period_name(selection)}",
            "hint": _("The foreword opens the report.") if is_foreword else hint,
        },
        longest=LONGEST_FOREWORD if is_foreword else LONGEST_COMMENT,
        may_leave_out=section != "summary",
    )


@form_page
@for_writers
@require_http_methods(["GET", "HEAD", "POST"])
def account_page(request: UserRequest, query: str, pk: int) -> HttpResponse:
    if not (found := descriptions.first_of(_selection(query).accidents().filter(pk=pk), 1)):
        raise Http404
    [account] = serious.with_passages(found)
    context = {
        "title": account.headline,
        "hint": _("Your account is printed above these facts, which come from the register."),
        "facts": descriptions.facts(account.accident),
        "accident": account.accident,
    }
    return _edit(
        request, query, account.passage, context, longest=LONGEST_ACCOUNT, may_leave_out=False
    )


def _selection(query: str) -> Selection:
    try:
        selection = Selection.from_query(QueryDict(query))
        selection.accidents()
    except ValidationError as error:
        raise Http404 from error
    if not (selection.first_year and selection.last_year):
        raise Http404
    return selection


def _edit(
    request: UserRequest, query: str, passage: Passage, context: dict[str, Any], **kind: Any
) -> HttpResponse:
    page, back = page_of(request), reverse("reports:texts", args=[query])
    form = PassageForm(page.answers, initial=vars(passage), **kind)
    conflict = None
    if page.answers and form.is_valid():
        # After Back, the page still carries the version that it was opened at.
        version = max(form.cleaned_data["version"], page.earlier.get("version", 0))
        if version != passage.version:
            comparison, clashes = _compare(form, page.answers, passage, version)
            form = PassageForm(comparison.merged, **kind)
            conflict = comparison if clashes else None
    if page.is_sent and not conflict and form.is_valid():
        try:
            with page.once() as receipt:
                answers = form.cleaned_data | {"version": passage.version}
                saved = passages.save_passage(passage.key, by=request.user, **answers)
                receipt.result, receipt.then = {"version": saved.version}, back
        except passages.StalePassageError:
            return _edit(
                request, query, passages.latest([passage.key])[passage.key], context, **kind
            )
        messages.success(request, _("Saved. Make the report again to see it in print."))
        return redirect(back)
    context = context | {"form": form, "conflict": conflict, "back": back}
    status = 409 if conflict else 400 if form.errors else 200
    return render(
        request, "publishing/passage.html", context, status=status if page.is_sent else 200
    )


def _compare(
    form: PassageForm, sent: QueryDict, passage: Passage, version: int
) -> tuple[Conflict, bool]:
    """Also whether both changed one answer. Two who write different languages do not clash."""
    names = [name for name in form.fields if name != "version"]
    versions = Passage.objects.filter(key=passage.key).select_related("saved_by")

    def answers_of(row: Passage) -> dict[str, Typed]:
        typed = {"text": row.text, "text_bn": row.text_bn, "is_left_out": "on" * row.is_left_out}
        return {name: typed[name] for name in names}

    stored, shown = (
        answers_of(passage),
        answers_of(versions.filter(version=version).first() or Passage()),
    )
    saves = [(row.saved_by, row.saved_at) for row in versions.filter(version__gt=version)]
    conflict = find_conflict(
        form.fields, sent, stored=stored, shown=shown, version=passage.version, saves=saves
    )
    clashes = any(
        stored[name] != shown[name]
        and form.fields[name].has_changed(stored[name], conflict.merged.get(name))
        for name in names
    )
    return conflict, clashes
