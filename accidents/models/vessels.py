import re

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.choices import Operation, PaperState
from accidents.models.base import Part
from accidents.models.fields import choice, constrained, line, measure, term, whole_number
from accidents.text import search_key
from noupath.privacy import contact_of, erasable, name_of, public

_SAYS_THERE_IS_NONE = re.compile(
    r"\b(?:un ?regist\w*|unknown|not|none|nil|null|applied|pending|temp|without)\b"
    r"|নেই|নাই|অজানা|অজ্ঞাত|অনিবন্ধিত|বিহীন"
)


def registration_key(number: str) -> str:
    """What identifies a hull in a registration number, or "" for a placeholder.

    Numbers follow no pattern, but each has a digit other than 0. "N/A" and "000" have none.
    """
    words = search_key(number)
    is_number = re.search("[1-9]", words) and not _SAYS_THERE_IS_NONE.search(words)
    return words.replace(" ", "") if is_number else ""


class Vessel(models.Model):
    """One hull across its accidents. Its particulars are kept with each accident."""

    name = erasable(line(_("name")))
    registration_number = erasable(line(_("registration number"), 100))
    #: The registration number without case, punctuation or Bangla digits.
    registration_key = public(models.CharField(max_length=200, blank=True, editable=False))
    search_text = erasable(models.TextField(blank=True, editable=False))

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("vessel")
        verbose_name_plural = _("vessels")
        indexes = [models.Index(fields=["registration_key"], name="vessel_registration")]
        constraints = [
            models.UniqueConstraint(
                fields=["registration_key"],
                condition=Q(registration_key__gt=""),
                name="vessel_registered_once",
            )
        ]

    def __str__(self) -> str:
        return self.name or self.registration_number

    def get_absolute_url(self) -> str:
        return f"/vessels/{self.pk}/"


@constrained
class InvolvedVessel(Part):
    """A vessel as it was at one accident: items 1 to 20, and its passage (item 26)."""

    accident = models.ForeignKey("Accident", models.CASCADE, "vessels", db_index=False)
    #: 1 is the vessel that the report is about; tables by vessel count the accident under it.
    position = models.PositiveSmallIntegerField(_("position"), default=0, editable=False)
    vessel = models.ForeignKey(
        Vessel,
        models.PROTECT,
        "involvements",
        verbose_name=_("known vessel"),
        null=True,
        blank=True,
    )
    vessel_type = models.ForeignKey(
        "VesselType", models.PROTECT, "+", verbose_name=_("vessel type"), null=True, blank=True
    )
    length_m = measure(_("length (m)"), 0.5, 500)
    gross_tonnage = measure(_("gross tonnage"), 0.01, 500_000)
    name = erasable(line(_("name")))
    registration_number = erasable(line(_("registration number"), 100))
    nationality = erasable(line(_("nationality"), 100))
    call_sign = erasable(line(_("call sign"), 40))
    certificate_issued_at = erasable(line(_("certificate issued at")))
    type_as_recorded = erasable(line(_("vessel type as recorded")))
    particulars_as_recorded = erasable(line(_("particulars as recorded"), 300))
    breadth_m = measure(_("breadth (m)"), 0.2, 130)
    depth_m = measure(_("depth of the hull (m)"), 0.1, 60)
    draught_fore_m = measure(_("draught fore (m)"), 0, 35)
    draught_aft_m = measure(_("draught aft (m)"), 0, 35)
    deadweight_t = measure(_("deadweight (tonnes)"), 0, 700_000)
    year_built = whole_number(_("year built"), 1700, 2200)
    hull_material = term(_("hull material"), "hull-material")
    propulsion = term(_("propulsion"), "propulsion")
    classed_by = erasable(line(_("classed by")))
    owner_name = name_of("owner", line(_("owner")))
    owner_address = contact_of("owner", line(_("owner's address"), 500))
    operator_name = name_of("operator", line(_("operator")))
    operator_address = contact_of("operator", line(_("operator's address"), 500))
    master_name = name_of("master", line(_("master or person in charge")))
    master_address = contact_of("master", line(_("master's address"), 500))
    pilot_name = name_of("pilot", line(_("pilot")))
    operating_route = erasable(line(_("operating route"), 300))
    operation = choice(_("operation at the time"), Operation)
    speed_kn = measure(_("speed (knots)"), 0, 100)
    course_deg = measure(_("course (degrees)"), 0, 360)
    departure = erasable(line(_("place of departure")))
    destination = erasable(line(_("destination")))
    # The papers as they stood on the day. The case file asks for these, and the form does not.
    survey_expires_on = models.DateField(_("last day of the survey"), null=True, blank=True)
    survey = choice(_("survey certificate"), PaperState)
    route_permit = choice(_("route permit"), PaperState)
    master_certificate = choice(_("master's certificate"), PaperState)

    class Meta:
        ordering = ["position"]
        verbose_name = _("vessel involved")
        verbose_name_plural = _("vessels involved")
        indexes = [
            # All that the statistics read of a vessel.
            models.Index(
                fields=["accident", "position", "vessel_type", "length_m", "gross_tonnage"],
                name="vessel_counting",
            )
        ]
        constraints = [
            models.UniqueConstraint(fields=["accident", "position"], name="vessel_position_unique"),
            models.CheckConstraint(condition=Q(position__gte=1), name="vessel_position_from_one"),
        ]

    def __str__(self) -> str:
        return self.name or self.registration_number or gettext("Unnamed vessel")
