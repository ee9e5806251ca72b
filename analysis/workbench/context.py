"""What a kind's `fill` may draw on."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Count, Max, Min, QuerySet

from accidents.models import Accident, Source
from accidents.selection import Selection
from analysis import statistics
from analysis.models import Run
from analysis.workbench.changes import Change
from analysis.workbench.register import RegisterFigure, behind_figure, read_figure
from noupath.accounts.models import User

DEFAULT_SEED = 1


@dataclass
class Context(ABC):
    """What a run may draw on while its inputs are filled in. All that it draws is recorded."""

    seed: int = DEFAULT_SEED
    by: User | None = None
    #: Changes to be made to the models that this one draws on.
    changes: Sequence[Change] = ()
    #: The slugs of the models that wait for this one, and then its own.
    trail: tuple[str, ...] = ()
    #: Each has "path", and "run" (a number) or "query" (a selection of the register).
    draws: list[dict[str, Any]] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    #: The paths of the inputs that are marked as assumed in the model being filled in.
    assumed: Sequence[str] = ()

    @abstractmethod
    def run(self, slug: str, changes: Sequence[Change] = (), path: str = "") -> Run:
        """An up-to-date run of another model's latest version."""

    @abstractmethod
    def result(self, slug: str, key: str, changes: Sequence[Change] = (), path: str = "") -> float:
        """One result of such a run."""

    def read(
        self,
        selection: Selection,
        path: str = "",
        *,
        accidents: QuerySet[Accident] | None = None,
        has_published: bool = False,
    ) -> None:
        """Note that these accidents were used, so that the run names and links its sources.

        Give the `accidents` if they are not simply those of the selection.
        """
        if accidents is None:
            accidents, sources = selection.accidents(), statistics.provenance(selection).sources
        else:
            counts = dict(accidents.order_by().values_list("source").annotate(n=Count("*")))
            sources = [(each, counts[each.pk]) for each in Source.objects.filter(pk__in=counts)]
        used = [source for source, records in sources if records]
        found = accidents.aggregate(first=Min("year"), last=Max("year"))
        years = [selection.first_year or found["first"], selection.last_year or found["last"]]
        self.draws.append(
            {
                "path": path,
                "query": selection.to_query().urlencode(),
                "records": {source.slug: records for source, records in sources},
                "years": years,
                "published": has_published,
                "synthetic": any(source.is_synthetic for source in used),
                "unverified": not all(each.is_verified or each.is_synthetic for each in used),
            }
        )

    def figure(self, wanted: RegisterFigure, path: str = "") -> float:
        selection = wanted.accidents.selection()
        ratio = read_figure(wanted.figure, selection)
        self.read(behind := behind_figure(wanted.figure, selection), path)
        draw = self.draws[-1]
        draw |= {"figure": wanted.figure, "value": ratio.value, **ratio._asdict()}
        draw["asked"] = selection.to_query().urlencode()
        if wanted.figure.startswith("deaths-"):
            draw["tolls_unknown"] = statistics.totals(behind).deaths_unknown
        return ratio.value
