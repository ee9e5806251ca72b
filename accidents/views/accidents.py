from typing import Any

from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from accidents import access, history
from accidents.filters import ListForm
from accidents.listing import Keys, listed_accidents
from accidents.models import Source
from accidents.report import Report
from accidents.selection import Selection
from accidents.views.common import PAGE_SIZE, readable_accident, readable_by
from accidents.views.table import table_rows
from noupath.http import UserRequest


@require_safe
def accident_list(request: UserRequest) -> HttpResponse:
    readable_by(request.user)
    context: dict[str, Any] = {"form": ListForm(request.GET)}
    try:
        keys = Keys(listed_accidents(request.user, request.GET, with_withdrawn=False))
    except ValidationError as error:
        return render(request, "accidents/list.html", context | {"problems": error}, status=400)
    chosen = Selection.from_query(request.GET).chosen_sources()
    # A merged accident may count through its duplicate, and be kept in another source.
    sources = [s for s in Source.objects.all() if s in chosen or s.pk in keys.by_source]
    page = Paginator[int](keys, PAGE_SIZE).get_page(request.GET.get("page"))
    context |= {
        "page": page,
        "accidents": table_rows(list(page)),
        "sources": [(source, keys.by_source.get(source.pk, 0)) for source in sources],
    }
    return render(request, "accidents/list.html", context)


@require_safe
def accident_page(request: UserRequest, pk: int) -> HttpResponse:
    accident = readable_accident(request.user, pk)
    duplicates = readable_by(request.user).filter(merged_into=pk)
    context = {
        "accident": accident,
        "report": Report.load(accident),
        "first_submitted": history.first_submitted(accident),
        "duplicates": duplicates.only("number", "source", "source_ref").prefetch_related("source"),
    }
    return render(request, "accidents/detail.html", context)


@require_safe
def history_page(request: UserRequest, pk: int) -> HttpResponse:
    accident = readable_accident(request.user, pk)
    personal = access.sees_personal_details(request.user, accident)
    context = {
        "accident": accident,
        "entries": history.entries(accident, personal=personal),
        "first_submitted": history.first_submitted(accident),
        "personal": personal,
    }
    return render(request, "accidents/history.html", context)


@require_safe
def version_page(request: UserRequest, pk: int, version: int) -> HttpResponse:
    accident = readable_accident(request.user, pk)
    context = {
        "accident": accident,
        "revision": get_object_or_404(accident.revisions, version=version),
        "report": history.report_at(accident, version),
        "first_submitted": history.first_submitted(accident),
    }
    return render(request, "accidents/version.html", context)
