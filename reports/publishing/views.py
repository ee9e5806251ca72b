import io
from collections.abc import Iterable, Iterator
from typing import Any

from django.contrib.auth.decorators import permission_required
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import FileResponse, HttpResponse, QueryDict
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accidents.models import Source
from analysis.blocks import Block, Bullets, Heading, Paragraph
from noupath.accounts import roles
from noupath.http import UserRequest
from noupath.jobs.services import start_job
from reports.extent import Extent
from reports.publishing import services, storing
from reports.publishing.forms import CoverForm, PeriodForm, PublishForm
from reports.publishing.models import Draft, Edition, StoredReport, editions_like, successor_of
from reports.yearly import recommendations, tallies

LISTED, MOST_MOVES = 20, 500
for_readers = permission_required(roles.VIEW_STATISTICS, raise_exception=True)


@for_readers
@require_http_methods(["GET", "HEAD", "POST"])
def yearly_page(request: UserRequest) -> HttpResponse:
    posted = request.POST if request.method == "POST" else None
    last_year = QueryDict(f"from={timezone.localdate().year - 1}")
    asked = request.GET if request.GET.keys() - {"page"} else last_year
    period = PeriodForm(asked if posted is None else posted)
    initial = {"language": get_language(), "extent": Extent.STANDARD} | request.GET.dict()
    cover = CoverForm(posted, initial=initial)
    problems: list[str] = []
    if cover.is_valid():
        try:
            query = services.fixed_query(period.selection())
        except ValidationError as error:
            problems = error.messages
        else:
            if "texts" in request.POST:
                return redirect("reports:texts", query)
            job = start_job(
                services.draft_job,
                by=request.user,
                title=str(Draft(query=query)),
                back_url=f"{reverse('reports:yearly')}?{query}",
                query=query,
                **cover.cleaned_data,
            )
            return redirect(job)
    drafts = Draft.objects.select_related("made_by")
    if not request.user.has_perm(roles.PUBLISH_EDITIONS):
        drafts = drafts.filter(made_by=request.user)
    editions = Edition.objects.select_related("made_by")
    page = Paginator(editions, LISTED).get_page(request.GET.get("page"))
    names = {source.slug: str(source) for source in Source.objects.all()}

    everything = list(Edition.objects.all())

    def described(reports: Iterable[StoredReport]) -> list[dict[str, Any]]:
        return [
            {
                "report": report,
                "sources": [names.get(slug, slug) for slug in report.selection.sources],
                "successor": isinstance(report, Edition) and successor_of(report, everything),
            }
            for report in reports
        ]

    context = {
        "period": period,
        "cover": cover,
        "problems": problems,
        "page": page,
        "editions": described(page),
        "drafts": described(drafts[:LISTED]),
        "draft_days": services.DRAFT_DAYS,
    }
    return render(request, "publishing/yearly.html", context, status=200 if posted is None else 400)


@for_readers
@require_safe
def draft_page(request: UserRequest, pk: int) -> HttpResponse:
    return _draft_page(request, get_object_or_404(Draft, pk=pk))


@permission_required(roles.PUBLISH_EDITIONS, raise_exception=True)
@require_POST
def publish(request: UserRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Draft, pk=pk)
    try:
        form = _publish_form(draft, services.plan_for(draft), request.POST)
    except storing.DamagedFileError:
        return _draft_page(request, draft)
    if not form.is_valid():
        return _draft_page(request, draft, form)
    job = start_job(
        services.publish_job,
        by=request.user,
        title=_("Publishing the report of %(period)s") % {"period": draft.period},
        back_url=draft.get_absolute_url(),
        draft_id=draft.pk,
        reason=form.cleaned_data.get("reason", ""),
        accept_mark=form.cleaned_data.get("accept_mark", False),
        accept_unfinished=form.cleaned_data.get("accept_unfinished", False),
    )
    return redirect(job)


@for_readers
@require_safe
def edition_page(request: UserRequest, pk: int) -> HttpResponse:
    edition = get_object_or_404(Edition, pk=pk)
    series = editions_like(edition)
    before = next((e for e in series if e.pk < edition.pk and e.number < edition.number), None)
    context = {"series": series, "successor": successor_of(edition, series)}
    return render(request, "publishing/edition.html", context | _contents(edition, before))


@for_readers
@require_safe
def download(
    request: UserRequest, model: type[StoredReport], pk: int, extension: str
) -> HttpResponseBase:
    report = get_object_or_404(model, pk=pk)
    try:
        data = storing.read_file(report, extension)
    except storing.DamagedFileError as error:
        context = {"report": report, "damage": error}
        return render(request, "publishing/report.html", context, status=500)
    name = f"{report.file_stem}.{extension}"
    return FileResponse(io.BytesIO(data), as_attachment=True, filename=name)


def _publish_form(draft: Draft, plan: services.Plan, data: QueryDict | None = None) -> PublishForm:
    return PublishForm(
        data,
        reason=plan.needs_reason,
        accept_mark=bool(draft.mark),
        accept_unfinished=services.is_unfinished(draft),
    )


def _draft_page(
    request: UserRequest, draft: Draft, form: PublishForm | None = None
) -> HttpResponse:
    try:
        plan = services.plan_for(draft)
    except storing.DamagedFileError as error:
        return render(request, "publishing/report.html", {"report": draft, "damage": error})
    context = {
        "form": form or _publish_form(draft, plan),
        "plan": plan,
        **_contents(draft, None if plan.overtaken_by else plan.before),
    }
    return render(request, "publishing/draft.html", context, status=400 if form else 200)


def _contents(report: StoredReport, before: Edition | None) -> dict[str, Any]:
    context = {"report": report, "download": f"reports:{report._meta.model_name}-file"}
    try:
        figures = storing.read_figures(report)
        return context | {"details": figures.details, "blocks": list(_blocks(figures, before))}
    except storing.DamagedFileError as error:
        return context | {"damage": error}


def _blocks(figures: storing.Figures, before: Edition | None) -> Iterator[Block]:
    if before:
        yield Heading(_("Changes since the last edition"))
        yield tallies.what_moved(storing.read_figures(before).tallies, figures.tallies, MOST_MOVES)
    yield Heading(_("Main findings"))
    yield Bullets(figures.findings)
    if figures.recommendations:
        yield Heading(_("Open safety recommendations"))
        yield Paragraph(_("These are as the report printed them. Follow a link for today's state."))
        yield recommendations.table(figures.recommendations)
