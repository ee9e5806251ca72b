"""The lists that an input can be chosen from."""

from collections.abc import Mapping
from typing import Any

from accidents.dimensions import DIMENSIONS
from accidents.models import Cause, Source
from analysis.engines.quantities import Quantity
from analysis.models import StoredModel
from analysis.workbench.kind import Kind, Measure, Options
from analysis.workbench.problems import validate
from analysis.workbench.quantities import agree
from analysis.workbench.register import QUANTITIES
from analysis.workbench.registry import all_kinds, get_kind
from analysis.workbench.shapes import Shape


def measures_of(model: StoredModel) -> list[Measure]:
    kind = get_kind(model.kind)
    return list(kind.measures(validate(kind.inputs, model.current.inputs)))


class Lookups:
    """Reads each list once, however many rows use it."""

    def __init__(
        self, kind: Kind[Any], inputs: Any = None, links: Mapping[str, Any] | None = None
    ) -> None:
        self.kind, self.inputs, self.links = kind, inputs, links or {}
        self._read: dict[str, dict[str, str]] = {}
        self._measures: dict[str, list[Measure]] = {}

    def options(self, shape: Shape, model: str = "") -> dict[str, str]:
        """Labels by value. The list "result" is of the model chosen in the same group."""
        if not shape.lookup:
            return dict(shape.options())
        return self.named(f"result:{model}" if shape.lookup == "result" else shape.lookup)

    def for_link(self, shape: Shape, model: str, wanted: Quantity | None) -> dict[str, str]:
        """As `options`, but only the models, results and figures that give this quantity."""
        options = self.options(shape, model)
        if shape.name == "figure":
            return {key: text for key, text in options.items() if agree(wanted, QUANTITIES[key])}
        if shape.lookup == "model":
            return {slug: name for slug, name in options.items() if self._giving(slug, wanted)}
        return self._giving(model, wanted) if shape.lookup == "result" else options

    def measures(self, slug: str) -> list[Measure]:
        if slug not in self._measures:
            model = StoredModel.objects.filter(kind__in=all_kinds(), slug=slug).first()
            self._measures[slug] = measures_of(model) if model else []
        return self._measures[slug]

    def _giving(self, slug: str, wanted: Quantity | None) -> dict[str, str]:
        return {m.key: str(m.label) for m in self.measures(slug) if agree(wanted, m.quantity)}

    def named(self, name: str) -> dict[str, str]:
        if name not in self._read:
            self._read[name] = {value: str(label) for value, label in self._find(name)}
        return self._read[name]

    def _find(self, name: str) -> Options:
        if name in self.kind.lookups:
            return self.kind.lookups[name]()
        if name in self.kind.own_lookups:
            return self.kind.own_lookups[name](self.inputs, self.links) if self.inputs else []
        models = StoredModel.objects.filter(kind__in=all_kinds())
        match name.split(":", 1):
            case ["model", *kinds]:
                models = models.filter(kind__in=kinds) if kinds else models
                return [(model.slug, str(model)) for model in models.filter(is_archived=False)]
            case ["result", slug]:
                return [(measure.key, measure.label) for measure in self.measures(slug)]
            case ["source"]:
                return [(source.slug, str(source)) for source in Source.objects.all()]
            case ["cause"]:
                return [(cause.code, str(cause)) for cause in sorted(Cause.objects.all(), key=str)]
            case ["dimension"]:
                return [(key, dimension.label) for key, dimension in DIMENSIONS.items()]
        return [(category.key, category.label) for category in DIMENSIONS[name].categories()]
