from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.choices import Gender, Outcome, PersonRole
from accidents.models.base import Part
from accidents.models.fields import choice, constrained, line, term, whole_number
from noupath.privacy import contact_of, name_of, personal


@constrained
class Person(Part):
    """Items 32 to 39. Not every victim is named, so statistics use the accident's totals."""

    IS_PERSONAL = True

    accident = models.ForeignKey("Accident", models.CASCADE, "people")
    name = name_of("person", line(_("name")))
    outcome = choice(_("what happened to them"), Outcome)
    gender = choice(_("gender"), Gender)
    role = choice(_("on board as"), PersonRole)
    aboard = models.ForeignKey(
        "InvolvedVessel",
        models.SET_NULL,
        "people",
        verbose_name=_("on which vessel"),
        null=True,
        blank=True,
    )
    address = contact_of("person", line(_("address"), 500))
    telephone = contact_of("person", line(_("telephone"), 40))
    job = personal(line(_("job")), of="person")
    date_of_death = models.DateField(_("date of death"), null=True, blank=True)
    activity = term(_("activity at the time"), "activity")
    place_on_vessel = term(_("where on the vessel"), "place-on-vessel")
    injury_event = term(_("kind of accident"), "injury-event")
    injury = term(_("injury"), "injury")
    body_part = term(_("part of the body"), "body-part")
    equipment = personal(line(_("equipment involved")))
    object_or_substance = personal(line(_("object or substance that caused the injury")))
    # The case file asks for these, and the form does not.
    age = whole_number(_("age in years"), 0, 125)
    taken_to = personal(line(_("where they were taken")), of="person")
    body_number = personal(line(_("identification number of the body"), 60), of="person")
    kin_name = name_of("kin", line(_("next of kin")))
    kin_relation = personal(line(_("relationship of the next of kin"), 60), of="kin")
    kin_telephone = contact_of("kin", line(_("telephone of the next of kin"), 40))

    class Meta:
        ordering = ["pk"]
        verbose_name = _("person")
        verbose_name_plural = _("people")
        constraints = [
            models.CheckConstraint(
                condition=Q(date_of_death=None) | Q(outcome="dead"),
                name="person_death_date_only_if_dead",
            )
        ]

    def __str__(self) -> str:
        return self.name or gettext("Unnamed person")

    def clean(self) -> None:
        if self.date_of_death and self.outcome != Outcome.DEAD:
            raise ValidationError(
                {"date_of_death": gettext("Give a date of death only for a person who died.")}
            )
