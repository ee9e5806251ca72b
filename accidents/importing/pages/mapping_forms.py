"""The two forms in which a person corrects what was proposed. Each gives a new mapping."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.importing.mapping import Mapping, SheetMapping
from accidents.importing.models import Import
from accidents.importing.reading.descriptions import Json
from accidents.importing.reading.targets import WEIGHT_OF, find_target, targets
from accidents.importing.reading.vocabulary import HAPPENING
from accidents.models import Cause
from accidents.parsing import DateOrder

NOT_RECORDED = "-"
FROM_THE_FILE = ("", _("As the file shows"))
UNITS = [("m", _("in metres")), ("ft", _("in feet"))]
ENCODINGS = [
    *((f"cp{page}", f"Windows-{page}") for page in (1252, 1250, 1251, 1253, 1254, 1256, 1257)),
    *(("utf-8", "UTF-8"), ("cp850", "DOS 850"), ("cp437", "DOS 437"), ("mac_roman", "Macintosh")),
]


class _Select(forms.Select):
    # Django renders a template for each option, and these forms have thousands.
    template_name = "importing/_select.html"

    def optgroups(self, name: str, value: list[str], attrs: Any = None) -> list[Any]:
        """Pairs of a key and a label, in place of a dictionary for each option."""
        return [
            (key, label) if isinstance(label, list) else ("", [(key, label)])
            for key, label in self.choices
        ]


def _choice(label: str, choices: list[Any], initial: str) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label, choices=choices, initial=initial, required=False, widget=_Select
    )


def _key(*texts: object) -> str:
    return hashlib.blake2b(repr(texts).encode(), digest_size=6).hexdigest()


def _name_of(listed: Json, wording: Json) -> str:
    """Not by its place: a word moves down once it is matched, and Back must still find it."""
    return f"value-{_key(listed['name'], wording['text'])}"


class _MappingForm(forms.Form):
    #: The answers change the questions, so the same page is to be shown again.
    is_to_repeat = False

    def __init__(self, *args: Any, batch: Import) -> None:
        super().__init__(*args)
        self.findings, self.before = batch.findings, Mapping.read(batch.mapping)
        self.add_fields()

    def add_fields(self) -> None:
        raise NotImplementedError

    @property
    def is_outdated(self) -> bool:
        """Whether the answers are to other questions than these."""
        return False

    def optional(self, name: str) -> forms.BoundField | None:
        return self[name] if name in self.fields else None


def _settings() -> dict[str, forms.Field]:
    """What can be said of the whole file, or of one sheet."""
    orders = [
        (DateOrder.DAY_FIRST, _("Day first: 25/11/1997")),
        (DateOrder.MONTH_FIRST, _("Month first: 11/25/1997")),
    ]
    marks = [(".", _("Point: 12.5")), (",", _("Comma: 12,5"))]
    return {
        "date_order": _choice(gettext("Order of dates"), [FROM_THE_FILE, *orders], ""),
        "decimal_mark": _choice(gettext("Decimal mark"), [FROM_THE_FILE, *marks], ""),
        "header_row": forms.IntegerField(
            label=_("Row of the headings"), min_value=1, required=False
        ),
    }


class ColumnsForm(_MappingForm):
    """Sheets with the same headings form a group, which is mapped once."""

    #: Of the columns that the page showed, since each answer names its column by its place.
    version = forms.CharField(widget=forms.HiddenInput, required=False)
    tolls = forms.ChoiceField(
        label=_("Rows of one accident"),
        choices=[("repeated", _("Repeat its toll")), ("added", _("Each give part of its toll"))],
        required=False,
    )
    encoding = forms.ChoiceField(label=_("Encoding of a text file"), required=False)
    fiscal_year = forms.ChoiceField(
        label=_("The file has fiscal years. Which year does an accident without a month get?"),
        choices=[
            ("", _("Neither: reject the row")),
            ("first", _("The first: 2009 for 2009-10")),
            ("second", _("The second: 2010 for 2009-10")),
        ],
        required=False,
    )
    SETTINGS = ("date_order", "decimal_mark", "tolls", "encoding", "header_row")

    def add_fields(self) -> None:
        self.fields |= _settings()
        self.initial = {
            name: getattr(self.before, name) for name in (*self.SETTINGS, "fiscal_year")
        }
        encodings = dict([FROM_THE_FILE, *ENCODINGS])
        encodings.setdefault(self.before.encoding, self.before.encoding)
        self.fields["encoding"].choices = list(encodings.items())  # type: ignore[attr-defined]
        # An upload that was checked before sheets had mappings has one group of all its columns.
        whole = {"sheets": [""], "columns": self.findings.get("columns", [])}
        self.groups: list[Json] = self.findings.get("groups", [whole])
        self.columns = [column for group in self.groups for column in group["columns"]]
        self.initial["version"] = _key(
            *((group["sheets"], [c["heading"] for c in group["columns"]]) for group in self.groups)
        )
        self.has_fiscal_years = any(group.get("has_fiscal_years") for group in self.groups)
        for number, group in enumerate(self.groups):
            self._add_sheet_fields(number, group)
            for n, column in self._columns_of(number):
                self._add_column_fields(n, column)
        sheets = [*dict.fromkeys([*self.findings.get("sheets", []), *self.before.skipped_sheets])]
        if len(sheets) > 1 or self.before.skipped_sheets:
            self.fields["skipped_sheets"] = forms.MultipleChoiceField(
                label=gettext("Sheets to leave out"),
                choices=[(name, name) for name in sheets],
                initial=self.before.skipped_sheets,
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )

    @property
    def is_outdated(self) -> bool:
        return self.data.get("version") not in (None, self.initial["version"])

    def sheets(self) -> Iterator[Json]:
        for number, group in enumerate(self.groups):
            rows = [
                column
                | {f"{k}_field": self.optional(f"{k}-{n}") for k in ("target", "unit", "bijoy")}
                for n, column in self._columns_of(number)
            ]
            ticks = [self.optional(f"{name}-{number}") for name in ("read_anyway", "apart")]
            own = [self.optional(f"{name}-{number}") for name in _settings()]
            fields = {"ticks": list(filter(None, ticks)), "settings": list(filter(None, own))}
            yield group | {"columns": rows} | fields

    def settings(self) -> list[forms.BoundField]:
        return [self[name] for name in self.SETTINGS]

    def clean(self) -> None:
        """A sheet that is newly read, or read from another row, has columns to look at."""
        self.is_to_repeat = any(
            name.startswith(("apart-", "read_anyway-", "header_row-")) for name in self.changed_data
        )

    def mapping(self) -> Mapping:
        data = self.cleaned_data
        said = self.before.model_dump(exclude={*self.SETTINGS, "fiscal_year"}, exclude_none=True)
        said |= {name: data[name] for name in (*self.SETTINGS, "fiscal_year") if data[name]}
        said["skipped_sheets"] = data.get("skipped_sheets", [])
        answers = defaultdict(set)
        for n, column in enumerate(self.columns):
            answers[column["heading"]].add(data[f"target-{n}"])
        for number, group in enumerate(self.groups):
            for name in group["sheets"]:
                own = said["sheets"].get(name, {"columns": {}, "units": {}, "bijoy": {}})
                self._store(number, said, own, answers)
                is_apart = data.get(f"apart-{number}") or name in self.before.sheets
                if is_apart or any(own.values()):
                    said["sheets"][name] = own
        return Mapping.read(said)

    def _store(self, number: int, of_file: Json, own: Json, answers: dict[str, set[str]]) -> None:
        """What all sheets agree on is said of the file, so that it holds for next year's sheet."""
        data, group = self.cleaned_data, self.groups[number]
        for n, column in self._columns_of(number):
            heading, target = column["heading"], data[f"target-{n}"]
            own["columns"].pop(heading, None)
            if target or column["target"] or not group.get("reason"):
                (own if len(answers[heading]) > 1 else of_file)["columns"][heading] = target
            # What was only worked out is left unsaid, since the next file may differ.
            for setting, field, shown in [
                ("units", "unit", "unit"),
                ("bijoy", "bijoy", "is_bijoy"),
            ]:
                if (answer := data.get(f"{field}-{n}", "")) not in ("", column[shown]):
                    own[setting].pop(heading, None)
                    (own if len(self.groups) > 1 else of_file)[setting][heading] = answer
        for name in (*_settings(), "read_anyway"):
            if f"{name}-{number}" in data:
                own[name] = data[f"{name}-{number}"] or None

    def _columns_of(self, number: int) -> Iterator[tuple[int, Json]]:
        start = sum(len(group["columns"]) for group in self.groups[:number])
        return enumerate(self.groups[number]["columns"], start)

    def _add_sheet_fields(self, number: int, group: Json) -> None:
        own = self.before.sheets.get(group["sheets"][0], SheetMapping())
        fields = _settings() if len(self.groups) > 1 else {}
        if group.get("is_held_back") or own.read_anyway:
            label = gettext("Read it all the same: each row is one accident")
            fields["read_anyway"] = forms.BooleanField(label=label, required=False)
        for name, field in fields.items():
            field.initial = getattr(own, name)
        if len(group["sheets"]) > 1:
            label = gettext("Map these sheets one by one")
            fields["apart"] = forms.BooleanField(label=label, required=False)
        self.fields |= {f"{name}-{number}": field for name, field in fields.items()}

    def _add_column_fields(self, n: int, column: Json) -> None:
        initial = column.get("proposed") or column["target"]
        label = column.get("label") or column["heading"]
        self.fields[f"target-{n}"] = _choice(label, self._targets, initial)
        if column["unit"]:
            label = gettext("Unit of “%(heading)s”") % {"heading": label}
            self.fields[f"unit-{n}"] = _choice(label, UNITS, column["unit"])
        if column["converted"]:
            self.fields[f"bijoy-{n}"] = forms.BooleanField(
                label=gettext("Convert from Bijoy"), initial=column["is_bijoy"], required=False
            )

    @cached_property
    def _targets(self) -> list[Any]:
        in_use = [find_target(column["target"]) for column in self.columns]
        vessels = max([2, *(target.vessel for target in in_use if target)])
        labelled = sorted(targets().values(), key=lambda target: str(target.label).casefold())
        groups = {
            gettext("The accident"): [(t.key, capfirst(t.label)) for t in labelled if not t.vessel]
        }
        for number in range(1, vessels + 1):
            name = gettext("Vessel %(number)d") % {"number": number}
            groups[name] = [
                (target.key.replace("vessel1_", f"vessel{number}_"), f"{name}: {target.label}")
                for target in labelled
                if target.vessel
            ]
        groups[gettext("The weight of one cause")] = [
            (WEIGHT_OF + cause.code, gettext("Weight: %(cause)s") % {"cause": cause})
            for cause in Cause.objects.all()
        ]
        return [("", gettext("Do not read")), *groups.items()]


