"""The peer of `benchmarks.importing`: django-import-export, into the same tables with history.

It is given every ready-made saving: no look-up of existing rows, no diff, no validation and
cached lists. It keeps no original cells, revisions, search text or hulls, as Noupath does.
"""

import sys
from pathlib import Path

import django
import tablib

django.setup()

from import_export import fields, resources, widgets  # noqa: E402
from simple_history.utils import bulk_create_with_history  # noqa: E402

from accidents.models import Accident, District, InvolvedVessel, Source, VesselType  # noqa: E402

SOURCE = Source.objects.create(slug="benchmark", name="Benchmark")
DISTRICTS = {district.name: district for district in District.objects.all()}
VESSEL_TYPES = {kind.name: kind for kind in VesselType.objects.all()}


class Usual(resources.ModelResource):
    """Each row is saved, and django-simple-history's signal writes its history."""

    source_ref = fields.Field("source_ref", "Event no")
    place = fields.Field("place", "Place of accident")
    type = fields.Field("type", "Accident type")
    deaths = fields.Field("deaths", "Loss of lives", widgets.IntegerWidget())
    injured = fields.Field("injured", "Injured", widgets.IntegerWidget())

    class Meta:
        model = Accident
        fields = ["source_ref", "place", "type", "deaths", "injured"]
        import_id_fields = ["source_ref"]
        force_init_instance = skip_diff = use_transactions = True

    def before_save_instance(self, accident, row, **kwargs):
        accident.day, accident.month, accident.year = map(int, row["Accident date"].split("/"))
        accident.source, accident.district = SOURCE, DISTRICTS[row["District"]]
        accident.vessel = InvolvedVessel(
            accident=accident,
            position=1,
            name=row["Vessel name"],
            registration_number=row["Registration number"],
            vessel_type=VESSEL_TYPES[row["Type of vessel"]],
            length_m=float(row["Length"]),
            gross_tonnage=float(row["Gross tonnage"]),
        )

    def after_save_instance(self, accident, row, **kwargs):
        if accident.pk:
            accident.vessel.save()


class Bulk(Usual):
    """Its bulk mode sends no signal and so writes no history, unless this method is replaced."""

    class Meta(Usual.Meta):
        use_bulk = True

    def bulk_create(self, *args, **kwargs):
        accidents = self.create_instances
        bulk_create_with_history(accidents, Accident)
        bulk_create_with_history([accident.vessel for accident in accidents], InvolvedVessel)
        accidents.clear()


mode, path = sys.argv[1:]
dataset = tablib.Dataset().load(Path(path).read_text(encoding="utf-8"), format="csv")
{"usual": Usual, "bulk": Bulk}[mode]().import_data(dataset, raise_errors=True)
print(Accident.history.filter(source=SOURCE).count())
print(InvolvedVessel.history.filter(accident__source=SOURCE).count())
