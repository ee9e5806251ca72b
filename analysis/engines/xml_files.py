"""XML elements that know their line, read without entities or anything fetched from outside."""

import codecs
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from analysis.engines.errors import LimitError, ModelError

MAX_BYTES = 20_000_000
_MAX_DEPTH = 100
_DESCRIPTIONS = ("label", "attributes")


@dataclass
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)
    #: The name of its file, where a model has several.
    file: str = ""

    @property
    def text(self) -> str:
        return "".join(self.pieces)

    def __getitem__(self, name: str) -> str:
        if name not in self.attributes:
            raise self.error(f'<{self.tag}> has no "{name}" attribute.')
        return self.attributes[name].strip()

    def error(self, sentence: str) -> ModelError:
        return ModelError(f"{f'{self.file}: ' if self.file else ''}Line {self.line}: {sentence}")

    def unsupported(self, what: str = "") -> ModelError:
        return self.error(f"{what or f'<{self.tag}>'} is not supported here.")

    @property
    def content(self) -> list["Element"]:
        """The children that are not a label or a list of attributes."""
        return [child for child in self.children if child.tag not in _DESCRIPTIONS]

    def only_child(self) -> "Element":
        if len(content := self.content) != 1:
            raise self.error(f"<{self.tag}> must hold one element, not {len(content)}.")
        return content[0]

    def find_all(self, tag: str) -> Iterator["Element"]:
        return (child for child in self.children if child.tag == tag)

    def find(self, tag: str) -> "Element | None":
        """The child with this tag. Two would be ambiguous."""
        found = list(self.find_all(tag))
        if len(found) > 1:
            raise found[1].error(f"<{self.tag}> has a second <{tag}>.")
        return found[0] if found else None

    def text_of(self, tag: str) -> str:
        return " ".join(child.text.split()) if (child := self.find(tag)) else ""

    def descendants(self) -> Iterator["Element"]:
        for child in self.children:
            yield child
            yield from child.descendants()


def parse_document(data: bytes, *, any_text: bool = False) -> Element:
    """Only a <label> may hold text, unless `any_text` is set."""
    if len(data) > MAX_BYTES:
        raise LimitError(f"The file is larger than the limit of {MAX_BYTES // 10**6} MB.")
    if not data.strip():
        raise ModelError("The file is empty.")
    # An editor that saves as UTF-16 leaves the declaration as it was, so the mark decides.
    is_utf_16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    parser = expat.ParserCreate("UTF-16" if is_utf_16 else None)
    path = [Element("", {}, 0)]

    def refuse(sentence: str) -> ModelError:
        return ModelError(f"Line {parser.CurrentLineNumber}: {sentence}")

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(path) > _MAX_DEPTH:
            raise refuse(f"Elements are nested more than {_MAX_DEPTH} deep.")
        element = Element(tag, attributes, parser.CurrentLineNumber)
        path[-1].children.append(element)
        path.append(element)

    def text(characters: str) -> None:
        if any_text or path[-1].tag == "label":
            path[-1].pieces.append(characters)
        elif not characters.isspace():
            raise refuse(f"<{path[-1].tag}> cannot hold the text {characters.strip()!r:.40}.")

    def doctype(name: str, system: str | None, public: str | None, has_subset: int) -> None:
        if system or public or has_subset:
            raise refuse("A DOCTYPE with entities or an external definition is not allowed.")

    parser.buffer_text = any_text
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: path.pop()
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = doctype
    _feed(parser, data)
    return path[0].children[0]


def _feed(parser: expat.XMLParserType, data: bytes) -> None:
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        if not data[parser.ErrorByteIndex :][:1].isascii():
            reason += ". If it is in another encoding than it declares, save it as UTF-8"
        raise ModelError(f"Line {error.lineno}: The file is not valid XML: {reason}.") from None
    except ModelError:
        raise
    except (LookupError, ValueError):
        raise ModelError("Line 1: The file's encoding is not supported; use UTF-8.") from None
