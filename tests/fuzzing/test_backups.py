import io
import json
from zipfile import ZipFile

import pytest

from noupath.backup.archive import MANIFEST, add_member, describe, new_archive, seal
from noupath.backup.restoring import check_backup
from tests.fuzzing.damage import damaged_bytes, damaged_value, fuzz
from tests.noupath.backup.test_archive import write


def resealed(data, chance):
    """With a damaged manifest whose checksum is right, as a faulty program would write it."""
    with ZipFile(io.BytesIO(data)) as whole, new_archive(out := io.BytesIO()) as new:
        for name in sorted(set(whole.namelist()) - {MANIFEST}):
            add_member(new, name, [whole.read(name)])
        seal(new, damaged_value(json.loads(whole.read(MANIFEST)), chance))
    return out.getvalue()


@pytest.mark.parametrize("damage", [damaged_bytes, resealed])
def test_a_damaged_backup_is_refused_unless_all_that_it_holds_is_whole(damage, tmp_path):
    def check(content):
        path.write_bytes(content)
        describe(manifest := check_backup(path).manifest)
        assert damage is resealed or manifest == original

    write(path := tmp_path / "backup.zip")
    original = check_backup(path).manifest
    fuzz(check, [path.read_bytes()], damage, rounds=60)
