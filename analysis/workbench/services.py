"""Every write to a stored model. Page, API and import all come through here."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils.text import slugify
from django.utils.translation import gettext as _

from analysis.engines.errors import InputError, ModelError
from analysis.models import ModelVersion, StoredModel
from analysis.workbench import paths
from analysis.workbench.carrying import Carrier
from analysis.workbench.datafiles import check_size
from analysis.workbench.dependants import follow_renaming
from analysis.workbench.jsonable import to_plain
from analysis.workbench.kind import Kind
from analysis.workbench.links import ModelLink, drawn_on, find_model, parse_link, upstream
from analysis.workbench.names import Renames
from analysis.workbench.objections import new_ones, objections, objections_to
from analysis.workbench.problems import InvalidInputsError, Problem, problems_of, validate
from analysis.workbench.registry import get_kind
from noupath.accounts.models import User

#: What describes a model, and may change without a new version.
ABOUT = ("name", "name_bn", "description", "description_bn")


class StaleVersionError(ModelError):
    """Somebody else saved the model after it was opened."""

    @classmethod
    def of(cls, model: StoredModel, seen: int) -> "StaleVersionError":
        sentence = _("Somebody saved version %(latest)d while you were editing version %(yours)d.")
        return cls(sentence % {"latest": model.version, "yours": seen})


def create_model(
    kind: str,
    inputs: Any,
    *,
    by: User | None,
    assumed: Sequence[str] = (),
    links: Mapping[str, Any] | None = None,
    note: str = "",
    as_found: bool = False,
    **about: str,
) -> StoredModel:
    """Store a model, whose `inputs` are its kind's pydantic model or plain data.

    A file or a copy is stored `as_found`: its kind's objections become warnings on its runs.
    """
    content = checked_content(get_kind(kind), inputs, assumed, links or {})
    if not as_found:
        refuse(objections(get_kind(kind), content["inputs"], content["links"]))
    model = StoredModel(kind=kind)
    _describe(model, about)
    while True:
        model.slug = _free_slug(model)
        try:
            with transaction.atomic():
                model.save()
                model.versions.create(number=1, note=note, created_by=by, **content)
        except IntegrityError:
            # Somebody else may have taken the slug in the same moment.
            if not StoredModel.objects.filter(slug=model.slug).exists():
                raise
        else:
            return model


@transaction.atomic
def save_version(
    model: StoredModel,
    inputs: Any,
    *,
    by: User | None,
    version: int,
    assumed: Sequence[str] | None = None,
    links: Mapping[str, Any] | None = None,
    note: str = "",
    as_found: bool = False,
    renames: Sequence[Renames] | None = None,
    **about: str,
) -> ModelVersion:
    """Add a version after `version`, unless nothing differs.

    Marks and links that are not given stay with their rows, as far as those remain. Models
    that draw on this one follow its `renames`, which are inferred if they are not given.
    """
    model.refresh_from_db(from_queryset=StoredModel.objects.select_for_update())
    if model.is_built_in:
        raise ModelError(_("A built-in example cannot be changed. Make a copy of it."))
    if model.version != version:
        raise StaleVersionError.of(model, version)
    kind, current = get_kind(model.kind), model.current
    old, new = (to_plain(validate(kind.inputs, data)) for data in (current.inputs, inputs))
    carrier = Carrier(kind, old, new, renames)
    if assumed is None:
        assumed = list(carrier.paths(current.assumed).values())
    if links is None:
        moved = carrier.paths(current.links)
        links = {path: current.links[was] for was, path in moved.items()}
    content = checked_content(kind, inputs, assumed, links, model.slug)
    if not as_found:
        found = objections(kind, content["inputs"], content["links"])
        refuse(found and new_ones(found, objections_to(current)))
    _describe(model, about)
    was = (
        old,
        set(current.assumed),
        {p: to_plain(parse_link(v)) for p, v in current.links.items()},
    )
    if (content["inputs"], set(content["assumed"]), content["links"]) != was:
        model.version += 1
        current = model.versions.create(number=model.version, note=note, created_by=by, **content)
    model.save()
    follow_renaming(model, carrier, by)
    return current


def copy_model(version: ModelVersion, *, by: User | None, name: str = "") -> StoredModel:
    """The description stays behind, since it may quote figures that the copy will change."""
    original = version.model
    return create_model(
        original.kind,
        version.inputs,
        by=by,
        assumed=version.assumed,
        links=version.links,
        note=_("Copied from %(version)s.") % {"version": version},
        name=name or name_of_copy(original),
        as_found=True,
    )


def name_of_copy(model: StoredModel) -> str:
    return _("%(name)s (copy)") % {"name": str(model)[:180]}


def set_archived(model: StoredModel, is_archived: bool) -> None:
    """An archived model leaves the lists. Its runs stay, and links to it still work."""
    model.is_archived = is_archived
    model.save(update_fields=["is_archived"])


def checked_content(
    kind: Kind[Any], inputs: Any, assumed: Sequence[str], links: Mapping[str, Any], slug: str = ""
) -> dict[str, Any]:
    """The fields of a version, as they are stored."""
    data = to_plain(validate(kind.inputs, inputs))
    check_size(len(json.dumps(data, separators=(",", ":"))), kind.limits.inputs_mb)
    problems = [
        Problem(path, _("This must be a number.")) for path in _flags_read_as_numbers(inputs, data)
    ] + [
        Problem(path, _("This is marked as assumed, but the model has no such input."))
        for path in assumed
        if not paths.find(data, path)
    ]
    stored_links = {}
    for path, link in links.items():
        try:
            stored_links[_numeric_path(data, path)] = _checked_link(link, slug)
        except (ModelError, ValidationError) as error:
            problems.append(Problem(path, " ".join(getattr(error, "messages", [str(error)]))))
    refuse(problems)
    if kind.check:
        try:
            kind.check(validate(kind.inputs, data), stored_links)
        except InputError as error:
            raise InvalidInputsError(problems_of(error)) from error
    for other in drawn_on(kind, data, {}):
        upstream(other, (slug,))
    marks = {paths.join(steps): None for path in assumed for steps in paths.find(data, path)}
    return {"inputs": data, "assumed": list(marks), "links": stored_links}


def refuse(problems: Sequence[Problem]) -> None:
    if problems:
        raise InvalidInputsError(problems)


def _flags_read_as_numbers(given: Any, read: Any, steps: paths.Steps = ()) -> Iterator[str]:
    """Pydantic takes true for 1, which as a probability would be a silent misread."""
    if isinstance(given, bool) and paths.is_number(read):
        yield paths.join(steps)
    elif isinstance(given, dict) and isinstance(read, dict):
        for key in given.keys() & read.keys():
            yield from _flags_read_as_numbers(given[key], read[key], (*steps, key))
    elif isinstance(given, list) and isinstance(read, list):
        for number, (item, value) in enumerate(zip(given, read, strict=False)):
            yield from _flags_read_as_numbers(item, value, (*steps, number))


def _numeric_path(data: Any, path: str) -> str:
    places = paths.find(data, path)
    value = paths.get(data, places[0]) if len(places) == 1 else ""
    if not (value is None or paths.is_number(value)):
        raise ModelError(_("Only one number can be linked, and this path does not lead to one."))
    return paths.join(places[0])


def _checked_link(data: Any, slug: str) -> Any:
    link = parse_link(data)
    if isinstance(link, ModelLink):
        upstream(link.model, (slug,))
        other = find_model(link.model)
        kind = get_kind(other.kind)
        keys = [m.key for m in kind.measures(validate(kind.inputs, other.current.inputs))]
        if link.key not in keys:
            raise ModelError(
                _("“%(model)s” gives no result “%(key)s”; choose from %(known)s.")
                % {"model": other, "key": link.key, "known": ", ".join(keys[:20])}
            )
    else:
        link.accidents.selection().accidents()  # refuses an unknown source or category
    return to_plain(link)


def _describe(model: StoredModel, about: Mapping[str, str]) -> None:
    if unknown := set(about) - set(ABOUT):
        raise TypeError(f"A model has no {min(unknown)}.")
    for name, text in about.items():
        setattr(model, name, text.replace("\0", "").strip())
    if not 0 < len(model.name) <= 200 or len(model.name_bn) > 200:
        raise ModelError(_("A model needs a name of at most 200 characters."))


def _free_slug(model: StoredModel) -> str:
    stem = slugify(model.name)[:70].strip("-_") or model.kind
    taken = set(StoredModel.objects.filter(slug__startswith=stem).values_list("slug", flat=True))
    candidates = (f"{stem}-{n}" if n > 1 else stem for n in range(1, len(taken) + 2))
    return next(slug for slug in candidates if slug not in taken)
