"""Part the vessels that a placeholder joined, and join those that one number made twice."""

from collections import defaultdict

from django.db import migrations

from accidents.models.vessels import registration_key
from accidents.search import index_text


def repair_hulls(apps, schema_editor):
    hulls = apps.get_model("accidents", "Vessel").objects
    involved = apps.get_model("accidents", "InvolvedVessel").objects
    history = apps.get_model("accidents", "HistoricalInvolvedVessel").objects

    def part(entries):
        for entry in entries:
            entry.vessel = hulls.create() if entry.name else None
            entry.save(update_fields=["vessel"])

    first_with = {}
    for hull in list(hulls.exclude(registration_key="").order_by("pk")):
        entries = involved.filter(vessel=hull).order_by("pk")
        if not registration_key(hull.registration_number):
            part(entries[1:])
            hulls.filter(pk=hull.pk).update(registration_key="", registration_number="")
        elif (first := first_with.setdefault(hull.registration_key, hull)) != hull:
            entries.update(vessel=first)
            hull.delete()

    # A number that was cleared has left its link behind.
    for entry in list(involved.filter(registration_number="", vessel__registration_key__gt="")):
        numbers = history.filter(id=entry.pk).values_list("registration_number", flat=True)
        if entry.vessel.registration_key in map(registration_key, numbers):
            part([entry])

    _describe(hulls, involved)


def _describe(hulls, involved):
    reports = defaultdict(list)
    newest_first = involved.exclude(vessel=None).order_by("-accident__date_key", "-pk")
    for key, status, name in newest_first.values_list("vessel", "accident__status", "name"):
        reports[key].append((status != "accepted", name))
    for key, stored_name, number in list(hulls.values_list("pk", "name", "registration_number")):
        accepted_first = sorted(reports[key], key=lambda report: report[0])
        names = list(dict.fromkeys(name for _rank, name in accepted_first if name))
        if names and names != [stored_name]:
            hulls.filter(pk=key).update(name=names[0], search_text=index_text([*names, number]))


class Migration(migrations.Migration):
    dependencies = [("accidents", "0004_doubts_and_counting")]

    operations = [migrations.RunPython(repair_hulls, migrations.RunPython.noop)]
