"""The published totals of 1981-2018 (Quraishi 2019, chapter 3).

The 604 rows behind them are not public. Show these figures next to the register's own counts,
never summed with them. What was not printed is None.
"""

from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accidents.choices import AccidentType, RouteClass, VesselGroup
from accidents.dimensions import NOT_RECORDED, SEASONS, UNKNOWN
from accidents.models import District
from analysis.statistics import dimension_named
from noupath.bundled import read_table

FIRST_YEAR, LAST_YEAR = 1981, 2018
SOURCE = "quraishi-2019"
CREDIT = gettext_lazy("Quraishi 2019, chapter 3, from Department of Shipping and BIWTA records")

#: Each printed category, under our key and label, by our dimension.
_PRINTED: dict[str, dict[tuple[str, str], tuple[str, Any]]] = {
    "type": {
        **{("type", t.replace("-", " ")): (t, label) for t, label in AccidentType.choices},
        ("type", "others"): ("other", AccidentType.OTHER.label),
        ("type", "nor'wester"): ("norwester", gettext_lazy("Nor'wester")),
        ("type", "overloading"): ("overloading", gettext_lazy("Overloading")),
        ("type", "nor'wester and overloading"): (
            "norwester-and-overloading",
            gettext_lazy("Nor'wester and overloading"),
        ),
        ("type", "bang"): ("bang", gettext_lazy("“Bang” (not defined)")),
        ("type", "electric short circuit"): (
            "electric-short-circuit",
            gettext_lazy("Electric short circuit"),
        ),
    },
    "season": {("season", "March-May"): ("pre-monsoon", SEASONS["pre-monsoon"][0])},
    "year": {("period", "2011-2018"): ("2011-2018", "2011-2018")},
    "route": {("route_class", c): (c.lower(), label) for c, label in RouteClass.choices},
    "vessel-type": {
        ("vessel_type", g.replace("-", " ")): (g, label) for g, label in VesselGroup.choices
    },
    "length": {("length_m", "10-40"): ("10-40", gettext_lazy("10 to 40 m"))},
    "tonnage": {
        ("gross_tonnage", "below 150"): ("under-150", gettext_lazy("Under 150 GT")),
        ("gross_tonnage", "above 150"): ("150-and-over", gettext_lazy("Over 150 GT")),
    },
}
_PRINTED["vessel-group"] = _PRINTED["vessel-type"]

_VESSEL_NOTE = gettext_lazy("The shares are of 462 accidents, not of all 604.")
_NOTES = {
    "type": gettext_lazy(
        "The old register used two causes, nor'wester and overloading, as types. Shares are of "
        "all 604 accidents; the thesis leaves out “other”, so its shares are higher."
    ),
    "season": gettext_lazy("The other seasons were published only in a figure that is lost."),
    "year": gettext_lazy("Single years were published only in a figure that is lost."),
    "route": gettext_lazy("Only shares were published, without the number that they are of."),
    "vessel-type": _VESSEL_NOTE,
    "vessel-group": _VESSEL_NOTE,
    "length": gettext_lazy("Other lengths were published only in a figure that is lost."),
    "tonnage": gettext_lazy("The remaining accidents are not accounted for."),
    "district": gettext_lazy("The area printed as Sondip (Sandwip) is counted in Chattogram."),
}


@dataclass(frozen=True)
class PublishedRow:
    key: str
    label: str
    accidents: int | None
    percent: float | None
    is_accident_prone: bool = False


@dataclass(frozen=True)
class PublishedTable:
    rows: list[PublishedRow] = field(default_factory=list)
    note: str = ""


@cache
def _figures() -> dict[tuple[str, str], dict[str, str]]:
    return {(row["dimension"], row["category"]): row for row in read_table("published-totals.csv")}


def total_accidents() -> int:
    return int(_figures()["all", "accidents"]["count"])


def total_deaths() -> int:
    """Printed as "more than" this."""
    return int(_figures()["all", "deaths"]["count"])


def published_table(by: str) -> PublishedTable:
    """The published figures for one dimension. It has no rows if there are none."""
    rows = _area_rows(by) if by in ("district", "division") else _printed_rows(by)
    return PublishedTable(rows, str(_NOTES.get(by, "")))


def published_json(by: str) -> dict[str, Any]:
    """The shape of `statistics_json`, with `percent`, and None where nothing was published."""
    table = published_table(dimension_named(by).key)
    absent = dict.fromkeys(["deaths", "missing", "injured"])
    unknown = _unknown_row(table.rows)
    return {
        "by": by,
        "rows": [
            {"key": row.key, "label": row.label, "accidents": row.accidents}
            | absent
            | {"percent": row.percent}
            for row in [*table.rows, unknown]
        ],
        "total": {"accidents": total_accidents()} | absent | {"deaths": total_deaths()},
        "from": FIRST_YEAR,
        "to": LAST_YEAR,
        "credit": str(CREDIT),
        "note": table.note,
    }


def refuse_narrowing(is_narrowed: bool) -> None:
    if is_narrowed:
        raise ValidationError(
            _("The published totals stand for 1981-2018 as a whole and cannot be filtered.")
        )


@cache
def published_cause_weights(accident_type: str) -> dict[str, float]:
    """Each cause's total weight, for the type whose accidents were published only as totals."""
    if accident_type != AccidentType.COLLISION:
        return {}
    rows = read_table("collision-contributions.csv")
    return {row["basic_event"]: float(row["total_weight"]) for row in rows}


def _printed_rows(by: str) -> list[PublishedRow]:
    names = _PRINTED.get(by, {})
    rows = []
    for printed, figure in _figures().items():
        if printed in names:
            key, label = names[printed]
            count = int(figure["count"]) if figure["count"] else None
            percent = float(figure["percent"]) if figure["percent"] else _percent(count)
            rows.append(PublishedRow(key, str(label), count, percent))
    return rows


def _area_rows(by: str) -> list[PublishedRow]:
    codes = {row["name"]: row["pcode"] for row in read_table("districts.csv")}
    districts = District.objects.select_related("division").in_bulk(field_name="pcode")
    counts: Counter[tuple[str, str]] = Counter()
    prone = set()
    for area in read_table("published-areas.csv"):
        district = districts[codes[area["district"]]]
        place = district if by == "district" else district.division
        counts[place.slug, str(place)] += int(area["accidents"])
        if area["marked_accident_prone"] and by == "district":
            prone.add(place.slug)
    return [
        PublishedRow(key, label, count, _percent(count), key in prone)
        for (key, label), count in counts.most_common()
    ]


def _unknown_row(rows: list[PublishedRow]) -> PublishedRow:
    counts = [row.accidents for row in rows if row.accidents is not None]
    rest = total_accidents() - sum(counts) if rows and len(counts) == len(rows) else None
    return PublishedRow(UNKNOWN, str(NOT_RECORDED), rest, _percent(rest))


def _percent(count: int | None) -> float | None:
    return None if count is None else round(100 * count / total_accidents(), 1)
