from importlib.util import find_spec

from django.urls import URLPattern, URLResolver, include, path

from analysis.workbench.registry import kinds_by_package

app_name = "analysis"
urlpatterns: list[URLPattern | URLResolver] = [
    path(f"{kind.key}/", include((f"{package}.urls", kind.key)))
    for package, kind in kinds_by_package().items()
    if find_spec(f"{package}.urls")
]
