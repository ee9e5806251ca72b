from collections.abc import Iterator

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accidents import access, display, fleet
from accidents.filing import questions
from accidents.filing.forms.sections import SectionForm
from accidents.models import InvolvedVessel, Vessel
from accidents.models.vessels import registration_key

#: What stays with a hull from one voyage to the next.
PARTICULARS = (
    *("name", "registration_number", "vessel_type", "operating_route", "length_m", "breadth_m"),
    *("depth_m", "gross_tonnage", "deadweight_t", "year_built", "hull_material", "propulsion"),
    *("nationality", "call_sign", "certificate_issued_at", "classed_by"),
    *("owner_name", "owner_address", "operator_name", "operator_address"),
)


class VesselForm(SectionForm):
    def adapt(self) -> None:
        self.fields["hull"] = forms.CharField(widget=forms.HiddenInput, required=False)
        if self._is_linked_by_choice():
            self.fields["unlink"] = forms.BooleanField(
                label=_("This is not the vessel of the other reports that it is linked to"),
                required=False,
            )

    def groups(self) -> Iterator[tuple[StrOrPromise, list[forms.BoundField]]]:
        if "unlink" in self.fields:
            yield "", [self["unlink"]]
        yield from super().groups()

    def hull_with(self, key: str) -> Vessel | None:
        """One of the hulls that the user may know of."""
        is_key = key.isascii() and key.isdigit() and len(key) < 19
        hull = fleet.vessels(self.user).filter(pk=key).first() if is_key else None
        known = fleet.involvements(self.user).filter(vessel=hull)
        return hull and fleet.as_last_reported(hull, list(known))

    def matches(self, query: str, limit: int) -> list[InvolvedVessel]:
        """Each matching hull as it was last reported, which tells namesakes apart."""
        hulls = list(fleet.vessels(self.user, query)[:limit])
        reported = fleet.involvements(self.user).filter(vessel__in=hulls)
        latest = {
            row.vessel_id: row
            for row in reported.select_related("accident", "vessel", "vessel_type").reverse()
        }
        return [latest[hull.pk] for hull in hulls if hull.pk in latest]

    def fill_from(self, hull: Vessel, typed: QueryDict) -> None:
        """Show what was typed, with its gaps filled from what is known of the hull."""
        data = typed.copy()
        if chosen_before := self.hull_with(typed.get("hull", "")):
            for name, value in self._particulars(chosen_before).items():
                if data.get(name) == value:
                    data[name] = ""
        for name, value in self._particulars(hull).items():
            data[name] = data.get(name) or value
        data["hull"] = str(hull.pk)
        data["name"], data["registration_number"] = hull.name, hull.registration_number
        self.refill(data)

    def save(self) -> bool:
        hull = self.hull_with(self.cleaned_data["hull"])
        if hull and isinstance(self.row, InvolvedVessel):
            self.row.vessel = hull
        elif self.cleaned_data.get("unlink") and isinstance(self.row, InvolvedVessel):
            self.row.vessel = None
        return super().save()

    def _is_linked_by_choice(self) -> bool:
        """A link that a registration number made is ended by correcting the number."""
        row = self.row
        if not (isinstance(row, InvolvedVessel) and row.vessel):
            return False
        others = row.vessel.involvements.exclude(pk=row.pk)
        return not registration_key(row.registration_number) and others.exists()

    def _particulars(self, hull: Vessel) -> dict[str, str]:
        """For each particular, the latest answer that the user may see."""
        known = dict.fromkeys(PARTICULARS, "")
        for earlier in fleet.involvements(self.user).filter(vessel=hull).select_related("accident"):
            personal = access.sees_personal_details(self.user, earlier.accident)
            for name in display.readable(InvolvedVessel, PARTICULARS, personal=personal):
                known[name] = known[name] or str(questions.typed(earlier, name))
        return known
