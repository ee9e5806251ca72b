"""The lists that reports choose from. Administrators edit them; their keys stay."""

from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from accidents.choices import AccidentType, CauseGroup, RouteClass, TermKind, VesselGroup
from accidents.models.fields import choice, constrained, measure, paragraph, whole_number
from accidents.text import search_key
from noupath.models import Named
from noupath.privacy import public


def check_names(entry: Named, others: Iterable[Named]) -> None:
    """A person who chooses from a list, and a file that names an entry, must find only one."""
    taken = {
        search_key(name): other
        for other in others
        if other.pk != entry.pk
        for name in (other.name, other.name_bn)
        if name
    }
    for field in ("name", "name_bn"):
        if other := taken.get(search_key(getattr(entry, field))):
            message = _("“%(name)s” is on the list already. Give this entry another name.")
            raise ValidationError({field: message % {"name": other}})


class Listed(Named):
    """An entry with a stable key, and the other names that people and old registers give it."""

    slug = models.SlugField(_("key"), max_length=80, unique=True)
    other_names = public(paragraph(_("other names"), help_text=_("Separate them with semicolons.")))

    class Meta:
        abstract = True
        ordering = ["name"]

    @property
    def all_names(self) -> list[str]:
        names = [self.name, self.name_bn, *self.other_names.split(";")]
        return [name.strip() for name in names if name.strip()]


@constrained
class Source(Named):
    DEPARTMENT = "department"
    SAMPLE = "sample"

    slug = models.SlugField(_("key"), unique=True)
    credit = public(paragraph(_("credit"), help_text=_("Printed wherever this source is counted.")))
    credit_bn = public(paragraph(_("credit in Bangla")))
    first_year = whole_number(
        _("first year covered"),
        1800,
        2200,
        help_text=_(
            "State it only if the source holds every accident from this year on. "
            "Rates and trends use only the stated years."
        ),
    )
    last_year = whole_number(
        _("last year covered"), 1800, 2200, help_text=_("Leave blank while it is still kept.")
    )
    covers_type = choice(
        _("covers only"), AccidentType, help_text=_("Leave blank if it covers every type.")
    )
    is_verified = models.BooleanField(_("verified"), default=False)
    is_selection = models.BooleanField(
        _("is a selection"),
        default=False,
        help_text=_("It holds only some of its years' accidents, so it gives no rates or trends."),
    )
    causes_replace_published = models.BooleanField(
        _("its causes replace the published ones"),
        default=False,
        help_text=_(
            "Tick it once its accidents of 1981-2018 are coded, for the trees to use them."
        ),
    )
    is_synthetic = models.BooleanField(_("synthetic"), default=False)
    counted_by_default = models.BooleanField(_("counted by default"), default=True)

    class Meta:
        ordering = ["slug"]
        verbose_name = _("source")
        verbose_name_plural = _("sources")
        constraints = [
            models.CheckConstraint(
                condition=Q(is_synthetic=False) | Q(counted_by_default=False),
                name="source_synthetic_not_counted",
                violation_error_message=_("A synthetic source cannot be counted by default."),
            ),
            models.CheckConstraint(
                condition=Q(first_year__lte=F("last_year")),
                name="source_years_in_order",
                violation_error_message=_("The last year cannot come before the first."),
            ),
        ]


class Division(Listed):
    class Meta(Listed.Meta):
        verbose_name = _("division")
        verbose_name_plural = _("divisions")


@constrained
class District(Listed):
    pcode = public(models.CharField(_("place code"), max_length=10, unique=True))
    division = models.ForeignKey(Division, models.PROTECT, "districts", verbose_name=_("division"))
    latitude = measure(_("latitude of the centre"), -90, 90)
    longitude = measure(_("longitude of the centre"), -180, 180)

    class Meta(Listed.Meta):
        verbose_name = _("district")
        verbose_name_plural = _("districts")

    def clean(self) -> None:
        check_names(self, District.objects.all())


@constrained
class Route(Listed):
    route_class = models.CharField(_("route class"), max_length=3, choices=RouteClass.choices)

    class Meta(Listed.Meta):
        verbose_name = _("route")
        verbose_name_plural = _("routes")

    def clean(self) -> None:
        check_names(self, Route.objects.all())


@constrained
class VesselType(Listed):
    group = choice(
        _("group"),
        VesselGroup,
        help_text=_("Leave blank if the name does not say."),
    )

    class Meta(Listed.Meta):
        verbose_name = _("vessel type")
        verbose_name_plural = _("vessel types")

    def clean(self) -> None:
        check_names(self, VesselType.objects.all())


@constrained
class Term(Named):
    """A choice in one of the form's short lists, which the department may extend."""

    kind = models.CharField(_("list"), max_length=24, choices=TermKind.choices)
    slug = models.SlugField(_("key"))

    class Meta:
        ordering = ["kind", "pk"]
        verbose_name = _("list entry")
        verbose_name_plural = _("list entries")
        constraints = [models.UniqueConstraint(fields=["kind", "slug"], name="term_key_unique")]

    def clean(self) -> None:
        check_names(self, Term.objects.filter(kind=self.kind))


@constrained
class Cause(Named):
    OVERLOADING = "OVL"

    code = models.SlugField(_("code"), max_length=16, unique=True)
    other_codes = public(paragraph(_("other codes"), help_text=_("Separate them with semicolons.")))
    group = models.CharField(_("group"), max_length=24, choices=CauseGroup.choices)
    everyday_words = public(
        paragraph(
            _("everyday words"),
            help_text=_(
                "Words and phrases by which people name this cause, in English or Bangla, "
                "with commas between them."
            ),
        )
    )
    #: The accident types for which the form puts it on the short list.
    usual_for = public(models.JSONField(_("usual for"), default=list, blank=True))

    class Meta:
        ordering = ["name"]
        verbose_name = _("cause")
        verbose_name_plural = _("causes")

    def clean(self) -> None:
        check_names(self, Cause.objects.all())

    @property
    def all_codes(self) -> list[str]:
        return [self.code, *(code.strip() for code in self.other_codes.split(";") if code.strip())]
