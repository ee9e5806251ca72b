"""Where it happened: the words as typed, and the district, upazila and river that they mean."""

from dataclasses import replace
from itertools import groupby
from typing import Any

from django import forms
from django.urls import reverse
from django.utils.translation import gettext as _

from accidents import sections
from accidents.filing.forms.sections import SectionForm
from accidents.models import Upazila
from accidents.places.reading import Locator
from accidents.report import Report
from accidents.sections import Group
from noupath.accounts.models import User

_ASKED_FIRST = (
    *("place", "district", "upazila", "river", "named_river", "waters"),
    *("route_as_recorded", "route", "route_class"),
)


def suggest_places(field: forms.Field) -> None:
    """Have `places.js` offer places under this box."""
    field.widget.attrs["data-places"] = reverse("places:suggest")


class PlaceForm(SectionForm):
    def __init__(self, report: Report, user: User, **options: Any) -> None:
        section = replace(
            sections.PLACE, groups=(Group("", _ASKED_FIRST), *sections.PLACE.groups[1:])
        )
        super().__init__(report, user, section=section, row=report.accident, **options)

    def adapt(self) -> None:
        suggest_places(self.fields["place"])
        upazila = self.fields["upazila"]
        assert isinstance(upazila, forms.ModelChoiceField)
        upazila.choices = [("", _("Not known")), *_upazilas_by_district()]
        for name in set(self.accident.derived_fields).intersection(self.fields):
            hint = _("Derived from the place or the position. Change it if it is wrong.")
            self.fields[name].help_text = hint
        if not self.is_bound and not self.accident.upazila_id:
            self._name_candidates()

    def changed_answers(self) -> list[str]:
        changed = super().changed_answers()
        if not self.earlier:
            return changed
        # After Back, a box is empty because the page never showed what its own save derived.
        derived = self.accident.derived_fields
        return [name for name in changed if self.cleaned_data[name] or name not in derived]

    def _name_candidates(self) -> None:
        accident, district = self.accident, self.accident.district
        slug = district.slug if district else ""
        found = Locator().locate(accident.place, river=accident.river, district=slug)
        if found.candidates:
            places = "; ".join(map(str, found.candidates))
            hint = _("The place may be in: %(places)s.") % {"places": places}
            self.fields["upazila" if district else "district"].help_text = hint


def _upazilas_by_district() -> list[tuple[str, list[tuple[int, str]]]]:
    """Many upazilas share a name."""
    upazilas = Upazila.objects.select_related("district")
    named = sorted((str(upazila.district), str(upazila), upazila.pk) for upazila in upazilas)
    return [
        (district, [(pk, name) for _district, name, pk in group])
        for district, group in groupby(named, key=lambda entry: entry[0])
    ]
