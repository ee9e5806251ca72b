"""The pages for coding causes one accident after another, and for letting the trees use them."""

from typing import Any

from django.contrib import messages
from django.contrib.admin.models import CHANGE, LogEntry
from django.core.exceptions import ValidationError
from django.db.models import Count
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accidents import access
from accidents.cause_words import CauseReader
from accidents.choices import AccidentType
from accidents.completing import services
from accidents.completing.announcing import address, announce
from accidents.completing.answers import CAUSES
from accidents.completing.forms import CodingForm, TreeEvidenceForm
from accidents.completing.topics import TOPICS, UNCODED, accidents_of
from accidents.completing.views import for_reviewers, source_of, with_form
from accidents.models import Accident, Cause, Source
from accidents.models.accident import AccidentQuerySet
from noupath.http import UserRequest
from noupath.saving.pages import form_page, page_of

#: The years of the published totals, and the source that holds the thesis's own rows.
PUBLISHED_YEARS, THESIS = (1981, 2018), "quraishi-2019"
#: One digit key for each.
_SHORTCUTS = 9


def _queue(request: UserRequest) -> AccidentQuerySet:
    accidents, type_ = accidents_of(source_of(request)), request.GET.get("type")
    return accidents.filter(type=type_) if type_ in AccidentType.values else accidents


def _next_address(request: UserRequest, after: int) -> str:
    """Goes round to the start, where the accidents that were skipped are."""
    keys = _queue(request).filter(UNCODED).order_by("pk").values_list("pk", flat=True)
    if pk := keys.filter(pk__gt=after).first() or keys.exclude(pk=after).first():
        return address(request, "code", pk, keep=("type",))
    return address(request, "overview")


@require_safe
@for_reviewers
def next_uncoded(request: UserRequest) -> HttpResponse:
    if not _queue(request).filter(UNCODED).exists():
        messages.success(request, _("Every accident here has its causes."))
    return redirect(_next_address(request, request.session.get("last_coded", 0)))


@with_form
@form_page
@for_reviewers
def code(request: UserRequest, pk: int) -> HttpResponseBase:
    accident, page = get_object_or_404(Accident.objects.counted(), pk=pk), page_of(request)
    coded = [entry.cause for entry in accident.causes.select_related("cause")]
    may_read = access.sees_personal_details(request.user, accident)
    texts = [accident.cause_as_recorded, accident.type_as_recorded]
    found = CauseReader().propose(*texts, accident.narrative if may_read else "")
    proposed = {each.cause: each.words for each in found}
    initial = {CAUSES: coded or list(proposed), "reason": TOPICS[CAUSES].usual_reason}
    sent = page.answers and page.answers.copy()
    known = {str(page.earlier.get("version")), sent and sent.get("version")}
    if sent:
        sent["version"] = str(accident.version)
    form = CodingForm(sent, initial=initial | {"version": accident.version}, asking=[CAUSES])
    if page.is_sent and form.is_valid():
        if coded and str(accident.version) not in known:
            message = _(
                "Somebody else has coded this accident: %(causes)s. Save again to replace that."
            )
            form.add_error(None, message % {"causes": "; ".join(map(str, coded))})
        elif set(coded) == set(form.answer[CAUSES]) or _save(request, accident, form, bool(coded)):
            return redirect(_next_address(request, pk))
    queue = _queue(request)
    total = queue.count()
    context = {
        "accident": accident,
        "narrative": accident.narrative if may_read else "",
        "vessels": accident.vessels.all(),
        "form": form,
        "source": source_of(request),
        "total": total,
        "done": total - queue.filter(UNCODED).count(),
        "skip": _next_address(request, pk),
        **_options(accident, form, coded, proposed),
    }
    return render(request, "completing/code.html", context)


def _save(request: UserRequest, accident: Accident, form: CodingForm, overwrite: bool) -> bool:
    reason = form.cleaned_data["reason"]
    try:
        with page_of(request).once() as receipt:
            made = services.confirm(
                [accident.pk], form.answer, by=request.user, reason=reason, overwrite=overwrite
            )
            receipt.result = {"version": accident.version + 1}
            receipt.then = _next_address(request, accident.pk)
    except ValidationError as error:
        form.add_error(None, error)
        return False
    request.session["last_coded"] = accident.pk
    announce(request, made)
    return True


def _options(
    accident: Accident, form: CodingForm, coded: list[Cause], proposed: dict[Cause, str]
) -> dict[str, Any]:
    """The causes to offer first, and the rest of the catalogue."""
    catalogue = sorted(Cause.objects.all(), key=str)
    ticked = {str(value) for value in form[CAUSES].value() or ()}
    chosen = [cause for cause in catalogue if str(cause.pk) in ticked]
    usual = [cause for cause in catalogue if accident.type in cause.usual_for]
    first = list(dict.fromkeys([*coded, *proposed, *chosen, *usual]))
    options = [
        {
            "cause": cause,
            "is_ticked": str(cause.pk) in ticked,
            "words": proposed.get(cause, ""),
            "key": number if number <= min(_SHORTCUTS, len(first)) else "",
        }
        for number, cause in enumerate(dict.fromkeys([*first, *catalogue]), start=1)
    ]
    return {"first": options[: len(first)], "others": options[len(first) :]}


@with_form
@form_page
@for_reviewers
def tree_evidence(request: UserRequest) -> HttpResponseBase:
    page = page_of(request)
    rows = accidents_of(None).filter(year__range=PUBLISHED_YEARS).exclude(source__slug=THESIS)
    rows = rows.filter(source__is_selection=False)
    counts = rows.order_by("source", "type").values("source", "type")
    progress: list[Any] = list(
        counts.annotate(total=Count("pk"), coded=Count("pk", filter=~UNCODED))
    )
    sources = {
        source.pk: source
        for source in Source.objects.all()
        if source.causes_replace_published or any(r["source"] == source.pk for r in progress)
    }
    chosen = [source.slug for source in sources.values() if source.causes_replace_published]
    form = TreeEvidenceForm(page.answers, initial={"sources": chosen})
    field: Any = form.fields["sources"]
    field.choices = [(source.slug, str(source)) for source in sources.values()]
    if page.is_sent and form.is_valid():
        with page.once() as receipt:
            for source in sources.values():
                _choose(request, source, source.slug in form.cleaned_data["sources"])
            receipt.then = request.path
        messages.success(request, _("Your choice was saved."))
        return redirect(request.path)
    labels = dict(AccidentType.choices)
    for row in progress:
        row |= {
            "source": sources[row["source"]],
            "label": labels.get(row["type"], _("Not recorded")),
        }
    return render(
        request, "completing/trees.html", {"form": form, "progress": progress, "chosen": chosen}
    )


def _choose(request: UserRequest, source: Source, is_chosen: bool) -> None:
    if source.causes_replace_published != is_chosen:
        Source.objects.filter(pk=source.pk).update(causes_replace_published=is_chosen)
        change = [{"changed": {"fields": ["causes_replace_published"]}}]
        LogEntry.objects.log_actions(request.user.pk, [source], CHANGE, change)
