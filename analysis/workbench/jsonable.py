"""Engines' results as plain data."""

import math
from typing import Any

from pydantic_core import to_jsonable_python


def to_plain(value: Any) -> Any:
    """Dataclasses, pydantic models and NumPy values as dicts, lists and numbers."""
    return to_jsonable_python(value, fallback=lambda array: array.tolist())


def strict_json(value: Any) -> Any:
    """Plain data with null for infinity and NaN, which JSON cannot hold."""
    if isinstance(value, dict):
        return {key: strict_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return [strict_json(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
