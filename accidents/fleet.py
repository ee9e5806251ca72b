"""The vessels that a user may know of: those in the accidents that they may see."""

from collections.abc import Sequence

from django.db.models import Exists, OuterRef, QuerySet

from accidents import access, search
from accidents.choices import Status
from accidents.models import InvolvedVessel, Vessel
from noupath.accounts.models import User


def involvements(user: User) -> QuerySet[InvolvedVessel]:
    """Newest first, without withdrawn reports and merged duplicates."""
    standing = access.visible_to(user).filter(merged_into=None).exclude(status=Status.WITHDRAWN)
    visible = Exists(standing.filter(pk=OuterRef("accident")))
    return InvolvedVessel.objects.filter(visible).order_by("-accident__date_key", "-accident")


def vessels(user: User, query: str = "") -> QuerySet[Vessel]:
    involved = Exists(involvements(user).filter(vessel=OuterRef("pk")))
    return Vessel.objects.filter(involved, search.matching(query))


def as_last_reported(hull: Vessel, newest_first: Sequence[InvolvedVessel]) -> Vessel:
    """Name the hull, in memory, from these reports alone. Its stored name may be any office's."""
    hull.name = next((entry.name for entry in newest_first if entry.name), "")
    return hull
