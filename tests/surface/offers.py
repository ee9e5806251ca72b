"""What a release offers to other people's programs, as plain data that can be compared."""

import inspect
import pkgutil
import re
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.core.management import get_commands, load_command_class
from django.urls import URLResolver, get_resolver
from drf_spectacular.generators import SchemaGenerator

PACKAGES = ("noupath", "accidents", "analysis", "reports")
_DOTTED = re.compile(rf"\b(?:{'|'.join(PACKAGES)})(?:\.\w+)+")
_CODE = re.compile(r"```.*?```|`[^`\n]+`", re.DOTALL)


def routes(resolver=None, prefix=""):
    for pattern in (resolver or get_resolver()).url_patterns:
        path = prefix + re.sub(r"<[^>]+>", "<>", str(pattern.pattern))
        if not isinstance(pattern, URLResolver):
            yield path
        elif pattern.namespace != "admin":
            yield from routes(pattern, path)


def commands():
    """Each command, each of its flags and each value that a flag takes."""
    for name, app in get_commands().items():
        if app.split(".")[0] in PACKAGES:
            yield name
            for action in load_command_class(app, name).create_parser("noupath", name)._actions:
                for flag in action.option_strings:
                    yield f"{name} {flag}"
                    yield from (f"{name} {flag} {choice}" for choice in action.choices or ())


def api():
    """Each operation, with its parameters and the keys of what it takes and gives."""
    schema = SchemaGenerator().get_schema(public=True)
    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            name = f"{method.upper()} {path}"
            yield name
            yield from (f"{name} ?{it['name']}" for it in operation.get("parameters", ()))
            bodies = {"takes": operation.get("requestBody", {}), **operation["responses"]}
            for role, body in bodies.items():
                if role == "takes" or role.startswith("2"):
                    keys = _keys(body.get("content", {}), schema["components"]["schemas"])
                    yield from (f"{name} {role} {key}" for key in keys)


def _keys(node, components, prefix="", seen=()):
    if isinstance(node, list):
        node = dict(enumerate(node))
    if not isinstance(node, dict):
        return
    for key, value in node.items():
        if key == "$ref" and value not in seen:
            yield from _keys(components[value.split("/")[-1]], components, prefix, (*seen, value))
        elif key == "properties":
            for name, inner in value.items():
                yield prefix + name
                yield from _keys(inner, components, f"{prefix}{name}.", seen)
        else:
            yield from _keys(value, components, prefix, seen)


def documented_names(root: Path):
    """The dotted names in the manual, and the members of those modules that it mentions."""
    code = " ".join(
        " ".join(_CODE.findall(page.read_text(encoding="utf-8")))
        for page in (root / "docs").glob("*.md")
    )
    words = set(re.findall(r"\w+", code))
    for name in set(_DOTTED.findall(code)):
        with suppress(ImportError, AttributeError):
            found = pkgutil.resolve_name(name)
            yield name
            members = vars(found) if inspect.ismodule(found) else {}
            own = {key for key, it in members.items() if getattr(it, "__module__", "") == name}
            yield from (f"{name}.{key}" for key in {*(own & words), *members.get("__all__", ())})


def stored_names(root: Path):
    """The import paths that queued jobs and sign-in sessions hold."""
    yield from settings.AUTHENTICATION_BACKENDS
    yield "noupath.jobs.supervising.supervise"
    for package in PACKAGES:
        for path in (root / package).rglob("*.py"):
            module = ".".join(path.relative_to(root).with_suffix("").parts)
            source = path.read_text(encoding="utf-8")
            for name in re.findall(r"^def (\w+)\(\s*_?job: Job\b[^)]*\) -> str:", source, re.M):
                if not name.startswith("_") and not module.startswith("noupath.jobs"):
                    yield f"{module}.{name}"


def arguments_of(name):
    """In order. One that may be left out ends in "=", and one that must be named begins "*"."""
    found = pkgutil.resolve_name(name)
    found = getattr(found, "func", found)
    if not callable(found):
        return []
    try:
        parameters = inspect.signature(found).parameters.values()
    except ValueError:  # an exception that inherits its constructor
        return []
    return [
        "*" * (it.kind is it.KEYWORD_ONLY) + it.name + "=" * (it.default is not it.empty)
        for it in parameters
        if it.kind not in (it.VAR_KEYWORD, it.VAR_POSITIONAL)
    ]


def breaks(old, new):
    """Why a call with the `old` arguments would fail, or mean something else, with the `new`."""
    old_names, new_names = ([it.strip("*=") for it in each] for each in (old, new))
    faults = [f"{name} has gone" for name in old_names if name not in new_names]
    needed = {it.lstrip("*") for it in old if not it.endswith("=")}
    faults += [f"{it} is needed" for it in new if it[-1] != "=" and it.lstrip("*") not in needed]
    before, now = ([it.rstrip("=") for it in each if it[0] != "*"] for each in (old, new))
    return faults or (["the order has changed"] if now[: len(before)] != before else [])
