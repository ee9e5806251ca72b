from functools import cache
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, inline_serializer
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request

PAGE_KEYS = ("page", "page_size")
PAGE_SIZE, MAX_PAGE_SIZE = 50, 500
MAX_PAGE = 999_999_999
PAGE_PARAMETERS = [
    OpenApiParameter(name, {"type": "integer", "minimum": 1, "maximum": most}, default=default)
    for name, default, most in [("page", 1, MAX_PAGE), ("page_size", PAGE_SIZE, MAX_PAGE_SIZE)]
]


class Paging(PageNumberPagination):
    """`?page=2&page_size=100`. A bad value is refused, where DRF would fall back in silence."""

    page_size = PAGE_SIZE
    page_size_query_param = "page_size"

    def get_page_size(self, request: Request) -> int:
        return _whole_number(request, "page_size", PAGE_SIZE, MAX_PAGE_SIZE)

    def get_page_number(self, request: Request, paginator: Any) -> int:
        return _whole_number(request, "page", 1, MAX_PAGE)

    def page_of(self, rows: Any, request: Request) -> list[Any]:
        """`rows` is whatever Django's paginator can count and slice."""
        return self.paginate_queryset(rows, request) or []


@cache
def page_schema(row: type[serializers.Serializer[Any]]) -> Any:
    """Describe a page of such rows, for `extend_schema(responses=...)`."""
    fields: dict[str, Any] = {
        "count": serializers.IntegerField(help_text="On all the pages together."),
        "next": serializers.URLField(allow_null=True),
        "previous": serializers.URLField(allow_null=True),
        "results": row(many=True),
    }
    return inline_serializer(f"{row.__name__.removesuffix('Serializer')}Page", fields)


def _whole_number(request: Request, name: str, default: int, most: int) -> int:
    text = request.query_params.get(name, str(default))
    if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= most):
        message = _("Give a whole number from 1 to %(most)d.") % {"most": most}
        raise ValidationError({name: [message]})
    return int(text)
