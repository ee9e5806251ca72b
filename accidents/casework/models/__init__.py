from accidents.casework.models.base import CasePart
from accidents.casework.models.inquiries import Answer, Closure, Extension, Inquiry
from accidents.casework.models.redress import Compensation, Proceeding
from accidents.casework.models.reference import SEARCH_PEOPLE, Authority, DayOff
from accidents.casework.models.tolls import TOLLS, SituationReport, TollEntry

#: A part comes after those that it links to.
CASE_PARTS: tuple[type[CasePart], ...] = (
    TollEntry,
    SituationReport,
    Inquiry,
    Extension,
    Proceeding,
    Compensation,
    Answer,
    Closure,
)

__all__ = [
    "CASE_PARTS",
    "SEARCH_PEOPLE",
    "TOLLS",
    "Answer",
    "Authority",
    "CasePart",
    "Closure",
    "Compensation",
    "DayOff",
    "Extension",
    "Inquiry",
    "Proceeding",
    "SituationReport",
    "TollEntry",
]
