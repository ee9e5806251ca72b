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
def kinds_by_package() -> dict[str, Kind[Any]]:
    found = pkgutil.iter_modules(kinds.__path__, f"{kinds.__name__}.")
    packages = [package.name for package in found if package.ispkg]
    return {
        name: import_module(f"{name}.kind").KIND for name in packages if find_spec(f"{name}.kind")
    }


@cache
def all_kinds() -> dict[str, Kind[Any]]:
    return {kind.key: kind for kind in kinds_by_package().values()}


def get_kind(key: str) -> Kind[Any]:
    known = all_kinds()
    if key not in known:
        raise ModelError(
            _("There is no kind of model “%(key)s”; choose from %(known)s.")
            % {"key": key, "known": ", ".join(known)}
        )
    return known[key]
