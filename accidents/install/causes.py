from accidents.models import Cause
from accidents.text import clean_text
from noupath.bundled import read_table
from noupath.installation import not_yet_installed

TABLE = "cause-words.csv"


def install_cause_words() -> None:
    """Apart from the causes, so that a register which already has those gets their words too."""
    rows = not_yet_installed(TABLE, read_table(TABLE), lambda row: row["code"])
    by_code = {row["code"]: row for row in rows}
    causes = list(Cause.objects.filter(code__in=by_code))
    for cause in causes:
        row = by_code[cause.code]
        cause.everyday_words = cause.everyday_words or clean_text(row["everyday_words"])
        cause.usual_for = cause.usual_for or list(filter(None, row["usual_for"].split(";")))
    Cause.objects.bulk_update(causes, ["everyday_words", "usual_for"])
