"""Models as files: our own versioned JSON, and the formats that the kinds import."""

import json
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any, Literal

from django.core.files import File
from django.utils.translation import gettext as _

from analysis.engines.errors import ModelError
from analysis.engines.inputs import Inputs
from analysis.models import ModelVersion, StoredModel
from analysis.workbench import paths, services
from analysis.workbench.datafiles import check_size
from analysis.workbench.jsonable import to_plain
from analysis.workbench.kind import Importer, Kind, Limits
from analysis.workbench.problems import validate
from analysis.workbench.registry import all_kinds, get_kind
from noupath.accounts.models import User
from noupath.api.strict import parse_json

_Reader = tuple[Kind[Any], Importer[Any]]

FORMAT = 1
#: A file is indented, which takes more room than its inputs do when stored.
_FILE_MB = 4 * Limits.inputs_mb


class ModelFile(Inputs):
    format: Literal[1]
    kind: str
    name: str
    name_bn: str = ""
    description: str = ""
    description_bn: str = ""
    inputs: dict[str, Any]
    assumed: list[str] = []
    links: dict[str, dict[str, Any]] = {}

    def about(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in services.ABOUT}

    def store(self, by: User | None, note: str = "") -> StoredModel:
        return services.create_model(
            self.kind, self.inputs, by=by, assumed=self.assumed, links=self.links, note=note,
            as_found=True, **self.about(),
        )  # fmt: skip

    def unsaved(self) -> ModelVersion:
        """A version that can be calculated without being stored."""
        content = services.checked_content(
            get_kind(self.kind), self.inputs, self.assumed, self.links
        )
        return ModelVersion(model=StoredModel(kind=self.kind, **self.about()), number=1, **content)


def write_model(version: ModelVersion) -> bytes:
    about = {name: getattr(version.model, name) for name in ("kind", *services.ABOUT)}
    content = {name: getattr(version, name) for name in ("inputs", "assumed", "links")}
    return json.dumps({"format": FORMAT, **about, **content}, ensure_ascii=False, indent=1).encode()


def read_model(
    file: "File[bytes]", kind: str = "", into: Any = None, others: Sequence["File[bytes]"] = ()
) -> ModelFile:
    """Read any known format. `into` is the inputs of the model, of that kind, that it is for.

    `others` are further files of the same model.
    """
    path, start = PurePath(file.name or ""), _start_of(file)
    kinds = [get_kind(kind)] if kind else list(all_kinds().values())
    files = [file, *others]
    readers = _readers_of_several(files, kinds) if others else _readers(path, start, kinds)
    if path.suffix.lower() == ".json" and not others and (not readers or b'"format"' in start):
        return _read_own(file, kind)
    if not readers:
        raise ModelError(
            _("“%(name)s” is not in a format that can be imported: %(formats)s.")
            % {"name": path.name, "formats": ", ".join(suffixes(kinds))}
        )
    if len(keys := sorted({each.key for each, _importer in readers})) > 1:
        message = _("Several kinds of model read such a file. Choose one of %(kinds)s.")
        raise ModelError(message % {"kinds": ", ".join(keys)})
    found, importer = readers[0]
    limit_mb = found.limits.inputs_mb if importer.is_compact else _FILE_MB
    size = sum(each.size for each in files)
    check_size(size, found.limits.data_file_mb if importer.is_data else limit_mb)
    old = None if into is None else validate(found.inputs, into)
    several = importer.read_several
    inputs = several(files, old) if others and several else importer.read(file, old)
    read = ModelFile(format=1, kind=found.key, name=path.stem[:200], inputs=to_plain(inputs))
    if into is None:
        assumed = [mark for mark in found.starter_assumed if paths.find(read.inputs, mark)]
        return read.model_copy(update={"assumed": assumed})
    return read


def _start_of(file: "File[bytes]") -> bytes:
    start: bytes = file.read(4096)
    file.seek(0)
    return start


def _readers(path: PurePath, start: bytes, kinds: list[Kind[Any]]) -> list[_Reader]:
    """Those that know its ending and accept its content or, failing them, know its content."""
    every = [(each, importer) for each in kinds for importer in each.importers]
    by_ending = [
        (each, importer)
        for each, importer in every
        if path.name.lower().endswith(tuple(importer.suffixes))
        and (not importer.recognises or importer.recognises(start))
    ]
    if by_ending or path.suffix.lower() == ".json":
        return by_ending
    return [(each, i) for each, i in every if i.recognises and i.recognises(start)]


def _readers_of_several(files: list["File[bytes]"], kinds: list[Kind[Any]]) -> list[_Reader]:
    if len({file.name for file in files}) < len(files):
        raise ModelError(_("Two of the files have the same name."))
    for file in files:
        readers = _readers(PurePath(file.name or ""), _start_of(file), kinds)
        if readers := [(each, importer) for each, importer in readers if importer.read_several]:
            return readers
    raise ModelError(_("Choose one file. Only an Open-PSA model can be in several."))


def suffixes(kinds: list[Kind[Any]]) -> list[str]:
    others = {suffix for kind in kinds for each in kind.importers for suffix in each.suffixes}
    return [".json", *sorted(others - {".json"})]


def _read_own(file: "File[bytes]", kind: str) -> ModelFile:
    check_size(file.size, _FILE_MB)
    try:
        data = parse_json(file.read())
    except ValueError as error:
        raise ModelError(_("This is not valid JSON: %(why)s") % {"why": error}) from None
    if not isinstance(data, dict) or not {"format", "kind", "inputs"} <= data.keys():
        raise ModelError(_("This is not a model file, which has a format, a kind and inputs."))
    if data["format"] != FORMAT:
        message = _("This file has format %(found).20r, and this release reads format %(known)d.")
        raise ModelError(message % {"found": data["format"], "known": FORMAT})
    found = validate(ModelFile, data)
    if kind and found.kind != kind:
        message = _("This file holds a model of the kind “%(found)s”, not “%(wanted)s”.")
        raise ModelError(message % {"found": found.kind, "wanted": kind})
    return found
