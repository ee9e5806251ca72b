"""From a file to the accidents that it states. Nothing here writes."""

from accidents.importing import files
from accidents.importing.mapping import Mapping
from accidents.importing.problems import Problem
from accidents.importing.reading import documents
from accidents.importing.reading.entries import Register
from accidents.importing.reading.spreadsheets import Spreadsheet


def open_register(data: bytes, mapping: Mapping) -> Register:
    """Tell the format by the content, since names lie: many an ".xls" is tab-separated text."""
    if files.is_workbook(data):
        return Spreadsheet(files.read_workbook(data), mapping).register()
    text, assumption = files.decode(data, mapping.encoding)
    del data
    if not documents.is_json(text):
        sheet = files.read_delimited(text)
    elif (document := documents.parse(text)).get("type") == "FeatureCollection":
        sheet = documents.features_as_sheet(document)
    else:
        return documents.Document(document).register()
    register = Spreadsheet([sheet], mapping).register()
    if assumption:
        register.warnings.insert(0, Problem(assumption))
    return register
