"""Archives encrypted in the age format (age-encryption.org), which `age --decrypt` opens too.

The server holds only public keys, so whoever takes it or its disk cannot read old backups.
"""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import pyrage
from django.conf import settings

from noupath.backup.archive import BackupError

_BEGINNING = b"age-encryption.org/"


def new_key() -> tuple[str, str]:
    """The text of a key file, and its public key."""
    identity = pyrage.x25519.Identity.generate()
    return f"# public key: {identity.to_public()}\n{identity}\n", str(identity.to_public())


def is_encrypted(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(_BEGINNING)) == _BEGINNING


def check_recipients(keys: Sequence[str]) -> list[object]:
    try:
        return [pyrage.x25519.Recipient.from_str(key) for key in keys]
    except pyrage.RecipientError:
        # The value is not repeated, since it may be the secret key.
        raise BackupError(
            "A backup's recipient must be a public key that begins with age1. "
            "`backup_key` makes one."
        ) from None


def copy(archive: IO[bytes], target: IO[bytes], recipients: Sequence[str]) -> None:
    """Encrypt on the way, if there are recipients."""
    if not recipients:
        shutil.copyfileobj(archive, target)
        return
    try:
        pyrage.encrypt_io(archive, target, check_recipients(recipients))
    except pyrage.EncryptError as error:
        raise BackupError(f"The encrypted backup could not be written: {error}") from error


@contextmanager
def opened(path: Path, key: Path | None) -> Iterator[IO[bytes]]:
    """The ZIP file. A decrypted one lies in the data folder, without a name, while it is open."""
    with path.open("rb") as file:
        if not is_encrypted(path):
            yield file
            return
        if key is None:
            raise BackupError(f"{path} is encrypted: give its secret key's file with --key.")
        with tempfile.TemporaryFile(dir=settings.NOUPATH_HOME) as plain:
            try:
                pyrage.decrypt_io(file, plain, _identities(key))
            except (pyrage.DecryptError, OSError) as error:
                raise BackupError(
                    f"{path} cannot be decrypted: it is damaged, or {key} is not its key."
                ) from error
            plain.seek(0)
            yield plain


def _identities(key: Path) -> list[object]:
    try:
        words = key.read_text(encoding="utf-8-sig", errors="replace").split()
        found = [pyrage.x25519.Identity.from_str(it) for it in words if it.startswith("AGE-SECRET")]
    except OSError as error:
        raise BackupError(f"Cannot read {key}: {error.strerror}.") from error
    except pyrage.IdentityError:
        found = []
    if not found:
        raise BackupError(f"{key} holds no secret key. One begins with AGE-SECRET-KEY-1.")
    return found
