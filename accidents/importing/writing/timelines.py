"""The past of many accidents at once: what imports said of each, and what people changed."""

from collections.abc import Collection
from dataclasses import dataclass, field

from accidents.choices import Action
from accidents.importing.models import ImportedRecord
from accidents.importing.writing.amending import State, differences, state_of
from accidents.models import Accident, Part, Revision, Versioned
from accidents.parts import ALL_PARTS
from accidents.report import Report
from accidents.services.bulk_revising import fetch_links, read_rows


@dataclass
class Timeline:
    #: Each state that each row of the report has had, the oldest first.
    rows: list[Versioned] = field(default_factory=list)
    #: The versions written by imports that still stand.
    imported: set[int] = field(default_factory=set)
    #: By version: the keys of people's edits that an imported row then agreed with.
    adopted: dict[int, list[str]] = field(default_factory=dict)
    was_erased: bool = False

    def at(self, version: int) -> Report:
        """The report as it stood. It is for reading, never for saving."""
        latest = {(type(row), row.pk): row for row in self.rows if row.version <= version}
        accident, *rows = (row for row in latest.values() if vars(row)["history_type"] != "-")
        assert isinstance(accident, Accident)
        parts = [row for row in rows if isinstance(row, Part)]
        report = Report(accident, sorted(parts, key=lambda part: getattr(part, "position", 0)))
        report.join_links()
        return report

    def as_imported(self) -> State:
        """The row as last imported: for each item, the last value that a file gave it.

        It is read from the history, so there is no second copy for an erasure to miss.
        """
        state = State()
        for version in sorted({*self.imported, *self.adopted}):
            after = state_of(self.at(version))
            slots = [slot for slot in state | after if slot.key in self.adopted.get(version, ())]
            if version in self.imported:
                slots += differences(state_of(self.at(version - 1)) if version > 1 else {}, after)
            state |= {slot: after.get(slot) for slot in slots}
        return {slot: value for slot, value in state.items() if value is not None}


def read_timelines(keys: Collection[int]) -> dict[int, Timeline]:
    """By key, with a few queries for about a thousand accidents."""
    if not keys:
        return {}
    timelines = {pk: Timeline() for pk in keys}
    models: list[type[Versioned]] = [Accident, *ALL_PARTS]
    for model in models:
        column = "id" if model is Accident else "accident_id"
        history = model.history.filter(**{f"{column}__in": keys}).order_by("history_id")
        fetch_links(rows := read_rows(model, history))
        for row in rows:
            timelines[vars(row)[column]].rows.append(row)
    revisions = Revision.objects.filter(accident__in=keys)
    for pk, version, action in revisions.values_list("accident", "version", "action"):
        timelines[pk].was_erased |= action == Action.ERASED
        # A bundled record came by no import, and an upgrade's repair is nobody's edit.
        if (action == Action.IMPORTED and version == 1) or action == Action.REPAIRED:
            timelines[pk].imported.add(version)
    records = ImportedRecord.objects.standing().filter(accident__in=keys)
    columns = ("accident", "version", "made_version", "adopted")
    for pk, version, made_version, adopted in records.values_list(*columns):
        if made_version:
            timelines[pk].imported.add(version)
        if adopted:
            timelines[pk].adopted.setdefault(version, []).extend(adopted)
    return timelines
