"""The XML files inside an XLSX or ODS workbook."""

from collections.abc import Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element, iterparse
from xml.parsers import expat
from zipfile import ZipFile

CHUNK_BYTES = 4096


def elements(archive: ZipFile, member: str) -> Iterator[Element]:
    """Each element as it ends. The caller clears those that it has finished with."""
    _refuse_document_type(archive, member)
    with archive.open(member) as file:
        for _event, element in iterparse(file):
            yield element


@lru_cache(maxsize=1000)
def local(name: str) -> str:
    """A name without its namespace, of which XLSX has two editions."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.attrib.items()}


def _refuse_document_type(archive: ZipFile, member: str) -> None:
    def refuse(*declaration: object) -> None:
        raise expat.ExpatError("no spreadsheet declares a document type")

    started: list[str] = []
    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler = lambda name, _attributes: started.append(name)
    with archive.open(member) as file:
        while not started and (chunk := file.read(CHUNK_BYTES)):
            parser.Parse(chunk)
