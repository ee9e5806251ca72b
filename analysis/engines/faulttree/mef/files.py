"""One model from several files. An include can name only a file that was given with them."""

import posixpath
import re
from collections.abc import Mapping
from urllib.parse import unquote

from analysis.engines.errors import LimitError, ModelError
from analysis.engines.xml_files import MAX_BYTES, Element, parse_document

_MAX_DEPTH = 100
_POINTER = re.compile(r"xpointer\(((?:/(?:[\w-]+|\*))+)\)")


def joined(files: Mapping[str, bytes]) -> list[Element]:
    """The root of each file that no other includes, with its includes filled in."""
    if sum(map(len, files.values())) > MAX_BYTES:
        raise LimitError(f"The model is larger than the limit of {MAX_BYTES // 10**6} MB.")
    documents = _Documents(files)
    roots = [root for name, root in documents.roots.items() if name not in documents.included]
    for root in roots:
        if root.tag != "opsa-mef":
            raise root.error(f"This is not an Open-PSA file: it starts with <{root.tag}>.")
        if documents.included:
            documents.fill(root, 0)
    if unread := documents.included - documents.used:
        raise ModelError(f"These files include one another: {', '.join(sorted(unread))}.")
    return roots


def _is_include(element: Element) -> bool:
    return element.tag.endswith(":include")


class _Documents:
    def __init__(self, files: Mapping[str, bytes]) -> None:
        self.roots = {name: _parse(name, data, len(files) > 1) for name, data in files.items()}
        self._targets = {
            id(each): self._target(name, each)
            for name, root in self.roots.items()
            for each in root.descendants()
            if _is_include(each)
        }
        self.included = set(self._targets.values())
        self.used: set[str] = set()
        self._taken: set[int] = set()

    def _target(self, source: str, include: Element) -> str:
        """By its path from the including file or else, as an upload has no folders, its name."""
        href = _path(unquote(include["href"]))
        wanted = posixpath.normpath(posixpath.join(posixpath.dirname(_path(source)), href))
        base = posixpath.basename
        found = [name for name in self.roots if _path(name) == wanted]
        found = found or [name for name in self.roots if base(_path(name)) == base(href)]
        if len(found) != 1:
            fault = "could be several of" if found else "is not among"
            raise include.error(f"The included file {href[:200]} {fault} the files given.")
        return found[0]

    def fill(self, element: Element, depth: int) -> None:
        if depth > _MAX_DEPTH:
            raise element.error(f"Elements are nested more than {_MAX_DEPTH} deep.")
        waiting, element.children = element.children[::-1], []
        while waiting:
            if _is_include(child := waiting.pop()):
                waiting += reversed(self._chosen_by(child))
                continue
            self.fill(child, depth + 1)
            element.children.append(child)

    def _chosen_by(self, include: Element) -> list[Element]:
        name = self._targets[id(include)]
        root = self.roots[name]
        if include.attributes.get("parse", "xml") != "xml":
            raise include.unsupported("An include of plain text")
        found = root.content if root.tag == "opsa-mef" else [root]
        if pointer := include.attributes.get("xpointer"):
            if not (path := _POINTER.fullmatch(pointer.strip())):
                raise include.unsupported(f'The pointer "{pointer[:60]}"')
            found = [Element("", {}, 0, [root])]
            for step in path[1].split("/")[1:]:
                found = [c for each in found for c in each.children if step in ("*", c.tag)]
            if not found:
                raise include.error(f'The pointer "{pointer[:60]}" finds nothing in {name}.')
        if not self._taken.isdisjoint(map(id, found)):
            raise include.error(f"The file {name} is included twice.")
        self._taken.update(map(id, found))
        self.used.add(name)
        return found


def _path(name: str) -> str:
    return posixpath.normpath(name.replace("\\", "/"))


def _parse(name: str, data: bytes, is_named: bool) -> Element:
    try:
        root = parse_document(data)
    except ModelError as error:
        if not is_named:
            raise
        raise type(error)(f"{name}: {error}") from None
    for each in (root, *root.descendants()) if is_named else ():
        each.file = name
    return root
