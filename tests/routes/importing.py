from django.core.files.base import ContentFile

from accidents.importing import services
from accidents.importing.mapping import Mapping
from accidents.importing.writing.loading import Options
from accidents.models import Accident
from tests.routes import ANALYST, CLERK, EVERYONE, Route
from tests.world import MARKER

IMPORTERS = EVERYONE - {ANALYST}


def _pending(world):
    text = f"Date,Owner,District\n7/11/1997,{MARKER},Chandpor\n"
    batch = services.receive(
        ContentFile(text.encode(), name="old.csv"),
        by=world.clerk,
        source="old",
        source_name="Old register",
        mapping=Mapping(),
    )
    services.check(batch)
    return batch


def _imported(world):
    services.confirm(batch := _pending(world), Options())
    return batch


def _imported_accident(world):
    return Accident.objects.get(source__slug=_imported(world).source_slug)


ROUTES = {
    "importing:start": Route(IMPORTERS),
    "importing:template": Route(IMPORTERS),
    **{
        f"importing:{name}": Route(IMPORTERS, lambda world: [_pending(world).pk])
        for name in ("import", "columns", "values", "problems", "mapping", "undo")
    },
    "importing:give-up": Route(IMPORTERS, lambda world: [_pending(world).pk], method="post"),
    "importing:standing": Route(
        IMPORTERS - {CLERK}, lambda world: [_imported(world).pk], method="post"
    ),
    "importing:rows": Route(IMPORTERS, lambda world: [_imported_accident(world).pk]),
    "exporting:choose": Route(EVERYONE),
    "exporting:download": Route(EVERYONE, lambda world: ["json"]),
    "exporting:dictionary": Route(EVERYONE),
}
