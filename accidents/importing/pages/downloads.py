import io
from pathlib import PurePath

from django.http import FileResponse, Http404, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from accidents.importing.pages.template import write_template
from accidents.importing.pages.views import for_importers, imports_of
from noupath.http import UserRequest


@for_importers
@require_safe
def template(request: UserRequest) -> HttpResponseBase:
    write_template(file := io.BytesIO())
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename="noupath-template.xlsx")


@for_importers
@require_safe
def marked_copy(request: UserRequest, pk: int) -> HttpResponseBase:
    batch = get_object_or_404(imports_of(request.user), pk=pk)
    if not batch.marked_copy or "marked_as" not in batch.findings:
        raise Http404
    name = f"{PurePath(batch.filename).stem}-problems.{batch.findings['marked_as']}"
    return FileResponse(batch.marked_copy.open("rb"), as_attachment=True, filename=name)


@for_importers
@require_safe
def mapping(request: UserRequest, pk: int) -> HttpResponse:
    """For `import_register --mapping`, here or on another server."""
    return JsonResponse(
        get_object_or_404(imports_of(request.user), pk=pk).mapping,
        json_dumps_params={"ensure_ascii": False, "indent": 2},
        headers={"Content-Disposition": 'attachment; filename="mapping.json"'},
    )
