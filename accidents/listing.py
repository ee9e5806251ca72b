"""From a request's query to the accidents that it means, for the list, the API and exports."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import BooleanField, Count, Func, Q, QuerySet
from django.http import QueryDict
from django.utils.translation import gettext as _

from accidents import access, search
from accidents.choices import Status
from accidents.dimensions import DIMENSIONS
from accidents.models import Accident
from accidents.models.indexes import KNOWN_DEATHS
from accidents.selection import INVOLVING, Selection
from noupath.accounts.models import Office, User
from noupath.flags import read_flag

SELECTION_KEYS = (
    "source",
    "from",
    "to",
    "fiscal",
    "since",
    "until",
    *DIMENSIONS,
    INVOLVING,
    "cause",
)
LIST_KEYS = (*SELECTION_KEYS, "q", "status", "office", "counted", "left-out", "sort")
SORTS = {
    "newest": ("-date_key", "-id"),
    "oldest": ("date_key", "id"),
    "deaths": ("-known_deaths", "-date_key", "-id"),
}


class _Likely(Func):
    """A condition that most rows meet. Untold, SQLite takes a source for ten rows and sorts it."""

    template = "(%(expressions)s)"
    output_field = BooleanField()

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        if not compiler.query.order_by:  # a count does best to start from the source
            return self.as_sql(compiler, connection)
        return self.as_sql(compiler, connection, template="likely(%(expressions)s)")


def listed_accidents(
    user: User, query: QueryDict, *, with_withdrawn: bool = True
) -> QuerySet[Accident]:
    """What the user may see of the query's `Selection`, narrowed by the rest of `LIST_KEYS`.

    With `counted=1` these are the very accidents that the statistics count, and with `left-out=1`
    those that they leave out. Without `with_withdrawn`, withdrawn records need `status=withdrawn`.
    A bad value raises `ValidationError`.
    """
    selection = Selection.from_query(query)
    visible = access.visible_to(user)
    if is_on(query, "left-out"):
        visible = visible.counted().filter(selection.basis().left_out or Q(pk__in=[]))
    elif is_on(query, "counted"):
        visible = visible.filter(_Likely(selection.basis().counted)).counted()
    else:
        visible = visible.filter(_Likely(Q(source__in=selection.chosen_sources())))
    accidents = selection.apply_filters(Accident.objects.all())
    if statuses := _chosen(query, "status", Status.values):
        accidents = accidents.filter(status__in=statuses)
    elif not with_withdrawn:
        visible = visible.exclude(status=Status.WITHDRAWN)
    if any(query.getlist("office")):
        known = [str(pk) for pk in Office.objects.values_list("pk", flat=True)]
        accidents = accidents.filter(office__in=[int(pk) for pk in _chosen(query, "office", known)])
    sort = (_chosen(query, "sort", list(SORTS)) or ["newest"])[-1]
    # SQLite tests conditions in this order, and most rows pass the last.
    accidents = accidents.filter(search.matching(query.get("q", ""))) & visible
    # The databases disagree on where NULL sorts; an unknown toll goes last.
    return accidents.alias(known_deaths=KNOWN_DEATHS).order_by(*SORTS[sort])


class Keys:
    """Listed accidents for a paginator. Bare keys sort and skip much faster than whole rows."""

    def __init__(self, accidents: QuerySet[Accident]) -> None:
        self._keys = accidents.values_list("pk", flat=True)
        # No slower than a plain count, for which SQLite picks a worse index.
        self.by_source = dict(accidents.order_by().values_list("source").annotate(n=Count("*")))

    def __len__(self) -> int:
        return sum(self.by_source.values())

    def __iter__(self) -> Iterator[int]:
        return iter(self._keys)

    def __getitem__(self, part: int | slice) -> Any:
        return self._keys[part]


def is_on(query: QueryDict, name: str) -> bool:
    return read_flag(query.get(name), name)


def _chosen(query: QueryDict, name: str, known: list[str]) -> list[str]:
    chosen = [value for value in query.getlist(name) if value]
    if unknown := [value for value in chosen if value not in known]:
        raise ValidationError(
            _("%(what)s “%(key)s” is not known; choose from %(known)s.")
            % {"what": name, "key": unknown[0], "known": ", ".join(known)}
        )
    return chosen
