"""The admin's routes follow from its models, so they are stated by rule."""

from django.contrib import admin

from tests.routes import ADMINISTRATOR, PUBLIC, Route, discover


def _first_object(name):
    models = {f"admin:{m._meta.app_label}_{m._meta.model_name}_": m for m in admin.site._registry}
    model = next((model for start, model in models.items() if name.startswith(start)), None)
    return (model and model._default_manager.values_list("pk", flat=True).first()) or 1


def _route(name, pattern):
    def args(world):
        fixed = {"app_label": "accidents", "content_type_id": 1}
        keys = pattern.pattern.regex.groupindex
        return {key: fixed.get(key) or _first_object(name) for key in keys}

    is_list = name == "admin:index" or name.endswith("_changelist")
    return Route({ADMINISTRATOR}, args, may_refuse=not is_list)


ROUTES = {
    name: _route(name, pattern)
    for name, pattern in discover()
    if name.startswith("admin:") and name != "admin:None"
} | {
    "admin:login": Route(PUBLIC, may_refuse=True),  # it only leads to the one sign-in page
    "admin:logout": Route({ADMINISTRATOR}, method="post"),
}
