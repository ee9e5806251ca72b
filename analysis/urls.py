from importlib.util import find_spec

from django.urls import URLPattern, URLResolver, include, path

from analysis.workbench.registry import kinds_by_package
from analysis.workbench.views import editing, files, home, models, runs

app_name = "analysis"
_VERSION = "models/<slug:slug>/versions/<int:number>/"
urlpatterns: list[URLPattern | URLResolver] = [
    path("", home.home, name="home"),
    path("new/<slug:key>/", editing.new, name="new"),
    path("import/", files.import_model, name="import"),
    path("models/<slug:slug>/", models.overview, name="model"),
    path("models/<slug:slug>/edit/", editing.edit, name="edit"),
    path("models/<slug:slug>/import/", files.import_model, name="import-into"),
    path("models/<slug:slug>/archive/", models.archive, name="archive"),
    path("models/<slug:slug>/runs/", runs.run_list, name="runs"),
    path("models/<slug:slug>/versions/", models.versions, name="versions"),
    path(_VERSION, models.version, name="version"),
    path(f"{_VERSION}copy/", models.copy, name="copy"),
    path(f"{_VERSION}run/", runs.start, name="start"),
    path(f"{_VERSION}export/<slug:key>/", files.export, name="export"),
    path("runs/<int:number>/", runs.run_page, name="run"),
    path("runs/<int:number>/repeat/", runs.repeat, name="repeat"),
    path("runs/<int:number>.json", runs.run_json, name="run-json"),
    *(
        path(f"{kind.key}/", include((f"{package}.urls", kind.key)))
        for package, kind in kinds_by_package().items()
        if find_spec(f"{package}.urls")
    ),
]
