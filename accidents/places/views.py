from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from accidents.models import District
from accidents.places.reading import LONGEST_TEXT
from accidents.places.suggestions import suggest
from accidents.views.common import READERS


@require_safe
def suggestions(request: HttpRequest) -> JsonResponse:
    if not any(map(request.user.has_perm, READERS)):
        raise PermissionDenied
    slugs = {str(pk): slug for pk, slug in District.objects.values_list("pk", "slug")}
    district = slugs.get(request.GET.get("district", ""), "")
    found = suggest(request.GET.get("q", "")[:LONGEST_TEXT], district=district)
    return JsonResponse({"suggestions": found})
