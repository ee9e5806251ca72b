"""An empty workbook to type a register into."""

from typing import IO, Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from accidents.choices import AccidentType
from accidents.exporting import tabular
from accidents.exporting.formats import add_notes
from accidents.importing.reading.targets import targets
from accidents.models import Cause, District, VesselType

LISTED_ROWS = 5000


def write_template(file: IO[bytes]) -> None:
    lists = {
        "vessel1_type": sorted(map(str, VesselType.objects.all())),
        "type": [str(label) for label in AccidentType.labels],
        "district": sorted(map(str, District.objects.all())),
    }
    hints = _hints()
    with tabular.workbook(file, row_by_row=False) as book:
        bold = book.add_format({"bold": True, "bg_color": "#E4EAEC"})
        # As text, so that no spreadsheet swaps a date's day and month.
        text = book.add_format({"num_format": "@"})
        sheet = book.add_worksheet(_("Accidents"))
        sheet.set_column(0, len(hints) - 1, 24, text)
        sheet.write_row(0, 0, [_heading(key) for key in hints], bold)
        sheet.freeze_panes(1, 0)
        guide = [[_heading(key), hint] for key, hint in hints.items()]
        add_notes(book, _("Guide"), [[_("Column"), _("What to type")], *guide], bold)
        _add_lists(
            book, sheet, {list(hints).index(key): names for key, names in lists.items()}, bold
        )
        causes = [[cause.code, str(cause)] for cause in Cause.objects.all()]
        add_notes(book, _("Causes"), [[_("Code"), _("Cause")], *causes], bold)


def _add_lists(book: Any, sheet: Any, lists: dict[int, list[str]], bold: Any) -> None:
    depth = max(map(len, lists.values()))
    padded = [[*names, *[""] * depth][:depth] for names in lists.values()]
    headings = [_("Vessel type"), _("Type"), _("District")]
    add_notes(book, "Lists", [headings, *map(list, zip(*padded, strict=True))], bold)
    for letter, (column, names) in zip("ABC", lists.items(), strict=True):
        choices = f"=Lists!${letter}$4:${letter}${len(names) + 3}"
        rule = {"validate": "list", "source": choices, "error_type": "warning"}
        sheet.data_validation(1, column, LISTED_ROWS, column, rule)


def _heading(key: str) -> str:
    return _("Vessel name") if key == "vessel1_name" else str(capfirst(targets()[key].label))


def _hints() -> dict[str, str]:
    count = _("A number, nil for none, or 200+ or about 50. Leave it blank if it is not known.")
    as_written = _("As the register has it.")
    return {
        "source_ref": _("Give each vessel of one accident its own row, with the same number."),
        "date": _("Day first: 7/11/1997 or 7 Nov 1997. Or only Nov 1997, or 1997."),
        "time": _("14:30 or 2:30 pm."),
        "vessel1_name": as_written,
        "vessel1_registration_number": as_written,
        "vessel1_type": _("Choose from the list."),
        "vessel1_particulars": _("Length, breadth and depth: 32 x 7 x 2 m, or in feet with ft."),
        "vessel1_gross_tonnage": _("A number."),
        "vessel1_owner_name": as_written,
        "type": _("Choose from the list."),
        "place": as_written,
        "river": as_written,
        "district": _("Choose from the list."),
        "route": as_written,
        "position": _("23.2275, 90.6512, or 23° 13.65' N 90° 39.07' E."),
        "causes": _("Codes from the sheet of causes: PV; OVL. With weights: PV=0.6; OVL=0.4."),
        "deaths": count,
        "missing": count,
        "injured": count,
        "notes": as_written,
    }
