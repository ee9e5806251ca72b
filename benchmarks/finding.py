"""How quickly the list, the search and the API answer, beside a bare DRF view of the same rows."""

import statistics
import time
from argparse import Namespace
from typing import Any

from benchmarks.measuring import medians_in_turn, print_table, verdict
from benchmarks.scratch import parser, run_on_each_database

P95_LIMIT_MS, RATIO_LIMIT, REPEATS = 300, 2, 20
QUERIES = {
    "first page": "",
    "several sources": "source=press&source=department",
    "page 50": "page=50",
    "filtered": "type=collision&season=monsoon&from=2000&to=2020",
    "by vessel type and cause": "vessel-type=launch&cause=PV",
    "most deaths first": "sort=deaths",
    "search in English": "q=chandpur",
    "search in Bangla": "q=চাঁদপুর",
    "search, nothing found": "q=zzyzx",
}


def bare_view() -> Any:
    """What DRF gives for nothing: the same rows and lists, without access rules or filters."""
    from rest_framework import generics, pagination, serializers

    from accidents.models import Accident, AccidentCause, InvolvedVessel

    def serializer(model: Any, *hidden: str, **lists: Any) -> Any:
        meta = type("Meta", (), {"model": model, "exclude": [*model.PERSONAL_FIELDS, *hidden]})
        return type("Serializer", (serializers.ModelSerializer,), {"Meta": meta, **lists})

    return generics.ListAPIView.as_view(
        queryset=Accident.objects.prefetch_related("vessels", "causes"),
        serializer_class=serializer(
            Accident,
            "search_text",
            vessels=serializer(InvolvedVessel)(many=True),
            causes=serializer(AccidentCause)(many=True),
        ),
        pagination_class=type("Paging", (pagination.PageNumberPagination,), {"page_size": 50}),
        permission_classes=[],
    )


def measure(options: Namespace) -> None:
    from django.contrib.auth.models import Group
    from django.test import Client
    from django.urls import path

    from noupath import urls
    from noupath.accounts import backends
    from noupath.accounts.models import User

    urls.urlpatterns.append(path("bare/", bare_view()))
    clients = {}
    for role in ("reviewer", "analyst"):
        user = User.objects.create_user(role)
        user.groups.add(Group.objects.get(name=role))
        clients[role] = Client(headers={"host": "localhost"})
        clients[role].force_login(user, backends.PATH)

    def get(role: str, address: str) -> float:
        start = time.perf_counter()
        assert clients[role].get(address).status_code == 200, address
        return (time.perf_counter() - start) * 1000

    rows = []
    for role in clients:
        ours, bare = medians_in_turn(
            [
                lambda role=role: get(role, "/api/v1/accidents/?source=sample"),
                lambda role=role: get(role, "/bare/"),
            ],
            REPEATS,
        )
        rows.append(
            [role, ours * 1000, bare * 1000, ours / bare, verdict(ours / bare, RATIO_LIMIT)]
        )
    headings = ["50 accidents for", "API ms", "Bare DRF ms", "Ratio", f"Within {RATIO_LIMIT}"]
    print_table(options.title, headings, rows)

    rows = []
    for name, query in QUERIES.items():
        addresses = [f"{root}/accidents/?source=sample&{query}" for root in ("", "/api/v1")]
        p95 = [
            statistics.quantiles(
                [get("analyst", address) for _ in range(REPEATS + 1)][1:], n=20, method="inclusive"
            )[-1]
            for address in addresses
        ]
        rows.append([name, *p95, verdict(max(p95), P95_LIMIT_MS)])
    headings = ["An analyst's list", "Page p95 ms", "API p95 ms", f"Within {P95_LIMIT_MS}"]
    print_table(options.title, headings, rows)


if __name__ == "__main__":
    run_on_each_database(measure, parser(__doc__))
