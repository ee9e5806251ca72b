from collections.abc import Iterator

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import QuerySet
from django.http import HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accidents import access
from accidents.exporting.formats import FORMATS, dictionary_as_csv
from accidents.exporting.records import Export
from accidents.filters import ListForm
from accidents.listing import LIST_KEYS, is_on, listed_accidents
from accidents.models import Accident
from accidents.views.common import readable_by
from noupath.accounts.models import User
from noupath.http import UserRequest


@require_safe
def choose(request: UserRequest) -> HttpResponse:
    try:
        export = _export(request)
    except ValidationError as error:
        return _refused(request, error)
    context = {
        "sources": export.sources.items(),
        "count": sum(export.sources.values()),
        "uncounted": export.accidents.exclude(pk__in=Accident.objects.counted()).count(),
        "chips": ListForm(request.GET).chips(),
        "query": [(key, value) for key in LIST_KEYS for value in request.GET.getlist(key)],
        "may_be_personal": _may_be_personal(request.user, export.accidents),
    }
    return render(request, "exporting/choose.html", context)


@require_safe
def download(request: UserRequest, ending: str) -> HttpResponseBase:
    try:
        export = _export(request)
    except ValidationError as error:
        return _refused(request, error)
    marks = {"synthetic": any(s.is_synthetic for s in export.sources), "personal": export.personal}
    words = ["accidents", *filter(marks.get, marks), f"{export.made_at:%Y-%m-%d}"]
    return _streamed(FORMATS[ending].write(export), "-".join(words), ending)


@require_safe
def dictionary(request: UserRequest) -> HttpResponseBase:
    try:
        return _streamed(dictionary_as_csv(_export(request)), "dictionary", "csv")
    except ValidationError as error:
        return _refused(request, error)


def _export(request: UserRequest) -> Export:
    readable_by(request.user)
    accidents = listed_accidents(request.user, request.GET)
    personal = is_on(request.GET, "personal")
    if personal and not _may_be_personal(request.user, accidents):
        raise PermissionDenied(_("You may not see the personal details of all these accidents."))
    return Export(accidents, personal=personal)


def _may_be_personal(user: User, accidents: QuerySet[Accident]) -> bool:
    """Access turns on the office and on who filed, so one accident of each pair settles it."""
    pairs = accidents.order_by().values_list("office", "created_by").distinct()
    kinds = [Accident(office_id=office, created_by_id=by) for office, by in pairs]
    return bool(kinds) and all(access.sees_personal_details(user, kind) for kind in kinds)


def _refused(request: UserRequest, error: ValidationError) -> HttpResponse:
    return render(request, "exporting/choose.html", {"problems": error}, status=400)


def _streamed(chunks: Iterator[bytes], name: str, ending: str) -> StreamingHttpResponse:
    response = StreamingHttpResponse(chunks, FORMATS[ending].content_type)
    response["Content-Disposition"] = str(content_disposition_header(True, f"{name}.{ending}"))
    return response
