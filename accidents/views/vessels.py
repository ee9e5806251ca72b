from django.core.paginator import Paginator
from django.db.models import Prefetch
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from accidents import display, fleet, sections
from accidents.models import Accident, InvolvedVessel
from accidents.views.common import PAGE_SIZE, readable_by
from accidents.views.table import table_rows
from noupath.http import UserRequest

#: Of one voyage, not of the vessel.
_VOYAGE = ("operation", "departure", "destination", "speed_kn", "course_deg")


@require_safe
def vessel_list(request: UserRequest) -> HttpResponse:
    readable_by(request.user)
    involved = fleet.involvements(request.user).select_related("accident__source", "vessel_type")
    vessels = fleet.vessels(request.user, request.GET.get("q", "")).prefetch_related(
        Prefetch("involvements", involved, to_attr="seen")
    )
    page = Paginator(vessels, PAGE_SIZE).get_page(request.GET.get("page"))
    for vessel in page:
        fleet.as_last_reported(vessel, vars(vessel)["seen"])
    return render(request, "accidents/vessel_list.html", {"page": page})


@require_safe
def vessel_page(request: UserRequest, pk: int) -> HttpResponse:
    readable_by(request.user)
    vessel = get_object_or_404(fleet.vessels(request.user), pk=pk)
    involved = fleet.involvements(request.user).filter(vessel=vessel)
    entries = list(involved.select_related("vessel_type", "hull_material", "propulsion"))
    fleet.as_last_reported(vessel, entries)
    accidents = Accident.objects.filter(pk__in=[entry.accident_id for entry in entries])
    context = {
        "vessel": vessel,
        "particulars": _latest_particulars(entries),
        "other_names": sorted({entry.name for entry in entries} - {"", vessel.name}),
        "accidents": table_rows(list(accidents.values_list("pk", flat=True))),
    }
    return render(request, "accidents/vessel.html", context)


def _latest_particulars(newest_first: list[InvolvedVessel]) -> list[tuple[str, str]]:
    """Each particular as last reported. Owners and masters stay with the reports."""
    names = [name for name in sections.VESSELS.fields if name not in _VOYAGE]
    return [
        (display.label(InvolvedVessel, name), answers[0])
        for name in display.readable(InvolvedVessel, names, personal=False)
        if (answers := [text for entry in newest_first if (text := display.answer(entry, name))])
    ]
