from django.utils.translation import gettext_lazy as _

from accidents.importing.models import Import
from accidents.models import Source
from noupath.status.steps import Step

_PRESS = "press"


def _press_form() -> str:
    press = Source.objects.filter(slug=_PRESS).first()
    return "/admin/accidents/source/" + (f"{press.pk}/change/" if press else "")


STEPS = [
    Step(
        3,
        "register",
        _("Import the old register"),
        _("Upload the workbook as it is. You will see a preview before anything is stored."),
        "/accidents/import/",
        Import.objects.filter(status=Import.Status.DONE).exists,
        _("We have no old register"),
    ),
    Step(
        4,
        "years",
        _("Say which years are complete"),
        _(
            "Rates and trends need years in which every accident was recorded. Open each of "
            "your sources, and give its first and last complete year."
        ),
        "/admin/accidents/source/",
        Source.objects.filter(
            first_year__isnull=False, covers_type="", is_selection=False, is_synthetic=False
        ).exists,
        _("No year is complete yet"),
    ),
    Step(
        5,
        "press",
        _("Decide about the press list"),
        _(
            "Noupath comes with nine groundings from a thesis, and with 59 accidents that a model "
            "compiled from the press. Nobody has verified those 59. They are counted in years "
            "that your own records do not cover. To leave them out, open the source “press” and "
            "untick “counted by default”."
        ),
        _press_form,
        lambda: not Source.objects.filter(slug=_PRESS, counted_by_default=True).exists(),
        _("Keep counting them"),
    ),
]
