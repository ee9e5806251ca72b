"""A made-up launch fire with something in every list of its case file."""

import datetime
import io
import zipfile

from django.core.files.base import ContentFile

from accidents import services
from accidents.attachments import build_attachment
from accidents.casework.models import (
    Answer,
    Authority,
    Compensation,
    Extension,
    Inquiry,
    Proceeding,
    TollEntry,
)
from accidents.casework.services import update_case
from accidents.models import InvolvedVessel, Person, Recommendation
from accidents.parts import CASE_LISTS
from accidents.report import Report
from reports.casework import situation
from tests.factories import file_draft


def day(text):
    return datetime.date.fromisoformat(text)


def body(slug):
    return Authority.objects.get(slug=slug)


def word_document(part="word/document.xml"):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr(part, "<document/>")
    return ContentFile(data.getvalue(), name="findings.docx")


def toll(by="police", at="09:00", **figures):
    given_at = datetime.time.fromisoformat(at)
    return TollEntry(authority=body(by), given_on=day("2021-12-24"), given_at=given_at, **figures)


def accepted_fire(clerk, reviewer, **fields):
    parts = [
        InvolvedVessel(name="Test launch", owner_name="Md. Hamjalal Sheikh"),
        Person(name="Abdul Karim", outcome="dead", age=41, kin_name="Salma Khatun"),
        Person(name="রহিমা বেগম", outcome="missing"),
        Recommendation(text="Fit fire pumps.", addressee="BIWTA"),
    ]
    fields = {"date": "2021-12-24", "type": "fire", "deaths": 16, "missing": 100} | fields
    accident = file_draft(clerk, **{"parts": parts} | fields)
    services.submit_report(accident, by=clerk, version=1)
    services.accept_report(accident, by=reviewer, version=2)
    return accident


def add(accident, by, *parts):
    return update_case(accident, by=by, version=accident.version, save=parts)


def fill_case_file(accident, by):
    document = build_attachment(word_document(), kind="document", allows_word=True)
    inquiry = Inquiry(
        authority=body("ministry"),
        appointed_on=day("2021-12-24"),
        days_allowed=3,
        day_kind="working",
        reported_on=day("2022-01-03"),
        findings="Abdul Karim raised the alarm.",
        document=document,
    )
    add(
        accident,
        by,
        toll(deaths=30, missing=80, missing_approximate=True, informant="Inspector Qadir"),
        document,
        inquiry,
        Extension(inquiry=inquiry, until=day("2022-01-03")),
        Proceeding(kind="court-case", case_number="12/2021", decision="convicted"),
        Compensation(
            person=accident.people.get(name="Abdul Karim"),
            authority=body("trust-fund"),
            purpose="death",
            due_tk=150_000,
            paid_tk=100_000,
            paid_to="Salma Khatun",
        ),
        Answer(
            recommendation=accident.recommendations.get(),
            answered_on=day("2022-03-01"),
            text="Done.",
            status="implemented",
        ),
    )
    situation.issue(Report.load(accident), by=by, version=accident.version)
    return accident


#: What `fill_case_file` leaves.
FILLED = dict.fromkeys(CASE_LISTS, 1) | {"closures": 0}


def sizes(accident):
    return {name: getattr(accident, name).count() for name in CASE_LISTS}
