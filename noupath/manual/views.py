from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from noupath.manual.pages import page_named
from noupath.paths import DOCS


@require_safe
def page(request: HttpRequest, name: str = "README") -> HttpResponse:
    if not (found := page_named(name)):
        raise Http404
    return render(request, "help.html", {"page": found})


@require_safe
def image(request: HttpRequest, name: str) -> FileResponse:
    if not (path := DOCS / "images" / f"{name}.png").is_file():
        raise Http404
    return FileResponse(path.open("rb"))
