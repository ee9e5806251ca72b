"""Where a number comes from when it is not typed: another model's result, or the register."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from pydantic import ConfigDict, Field, RootModel

from analysis.engines.errors import ModelError
from analysis.engines.inputs import Inputs, Lookup
from analysis.models import StoredModel
from analysis.workbench.kind import Kind
from analysis.workbench.problems import validate
from analysis.workbench.register import RegisterFigure
from analysis.workbench.registry import get_kind


class ModelLink(Inputs):
    model_config = ConfigDict(title=gettext_noop("Another model's result"))

    source: Literal["model"] = "model"
    model: Annotated[str, Lookup("model")] = Field(title=gettext_noop("Model"))
    key: Annotated[str, Lookup("result")] = Field(title=gettext_noop("Result"))


class RegisterLink(RegisterFigure):
    model_config = ConfigDict(title=gettext_noop("The register"))

    source: Literal["register"] = "register"


class Link(RootModel[Annotated[ModelLink | RegisterLink, Field(discriminator="source")]]):
    pass


def parse_link(data: Any) -> ModelLink | RegisterLink:
    return validate(Link, data).root


def find_model(slug: str) -> StoredModel:
    if model := StoredModel.objects.filter(slug=slug.replace("\0", "")).first():
        return model
    known = StoredModel.objects.filter(is_archived=False).values_list("slug", flat=True)
    raise ModelError(
        _("There is no model “%(name)s”; choose from %(known)s.")
        % {"name": slug, "known": ", ".join(known)}
    )


def drawn_on(kind: Kind[Any], inputs: Any, links: Mapping[str, Any]) -> list[str]:
    """The slugs of the models that these inputs take results from directly."""
    slugs = [link["model"] for link in links.values() if link["source"] == "model"]
    if kind.draws_on:
        slugs += kind.draws_on(validate(kind.inputs, inputs))
    return list(dict.fromkeys(slugs))


def upstream(slug: str, trail: tuple[str, ...] = ()) -> set[str]:
    """A model and all that it draws on, at any remove. It must draw on none of `trail`."""
    found: set[str] = set()

    def visit(slug: str, trail: tuple[str, ...]) -> None:
        refuse_cycle(slug, trail)
        if slug not in found:
            found.add(slug)
            model = find_model(slug)
            version = model.current
            for other in drawn_on(get_kind(model.kind), version.inputs, version.links):
                visit(other, (*trail, slug))

    visit(slug, trail)
    return found


def refuse_cycle(slug: str, trail: tuple[str, ...]) -> None:
    if slug in trail:
        raise ModelError(
            _("Models cannot take results from each other in a circle: %(circle)s.")
            % {"circle": " → ".join([*trail[trail.index(slug) :], slug])}
        )
