"""Loading the built-in models. What was loaded once is never loaded again."""

import json
from pathlib import Path
from typing import Any

from analysis.models import StoredModel
from noupath.installation import not_yet_installed
from noupath.paths import FIXTURES


def install() -> None:
    for path in not_yet_installed("tree", _files("trees"), lambda path: path.stem):
        _store(path.stem, _model_of_tree(json.loads(path.read_bytes())))
    files = [*_files("models"), *_files("starter-trees")]
    for path in not_yet_installed("model", files, lambda path: path.stem):
        _store(path.stem, json.loads(path.read_bytes()))


def _files(folder: str) -> list[Path]:
    return sorted((FIXTURES / folder).glob("*.json"))


def _model_of_tree(tree: dict[str, Any]) -> dict[str, Any]:
    events = {event["code"] for event in tree["events"]}
    options = [
        option | {"factors": {code: f for code, f in option["factors"].items() if code in events}}
        for option in json.loads((FIXTURES / "tree-options.json").read_bytes())
    ]
    return {
        "kind": "fault-tree",
        "name": tree["label"],
        "name_bn": tree["label_bn"],
        "description": "The tree of Quraishi (2019), chapter 6, rebuilt from its equations.",
        "description_bn": "কোরাইশী (২০১৯), অধ্যায় ৬-এর ফল্ট ট্রি, এর সমীকরণ থেকে পুনর্গঠিত।",
        "inputs": {"tree": tree, "accident_type": tree["code"], "options": options},
        "assumed": [f"options.{row}.factors" for row in range(len(options))],
    }


def _store(slug: str, file: dict[str, Any]) -> None:
    """The tests check these files, so that setting up need not import every kind of model."""

    def picked(*names: str) -> dict[str, Any]:
        return {name: file[name] for name in names if name in file}

    described = picked("kind", "name", "name_bn", "description", "description_bn")
    # A user's model may already have the key that a later release gives to an example.
    model, is_new = StoredModel.objects.get_or_create(
        slug=slug, defaults=described | {"is_built_in": True}
    )
    if is_new:
        model.versions.create(number=1, **picked("inputs", "assumed", "links"))
