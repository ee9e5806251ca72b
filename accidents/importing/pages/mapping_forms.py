"""The two forms in which a person corrects what was proposed. Each gives a new mapping."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.importing.findings import Json
from accidents.importing.mapping import Mapping
from accidents.importing.models import Import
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


def _choice(label: str, choices: list[Any], initial: str) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label, choices=choices, initial=initial, required=False, widget=_Select
    )


class _MappingForm(forms.Form):
    #: The answers change the questions, so the same page is to be shown again.
    is_to_repeat = False

    def __init__(self, *args: Any, batch: Import) -> None:
        super().__init__(*args)
        self.findings, self.before = batch.findings, Mapping.read(batch.mapping)
        self.add_fields()

    def add_fields(self) -> None:
        raise NotImplementedError

    def optional(self, name: str) -> forms.BoundField | None:
        return self[name] if name in self.fields else None


class ColumnsForm(_MappingForm):
    date_order = forms.ChoiceField(
        label=_("Order of dates"),
        choices=[
            FROM_THE_FILE,
            (DateOrder.DAY_FIRST, _("Day first: 25/11/1997")),
            (DateOrder.MONTH_FIRST, _("Month first: 11/25/1997")),
        ],
        required=False,
    )
    decimal_mark = forms.ChoiceField(
        label=_("Decimal mark"),
        choices=[FROM_THE_FILE, (".", _("Point: 12.5")), (",", _("Comma: 12,5"))],
        required=False,
    )
    tolls = forms.ChoiceField(
        label=_("Rows of one accident"),
        choices=[("repeated", _("Repeat its toll")), ("added", _("Each give part of its toll"))],
        required=False,
    )
    encoding = forms.ChoiceField(label=_("Encoding of a text file"), required=False)
    header_row = forms.IntegerField(label=_("Row of the headings"), min_value=1, required=False)
    SETTINGS = ("date_order", "decimal_mark", "tolls", "encoding", "header_row")

    def add_fields(self) -> None:
        self.initial = {name: getattr(self.before, name) for name in self.SETTINGS}
        encodings = dict([FROM_THE_FILE, *ENCODINGS])
        encodings.setdefault(self.before.encoding, self.before.encoding)
        self.fields["encoding"].choices = list(encodings.items())  # type: ignore[attr-defined]
        self.columns: list[Json] = self.findings.get("columns", [])
        for n, column in enumerate(self.columns):
            self.fields[f"target-{n}"] = _choice(column["heading"], self._targets, column["target"])
            if column["unit"]:
                label = gettext("Unit of “%(heading)s”") % column
                self.fields[f"unit-{n}"] = _choice(label, UNITS, column["unit"])
            if column["converted"]:
                self.fields[f"bijoy-{n}"] = forms.BooleanField(
                    label=gettext("Convert from Bijoy"), initial=column["is_bijoy"], required=False
                )
        sheets = [*dict.fromkeys([*self.findings.get("sheets", []), *self.before.skipped_sheets])]
        if len(sheets) > 1 or self.before.skipped_sheets:
            self.fields["skipped_sheets"] = forms.MultipleChoiceField(
                label=gettext("Sheets to leave out"),
                choices=[(name, name) for name in sheets],
                initial=self.before.skipped_sheets,
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )

    def rows(self) -> Iterator[Json]:
        for n, column in enumerate(self.columns):
            yield column | {
                f"{k}_field": self.optional(f"{k}-{n}") for k in ("target", "unit", "bijoy")
            }

    def settings(self) -> list[forms.BoundField]:
        return [self[name] for name in self.SETTINGS]

    def mapping(self) -> Mapping:
        data, before = self.cleaned_data, self.before
        columns, units, bijoy = dict(before.columns), dict(before.units), dict(before.bijoy)
        for n, column in enumerate(self.columns):
            heading = column["heading"]
            columns[heading] = data[f"target-{n}"]
            # What was only worked out is left unsaid, since the next file may differ.
            if (unit := data.get(f"unit-{n}")) and unit != column["unit"]:
                units[heading] = unit
            if (is_bijoy := data.get(f"bijoy-{n}", False)) != column["is_bijoy"]:
                bijoy[heading] = is_bijoy
        settings = {name: data[name] for name in self.SETTINGS if data[name]}
        kept = before.model_dump(include={"values", "constants"})
        skipped = data.get("skipped_sheets", [])
        chosen = {"columns": columns, "units": units, "bijoy": bijoy, "skipped_sheets": skipped}
        return Mapping.read(kept | settings | chosen)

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
                self.fields[f"{name}-near"] = forms.BooleanField(
                    label=gettext("It means %(name)s") % {"name": labels[near]}, required=False
                )
            if listed["name"] == HAPPENING and (keys is None or rest):
                more = {"": gettext("and nothing else"), **labels}
                more.setdefault(";".join(rest), ", ".join(labels[key] for key in rest))
                label = gettext("What else “%(text)s” means") % wording
                self.fields[f"{name}-also"] = _choice(label, list(more.items()), ";".join(rest))

    def groups(self) -> Iterator[Json]:
        for number, listed in enumerate(self.lists):
            rows = [
                wording
                | {
                    f"{k}_field": self.optional(f"value-{number}-{n}{ending}")
                    for k, ending in _ENDINGS
                }
                for n, wording in enumerate(listed["wordings"])
            ]
            unmatched = [row for row in rows if row["keys"] is None]
            yield listed | {"unmatched": unmatched, "matched": rows[len(unmatched) :]}

    def clean(self) -> None:
        for name, _listed, wording in self._wordings():
            data = self.cleaned_data
            if data.get(f"{name}-near") and data.get(name) not in ("", wording["near"]):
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
        for number, listed in enumerate(self.lists):
            for n, wording in enumerate(listed["wordings"]):
                yield f"value-{number}-{n}", listed, wording


_ENDINGS = [("value", ""), ("near", "-near"), ("also", "-also")]
