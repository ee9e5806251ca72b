"""Making the OpenAPI description say what the frame does."""

from typing import Any

from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiAuthenticationExtension

from noupath.api.errors import ErrorSerializer
from noupath.api.strict import StrictSerializer

_REFUSALS = {
    "400": "The request is at fault; `errors` says where.",
    "401": "No valid token or session.",
    "403": "The user's role does not allow this.",
    "404": "There is no such thing, or the user may not see it.",
}
_REFUSALS_OF_WRITES = {
    "409": "It was changed since it was read, or its state does not allow this.",
    "413": "The request is too large.",
    "415": "The body is not of a type that is accepted.",
}


class TokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "noupath.api.authentication.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: openapi.AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer", "description": "Make one at /accounts/."}


class AutoSchema(openapi.AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        if operation := super().get_operation(*args, **kwargs):
            error = self.resolve_serializer(ErrorSerializer(), "response").ref
            refusals = _REFUSALS if self.method == "GET" else _REFUSALS | _REFUSALS_OF_WRITES
            for status, description in refusals.items():
                content = {"application/json": {"schema": error}}
                operation["responses"].setdefault(
                    status, {"description": description, "content": content}
                )
        return operation

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        schema = super()._map_basic_serializer(serializer, direction)  # type: ignore[no-untyped-call]
        if direction == "request" and isinstance(serializer, StrictSerializer):
            # What was read may be sent back, so a read-only key is neither required nor refused.
            ignored = {"readOnly": True}
            schema["properties"] = schema.get("properties", {}) | {
                name: ignored for name, field in serializer.fields.items() if field.read_only
            }
            schema["additionalProperties"] = False
        for name in set(getattr(serializer, "may_be_absent", ())) & set(schema.get("required", ())):
            schema["required"].remove(name)
        return schema
