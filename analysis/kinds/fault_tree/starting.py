"""The trees that an analyst starts from: an empty one, one from the register, or a file."""

from collections.abc import Sequence
from typing import Any

from django.core.files import File
from django.utils import translation
from django_stubs_ext import StrOrPromise

from accidents.choices import AccidentType, CauseGroup
from accidents.models import Cause
from analysis.engines.faulttree import Event, FaultTree, Gate, parse_tree, read_mef_files, write_mef
from analysis.kinds.fault_tree.editing import forget_lost_events
from analysis.kinds.fault_tree.evidence import evidence_for
from analysis.kinds.fault_tree.schema import TreeInputs, with_options
from analysis.workbench.problems import validate

TOP = "TOP"


def empty_tree(label: str = "") -> TreeInputs:
    top = Gate(code=TOP, label=label, kind="or", inputs=["empty"])
    event = Event(code="empty", kind="undeveloped")
    return TreeInputs(
        tree=FaultTree(code="tree", label=label, top=TOP, gates=[top], events=[event])
    )


def tree_of_coded_causes(bound: TreeInputs) -> TreeInputs:
    """Every cause coded for the accidents that `bound` follows, under a gate for each group."""
    evidence = evidence_for(bound)
    assert evidence
    weights = evidence.weights
    causes = sorted(Cause.objects.filter(code__in=weights), key=lambda c: -weights[c.code])
    members: dict[str, list[str]] = {}
    events = []
    for cause in causes:
        code = event_code(cause.code)
        members.setdefault(cause.group, []).append(code)
        names = {"label": cause.name, "label_bn": cause.name_bn}
        events.append({"code": code, **names, "causes": [cause.code]})
    gates = [
        {
            "code": f"G-{group[:5].upper()}",
            "kind": "or",
            "inputs": codes,
            **_both(CauseGroup(group).label),
        }
        for group, codes in members.items()
    ]
    names = _both(AccidentType(bound.accident_type).label)
    top = {"code": TOP, "kind": "or", "inputs": [gate["code"] for gate in gates], **names}
    parts = {"top": TOP, "gates": [top, *gates], "events": events}
    return bound.model_copy(update={"tree": parse_tree({"code": "tree", **names, **parts})})


def event_code(cause: str) -> str:
    """A cause's code is any slug, and an event's must be a name that Open-PSA allows."""
    code = "-".join(filter(None, cause.split("-")))
    return code if code[:1].isalpha() else f"_{code}"


def _both(label: StrOrPromise) -> dict[str, str]:
    names = {}
    for name, language in {"label": "en", "label_bn": "bn"}.items():
        with translation.override(language):
            names[name] = str(label)
    return names


def import_mef(file: "File[bytes]", into: TreeInputs | None) -> TreeInputs:
    return import_mef_files([file], into)


def import_mef_files(files: Sequence["File[bytes]"], into: TreeInputs | None) -> TreeInputs:
    """A file holds only the logic and numbers, so a model keeps its binding and options."""
    data: dict[str, Any] = into.model_dump() if into else {"options": []}
    data["tree"] = read_mef_files({file.name or "": file.read() for file in files}).model_dump()
    forget_lost_events(data)
    return validate(TreeInputs, data)


def export_mef(inputs: TreeInputs) -> bytes:
    return write_mef(with_options(inputs.tree, inputs.options))
