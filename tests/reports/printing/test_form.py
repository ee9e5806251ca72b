import re

import pytest

from accidents import display, sections, services
from accidents.models import Cause, Person
from accidents.report import Report
from reports.printing.form import render_form
from tests.factories import build_report, make_accepted
from tests.world import MARKER, World, full_report, pages_of, text_of


def printed(report):
    return " ".join(pages_of(render_form(report, personal=True)))


def test_the_blank_form_has_the_papers_39_items_and_five_sections_in_order(db):
    text = printed(None)
    assert sorted(map(int, re.findall(r"\b(\d+)\. [A-Z]", text))) == list(range(1, 40))
    assert re.findall(r"Section (\w+)\.", text) == ["I", "II", "III", "IV", "V"]
    assert "Overloading" in text


def test_every_field_of_the_form_has_its_place_on_paper(clerk, monkeypatch):
    report = Report.load(services.create_report(full_report(), by=clerk))
    asked, label = set(), display.label
    monkeypatch.setattr(display, "label", lambda *field: asked.add(field) or label(*field))
    render_form(report, personal=True)
    named_otherwise = {"name", "type", "operation"}  # under the paper's own headings
    absent = {
        name
        for section in sections.SECTIONS
        if section not in (sections.CAUSES, sections.ATTACHMENTS)
        for name in section.fields
        if (section.model, name) not in asked
    }
    assert absent <= named_otherwise


def test_a_filled_form_has_each_vessel_and_person_and_says_it_is_a_draft(clerk):
    report = full_report(place="<b>Ghat</b> & চাঁদপুর", causes={"PV": 0.25, "OVL": 0.75})
    pages = pages_of(
        render_form(Report.load(services.create_report(report, by=clerk)), personal=True)
    )
    text = " ".join(pages)
    for expected in ["Test launch", "Test barge", "<b>Ghat</b> &", "Overloading (75%)", "M-1002"]:
        assert expected in text
    assert str(Cause.objects.get(code="FMM")) not in text
    assert all("Draft: not an accepted report" in page for page in pages)


def test_long_texts_and_many_people_run_over_pages_without_loss(db):
    people = [Person(name=f"Victim{n}x") for n in range(30)]
    words = [f"word{n}x" for n in range(1500)]
    text = printed(Report.load(make_accepted(narrative=" ".join(words), parts=people)))
    assert re.findall(r"word\d+x", text) == words
    assert re.findall(r"Victim\d+x", text) == [person.name for person in people]


@pytest.mark.parametrize("language", ["en", "bn"])
def test_personal_details_are_printed_for_a_clerk_and_never_for_an_analyst(db, client_of, language):
    world = World()
    for user, is_shown in [(world.clerk, True), (world.analyst, False)]:
        address = f"/accidents/{world.accepted.pk}/form.pdf"
        text = text_of(client_of(user).get(address, headers={"Accept-Language": language}))
        assert ("Test launch" in text, MARKER in text) == (True, is_shown)


def test_a_synthetic_record_says_so_on_every_page(db):
    report = build_report(source="sample")
    services.create_many([report], by=None)
    assert all("synthetic" in page for page in pages_of(render_form(report, personal=True)))
