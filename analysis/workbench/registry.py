"""Finding the kinds: each package of `analysis.kinds` whose `kind` module has a `KIND`."""

import pkgutil
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from django.utils.translation import gettext as _

from analysis import kinds
from analysis.engines.errors import ModelError
from analysis.workbench.kind import Kind


@cache
def _packages() -> list[str]:
    found = pkgutil.iter_modules(kinds.__path__, f"{kinds.__name__}.")
    return [each.name for each in found if each.ispkg and find_spec(f"{each.name}.kind")]


@cache
def _kind_in(package: str) -> Kind[Any]:
    kind: Kind[Any] = import_module(f"{package}.kind").KIND
    return kind


def kinds_by_package() -> dict[str, Kind[Any]]:
    return {package: _kind_in(package) for package in _packages()}


@cache
def all_kinds() -> dict[str, Kind[Any]]:
    return {kind.key: kind for kind in kinds_by_package().values()}


def get_kind(key: str) -> Kind[Any]:
    """A kind whose package is named after its key is found without loading all the others."""
    package = f"{kinds.__name__}.{key.replace('-', '_')}"
    if package in _packages() and _kind_in(package).key == key:
        return _kind_in(package)
    known = all_kinds()
    if key not in known:
        raise ModelError(
            _("There is no kind of model “%(key)s”; choose from %(known)s.")
            % {"key": key, "known": ", ".join(known)}
        )
    return known[key]
