from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.choices import AccidentType, CaseState, Overloading, Severity, Status, TypeDetail
from accidents.dates import PartialDate
from accidents.models import derived, sections
from accidents.models.base import Versioned
from accidents.models.fields import choice, constrained, line, whole_number
from accidents.models.indexes import KNOWN_DEATHS, SubstringIndex
from noupath.privacy import erasable, public

DETAILS_OF_TYPE = {
    "collision": ["vessels", "fixed-object", "floating-object"],
    "grounding": ["intentional", "unintentional"],
}


def validate_types(value: object) -> None:
    if not isinstance(value, list) or any(item not in AccidentType.values for item in value):
        raise ValidationError(
            gettext("Give a list of accident types, such as capsize and sinking."), code="types"
        )


def address_of(pk: int) -> str:
    return f"/accidents/{pk}/"


def reference_in_source(source_slug: str, source_ref: str, pk: int) -> str:
    """The register's own key is marked, since the source may number another record the same."""
    return f"{source_slug}/{source_ref or f'#{pk}'}"


class AccidentQuerySet(models.QuerySet["Accident"]):
    def counted(self) -> "AccidentQuerySet":
        return self.filter(status=Status.ACCEPTED, merged_into=None)

    def followed_by(self, type_: str) -> "AccidentQuerySet":
        # SQLite has no JSON containment, so look for the quoted value in the list's text.
        return self.filter(followed_by__icontains=f'"{type_}"')


