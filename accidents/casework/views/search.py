from django.contrib.auth.decorators import permission_required
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from accidents.casework import names
from accidents.casework.access import cases_of
from accidents.casework.forms.people import SearchForm
from accidents.casework.models import SEARCH_PEOPLE
from accidents.privacy.access_log import log
from accidents.privacy.models import Access
from noupath.http import UserRequest


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@permission_required(SEARCH_PEOPLE, raise_exception=True)
def search_people(request: UserRequest) -> HttpResponse:
    """The name is posted, so that it reaches no address, no log and no browser's history."""
    form = SearchForm(request.POST if request.method == "POST" else None)
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        log(Access.Kind.SEARCH, request.path, user_id=request.user.pk)
        found = names.find_people(form.cleaned_data["q"])
        readable = cases_of(request.user).filter(pk__in={person.accident_id for person in found})
        context |= {
            "has_searched": True,
            "found": found[: names.MOST_FOUND],
            "has_more": len(found) > names.MOST_FOUND,
            "readable": set(readable.values_list("pk", flat=True)),
        }
    return render(request, "casework/search.html", context)
