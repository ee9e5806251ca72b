"""Large data files, kept once each under their checksum so that a run can be repeated."""

from pathlib import PurePath

from django.core.files import File
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _

from analysis.engines.errors import LimitError, ModelError
from analysis.engines.inputs import DataFile
from analysis.workbench.kind import Limits
from noupath.files import sha256_of

FOLDER = "model-data"


def check_size(size_bytes: int, limit_mb: int) -> None:
    if size_bytes > limit_mb * 2**20:
        raise LimitError(
            _("This is %(size).1f MB, and the limit is %(limit)d MB.")
            % {"size": size_bytes / 2**20, "limit": limit_mb}
        )


def store_data_file(file: "File[bytes]", limit_mb: int = Limits.data_file_mb) -> DataFile:
    check_size(file.size, limit_mb)
    file.seek(0)
    stored = DataFile(
        name=PurePath(file.name or "").name, sha256=sha256_of(file), size_bytes=file.size
    )
    if not _is_whole(stored):
        default_storage.delete(_name(stored))  # a process killed while copying leaves a part
        default_storage.save(_name(stored), file)
    return stored


def open_data_file(stored: DataFile) -> "File[bytes]":
    """The file, open for reading bytes, once its checksum has been seen to hold."""
    if not _is_whole(stored):
        raise ModelError(
            _("The data file “%(name)s” is missing or damaged. Upload it again.")
            % {"name": stored.name}
        )
    return default_storage.open(_name(stored))


def _is_whole(stored: DataFile) -> bool:
    if not default_storage.exists(_name(stored)):
        return False
    with default_storage.open(_name(stored)) as file:
        return sha256_of(file) == stored.sha256


def _name(stored: DataFile) -> str:
    return f"{FOLDER}/{stored.sha256}"
