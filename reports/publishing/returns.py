"""The page of the monthly return, and its files. A return is quick to make, and is not stored."""

import datetime
import io

from django.core.exceptions import ValidationError
from django.http import FileResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import get_language
from django.views.decorators.http import require_safe

from accidents.selection import Selection
from noupath.http import UserRequest
from reports.monthly import parse_month, write_return
from reports.publishing.forms import MonthForm
from reports.publishing.views import for_readers
from reports.wording import name_parts


@for_readers
@require_safe
def monthly_page(request: UserRequest, extension: str = "") -> HttpResponseBase:
    query = request.GET.copy()
    if not query.get("for"):
        query["for"] = f"{timezone.localdate().replace(day=1) - datetime.timedelta(days=1):%Y-%m}"
    context: dict[str, object] = {"form": MonthForm(query), "query": query.urlencode()}
    try:
        selection, month = Selection.from_query(query), parse_month(str(query["for"]))
        document = write_return(selection, month)
    except ValidationError as error:
        context["problems"] = error.messages
        return render(request, "publishing/monthly.html", context, status=400)
    if not extension:
        return render(request, "publishing/monthly.html", {**context, "document": document})
    from reports import pdf, workbook  # ReportLab, which no other page should pay for

    data = pdf.render(document) if extension == "pdf" else workbook.render(document)
    parts = ["noupath", f"{month:%Y-%m}", *["fiscal"] * selection.fiscal, *name_parts(selection)]
    name = f"{'-'.join(parts)}-{get_language()}.{extension}"
    return FileResponse(io.BytesIO(data), as_attachment=True, filename=name)
