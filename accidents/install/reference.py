from collections.abc import Callable
from operator import itemgetter

from django.db.models import Model
from django.utils.text import slugify

from accidents.models import Cause, District, Division, Route, Source, Term, VesselType
from accidents.text import clean_text
from noupath.bundled import read_table
from noupath.installation import not_yet_installed

Row = dict[str, str]


def install_reference_lists() -> None:
    _load("sources.csv", itemgetter("slug"), _source)
    _load("divisions.csv", itemgetter("name"), lambda row: Division(**_listed(row)))
    _load("districts.csv", itemgetter("pcode"), _district)
    _load("routes.csv", itemgetter("slug"), lambda row: Route(**row))
    _load("vessel-types.csv", itemgetter("slug"), lambda row: VesselType(**row))
    _load("terms.csv", lambda row: f"{row['kind']}/{row['slug']}", lambda row: Term(**row))
    _load("causes.csv", itemgetter("code"), lambda row: Cause(**row))


def _load(table: str, key: Callable[[Row], str], build: Callable[[Row], Model]) -> None:
    rows = not_yet_installed(table, read_table(table), key)
    if entries := [build({name: clean_text(cell) for name, cell in row.items()}) for row in rows]:
        # A later release may bundle an entry that an administrator has already added.
        type(entries[0])._default_manager.bulk_create(entries, ignore_conflicts=True)


def _source(row: Row) -> Source:
    flags = ("is_verified", "is_selection", "is_synthetic", "counted_by_default")
    return Source(
        **row
        | {flag: row[flag] == "yes" for flag in flags}
        | {year: int(row[year]) if row[year] else None for year in ("first_year", "last_year")}
    )


def _listed(row: Row) -> Row:
    return {
        "slug": slugify(row["name"]),
        "name": row["name"],
        "name_bn": row["name_bn"],
        "other_names": row["other_spellings"],
    }


def _district(row: Row) -> District:
    return District(
        **_listed(row),
        pcode=row["pcode"],
        division=Division.objects.get(slug=slugify(row["division"])),
        latitude=float(row["lat"]),
        longitude=float(row["lon"]),
    )
