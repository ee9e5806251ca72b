"""Every answer that a test here receives is checked against the OpenAPI description."""

import json
import re

import pytest
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer
from jsonschema import Draft7Validator


@pytest.fixture(scope="session")
def description():
    def as_json_schema(node):
        if node.get("nullable") is True and "type" in node:
            node["type"] = [node["type"], "null"]
        if node.get("type") == "object" and "properties" in node:
            node.setdefault("additionalProperties", False)
        return node

    text = OpenApiJsonRenderer().render(SchemaGenerator().get_schema(public=True))
    return json.loads(text, object_hook=as_json_schema)


@pytest.fixture
def api_of(api_of, description):
    def check(request, response):
        [path] = [
            path
            for path in description["paths"]
            if re.fullmatch(re.sub(r"{\w+}", r"\\d+", path), request["PATH_INFO"])
        ]
        operation = description["paths"][path][request["REQUEST_METHOD"].lower()]
        content = operation["responses"][str(response.status_code)]["content"]
        schema = content[response["Content-Type"]]["schema"]
        if not response.streaming:
            whole = schema | {"components": description["components"]}
            Draft7Validator(whole).validate(response.json())
        return response

    def checked_client(user):
        client = api_of(user)
        send = client.request
        client.request = lambda **request: check(request, send(**request))
        return client

    return checked_client
