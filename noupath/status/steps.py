"""A new administrator's checklist. An app adds to it with `STEPS` in its `first_steps` module."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from django.apps import apps
from django.utils.module_loading import module_has_submodule
from django_stubs_ext import StrOrPromise

from noupath.models import Installed

_PASSED = "first-step:"


@dataclass(frozen=True)
class Step:
    order: int
    key: str
    title: StrOrPromise
    text: StrOrPromise
    #: A template calls it, if it is a function.
    address: str | Callable[[], str]
    is_done: Callable[[], bool]
    #: The words of a button that settles the step, where an office may have nothing to do.
    otherwise: StrOrPromise = ""


def _steps() -> list[Step]:
    steps = [
        step
        for app in apps.get_app_configs()
        if module_has_submodule(app.module, "first_steps")
        for step in import_module(f"{app.name}.first_steps").STEPS
    ]
    return sorted(steps, key=lambda step: step.order)


def _passed() -> set[str]:
    keys = Installed.objects.filter(key__startswith=_PASSED).values_list("key", flat=True)
    return {key.removeprefix(_PASSED) for key in keys}


def checklist() -> list[tuple[Step, bool, bool]]:
    """Each step, whether it is done, and whether it was passed over."""
    passed = _passed()
    return [(step, step.is_done(), step.key in passed) for step in _steps()]


def next_step() -> Step | None:
    passed = _passed()
    return next((it for it in _steps() if it.key not in passed and not it.is_done()), None)


def pass_over(key: str) -> None:
    if any(step.key == key and step.otherwise for step in _steps()):
        Installed.objects.get_or_create(key=_PASSED + key)
