"""What a person has said about a file. Whatever it leaves out is worked out from the file."""

import codecs
from typing import Literal, Self

import pydantic
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accidents.parsing import DateOrder, DecimalMark, LengthUnit


class SheetMapping(pydantic.BaseModel, frozen=True, extra="forbid"):
    """What can be said of one sheet. Said of the file, it holds for every sheet."""

    #: Heading to the key of its target, or to "" for a column that is not to be read.
    columns: dict[str, str] = {}
    #: Target to the value that every accident has, where the file has no such column.
    constants: dict[str, str] = {}
    #: Heading to the unit of its bare numbers.
    units: dict[str, LengthUnit] = {}
    #: Heading to whether its text is in Bijoy.
    bijoy: dict[str, bool] = {}
    #: Whether the rows of one accident each repeat its toll or each give their own part of it.
    tolls: Literal["repeated", "added"] | None = None
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    header_row: pydantic.PositiveInt | None = None
    #: Which year of "2009-10" dates an accident that has no month.
    fiscal_year: Literal["first", "second"] | None = None
    #: Read the sheet although it is hidden, or looks like a table of totals.
    read_anyway: bool | None = None


class Mapping(SheetMapping, frozen=True):
    version: Literal[1] = 1
    #: For each list or target, the file's wording to its meaning, or to "" for "not recorded".
    values: dict[str, dict[str, str]] = {}
    tolls: Literal["repeated", "added"] = "repeated"
    encoding: str = ""
    skipped_sheets: list[str] = []
    sheets: dict[str, SheetMapping] = {}

    @pydantic.field_validator("encoding")
    @classmethod
    def _is_an_encoding(cls, name: str) -> str:
        try:
            codecs.lookup(name or "ascii")
            b"    ".decode(name or "ascii", "ignore")  # refuses codecs that are not for text
        except (LookupError, UnicodeError):
            raise ValueError(_("There is no such encoding.")) from None
        return name

    @classmethod
    def read(cls, definition: object) -> Self:
        """From JSON, parsed or not."""
        try:
            if isinstance(definition, bytes):
                return cls.model_validate_json(definition.removeprefix(codecs.BOM_UTF8))
            return cls.model_validate(definition)
        except pydantic.ValidationError as error:
            fault = error.errors()[0]
            sentence = fault["msg"].removeprefix("Value error, ")
            details = {"place": ".".join(map(str, fault["loc"])) or "/", "fault": sentence}
            message = _("The mapping is wrong at %(place)s: %(fault)s")
            raise ValidationError(message % details) from None

    @property
    def definition(self) -> dict[str, object]:
        return {"version": self.version} | self.model_dump(mode="json", exclude_defaults=True)

    def changed(self, **changes: object) -> Self:
        return self.read(self.definition | changes)

    def of_sheet(self, name: str) -> Self:
        """With what is said of this sheet in place of what is said of the file."""
        own = self.sheets.get(name, SheetMapping())
        said = {
            key: getattr(self, key) | value if isinstance(value, dict) else value
            for key, value in own.model_dump(exclude_defaults=True).items()
        }
        return self.model_copy(update=said)
