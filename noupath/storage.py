"""The default file store."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.storage import FileSystemStorage

from noupath.files import sync_folder


class DurableStorage(FileSystemStorage):
    """A saved file is on the disk before its row is committed, and a failed one leaves nothing."""

    def _save(self, name: str, content: "File[Any]") -> str:
        try:
            name = str(super()._save(name, content))  # type: ignore[misc]
            with Path(self.path(name)).open("rb+") as file:
                os.fsync(file.fileno())
        except OSError:
            with suppress(OSError):
                self.delete(name)
            raise
        sync_folder(Path(self.path(name)).parent)
        return name
