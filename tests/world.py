"""A small register in which every personal field holds `MARKER`."""

import io
import zipfile

from django.core.files.base import ContentFile
from django.db import models
from PIL import Image
from pypdf import PdfReader

from accidents import services
from accidents.attachments import build_attachment
from accidents.models import InvolvedVessel, Person, Recommendation, WitnessStatement
from noupath.accounts.models import Office, User
from tests.factories import build_report, make_user

MARKER = "Zqxmarker"


def png(name="picture.png"):
    data = io.BytesIO()
    Image.new("RGB", (40, 30), "teal").save(data, "PNG")
    return ContentFile(data.getvalue(), name=name)


def marked(row):
    for field in row._meta.fields:
        is_text = isinstance(field, models.CharField | models.TextField) and not field.choices
        if is_text and field.editable and (row.IS_PERSONAL or field.name in row.PERSONAL_FIELDS):
            setattr(row, field.name, f"{MARKER} {field.name}")
    return row


def full_report(**fields):
    """An unsaved two-vessel collision with a part of every kind."""
    launch = marked(InvolvedVessel(name="Test launch", registration_number="M-1001", length_m=30))
    parts = [
        launch,
        marked(InvolvedVessel(name="Test barge", registration_number="M-1002")),
        marked(Person(outcome="dead", aboard=launch)),
        marked(WitnessStatement()),
        marked(build_attachment(png(f"{MARKER}.png"), kind="diagram")),
        Recommendation(text="Mark the channel.", addressee="BIWTA"),
    ]
    fields = {"deaths": 1, "district": "chandpur", "river": "Meghna", "causes": ["PV"]} | fields
    report = build_report(parts=parts, **fields)
    marked(report.accident)
    return report


def pages_of(pdf):
    """The text of each page, with single spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def text_of(response):
    """All that a reader can get from a response: its headers and its text, unpacked."""
    body = response.getvalue()
    if body.startswith(b"%PDF"):
        body += " ".join(page.extract_text() for page in PdfReader(io.BytesIO(body)).pages).encode()
    elif body.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(body)) as archive:
            body = b" ".join(map(archive.read, archive.namelist()))
    return f"{dict(response.headers)} {body.decode(errors='replace')}"


class World:
    """A user of each role, and a report of the clerk's office in each main status."""

    def __init__(self):
        self.office = Office.objects.create(name="Chandpur river port")
        self.clerk = make_user("clerk", office=self.office)
        self.reviewer = make_user("reviewer")
        self.analyst = make_user("analyst")
        self.administrator = make_user("administrator")
        self.no_role = User.objects.create_user("no_role")
        self.draft = services.create_report(full_report(), by=self.clerk)
        self.submitted = self._submitted()
        self.accepted = self._submitted()
        services.accept_report(self.accepted, by=self.reviewer, version=2)
        self.accepted.narrative += " corrected"
        self.accepted.injured = 3
        services.update_report(self.accepted, by=self.reviewer, version=3, reason=MARKER)
        self.vessel = self.accepted.vessels.first().vessel

    def _submitted(self):
        accident = services.create_report(full_report(), by=self.clerk)
        services.submit_report(accident, by=self.clerk, version=1)
        return accident
