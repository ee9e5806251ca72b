"""From each figure to the run or the accidents behind it, and whether those have changed."""

from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.urls import reverse
from django.utils.translation import gettext as _

from accidents.selection import Selection
from analysis.blocks import Cell, Column, Table
from analysis.blocks.tables import Row
from analysis.engines.errors import ModelError
from analysis.kinds.safety_study.schema import Origin, StudyInputs
from analysis.models import Run
from analysis.workbench.assumptions import result_rests_on_assumed
from analysis.workbench.presenting import measures_of_run
from analysis.workbench.register import FIGURES, read_figure
from analysis.workbench.staleness import why_stale


class Trace:
    def __init__(self, study: StudyInputs) -> None:
        self.study, self.origins = study, study.origins
        numbers = [origin.run for origin in self.origins.values() if origin.run]
        self.runs = Run.objects.select_related("version__model").defer("output").in_bulk(numbers)
        self._verdicts: dict[int, str] = {}
        self.stale = {path for path, origin in self.origins.items() if self._is_stale(origin)}
        self.partly_assumed = {
            path
            for path, origin in self.origins.items()
            if origin.run and result_rests_on_assumed(self.runs[origin.run], origin.key)
        }

    def _is_stale(self, origin: Origin) -> bool:
        if origin.run:
            return bool(why_stale(self.runs[origin.run], self._verdicts))
        try:
            now = read_figure(origin.key, Selection.from_query(QueryDict(origin.query)))
        except (ModelError, ValidationError):
            return True
        return now.value != origin.value

    def link(self, *paths: str) -> str:
        """To what lies behind the first of these figures that is not typed."""
        for origin in filter(None, map(self.origins.get, paths)):
            if origin.run:
                return self.runs[origin.run].get_absolute_url()
            return f"{reverse('accidents:list')}?{origin.query}&counted=1"
        return ""

    def source(self, path: str) -> Cell:
        if not (origin := self.origins.get(path)):
            return Cell(_("Typed in the study"))
        if not origin.run:
            what = _("From the register: %(figure)s") % {"figure": _(FIGURES[origin.key])}
            return Cell(what, self.link(path))
        run = self.runs[origin.run]
        label = next(each.label for each in measures_of_run(run) if each.key == origin.key)
        return Cell(f"{run}: {label}", self.link(path))

    def of_option(self, option: int) -> list[str]:
        """The paths of all that an option's appraisal rests on, its own runs first."""
        own = [path for path in self.origins if path.startswith(f"options.{option}.")]
        risks = [path for path in self.origins if path.startswith("risks.")]
        return [*own, *risks, f"options.{option}", "risks", "appraisal"]

    def marks(self, paths: Iterable[str]) -> Cell:
        paths = list(paths)
        if self.stale.intersection(paths):
            return Cell(_("Stale"), shade=3)
        if any(map(self.study.is_assumed, paths)):
            return Cell(_("Assumed"))
        return Cell(_("Partly assumed") if self.partly_assumed.intersection(paths) else "")

    def derived_marks(self, paths: Iterable[str]) -> Cell:
        """For a figure that is worked out from these, and so is not itself an assumption."""
        marks = self.marks(paths)
        return Cell(_("Partly assumed")) if marks.value and marks.shade is None else marks


def marked_table(
    title: str, columns: list[Column], rows: list[list[Cell]], note: str = ""
) -> Table:
    """Each row ends with its marks. That column is left out if no row has any."""
    if any(row[-1].value for row in rows):
        return Table(title, [*columns, Column(_("Status"))], rows, note=note)
    bare: list[Row] = [row[:-1] for row in rows]
    return Table(title, columns, bare, note=note)
