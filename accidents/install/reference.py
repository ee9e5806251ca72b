import json
from collections.abc import Callable
from operator import itemgetter

from django.db.models import Case, Model, TextField, Value, When
from django.db.models.functions import Concat
from django.utils.text import slugify

from accidents.models import (
    Cause,
    District,
    Division,
    River,
    Route,
    Source,
    Term,
    Upazila,
    VesselType,
)
from accidents.text import clean_text
from noupath.bundled import read_table
from noupath.installation import not_yet_installed
from noupath.paths import FIXTURES

Row = dict[str, str]


def install_reference_lists() -> None:
    _load("sources.csv", itemgetter("slug"), _source)
    _load("divisions.csv", itemgetter("name"), lambda row: Division(**_listed(row)))
    _load("districts.csv", itemgetter("pcode"), _district)
    _load_upazilas()
    _load_rivers()
    _add_other_names()
    _load("routes.csv", itemgetter("slug"), lambda row: Route(**row))
    _load("vessel-types.csv", itemgetter("slug"), lambda row: VesselType(**row))
    _load("terms.csv", lambda row: f"{row['kind']}/{row['slug']}", lambda row: Term(**row))
    _load("causes.csv", itemgetter("code"), lambda row: Cause(**row))


def _load(table: str, key: Callable[[Row], str], build: Callable[[Row], Model]) -> None:
    rows = not_yet_installed(table, read_table(table), key)
    if entries := [build({name: clean_text(cell) for name, cell in row.items()}) for row in rows]:
        # A later release may bundle an entry that an administrator has already added.
        type(entries[0])._default_manager.bulk_create(entries, ignore_conflicts=True)


def _load_upazilas() -> None:
    rows = not_yet_installed("upazilas", read_table("gazetteer/upazilas.csv"), itemgetter("pcode"))
    districts = dict(District.objects.values_list("slug", "pk"))
    upazilas = [
        Upazila(**_listed(row) | {"slug": row["pcode"]}, district_id=districts[row["district"]])
        for row in rows
    ]
    Upazila.objects.bulk_create(upazilas, ignore_conflicts=True)


def _load_rivers() -> None:
    features = json.loads((FIXTURES / "gazetteer/rivers.geojson").read_bytes())["features"]
    rows = not_yet_installed("rivers", [f["properties"] for f in features], itemgetter("name"))
    River.objects.bulk_create([River(**_listed(row)) for row in rows], ignore_conflicts=True)


def _add_other_names() -> None:
    """Spellings that reach an upgraded register too, beside those that its administrators added."""
    models: dict[str, type[District | Upazila | River]] = {
        "district": District,
        "upazila": Upazila,
        "river": River,
    }
    table = read_table("gazetteer/other-names.csv")
    for row in not_yet_installed("other-names", table, lambda row: "/".join(row.values())):
        names = clean_text(row["other_names"])
        models[row["kind"]].objects.filter(slug=row["key"]).update(
            other_names=Case(
                When(other_names="", then=Value(names)),
                default=Concat("other_names", Value(f";{names}"), output_field=TextField()),
                output_field=TextField(),
            )
        )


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
