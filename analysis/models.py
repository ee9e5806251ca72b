"""Stored risk models, their versions and their runs. Write them through `analysis.workbench`."""

import json
from typing import Any

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from accidents.choices import RecommendationStatus
from accidents.selection import FIRST_YEAR, LAST_YEAR
from noupath.models import Named
from noupath.privacy import erasable, public


class JSONTextField(models.TextField[Any, Any]):
    """JSON kept as written. PostgreSQL's jsonb would reorder keys and refuse infinity."""

    def from_db_value(self, value: str, *_args: object) -> Any:
        return json.loads(value)

    def to_python(self, value: Any) -> Any:
        return json.loads(value) if isinstance(value, str) else value

    def get_prep_value(self, value: Any) -> str:
        return json.dumps(value, separators=(",", ":"))

    def value_to_string(self, obj: models.Model) -> str:
        return self.get_prep_value(self.value_from_object(obj))


class StoredModel(Named):
    """A fault tree, network or other risk model. Its inputs are in its versions."""

    slug = models.SlugField(_("key"), max_length=80, unique=True)
    kind = models.SlugField(_("kind"))
    description = erasable(models.TextField(_("description"), blank=True))
    description_bn = erasable(models.TextField(_("description in Bangla"), blank=True))
    #: The number of the latest version.
    version = models.PositiveIntegerField(_("version"), default=1)
    is_built_in = models.BooleanField(_("built in"), default=False)
    is_archived = models.BooleanField(_("archived"), default=False)

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("model")
        verbose_name_plural = _("models")

    def get_absolute_url(self) -> str:
        return reverse("analysis:model", args=[self.slug])

    @property
    def local_description(self) -> str:
        return (get_language() == "bn" and self.description_bn) or self.description

    @property
    def own_description(self) -> str:
        """An example's description tells of the example's figures, and not of a copy's."""
        text = self.local_description
        examples = StoredModel.objects.filter(is_built_in=True).exclude(slug=self.slug)
        is_borrowed = models.Q(description=text) | models.Q(description_bn=text)
        return (
            "" if text and not self.is_built_in and examples.filter(is_borrowed).exists() else text
        )

    @property
    def current(self) -> "ModelVersion":
        return self.versions.get(number=self.version)


class ModelVersion(models.Model):
    """A model's inputs as they were once saved. A version never changes."""

    model = models.ForeignKey(StoredModel, models.CASCADE, "versions", verbose_name=_("model"))
    number = models.PositiveIntegerField(_("version"))
    inputs = public(JSONTextField(_("inputs")))
    #: Paths of the inputs that rest on no source, such as "legs.0.length_m" or "legs".
    assumed = public(JSONTextField(_("assumed inputs"), default=list))
    #: By path, where a number is taken from at each run. See `analysis.workbench.links`.
    links = public(JSONTextField(_("linked inputs"), default=dict))
    note = erasable(models.TextField(_("what changed"), blank=True))
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("saved by")
    )
    created_at = models.DateTimeField(_("saved"), auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        verbose_name = _("version")
        verbose_name_plural = _("versions")
        constraints = [
            models.UniqueConstraint(fields=["model", "number"], name="version_once_a_model")
        ]

    def __str__(self) -> str:
        return _("%(model)s, version %(number)d") % {"model": self.model, "number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("analysis:version", args=[self.model.slug, self.number])


class Run(models.Model):
    """One finished calculation, with all that is needed to repeat it. A run never changes."""

    version = models.ForeignKey(ModelVersion, models.PROTECT, "runs", verbose_name=_("version"))
    seed = models.PositiveIntegerField(_("seed"))
    #: The version's inputs, with links and figures from the register filled in.
    inputs = public(JSONTextField(_("inputs")))
    #: The headline numbers by key, apart from `output` so that a list need not load the rest.
    results = public(JSONTextField(_("results")))
    output = public(JSONTextField(_("output")))
    #: What was altered for this run alone. See `analysis.workbench.changes`.
    changes = public(JSONTextField(_("changes"), default=list))
    #: Each result of another run, and each reading of the register, that went into the inputs.
    draws = public(JSONTextField(_("drew on"), default=list))
    #: These two hold for the runs that it drew on as well.
    rests_on_assumed = models.BooleanField(_("rests on assumed inputs"), default=False)
    is_synthetic = models.BooleanField(_("rests on synthetic records"), default=False)
    drew_on = models.ManyToManyField("self", symmetrical=False, related_name="drawn_on_by")
    repeat_of = models.ForeignKey("self", models.PROTECT, "repeats", null=True)
    seconds = models.FloatField(_("seconds"))
    program_version = public(models.CharField(_("version of Noupath"), max_length=40))
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("run by")
    )
    created_at = models.DateTimeField(_("run at"), auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("run")
        verbose_name_plural = _("runs")

    def __str__(self) -> str:
        return _("%(model)s, run %(number)d") % {"model": self.model, "number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("analysis:run", args=[self.pk])

    @property
    def model(self) -> StoredModel:
        return self.version.model


class StudyRecommendation(models.Model):
    """A control option that an analyst has put into the yearly report, from one run of a study."""

    run = models.ForeignKey(Run, models.PROTECT, "recommendations", verbose_name=_("run"))
    #: The option's name, which follows a renaming in the study.
    option = public(models.CharField(_("control option"), max_length=200))
    text = erasable(
        models.TextField(
            _("recommendation"), help_text=_("It is printed in the yearly report: name no person.")
        )
    )
    addressee = erasable(
        models.CharField(
            _("addressed to"),
            max_length=200,
            help_text=_("An organisation or a post, not a person."),
        )
    )
    first_year = models.PositiveSmallIntegerField(
        _("first report"),
        help_text=_("A year. Later reports carry it too, for as long as it is open."),
        validators=[MinValueValidator(FIRST_YEAR), MaxValueValidator(LAST_YEAR)],
    )
    due_on = models.DateField(_("due date"), null=True, blank=True)
    status = models.CharField(
        _("status"), max_length=24, choices=RecommendationStatus.choices, default="open"
    )
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("added by")
    )
    created_at = models.DateTimeField(_("added"), auto_now_add=True)
    #: A report made between these two times lists it as it is now worded. Null for "since it was
    #: added" and for "still open".
    listed_from = models.DateTimeField(null=True, editable=False)
    listed_until = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("recommendation of a study")
        verbose_name_plural = _("recommendations of studies")

    def __str__(self) -> str:
        return self.option
