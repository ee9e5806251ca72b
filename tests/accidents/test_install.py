import pytest
from django.contrib.auth.models import Group
from django.db.models import Sum

from accidents.models import Accident, District, Route, Source
from noupath.installation import set_up

pytestmark = pytest.mark.django_db


def test_a_new_database_holds_68_accidents_with_3044_deaths():
    counted = Accident.objects.counted()
    assert counted.count() == 68
    assert counted.aggregate(deaths=Sum("deaths"))["deaths"] == 3044


def test_the_groundings_tolls_are_unknown_not_zero():
    tolls = Accident.objects.filter(source__slug="quraishi-2019").values_list("deaths", flat=True)
    assert list(tolls) == [None] * 9


def test_setting_up_again_keeps_every_edit_and_deletion():
    District.objects.filter(slug="chandpur").update(name="Chandpur Sadar")
    Source.objects.filter(slug="press").update(counted_by_default=False)
    Route.objects.filter(slug="shambhupara-demra").delete()
    clerks = Group.objects.get(name="clerk")
    clerks.permissions.remove(clerks.permissions.get(codename="import_registers"))

    set_up()

    assert District.objects.get(slug="chandpur").name == "Chandpur Sadar"
    assert not Source.objects.get(slug="press").counted_by_default
    assert not Route.objects.filter(slug="shambhupara-demra").exists()
    assert not clerks.permissions.filter(codename="import_registers").exists()
    assert Accident.objects.count() == 68
