from django import forms
from django.http import QueryDict

from accidents import access, fleet
from accidents.filing import questions
from accidents.filing.forms.sections import SectionForm
from accidents.models import InvolvedVessel, Vessel

MOST_MATCHES = 8
#: What stays with a hull from one voyage to the next.
PARTICULARS = (
    *("name", "registration_number", "vessel_type", "operating_route", "length_m", "breadth_m"),
    *("depth_m", "gross_tonnage", "deadweight_t", "year_built", "hull_material", "propulsion"),
    *("nationality", "call_sign", "certificate_issued_at", "classed_by"),
    *("owner_name", "owner_address", "operator_name", "operator_address"),
)


class VesselForm(SectionForm):
    def adapt(self) -> None:
        self.fields["hull"] = forms.ModelChoiceField(
            fleet.vessels(self.user), widget=forms.HiddenInput, required=False
        )

    def matches(self, query: str) -> list[Vessel]:
        return list(fleet.vessels(self.user, query)[:MOST_MATCHES])

    def fill_from(self, hull: Vessel, typed: QueryDict) -> None:
        """Show what was typed, with the gaps filled from the hull's latest reports."""
        data = typed.copy()
        data["hull"] = str(hull.pk)
        data["name"], data["registration_number"] = hull.name, hull.registration_number
        for earlier in fleet.involvements(self.user).filter(vessel=hull).select_related("accident"):
            personal = access.sees_personal_details(self.user, earlier.accident)
            for name in PARTICULARS:
                if not data.get(name) and (personal or name not in earlier.PERSONAL_FIELDS):
                    data[name] = str(questions.typed(earlier, name))
        self.refill(data)

    def save(self) -> bool:
        if isinstance(self.row, InvolvedVessel) and self.cleaned_data["hull"]:
            self.row.vessel = self.cleaned_data["hull"]
        return super().save()
