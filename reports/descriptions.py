"""Single accidents in words and in rows, from their public fields alone."""

from collections.abc import Iterator, Sequence

from django.db.models import F, QuerySet
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from accidents import display
from accidents.choices import AccidentType
from accidents.models import Accident, InvolvedVessel
from accidents.places.spelling import key_of, letters_of, words_of
from accidents.sections import QUALIFIERS
from analysis.blocks import Column, Table, local_digits
from analysis.statistics import TOLLS
from reports.wording import fill, listing

MOST_VESSELS, MOST_CAUSES, LONGEST_WORDING = 4, 4, 160


def worst_first(accidents: QuerySet[Accident]) -> QuerySet[Accident]:
    lost = Coalesce("deaths", 0) + Coalesce("missing", 0)
    tolls = [F(toll).desc(nulls_last=True) for toll in ("deaths", "injured")]
    return accidents.order_by(lost.desc(), *tolls, "date_key", "pk")


def first_of(accidents: QuerySet[Accident], count: int) -> list[Accident]:
    """With all that describes them. Only their keys are sorted, as a whole record is wide."""
    keys = list(accidents.values_list("pk", flat=True)[:count])
    found = (
        Accident.objects.select_related("source", "district", "upazila", "named_river")
        .prefetch_related("vessels__vessel_type", "causes__cause")
        .in_bulk(keys)
    )
    return [found[key] for key in keys]


def date_of(accident: Accident) -> str:
    return local_digits(str(accident.date))


def headline(accident: Accident) -> str:
    """Such as "24 December 2021: fire, 38 dead, 70 injured"."""
    kind = accident.get_type_display() or accident.type_as_recorded
    if accident.type == AccidentType.OTHER:
        kind = _("accident of another type")
    words = {
        "deaths": _("%(count)s dead"),
        "missing": _("%(count)s missing"),
        "injured": _("%(count)s injured"),
    }
    tolls = [
        fill(words[toll], count=_count(accident, toll)) for toll in TOLLS if getattr(accident, toll)
    ]
    if accident.deaths is None:
        tolls.append(_("death toll not known"))
    elif not accident.deaths:
        tolls.insert(0, _("no deaths"))
    return f"{date_of(accident)}: {', '.join(filter(None, [kind.lower(), *tolls]))}"


def place_of(accident: Accident) -> str:
    """The words that were recorded, then the areas that they do not name."""
    words = accident.place or accident.landmark
    parts = [words]
    areas = {
        "named_river": accident.named_river,
        "upazila": accident.upazila,
        "district": accident.district,
    }
    if accident.river:
        areas = {**areas, "named_river": None}
        parts += [accident.river] * (accident.river.casefold() not in words.casefold())
    for name, area in areas.items():
        if area is None or _is_named(" ".join(parts), area.name, area.name_bn):
            continue
        if name not in accident.derived_fields:
            parts.append(str(area))
        elif name == "district" or not words:
            parts.append(fill(_("%(answer)s (derived)"), answer=area))
    return ", ".join(filter(None, parts))


def vessels_of(accident: Accident) -> list[str]:
    return [_vessel(vessel) for vessel in accident.vessels.all()[:MOST_VESSELS]] + (
        [_("other vessels")] if len(accident.vessels.all()) > MOST_VESSELS else []
    )


def facts(accident: Accident) -> str:
    """What the register says beyond the headline."""
    return " ".join(
        fill(_("%(label)s: %(value)s."), label=label, value=value.rstrip(" .।"))
        for label, value in _facts(accident)
        if value
    )


def table(title: str, accidents: Sequence[Accident], note: str = "") -> Table:
    names = [_("Date"), _("Vessels"), _("Type"), _("Place")]
    numbers = [_("Deaths"), _("Missing"), _("Injured")]
    return Table(
        title,
        [*map(Column, names), *(Column(label, ",d") for label in numbers)],
        [
            [
                f"{date_of(accident)}\n{accident.reference}",
                "\n".join(vessels_of(accident)) or None,
                accident.get_type_display() or accident.type_as_recorded or None,
                place_of(accident) or None,
                *(_cell(accident, toll) for toll in TOLLS),
            ]
            for accident in accidents
        ],
        note=note,
    )


def _is_named(text: str, name: str, name_bn: str) -> bool:
    """In either script, or in another spelling that sounds the same."""
    if any(own and own.casefold() in text.casefold() for own in (name, name_bn)):
        return True
    return key_of(letters_of(name)) in {key_of(letters_of(word)) for word in words_of(text)}


def _facts(accident: Accident) -> Iterator[tuple[str, str]]:
    vessels = vessels_of(accident)
    yield _("Vessels") if len(vessels) > 1 else _("Vessel"), listing(vessels) if vessels else ""
    yield _("Place"), place_of(accident)
    yield _("Time"), local_digits(f"{accident.time:%H:%M}") if accident.time else ""
    followed = display.answer(accident, "followed_by") if accident.followed_by else ""
    yield _("What followed"), followed.lower()
    yield _("On board"), _count(accident, "persons_on_board")
    yield _("Licensed capacity"), local_digits(display.answer(accident, "licensed_capacity"))
    if not accident.deaths:  # These may be what made it very serious.
        for name in ("vessel_damage", "pollution"):
            yield display.label(Accident, name), display.answer(accident, name).lower()
    coded = sorted(accident.causes.all(), key=lambda entry: (-entry.weight, entry.cause.code))
    wording = " ".join(accident.cause_as_recorded.split())
    if coded:
        causes = "; ".join(str(entry.cause) for entry in coded[:MOST_CAUSES])
        yield _("Causes") if len(coded) <= MOST_CAUSES else _("Main causes"), causes
    elif wording.casefold() not in (accident.type, accident.type_as_recorded.casefold()):
        is_long = len(wording) > LONGEST_WORDING
        yield _("Cause as recorded"), wording[:LONGEST_WORDING] + "…" * is_long
    if accident.toll_stage == "early":
        yield _("Death toll"), _("an early count")
    yield _("Record"), accident.reference


def _vessel(vessel: InvolvedVessel) -> str:
    kind = str(vessel.vessel_type or vessel.type_as_recorded).lower()
    kind = kind.replace(" (", ", ").removesuffix(")")  # It is about to stand in brackets.
    if vessel.name:
        return f"{vessel.name} ({kind})" if kind not in vessel.name.lower() else vessel.name
    return fill(_("an unnamed vessel (%(type)s)"), type=kind) if kind else _("an unnamed vessel")


def _count(accident: Accident, name: str) -> str:
    return local_digits(display.toll(accident, name))


def _cell(accident: Accident, toll: str) -> str | int | None:
    """A number, unless it needs a word such as "about"."""
    number: int | None = getattr(accident, toll)
    is_qualified = any(getattr(accident, flag) for flag in QUALIFIERS[toll])
    return _count(accident, toll) if is_qualified and number is not None else number