@constrained
class Accident(
    Versioned,
    sections.Place,
    sections.Toll,
    sections.Conditions,
    sections.Losses,
    sections.Description,
    sections.Reporter,
    sections.AsRecorded,
):
    """One event with one or more vessels: a full report, or one line of an old register."""

    source = models.ForeignKey("Source", models.PROTECT, "accidents", verbose_name=_("source"))
    source_ref = erasable(line(_("number in the source"), 100))
    number = public(line(_("report number"), 20, editable=False))
    status = models.CharField(
        _("status"), max_length=12, choices=Status.choices, default="draft", editable=False
    )
    merged_into = models.ForeignKey(
        "self",
        models.PROTECT,
        "duplicates",
        verbose_name=_("merged into"),
        null=True,
        blank=True,
        editable=False,
        db_index=False,
    )
    office = models.ForeignKey(
        "accounts.Office", models.PROTECT, verbose_name=_("office"), null=True, blank=True
    )
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        "+",
        verbose_name=_("created by"),
        null=True,
        blank=True,
        editable=False,
    )
    #: Sent with a first notice, so that sending it again files nothing new.
    idempotency_key = public(line(_("idempotency key"), 100, editable=False))

    year = models.IntegerField(
        _("year"), validators=[MinValueValidator(1800), MaxValueValidator(2200)]
    )
    month = whole_number(_("month"), 1, 12)
    day = whole_number(_("day"), 1, 31)
    time = models.TimeField(_("local time"), null=True, blank=True)

    type = choice(_("type"), AccidentType)
    type_detail = choice(_("kind of collision or grounding"), TypeDetail)
    #: Types in the order they came. NULL is "not recorded"; [] is "nothing followed".
    followed_by = public(
        models.JSONField(_("what followed"), null=True, blank=True, validators=[validate_types])
    )

    date_key = models.GeneratedField(
        expression=derived.DATE_KEY, output_field=models.IntegerField(), db_persist=True
    )
    severity = models.GeneratedField(
        verbose_name=_("severity"),
        expression=derived.SEVERITY,
        output_field=models.CharField(max_length=24),
        choices=Severity.choices,
        db_persist=True,
    )
    overloading = choice(_("overloading"), Overloading, editable=False)
    #: Empty until the first entry in the case file, so that other reports never look for one.
    case_state = choice(_("case file"), CaseState, editable=False)
    search_text = erasable(models.TextField(blank=True, editable=False))

    objects = AccidentQuerySet.as_manager()

    class Meta:
        ordering = ["-date_key", "-id"]
        verbose_name = _("accident")
        verbose_name_plural = _("accidents")
        indexes = [
            # A page of the list walks this, and stops after its own rows.
            models.Index(fields=["date_key", "id", "source", "status"], name="accident_date"),
            models.Index(KNOWN_DEATHS, "date_key", "id", name="accident_toll"),
            models.Index(
                fields=["district", "date_key", "id", "source", "status", "office", "year"],
                name="accident_district",
            ),
            # These two count a whole list, and a search, with what decides who sees a row.
            # With status second in the latter, SQLite would take it for statistics too.
            models.Index(fields=["source", "status", "office"], name="accident_listing"),
            SubstringIndex(
                fields=["source", "office", "status", "search_text"], name="accident_search"
            ),
            # All that the statistics read, so that counting never visits the wide rows.
            models.Index(
                fields=[
                    *("source", "year", "month", "status", "merged_into", "date_key"),
                    *("deaths", "missing", "injured", "type", "district", "route_class", "route"),
                    *("severity", "light", "weather", "overloading", "latitude", "office"),
                    *("upazila", "named_river", "service_route", "time"),
                    *("deaths_at_least", "missing_at_least", "injured_at_least"),
                ],
                name="accident_counting",
            ),
            models.Index(
                fields=["merged_into"],
                condition=Q(merged_into__isnull=False),
                name="accident_merged",
            ),
            models.Index(
                fields=["case_state"], condition=Q(case_state="open"), name="accident_open_case"
            ),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["number"], condition=Q(number__gt=""), name="accident_number_unique"
            ),
            models.UniqueConstraint(
                fields=["source", "source_ref"],
                condition=Q(source_ref__gt=""),
                name="accident_source_ref_unique",
                violation_error_message=_("This source already has a record with this number."),
            ),
            models.UniqueConstraint(
                fields=["created_by", "idempotency_key"],
                condition=Q(idempotency_key__gt=""),
                name="accident_filed_once",
            ),
            models.CheckConstraint(
                condition=Q(day=None) | Q(month__isnull=False), name="accident_day_has_month"
            ),
            models.CheckConstraint(
                condition=Q(day=None)
                | Q(day__lte=29)
                | Q(month__in=[1, 3, 5, 7, 8, 10, 12])
                | Q(day=30, month__in=[4, 6, 9, 11]),
                name="accident_day_in_month",
            ),
            models.CheckConstraint(
                condition=Q(latitude=None, longitude=None)
                | Q(latitude__isnull=False, longitude__isnull=False),
                name="accident_position_whole",
            ),
            models.CheckConstraint(
                condition=Q(type_detail="")
                | Q(type="collision", type_detail__in=DETAILS_OF_TYPE["collision"])
                | Q(type="grounding", type_detail__in=DETAILS_OF_TYPE["grounding"]),
                name="accident_detail_fits_type",
            ),
            models.CheckConstraint(
                condition=~Q(merged_into=F("id")), name="accident_not_merged_into_itself"
            ),
        ]

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return address_of(self.pk)

    @property
    def reference(self) -> str:
        """The report number, or for an imported record its source and its number there."""
        return self.number or reference_in_source(self.source.slug, self.source_ref, self.pk)

    @property
    def date(self) -> PartialDate:
        return PartialDate(self.year, self.month, self.day)

    @date.setter
    def date(self, value: PartialDate) -> None:
        self.year, self.month, self.day = value.year, value.month, value.day

    def clean(self) -> None:
        errors = self._date_errors()
        if (self.latitude is None) != (self.longitude is None):
            absent = "latitude" if self.latitude is None else "longitude"
            errors[absent] = gettext("A position needs both a latitude and a longitude.")
        if self.type_detail and self.type_detail not in DETAILS_OF_TYPE.get(self.type, []):
            errors["type_detail"] = gettext("This does not fit the type of accident.")
        if self.route and self.route_class not in ("", self.route.route_class):
            errors["route_class"] = gettext("%(route)s is a class %(route_class)s route.") % {
                "route": self.route,
                "route_class": self.route.route_class,
            }
        if errors:
            raise ValidationError(errors)

    def _date_errors(self) -> dict[str, str]:
        if not self.year:
            return {}  # the field itself says that it is required
        try:
            earliest = self.date.earliest
        except (ValueError, OverflowError):
            return {"day": gettext("There is no such date.")}
        if earliest > timezone.localdate(timezone=timezone.get_default_timezone()):
            return {"year": gettext("The date of the accident cannot be in the future.")}
        return {}
