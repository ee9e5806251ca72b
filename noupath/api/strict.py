"""Input that is refused unless it is plainly what was asked for. DRF by itself would guess."""

import json
import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.utils.translation import gettext as _
from rest_framework import parsers, serializers
from rest_framework.exceptions import ParseError, ValidationError
from rest_framework.request import Request

#: Far beyond any real document, and far short of Python's recursion limit.
MAX_DEPTH = 100


class JSONParser(parsers.JSONParser):
    """Also refuses repeated keys, overflowing numbers, broken Unicode and endless nesting."""

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        body = stream.read(limit + 1)
        if len(body) > limit:
            raise RequestDataTooBig
        try:
            return parse_json(body)
        except ValueError as error:
            raise ParseError(_("This is not valid JSON: %(why)s") % {"why": error}) from None


def parse_json(content: bytes) -> Any:
    """Raises `ValueError`, which says why."""
    try:
        data = json.loads(content.decode("utf-8-sig"), object_pairs_hook=_without_repeats)
        _check(data, MAX_DEPTH)
    except (OverflowError, RecursionError) as error:
        raise ValueError(str(error)) from None
    return data


class StrictSerializer(serializers.Serializer[Any]):
    """Refuses unknown keys and values of the wrong JSON type. Read-only keys are passed over."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            is_json = not hasattr(data, "getlist")  # in a form or a query everything is text
            errors = _unknown(data, self.fields) | {
                key: [message]
                for key, value in data.items()
                if is_json
                and key in self.fields
                and (message := _wrong_type(self.fields[key], value))
            }
            if errors:
                raise ValidationError(errors)
        return super().to_internal_value(data)


def check_query(request: Request, known: Collection[str]) -> None:
    """Refuse a misspelt filter, which would otherwise return everything."""
    errors = _unknown(request.query_params, known) | {
        key: [_("Null characters are not allowed.")]
        for key, values in request.query_params.lists()
        if any("\0" in value for value in values)
    }
    if errors:
        raise ValidationError(errors)


def _unknown(keys: Iterable[str], known: Collection[str]) -> dict[str, list[str]]:
    return {key: [_not_known(key, known)] for key in keys if key not in known}


def _not_known(key: str, known: Collection[str]) -> str:
    if close := get_close_matches(key[:100], list(known), n=1):
        return _("This key is not known. Did you mean “%(key)s”?") % {"key": close[0]}
    return _("This key is not known.")


def _wrong_type(field: serializers.Field[Any, Any, Any, Any], value: Any) -> str:
    if value is None or field.read_only:
        return ""
    if isinstance(field, serializers.BooleanField):
        return "" if isinstance(value, bool) else _("Give true or false.")
    is_scale = isinstance(field, serializers.ChoiceField) and int in map(type, field.choices)
    if is_scale or isinstance(field, serializers.IntegerField | serializers.FloatField):
        return "" if type(value) in (int, float) else _("Give a number, without quotes.")
    if isinstance(field, serializers.CharField):
        return "" if isinstance(value, str) else _("Give text, in quotes.")
    return ""


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        [(key, _count)] = Counter(key for key, _value in pairs).most_common(1)
        raise ValueError(_("the key %(key)s is given twice") % {"key": json.dumps(key)})
    return found


def _check(value: Any, depth: int) -> None:
    if depth < 0:
        raise ValueError(_("it is nested too deeply"))
    if isinstance(value, str):
        value.encode()  # half of a surrogate pair raises here, and not in the database
    elif isinstance(value, int | float) and not math.isfinite(value):
        raise ValueError(_("a number is not finite"))
    elif isinstance(value, dict | list):
        for inner in [*value, *value.values()] if isinstance(value, dict) else value:
            _check(inner, depth - 1)
