import jsonschema
import pytest
from drf_spectacular.generators import SchemaGenerator

from tests.factories import make_accepted

URL = "/api/v1/statistics/"


def test_filters_narrow_the_count(api_of, analyst):
    make_accepted(date="2021-07-01", type="fire", deaths=3)
    make_accepted(date="2021-06-30", type="fire", deaths=40)
    make_accepted(date="2022-01", deaths=500)
    query = "by=season&source=department&from=2021&to=2021&fiscal=true&type=fire&type=capsize"
    result = api_of(analyst).get(f"{URL}?{query}").json()
    assert {row["key"]: row["deaths"] for row in result["rows"] if row["accidents"]} == {
        "monsoon": 3
    }


@pytest.mark.parametrize(
    ("query", "named"),
    [
        ("by=colour", "colour"),
        ("by=colour&published=true", "colour"),
        ("form=2020", "from"),
        ("from=20", "20"),
        ("district=atlantis", "atlantis"),
        ("published=1&from=2000", "cannot be filtered"),
    ],
)
def test_a_bad_query_is_refused_by_name(api_of, analyst, query, named):
    response = api_of(analyst).get(f"{URL}?{query}")
    assert response.status_code == 400
    assert named in response.content.decode()


def test_the_schema_describes_every_key_of_both_answers(api_of, analyst):
    schemas = SchemaGenerator().get_schema(public=True)["components"]["schemas"]

    def strict(node):
        """OpenAPI 3.0 as JSON Schema, allowing no key that is not described."""
        if "$ref" in node:
            return strict(schemas[node["$ref"].rpartition("/")[2]])
        if node["type"] == "array":
            return node | {"items": strict(node["items"])}
        if node["type"] == "object":
            properties = {key: strict(value) for key, value in node["properties"].items()}
            return node | {"properties": properties, "additionalProperties": False}
        return node | {"type": [node["type"], "null"]} if node.get("nullable") else node

    client = api_of(analyst)
    for name, query in {"Statistics": "by=year", "PublishedStatistics": "published=1"}.items():
        answer = client.get(f"{URL}?{query}").json()
        assert len(answer["rows"]) > 5
        jsonschema.validate(answer, strict(schemas[name]))
