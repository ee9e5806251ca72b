"""One description of a workbook, saved as XLSX, XLS or ODS."""

import datetime
import io
import zipfile
from dataclasses import dataclass, field
from xml.sax.saxutils import escape, quoteattr

import xlsxwriter
import xlwt

BIJOY, LATIN = "SutonnyMJ", "Times New Roman"


@dataclass
class Styled:
    #: A list is rich text: pairs of a text and its font.
    value: object
    font: str = LATIN
    number_format: str = ""
    is_struck: bool = False


@dataclass
class Formula:
    #: Empty if nothing has calculated it.
    error: str = ""


@dataclass
class Page:
    rows: list
    name: str = "One"
    #: Each is (top, left, bottom, right), from 0.
    merges: list = field(default_factory=list)
    hidden_rows: tuple = ()
    hidden_columns: tuple = ()
    is_hidden: bool = False

    def cells(self):
        for row, values in enumerate(self.rows):
            for column, value in enumerate(values):
                yield row, column, _styled(value)


def bijoy(text):
    return Styled(text, BIJOY)


def _styled(value):
    cell = value if isinstance(value, Styled) else Styled(value)
    usual = {datetime.date: "dd/mm/yyyy", datetime.time: "hh:mm", datetime.datetime: "d/m/yy h:mm"}
    cell.number_format = cell.number_format or usual.get(type(cell.value), "General")
    return cell


def xlsx(*pages):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        for page in pages:
            sheet = book.add_worksheet(page.name)
            for merge in page.merges:
                sheet.merge_range(*merge, "")
            for row, column, cell in page.cells():
                looks = {"num_format": cell.number_format, "font_strikeout": cell.is_struck}
                style = book.add_format({"font_name": cell.font, **looks})
                if isinstance(cell.value, Formula):
                    sheet.write_formula(row, column, "=1+2", style, cell.value.error or 0)
                elif isinstance(cell.value, list):
                    runs = [(book.add_format({"font_name": f}), text) for text, f in cell.value]
                    sheet.write_rich_string(row, column, *(part for run in runs for part in run))
                else:
                    sheet.write(row, column, cell.value, style)
            for row in page.hidden_rows:
                sheet.set_row(row, options={"hidden": True})
            for column in page.hidden_columns:
                sheet.set_column(column, column, options={"hidden": True})
            if page.is_hidden:
                sheet.hide()
    return file.getvalue()


def xls(*pages):
    book = xlwt.Workbook()
    for page in pages:
        sheet = book.add_sheet(page.name, cell_overwrite_ok=True)
        for top, left, bottom, right in page.merges:
            sheet.merge(top, bottom, left, right)
        for row, column, cell in page.cells():
            font = f"font: name {cell.font}, struck_out {int(cell.is_struck)}"
            style = xlwt.easyxf(font, cell.number_format)
            if isinstance(cell.value, list):
                runs = [(text, xlwt.easyfont(f"name {font}")) for text, font in cell.value]
                sheet.write_rich_text(row, column, runs)
            elif not isinstance(cell.value, Formula):
                sheet.write(row, column, cell.value, style)
            elif cell.value.error:
                sheet.row(row).set_cell_error(column, cell.value.error)
            else:
                sheet.write(row, column, xlwt.Formula("1+2"))
        for row in page.hidden_rows:
            sheet.row(row).hidden = True
        for column in page.hidden_columns:
            sheet.col(column).hidden = True
        sheet.visibility = int(page.is_hidden)
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods(*pages):
    styles = [
        '<number:date-style style:name="mmm-yy"><number:month/><number:year/></number:date-style>',
        '<style:style style:name="hidden"><style:table-properties table:display="false"/>'
        "</style:style>",
    ]

    def style_of(cell):
        line = "solid" if cell.is_struck else "none"
        styles.append(
            f'<style:style style:name="s{len(styles)}" '
            f'style:data-style-name="{cell.number_format}">'
            f'<style:text-properties style:font-name="{cell.font}" '
            f'style:text-line-through-style="{line}"/></style:style>'
        )
        return f"s{len(styles) - 1}"

    tables = "".join(_ods_table(page, style_of) for page in pages)
    return ods_file(tables, "".join(styles))


def ods_file(tables, styles=""):
    names = {name: name for name in ("office", "table", "text", "style")} | {"number": "datastyle"}
    spaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for prefix, name in names.items()
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>{styles}"
            f"</office:automatic-styles><office:body><office:spreadsheet>{tables}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def _ods_table(page, style_of):
    spans = {
        (top, left): f'table:number-rows-spanned="{bottom - top + 1}" '
        f'table:number-columns-spanned="{right - left + 1}"'
        for top, left, bottom, right in page.merges
    }
    rows = [""] * len(page.rows)
    for row, column, cell in page.cells():
        kind, text = _ods_value(cell.value, style_of)
        rows[row] += (
            f'<table:table-cell table:style-name="{style_of(cell)}" {kind} '
            f"{spans.get((row, column), '')}>{text}</table:table-cell>"
        )
    shown = {False: 'table:visibility="visible"', True: 'table:visibility="collapse"'}
    return "".join(
        [
            f"<table:table table:name={quoteattr(page.name)} "
            f'table:style-name="{"hidden" * page.is_hidden}">',
            *(f"<table:table-column {shown[n in page.hidden_columns]}/>" for n in range(20)),
            *(
                f"<table:table-row {shown[n in page.hidden_rows]}>{cells}</table:table-row>"
                for n, cells in enumerate(rows)
            ),
            "</table:table>",
        ]
    )


def _ods_value(value, style_of):
    if isinstance(value, Formula):
        shown = f"<text:p>{value.error}</text:p>" if value.error else ""
        return 'table:formula="of:=1+2" office:value-type="float" office:value="0"', shown
    if isinstance(value, datetime.date):
        return f'office:value-type="date" office:date-value="{value.isoformat()}"', ""
    if isinstance(value, datetime.time):
        return f'office:value-type="time" office:time-value="{value:PT%HH%MM%SS}"', ""
    if isinstance(value, int | float):
        return f'office:value-type="float" office:value="{value}"', ""
    if isinstance(value, list):
        text = "".join(
            f'<text:span text:style-name="{style_of(Styled(run, font))}">{escape(run)}</text:span>'
            for run, font in value
        )
    else:
        text = escape(value).replace("\n", "</text:p><text:p>")
    return ('office:value-type="string"', f"<text:p>{text}</text:p>") if value else ("", "")
