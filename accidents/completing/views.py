"""The overview, the groups of each topic, and undoing."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.db.models import Count
from django.forms import Form
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods, require_safe

from accidents.completing import answers, services, topics
from accidents.completing.announcing import address, announce
from accidents.completing.forms import GroupForm, ReasonForm
from accidents.completing.models import Confirmation
from accidents.completing.topics import TOPICS, Group, Topic
from accidents.models import Accident, Source
from noupath.accounts import roles
from noupath.http import UserRequest
from noupath.saving.pages import form_page, page_of

GROUPS_A_PAGE, CONFIRMATIONS_A_PAGE, ACCIDENTS_SHOWN = 25, 20, 50

for_reviewers = permission_required(roles.REVIEW_REPORTS, raise_exception=True)
with_form = require_http_methods(["GET", "HEAD", "POST"])


def source_of(request: UserRequest) -> Source | None:
    slug = request.GET.get("source", "").replace("\0", "")
    return get_object_or_404(Source, slug=slug) if slug else None


@require_safe
@for_reviewers
def overview(request: UserRequest) -> HttpResponse:
    source = source_of(request)
    total = topics.accidents_of(source).count()
    made = Confirmation.objects.select_related("by").annotate(count=Count("records"))
    page = Paginator(made.order_by("-pk"), CONFIRMATIONS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "source": source,
        "sources": Source.objects.filter(is_synthetic=False),
        "total": total,
        "gaps": [(gap, total - gap.count) for gap in topics.gaps(source)],
        "page": page,
        "confirmations": [
            (each, answers.in_words(answers.from_json(each.answer))) for each in page
        ],
    }
    return render(request, "completing/overview.html", context)


@with_form
@form_page
@for_reviewers
def group_list(request: UserRequest, slug: str) -> HttpResponseBase:
    topic, source, page = _topic(slug), source_of(request), page_of(request)
    groups, wordless = topics.groups(topic, source)
    form = ReasonForm(page.answers, initial={"reason": _usual_reason(request, topic)})
    if page.is_sent and form.is_valid():
        seen, _dash, number = request.POST.get("confirm", "").partition("-")
        group = next((group for group in groups if group.seen == seen), None)
        offered = {str(n): p for n, p in enumerate(group.proposals)} if group else {}
        if not group or number not in offered:
            form.add_error(None, _changed_meanwhile())
        elif response := _confirm(request, topic, group, offered[number].answer, form):
            return response
    context = {
        "topic": topic,
        "source": source,
        "form": form,
        "page": Paginator(groups, GROUPS_A_PAGE).get_page(request.GET.get("page")),
        "wordless": wordless,
    }
    return render(request, "completing/groups.html", context)


@with_form
@form_page
@for_reviewers
def group_page(request: UserRequest, slug: str, key: str) -> HttpResponseBase:
    topic, source, page = _topic(slug), source_of(request), page_of(request)
    group = next((g for g in topics.groups(topic, source)[0] if g.key == key), None)
    if not group:
        messages.warning(request, _changed_meanwhile())
        return redirect(address(request, "groups", slug))
    initial: dict[str, Any] = dict(group.proposals[0].answer) if len(group.proposals) == 1 else {}
    if route := initial.get("service_route"):
        initial["service_route"] = route.name
    initial |= {"seen": group.seen, "reason": _usual_reason(request, topic)}
    sent = page.answers and page.answers.copy()
    is_stale = bool(sent and sent.get("seen") != group.seen)
    if sent:
        sent["seen"] = group.seen  # the page that comes back shows the group as it is now
    form = GroupForm(sent, initial=initial, asking=topic.fields)
    if page.is_sent and form.is_valid():
        if is_stale:
            form.add_error(None, _changed_meanwhile())
        elif response := _confirm(request, topic, group, form.answer, form):
            return response
    shown = Accident.objects.filter(pk__in=group.accidents[:ACCIDENTS_SHOWN])
    context = {"topic": topic, "source": source, "group": group, "form": form}
    accidents = shown.select_related("source")
    return render(request, "completing/group.html", {**context, "accidents": accidents})


@with_form
@form_page
@for_reviewers
def undo(request: UserRequest, pk: int) -> HttpResponseBase:
    confirmation, page = get_object_or_404(Confirmation, pk=pk), page_of(request)
    form = ReasonForm(page.answers, initial={"reason": _("The confirmation was a mistake.")})
    if page.is_sent and form.is_valid():
        try:
            with page.once() as receipt:
                done = services.undo(confirmation, by=request.user, **form.cleaned_data)
                receipt.then = then = address(request, "overview")
        except ValidationError as error:
            form.add_error(None, error)
        else:
            _report_undone(request, done)
            return redirect(then)
    keys = list(confirmation.records.values_list("accident", flat=True))
    context = {
        "confirmation": confirmation,
        "answer": answers.in_words(answers.from_json(confirmation.answer)),
        "count": len(keys),
        "accidents": Accident.objects.filter(pk__in=keys[:ACCIDENTS_SHOWN]).select_related(
            "source"
        ),
        "source": source_of(request),
        "form": form,
    }
    return render(request, "completing/undo.html", context)


def _topic(slug: str) -> Topic:
    if slug not in TOPICS:
        raise Http404
    return TOPICS[slug]


def _usual_reason(request: UserRequest, topic: Topic) -> str:
    return str(request.session.get(f"reason:{topic.slug}") or topic.usual_reason)


def _changed_meanwhile() -> str:
    return _("Nothing was saved, because that group has changed or been completed. Look again.")


def _confirm(
    request: UserRequest, topic: Topic, group: Group, answer: answers.Answer, form: Form
) -> HttpResponseBase | None:
    reason = form.cleaned_data["reason"]
    try:
        with page_of(request).once() as receipt:
            made = services.confirm(group.accidents, answer, by=request.user, reason=reason)
            receipt.then = then = address(request, "groups", topic.slug, keep=("page",))
    except ValidationError as error:
        form.add_error(None, error)
        return None
    request.session[f"reason:{topic.slug}"] = "" if reason == topic.usual_reason else reason
    announce(request, made)
    return redirect(then)


def _report_undone(request: UserRequest, done: services.Undone) -> None:
    text = ngettext(
        "%(count)d accident was put back.", "%(count)d accidents were put back.", done.restored
    )
    messages.success(request, text % {"count": done.restored})
    if done.kept:
        text = ngettext(
            "%(count)d accident has been changed since, so it was left as it is.",
            "%(count)d accidents have been changed since, so they were left as they are.",
            done.kept,
        )
        messages.warning(request, text % {"count": done.kept})
