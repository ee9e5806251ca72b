"""For kinds whose inputs are too many to start from nothing."""

import json

from analysis.workbench.kind import InputsT
from noupath.paths import FIXTURES


def example_inputs(slug: str, schema: type[InputsT]) -> InputsT:
    content = (FIXTURES / "models" / f"{slug}.json").read_bytes()
    return schema.model_validate(json.loads(content)["inputs"])
