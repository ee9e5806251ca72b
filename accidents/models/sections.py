"""The accident's columns, a section of the form at a time. Numbers are Appendix B's items."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from accidents import choices
from accidents.models.fields import choice, line, measure, paragraph, whole_number
from noupath.privacy import contact_of, erasable, name_of, personal, public


class Place(models.Model):
    """Items 23 and 24."""

    district = models.ForeignKey(
        "accidents.District",
        models.PROTECT,
        "accidents",
        verbose_name=_("district"),
        null=True,
        blank=True,
        db_index=False,
    )
    upazila = models.ForeignKey(
        "accidents.Upazila",
        models.PROTECT,
        "accidents",
        verbose_name=_("upazila"),
        null=True,
        blank=True,
        db_index=False,
    )
    named_river = models.ForeignKey(
        "accidents.River",
        models.PROTECT,
        "accidents",
        verbose_name=_("named river"),
        null=True,
        blank=True,
        db_index=False,
    )
    service_route = models.ForeignKey(
        "accidents.ServiceRoute",
        models.PROTECT,
        "accidents",
        verbose_name=_("service route"),
        null=True,
        blank=True,
        db_index=False,
    )
    route = models.ForeignKey(
        "accidents.Route",
        models.PROTECT,
        "accidents",
        verbose_name=_("route"),
        null=True,
        blank=True,
    )
    route_class = choice(_("route class"), choices.RouteClass)
    latitude = measure(_("latitude"), -90, 90)
    longitude = measure(_("longitude"), -180, 180)
    place = erasable(line(_("place"), 300))
    river = erasable(line(_("river")))
    landmark = erasable(line(_("landmark")))
    landmark_distance_m = measure(_("distance from the landmark (m)"), 0, 500_000)
    landmark_bearing_deg = measure(_("bearing from the landmark (degrees)"), 0, 360)
    waters = choice(_("kind of waters"), choices.Waters)
    #: The fields that `accidents.places` filled from the words or the position: "district;upazila".
    derived = public(line(_("derived values"), 100, editable=False))

    class Meta:
        abstract = True

    @property
    def derived_fields(self) -> list[str]:
        return self.derived.split(";") if self.derived else []


class Toll(models.Model):
    """Item 31. Two flags qualify each count.

    Approximate alone is "about 50". A lower bound alone is "at least 2". Both together are a round
    figure that was passed: "200+", shown as "more than 200".
    """

    deaths = whole_number(_("deaths"))
    missing = whole_number(_("missing"))
    injured = whole_number(_("injured"))
    persons_on_board = whole_number(_("persons on board"))
    licensed_capacity = whole_number(_("licensed capacity"))
    deaths_approximate = models.BooleanField(_("deaths are approximate"), default=False)
    missing_approximate = models.BooleanField(_("missing are approximate"), default=False)
    injured_approximate = models.BooleanField(_("injured are approximate"), default=False)
    persons_on_board_approximate = models.BooleanField(
        _("persons on board are approximate"), default=False
    )
    deaths_at_least = models.BooleanField(_("deaths are a lower bound"), default=False)
    missing_at_least = models.BooleanField(_("missing are a lower bound"), default=False)
    injured_at_least = models.BooleanField(_("injured are a lower bound"), default=False)
    persons_on_board_at_least = models.BooleanField(
        _("persons on board are a lower bound"), default=False
    )
    toll_stage = choice(_("stage of the count"), choices.TollStage)

    class Meta:
        abstract = True


class Conditions(models.Model):
    """Item 27, with the tide and depth of the thesis's section 3.4."""

    light = choice(_("light"), choices.Light)
    weather = choice(_("weather"), choices.Weather)
    water = choice(_("water"), choices.Water)
    visibility = choice(_("visibility"), choices.Visibility)
    visibility_nm = measure(_("visible distance (nautical miles)"), 0, 200)
    wind_speed_kn = measure(_("wind speed (knots)"), 0, 250)
    wind_direction_deg = measure(_("wind from (degrees)"), 0, 360)
    current_speed_kn = measure(_("current speed (knots)"), 0, 30)
    current_direction_deg = measure(_("current towards (degrees)"), 0, 360)
    sea_state = whole_number(_("sea state"), 0, 9, choices=choices.SeaState.choices)
    tide = choice(_("tide"), choices.Tide)
    depth_m = measure(_("depth of water (m)"), 0, 11_000)

    class Meta:
        abstract = True


class Losses(models.Model):
    """Items 29 and 30."""

    fire_equipment = choice(_("fire-fighting equipment"), choices.EquipmentState)
    lifesaving_equipment = choice(_("life-saving equipment"), choices.EquipmentState)
    vessel_damage = choice(_("damage to the worst-hit vessel"), choices.Damage)
    cargo_damage = choice(_("damage to cargo"), choices.Damage)
    property_damage = choice(_("damage to other property"), choices.Damage)
    pollution = choice(_("pollution"), choices.Pollution)

    class Meta:
        abstract = True


class Description(models.Model):
    """Section IV."""

    narrative = personal(paragraph(_("sequence of events")))
    damage_description = personal(paragraph(_("description of the damage")))
    reporter_recommendations = personal(paragraph(_("how it could be prevented")))

    class Meta:
        abstract = True


class Reporter(models.Model):
    """Section V."""

    reporter_name = name_of("reporter", line(_("reporter's name")))
    reporter_address = contact_of("reporter", line(_("reporter's address"), 500))
    reporter_designation = personal(line(_("reporter's designation")), of="reporter")
    reporter_telephone = contact_of("reporter", line(_("reporter's telephone"), 40))
    declared = models.BooleanField(_("declared true by the reporter"), default=False)
    reported_on = models.DateField(_("date of the report"), null=True, blank=True)

    class Meta:
        abstract = True


class AsRecorded(models.Model):
    """The source's own words, kept beside what they were coded as."""

    type_as_recorded = erasable(line(_("type as recorded"), 300))
    route_as_recorded = erasable(line(_("route as recorded"), 300))
    cause_as_recorded = erasable(paragraph(_("cause as recorded")))
    notes = personal(paragraph(_("notes")))
    source_urls = erasable(paragraph(_("web addresses")))

    class Meta:
        abstract = True
