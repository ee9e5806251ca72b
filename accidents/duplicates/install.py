from accidents.duplicates.services import fill_merged
from noupath.installation import not_yet_installed


def install() -> None:
    """A merge of release 0.1.0 copied nothing. Complete each one, as if it were made today."""
    if not_yet_installed("repair", ["merges"], key=str):
        fill_merged(reason="The merge was made before merges filled gaps.")