class ValuesForm(_MappingForm):
    def add_fields(self) -> None:
        self.lists: list[Json] = self.findings.get("lists", [])
        for name, listed, wording in self._wordings():
            labels, keys = dict(listed["choices"]), wording["keys"]
            first, rest = (
                (keys[0], keys[1:]) if keys else ("" if keys is None else NOT_RECORDED, [])
            )
            choices = [
                *([("", gettext("Not matched"))] if keys is None else []),
                (NOT_RECORDED, gettext("Not recorded")),
                *labels.items(),
            ]
            self.fields[name] = _choice(wording["text"], choices, first)
            if near := wording["near"]:
                meaning = " + ".join(labels[key] for key in near.split(";"))
                self.fields[f"{name}-near"] = forms.BooleanField(
                    label=gettext("It means %(name)s") % {"name": meaning}, required=False
                )
            if listed["name"] == HAPPENING and (keys is None or rest):
                more = {"": gettext("and nothing else"), **labels}
                more.setdefault(";".join(rest), ", ".join(labels[key] for key in rest))
                label = gettext("What else “%(text)s” means") % wording
                self.fields[f"{name}-also"] = _choice(label, list(more.items()), ";".join(rest))
        if self.is_bound:  # a word that an earlier page did not show keeps its meaning
            shown = {name: field.initial for name, field in self.fields.items() if field.initial}
            self.data = shown | dict(self.data.items())

    def groups(self) -> Iterator[Json]:
        for listed in self.lists:
            rows = [
                wording
                | {f"{k}_field": self.optional(_name_of(listed, wording) + e) for k, e in _ENDINGS}
                for wording in listed["wordings"]
            ]
            unmatched = [row for row in rows if row["keys"] is None]
            yield listed | {"unmatched": unmatched, "matched": rows[len(unmatched) :]}

    def clean(self) -> None:
        for name, _listed, wording in self._wordings():
            data = self.cleaned_data
            if data.get(f"{name}-near") and data.get(name) not in ("", *wording["near"].split(";")):
                self.add_error(name, ValidationError(gettext("Tick the box or choose, not both.")))

    def mapping(self) -> Mapping:
        data = self.cleaned_data
        values = {name: dict(wordings) for name, wordings in self.before.values.items()}
        for name, listed, wording in self._wordings():
            first = wording["near"] if data.get(f"{name}-near") else data[name]
            keys = [key for key in (first, *data.get(f"{name}-also", "").split(";")) if key]
            chosen = [key for key in keys if key != NOT_RECORDED]
            if keys and chosen != wording["keys"]:
                values.setdefault(listed["name"], {})[wording["text"]] = ";".join(chosen)
        return self.before.changed(values=values)

    def _wordings(self) -> Iterator[tuple[str, Json, Json]]:
        for listed in self.lists:
            for wording in listed["wordings"]:
                yield _name_of(listed, wording), listed, wording


_ENDINGS = [("value", ""), ("near", "-near"), ("also", "-also")]
