"""Which backups this installation has made. It is a file, since a backup must not need to write."""

import json
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from noupath.files import output_file

_MANUAL_KEPT = 20


@dataclass(frozen=True)
class Entry:
    """An archive that was read back and found whole, or with `failure` an attempt that was not."""

    at: str
    path: str = ""
    is_daily: bool = False
    #: How many of its files were missing or damaged in the store.
    faults: int = 0
    failure: str = ""

    @property
    def time(self) -> datetime:
        return datetime.fromisoformat(self.at)

    @property
    def is_on_data_disk(self) -> bool:
        """Also in a folder where another disk should have been mounted, and was not."""
        return _disk_of(Path(self.path).parent) == _disk_of(Path(settings.NOUPATH_HOME))


@dataclass
class Journal:
    #: The oldest first.
    archives: list[Entry] = field(default_factory=list)
    #: The latest attempt, if it failed.
    failed: Entry | None = None


def _disk_of(folder: Path) -> int | None:
    try:
        return folder.stat().st_dev
    except OSError:
        return None


def _path() -> Path:
    return Path(settings.NOUPATH_HOME, "backups.json")


def read() -> Journal:
    try:
        stored = json.loads(_path().read_bytes())
        failed = Entry(**stored["failed"]) if stored["failed"] else None
        return Journal([Entry(**entry) for entry in stored["archives"]], failed)
    except (OSError, ValueError, KeyError, TypeError):
        return Journal()  # nothing is lost: an archive that is not listed is never deleted


def write(journal: Journal) -> None:
    with output_file(_path(), private=True) as file:
        file.write(json.dumps(asdict(journal), indent=1).encode())


def note_archive(path: Path, *, is_daily: bool, faults: int) -> None:
    entry = Entry(timezone.now().isoformat(), str(path.resolve()), is_daily, faults)
    archives = [*(it for it in read().archives if it.path != entry.path), entry]
    forgotten = [it for it in archives if not it.is_daily][:-_MANUAL_KEPT]
    write(Journal([it for it in archives if it not in forgotten]))


def note_failure(sentence: str) -> None:
    write(Journal(read().archives, Entry(timezone.now().isoformat(), failure=sentence)))
