from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request

PAGE_KEYS = ("page", "page_size")
MAX_PAGE_SIZE = 500
MAX_PAGE = 999_999_999


class Paging(PageNumberPagination):
    """`?page=2&page_size=100`. A bad value is refused, where DRF would fall back in silence."""

    page_size = 50
    page_size_query_param = "page_size"

    def get_page_size(self, request: Request) -> int:
        return _whole_number(request, "page_size", self.page_size, MAX_PAGE_SIZE)

    def get_page_number(self, request: Request, paginator: Any) -> int:
        return _whole_number(request, "page", 1, MAX_PAGE)

    def page_of(self, rows: QuerySet[Any, Any], request: Request) -> list[Any]:
        return self.paginate_queryset(rows, request) or []

    def get_schema_operation_parameters(self, view: object) -> list[dict[str, Any]]:
        limits = {"page": (1, MAX_PAGE), "page_size": (self.page_size, MAX_PAGE_SIZE)}
        return [
            {
                "name": name,
                "in": "query",
                "schema": {"type": "integer", "minimum": 1, "maximum": most, "default": default},
            }
            for name, (default, most) in limits.items()
        ]


def _whole_number(request: Request, name: str, default: int, most: int) -> int:
    text = request.query_params.get(name, str(default))
    if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= most):
        message = _("Give a whole number from 1 to %(most)d.") % {"most": most}
        raise ValidationError({name: [message]})
    return int(text)
